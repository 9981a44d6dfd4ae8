// Lays out plain text: tables, indentation and paragraphs. Throughout this folder, a text is a list of lines.

import { stripVTControlCharacters } from 'node:util';
import { colours } from '../terminal/style.js';

type Row = readonly string[];

/** The codes for colours take up no room. */
function visibleWidth(cell: string): number {
  return stripVTControlCharacters(cell).length;
}

/** A row's last cell needs no padding after it, so it widens its column only if that is aligned to the right. */
function columnWidths(rows: readonly Row[], rightAligned: readonly number[]): number[] {
  const widths: number[] = [];
  for (const row of rows) {
    const padded = rightAligned.includes(row.length - 1) ? row : row.slice(0, -1);
    for (const [column, cell] of padded.entries()) widths[column] = Math.max(widths[column] ?? 0, visibleWidth(cell));
  }
  return widths;
}

/** A line for each row, with the cells in columns. `rightAligned` has the indexes of the columns of numbers. */
export function textTable(rows: readonly Row[], rightAligned: readonly number[] = []): string[] {
  const widths = columnWidths(rows, rightAligned);
  const pad = (cell: string, column: number): string => {
    const padding = ' '.repeat(Math.max(0, (widths[column] ?? 0) - visibleWidth(cell)));
    return rightAligned.includes(column) ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** The first row of a table, dimmed. */
export function headingRow(titles: readonly string[]): string[] {
  return titles.map((title) => colours.dim(title));
}

/** Empty lines stay empty. */
export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === '' ? '' : `  ${line}`));
}

/** A bold title, with the lines indented below it. */
export function titledBlock(title: string, lines: readonly string[]): string[] {
  return [colours.bold(title), ...indented(lines)];
}

/** Joins texts with an empty line between them. Those that have no lines are left out. */
export function paragraphs(texts: readonly (readonly string[])[]): string[] {
  return texts.filter((text) => text.length > 0).flatMap((text, index) => (index === 0 ? text : ['', ...text]));
}
