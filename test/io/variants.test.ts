import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { rowsOf } from '../support/layouts.js';
import { essence, READERS } from '../support/readers.js';
import { errorOf, temporary } from '../support/specifications.js';
import { workbook } from '../support/workbook.js';

function outcome(name, content, ending = READERS[name].ending) {
  const path = temporary({ [`input.${ending}`]: content });
  return essence(READERS[name].read(path), path);
}

/** Spaces outside quotes, where they only separate. */
const spaced = (text, blank) =>
  text.replace(/"(?:[^"\\\n]|\\.)*"|(?<=name:).*| /g, (each) => (each === ' ' ? blank : each));

const SAVINGS = {
  'a byte-order mark and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'UTF-16LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  tabs: (text) => spaced(text, '\t'),
  'no-break spaces': (text) => spaced(text, '\u00a0'),
  'no-break spaces in Windows-1252': (text) => iconv.encode(spaced(text, '\u00a0'), 'windows-1252'),
};

describe.each(Object.keys(READERS))('%s', (name) => {
  test.each(Object.keys(SAVINGS))('is the same with %s', (saving) => {
    const { sample } = READERS[name];
    expect(outcome(name, SAVINGS[saving](sample))).toBe(outcome(name, sample));
  });
});

const cellsIn = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
const SPREADSHEETS = {
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replace(/(?<=\d)\.(?=\d)/g, ','),
  'tabs between cells': (text) => text.replaceAll(',', '\t'),
  'a title and empty rows': (text) => `Issue 3, checked\n,,\n\n${text.replaceAll('\n', '\n,,\n\n')}`,
  "Excel's sep line": (text) => `sep=;\n${text.replaceAll(',', ';')}`,
};

describe.each(['control table', 'profile', 'braking log', 'ETCS log'])('%s', (name) => {
  const { sample } = READERS[name];
  test.each(Object.keys(SPREADSHEETS))('is the same with %s', (saving) => {
    expect(outcome(name, SPREADSHEETS[saving](sample))).toBe(outcome(name, sample));
  });

  test('is the same in a workbook', () => {
    const rows = cellsIn(sample).map((cells) =>
      cells.map((cell) => (String(Number(cell)) === cell ? Number(cell) : cell)),
    );
    expect(outcome(name, workbook({ Data: [['A title'], [], ...rows] }), 'xlsx')).toBe(outcome(name, sample));
  });
});

test('a comma that may mark thousands or decimals is refused, with the cause', () => {
  expect(errorOf(() => outcome('profile', 'position (m);gradient (%)\n1,200;1\n')).message).toMatch(/could mark/);
});

describe('a workbook', () => {
  const STATION = 'test/fixtures/layouts/station.yaml';
  const HEADER = ['route', 'from', 'to', 'sections', 'points', 'conflicts'];
  const ROW = ['r', 'a', 'b', 'c'];
  const saved = (sheets, merges?) => temporary({ 'table.xlsx': workbook(sheets, merges) });
  const read = (table) => rowsOf(STATION, { table });

  test('that another program wrote is read like its CSV', () => {
    const { read: linted, sample } = READERS['control table'];
    const path = 'test/fixtures/tables/passing-loop.xlsx';
    expect(essence(linted(path), path)).toBe(outcome('control table', sample));
  });

  test('keeps leading zeros as they are shown, and never takes a date for a number', () => {
    const row = ['007', { value: 1, format: '00' }, { value: 2, format: '"S"000' }, { value: 46054, format: 'd-mmm' }];
    expect(read(saved({ A: [HEADER, row] }))).toMatchObject([
      { id: '007', from: '01', to: 'S002', sections: [expect.stringMatching(/^2026-02-01/)] },
    ]);
  });

  test('gives a percentage its unit', () => {
    const profile = (gradient) =>
      outcome(
        'profile',
        workbook({
          A: [
            ['position (m)', 'gradient'],
            [0, gradient],
          ],
        }),
        'xlsx',
      );
    expect(profile({ value: 0.015, format: '0.0%' })).toBe(profile('1.5%'));
  });

  test('has a merged cell in each of its rows', () => {
    const rows = [HEADER, [...ROW, 'P:N'], ['s', 'a', 'b', 'c']];
    expect(read(saved({ A: rows }, ['E2:E3']))[1].points).toEqual([{ points: 'P', reverse: false }]);
  });

  test('names the sheets that are not read, and needs a choice between two tables', () => {
    const { findings } = READERS['control table'].read(saved({ Cover: [['Issue 3']], Empty: [], A: [HEADER, ROW] }));
    expect(findings.filter(({ rule }) => rule === 'unread-sheet')).toMatchObject([
      { message: expect.stringContaining('Cover') },
    ]);
    const path = saved({ North: [HEADER, ROW], South: [HEADER, ROW.with(0, 's')] });
    expect(errorOf(() => read(path)).message).toMatch(/each of `North`, `South`/);
    expect(read(`${path}#South`)[0].id).toBe('s');
    expect(errorOf(() => read(`${path}#West`)).message).toMatch(/no such sheet/);
  });

  test('whose table may go on in a sheet with no header needs a choice', () => {
    const path = saved({ First: [HEADER, ROW], Second: [ROW.with(0, 's')] });
    expect(errorOf(() => read(path)).message).toMatch(/`First` may go on in `Second`/);
    expect(read(`${path}#First`)).toHaveLength(1);
  });

  test.each([
    [{ value: 5, isStruck: true }, /F2 has text that is struck out/],
    [{ formula: 'A1' }, /F2 is a formula whose value was not saved/],
  ])('refuses the cell %j', (cell, message) => {
    expect(errorOf(() => read(saved({ A: [HEADER, [...ROW, '', cell]] })))).toMatchObject({
      line: 2,
      message: expect.stringMatching(message),
    });
  });

  test('of the old format is named as that', () => {
    expect(errorOf(() => read(temporary({ 't.xls': Buffer.from('d0cf11e0a1b11ae1', 'hex') }))).message).toMatch(
      /old format/,
    );
  });
});
