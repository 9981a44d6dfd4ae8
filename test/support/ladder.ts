import { programOf } from '../../api/inputs/audit-input.js';
import { Random } from '../../checker/core/random.js';
import { audit } from '../../index.js';
import { Run } from '../../ladder/model/scan.js';

const inputOf = (program) => (typeof program === 'string' ? { name: 'test.ladder', text: program } : program);

export const read = (program, options = {}) => programOf(inputOf(program), options);

/** For each condition: `holds`, `unknown`, or the scans of its counterexample. */
export function outcomes(program, always, options = {}) {
  return audit(inputOf(program), { always, ...options }).results.map(
    ({ verdict, trace }) => trace?.steps.length ?? verdict,
  );
}

export const report = (program, options = {}) => audit(inputOf(program), options);
export const rulesOf = (program, options = {}) => report(program, options).findings.map(({ rule }) => rule);

/** The waveforms of some coils, for inputs given as waveforms such as `0110`. */
export function waveforms(source, inputs, coils, options = {}) {
  const program = read(source, options);
  const run = new Run(program);
  const waves = Object.entries(inputs);
  for (let scan = 0; scan < waves[0][1].length; scan++)
    run.scan(new Set(waves.filter(([, wave]) => wave[scan] === '1').map(([name]) => program.variableNamed(name))));
  return coils.map((name) =>
    run.states
      .slice(1)
      .map((values) => values[program.variableNamed(name).index])
      .join(''),
  );
}

export class Dice extends Random {
  pick(list) {
    return list[this.below(list.length)];
  }

  times(count, make) {
    return Array.from({ length: count }, (_, index) => make(index));
  }
}

/** Ladder text with two inputs, some coils, and now and then a block. */
export function randomProgram(dice, coilCount = 4, mostBlocks = 2) {
  const coils = dice.times(coilCount, (index) => `c${index}`);
  let blocks = 0;
  const expression = (depth, inCondition = false) => {
    const sub = () => expression(depth - 1, inCondition);
    if (depth <= 0 || dice.below(5) === 0) {
      const name = dice.pick(['a', 'b', ...coils, ...coils]);
      return (
        dice.pick(['', '', '!']) +
        (inCondition && dice.below(4) === 0 ? dice.pick([`prev(${name})`, `prev(prev(${name}))`]) : name)
      );
    }
    if (!inCondition && blocks < mostBlocks && dice.below(6) === 0) {
      blocks++;
      const [time, count] = [`${dice.pick([0, 10, 15, 30])}ms`, dice.below(4)];
      return dice.pick([
        () => `${dice.pick(['TON', 'TOF', 'TP'])}(${sub()}, ${time})`,
        () => `${dice.pick(['rising', 'falling'])}(${sub()})`,
        () => `${dice.pick(['SR', 'RS'])}(${sub()}, ${sub()})`,
        () => `${dice.pick(['CTU', 'CTD'])}(${sub()}, ${sub()}, ${count})`,
      ])();
    }
    return `(${sub()} ${dice.pick(inCondition ? ['|', '|', '->', '&', '<->'] : ['&', '&', '|'])} ${sub()})`;
  };
  const rungs = [...coils, dice.pick(coils)].map(
    (coil) => `${dice.pick(['', '', '', '!', 'set ', 'reset '])}${coil} := ${expression(2)}`,
  );
  const start = dice.pick(['', '', 'initially c0']);
  return {
    lines: ['input a, b', start, ...rungs],
    get text() {
      return this.lines.join('\n');
    },
    always: [...new Set(dice.times(4, () => expression(2, true)))],
    assume: dice.pick([[], [], ['!(a & b)'], ['prev(c1) -> a']]),
    scanTime: dice.pick([undefined, '10ms']),
    rung: (coil) => `${coil} := ${expression(1)}`,
  };
}

export function subsets(items) {
  return items.reduce((sets, item) => [...sets, ...sets.map((set) => [...set, item])], [[]]);
}
