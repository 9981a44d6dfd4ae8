// A table of quantities. A unit stands in each cell, or in the heading, as in `speed (km/h)`.

import { InputError } from '../diagnostic.js';
import type { Input } from '../files.js';
import type { Measured } from '../quantities.js';
import type { Location } from '../text.js';
import { readRows } from './table.js';

export interface Measurements<Column extends string> {
  /** An empty cell is absent. */
  readonly rows: readonly (Partial<Record<Column, Measured>> & { readonly location: Location })[];
  readonly header: Location;
  /** The headings that are none of the columns, and a workbook's other sheets. */
  readonly unread: readonly string[];
}

/** One that cannot be a mark of thousands. */
const DECIMAL_COMMA = /^[-+−]?(\d+,(\d{1,2}|\d{4,})|(0|\d{4,}),\d+)(?!\d)/;

function headingOf(cell: string): { name: string; unit?: string } {
  const [, name = cell, ...units] = /^(.{0,100}?)\s*(?:\((.*)\)|\[(.*)\])$/.exec(cell) ?? [];
  return { name: name.toLowerCase().replace(/[\s_-]+/g, ' '), unit: units.find((unit) => unit !== undefined) };
}

/** `synonyms` has each column's other names. Every row must have those that are `required`. */
export function readMeasurements<Column extends string>(
  input: Input,
  synonyms: Readonly<Record<Column, readonly string[]>>,
  required: readonly NoInfer<Column>[],
): Measurements<Column> {
  const columnOf = (cell: string): Column | undefined =>
    (Object.keys(synonyms) as Column[]).find((column) => [column, ...synonyms[column]].includes(headingOf(cell).name));
  const { source, rows: all, otherSheets } = readRows(input, required, columnOf);
  const [header, ...body] = all;
  if (header === undefined)
    throw new InputError(
      `there is no header with the columns ${required.join(', ')}`,
      { source, offset: 0 },
      'A heading may give its unit, as in `position (m)`.',
    );
  const columns = header.cells.map(columnOf);
  const twice = columns.find((column, index) => column !== undefined && columns.indexOf(column) < index);
  if (twice !== undefined) throw new InputError(`two columns give the ${twice}`, header.location);
  if (body.length === 0) throw new InputError('there is no row below the header', header.location);
  const units = header.cells.map((cell) => headingOf(cell).unit);
  const hasDecimalComma = body.some(({ cells }) =>
    cells.some((cell, index) => columns[index] && DECIMAL_COMMA.test(cell)),
  );
  const rows = body.map(({ cells, location }) => {
    if (cells.slice(columns.length).some(Boolean))
      throw new InputError(
        'this row has more cells than the header',
        location,
        'Is there a decimal comma in a file that commas separate?',
      );
    const row = Object.fromEntries(
      columns.flatMap((column, index) =>
        column && cells[index] ? [[column, { text: cells[index], location, unit: units[index], hasDecimalComma }]] : [],
      ),
    ) as Partial<Record<Column, Measured>>;
    for (const column of required)
      if (row[column] === undefined) throw new InputError(`this row has no ${column}`, location);
    return { ...row, location };
  });
  const unknown = header.cells.filter((cell, index) => cell !== '' && columns[index] === undefined);
  return {
    rows,
    header: header.location,
    unread: [...unknown, ...otherSheets.map((title) => `all of the sheet ${title}`)],
  };
}
