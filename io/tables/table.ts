// The rows of a table, from CSV or from a workbook.

import { InputError } from '../diagnostic.js';
import { decodeSource, type Input, readBytes, readInput, sheetIn } from '../files.js';
import type { SourceText } from '../text.js';
import { type CsvRow, readCsv } from './csv.js';
import { isZip, readWorkbook } from './workbook.js';

export interface TableRows {
  readonly source: SourceText;
  /** The header, and the rows below it that are not empty. With no header, none. */
  readonly rows: readonly CsvRow[];
  /** The sheets that have something else, unless one was asked for by name. */
  readonly otherSheets: readonly string[];
}

/** No route, and no decision in a log, has fewer. */
const CELLS_OF_A_RECORD = 3;

type IsHeader = (cells: readonly string[]) => boolean;

function fromWorkbook(path: string, bytes: Buffer, isHeader: IsHeader): TableRows {
  const [all, wanted] = [readWorkbook(path, bytes), sheetIn(path)];
  const sheets = all.filter(({ title }) => wanted === undefined || title === wanted);
  const listed = (some: readonly { title: string }[]): string => some.map(({ title }) => `\`${title}\``).join(', ');
  if (sheets.length === 0)
    throw new InputError(
      `${path}: there is no such sheet with anything in it`,
      undefined,
      wanted && `It has ${listed(all)}.`,
    );
  const tables = sheets.map((sheet) => ({ ...sheet, rows: readCsv(sheet.source, isHeader) ?? [] }));
  const fitting = tables.filter(({ rows }) => rows.length > 0);
  if (fitting.length > 1)
    throw new InputError(
      `${path} has such a table in each of ${listed(fitting)}`,
      undefined,
      `Choose one, as in '${path}#${fitting[0].title}'.`,
    );
  const { title, source, rows, faults } = fitting[0] ?? tables[0];
  const others = sheets.filter((sheet) => sheet.title !== title);
  const sequels = others.filter(({ fullestRow }) => rows.length > 0 && fullestRow >= CELLS_OF_A_RECORD);
  if (sequels.length > 0)
    throw new InputError(
      `${path}: the table in \`${title}\` may go on in ${listed(sequels)}`,
      undefined,
      `Put it all on one sheet, or if it is all there, write '${path}#${title}'.`,
    );
  const fault = faults.find(({ offset }) => offset >= rows[0]?.location.offset);
  if (fault !== undefined) throw new InputError(fault.message, { source, offset: fault.offset });
  return { source, rows, otherSheets: others.map((sheet) => sheet.title) };
}

/** The header is the first line that has all the `required` columns. */
export function readRows<Column>(
  input: Input,
  required: readonly Column[],
  columnOf: (heading: string) => Column | undefined,
): TableRows {
  const isHeader: IsHeader = (cells) => required.every((column) => cells.some((cell) => columnOf(cell) === column));
  const bytes = typeof input === 'string' ? readBytes(input) : undefined;
  if (bytes && isZip(bytes)) return fromWorkbook(input as string, bytes, isHeader);
  const source = bytes ? decodeSource(input as string, bytes) : readInput(input);
  return { source, rows: readCsv(source, isHeader) ?? [], otherSheets: [] };
}
