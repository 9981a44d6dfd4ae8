// The sheets of an .xlsx workbook, each as CSV with a line for each row. The libraries for whole workbooks are
// asynchronous, or leave out the styles, which hold leading zeros and deletions.

import { posix } from 'node:path';
import type * as Zip from 'fflate';
import { InputError } from '../diagnostic.js';
import { decodeSource } from '../files.js';
import { loadLibrary } from '../libraries.js';
import type { SourceText } from '../text.js';
import { readXml, type Xml } from '../xml.js';
import { numberText, stringOf, type Style, stylesOf } from './cells.js';
import { quoteCell } from './csv.js';

const MAX_UNPACKED_BYTES = 64 * 2 ** 20;
const MAX_CELLS = 5_000_000;

export interface Sheet {
  readonly title: string;
  readonly source: SourceText;
  /** The most cells with text that any row has. */
  readonly fullestRow: number;
  /** Cells that have no sure meaning. */
  readonly faults: readonly { readonly offset: number; readonly message: string }[];
}

export const isZip = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === 'PK\x03\x04';

function partsOf(path: string, bytes: Buffer): (name: string) => Xml | undefined {
  let total = 0;
  const filter = ({ name, originalSize, size }: Zip.UnzipFileInfo): boolean => {
    if (!/\.(xml|rels)$/i.test(name)) return false;
    if ((total += Math.max(originalSize, size)) <= MAX_UNPACKED_BYTES) return true;
    throw new Error(`it unpacks to more than ${MAX_UNPACKED_BYTES / 2 ** 20} MB`);
  };
  try {
    const parts = new Map(Object.entries(loadLibrary<typeof Zip>('fflate').unzipSync(bytes, { filter })));
    return (name) => {
      const part = parts.get(name);
      return part && readXml(decodeSource(`${path}/${name}`, Buffer.from(part)));
    };
  } catch (error) {
    throw new InputError(`cannot read ${path} as a workbook: ${(error as Error).message}`);
  }
}

/** The row and the column of a reference such as `B3`, from 0. */
function placeOf(reference: string, element: Xml): [number, number] {
  const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(reference) ?? [];
  if (letters === undefined) throw element.error(`\`${reference}\` is not the name of a cell`);
  return [Number(digits) - 1, [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1];
}

function contentOf(
  cell: Xml,
  strings: readonly ReturnType<typeof stringOf>[],
  styles: readonly Style[],
): { text: string; fault?: string } {
  const { t: type = 'n', s: index = '0' } = cell.attributes;
  const style = styles[Number(index)] as Style | undefined;
  const value = cell.first('v')?.text ?? '';
  if (cell.first('f') && value === '' && type !== 'str')
    return { text: '=', fault: 'is a formula whose value was not saved' };
  const string = type === 's' && value !== '' ? strings[Number(value)] : stringOf(cell.first('is'));
  if (string === undefined) throw cell.error('this cell refers to a text that the workbook lacks');
  const isNumber = type === 'n' && value !== '' && Number.isFinite(Number(value));
  const text = isNumber
    ? numberText(Number(value), style?.format ?? '0')
    : type === 's' || type === 'inlineStr'
      ? string.text
      : value;
  const isStruck = text.trim() !== '' && (string.isStruck || style?.isStruck);
  return { text, fault: isStruck ? 'has text that is struck out, which may or may not be meant to count' : undefined };
}

function sheetOf(name: string, root: Xml, read: (cell: Xml) => ReturnType<typeof contentOf>): Omit<Sheet, 'title'> {
  const rows: string[][] = [];
  const faults: { row: number; message: string }[] = [];
  let [row, width, characters] = [-1, 1, 0];
  const put = (at: number, column: number, text: string, element: Xml): void => {
    width = Math.max(width, column + 1);
    if (Math.max(rows.length, at + 1) * width > MAX_CELLS || (characters += text.length + 1) > MAX_UNPACKED_BYTES)
      throw element.error(`a sheet may span ${MAX_CELLS} cells, with ${MAX_UNPACKED_BYTES / 2 ** 20} MB of text`);
    (rows[at] ??= [])[column] = text.replace(/[\r\n]+/g, ' ');
  };
  for (const line of root.all('sheetData', 'row')) {
    let column = -1;
    row = line.attributes.r === undefined ? row + 1 : placeOf(`A${line.attributes.r}`, line)[0];
    for (const cell of line.all('c')) {
      const { r: reference } = cell.attributes;
      [row, column] = reference === undefined ? [row, column + 1] : placeOf(reference, cell);
      const { text, fault } = read(cell);
      if (text !== '') put(row, column, text, cell);
      if (fault !== undefined) faults.push({ row, message: `the cell ${reference ?? column + 1} ${fault}` });
    }
  }
  // A cell that spans rows is in each of them.
  for (const merge of root.all('mergeCells', 'mergeCell')) {
    const corners = merge
      .required('ref')
      .split(':')
      .map((each) => placeOf(each, merge));
    const [[top, column], [bottom]] = [corners[0], corners[corners.length - 1]];
    const text = rows[top]?.[column];
    for (let at = top + 1; text && at <= bottom; at++) put(at, column, text, merge);
  }
  const lines = Array.from(rows, (cells = []) => Array.from(cells, (cell = '') => quoteCell(cell)).join(','));
  let end = 0;
  const starts = lines.map(({ length }) => (end += length + 1) - length - 1);
  return {
    source: { name, text: lines.join('\n') },
    fullestRow: rows.reduce((most, cells) => Math.max(most, cells.filter(Boolean).length), 0),
    faults: faults.map((each) => ({ offset: starts[each.row], message: each.message })),
  };
}

/** Those that are not empty. */
export function readWorkbook(path: string, bytes: Buffer): Sheet[] {
  const part = partsOf(path, bytes);
  const relations = (name: string): { id?: string; kind?: string; name: string }[] =>
    (part(posix.join(posix.dirname(name), '_rels', `${posix.basename(name)}.rels`))?.all('Relationship') ?? []).map(
      (each) => ({
        id: each.attributes.Id,
        kind: each.required('Type').split('/').at(-1),
        name: posix.resolve('/', posix.dirname(name), each.required('Target')).slice(1),
      }),
    );
  const main = relations('').find(({ kind }) => kind === 'officeDocument')?.name ?? '';
  const workbook = part(main);
  if (workbook?.name !== 'workbook')
    throw new InputError(`${path} is a zip file, but not an .xlsx workbook`, undefined, 'Save it as .xlsx or as CSV.');
  const related = relations(main);
  const partOfKind = (wanted: string): Xml | undefined => part(related.find(({ kind }) => kind === wanted)?.name ?? '');
  const [strings, styles] = [
    partOfKind('sharedStrings')?.all('si').map(stringOf) ?? [],
    stylesOf(partOfKind('styles')),
  ];
  const seen = new Set<string>();
  return workbook.all('sheets', 'sheet').flatMap((sheet) => {
    const id = Object.entries(sheet.attributes).find(([name]) => name.endsWith(':id'))?.[1];
    const [title, name = ''] = [sheet.required('name'), related.find((each) => each.id === id)?.name];
    const root = seen.has(name) ? undefined : part(name);
    if (root === undefined) throw sheet.error(`the workbook lacks its sheet \`${title}\``);
    seen.add(name);
    const content = sheetOf(path, root, (cell) => contentOf(cell, strings, styles));
    return content.source.text.trim() === '' ? [] : { title, ...content };
  });
}
