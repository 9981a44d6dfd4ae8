import { describe, expect, test } from 'vitest';
import { readStation } from '../../api/inputs/station.js';
import { stationLayout } from '../../bench/station.js';
import { checkLayout, lint } from '../../index.js';
import { readTable, tableLines } from '../../railway/table/table-file.js';
import { Dice } from '../support/ladder.js';
import { changed, example, EXAMPLES, failures, faults, rowsOf, tableOf } from '../support/layouts.js';
import { crossing, detector, guarded, points, railml, signal, track } from '../support/railml.js';
import { errorOf, railcheck, temporary } from '../support/specifications.js';

const LOOP = example('passing-loop');
const yaml = (text) => ({ name: 'layout.yaml', text });
const ends = (layout) =>
  rowsOf(layout)
    .map(({ from, to }) => `${from} ${to}`)
    .sort();
const rowOf = (layout, id) => rowsOf(layout).find((row) => row.id === id);
const rules = (layout, options?) => faults(layout, options).map(({ rule }) => rule);

test.each(EXAMPLES)('the %s has a clean derived table, which reads back, and is safe', (name) => {
  const table = tableOf(rowsOf(example(name)));
  expect(tableLines(readTable(table)).join('\n')).toBe(table.text);
  expect([faults(example(name), { table }), faults(undefined, { table }), failures(example(name), { table })]).toEqual([
    [],
    [],
    [],
  ]);
});

test('a generated line of stations is safe', () => {
  const layout = { name: 'line.json', text: JSON.stringify(stationLayout(2, 4)) };
  expect([rowsOf(layout).length, faults(layout), failures(layout)]).toEqual([32, [], []]);
});

