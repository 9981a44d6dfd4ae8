// Binding a program to a layout as it is written: by patterns, and by an I/O list.

import { describe, expect, test } from 'vitest';
import { checkLayout } from '../../index.js';
import { example, failures } from '../support/layouts.js';
import { RELAY_NAMING } from '../support/plans.js';
import { errorOf, railcheck, temporary } from '../support/specifications.js';
import { changedRung, ioList, TURNOUT, TURNOUT_NAMING, TURNOUT_PROGRAMS, TURNOUT_ROWS } from '../support/turnout.js';
import { workbook } from '../support/workbook.js';

const { text: turnout } = TURNOUT_PROGRAMS;
const without = (role) => Object.fromEntries(Object.entries(TURNOUT_NAMING).filter(([each]) => each !== role));
const messagesOf = ({ findings }, rule = 'unbound') =>
  findings.filter((each) => each.rule === rule).map(({ severity, message }) => `${severity}: ${message}`);

/** What every result assumes. */
const assumedBy = ({ results }) =>
  results[0].assumptions.filter((each) => results.every(({ assumptions }) => assumptions.includes(each)));

describe.each(Object.entries(TURNOUT_PROGRAMS))('a program in %s', (format, programWith) => {
  const failuresWith = (changes, naming = TURNOUT_NAMING) =>
    failures(TURNOUT, { ladder: programWith(changes), naming });

  test('is proved by patterns, with no set coil', () => {
    const { results } = checkLayout(TURNOUT, { ladder: programWith(), naming: TURNOUT_NAMING });
    expect(results.map(({ verdict }) => verdict)).toEqual(Array(7).fill('holds'));
  });

  test('is proved by an I/O list', () => {
    expect(failures(TURNOUT, { ladder: programWith(), bindings: ioList(TURNOUT_ROWS) })).toEqual([]);
  });

  test('is not proved if its track relays are read the wrong way up', () => {
    expect(failuresWith({}, { ...TURNOUT_NAMING, occupied: '{section}_TPR' })).not.toEqual([]);
  });

  test('may have a signal coil that is true at danger', () => {
    const naming = { ...TURNOUT_NAMING, proceed: '!{signal}_RED' };
    expect(failuresWith({ S_RED: '!S_HR' }, naming)).toEqual([]);
    expect(failuresWith({ S_RED: '!S_HR & !P_NKEY' }, naming)).toContain('no-collision');
  });

  test('must not call points both ways', () => {
    const changes = { ...changedRung('P_NWR', ' & !P_RKEY', ''), ...changedRung('P_RWR', ' & !P_NKEY', '') };
    expect(failuresWith(changes)).toContain('no-points-called-both-ways');
  });

  test('is refuted if a points key works while the points are locked', () => {
    const changes = changedRung('P_RWR', 'FREE & !main_RS', '!main_RS');
    expect(failuresWith(changes)).toContain('no-points-moving-under-train');
  });

  test('has its approach timer trusted only if it is bound, and the verdict says so', () => {
    const bound = checkLayout(TURNOUT, { ladder: programWith(), naming: TURNOUT_NAMING });
    expect(assumedBy(bound)).toContain(
      'an approach timer runs out only when no train can still pass its signal: S_JR (120s)',
    );
    expect(failuresWith({}, without('approach-timer'))).toContain('no-points-moving-under-train');
  });

  test('is refuted if a key can pick up the relay of its approach timer', () => {
    const changes = { S_TIME: 'TON !S_HR & !S_ALSR', ...changedRung('S_ALSR', 'S_JR', 'S_TIME | !S_HR & S_KEY') };
    const naming = { ...TURNOUT_NAMING, 'approach-timer': '{signal}_TIME' };
    expect(failuresWith(changes, naming)).toContain('no-points-moving-under-train');
  });

  test('is refuted if the one cancel button of its signal skips the approach locking', () => {
    expect(failuresWith(changedRung('S_ALSR', 'A_TPR', 'A_TPR | S_PULL'))).toContain('no-points-moving-under-train');
  });

  test('has its unbound outputs and free inputs named with the verdict', () => {
    const horn = format === 'L5X' ? 'HORN (Local:2:O.Data.3)' : 'HORN';
    const ladder = programWith({ HORN: 'S_HR' }, ['HORN']);
    const report = checkLayout(TURNOUT, { ladder, naming: TURNOUT_NAMING });
    expect(assumedBy(report)).toEqual(
      expect.arrayContaining([`the output ${horn} drives nothing`, 'the inputs P_NKEY, P_RKEY may change at any time']),
    );
    expect(messagesOf(report)).toContain(`warning: nothing on the layout is bound to 1 output: ${horn}`);
  });
});

