import { describe, expect, test } from 'vitest';
import { exportProgram } from '../../api/audits/export.js';
import { outcomes, report, rulesOf, waveforms } from '../support/ladder.js';
import {
  assignment,
  block,
  coil,
  contact,
  jump,
  label,
  ladder,
  program,
  project,
  RAIL,
  structuredText,
  unit,
  value,
} from '../support/plcopen.js';
import { errorOf } from '../support/specifications.js';

const AB_Y = { input: 'A B', output: 'Y' };
const timer = (id, type, output) => [
  block(id, type, `${type}0`, { IN: 2, PT: 3 }, ['Q', 'ET']),
  coil(id + 1, `${id}.Q`, output),
];
const TIMERS = program(
  { input: 'A', output: 'On Off Pulse', local: 'TON0:TON TOF0:TOF TP0:TP' },
  contact(2, RAIL, 'A'),
  value(3, 'T#30ms'),
  timer(10, 'TON', 'On'),
  timer(20, 'TOF', 'Off'),
  timer(30, 'TP', 'Pulse'),
);

describe('cases that other tools got wrong', () => {
  test('a contact that feeds several coils is read once', () => {
    const source = program(
      { local: 'F=TRUE A B' },
      contact(2, RAIL, 'F'),
      coil(3, 2, 'A', { storage: 'set' }),
      coil(4, 2, 'F', { storage: 'reset' }),
      coil(5, 2, 'B', { storage: 'set' }),
    );
    expect(outcomes(source, 'A & B & !F')).toEqual(['holds']);
    expect(outcomes('initially F\nset A, reset F, set B := F', 'A & B & !F')).toEqual(['holds']);
  });

  test('of two rungs that write one coil the lower wins, with a warning', () => {
    const source = program(
      AB_Y,
      contact(2, RAIL, 'B'),
      coil(3, 2, 'Y', { y: 200 }),
      contact(4, RAIL, 'A'),
      coil(5, 4, 'Y', { y: 100 }),
    );
    expect(outcomes(source, ['Y <-> B', 'Y <-> A'])).toEqual(['holds', 1]);
    expect(rulesOf(source)).toEqual(['written-twice']);
  });

  test('wires into one coil are a disjunction, and are joined by their ids with no positions', () => {
    expect(
      outcomes(program(AB_Y, coil(9, [4, 2], 'Y'), contact(2, RAIL, 'A'), contact(4, RAIL, 'B')), 'Y <-> A | B'),
    ).toEqual(['holds']);
  });

  test('a rising-edge contact conducts for one scan', () => {
    expect(
      waveforms(program(AB_Y, contact(2, RAIL, 'A', { edge: 'rising' }), coil(3, 2, 'Y')), { A: '1110110' }, ['Y']),
    ).toEqual(['1000100']);
  });

  test.each([{ input: 'A', output: 'Y' }, { local: 'A Y' }, { local: 'A=FALSE@%IX0.0 Y' }])(
    'inputs are free in every scan: %j',
    (declarations) => {
      expect(outcomes(program(declarations, contact(2, RAIL, 'A'), coil(3, 2, 'Y')), ['!Y', 'prev(Y) -> Y'])).toEqual([
        1, 2,
      ]);
    },
  );

  test('a block that is not modelled is free and named, and a trace through it is marked', () => {
    const source = program(
      { ...AB_Y, local: 'Z' },
      contact(2, RAIL, 'A'),
      block(3, 'VOTER', 'V', { IN: 2 }, ['OUT']),
      coil(4, '3.OUT', 'Y'),
      coil(5, 2, 'Z'),
    );
    const { results, findings } = report(source, { always: ['Y -> A', '!Z'] });
    expect(results.map(({ trace }) => trace.possiblySpurious)).toEqual([true, false]);
    expect(results[0].notes.join()).toMatch(/possibly spurious.*V : VOTER/);
    expect(findings[0]).toMatchObject({ rule: 'not-modelled', line: 5, message: expect.stringContaining('VOTER') });
  });

  test('a project with no ladder is an error', () => {
    expect(
      errorOf(() => report(project(unit('main', 'program', AB_Y, structuredText('Y := A;'))), { always: 'true' }))
        .message,
    ).toMatch(/no ladder body/);
    expect(errorOf(() => report(program(AB_Y), { always: 'true' })).message).toMatch(/no coil/);
  });

  test('a ladder in an action of a chart is found, and may run in any scan', () => {
    const action = `<actions><action name="FOLLOW">${ladder(contact(2, RAIL, 'A'), coil(3, 2, 'Y'))}</action></actions><body><SFC/></body>`;
    const source = project(unit('main', 'program', AB_Y, action));
    expect(outcomes(source, ['!Y', 'Y & !prev(Y) -> A', 'Y <-> A'])).toEqual([1, 'holds', 1]);
    expect(outcomes(source, 'Y <-> A', { program: 'main.FOLLOW' })).toEqual(['holds']);
  });

  test('forty branches that split and rejoin make a formula of linear size', () => {
    const stages = (count) => {
      const from = (stage) => (stage === 0 ? RAIL : [2 * stage, 2 * stage + 1]);
      const contacts = Array.from({ length: count }, (_, stage) => [
        contact(2 * stage + 2, from(stage), `A${stage}`),
        contact(2 * stage + 3, from(stage), `B${stage}`),
      ]);
      return program({ output: 'Y' }, ...contacts, coil(999, from(count), 'Y'));
    };
    const [short, long] = [20, 40].map((count) => exportProgram(stages(count), { to: 'formulas' }).length);
    expect(long).toBeLessThan(2.2 * short);
    expect(outcomes(stages(40), ['Y -> A17 | B17', 'Y -> A17'])).toEqual(['holds', 1]);
  });

  test('an on-delay timer waits for its preset from the first scan, and does not wrap', () => {
    expect(waveforms(TIMERS, { A: '1'.repeat(300) }, ['On'], { scanTime: '10ms' })).toEqual(['000' + '1'.repeat(297)]);
    expect(outcomes(TIMERS, ['!On', 'prev(On) & A -> On'], { scanTime: '10ms' })).toEqual([4, 'holds']);
    expect(outcomes(TIMERS, ['!On', 'prev(On) & A -> On'])).toEqual([2, 'holds']);
  });

  test('TON, TOF and TP differ on one input', () => {
    expect(waveforms(TIMERS, { A: '0111110000010100000' }, ['On', 'Off', 'Pulse'], { scanTime: '10ms' })).toEqual([
      '0000110000000000000',
      '0111111110011111100',
      '0111000000011100000',
    ]);
  });

  test('a falling edge in the first scan is a stated choice', () => {
    const source = program(
      AB_Y,
      contact(2, RAIL, 'A'),
      block(3, 'F_TRIG', 'T', { CLK: 2 }, ['Q']),
      coil(4, '3.Q', 'Y'),
    );
    expect(waveforms(source, { A: '00100' }, ['Y'])).toEqual(['10010']);
    expect(waveforms(source, { A: '00100' }, ['Y'], { firstFallingEdge: 'quiet' })).toEqual(['00010']);
    expect(report(source, { always: 'Y -> !A' }).results[0].assumptions.join()).toMatch(/has a falling edge/);
  });

  test("a coil follows a block's second output", () => {
    const counter = block(5, 'CTUD', 'C', { CU: 2, CD: 3, PV: 4 }, ['QU', 'QD', 'CV']);
    const source = program(
      { input: 'A B', output: 'Full Empty' },
      contact(2, RAIL, 'A'),
      contact(3, RAIL, 'B'),
      value(4, '2'),
      counter,
      coil(6, '5.QD', 'Empty'),
      coil(7, '5.QU', 'Full'),
    );
    expect(waveforms(source, { A: '01010000', B: '00001010' }, ['Empty', 'Full'])).toEqual(['10000011', '00010000']);
    expect(outcomes(source, ['!(Full & Empty)', '!Full'])).toEqual(['holds', 3]);
  });
});