describe('cases that other tools got wrong', () => {
  const CROSS = (type) =>
    railml(
      track(
        'a',
        1000,
        'open',
        'open',
        guarded('A', 400, 'up'),
        crossing('X', 500, type, 'p', 'q'),
        detector('d1', 600),
      ),
      track('b', 500, 'open', "p'", guarded('B', 400, 'up')),
      track('c', 500, "q'", 'open', detector('d2', 100)),
    );

  test('two lines on a diamond share one section, and their routes conflict', () => {
    const [first, second] = rowsOf(CROSS('simpleCrossing'));
    expect([first.id, second.id, first.sections[0], first.conflicts, second.conflicts]).toEqual([
      'A-a1',
      'B-c1',
      second.sections[0],
      ['B-c1'],
      ['A-a1'],
    ]);
    expect(failures(CROSS('simpleCrossing'))).toEqual([]);
  });

  test('a triangle that lacks a detector gives a finding that names the other', () => {
    const triangle = railml(
      track(
        'main',
        1000,
        'open',
        'open',
        guarded('S', 100, 'up'),
        points('P1', 200, 'outgoing', 'x'),
        detector('lone', 500),
        points('P2', 800, 'incoming', 'y'),
      ),
      track('west', 800, "x'", 'buffer', points('P3', 400, 'incoming', 'z')),
      track('east', 400, "y'", "z'"),
    );
    expect(faults(triangle)).toMatchObject([
      { rule: 'detector-inside-section', message: expect.stringContaining('`lone`') },
    ]);
  });

  test('a route passes a signal that faces the other way', () => {
    expect(
      ends(
        railml(
          track('t', 900, 'open', 'open', guarded('A', 100, 'up'), guarded('B', 400, 'down'), guarded('C', 700, 'up')),
        ),
      ),
    ).toEqual(['A C', 'B t0', 'C t1']);
  });

  test('opposite signals that share a detector each have their own side of it', () => {
    const layout = railml(
      track('t', 900, 'open', 'open', signal('Up', 495, 'up'), detector('d', 500), signal('Down', 505, 'down')),
    );
    expect([rowsOf(layout).map(({ sections }) => sections), faults(layout)]).toEqual([[['t.2'], ['t.1']], []]);
  });

  test('a signal near the end of one track belongs with its detector on the next', () => {
    const layout = railml(
      track('t', 500, 'open', 'x', signal('S', 490, 'up')),
      track('u', 500, "x'", 'buffer', detector('d', 15)),
    );
    expect([rowsOf(layout)[0].sections, faults(layout)]).toEqual([['u'], []]);
  });

  test.each([
    ['Loop', 'section-off-path'],
    ['Mian', 'unknown-section'],
  ])('a route that lists %s is an error at its row', (section, rule) => {
    const table = tableOf(changed(rowsOf(LOOP), 'B-C', ({ sections }) => ({ sections: [...sections, section] })));
    expect(faults(LOOP, { table })[0]).toMatchObject({ rule, severity: 'error', line: 4, routes: ['B-C'] });
    expect(errorOf(() => checkLayout(LOOP, { table }))).toMatchObject({ file: 'table.csv', line: 4 });
  });

  test('an overlap carries the position of its points', () => {
    expect(rowOf(LOOP, 'A-F')).toMatchObject({ overlap: ['P2'], overlapPoints: [{ points: 'P2', reverse: true }] });
  });

  test('on a ring, the searches for routes and flanks end, and find everything', () => {
    const ring = yaml(`
      sections:
        P: { toe: a, normal: b, reverse: c, length: 50 }
        Q: { toe: f, normal: d, reverse: e, length: 50 }
        Inner: { from: b, to: d, length: 300 }
        Outer: { from: c, to: e, length: 300 }
        Back: { from: f, to: g, length: 300 }
        Front: { from: g, to: a, length: 300 }
      signals: { S: { at: a, into: P }, T: { at: g, into: Front } }`);
    expect(rowsOf(ring).map(({ id, sections }) => `${id} ${sections}`)).toEqual([
      'S-T P,Inner,Q,Back',
      'S-T.2 P,Outer,Q,Back',
      'T-S Front',
    ]);
    expect([failures(ring), ends(example('pentagon')).length]).toEqual([[], 5]);
  });

  test('of two conflicting routes that are requested in one step, one clears', () => {
    const program = temporary({ 'loop.ladder': railcheck(['export', LOOP, '--to', 'ladder']).stdout });
    expect(
      railcheck([
        'audit',
        program,
        '--assume',
        'A-E_req & B-C_req',
        '--always',
        '!(A-E_green & B-C_green)',
        '--always',
        '!A-E_green',
      ]).stdout,
    ).toMatch(/holds +!\(A-E.*\nviolated +!A-E_green +in scan 1/);
  });

  test.each([
    ['missing-points', () => []],
    ['wrong-points', ({ points: all }) => all.map((each) => ({ ...each, reverse: !each.reverse }))],
  ])('%s for a double slip is a finding, and a train goes wrong', (rule, change) => {
    const layout = CROSS('doubleSwitchCrossing');
    const table = tableOf(changed(rowsOf(layout), 'A-c1', (row) => ({ points: change(row) })));
    expect([rules(layout, { table }), failures(layout), failures(layout, { table })]).toEqual([
      [rule],
      [],
      expect.arrayContaining(['no-train-off-route']),
    ]);
  });

  test("an empty list of conflicts in the table's last row gives a finding for each pair", () => {
    const table = { text: 'route,from,to,sections,points,conflicts\nR1,a,b,T1,,R3\nR2,c,d,T2,,R3\nR3,e,f,T1 T2,,' };
    expect(lint(undefined, { table }).findings.map(({ rule, routes }) => [rule, ...routes])).toEqual([
      ['missing-conflict', 'R1', 'R3'],
      ['missing-conflict', 'R2', 'R3'],
    ]);
  });

  test('blanks before the declaration, a bare <infrastructure>, duplicate ids and a signal off its track are read', () => {
    const { text } = railml(
      track('t', 900, 'open', 'open', guarded('S', 100, 'up'), signal('S', 950, 'down'), detector('d', 880)),
    );
    const layout = { text: `\n  <?xml version="1.0"?>${text.replace(/<\/?railml>/g, '')}` };
    expect([ends(layout), rules(layout)]).toEqual([
      ['S t1', 'S.2 t0'],
      ['duplicate-id', 'guessed'],
    ]);
  });

  test('a railML 3 location with only a linear coordinate is placed by that', () => {
    const { findings, layout, routes } = readStation('test/fixtures/layouts/siding.railml', {});
    expect(findings.filter(({ rule }) => rule === 'guessed')).toMatchObject([
      { message: expect.stringContaining('`d2` has no position') },
    ]);
    expect(layout.tracks.filter(({ section }) => section.name === 'Main').map(({ length }) => length)).toEqual([350]);
    expect(tableLines(routes.table)).toEqual([
      'route,from,to,sections,points,conflicts',
      'ToMain,S,stop1,Points Main,P:N,ToSiding',
      'ToSiding,S,stop2,Points Siding,P:R,ToMain',
    ]);
    expect(failures('test/fixtures/layouts/siding.railml')).toEqual([]);
  });
});

test('points on the flank lead trains away, and are held', () => {
  const layout = yaml(`
    sections:
      A: { from: w1, to: a, length: 300 }
      P: { toe: a, normal: b, reverse: x, length: 50 }
      B: { from: b, to: e1, length: 300 }
      C: { from: w2, to: c, length: 300 }
      Q: { toe: d, normal: c, reverse: x, length: 50 }
      D: { from: d, to: e2, length: 300 }
    signals: { S: { at: a, into: P }, T: { at: d, into: Q } }
    borders: [w1, w2, e1, e2]`);
  expect([rowOf(layout, 'S-e1').flankPoints, rowOf(layout, 'T-w2').flankPoints]).toEqual([
    [{ points: 'Q', reverse: false }],
    [{ points: 'P', reverse: false }],
  ]);
  const table = tableOf(changed(rowsOf(layout), 'S-e1', () => ({ flankPoints: [{ points: 'Q', reverse: true }] })));
  expect([failures(layout), rules(layout, { table })]).toEqual([[], expect.arrayContaining(['wrong-flank'])]);
});

test('random layouts with derived tables are safe, and lint clean but for unprotected entries', () => {
  const dice = new Dice(11);
  for (let round = 0; round < 25; round++) {
    const arms = [];
    const part = (...names) => ({ length: 100, ...Object.fromEntries(names.map((name) => [name, ''])) });
    const sections = Object.fromEntries(
      dice.times(7, (index) => [
        `T${index}`,
        dice.below(3) === 0 ? part('toe', 'normal', 'reverse') : part('from', 'to'),
      ]),
    );
    for (const [name, each] of Object.entries(sections))
      for (const key of Object.keys(each).slice(1)) arms.splice(dice.below(arms.length + 1), 0, { name, each, key });
    const [signals, borders] = [{}, []];
    for (let joint = 0; arms.length > 0; joint++) {
      const own = arms.splice(0, arms.length > 1 && arms[0].name !== arms[1].name && dice.below(6) > 0 ? 2 : 1);
      for (const { name, each, key } of own) {
        each[key] = `j${joint}`;
        if (dice.below(2) === 0) signals[`S${joint}${name}`] = { at: `j${joint}`, into: name };
      }
      if (own.length === 1) borders.push(`j${joint}`);
    }
    const layout = { name: 'random.json', text: JSON.stringify({ sections, signals, borders }) };
    // A route that comes back to where its train waits can never be set for it.
    const { layout: model, routes } = readStation(layout, {});
    const returns = routes.routes.some(
      ({ entry, sections: own }) => entry.approach !== undefined && own.includes(model.sectionOf(entry.approach)),
    );
    expect(failures(layout), layout.text).toEqual(returns ? ['every-route-can-be-run'] : []);
    // Signals stand at random, so a border may have none before its points. No table can mend that.
    const ofBorders = checkLayout(layout).findings.filter(({ rule }) => rule === 'unprotected-entry');
    expect(faults(layout), layout.text).toEqual(ofBorders);
  }
});

test('a table may have other headers, semicolons, a title, and ids that look like numbers or formulas', () => {
  const { rows } = readTable({
    name: 't',
    text: 'Control table;;\n\nROUTE ID;Entry signal;Exit;Track circuits;Switches;Conflicting routes\n007;A;B;"T1, T2";P1N-P2R;\'=1+1\n;;;;;\n=1+1;B;A;T2;P1 (normal);007',
  });
  expect(tableLines({ rows })).toEqual([
    'route,from,to,sections,points,conflicts',
    "007,A,B,T1 T2,P1:N P2:R,'=1+1",
    "'=1+1,B,A,T2,P1:N,007",
  ]);
});

test.each([
  ['sections:\n  A: { from: a, to: b, lenght: 5 }', 2, /length/],
  ['sections:\n  A: { from: a, to: b, length: 5 }\nsignal: {}', 3, /`signal` is not known/],
  ['sections:\n  A: { from: a, to: b, length: 5 }\nborders: [a]', 2, /track ends at `b`/],
  ['sections:\n  A: { from: a, toe: b, length: 5 }', 2, /neither plain track/],
  ['sections:\n  A: { from: a, to: b, length: 5 }\n  A: { from: b, to: c, length: 5 }', 3, /unique/],
  [
    'sections:\n  A: { from: a, to: b, length: 5 }\nborders: [a, b]\nsignals:\n  S: { at: c, into: A }',
    5,
    /no section has the joint `c`/,
  ],
  ['sections:\n  A: { from: a, to: b, length: 5 }\nborders: [a, b]', 1, /no main signals/],
  ['format: 2\nsections:\n  A: { from: a, to: b, length: 5 }', 1, /format/],
])('bad layout %#', (text, line, message) => {
  expect(errorOf(() => lint(yaml(text)))).toMatchObject({ line, message: expect.stringMatching(message) });
});

// A release could read this file, so every later one must.
test('the stored layout of format 1 is read, with its own table', () => {
  const layout = 'test/fixtures/layouts/station.yaml';
  expect([rowsOf(layout).map(({ id }) => id), failures(layout), faults(layout)]).toEqual([['01', '02'], [], []]);
});

test('the commands give their exit statuses and their JSON', () => {
  const faulty = ['--table', 'examples/layouts/passing-loop-faulty.csv'];
  const linted = railcheck(['lint', LOOP, ...faulty, '--json']);
  expect([linted.status, JSON.parse(linted.stdout)]).toMatchObject([
    1,
    { format: 1, findings: [{ rule: 'missing-conflict', severity: 'error', routes: ['A-E', 'B-C'] }] },
  ]);
  expect(railcheck(['routes', LOOP])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^route,from,to,sections,points,conflicts,overlap,flank\nA-E,A,E,P1 Main,P1:N,/),
  });
  expect(railcheck(['check', LOOP, ...faulty])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('now two trains are in Main'),
  });
  expect([
    railcheck(['check', LOOP, '--ltl', 'p']).status,
    railcheck(['check', LOOP, '--timeout', '0.001']).status,
  ]).toEqual([2, 3]);
});
