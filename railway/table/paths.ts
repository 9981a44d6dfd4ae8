// Finds the paths that a train can take from a signal, by a depth-first search of the layout's ways.

import { InputError } from '../../io/diagnostic.js';
import { optionName } from '../../io/option-names.js';
import {
  type Connection,
  type DirectedTrack,
  type Layout,
  type RouteEnd,
  type Section,
  type Setting,
  trackIndexOf,
} from '../layout/layout.js';

/** A connection over points, which is there only while they lie as its setting says. */
export type PointsConnection = Connection & { readonly setting: Setting };

/** A run over a layout. All its lists are in running order. */
export interface TrackPath {
  readonly ways: readonly DirectedTrack[];
  readonly sections: readonly Section[];
  readonly settings: readonly Setting[];
  /** The connections that those settings are for. */
  readonly connections: readonly PointsConnection[];
}

export interface RoutePath extends TrackPath {
  readonly exit: RouteEnd;
}

/** Crossovers in a row double the number of paths with each pair, so the search has a limit. */
const MAX_STEPS = 1_000_000;

/** A connection that the search has yet to try, and how many connections of the present path come before it. */
interface Branch {
  readonly connection?: Connection;
  readonly depth: number;
}

/**
 * The paths to the next route end that faces the train, normal before reverse. If `exit` is given, they are those to
 * that one, past any other; and if there are too many, only the first of them.
 */
export function pathsFrom(layout: Layout, entry: RouteEnd, exit?: RouteEnd): RoutePath[] {
  const leadingToExit = exit && waysLeadingTo(layout, exit);
  const paths: RoutePath[] = [];
  const walk = new Walk(entry.beyond);
  const pending: Branch[] = [{ depth: 0 }];
  let steps = 0;
  for (let branch = pending.pop(); branch !== undefined; branch = pending.pop()) {
    if (steps > MAX_STEPS && exit !== undefined) break;
    if (steps > MAX_STEPS) throw tooManyPathsError(layout, entry);
    steps++;
    walk.backUpTo(branch.depth);
    if (branch.connection !== undefined) walk.take(branch.connection);
    const way = branch.connection?.to ?? entry.beyond;
    const reached = layout.routeEndAt(way);
    if (reached !== undefined && (exit === undefined || reached === exit)) {
      paths.push({ ...pathAlong(layout, entry.beyond, walk.taken), exit: reached });
      continue;
    }
    // The last that is pushed is tried first.
    for (const connection of layout.connectionsFrom(way).toReversed()) {
      const mayReachExit = leadingToExit === undefined || leadingToExit.has(connection.to);
      if (mayReachExit && walk.allows(connection)) pending.push({ connection, depth: walk.taken.length });
    }
  }
  return paths;
}

/** The path that starts on a way, and goes on by each of the connections in turn. */
export function pathAlong(layout: Layout, first: DirectedTrack, taken: readonly Connection[]): TrackPath {
  const ways = [first, ...taken.map(({ to }) => to)];
  const connections = taken.filter(isOverPoints);
  return {
    ways,
    sections: [...new Set(ways.map((way) => layout.sectionOf(way)))],
    settings: connections.map(({ setting }) => setting),
    connections,
  };
}

/** A path while it is being searched for. */
export class Walk {
  readonly taken: Connection[] = [];
  private readonly usedTracks: Set<number>;

  constructor(first: DirectedTrack) {
    this.usedTracks = new Set([trackIndexOf(first)]);
  }

  hasUsedTrackOf(way: DirectedTrack): boolean {
    return this.usedTracks.has(trackIndexOf(way));
  }

  /** A path uses no track twice, and never needs points to lie both ways. */
  allows({ to, setting }: Connection): boolean {
    if (this.hasUsedTrackOf(to)) return false;
    if (setting === undefined) return true;
    return this.taken.every(
      ({ setting: earlier }) => earlier?.points !== setting.points || earlier.reverse === setting.reverse,
    );
  }

  take(connection: Connection): void {
    this.taken.push(connection);
    this.usedTracks.add(trackIndexOf(connection.to));
  }

  /** Keeps only the first `depth` connections. */
  backUpTo(depth: number): void {
    for (const { to } of this.taken.splice(depth)) this.usedTracks.delete(trackIndexOf(to));
  }
}

function isOverPoints(connection: Connection): connection is PointsConnection {
  return connection.setting !== undefined;
}

/** The ways from which a train can get to a route end. */
function waysLeadingTo(layout: Layout, { approach }: RouteEnd): Set<DirectedTrack> {
  const ways = new Set(approach === undefined ? [] : [approach]);
  // The loop also visits the ways that it adds.
  for (const way of ways) {
    for (const { from } of layout.connectionsInto(way)) ways.add(from);
  }
  return ways;
}

function tooManyPathsError(layout: Layout, entry: RouteEnd): InputError {
  return new InputError(
    `there are too many ways from \`${entry.name}\` to the next signals`,
    layout.location,
    `Give a control table with ${optionName('table')}.`,
  );
}
