// Finds what protects a route besides its own track. The overlap is the track beyond its exit signal, which is kept
// clear in case a train overruns. Flank protection is the points and signals that keep other trains out of its side.

import {
  type Connection,
  type DirectedTrack,
  type Layout,
  opposite,
  type Points,
  type RouteEnd,
  type Section,
  type Setting,
  trackIndexOf,
} from '../layout/layout.js';
import { pathAlong, type RoutePath, type TrackPath, Walk } from './paths.js';

export interface Flank {
  readonly settings: readonly Setting[];
  readonly signals: readonly RouteEnd[];
}

/**
 * The track beyond a route's exit signal: one section, or as many as are `listed`. At facing points it goes as
 * `preferred` has them, and else normal. A route to a buffer stop or a border has none.
 */
export function overlapOf(
  layout: Layout,
  route: RoutePath,
  preferred: readonly Setting[] = [],
  listed: readonly Section[] = [],
): TrackPath | undefined {
  if (route.exit.kind !== 'signal') return undefined;
  const first = route.exit.beyond;
  // On a short ring, what lies beyond is the route itself, or the section in which its train waits.
  const approaches = layout.connectionsInto(route.ways[0]).map(({ from }) => layout.sectionOf(from));
  const own = [...route.sections, ...approaches];
  if (own.includes(layout.sectionOf(first))) return undefined;
  const staysInOverlap = ({ from, to }: Connection): boolean => {
    const section = layout.sectionOf(to);
    return section === layout.sectionOf(from) || (listed.includes(section) && !own.includes(section));
  };
  const walk = new Walk(first);
  let onward = chooseOnward(layout, first, preferred);
  while (onward !== undefined && staysInOverlap(onward) && !walk.hasUsedTrackOf(onward.to)) {
    walk.take(onward);
    onward = chooseOnward(layout, onward.to, preferred);
  }
  return pathAlong(layout, first, walk.taken);
}

function chooseOnward(layout: Layout, way: DirectedTrack, preferred: readonly Setting[]): Connection | undefined {
  const choices = layout.connectionsFrom(way);
  const isPreferred = ({ setting }: Connection): boolean =>
    preferred.some(({ points, reverse }) => points === setting?.points && reverse === setting.reverse);
  return choices.find(isPreferred) ?? choices.at(0);
}

/**
 * Searches outwards from each track that joins the route, as far as a signal that stops trains which come towards the
 * route, or points that can be set to lead them away.
 */
export function flankOf(layout: Layout, route: TrackPath, overlap: TrackPath | undefined): Flank {
  const search = new FlankSearch(layout, overlap ? [route, overlap] : [route]);
  const joining = route.ways.slice(1).flatMap((way, index) => layout.waysBeside(route.ways[index], way));
  // Points that would have to lie both ways protect nothing, so the search is made again to go on beyond them.
  for (;;) {
    const knownUseless = search.useless.size;
    const flank = search.outwardsFrom(joining);
    if (search.useless.size === knownUseless) return flank;
  }
}

class FlankSearch {
  /** The points that have been found to be needed in both positions. */
  readonly useless = new Set<Points>();
  /** The tracks and points of the route and its overlap. The search ends if it comes back to them. */
  private readonly ownTracks = new Set<number>();
  private readonly ownPoints = new Set<Points>();

  constructor(
    private readonly layout: Layout,
    own: readonly TrackPath[],
  ) {
    for (const { ways, settings } of own) {
      for (const way of ways) this.ownTracks.add(trackIndexOf(way));
      for (const { points } of settings) this.ownPoints.add(points);
    }
  }

  /** The ways lead away from the route, so a train that threatens it runs against them. */
  outwardsFrom(joining: readonly DirectedTrack[]): Flank {
    const { layout, useless } = this;
    const mustBeReverse = new Map<Points, boolean>();
    const signals = new Set<RouteEnd>();
    const ways = new Set(joining);
    // The loop also visits the ways that it adds.
    for (const way of ways) {
      const onward = layout.connectionsFrom(way);
      if (this.ownTracks.has(trackIndexOf(way)) || onward.length === 0) continue;
      const { setting, to } = onward[0];
      const signal = onward.length === 1 ? layout.routeEndAt(opposite(to)) : undefined;
      if (signal !== undefined) {
        signals.add(signal);
        continue;
      }
      if (setting !== undefined && this.ownPoints.has(setting.points)) continue;
      // Points can lead a train away only if they are facing for it, which is when the search meets them trailing.
      if (setting === undefined || onward.length > 1 || useless.has(setting.points)) {
        for (const connection of onward) ways.add(connection.to);
      } else if (mustBeReverse.get(setting.points) === setting.reverse) {
        useless.add(setting.points);
      } else {
        mustBeReverse.set(setting.points, !setting.reverse);
      }
    }
    return { settings: [...mustBeReverse].map(([points, reverse]) => ({ points, reverse })), signals: [...signals] };
  }
}
