// Reads and writes CSV as spreadsheets do. The separator is not known beforehand, and there may be a title above the
// header, so the reader looks for a line and a separator that together give the header it expects.

import type * as Csv from 'csv-parse/sync';
import { InputError, messageOfError } from '../diagnostic.js';
import { loadLibrary } from '../libraries.js';
import type { Location, SourceText } from '../text.js';

export interface CsvRow {
  readonly cells: readonly string[];
  readonly location: Location;
}

/** Says whether these cells are the header of the table that is wanted. */
export type HeaderTest = (cells: readonly string[]) => boolean;

/** A row as the library gives it with its option `info`. */
interface ParsedRecord {
  readonly record: string[];
  /** How many lines had been read at the end of this record. */
  readonly info: { readonly lines: number };
}

const SEPARATORS = [',', ';', '\t', '|'];
const LINES_SEARCHED_FOR_A_HEADER = 20;
const MAX_HEADER_LENGTH = 10_000;
const MAX_LINES = 2_000_000;

/** A spreadsheet would take a cell that starts like this for a formula, or would drop its apostrophe. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** The header and the rows below it that are not empty. Undefined if no line near the top is the header. */
export function readCsv(source: SourceText, isHeader: HeaderTest): CsvRow[] | undefined {
  const lines = source.text.split('\n', MAX_LINES + 1);
  const starts = startsOfLines(lines);
  if (lines.length > MAX_LINES) {
    throw new InputError(`a table may have at most ${MAX_LINES} lines`, { source, offset: starts[MAX_LINES] });
  }
  const header = findHeader(lines, isHeader);
  if (header === undefined) return undefined;
  const rows = parseRows(source, starts.slice(header.line), header.separator);
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
}

/** The offset of each line in the text that has them all, with a newline between each two. */
export function startsOfLines(lines: readonly string[]): number[] {
  const starts: number[] = [];
  let offset = 0;
  for (const line of lines) {
    starts.push(offset);
    offset += line.length + 1;
  }
  return starts;
}

function findHeader(lines: readonly string[], isHeader: HeaderTest): { line: number; separator: string } | undefined {
  for (const [line, text] of lines.slice(0, LINES_SEARCHED_FOR_A_HEADER).entries()) {
    if (text.length > MAX_HEADER_LENGTH) continue;
    for (const separator of SEPARATORS) {
      const cells = text.split(separator).map((cell) => cleanCell(cell).replace(/^"|"$/g, ''));
      if (isHeader(cells)) return { line, separator };
    }
  }
  return undefined;
}

/** Parses the text from the header on. `starts` has the offsets of the header's line and of those below it. */
function parseRows(source: SourceText, starts: readonly number[], separator: string): CsvRow[] {
  const { parse } = loadLibrary<typeof Csv>('csv-parse/sync');
  // The library counts lines from 1.
  const locateLine = (line: number): Location => ({ source, offset: starts[Math.min(line, starts.length) - 1] });
  try {
    const records: ParsedRecord[] = parse(source.text.slice(starts[0]), {
      delimiter: separator,
      info: true,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: separator !== '\t',
    });
    return records.map(({ record }, index) => {
      const linesBefore = index === 0 ? 0 : records[index - 1].info.lines;
      return { cells: record.map(cleanCell), location: locateLine(linesBefore + 1) };
    });
  } catch (error) {
    throw new InputError(`this is not well-formed CSV: ${messageOfError(error)}`, locateLine(lineOfError(error)));
  }
}

function lineOfError(error: unknown): number {
  return error instanceof Error && 'lines' in error && typeof error.lines === 'number' ? error.lines : 1;
}

/** Undoes the two ways to keep a spreadsheet from changing a cell: `="007"`, and an apostrophe before a formula. */
function cleanCell(cell: string): string {
  return cell
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .replace(/^'(?='*[=+\-@])/, '');
}

/** The cell in quotes, if it needs them. */
export function quoteCell(cell: string): string {
  return /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** A line of CSV that is safe to open in a spreadsheet: an apostrophe keeps a cell from being run as a formula. */
export function csvLine(cells: readonly string[]): string {
  return cells
    .map((cell) => (FORMULA.test(cell) ? `'${cell}` : cell))
    .map(quoteCell)
    .join(',');
}
