import { describe, expect, test } from 'vitest';
import { exportFile } from '../../api/export.js';
import { audit, check, checkLayout } from '../../index.js';
import { example, EXAMPLES, failures, rowsOf, tableOf, withoutConflict } from '../support/layouts.js';
import { errorOf } from '../support/specifications.js';

const JUNCTION = example('junction');
const TEXT = exportFile(JUNCTION, { to: 'ladder' });

function edited(from, to) {
  expect(TEXT.replace(from, to)).not.toBe(TEXT);
  return { name: 'junction.ladder', text: TEXT.replace(from, to) };
}

const refuted = (program, options) =>
  audit(program, options).results.flatMap(({ name, verdict }) => (verdict === 'holds' ? [] : name));

test.each(EXAMPLES)('the ladder program of the %s meets the signalling principles', (name) => {
  const { results } = audit({ text: exportFile(example(name), { to: 'ladder' }) }, { layout: example(name) });
  expect([results.length > 4, new Set(results.map(({ verdict, vacuous }) => vacuous || verdict))]).toEqual([
    true,
    new Set(['holds']),
  ]);
});

describe('a ladder program in the place of the table', () => {
  test('with one contact removed, two authorities overlap in each model, and a principle is broken', () => {
    const ladder = edited(/(S3-branch_req .*) & !X_locked/, '$1');
    expect(failures(JUNCTION, { ladder })).toEqual(['no-collision', 'no-authority-overlap']);
    expect(checkLayout(JUNCTION, { ladder, timed: true }).results[0].trace.steps.at(-1).propositions).toEqual([
      'authorities-overlap',
    ]);
    expect(refuted(ladder, { layout: JUNCTION })).toEqual(['S2-down-out excludes conflicting routes']);
  });

  test.each([
    ['without approach locking', /& \(S1_stopped \| !UA_occ\)/g, '', 'no-points-moving-under-train'],
    ['that does not prove its points', / & P1_revdet/, '', 'no-run-through'],
    [
      'that releases a section too soon',
      /\(prev\(X_lock1\) \| DB_occ\)|(?<=P1_lock2 & )\(S1-S3_set \| P1_occ\)|(?<=S1-up-out_set) & !P1_occ/g,
      (text) => (text.includes('&') ? '' : 'false'),
      'no-points-moving-under-train',
    ],
  ])('one %s is refuted', (_, from, to, property) => {
    expect(failures(JUNCTION, { ladder: edited(from, to) })).toContain(property);
  });

  test('one that never clears a signal is safe, and does not pass', () => {
    const { results } = checkLayout(JUNCTION, { ladder: edited('S3-branch_green :=', 'S3-branch_green := X_occ &') });
    expect(results.filter(({ verdict }) => verdict !== 'holds')).toMatchObject([
      { name: 'every-route-can-be-run', verdict: 'violated', notes: [expect.stringContaining('S3-branch')] },
    ]);
    expect(
      failures(JUNCTION, { ladder: edited('S3-branch_green :=', 'S3-branch_green := X_occ &'), timed: true }),
    ).toEqual(['no-deadlock']);
  });

  test('one with other names, and a coil for each signal, is bound by patterns', () => {
    const renamed = TEXT.replace(/(\w+)_occ/g, 'T$1').replace(/_(green|set|lock)/g, '_own_$1');
    const ladder = {
      text: `${renamed}\nS1.G := S1-up-out_own_green | S1-S3_own_green\nS2.G := S2-down-out_own_green\nS3.G := S3-branch_own_green`,
    };
    const naming = { occupied: 'T{section}', proceed: '{signal}.G' };
    expect([
      failures(JUNCTION, { ladder, naming }),
      failures(JUNCTION, { ladder, naming, timed: true }),
      refuted(ladder, { layout: JUNCTION, naming }),
    ]).toEqual([[], [], []]);
    expect(errorOf(() => checkLayout(JUNCTION, { ladder })).message).toMatch(/has no `S1-up-out_green`/);
  });

  test('the timed model refuses an input that it has no value for', () => {
    expect(
      errorOf(() =>
        checkLayout(JUNCTION, { ladder: edited('S3-branch_green :=', 'S3-branch_green := key &'), timed: true }),
      ).message,
    ).toMatch(/no value for `key`/);
  });
});

describe('the timed model', () => {
  test.each(EXAMPLES)('of the %s is safe, and each of its rules fires', (name) => {
    const { results } = checkLayout(example(name), { timed: true });
    expect(results.map(({ name: property, verdict, notes }) => [property, verdict, ...notes])).toEqual(
      ['no-authority-overlap', 'no-overrun', 'no-collision', 'no-derailment', 'no-deadlock'].map((property) => [
        property,
        'holds',
      ]),
    );
  });

  test.each([
    ['junction', 'S2-down-out', 'S3-branch'],
    ['passing-loop', 'A-E', 'B-C'],
  ])('of the %s has an overlap and a collision without the conflict of %s and %s', (name, ...pair) => {
    expect(
      failures(example(name), { timed: true, table: tableOf(withoutConflict(rowsOf(example(name)), ...pair)) }),
    ).toEqual(['no-authority-overlap', 'no-collision']);
  });

  test('can be exported and edited: with too short a braking distance, a train overruns', () => {
    const text = exportFile(example('pentagon'), { to: 'maude', trains: 1 });
    const faulty = text
      .replace(' + NETWORK-BRAKING', '')
      .replace('eq top-speed', 'eq room-needed(Speed:Nat) = Speed:Nat . eq top-speed');
    expect([text, faulty].map((each) => check({ text: each }, { ltl: 'no-overrun' })[0].verdict)).toEqual([
      'holds',
      'violated',
    ]);
  });
});

test("an input with the name of one of the table's locks is not taken for an invariant", () => {
  const ladder = edited(/(S3-branch_req .*) & !X_locked/, '$1 & (!X_locked | !spare)');
  const renamed = { text: ladder.text.replaceAll('X_lock1', 'other').replace('spare', 'X_lock1') };
  expect(failures(JUNCTION, { ladder: renamed })).toContain('no-authority-overlap');
});

test('routes may be named after signals', () => {
  const ids = new Map(rowsOf(JUNCTION).map(({ id }, index) => [id, `S${index + 1}`]));
  const rows = rowsOf(JUNCTION).map((row) => ({
    ...row,
    id: ids.get(row.id),
    conflicts: row.conflicts.map((id) => ids.get(id)),
  }));
  expect(failures(JUNCTION, { table: tableOf(rows) })).toEqual([]);
});
