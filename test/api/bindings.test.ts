// Drafting an I/O list, and giving it back.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkLayout, draftBindings } from '../../index.js';
import { ioListLines } from '../../railway/interlocking/draft/draft.js';
import { example, failures } from '../support/layouts.js';
import { railcheck, temporary } from '../support/specifications.js';
import { scratch } from '../support/traces.js';
import { ioList, TURNOUT, TURNOUT_NAMING, TURNOUT_PROGRAMS, TURNOUT_ROWS } from '../support/turnout.js';

const { text: turnout } = TURNOUT_PROGRAMS;
const draftOf = (ladder, options = {}) => draftBindings(TURNOUT, { ladder, ...options }).bindings;
const listOf = (rows) => ioList(ioListLines(rows));
const lineOf = ({ role, element, variable }) => `${role},${element},${variable}`;
const withStatus = (rows, wanted) => rows.filter(({ status }) => status === wanted).map(lineOf);
const renamed = ({ name, text }, from, to) => ({ name, text: text.replace(from, to) });

test.each(Object.entries(TURNOUT_PROGRAMS))('the relay names of a program in %s are guessed', (_, programWith) => {
  const ladder = programWith();
  const rows = draftOf(ladder, { naming: { request: TURNOUT_NAMING.request } });
  const expected = [...TURNOUT_ROWS.slice(4), 'cancel,S-main,S_PULL', 'cancel,S-branch,S_PULL'];
  expect(withStatus(rows, 'guess').sort()).toEqual(expected.sort());
  expect(withStatus(rows, 'pattern')).toEqual(TURNOUT_ROWS.slice(1, 3));
  expect(withStatus(rows, 'left-over')).toEqual([',,P_NKEY', ',,P_RKEY']);
  expect(failures(TURNOUT, { ladder, bindings: listOf(rows) })).toEqual([]);
});

test('a guess is marked in the list and in the verdict, even after it is drafted again', () => {
  const first = draftOf(turnout());
  const second = draftOf(turnout(), { bindings: listOf(first) });
  expect(second).toEqual(first);
  const marked = ioListLines(second).filter((line) => line.includes(',"a guess, from '));
  expect(marked).toHaveLength(withStatus(first, 'guess').length);
  const { findings } = checkLayout(TURNOUT, { ladder: turnout(), bindings: listOf(second) });
  expect(findings.find(({ rule }) => rule === 'guessed-binding').message).toContain('a guess for 11 variables');
});

describe('drafting again', () => {
  const ladder = renamed(turnout({ X: 'A_BUSY' }), /_TPR/g, '_ZQ');
  const sectionsIn = (rows) => rows.filter(({ role }) => role === 'occupied');

  test('follows the example of a corrected row, and keeps its note', () => {
    const rows = draftOf(ladder, { bindings: ioList(['role,element,variable,note', 'occupied,A,!A_ZQ,checked']) });
    expect(sectionsIn(rows).map(({ variable, status }) => `${variable} ${status}`)).toEqual([
      '!A_ZQ list',
      ...['!P_ZQ guess', '!B_ZQ guess', '!C_ZQ guess'],
    ]);
    expect(sectionsIn(rows)[0].note).toBe('checked');
  });

  test('tries the gaps of the last draft again, but not those that the user made', () => {
    const list = ['role,element,variable,note', 'occupied,A,!A_ZQ,', 'occupied,P,,not found', 'occupied,B,,none'];
    const rows = draftOf(ladder, { bindings: ioList([...list, ',,C_ZQ,spare']) });
    expect(sectionsIn(rows).map(({ variable }) => variable)).toEqual(['!A_ZQ', '!P_ZQ', '', '']);
    expect(ioListLines(rows)).toEqual(expect.arrayContaining(['occupied,B,,none', ',,C_ZQ,spare']));
  });
});

test('names that say nothing are left over, and their roles are left blank', () => {
  const rows = draftOf(renamed(turnout(), /P_([NR])KR/g, 'in_$1$1'));
  expect(withStatus(rows, 'missing')).toEqual(expect.arrayContaining(['detected-normal,P,', 'detected-reverse,P,']));
  expect(withStatus(rows, 'left-over')).toEqual(expect.arrayContaining([',,in_NN', ',,in_RR']));
});

test.each(['=1+1', '+A', '-A', '@A', "'=A", '=A,B;C'])('the name %s is no formula, and is read back', (name) => {
  const layout = renamed(TURNOUT, '  A:', `  ${JSON.stringify(name.replace(/[,;]/g, ''))}:`);
  const ladder = renamed(turnout(), /A_TPR/g, `"${name}_TPR"`);
  const rows = draftBindings(layout, { ladder }).bindings;
  expect(rows.map(({ variable }) => variable)).toContain(`!${name}_TPR`);
  const free = draftOf(renamed(turnout(), /P_NKEY/g, `"${name}"`));
  const lines = [...ioListLines(rows), ...ioListLines(free)];
  expect(lines.filter((line) => /(^|,)"?[=+\-@]/.test(line))).toEqual([]);
  expect(failures(layout, { ladder, bindings: listOf(rows) })).toEqual([]);
  expect(failures(TURNOUT, { ladder: renamed(turnout(), /P_NKEY/g, `"${name}"`), bindings: listOf(free) })).toEqual([]);
});

describe('the command', () => {
  const junction = [example('junction'), '--ladder', 'examples/interlockings/junction.ladder'];

  test('prints only the list, or writes it to a file that `check` takes', () => {
    const { status, stdout, stderr } = railcheck(['bindings', ...junction]);
    expect([status, stdout.split('\n')[0]]).toEqual([0, 'role,element,variable,note']);
    expect(stderr).toContain('Drafted 32 rows: 30 guessed, 0 not found, 2 left over.');
    const path = scratch('io.csv');
    railcheck(['bindings', ...junction, '-o', path]);
    expect(readFileSync(path, 'utf8')).toBe(stdout);
    const checked = railcheck(['check', ...junction, '--bindings', path]);
    expect([checked.status, checked.stdout]).toEqual([0, expect.stringContaining('assuming: the guessed roles of')]);
  });

  test('does not overwrite the list that it was given', () => {
    const path = temporary({ 'io.csv': 'role,element,variable\n' });
    expect(railcheck(['bindings', ...junction, '--bindings', path, '-o', path]).status).toBe(2);
    expect(readFileSync(path, 'utf8')).toBe('role,element,variable\n');
  });
});
