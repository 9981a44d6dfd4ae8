// One axis of distance for a whole network. The tracks that the trains use are joined into chains, and the chains are
// laid end to end. Parallel tracks get parts of their own, so two bands meet on the graph only if they meet on the ground.

import type { Diagram, Scene, Stretch } from '../../../railway/diagram/diagram.js';
import { distance, type Point } from '../../../railway/layout/geometry.js';
import { type DirectedTrack, forwardWay, opposite, trackIndexOf } from '../../../railway/layout/layout.js';
import { lineOfWay } from './ways.js';

/** A part of the axis. */
export interface ChainageInterval {
  readonly low: number;
  high: number;
}

/** The gap between two chains, as a share of the length of all the tracks. */
const GAP_SHARE = 0.05;
/** The cosine of the sharpest turn that a train can make. A sharper one leads from one leg of points to the other. */
const SHARPEST_TURN = -0.6;
/** In pixels. Two ends of tracks that are closer than this are joined. */
const JOINT_TOLERANCE = 0.5;
const ROUNDING_ERROR = 1e-6;

/** Where a way starts, and the next corner, which gives its direction there. */
function departureOf(diagram: Diagram, way: DirectedTrack): { start: Point; next: Point } {
  const line = lineOfWay(diagram, way);
  const start = line[0];
  return { start, next: line.find((corner) => distance(corner, start) > 0) ?? start };
}

/** Whether a train can run from one way into another. A diagram has no list of connections, so the picture decides. */
function leadsInto(diagram: Diagram, first: DirectedTrack, second: DirectedTrack): boolean {
  const { start: end, next: beforeEnd } = departureOf(diagram, opposite(first));
  const { start, next } = departureOf(diagram, second);
  const dotProduct = (end[0] - beforeEnd[0]) * (next[0] - start[0]) + (end[1] - beforeEnd[1]) * (next[1] - start[1]);
  const isGentle = dotProduct >= SHARPEST_TURN * distance(end, beforeEnd) * distance(start, next);
  return distance(end, start) < JOINT_TOLERANCE && isGentle;
}

/** Follows ways from `first` for as long as one of the `unplaced` leads on, and takes their tracks out of that set. */
function takeChainFrom(diagram: Diagram, first: DirectedTrack, unplaced: Set<DirectedTrack>): DirectedTrack[] {
  const chain: DirectedTrack[] = [];
  let next: DirectedTrack | undefined = first;
  while (next !== undefined) {
    const way: DirectedTrack = next;
    chain.push(way);
    unplaced.delete(way);
    unplaced.delete(opposite(way));
    next = [...unplaced].find((candidate) => leadsInto(diagram, way, candidate));
  }
  return chain;
}

/** Puts the track of each way into one chain, by going on from it in both directions. */
function chainsOf(diagram: Diagram, ways: readonly DirectedTrack[]): DirectedTrack[][] {
  const unplaced = new Set(ways.flatMap((way) => [way, opposite(way)]));
  const chains: DirectedTrack[][] = [];
  for (const way of ways) {
    if (!unplaced.has(way)) continue;
    const onward = takeChainFrom(diagram, way, unplaced);
    const backward = takeChainFrom(diagram, opposite(way), unplaced).slice(1);
    chains.push([...backward.reverse().map(opposite), ...onward]);
  }
  return chains;
}

/** A line or a ring is shown whole. Of a station, only the ways that a train or its authority covers are. */
function waysToShow({ tracks, points }: Diagram, scenes: readonly Scene[]): DirectedTrack[] {
  if (points.length === 0) return [...tracks.keys()].map(forwardWay);
  const trains = scenes.flatMap((scene) => scene.trains);
  const stretches = trains.flatMap(({ body, authority }) => [...body, ...authority]);
  return [...new Set(stretches.map(([way]) => way))];
}

export class Chainage {
  readonly length: number;
  /** Each section's part of the axis. A section whose tracks are not in one chain has several. */
  readonly sections: (ChainageInterval & { readonly name: string })[] = [];
  /** Where each way starts and ends on the axis. */
  private readonly places = new Map<DirectedTrack, { start: number; end: number }>();

  constructor(
    private readonly diagram: Diagram,
    scenes: readonly Scene[],
  ) {
    const chains = chainsOf(diagram, waysToShow(diagram, scenes));
    const trackLength = chains.flat().reduce((sum, way) => sum + diagram.tracks[trackIndexOf(way)].length, 0);
    let end = 0;
    for (const [index, chain] of chains.entries()) {
      if (index > 0) end += GAP_SHARE * trackLength;
      for (const way of chain) end = this.place(way, end);
    }
    this.length = Math.max(0, end);
  }

  /** The position of a fraction of a way. It is NaN if the way is not on the axis. */
  at(way: DirectedTrack, fraction: number): number {
    const place = this.places.get(way);
    return place === undefined ? NaN : place.start + fraction * (place.end - place.start);
  }

  /** The parts of the axis that some stretches cover, in order. Parts that touch are joined. */
  intervalsOf(stretches: readonly Stretch[]): ChainageInterval[] {
    const intervals = stretches
      .filter(([way]) => this.places.has(way))
      .map((stretch) => this.intervalOf(stretch))
      .sort((first, second) => first.low - second.low);
    const joined: ChainageInterval[] = [];
    for (const interval of intervals) {
      const last = joined.at(-1);
      if (last !== undefined && interval.low <= last.high + ROUNDING_ERROR)
        last.high = Math.max(last.high, interval.high);
      else joined.push(interval);
    }
    return joined;
  }

  private intervalOf([way, from, to]: Stretch): ChainageInterval {
    const ends = [this.at(way, from), this.at(way, to)];
    return { low: Math.min(...ends), high: Math.max(...ends) };
  }

  /** Lays a way on the axis from `start`, and gives the position of its end. */
  private place(way: DirectedTrack, start: number): number {
    const { section, length } = this.diagram.tracks[trackIndexOf(way)];
    const end = start + length;
    this.places.set(way, { start, end });
    this.places.set(opposite(way), { start: end, end: start });
    const last = this.sections.at(-1);
    if (last?.name === section && last.high === start) last.high = end;
    else this.sections.push({ name: section, low: start, high: end });
    return end;
  }
}
