// Turns one sheet of a workbook into CSV, with exactly one line for each row. The sheet is then read like any other
// table, and the line in an error is the number of the row.

import type { SourceText } from '../text.js';
import type { Xml } from '../xml.js';
import { MAX_UNPACKED_BYTES, MAX_UNPACKED_MEGABYTES } from './archive.js';
import type { CellReader } from './cells.js';
import { quoteCell, startsOfLines } from './csv.js';

const MAX_CELLS = 5_000_000;

export interface SheetContent {
  readonly source: SourceText;
  /** The most cells with text that any row has. */
  readonly fullestRow: number;
  /** The cells that have no sure meaning, each at the start of its row. They matter only if that row is used. */
  readonly faults: readonly { readonly offset: number; readonly message: string }[];
}

/** Rows and columns count from 0. */
interface CellPlace {
  readonly row: number;
  readonly column: number;
}

interface RowFault {
  readonly row: number;
  readonly message: string;
}

/** The texts of a sheet's cells. One far-off cell can make a sheet huge, so its size is checked as it grows. */
class Grid {
  /** Both the list and its rows have gaps where there is no text. */
  private readonly rows: string[][] = [];
  private width = 1;
  private characters = 0;

  get({ row, column }: CellPlace): string | undefined {
    return this.rows[row]?.[column];
  }

  /** `element` is where the error points if the sheet grows too large. */
  put({ row, column }: CellPlace, text: string, element: Xml): void {
    const height = Math.max(this.rows.length, row + 1);
    this.width = Math.max(this.width, column + 1);
    this.characters += text.length + 1;
    if (height * this.width > MAX_CELLS || this.characters > MAX_UNPACKED_BYTES) {
      throw element.error(`a sheet may span ${MAX_CELLS} cells, with ${MAX_UNPACKED_MEGABYTES} MB of text`);
    }
    this.rows[row] ??= [];
    this.rows[row][column] = text.replace(/[\r\n]+/g, ' ');
  }

  /** `Array.from` visits the gaps, which `map` would skip. */
  csvLines(): string[] {
    return Array.from(this.rows, (cells = []) => Array.from(cells, (cell = '') => quoteCell(cell)).join(','));
  }

  fullestRow(): number {
    return this.rows.reduce((most, cells) => Math.max(most, cells.filter(Boolean).length), 0);
  }
}

/** Reads the root element of a sheet. `name` is what messages call the text. */
export function readSheet(name: string, root: Xml, cells: CellReader): SheetContent {
  const grid = new Grid();
  const faults = fillGrid(grid, root, cells);
  for (const merge of root.all('mergeCells', 'mergeCell')) repeatMergedCell(grid, merge);
  const lines = grid.csvLines();
  const starts = startsOfLines(lines);
  return {
    source: { name, text: lines.join('\n') },
    fullestRow: grid.fullestRow(),
    faults: faults.map(({ row, message }) => ({ offset: starts[row], message })),
  };
}

/** A row or a cell gives its place in the attribute `r`. Without that, it comes just after the one before. */
function fillGrid(grid: Grid, root: Xml, cells: CellReader): RowFault[] {
  const faults: RowFault[] = [];
  let place: CellPlace = { row: -1, column: -1 };
  for (const rowElement of root.all('sheetData', 'row')) {
    const rowNumber = rowElement.attributes.r;
    const row = rowNumber === undefined ? place.row + 1 : placeOf(`A${rowNumber}`, rowElement).row;
    place = { row, column: -1 };
    for (const cell of rowElement.all('c')) {
      const reference = cell.attributes.r;
      place = reference === undefined ? { row: place.row, column: place.column + 1 } : placeOf(reference, cell);
      const { text, fault } = cells.read(cell);
      if (text !== '') grid.put(place, text, cell);
      if (fault !== undefined)
        faults.push({ row: place.row, message: `the cell ${reference ?? place.column + 1} ${fault}` });
    }
  }
  return faults;
}

/** A merged cell that spans several rows holds for each of them, but the workbook has its text only in the first. */
function repeatMergedCell(grid: Grid, merge: Xml): void {
  const references = merge.required('ref').split(':');
  const corners = references.map((reference) => placeOf(reference, merge));
  const top = corners[0];
  const bottom = corners[corners.length - 1];
  const text = grid.get(top);
  if (text === undefined) return;
  for (let row = top.row + 1; row <= bottom.row; row++) grid.put({ row, column: top.column }, text, merge);
}

/** The place of a cell such as `B3`. The letters are a number in base 26, with A for 1 and Z for 26. */
function placeOf(reference: string, element: Xml): CellPlace {
  const match = /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(reference);
  if (match === null) throw element.error(`\`${reference}\` is not the name of a cell`);
  const [, letters, digits] = match;
  let columnNumber = 0;
  for (const letter of letters) columnNumber = 26 * columnNumber + (letter.charCodeAt(0) - 'A'.charCodeAt(0) + 1);
  return { row: Number(digits) - 1, column: columnNumber - 1 };
}
