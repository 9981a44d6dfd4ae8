// A control table as it is written, with names that may or may not be in a layout.

import { findingAt } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { csvLine } from '../../io/tables/csv.js';
import { readRows } from '../../io/tables/table.js';
import type { Location } from '../../io/text.js';
import type { LayoutFinding } from '../layout/layout.js';

export interface NamedSetting {
  readonly points: string;
  readonly reverse: boolean;
}

export interface Row {
  readonly id: string;
  readonly location: Location;
  readonly from: string;
  readonly to: string;
  /** In running order. */
  readonly sections: readonly string[];
  readonly points: readonly NamedSetting[];
  readonly conflicts: readonly string[];
  readonly overlap: readonly string[];
  readonly overlapPoints: readonly NamedSetting[];
  readonly flankSignals: readonly string[];
  readonly flankPoints: readonly NamedSetting[];
}

/** Every position of points that a row or a route calls for. */
export function settingsOf<Item>(
  route: Readonly<Record<'points' | 'overlapPoints' | 'flankPoints', readonly Item[]>>,
): Item[] {
  return [...route.points, ...route.overlapPoints, ...route.flankPoints];
}

export interface Table {
  readonly rows: readonly Row[];
  readonly hasOverlaps: boolean;
  readonly hasFlanks: boolean;
  /** What its format cannot say, and so has to come from the layout. */
  readonly lacks?: Partial<Record<'sections' | 'order' | 'trailingPoints' | 'slips' | 'conflicts', boolean>>;
  readonly findings: readonly LayoutFinding[];
}

const SYNONYMS = {
  route: 'route routes routeid routename routeno routenumber id name',
  from: 'from entry start source origin entrysignal startsignal signalstart signalentry fromsignal entrance',
  to: 'to exit end destination exitsignal endsignal signalend signalexit tosignal',
  sections:
    'sections section tracks track tracksections trackcircuits tracksclear path segments tvdsections netelements',
  points: 'points point switch switches turnouts turnout pointpositions switchpositions',
  conflicts: 'conflicts conflict conflictingroutes conflictswith conflicting opposingroutes incompatibleroutes',
  overlap: 'overlap overlaps',
  flank: 'flank flanks flankprotection',
};
type Column = keyof typeof SYNONYMS;

const plain = (title: string): string => title.toLowerCase().replace(/[^a-z]/g, '');
const columnOf = (title: string): Column | undefined =>
  (Object.keys(SYNONYMS) as Column[]).find((column) => SYNONYMS[column].split(' ').includes(plain(title)));

function itemsOf(cell = ''): string[] {
  return cell
    .replace(/\s+/g, ' ')
    .replace(/ ?([:=(]) ?/g, '$1')
    .split(/[\s,;]+/)
    .filter((item) => !/^[-–—]?$/.test(item));
}

/** `P1:N`, and also `P1=R`, `P1(N)`, `P1:reverse`, `P1N` and `P1R-P2N`. */
function parseSettings(item: string, location: Location): NamedSetting[] {
  const marked = /^(.+)[:=(](n|r|normal|reversed?)\)?$/i.exec(item);
  const parts = marked ? [marked] : item.split(/(?<=[NR])-/).map((part) => /^([^:=(]+)([NR])$/.exec(part));
  return parts.map((part) => {
    if (part === null)
      throw new InputError(`\`${item}\` is not a position of points`, location, 'Write it as P1:N or P1:R.');
    return { points: part[1], reverse: /^r/i.test(part[2]) };
  });
}

export function rowOf(cells: Partial<Record<Column, string>>, location: Location): Row {
  const { route: id = '', from = '', to = '' } = cells;
  if (id === '' || from === '' || to === '')
    throw new InputError('a route needs an id, an entry and an exit', location);
  const [overlap, flank] = [itemsOf(cells.overlap), itemsOf(cells.flank)];
  const isSetting = (item: string): boolean => /[:=(]/.test(item);
  const settings = (items: readonly string[]): NamedSetting[] => items.flatMap((item) => parseSettings(item, location));
  return {
    id,
    location,
    from,
    to,
    sections: itemsOf(cells.sections),
    points: settings(itemsOf(cells.points)),
    conflicts: itemsOf(cells.conflicts),
    overlap: overlap.filter((item) => !isSetting(item)),
    overlapPoints: settings(overlap.filter(isSetting)),
    flankSignals: flank.filter((item) => !isSetting(item)),
    flankPoints: settings(flank.filter(isSetting)),
  };
}

export function readTable(input: Input): Table {
  const needed = ['route', 'from', 'to', 'sections'] as const;
  const { source, rows: all, otherSheets } = readRows(input, needed, columnOf);
  const [header, ...body] = all;
  if (header === undefined)
    throw new InputError(
      'there is no header of a control table here',
      { source, offset: 0 },
      'It needs the columns route, from, to and sections, and may have points, conflicts, overlap and flank.',
    );
  if (body.length === 0) throw new InputError('the table has no route', header.location);
  const columns = header.cells.map(columnOf);
  const findings: LayoutFinding[] = otherSheets.map((title) => ({
    ...findingAt(
      header.location,
      'unread-sheet',
      'warning',
      `the sheet \`${title}\` has no control table's header, so it is not read`,
    ),
    routes: [],
  }));
  for (const [index, title] of header.cells.entries()) {
    const first = columns.indexOf(columns[index]);
    if (columns[index] !== undefined && first !== index)
      throw new InputError(`\`${header.cells[first]}\` and \`${title}\` are the same column`, header.location);
    if (columns[index] === undefined && (title !== '' || body.some(({ cells }) => cells[index])))
      findings.push({
        ...findingAt(
          header.location,
          'unknown-column',
          'warning',
          `the column \`${title}\` is not one that railcheck knows, so it protects nothing`,
        ),
        routes: [],
      });
  }
  // Such a column has only the first and the last net element of a route, with a hyphen between them.
  const hasEndsOnly = header.cells.some((title) => plain(title) === 'netelements');
  const rows = body.map(({ cells, location }) => {
    if (cells.slice(columns.length).some((cell) => cell !== ''))
      throw new InputError(
        'this row has more cells than the header',
        location,
        'Separate the items of a list by spaces, or put the list in quotes.',
      );
    const row = rowOf(Object.fromEntries(columns.map((column, index) => [column, cells[index]])), location);
    return hasEndsOnly ? { ...row, sections: [...new Set(row.sections.flatMap((item) => item.split('-')))] } : row;
  });
  return {
    rows,
    hasOverlaps: columns.includes('overlap'),
    hasFlanks: columns.includes('flank'),
    lacks: { sections: hasEndsOnly },
    findings,
  };
}

export function cellsOf(row: Row): Record<Column, string[]> {
  const shown = (settings: readonly NamedSetting[]): string[] =>
    settings.map(({ points, reverse }) => `${points}:${reverse ? 'R' : 'N'}`);
  return {
    route: [row.id],
    from: [row.from],
    to: [row.to],
    sections: [...row.sections],
    points: shown(row.points),
    conflicts: [...row.conflicts],
    overlap: [...row.overlap, ...shown(row.overlapPoints)],
    flank: [...shown(row.flankPoints), ...row.flankSignals],
  };
}

export function tableLines({ rows, hasOverlaps, hasFlanks }: Table): string[] {
  const columns = (Object.keys(SYNONYMS) as Column[]).filter((column) =>
    column === 'overlap' ? hasOverlaps : column !== 'flank' || hasFlanks,
  );
  return [columns, ...rows.map(cellsOf).map((cells) => columns.map((column) => cells[column].join(' ')))].map(csvLine);
}
