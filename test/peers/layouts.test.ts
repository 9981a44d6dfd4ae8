import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lint } from '../../index.js';
import { readTable } from '../../railway/table/table-file.js';
import { Dice } from '../support/ladder.js';
import { failures, faults, tableOf, withoutConflict } from '../support/layouts.js';
import { SHARED, sources } from '../support/shared.js';
import { railcheck } from '../support/specifications.js';

const file = (name) => join(SHARED, 'layouts', name);

test.each(sources('layouts').filter(({ format, signals }) => format.startsWith('railML') && signals > 0))(
  '$file is read with its counts',
  (row) => {
    const {
      tracks,
      switches,
      crossings,
      signals,
      detectors,
      sections = 0,
      routes = 0,
    } = lint(row.path).layout.elements;
    expect([tracks, switches, crossings, signals, detectors, sections, routes].join()).toBe(
      [row.tracks, row.switches, row.crossings, row.signals, row.detectors, row.tvd, row.routes].join(),
    );
  },
);

test('Weert has no signals, and that is said', () => {
  expect(railcheck(['check', file('r2_weert.railml')])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/no main signals.*34 tracks, 33 switches/),
  });
});

test.each([
  'r2_twotrack.railml',
  'r2_eidsvoll.railml',
  'r2_arna.railml',
  'r31_simple_example.xml',
  'r31_osrd_tiny.xml',
  'r31_gicsafe_ex1.railml',
])('%s is safe with a derived table', (name) => {
  expect(failures(file(name), { derive: true })).toEqual([]);
});

test("the table of GICSAFe's first example is read by its own headers and names, and lacks trailing points", () => {
  const found = faults(file('r31_gicsafe_ex1.railml'), { table: file('r31_gicsafe_ex1_table.csv') });
  expect(
    found
      .filter(({ rule }) => /points|unknown-(?!column)|path/.test(rule))
      .map(({ rule, routes }) => `${rule} ${routes}`),
  ).toEqual(expect.arrayContaining(['missing-points R_04', 'missing-points R_05']));
  expect(found.filter(({ rule }) => /wrong|unknown-(?!column)|path/.test(rule))).toEqual([]);
});

test('SWTbahn has no missing conflict, and each that is removed is found', () => {
  const table = file('swtbahn_lite_table.csv');
  const { rows } = readTable({ name: table, text: readFileSync(table, 'utf8') });
  const dice = new Dice(13);
  expect(lint(undefined, { table }).findings).toEqual([]);
  for (const row of rows) {
    const pair = [row.id, dice.pick(row.conflicts)];
    expect(
      lint(undefined, { table: tableOf(withoutConflict(rows, ...pair)) }).findings.map(({ rule, routes }) => [
        rule,
        routes.toSorted(),
      ]),
    ).toEqual([['missing-conflict', pair.toSorted()]]);
  }
  expect(lint(undefined, { table: tableOf(rows.map((row) => ({ ...row, conflicts: [] }))) }).findings).toHaveLength(
    2291,
  );
});
