import { expect, test } from 'vitest';
import { TRANSITIONS } from '../support/etcs.js';
import { results } from '../support/specifications.js';

const radio = (message) => `radio(own-centre, STAMP, 0, ${message})`;
const group = (infos = 'nothing', number = 2, direction = 'nominal') =>
  `balises(${number}, true, ${direction}, 0, ${infos})`;
const told = (infos, level = 2) => (level === 1 ? group(infos) : radio(`authority(1, ${infos})`));
const run = (metres, speed = 10) => `odometry(1, ${metres}, ${speed})`;
const wait = (seconds) => `odometry(${seconds}, 0, 0)`;
const CLEAR = 'clear-to(1000)';
const area = (mode, from, lead = 0) => `area(${mode}, ${from}, 2000, unlimited, ${lead})`;
const link = (reaction) => `${CLEAR} link(7, 100, nominal, ${reaction}, 5)`;
/** Keeps a train in OS, if that is where it is. */
const kept = (from) => (from === 'OS' ? area('OS', 0) : '');
const entering = (level, infos) => (level === 1 ? [group(`level-order(1, 0) ${infos}`)] : [group('level-order(2, 0)')]);
/** A train at rest is offered a mode at once only where it is. */
const offer = (mode, from) =>
  `${CLEAR} ${from === 'SB' || from === 'PT' ? area(mode, 0) : `${area(mode, 100, 200)} ${kept(from)}`}`;

/** By condition: the level, the inputs before the last, the last, and in its place one that just misses. */
const SCENARIOS = {
  5: (from) => [from === 'UN' ? 0 : 1, [], 'picks(SH)', [run(0), 'picks(SH)']],
  6: () => [2, ['picks(SH)'], radio('shunting-authorised(1, nothing)'), radio('shunting-refused')],
  7: () => [2, [], 'acknowledges', [run(1), 'acknowledges']],
  8: () => [2, [radio('staff-authorisation(1, staff-end(100))')], 'acknowledges', 'presses-start'],
  10: () => [2, [], told(CLEAR), told('end(1000, 0) speed-limit(0, 1000, 50, true) gradient(0, 999, 0)')],
  12: () => [1, [], run(1013), run(1012)],
  13: (from) => [from === 'UN' ? 0 : 2, [], 'fails', wait(1)],
  15: (from) => [2, [told(offer('OS', from))], 'acknowledges', wait(1)],
  16: () => [2, [], run(1013), run(1012)],
  17: (from) => [2, [told(`${link('trip')} ${kept(from)}`)], run(118), run(117)],
  18: () => [1, [], group('trip-order'), group('only(reverse, trip-order)')],
  19: () => [1, [], 'leaves-shunting', [run(1), 'leaves-shunting']],
  20: (from) => [
    from === 'UN' ? 0 : 2,
    [],
    radio('unconditional-stop(1)'),
    'radio(rbc(9), 99, 0, unconditional-stop(1))',
  ],
  21: () => [2, [group('level-order(0, 50)')], run(50), run(49)],
  25: () => [0, [group(`level-order(1, 50) ${CLEAR}`)], run(50), run(49)],
  27: () => [1, [], 'closes-desks', wait(1)],
  28: (from) => [from === 'UN' ? 0 : 2, [], 'closes-desks', wait(1)],
  31: (from) => [
    2,
    [],
    told(CLEAR),
    told(`${CLEAR} ${from === 'OS' ? area('OS', 0) : ''}`.replace(from === 'OS' ? '$' : CLEAR, 'end(5000, 0)')),
  ],
  32: (from) => [1, [], told(CLEAR, 1), told(from === 'OS' ? `${CLEAR} ${area('OS', 0)}` : 'end(5000, 0)', 1)],
  34: () => [0, [group(`level-order(1, 50) ${CLEAR} ${area('OS', 50)}`)], run(50), run(49)],
  36: () => [2, [radio('staff-authorisation(1, staff-end(unlimited) allowed(SR, 3))')], group(), group('nothing', 3)],
  37: () => [2, [], 'overrides', [run(0), 'overrides']],
  39: () => [0, [group('level-order(2, 50)')], run(50), run(49)],
  40: (from) => [
    2,
    [],
    told(`${CLEAR} ${area('OS', 12)}`),
    told(from === 'FS' ? `${CLEAR} ${area('OS', 13)}` : `end(5000, 0) ${area('OS', 12)}`),
  ],
  41: () => [2, [radio('general(1, sets(contact-time, 30) on-silence(trip))')], wait('3001/100'), wait(30)],
  42: () => [2, [radio('staff-authorisation(1, staff-end(100))')], run(101), run(100)],
  43: () => [2, [told('clear-to(20)'), 'overrides', wait(60)], run(33), run(32)],
  44: () => [0, ['overrides'], entering(1, ''), group('level-order(1, 50)')],
  45: () => [0, ['overrides'], entering(2), group('level-order(2, 50)')],
  46: () => [1, ['sets-non-leading(true)'], 'picks(NL)', ['sets-non-leading(false)', 'picks(NL)']],
  47: () => [1, [], 'sets-non-leading(false)', [run(1), 'sets-non-leading(false)']],
  49: () => [1, [], group('stop-if(SH)'), ['overrides', group('stop-if(SH)')]],
  50: (from) => [2, [told(offer('SH', from))], 'acknowledges', wait(1)],
  51: (from) => [
    2,
    [],
    told(`${CLEAR} ${area('SH', 12)}`),
    told(from === 'SR' ? `end(5000, 0) ${area('SH', 12)}` : `${CLEAR} ${area('SH', 13)} ${kept(from)}`),
  ],
  52: () => [1, [group('allowed(SH, 3)')], group('nothing', 4), group('nothing', 3)],
  54: () => [1, [], group('stop-if(SR)'), ['overrides', group('stop-if(SR)')]],
  59: () => [1, [group('reversing-area(0, 100)')], 'picks(RV)', [run(101, 0), 'picks(RV)']],
  60: () => [0, ['presses-start'], 'acknowledges', wait(1)],
  61: () => [0, [group(`level-order(1, 50) ${CLEAR} ${area('SH', 50)}`)], run(50), run(49)],
  62: () => [0, [], 'acknowledges', [run(1), 'acknowledges']],
  65: () => [1, [], 'newer-balises', group()],
  66: (from) => [
    2,
    [told(`${link('no-reaction')} ${kept(from)}`), run(100)],
    group('nothing', 7, 'reverse'),
    group('nothing', 7),
  ],
  67: () => [0, [group('level-order(1, 50) trip-order')], run(50), run(49)],
  68: () => [0, [], 'acknowledges', [run(1), 'acknowledges']],
  69: () => [2, [], run(-1, -1), run(1)],
};