test('SR gives way to set, and RS to reset', () => {
  const source = program(
    { input: 'A B', output: 'Y Z' },
    contact(2, RAIL, 'A'),
    contact(3, RAIL, 'B'),
    block(4, 'SR', 'P', { S1: 2, R: 3 }, ['Q1']),
    block(5, 'RS', 'Q', { SET: 2, RESET1: 3 }, ['Q1']),
    coil(6, '4.Q1', 'Y'),
    coil(7, '5.Q1', 'Z'),
  );
  expect(waveforms(source, { A: '10010', B: '00110' }, ['Y', 'Z'])).toEqual(['11011', '11000']);
});

test('an execution order comes before positions, and a jump passes over rungs', () => {
  expect(
    outcomes(
      program(
        AB_Y,
        contact(2, RAIL, 'B'),
        coil(3, 2, 'Y', { y: 200, executionOrderId: 1 }),
        contact(4, RAIL, 'A'),
        coil(5, 4, 'Y', { y: 100, executionOrderId: 2 }),
      ),
      'Y <-> A',
    ),
  ).toEqual(['holds']);
  const source = program(
    AB_Y,
    contact(2, RAIL, 'A'),
    jump(3, 2, 'End'),
    contact(4, RAIL, 'B'),
    coil(5, 4, 'Y', { negated: true }),
    label(6, 'end'),
  );
  expect(outcomes(source, 'Y <-> (A & prev(Y) | !A & !B)')).toEqual(['holds']);
});