describe('patterns', () => {
  const errorWith = (naming, changes?) => errorOf(() => checkLayout(TURNOUT, { ladder: turnout(changes), naming }));

  test('a timer that counts scans can still be an approach timer', () => {
    expect(failures(TURNOUT, { ladder: turnout(), naming: TURNOUT_NAMING, scanTime: '100ms' })).toEqual([]);
  });

  test('a key in parallel with the timer on the bound coil is not hidden', () => {
    const { name, text } = turnout();
    const ladder = { name, text: `input S_KEY\n${text.replace('120s)', '120s) | S_KEY')}` };
    expect(failures(TURNOUT, { ladder, naming: TURNOUT_NAMING })).toContain('no-points-moving-under-train');
  });

  test('detection may be negated', () => {
    const { name, text } = turnout();
    const [inputs, ...rest] = text.split('\n');
    const inverted = rest.join('\n').replace(/(!?)(P_[NR]KR)/g, (_, not, relay) => (not ? relay : `!${relay}`));
    const ladder = { name, text: `${inputs}\n${inverted}` };
    const naming = { ...TURNOUT_NAMING, 'detected-normal': '!{points}_NKR', 'detected-reverse': '!{points}_RKR' };
    expect(failures(TURNOUT, { ladder, naming })).toEqual([]);
    expect(failures(TURNOUT, { ladder, naming: TURNOUT_NAMING })).not.toEqual([]);
  });

  test.each([
    [without('call-reverse'), 'the points P have no coil in the role `call-reverse`'],
    [{ ...TURNOUT_NAMING, reverse: '{points}_RWR' }, 'the points P have a `reverse` coil as well as two calls'],
    [without('proceed'), 'the ladder program has no `S-main_green`'],
    [{ ...TURNOUT_NAMING, 'approach-timer': '{signal}_ALSR' }, 'but no timer drives it'],
    [{ ...TURNOUT_NAMING, occupied: '!TPR' }, 'the pattern for `occupied` must contain {section}'],
    [{ ...TURNOUT_NAMING, stopped: '{signal}_JR' }, '`S_JR` has the role `stopped`, so it must be an input'],
  ])('a binding that makes no sense is refused: %#', (naming, message) => {
    expect(errorWith(naming).message).toContain(message);
  });

  test('one that matches nothing is named', () => {
    const report = checkLayout(TURNOUT, { ladder: turnout(), naming: { ...TURNOUT_NAMING, set: '{route}_RS' } });
    expect(messagesOf(report)).toContain('warning: the pattern `set={route}_RS` matches no variable');
  });
});

