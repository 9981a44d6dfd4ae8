// `audit --layout`: the signalling principles as conditions on a program that is bound as it is written.

import { describe, expect, test } from 'vitest';
import { audit } from '../../index.js';
import { changed, example, rowsOf, tableOf } from '../support/layouts.js';
import { RELAY_NAMING } from '../support/plans.js';
import { errorOf, railcheck } from '../support/specifications.js';
import { changedRung, ioList, TURNOUT, TURNOUT_NAMING, TURNOUT_PROGRAMS, TURNOUT_ROWS } from '../support/turnout.js';

const { text: turnout } = TURNOUT_PROGRAMS;
const JUNCTION = 'examples/interlockings/junction.ladder';

/** The conditions that do not hold. One that is not decided has a question mark. */
function failures(program, options) {
  const { results } = audit(program, { layout: TURNOUT, ...options });
  return results.flatMap(({ name, verdict }) =>
    verdict === 'holds' ? [] : verdict === 'violated' ? name : `${name}?`,
  );
}

describe.each(Object.entries(TURNOUT_PROGRAMS))('a program in %s', (_, programWith) => {
  const failuresWith = (changes) => failures(programWith(changes), { naming: TURNOUT_NAMING });

  test.each([{ naming: TURNOUT_NAMING }, { bindings: ioList(TURNOUT_ROWS) }])(
    'meets every principle: %#',
    (binding) => {
      const { results } = audit(programWith(), { layout: TURNOUT, ...binding });
      expect(results.filter(({ verdict }) => verdict === 'holds').map(({ name }) => name)).toEqual([
        'S-main proves its sections clear',
        'S-main proves its points',
        'S-main excludes conflicting routes',
        'S clears only for a route',
        'S-branch proves its sections clear',
        'S-branch proves its points',
        'P are never called both ways',
        'P are locked under a train',
      ]);
    },
  );

  test('must prove a track relay up', () => {
    expect(failuresWith(changedRung('S_HR', 'P_TPR & C_TPR', 'C_TPR | branch_RS & P_RKR & P_TPR'))).toEqual([
      'S-branch proves its sections clear',
    ]);
  });

  test('must not clear with the points detected for no route', () => {
    expect(failuresWith(changedRung('S_HR', 'main_RS & P_NKR', 'main_RS'))).toContain('S clears only for a route');
  });

  test('must not call points both ways', () => {
    const changes = { ...changedRung('P_NWR', ' & !P_RKEY', ''), ...changedRung('P_RWR', ' & !P_NKEY', '') };
    expect(failuresWith(changes)).toEqual(['P are never called both ways']);
  });

  test('must not let a key call points under a train, or away from a clear signal', () => {
    expect(failuresWith(changedRung('FREE', ' & P_TPR', ''))).toContain('P are locked under a train');
    expect(failuresWith(changedRung('P_RWR', 'FREE & !main_RS', 'P_TPR'))).toContain('S-main proves its points');
  });
});

test('a signal that has set coils must not clear with none of them on', () => {
  const bindings = ioList([...TURNOUT_ROWS, 'set,S-main,main_RS', 'set,S-branch,branch_RS']);
  expect(failures(turnout(), { bindings })).toEqual([]);
  const unasked = turnout(changedRung('S_HR', 'main_RS & P_NKR', '!P_RWR & !branch_RS & P_NKR'));
  expect(failures(unasked, { bindings })).toContain('S clears only for a route');
});

test('each coil of a signal must clear only for a route, and one may be true at danger', () => {
  const bindings = ioList([...TURNOUT_ROWS, 'proceed,S,!S_RED']);
  expect(failures(turnout({ S_RED: '!S_HR' }), { bindings })).toEqual([]);
  expect(failures(turnout({ S_RED: '!S_HR & !P_NKEY' }), { bindings })).toContain('S clears only for a route');
});

describe('with a table of its own', () => {
  const layout = example('junction');
  const rows = rowsOf(layout);
  const failuresWith = (table) => failures(JUNCTION, { layout, naming: RELAY_NAMING, table: tableOf(table) });

  test('a signal from which the table has no route must never clear', () => {
    const others = rows.filter(({ id }) => id !== 'S3-branch');
    const table = others.map((row) => ({ ...row, conflicts: row.conflicts.filter((id) => id !== 'S3-branch') }));
    expect(failuresWith(table)).toEqual(['S3 clears only for a route']);
  });

  test('a signal must not clear for a way that the table lacks', () => {
    const others = rows.filter(({ id }) => id !== 'S1-S3');
    const table = others.map((row) => ({ ...row, conflicts: row.conflicts.filter((id) => id !== 'S1-S3') }));
    expect(failuresWith(table)).toEqual(['S1 clears only for a route']);
  });

  test.each([
    ['S1-up-out', 'S2-down-out'],
    ['S2-down-out', 'S1-up-out'],
  ])('routes with no track in common are kept apart if %s lists %s', (lister, listed) => {
    expect(failuresWith(rows)).toEqual([]);
    const table = changed(rows, lister, ({ conflicts }) => ({ conflicts: [...conflicts, listed] }));
    expect(failuresWith(table)).toEqual(['S1-up-out excludes conflicting routes']);
  });
});

test('routes that share track are kept apart even if the table lists no conflict', () => {
  const layout = example('junction');
  const table = tableOf(rowsOf(layout).map((row) => ({ ...row, conflicts: [] })));
  const { results } = audit(JUNCTION, { layout, naming: RELAY_NAMING, table });
  expect(results.map(({ name }) => name)).toContain('S2-down-out excludes conflicting routes');
});

test('an unbound output is named with each principle, and not with a condition of the user', () => {
  const options = { layout: TURNOUT, naming: TURNOUT_NAMING, always: 'HORN -> S_HR' };
  const { results, findings } = audit(turnout({ HORN: 'S_HR' }, ['HORN']), options);
  const silent = results.filter(({ assumptions }) => !assumptions.includes('the output HORN drives nothing'));
  expect(silent.map(({ name }) => name)).toEqual(['HORN -> S_HR']);
  expect(findings.map(({ message }) => message)).toContain('nothing on the layout is bound to 1 output: HORN');
});

test('a section that a route needs must have an input', () => {
  const bindings = ioList(TURNOUT_ROWS.filter((row) => !row.startsWith('occupied,C')));
  expect(errorOf(() => failures(turnout(), { bindings })).message).toContain('the ladder program has no `C_occ`');
});

test('an I/O list needs a layout', () => {
  expect(errorOf(() => audit(turnout(), { bindings: ioList(TURNOUT_ROWS) })).message).toContain('needs --layout');
});

test('the relay interlocking of the junction passes from the command line', () => {
  const options = ['--layout', example('junction'), '--bindings', 'examples/interlockings/junction-io.csv'];
  const { status, stdout } = railcheck(['audit', JUNCTION, ...options]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('14 proved, 0 violated, 0 unknown')]);
});

test('that of the passing loop locks no points in an overlap, so it passes only with a table that asks for none', () => {
  const program = 'examples/interlockings/passing-loop.ladder';
  const options = { layout: example('passing-loop'), bindings: 'examples/interlockings/passing-loop-io.csv' };
  expect(failures(program, options).filter((name) => name.endsWith('points'))).toEqual(
    ['A-E', 'A-F', 'B-C', 'B-D'].map((route) => `${route} proves its points`),
  );
  const rows = rowsOf(options.layout).map((row) => ({ ...row, overlapPoints: [], conflicts: [] }));
  expect(failures(program, { ...options, table: tableOf(rows) })).toEqual([]);
});
