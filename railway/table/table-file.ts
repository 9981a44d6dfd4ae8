// Reads a control table from CSV or a workbook, and writes one as CSV. Columns are known by their titles, in any order.

import { findingAt } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { csvLine } from '../../io/tables/csv.js';
import { readRows } from '../../io/tables/table.js';
import type { Location } from '../../io/text.js';
import type { LayoutFinding } from '../layout/layout.js';
import { cellsOf, parseRow, TABLE_COLUMNS, type TableColumn } from './cells.js';
import type { ControlTable, RouteRow } from './table.js';

/** A line of the file, before its cells mean anything. */
interface FileRow {
  readonly cells: readonly string[];
  readonly location: Location;
}

/** The titles that each column may have, in lower case and with only their letters. */
const TITLES: Record<TableColumn, string> = {
  route: 'route routes routeid routename routeno routenumber id name',
  from: 'from entry start source origin entrysignal startsignal signalstart signalentry fromsignal entrance',
  to: 'to exit end destination exitsignal endsignal signalend signalexit tosignal',
  sections:
    'sections section tracks track tracksections trackcircuits tracksclear path segments tvdsections netelements',
  points: 'points point switch switches turnouts turnout pointpositions switchpositions',
  conflicts: 'conflicts conflict conflictingroutes conflictswith conflicting opposingroutes incompatibleroutes',
  overlap: 'overlap overlaps',
  flank: 'flank flanks flankprotection',
};

const REQUIRED_COLUMNS = ['route', 'from', 'to', 'sections'] as const;

export function readTable(input: Input): ControlTable {
  const { source, rows: fileRows, otherSheets } = readRows(input, REQUIRED_COLUMNS, columnOf);
  const [header, ...body] = fileRows;
  if (header === undefined)
    throw new InputError(
      'there is no header of a control table here',
      { source, offset: 0 },
      'It needs the columns route, from, to and sections, and may have points, conflicts, overlap and flank.',
    );
  if (body.length === 0) throw new InputError('the table has no route', header.location);
  const columns = columnsOf(header);
  // A column of net elements has only the first and the last of each route, with a hyphen between them.
  const hasEndsOnly = header.cells.some((title) => lettersOf(title) === 'netelements');
  const rows = body.map((row) => readRow(row, columns));
  return {
    rows: hasEndsOnly ? rows.map(splitEnds) : rows,
    hasOverlaps: columns.includes('overlap'),
    hasFlanks: columns.includes('flank'),
    lacks: { sections: hasEndsOnly },
    findings: unreadParts(header, body, otherSheets),
  };
}

/** The table as lines of CSV, header first. */
export function tableLines({ rows, hasOverlaps, hasFlanks }: ControlTable): string[] {
  const columns = TABLE_COLUMNS.filter(
    (column) => (hasOverlaps || column !== 'overlap') && (hasFlanks || column !== 'flank'),
  );
  const body = rows.map(cellsOf).map((cells) => columns.map((column) => cells[column].join(' ')));
  return [columns, ...body].map(csvLine);
}

function lettersOf(title: string): string {
  return title.toLowerCase().replace(/[^a-z]/g, '');
}

function columnOf(title: string): TableColumn | undefined {
  const letters = lettersOf(title);
  return TABLE_COLUMNS.find((column) => TITLES[column].split(' ').includes(letters));
}

/** What each cell of the header stands for, if anything. No column may be there twice. */
function columnsOf({ cells: titles, location }: FileRow): (TableColumn | undefined)[] {
  const columns = titles.map(columnOf);
  for (const [index, column] of columns.entries()) {
    const first = columns.indexOf(column);
    if (column !== undefined && first !== index)
      throw new InputError(`\`${titles[first]}\` and \`${titles[index]}\` are the same column`, location);
  }
  return columns;
}

function readRow({ cells, location }: FileRow, columns: readonly (TableColumn | undefined)[]): RouteRow {
  if (cells.slice(columns.length).some((cell) => cell !== ''))
    throw new InputError(
      'this row has more cells than the header',
      location,
      'Separate the items of a list by spaces, or put the list in quotes.',
    );
  const byColumn: Partial<Record<TableColumn, string>> = {};
  for (const [index, column] of columns.entries()) if (column !== undefined) byColumn[column] = cells[index];
  return parseRow(byColumn, location);
}

function splitEnds(row: RouteRow): RouteRow {
  return { ...row, sections: [...new Set(row.sections.flatMap((item) => item.split('-')))] };
}

/** Warns of the sheets and columns that are not read, since their author may think that they protect something. */
function unreadParts(header: FileRow, body: readonly FileRow[], otherSheets: readonly string[]): LayoutFinding[] {
  const warning = (rule: string, message: string): LayoutFinding => ({
    ...findingAt(header.location, rule, 'warning', message),
    routes: [],
  });
  const unknownTitles = header.cells.filter((title, index) => {
    if (columnOf(title) !== undefined) return false;
    return title !== '' || body.some(({ cells }) => cells[index]);
  });
  return [
    ...otherSheets.map((title) =>
      warning('unread-sheet', `the sheet \`${title}\` has no control table's header, so it is not read`),
    ),
    ...unknownTitles.map((title) =>
      warning('unknown-column', `the column \`${title}\` is not one that railcheck knows, so it protects nothing`),
    ),
  ];
}
