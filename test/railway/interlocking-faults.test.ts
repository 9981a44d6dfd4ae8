// Small stations and programs with one fault each. The verdict must refute the fault, or else say what it leaves out.

import { describe, expect, test } from 'vitest';
import { audit, checkLayout, lint } from '../../index.js';
import { failures } from '../support/layouts.js';
import { bayInterlocking, interlockingFixture as fixture } from '../support/plans.js';
import { railcheck } from '../support/specifications.js';

function bay(name, tableName) {
  const { layout, program: ladder, ...options } = bayInterlocking(name, tableName);
  return [layout, { ladder, ...options }];
}

const violationsIn = ({ results }) => results.filter(({ verdict }) => verdict === 'violated');
const namesOf = (results) => results.map(({ name }) => name);
const messagesOf = ({ findings }, wanted) =>
  findings.filter(({ rule }) => rule === wanted).map(({ message }) => message);

function expectAssumed({ results }, pattern) {
  expect(results).toHaveLength(6);
  for (const { assumptions } of results) expect(assumptions).toContainEqual(expect.stringMatching(pattern));
}

describe('a program for the bay', () => {
  test.each(['bay', 'track-relays'])('is proved if it is sound: %s', (name) => {
    expect(failures(...bay(name))).toEqual([]);
  });

  test('is refuted if a signal clears with no route set', () => {
    const [violation, ...others] = violationsIn(checkLayout(...bay('opposing')));
    expect([violation.name, violation.causes[0].line, others]).toEqual(['no-authority-overlap', 11, []]);
  });

  test('fails its audit for the same', () => {
    const [layout, { ladder, table }] = bay('opposing');
    expect(namesOf(violationsIn(audit(ladder, { layout, table })))).toEqual(['SB clears only for a route']);
  });

  test.each(['bay', 'bay-without-outD'])('is refuted if a signal is always clear, with the table %s', (table) => {
    expect(failures(...bay('stuck-green', table))).toEqual(
      expect.arrayContaining(['no-collision', 'no-run-through', 'no-authority-overlap']),
    );
  });

  test('has a signal named that it clears, and that the table has no route from', () => {
    const report = checkLayout(...bay('stuck-green', 'bay-without-outD'));
    expect(messagesOf(report, 'unbound')).toContainEqual(expect.stringMatching(/no route from 1 signal.*: SD$/));
  });

  test('is refuted if a signal clears while its points move', () => {
    expect(failures(...bay('undetected'))).toContain('no-points-moving-under-train');
  });

  test('is refuted if only a train that turns back meets its fault', () => {
    expect(failures(...bay('turn-back'))).toEqual(['no-points-moving-under-train', 'no-run-through']);
  });

  test('has an output named that is bound to nothing', () => {
    const report = checkLayout(...bay('normal-call'));
    expect(messagesOf(report, 'unbound')).toContain('nothing on the layout is bound to 1 output: Sw_norm');
    expectAssumed(report, /Sw_norm/);
  });

  test('that traps the trains that arrive holds only since trains may turn up, as the verdict says', () => {
    const [layout, { ladder, table }] = bay('trapped');
    expectAssumed(checkLayout(layout, { ladder, table }), /a route that only a train that has turned up can take/);
    const { stdout } = railcheck(['check', layout, '--table', table, '--ladder', ladder]);
    expect(stdout).toMatch(/^assuming: trains turn up, turn back/m);
  });
});

test('an audit keeps apart routes that conflict only in an overlap', () => {
  const report = audit(fixture('overlap-cross.ladder'), { layout: fixture('overlap-cross.yaml') });
  expect(namesOf(violationsIn(report))).toEqual(['in excludes conflicting routes']);
});

test('a crossing between a border and the first signal is named by the check and by lint', () => {
  const layout = fixture('beyond-diamond.yaml');
  const report = checkLayout(layout);
  const named = [expect.stringContaining('the crossing in Cross, from n')];
  expect(messagesOf(report, 'unprotected-entry')).toEqual(named);
  expect(messagesOf(lint(layout), 'unprotected-entry')).toEqual(named);
  expectAssumed(report, /the crossing in Cross/);
});

test('a berth that is too short to stop in is named', () => {
  const report = checkLayout(fixture('fast-junction.yaml'));
  expect(messagesOf(report, 'short-berth')).toEqual([expect.stringContaining('Stub before J (20 m at 160 km/h)')]);
  expectAssumed(report, /only from its berth section/);
});

describe('the errors that lint has for a table are mentioned', () => {
  test('by the proof', () => {
    const report = checkLayout(fixture('five-metres.yaml'), { table: fixture('five-metres.csv') });
    expect(messagesOf(report, 'lint-errors')).toEqual([expect.stringContaining('H-St: its overlap lacks `Stub`')]);
    expectAssumed(report, /checked by lint alone/);
  });

  test('by the timed search, which runs no train from a border', () => {
    const report = checkLayout(fixture('edge-signals.yaml'), { table: fixture('edge-signals.csv'), timed: true });
    expect(messagesOf(report, 'lint-errors')).toEqual([expect.stringContaining('down and over share the section')]);
  });
});
