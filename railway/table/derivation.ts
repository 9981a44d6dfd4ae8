// Derives a control table from a layout alone. There is a route for each path from a signal to the next signal, buffer
// stop or border, with an overlap of one section, its flank protection, and every conflict that it needs.

import { InputError } from '../../io/diagnostic.js';
import type { Layout, RouteEnd } from '../layout/layout.js';
import { withConflicts } from './conflicts.js';
import { pathsFrom, type RoutePath } from './paths.js';
import { flankOf, overlapOf } from './protection.js';
import { type ControlTable, distinctNamedSettings, namesOfParts, type RouteRow } from './table.js';

export function derivedTable(layout: Layout): ControlTable {
  const rows: RouteRow[] = [];
  const ids = new Set<string>();
  for (const entry of layout.signals) {
    for (const path of pathsFrom(layout, entry)) {
      const id = unusedId(`${entry.name}-${path.exit.name}`, ids);
      ids.add(id);
      rows.push(derivedRow(layout, id, entry, path));
    }
  }
  if (rows.length === 0)
    throw new InputError('no way leads from a signal to another, or to an end of the track', layout.location);
  return { rows: withConflicts(rows), hasOverlaps: true, hasFlanks: true, findings: [] };
}

/** Further routes between the same two signals are numbered from 2. */
function unusedId(base: string, taken: ReadonlySet<string>): string {
  let id = base;
  for (let count = 2; taken.has(id); count++) id = `${base}.${count}`;
  return id;
}

/** Its conflicts are left empty, since they depend on all the other rows. */
function derivedRow(layout: Layout, id: string, entry: RouteEnd, path: RoutePath): RouteRow {
  const overlap = overlapOf(layout, path);
  const flank = flankOf(layout, path, overlap);
  return {
    id,
    location: layout.location,
    from: entry.name,
    to: path.exit.name,
    sections: namesOfParts(path.sections),
    points: distinctNamedSettings(path.settings),
    conflicts: [],
    overlap: namesOfParts(overlap?.sections),
    overlapPoints: distinctNamedSettings(overlap?.settings),
    flankSignals: namesOfParts(flank.signals),
    flankPoints: distinctNamedSettings(flank.settings),
  };
}
