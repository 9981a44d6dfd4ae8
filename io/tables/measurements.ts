// Reads a table of quantities, such as a gradient profile or a log of a run. A unit may stand in each cell, or in the
// heading, as in `speed (km/h)`. The cells are left as text with their unit, for quantities.ts to convert.

import { InputError } from '../diagnostic.js';
import type { Input } from '../files.js';
import type { Measured } from '../quantities.js';
import type { Location } from '../text.js';
import type { CsvRow } from './csv.js';
import { readRows } from './table.js';

/** The cells of a row by their columns. An empty cell is absent. */
type MeasuredRow<Column extends string> = Partial<Record<Column, Measured>> & { readonly location: Location };

export interface Measurements<Column extends string> {
  readonly rows: readonly MeasuredRow<Column>[];
  readonly header: Location;
  /** What was left out, for a warning: the headings that name none of the columns, and a workbook's other sheets. */
  readonly unread: readonly string[];
}

/** What is needed to read a row. The two lists have an entry for each heading. */
interface TableFormat<Column> {
  readonly columns: readonly (Column | undefined)[];
  readonly units: readonly (string | undefined)[];
  readonly required: readonly Column[];
  readonly hasDecimalComma: boolean;
}

/**
 * A number whose comma cannot be a mark of thousands, such as `1,5` or `0,125`. One of these settles it for a table.
 */
const DECIMAL_COMMA = /^[-+−]?(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)(?!\d)/;

/** A name, and then a unit in round or square brackets. */
const HEADING_WITH_UNIT = /^(.{0,100}?)\s*(?:\((.*)\)|\[(.*)\])$/;

/** `synonyms` has each column's other names. Every row must have a cell in each of the `required` columns. */
export function readMeasurements<Column extends string>(
  input: Input,
  synonyms: Readonly<Record<Column, readonly string[]>>,
  required: readonly NoInfer<Column>[],
): Measurements<Column> {
  const columnOf = (heading: string): Column | undefined => columnNamed(splitHeading(heading).name, synonyms);
  const { source, rows, otherSheets } = readRows(input, required, columnOf);
  const [header, ...body] = rows;
  if (header === undefined) {
    const hint = 'A heading may give its unit, as in `position (m)`.';
    throw new InputError(`there is no header with the columns ${required.join(', ')}`, { source, offset: 0 }, hint);
  }
  const columns = header.cells.map(columnOf);
  const repeated = columns.find((column, index) => column !== undefined && columns.indexOf(column) < index);
  if (repeated !== undefined) throw new InputError(`two columns give the ${repeated}`, header.location);
  if (body.length === 0) throw new InputError('there is no row below the header', header.location);

  const units = header.cells.map((heading) => splitHeading(heading).unit);
  const hasDecimalComma = body.some((row) => showsDecimalComma(row, columns));
  const format = { columns, units, required, hasDecimalComma };
  const unknownHeadings = header.cells.filter((heading, index) => heading !== '' && columns[index] === undefined);
  return {
    rows: body.map((row) => readRow(row, format)),
    header: header.location,
    unread: [...unknownHeadings, ...otherSheets.map((title) => `all of the sheet ${title}`)],
  };
}

/** The name is put in lower case, with single spaces between its words. */
function splitHeading(heading: string): { name: string; unit?: string } {
  const [, name = heading, inRoundBrackets, inSquareBrackets] = HEADING_WITH_UNIT.exec(heading) ?? [];
  return { name: name.toLowerCase().replace(/[\s_-]+/g, ' '), unit: inRoundBrackets ?? inSquareBrackets };
}

function columnNamed<Column extends string>(
  name: string,
  synonyms: Readonly<Record<Column, readonly string[]>>,
): Column | undefined {
  for (const column in synonyms) {
    if (column === name || synonyms[column].includes(name)) return column;
  }
  return undefined;
}

/** Only the columns that are read count, since another might hold any text. */
function showsDecimalComma({ cells }: CsvRow, columns: readonly (string | undefined)[]): boolean {
  return cells.some((cell, index) => columns[index] !== undefined && DECIMAL_COMMA.test(cell));
}

function readRow<Column extends string>({ cells, location }: CsvRow, format: TableFormat<Column>): MeasuredRow<Column> {
  const { columns, units, required, hasDecimalComma } = format;
  if (cells.slice(columns.length).some((cell) => cell !== '')) {
    const hint = 'Is there a decimal comma in a file that commas separate?';
    throw new InputError('this row has more cells than the header', location, hint);
  }
  const row: Partial<Record<Column, Measured>> = {};
  for (const [index, text] of cells.entries()) {
    const column = columns[index];
    if (column !== undefined && text !== '') row[column] = { text, location, unit: units[index], hasDecimalComma };
  }
  const missing = required.find((column) => row[column] === undefined);
  if (missing !== undefined) throw new InputError(`this row has no ${missing}`, location);
  return { ...row, location };
}