function termOf(from, condition, misses) {
  const [level, before, last, miss] = SCENARIOS[condition](from);
  const approach =
    {
      FS: [told(CLEAR, level)],
      OS: [told(`${CLEAR} ${area('OS', 0)}`, level)],
      PT: [radio('trip-exit')],
      NL: ['sets-non-leading(true)'],
    }[from] ?? [];
  const inputs = [from === 'NL' ? [] : group('nothing', 1), approach, before, misses ? miss : last].flat();
  const first = `begins(${from === 'FS' || from === 'OS' ? 'SR' : from}, ${level}, 0, 0, rbc(1), true, ${condition !== 68})`;
  return inputs.reduce((train, input, index) => `fed(${train}, ${input.replace('STAMP', index)})`, first);
}

const CASES = Object.entries(TRANSITIONS).flatMap(([from, targets]) =>
  Object.entries(from === 'NL' ? targets : { ...targets, SF: [13] }).flatMap(([to, conditions]) =>
    conditions.map((condition) => ({ from, to, condition })),
  ),
);
const TERMS = CASES.flatMap(({ from, condition }) => [false, true].map((misses) => termOf(from, condition, misses)));
// One command for all, since each command compiles the module anew.
const outcomes = results(`load etcs/log
  (omod TEST is including ONBOARD-LOG .
    eq train-length = 100 . eq top-speed = 160 . eq deceleration = 1 . eq odometer-error = 0 .
    sort Outcome . op in_by_ : Mode Nat -> Outcome . op outcome : Object -> Outcome .
    op all : ${TERMS.map(() => 'Outcome').join(' ')} -> Outcome .
    eq outcome(< O:Oid : Train | mode : M:Mode, cause : N:Nat >) = in M:Mode by N:Nat .
  endom)
  red all(${TERMS.map((term) => `outcome(${term})`).join(', ')}) .`)[0]
  .replace(/^Outcome: all\(|\)$/g, '')
  .split(', ');

test.each(CASES.map((each, index) => ({ ...each, index })))(
  '$from goes to $to on condition $condition, and not just short of it',
  ({ from, to, condition, index }) => {
    expect(outcomes[2 * index]).toBe(`in ${to} by ${condition}`);
    expect(outcomes[2 * index + 1]).toContain(`in ${from} by`);
  },
);
