// Reads the rows of a table from CSV or from a workbook. In a workbook it finds the one sheet that has the table, and
// refuses if a part of the table might be missed.

import { InputError } from '../diagnostic.js';
import { decodeSource, type Input, readBytes, readInput, sheetIn } from '../files.js';
import type { SourceText } from '../text.js';
import { isZip } from './archive.js';
import { type CsvRow, type HeaderTest, readCsv } from './csv.js';
import { readWorkbook, type Sheet } from './workbook.js';

export interface TableRows {
  readonly source: SourceText;
  /** The header, and the rows below it that are not empty. If no header was found, there are no rows. */
  readonly rows: readonly CsvRow[];
  /** The titles of a workbook's other sheets, which were not read. There are none if the path picked a sheet. */
  readonly otherSheets: readonly string[];
}

interface SheetWithRows extends Sheet {
  readonly rows: readonly CsvRow[];
}

/** A route in a control table, or a decision in a log, takes at least this many cells. A note or a title has fewer. */
const MIN_CELLS_IN_A_RECORD = 3;

/** The header is the first line that has all the `required` columns. `columnOf` says which column a heading names. */
export function readRows<Column>(
  input: Input,
  required: readonly Column[],
  columnOf: (heading: string) => Column | undefined,
): TableRows {
  const isHeader: HeaderTest = (cells) => required.every((column) => cells.some((cell) => columnOf(cell) === column));
  if (typeof input !== 'string') return rowsOfText(readInput(input), isHeader);
  const bytes = readBytes(input);
  return isZip(bytes) ? rowsOfWorkbook(input, bytes, isHeader) : rowsOfText(decodeSource(input, bytes), isHeader);
}

function rowsOfText(source: SourceText, isHeader: HeaderTest): TableRows {
  return { source, rows: readCsv(source, isHeader) ?? [], otherSheets: [] };
}

function rowsOfWorkbook(path: string, bytes: Buffer, isHeader: HeaderTest): TableRows {
  const sheets = sheetsPickedBy(path, readWorkbook(path, bytes));
  const table = findTable(path, sheets, isHeader);
  const others = sheets.filter((sheet) => sheet.title !== table.title);
  if (table.rows.length > 0) {
    checkNotContinued(path, table, others);
    checkCells(table);
  }
  return { source: table.source, rows: table.rows, otherSheets: others.map((sheet) => sheet.title) };
}

/** The sheet that a path such as `tables.xlsx#North` names, or all of them if it names none. */
function sheetsPickedBy(path: string, all: readonly Sheet[]): Sheet[] {
  const wanted = sheetIn(path);
  const sheets = all.filter(({ title }) => wanted === undefined || title === wanted);
  if (sheets.length > 0) return sheets;
  const hint = wanted === undefined ? undefined : `It has ${listTitles(all)}.`;
  throw new InputError(`${path}: there is no such sheet with anything in it`, undefined, hint);
}

/** The only sheet that has the header. If none has, it is the first sheet, with no rows. */
function findTable(path: string, sheets: readonly Sheet[], isHeader: HeaderTest): SheetWithRows {
  const candidates = sheets.map((sheet) => ({ ...sheet, rows: readCsv(sheet.source, isHeader) ?? [] }));
  const tables = candidates.filter(({ rows }) => rows.length > 0);
  if (tables.length > 1) {
    const hint = `Choose one, as in '${path}#${tables[0].title}'.`;
    throw new InputError(`${path} has such a table in each of ${listTitles(tables)}`, undefined, hint);
  }
  return tables[0] ?? candidates[0];
}

/** Another sheet with full rows may be the rest of the table without a header, and must not be left out in silence. */
function checkNotContinued(path: string, { title }: Sheet, others: readonly Sheet[]): void {
  const suspects = others.filter(({ fullestRow }) => fullestRow >= MIN_CELLS_IN_A_RECORD);
  if (suspects.length === 0) return;
  const hint = `Put it all on one sheet, or if it is all there, write '${path}#${title}'.`;
  throw new InputError(`${path}: the table in \`${title}\` may go on in ${listTitles(suspects)}`, undefined, hint);
}

/** Refuses a cell that has no sure meaning, unless it is above the header. */
function checkCells({ source, rows: [header], faults }: SheetWithRows): void {
  const fault = faults.find(({ offset }) => offset >= header.location.offset);
  if (fault !== undefined) throw new InputError(fault.message, { source, offset: fault.offset });
}

function listTitles(sheets: readonly Sheet[]): string {
  return sheets.map(({ title }) => `\`${title}\``).join(', ');
}