describe('an I/O list', () => {
  const withRow = (from, to) => TURNOUT_ROWS.flatMap((row) => (row === from ? to : row));
  const reportWith = (rows, more = {}) => checkLayout(TURNOUT, { ladder: turnout(), bindings: ioList(rows), ...more });
  const cells = TURNOUT_ROWS.map((row) => row.split(','));

  test.each([
    ['semicolons and a title', ['Turnout I/O;;', '', ...cells.map((row) => row.join(';'))]],
    ['other columns, in any order', cells.map((row, i) => [i ? `%I${i}` : 'Address', ...row.toReversed()].join())],
    ['roles as people type them', withRow('call-normal,P,P_NWR', ' Ｃall Normal , P , P_NWR')],
  ])('may have %s', (_, rows) => {
    expect(reportWith(rows).results).toEqual(reportWith(TURNOUT_ROWS).results);
  });

  test('may be a workbook, or one sheet of it', () => {
    const book = temporary({ 'io.xlsx': workbook({ Cover: [['Turnout']], IO: cells }) });
    expect(failures(TURNOUT, { ladder: turnout(), bindings: book })).toEqual([]);
    const wrong = withRow('approach-timer,S,S_JR', []).map((row) => row.split(','));
    const two = temporary({ 'io.xlsx': workbook({ Old: wrong, New: cells }) });
    expect(failures(TURNOUT, { ladder: turnout(), bindings: `${two}#New` })).toEqual([]);
    expect(failures(TURNOUT, { ladder: turnout(), bindings: `${two}#Old` })).not.toEqual([]);
    expect(errorOf(() => failures(TURNOUT, { ladder: turnout(), bindings: two })).message).toContain('each of');
  });

  test('goes before the patterns, which fill in the rest', () => {
    const rows = ['role,element,variable', 'approach-timer,S,'];
    const { results } = reportWith(rows, { naming: TURNOUT_NAMING });
    expect(results).toEqual(checkLayout(TURNOUT, { ladder: turnout(), naming: without('approach-timer') }).results);
  });

  test('may give a signal several coils, and each of them is an authority', () => {
    const bindings = ioList([...TURNOUT_ROWS, 'proceed,S,S_CALLON']);
    expect(failures(TURNOUT, { ladder: turnout({ S_CALLON: 'S_HR & P_NKEY' }), bindings })).toEqual([]);
    expect(failures(TURNOUT, { ladder: turnout({ S_CALLON: 'P_NKEY' }), bindings })).toContain('no-collision');
  });

  test('has the elements that it leaves out named with the verdict', () => {
    const report = reportWith(TURNOUT_ROWS.filter((row) => !/^occupied,C|^detected-reverse/.test(row)));
    expect(assumedBy(report)).toEqual(
      expect.arrayContaining([
        'the program sees no train in the section C',
        'the program does not detect the points P both ways',
      ]),
    );
    expect(messagesOf(report)).toContain('warning: the program has no input for 1 section: C');
    expect(report.results.map(({ verdict }) => verdict)).toContain('violated');
  });

  test('has the rows that are still marked as guesses named with the verdict', () => {
    const rows = TURNOUT_ROWS.map((row, i) => `${row},${i ? '' : 'note'}${row.endsWith('JR') ? 'a guess' : ''}`);
    const report = reportWith(rows);
    expect(assumedBy(report)).toContain('the guessed role of S_JR is right');
    expect(report.findings.find(({ rule }) => rule === 'guessed-binding')).toMatchObject({ file: 'io.csv', line: 14 });
    expect(messagesOf(reportWith(TURNOUT_ROWS), 'guessed-binding')).toEqual([]);
  });

  test.each([
    ['ocupied,A,A_TPR', '`ocupied` is not a role that can be named', 'Did you mean `occupied`?'],
    ['occupied,Z9,A_TPR', 'there is no section `Z9`', undefined],
    ['request,S-mian,P_NKEY', 'there is no route or signal `S-mian`', 'Did you mean `S-main`?'],
    ['occupied,A,A_TRP', 'the ladder program has no `A_TRP`', 'Did you mean `A_TPR`?'],
    [',,P_NKEYS', 'the ladder program has no `P_NKEYS`', 'Did you mean `P_NKEY`?'],
    ['occupied,,P_NKEY', 'a row needs both a role and an element, or neither for a free variable', undefined],
    ['occupied,A,FREE', '`FREE` has the role `occupied`, so it must be an input', undefined],
    ['proceed,S,P_NKEY', '`P_NKEY` has the role `proceed`, so it must be a coil', undefined],
    ['occupied,A,A_TPR', '`A_TPR` cannot be both the negation of `occupied` of A and `occupied` of A', undefined],
    ['stopped,S,S_PULL', '`S_PULL` cannot be both `cancel` of S-main and `stopped` of S', undefined],
    ['occupied,A,P_NKEY,inverted', '`inverted` is in no column', expect.stringContaining('!NAME')],
  ])('is refused at the row %s', (row, message, hint) => {
    const error = errorOf(() => reportWith([...TURNOUT_ROWS, row]));
    expect([error.file, error.line, error.hint]).toEqual(['io.csv', TURNOUT_ROWS.length + 1, hint]);
    expect(error.message).toContain(message);
  });

  test.each([
    [['role,element,variable,inverted', 'occupied,A,A_TPR,yes'], 1, 'the column `inverted` is not understood'],
    [['role,element,variable,variable', 'occupied,A,A_TPR,B_TPR'], 1, 'there are two columns `variable`'],
    [['role,variable', 'occupied,A_TPR'], 1, 'there is no header of an I/O list here'],
    [['Turnout', ...TURNOUT_ROWS.toSorted()], 2, 'this row is above the header'],
  ])('is refused for its header: %#', (rows, line, message) => {
    const error = errorOf(() => reportWith(rows));
    expect([error.file, error.line]).toEqual(['io.csv', line]);
    expect(error.message).toContain(message);
  });

  test('is refused with no program', () => {
    const error = errorOf(() => checkLayout(TURNOUT, { bindings: ioList(TURNOUT_ROWS) }));
    expect(error.message).toContain('--bindings is for a ladder program');
  });
});

describe.each(['junction', 'passing-loop'])('the relay interlocking of the %s', (name) => {
  const ladder = `examples/interlockings/${name}.ladder`;

  test('is proved as it is written, by patterns, with its set coils or without', () => {
    const { set, ...withoutSet } = RELAY_NAMING;
    expect(failures(example(name), { ladder, naming: { ...withoutSet, set } })).toEqual([]);
    expect(failures(example(name), { ladder, naming: withoutSet })).toEqual([]);
  });

  test('is proved from the command line by its I/O list, with only its keys left free', () => {
    const list = `examples/interlockings/${name}-io.csv`;
    const { status, stdout } = railcheck(['check', example(name), '--ladder', ladder, '--bindings', list]);
    expect(status).toBe(0);
    expect(stdout.match(/.*\[unbound\]/g)).toEqual([expect.stringMatching(/inputs: (P\d_[NR]KEY,? )+\[/)]);
    expect(stdout).toMatch(/^assuming: the inputs P1_NKEY, P1_RKEY.* may change at any time$/m);
  });
});