test('a rung that reads what it has written is proved only if both readings agree', () => {
  const source = program(
    AB_Y,
    contact(2, RAIL, 'A'),
    contact(3, 2, 'Y', { negated: true }),
    coil(4, 3, 'Y', { storage: 'set' }),
    contact(5, 2, 'Y'),
    coil(6, 5, 'Y', { storage: 'reset' }),
  );
  const conditions = ['!Y', 'A -> (Y <-> !prev(Y))'];
  expect([undefined, 'old', 'new'].map((feedback) => outcomes(source, conditions, { feedback }))).toEqual([
    [1, 1],
    [1, 'holds'],
    ['holds', 1],
  ]);
});

test('two names at one address are one coil', () => {
  const source = program(
    { input: 'A B', local: 'Y@%QX0.0 Z@%Q0.0' },
    contact(2, RAIL, 'A'),
    coil(3, 2, 'Y'),
    contact(4, RAIL, 'B'),
    coil(5, 4, 'Z'),
  );
  expect([outcomes(source, 'Y <-> B'), rulesOf(source).sort()]).toEqual([['holds'], ['same-address', 'written-twice']]);
});

test("a project's own block in ladder is followed, with a state for each instance", () => {
  const latch = unit(
    'Stick',
    'functionBlock',
    { input: 'On', output: 'Out' },
    ladder(contact(2, RAIL, 'On'), coil(3, 2, 'Out', { storage: 'set' })),
  );
  const body = ladder(
    contact(2, RAIL, 'A'),
    block(3, 'Stick', 'S1', { On: 2 }, ['Out']),
    coil(4, '3.Out', 'Y'),
    contact(5, RAIL, 'B'),
    block(6, 'Stick', 'S2', { EN: 2, On: 5 }, ['ENO', 'Out']),
    coil(7, '6.Out', 'Z'),
  );
  const source = project([
    latch,
    unit('main', 'program', { input: 'A B', output: 'Y Z', local: 'S1:Stick S2:Stick' }, body),
  ]);
  expect(outcomes(source, ['Y <-> prev(Y) | A', 'Z <-> prev(Z) | A & B', 'S1.Out <-> Y'])).toEqual([
    'holds',
    'holds',
    'holds',
  ]);
});

