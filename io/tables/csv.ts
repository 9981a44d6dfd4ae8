import type * as Csv from 'csv-parse/sync';
import { InputError } from '../diagnostic.js';
import { loadLibrary } from '../libraries.js';
import type { Location, SourceText } from '../text.js';

export interface CsvRow {
  readonly cells: readonly string[];
  readonly location: Location;
}

const SEPARATORS = [',', ';', '\t', '|'];
const LINES_SEARCHED_FOR_A_HEADER = 20;
const LONGEST_HEADER = 10_000;
const MAX_LINES = 2_000_000;
/** A spreadsheet would take a cell that starts so for a formula. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** The header and the rows below it that are not empty. The header is the first line that `isHeader` accepts. */
export function readCsv(source: SourceText, isHeader: (cells: readonly string[]) => boolean): CsvRow[] | undefined {
  const { parse } = loadLibrary<typeof Csv>('csv-parse/sync');
  const lines = source.text.split('\n', MAX_LINES + 1);
  const starts = [0];
  for (const line of lines) starts.push(starts[starts.length - 1] + line.length + 1);
  if (lines.length > MAX_LINES)
    throw new InputError(`a table may have at most ${MAX_LINES} lines`, { source, offset: starts[MAX_LINES] });
  const clean = (cell: string): string =>
    cell
      .trim()
      .replace(/^="(.*)"$/, '$1')
      .replace(/^'(?='*[=+\-@])/, '');
  for (const [first, line] of lines.slice(0, LINES_SEARCHED_FOR_A_HEADER).entries()) {
    if (line.length > LONGEST_HEADER) continue;
    const delimiter = SEPARATORS.find((each) =>
      isHeader(line.split(each).map((cell) => clean(cell).replace(/^"|"$/g, ''))),
    );
    if (delimiter === undefined) continue;
    const at = (lineNumber: number): Location => ({
      source,
      offset: starts[Math.min(first + lineNumber, lines.length) - 1],
    });
    try {
      const options = {
        delimiter,
        info: true,
        relax_column_count: true,
        relax_quotes: true,
        ltrim: delimiter !== '\t',
      };
      const records = parse(source.text.slice(starts[first]), options) as {
        record: string[];
        info: { lines: number };
      }[];
      const rows = records.map(({ record }, index) => ({
        cells: record.map(clean),
        location: at(index === 0 ? 1 : records[index - 1].info.lines + 1),
      }));
      return rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
    } catch (error) {
      const { message, lines: lineNumber = 1 } = error as Error & { lines?: number };
      throw new InputError(`this is not well-formed CSV: ${message}`, at(lineNumber));
    }
  }
  return undefined;
}

export function quoteCell(cell: string): string {
  return /[",;\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

export function csvLine(cells: readonly string[]): string {
  return cells
    .map((cell) => (FORMULA.test(cell) ? `'${cell}` : cell))
    .map(quoteCell)
    .join(',');
}
