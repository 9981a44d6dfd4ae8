// The notation in the cells of a control table, such as `T1 T2` for sections and `P1:N` for points. Every format that
// has a table goes through it, and people write it in several ways.

import { InputError } from '../../io/diagnostic.js';
import type { Location } from '../../io/text.js';
import type { NamedSetting, RouteRow } from './table.js';

export const TABLE_COLUMNS = ['route', 'from', 'to', 'sections', 'points', 'conflicts', 'overlap', 'flank'] as const;

export type TableColumn = (typeof TABLE_COLUMNS)[number];

/** `P1:N`, `P1=R`, `P1(N)` or `P1:reverse`. */
const MARKED_SETTING = /^(.+)[:=(](n|r|normal|reversed?)\)?$/i;
/** `P1N`. Several may be joined by hyphens, as in `P1R-P2N`. */
const BARE_SETTING = /^([^:=(]+)([NR])$/;

export function parseRow(cells: Partial<Record<TableColumn, string>>, location: Location): RouteRow {
  const { route: id = '', from = '', to = '' } = cells;
  if (id === '' || from === '' || to === '')
    throw new InputError('a route needs an id, an entry and an exit', location);
  const settingsIn = (items: readonly string[]): NamedSetting[] =>
    items.flatMap((item) => parseSettings(item, location));
  // These two cells mix names with positions of points, so there a position must be marked.
  const overlap = itemsOf(cells.overlap);
  const flank = itemsOf(cells.flank);
  return {
    id,
    location,
    from,
    to,
    sections: itemsOf(cells.sections),
    points: settingsIn(itemsOf(cells.points)),
    conflicts: itemsOf(cells.conflicts),
    overlap: overlap.filter((item) => !isMarked(item)),
    overlapPoints: settingsIn(overlap.filter(isMarked)),
    flankSignals: flank.filter((item) => !isMarked(item)),
    flankPoints: settingsIn(flank.filter(isMarked)),
  };
}

/** The items in each cell of a row, written so that `parseRow` reads them back. */
export function cellsOf(row: RouteRow): Record<TableColumn, string[]> {
  return {
    route: [row.id],
    from: [row.from],
    to: [row.to],
    sections: [...row.sections],
    points: row.points.map(settingText),
    conflicts: [...row.conflicts],
    overlap: [...row.overlap, ...row.overlapPoints.map(settingText)],
    flank: [...row.flankPoints.map(settingText), ...row.flankSignals],
  };
}

export function settingText({ points, reverse }: NamedSetting): string {
  return `${points}:${reverse ? 'R' : 'N'}`;
}

/** Spaces, commas and semicolons part the items, but `P1 : N` is one. A lone dash stands for nothing. */
function itemsOf(cell = ''): string[] {
  return cell
    .replace(/\s+/g, ' ')
    .replace(/ ?([:=(]) ?/g, '$1')
    .split(/[\s,;]+/)
    .filter((item) => !/^[-–—]?$/.test(item));
}

function isMarked(item: string): boolean {
  return /[:=(]/.test(item);
}

function parseSettings(item: string, location: Location): NamedSetting[] {
  const marked = MARKED_SETTING.exec(item);
  const matches = marked ? [marked] : item.split(/(?<=[NR])-/).map((part) => BARE_SETTING.exec(part));
  return matches.map((match) => {
    if (match === null)
      throw new InputError(`\`${item}\` is not a position of points`, location, 'Write it as P1:N or P1:R.');
    const [, points, position] = match;
    return { points, reverse: /^r/i.test(position) };
  });
}
