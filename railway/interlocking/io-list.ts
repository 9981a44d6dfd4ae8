// An I/O list says which variable of a program stands for which part of a layout, for programs whose names follow no
// pattern. It is a table with the columns role, element and variable.

import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { didYouMean } from '../../io/spelling.js';
import { type CsvRow, startsOfLines } from '../../io/tables/csv.js';
import { readRows } from '../../io/tables/table.js';
import type { Location } from '../../io/text.js';
import type { Layout } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { readSignedName, type SignedName } from './naming.js';
import { isButton, isRole, type RailwayElement, type RailwayRole, readRole, ROLES } from './roles.js';

export interface IoListRow {
  /** Undefined for a variable that the list says is bound to nothing. */
  readonly role?: RailwayRole;
  /** A row may be about several: the routes of one signal, or the sections that share a name. */
  readonly elements: readonly RailwayElement[];
  /** Undefined where the list says that the program has no such variable. */
  readonly variable?: SignedName;
  /** What its columns for people say. */
  readonly note?: string;
  /** Whether its note still has the mark of a guess. */
  readonly isGuess?: boolean;
  readonly location: Location;
}

/** The note of a row that was guessed starts with this, until the user has checked the row and taken it away. */
export const GUESS_MARK = 'a guess';

const COLUMNS = ['role', 'element', 'variable'] as const;
type Column = (typeof COLUMNS)[number];

/** These are for people. Any other column might say something that matters, such as that a contact is inverted. */
const REMARK = /^(notes?|comments?|remarks?|descriptions?|address)$/i;

function columnOf(heading: string): Column | undefined {
  return COLUMNS.find((column) => column === heading.toLowerCase().replace(/s$/, ''));
}

/** A role may be typed in any case or width of letters, and with spaces for its hyphen. */
function asRoleName(cell: string): string {
  return cell
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');
}

/** What is above the header is taken for a title. Sorting a sheet with its header moves rows there, and they would be lost. */
function checkNoRowAbove({ location: { source, offset } }: CsvRow): void {
  const lines = source.text.slice(0, offset).split('\n');
  const index = lines.findIndex((line) => {
    const cells = line
      .replaceAll('"', '')
      .split(/[,;\t|]/)
      .map(asRoleName);
    return cells.some(isRole) && cells.filter((cell) => cell !== '').length >= COLUMNS.length;
  });
  if (index < 0) return;
  const location = { source, offset: startsOfLines(lines)[index] };
  throw new InputError('this row is above the header', location, 'Move the header to the top of the list.');
}

function isGuessMark(remark: string): boolean {
  return remark.toLowerCase().startsWith(GUESS_MARK);
}

function checkColumns(header: CsvRow, body: readonly CsvRow[]): void {
  const columns = header.cells.map(columnOf);
  const width = body.reduce((widest, { cells }) => Math.max(widest, cells.length), columns.length);
  for (let index = 0; index < width; index++) {
    const heading = header.cells[index] ?? '';
    const column = columns[index];
    if (column !== undefined && columns.indexOf(column) !== index)
      throw new InputError(`there are two columns \`${column}\``, header.location);
    const used = body.find(({ cells }) => cells[index]);
    if (column !== undefined || REMARK.test(heading) || used === undefined) continue;
    throw new InputError(
      heading === '' ? `\`${used.cells[index]}\` is in no column` : `the column \`${heading}\` is not understood`,
      heading === '' ? used.location : header.location,
      'Call the column `note` if it is for people. A variable that is true when its role is false is written !NAME.',
    );
  }
}

/** By any name that the user may have for them, the elements that can have a role. */
function elementsFor(
  role: RailwayRole,
  layout: Layout,
  routes: readonly Route[],
): Map<string, readonly RailwayElement[]> {
  const { sections, points, posts } = layout.names;
  const kind = ROLES[role].of;
  if (kind === 'section') return new Map(sections);
  if (kind === 'points') return new Map([...points].map(([name, each]) => [name, [each]]));
  if (kind === 'signal') return new Map([...posts].map(([name, each]) => [name, [each]]));
  const byName = new Map<string, readonly RailwayElement[]>();
  if (isButton(role)) {
    for (const [name, signal] of posts)
      byName.set(
        name,
        routes.filter(({ entry }) => entry === signal),
      );
  }
  for (const route of routes) byName.set(route.id, [route]);
  return byName;
}

class RowReader {
  private readonly elements = new Map<RailwayRole, Map<string, readonly RailwayElement[]>>();

  constructor(
    private readonly header: CsvRow,
    private readonly layout: Layout,
    private readonly routes: readonly Route[],
  ) {}

  read(row: CsvRow): IoListRow {
    const { location } = row;
    const roleName = asRoleName(this.cell(row, 'role'));
    const elementName = this.cell(row, 'element');
    const variableName = this.cell(row, 'variable');
    const variable = variableName === '' ? undefined : readSignedName(variableName);
    const remarks = this.remarksOf(row);
    const common = { variable, note: remarks.join('; '), isGuess: remarks.some(isGuessMark), location };
    if (roleName === '' && elementName === '') return { elements: [], ...common };
    if (roleName === '' || elementName === '')
      throw new InputError('a row needs both a role and an element, or neither for a free variable', location);
    const role = readRole(roleName, location);
    return { role, elements: this.elementsNamed(role, elementName, location), ...common };
  }

  /** The mark of a guess comes first, so that it is still one when the remarks are joined. */
  private remarksOf({ cells }: CsvRow): string[] {
    const remarks = cells.filter((cell, index) => cell !== '' && REMARK.test(this.header.cells[index] ?? ''));
    return [...remarks.filter(isGuessMark), ...remarks.filter((remark) => !isGuessMark(remark))];
  }

  private cell(row: CsvRow, column: Column): string {
    return row.cells[this.header.cells.findIndex((heading) => columnOf(heading) === column)] ?? '';
  }

  private elementsNamed(role: RailwayRole, name: string, location: Location): readonly RailwayElement[] {
    const byName = this.elements.get(role) ?? elementsFor(role, this.layout, this.routes);
    this.elements.set(role, byName);
    const elements = byName.get(name);
    if (elements !== undefined) return elements;
    const kind = isButton(role) ? 'route or signal' : ROLES[role].of;
    throw new InputError(`there is no ${kind} \`${name}\``, location, didYouMean(name, byName.keys()));
  }
}

export function readIoList(input: Input, layout: Layout, routes: readonly Route[]): IoListRow[] {
  const { source, rows } = readRows(input, COLUMNS, columnOf);
  const [header, ...body] = rows;
  if (header === undefined)
    throw new InputError(
      'there is no header of an I/O list here',
      { source, offset: 0 },
      'It needs the columns role, element and variable.',
    );
  checkNoRowAbove(header);
  checkColumns(header, body);
  const reader = new RowReader(header, layout, routes);
  return body.map((row) => reader.read(row));
}
