// Reads the sheets of an .xlsx workbook, each as CSV. We do not use a library for whole workbooks, as those are
// asynchronous, or leave out the styles, which hold leading zeros and show what has been struck out.

import { InputError } from '../diagnostic.js';
import type { Xml } from '../xml.js';
import { OfficeArchive, type Relationship } from './archive.js';
import { CellReader } from './cells.js';
import { readSheet, type SheetContent } from './sheet.js';

export interface Sheet extends SheetContent {
  readonly title: string;
}

/** The sheets that have anything in them, in the workbook's order. */
export function readWorkbook(path: string, bytes: Buffer): Sheet[] {
  const archive = new OfficeArchive(path, bytes);
  const mainPart = targetOfType(archive.relationshipsOf(''), 'officeDocument');
  const workbook = archive.readPart(mainPart);
  if (workbook?.name !== 'workbook') {
    throw new InputError(`${path} is a zip file, but not an .xlsx workbook`, undefined, 'Save it as .xlsx or as CSV.');
  }
  const relationships = archive.relationshipsOf(mainPart);
  const cells = new CellReader((type) => archive.readPart(targetOfType(relationships, type)));

  const sheets: Sheet[] = [];
  // A part may serve for only one sheet. Otherwise a small file could have a large part read any number of times.
  const usedParts = new Set<string>();
  for (const entry of workbook.all('sheets', 'sheet')) {
    const title = entry.required('name');
    const part = partOfSheet(entry, relationships);
    const root = usedParts.has(part) ? undefined : archive.readPart(part);
    if (root === undefined) throw entry.error(`the workbook lacks its sheet \`${title}\``);
    usedParts.add(part);
    const content = readSheet(path, root, cells);
    if (content.source.text.trim() !== '') sheets.push({ title, ...content });
  }
  return sheets;
}

/** The name of the related part of a type. If there is none, it is the empty name, which no part has. */
function targetOfType(relationships: readonly Relationship[], wanted: string): string {
  return relationships.find(({ type }) => type === wanted)?.target ?? '';
}

/** A sheet names its relationship in the attribute `r:id`, though the prefix may be another. */
function partOfSheet({ attributes }: Xml, relationships: readonly Relationship[]): string {
  const attribute = Object.keys(attributes).find((name) => name.endsWith(':id'));
  const wanted = attribute === undefined ? undefined : attributes[attribute];
  return relationships.find(({ id }) => id === wanted)?.target ?? '';
}
