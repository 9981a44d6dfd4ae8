// The routes that a program can give although the table does not list them. A signal with a coil of its own is clear
// whenever that coil says so, and its train then goes wherever the points lead.

import type { Binding } from '../../interlocking/binding.js';
import type { DirectedTrack, Layout, RouteEnd } from '../../layout/layout.js';
import { pathsFrom, type RoutePath } from '../../table/paths.js';
import type { Route } from '../../table/routes.js';
import { parseRow } from '../../table/cells.js';

function startsWith(ways: readonly DirectedTrack[], prefix: readonly DirectedTrack[]): boolean {
  return prefix.length <= ways.length && prefix.every((way, index) => ways[index] === way);
}

function joinPaths(first: RoutePath, second: RoutePath): RoutePath {
  return {
    ways: [...first.ways, ...second.ways],
    sections: [...new Set([...first.sections, ...second.sections])],
    settings: [...first.settings, ...second.settings],
    connections: [...first.connections, ...second.connections],
    exit: second.exit,
  };
}

/** The paths from a signal to where its trains next stop, but for those of its routes in the table. */
function unlistedPaths(
  layout: Layout,
  signal: RouteEnd,
  listed: readonly Route[],
  isStop: (end: RouteEnd) => boolean,
): RoutePath[] {
  const unlisted: RoutePath[] = [];
  const paths = pathsFrom(layout, signal);
  // The loop also visits the longer paths that it adds.
  for (const path of paths) {
    const along = listed.filter((route) => startsWith(route.path.ways, path.ways));
    if (along.some((route) => route.path.exit === path.exit)) continue;
    const runsOn = along.length > 0 || !isStop(path.exit);
    const onward = runsOn ? pathsFrom(layout, path.exit) : [];
    const unlooped = onward.filter(({ ways }) => !ways.some((way) => path.ways.includes(way)));
    if (unlooped.length === 0) unlisted.push(path);
    for (const rest of unlooped) paths.push(joinPaths(path, rest));
  }
  return unlisted;
}

function routeAlong(layout: Layout, entry: RouteEnd, path: RoutePath, id: string): Route {
  return {
    id,
    entry,
    path,
    sections: path.sections,
    points: path.settings,
    overlap: [],
    overlapPoints: [],
    flankPoints: [],
    row: parseRow({ route: id, from: entry.name, to: path.exit.name }, layout.location),
  };
}

export function unlistedRoutes(layout: Layout, table: readonly Route[], binding: Binding): Route[] {
  const ends = new Set(table.flatMap(({ entry, path }) => [entry, path.exit]));
  const isStop = (end: RouteEnd): boolean => end.kind !== 'signal' || ends.has(end) || binding.hasSignalCoil(end);
  const ids = new Set(table.map(({ id }) => id));
  const routes: Route[] = [];
  for (const signal of layout.routeEnds.filter((end) => binding.hasSignalCoil(end))) {
    const listed = table.filter(({ entry }) => entry === signal);
    for (const path of unlistedPaths(layout, signal, listed, isStop)) {
      const stem = `${signal.name}-${path.exit.name}`;
      let id = stem;
      for (let count = 2; ids.has(id); count++) id = `${stem}.${count}`;
      ids.add(id);
      routes.push(routeAlong(layout, signal, path, id));
    }
  }
  return routes;
}