describe('what is not modelled may still write a coil', () => {
  const main = (...more) =>
    unit(
      'main',
      'program',
      { input: 'A', external: 'Y', local: 'W:WORD' },
      ladder(contact(2, RAIL, 'A'), coil(3, 2, 'Y'), ...more),
    );
  const other = (text) => unit('other', 'program', { external: 'Y', local: 'Z' }, structuredText(text));

  test.each([
    ['IF Y THEN Z := NOT (Y); END_IF; (* Y := TRUE; *)', 'holds'],
    ['IF Z THEN Y := TRUE; END_IF;', 1],
    ['Swap(first := Y);', 1],
  ])('another task: %s', (text, outcome) => {
    expect(
      outcomes(project([main(), other(text)], { tasks: { fast: ['main'], slow: ['other'] }, globals: 'Y' }), 'Y <-> A'),
    ).toEqual([outcome]);
  });

  test('a program of the same task counts where it runs', () => {
    const inOrder = (order) =>
      outcomes(project([main(), other('Y := Z;')], { tasks: { all: order }, globals: 'Y' }), 'Y <-> A');
    expect([inOrder(['other', 'main']), inOrder(['main', 'other'])]).toEqual([['holds'], [1]]);
  });

  test('a parameter by reference, and a word that holds the bit', () => {
    expect(
      outcomes(project(main(value(4, 'Y'), block(5, 'FLIP', 'F', {}, [], { X: 4 })), { globals: 'Y' }), 'Y <-> A'),
    ).toEqual([1]);
    expect(
      outcomes(project(main(coil(4, 2, 'W.3'), value(5, '16#ff'), assignment(6, 5, 'W')), { globals: 'Y' }), [
        'W.3 <-> A',
        'Y <-> A',
      ]),
    ).toEqual([1, 'holds']);
  });
});

test.each([
  [[coil(3, 7, 'Y')], /no element with the id 7/],
  [[coil(3, [], 'Y')], /nothing is connected/],
  [[contact(2, [RAIL, 4], 'A'), contact(4, 2, 'B'), coil(3, 4, 'Y')], /loop/],
  [[coil(3, RAIL, 'Y'), coil(3, RAIL, 'Y')], /used twice/],
  [[coil(3, RAIL, 'Y', { storage: 'toggle' })], /not a kind of coil/],
  [[coil(3, RAIL, 'Y'), '<relay localId="8"/>'], /not an element of a ladder/],
  [[label(2, 'top'), jump(3, RAIL, 'top')], /jump back/],
  [[block(3, 'TON', 'T', {}, ['Q']), coil(4, '3.DONE', 'Y')], /does not have/],
  [['<coil'], /not well-formed/],
])('bad body %#', (elements, message) => {
  expect(errorOf(() => report(program(AB_Y, ...elements)))).toMatchObject({
    line: expect.any(Number),
    message: expect.stringMatching(message),
  });
});

test.each(['two words', '1st', 'a-b'])('a temporary variable named %j is refused where it is declared', (odd) => {
  const { name, text } = program({ ...AB_Y, temp: 'T' }, contact(2, RAIL, 'A'), coil(3, 2, 'Y'));
  const source = { name, text: text.replace('<variable name="T"', `\n<variable name="${odd}"`) };
  expect(errorOf(() => report(source))).toMatchObject({
    line: 3,
    message: `\`${odd}\` is not an identifier, so it cannot name a variable`,
  });
});

test('a responsible rung is written out as ladder text', () => {
  const source = program(
    AB_Y,
    contact(2, RAIL, 'A', { edge: 'rising' }),
    contact(3, 2, 'B', { negated: true }),
    coil(4, 3, 'Y', { storage: 'set' }),
  );
  expect(report(source, { always: '!Y' }).results[0].trace.rungs).toMatchObject([
    { line: 6, text: 'set Y := A & !"A.rising#1" & !B' },
  ]);
});
