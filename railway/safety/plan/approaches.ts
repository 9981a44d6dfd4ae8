// How far before a signal a train can be committed to it: it has seen the signal clear, and may be unable to stop.

import { InputError } from '../../../io/diagnostic.js';
import { DEFAULT_SPEED, KILOMETRES_PER_HOUR, stoppingDistanceOn } from '../../braking/routes.js';
import type { BrakingTrain } from '../../braking/train.js';
import type { Connection, DirectedTrack, Layout, RouteEnd } from '../../layout/layout.js';

/** A tree of track that leads to a signal. Its root is the way that ends at the signal. */
export interface Approach {
  readonly way: DirectedTrack;
  /** The track before it, as far back as a train needs to stop. */
  readonly before: readonly { readonly connection: Connection; readonly approach: Approach }[];
}

export interface ShortBerth {
  readonly signal: RouteEnd;
  readonly berth: DirectedTrack;
  /** In metres. */
  readonly length: number;
  /** In km/h. */
  readonly speed: number;
}

/** Crossovers in a row double the number of paths with each pair. */
const MAX_WAYS_IN_AN_APPROACH = 100_000;
/** In m/s². Hardly any train brakes harder, so what is too short for this is too short for all. */
const HARDEST_BRAKING = 1.5;

/** With no train to go by, the approach is the berth alone. */
export function approachTo(layout: Layout, berth: DirectedTrack, train: BrakingTrain | undefined): Approach {
  if (train === undefined) return { way: berth, before: [] };
  let size = 0;
  // `path` runs from the way in hand to the signal, and `length` is that of the whole path.
  const grow = (path: readonly DirectedTrack[], length: number): Approach => {
    size++;
    if (size > MAX_WAYS_IN_AN_APPROACH)
      throw new InputError(`too many paths lead to ${layout.nameOf(berth)} within a braking distance`, layout.location);
    const before = layout
      .connectionsInto(path[0])
      .filter(({ from }) => !path.includes(from) && length < stoppingDistanceOn(layout, [from, ...path], train))
      .map((connection) => {
        const { from } = connection;
        return { connection, approach: grow([from, ...path], length + layout.trackOf(from).length) };
      });
    return { way: path[0], before };
  };
  return grow([berth], layout.trackOf(berth).length);
}

/** In km/h. */
export function speedOn(layout: Layout, way: DirectedTrack): number {
  return layout.trackOf(way).speed ?? DEFAULT_SPEED;
}

/** The least time, in seconds, in which any train stops from a speed in km/h. */
export function shortestStoppingTime(speed: number): number {
  return speed / KILOMETRES_PER_HOUR / HARDEST_BRAKING;
}

/** The length of the longest run through the berth section to the signal, and whether a train can come in at speed. */
function berthRun(layout: Layout, berth: DirectedTrack): { length: number; isThrough: boolean } {
  const section = layout.sectionOf(berth);
  const lengths = new Map([[berth, layout.trackOf(berth).length]]);
  let isThrough = false;
  for (const [way, length] of lengths) {
    const sources = layout.connectionsInto(way).map(({ from }) => from);
    if (layout.routeEnds.some((end) => end.kind === 'border' && end.beyond === way)) isThrough = true;
    for (const from of sources) {
      if (layout.sectionOf(from) !== section) isThrough = true;
      else if (!lengths.has(from)) lengths.set(from, length + layout.trackOf(from).length);
    }
  }
  return { length: Math.max(...lengths.values()), isThrough };
}

/** The berth of a signal, if no train could stop in it from line speed. */
export function shortBerthOf(layout: Layout, signal: RouteEnd, berth: DirectedTrack): ShortBerth | undefined {
  const speed = speedOn(layout, berth);
  const needed = ((speed / KILOMETRES_PER_HOUR) * shortestStoppingTime(speed)) / 2;
  const { length, isThrough } = berthRun(layout, berth);
  return isThrough && length < needed ? { signal, berth, length, speed } : undefined;
}
