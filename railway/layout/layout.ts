// A railway's track, as everything after the readers sees it. It is a directed graph: each track is a node for each
// direction in which a train can run on it, and an edge is a connection from one to the next, perhaps over points.

import type { DirectedGraph } from 'graphology';
import type { Finding } from '../../checker/core/result.js';
import { groupBy } from '../../io/groups.js';
import type { Location } from '../../io/text.js';
import type { Point } from './geometry.js';

/**
 * A track in one direction, or a "way" for short. It is held as twice the track's index, plus one if it is run from
 * the track's end to its start, so ways can index an array. Only the functions below know that encoding.
 */
export type DirectedTrack = number;

/** The way that runs along a track from its start to its end. */
export function forwardWay(trackIndex: number): DirectedTrack {
  return 2 * trackIndex;
}

/** How many ways there are on so many tracks. They are numbered from 0, with no gaps. */
export function wayCountOf(trackCount: number): number {
  return 2 * trackCount;
}

/** The same track in the other direction. */
export function opposite(way: DirectedTrack): DirectedTrack {
  return way ^ 1;
}

/** The index of a way's track in `Layout.tracks`. */
export function trackIndexOf(way: DirectedTrack): number {
  return way >> 1;
}

/** Whether a way runs from its track's end to its start. */
export function isBackward(way: DirectedTrack): boolean {
  return (way & 1) === 1;
}

/** What a train detector tells apart: a section is occupied or clear as a whole. */
export interface Section {
  readonly name: string;
}

/** A length of track with no signal, detector or points within it. A section has one or more. */
export interface Track {
  readonly section: Section;
  /** In metres. */
  readonly length: number;
  /** In km/h. */
  readonly speed?: number;
  /** Every gradient that it has somewhere, in metres per kilometre, uphill from its start. */
  readonly gradients: readonly number[];
  /** Its corners from its start, in the file's coordinates. */
  readonly shape?: readonly Point[];
}

/** Points, or a slip, which is straight when normal. */
export interface Points {
  readonly name: string;
  readonly section: Section;
}

/** A position of points: normal or reverse. */
export interface Setting {
  readonly points: Points;
  readonly reverse: boolean;
}

/** A train can run from the end of one way to the start of another, if the points between lie as the setting says. */
export type Connection = {
  readonly from: DirectedTrack;
  readonly to: DirectedTrack;
  readonly setting?: Setting;
};

/** Where a route can begin or end. A border is where the track leaves the layout. */
export interface RouteEnd {
  readonly name: string;
  readonly kind: 'signal' | 'buffer' | 'border';
  /** The way that ends at it. A signal at the very end of the track has none. */
  readonly approach?: DirectedTrack;
  /** The way on which a route from it starts. */
  readonly beyond: DirectedTrack;
}

export interface LayoutFinding extends Finding {
  /** The ids of the routes concerned. */
  readonly routes: readonly string[];
}

export class Layout {
  readonly sections: readonly Section[];
  readonly signals: readonly RouteEnd[];
  private readonly routeEndsByApproach: ReadonlyMap<DirectedTrack | undefined, RouteEnd>;
  /** By way, the connections from its end. */
  private readonly onward: readonly Connection[][];
  private readonly tracksBySection: ReadonlyMap<Section, Track[]>;
  private readonly approachesByPoints: ReadonlyMap<Points, DirectedTrack[]>;

  constructor(
    readonly location: Location,
    readonly tracks: readonly Track[],
    /** The ways in the order of their numbers, joined by their connections. */
    readonly graph: DirectedGraph<Record<string, never>, Connection>,
    /** For each way that leads out from points or a crossing, all the ways that lead out from there. */
    private readonly crossings: ReadonlyMap<DirectedTrack, readonly DirectedTrack[]>,
    readonly points: readonly Points[],
    readonly routeEnds: readonly RouteEnd[],
    /** The parts by any name that the file has for them. */
    readonly names: {
      /** One name may stand for several sections. */
      readonly sections: ReadonlyMap<string, readonly Section[]>;
      readonly points: ReadonlyMap<string, Points>;
      /** Signals, buffer stops and borders. */
      readonly posts: ReadonlyMap<string, RouteEnd>;
    },
    /** Whether the tracks' shapes are those of a drawing. If not, they are those of a map. */
    readonly isDrawn: boolean,
  ) {
    this.tracksBySection = groupBy(tracks, ({ section }) => [section]);
    this.sections = [...this.tracksBySection.keys()];
    this.signals = routeEnds.filter(({ kind }) => kind === 'signal');
    this.routeEndsByApproach = new Map(routeEnds.map((routeEnd) => [routeEnd.approach, routeEnd]));
    this.onward = graph.mapNodes((way) => graph.mapOutEdges(way, (_, connection) => connection).sort(normalFirst));
    this.approachesByPoints = groupBy(this.onward.keys(), (way) => {
      const ahead = this.pointsAfter(way);
      return ahead === undefined ? [] : [ahead];
    });
  }

  trackOf(way: DirectedTrack): Track {
    return this.tracks[trackIndexOf(way)];
  }

  /** The steepest descent along a way, in metres per kilometre. */
  fallOf(way: DirectedTrack): number {
    const falls = this.trackOf(way).gradients.map((uphill) => (isBackward(way) ? uphill : -uphill));
    return falls.reduce((steepest, fall) => Math.max(steepest, fall), 0);
  }

  sectionOf(way: DirectedTrack): Section {
    return this.tracks[trackIndexOf(way)].section;
  }

  /** A way is named after its section, its place among the tracks of that if it has several, and its direction. */
  nameOf(way: DirectedTrack): string {
    const track = this.trackOf(way);
    const siblings = this.tracksBySection.get(track.section) ?? [];
    const place = siblings.length > 1 ? `:${siblings.indexOf(track) + 1}` : '';
    return `${track.section.name}${place}${isBackward(way) ? '<' : '>'}`;
  }

  /** There are two at facing points, the normal one first, and none at the end of the track. */
  connectionsFrom(way: DirectedTrack): readonly Connection[] {
    return this.onward[way];
  }

  /** Each connection can be run both ways, so these are the mirror images of those from the opposite way. */
  connectionsInto(way: DirectedTrack): Connection[] {
    return this.onward[opposite(way)].map(({ to, setting }) => ({ from: opposite(to), to: way, setting }));
  }

  /** The points at the end of a way. */
  pointsAfter(way: DirectedTrack): Points | undefined {
    return this.onward[way][0]?.setting?.points;
  }

  /** Both ways of each track that meets at some points. */
  waysAt(points: Points): DirectedTrack[] {
    return (this.approachesByPoints.get(points) ?? []).flatMap((way) => [way, opposite(way)]);
  }

  /** The other ways that lead out from the points or the crossing between two ways. */
  waysBeside(from: DirectedTrack, to: DirectedTrack): DirectedTrack[] {
    return (this.crossings.get(to) ?? []).filter((way) => way !== to && way !== opposite(from));
  }

  /** The signal, buffer stop or border that a train faces at the end of a way. */
  routeEndAt(way: DirectedTrack): RouteEnd | undefined {
    return this.routeEndsByApproach.get(way);
  }
}

function normalFirst(first: Connection, second: Connection): number {
  return Number(first.setting?.reverse ?? false) - Number(second.setting?.reverse ?? false);
}

/** As a control table writes it, such as `P1:R`. */
export function showSetting({ points, reverse }: Setting): string {
  return `${points.name}:${reverse ? 'R' : 'N'}`;
}
