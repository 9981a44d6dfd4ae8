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

export interface Track {
  readonly section: Section;
  /** In metres. */
  readonly length: number;
  /** In km/h. */
  readonly speed?: number;
  /** Each that it has somewhere, in metres per kilometre, uphill from its start. */
  readonly gradients: readonly number[];
  /** From its start, in the file's coordinates. */
  readonly shape?: readonly Point[];
}

/** Points, or a slip, which is straight when normal. */
export interface Points {
  readonly name: string;
  readonly section: Section;
}

export interface Setting {
  readonly points: Points;
  readonly reverse: boolean;
}

/** From the end of one way to the start of another. */
export type Connection = {
  readonly from: DirectedTrack;
  readonly to: DirectedTrack;
  readonly setting?: Setting;
};

/** Where a route can begin or end. */
export interface RouteEnd {
  readonly name: string;
  readonly kind: 'signal' | 'buffer' | 'border';
  /** The way that ends at it, and the way that a route from it starts on. */
  readonly approach?: DirectedTrack;
  readonly beyond: DirectedTrack;
}

export interface LayoutFinding extends Finding {
  /** The ids of the routes concerned. */
  readonly routes: readonly string[];
}

export class Layout {
  readonly sections: readonly Section[];
  readonly signals: readonly RouteEnd[];
  private readonly postsByApproach: ReadonlyMap<DirectedTrack | undefined, RouteEnd>;
  private readonly onward: readonly Connection[][];
  private readonly tracksIn: ReadonlyMap<Section, Track[]>;
  private readonly approaches: ReadonlyMap<Points, DirectedTrack[]>;

  constructor(
    readonly location: Location,
    readonly tracks: readonly Track[],
    /** The ways, joined by their passages. */
    readonly graph: DirectedGraph<Record<string, never>, Connection>,
    /** By each way that leads out from points or a crossing, all that do. */
    private readonly crossings: ReadonlyMap<DirectedTrack, readonly DirectedTrack[]>,
    readonly points: readonly Points[],
    readonly routeEnds: readonly RouteEnd[],
    /** By kind and by any name that the file has for it. A name for sections may stand for several. */
    readonly names: {
      readonly sections: ReadonlyMap<string, readonly Section[]>;
      readonly points: ReadonlyMap<string, Points>;
      readonly posts: ReadonlyMap<string, RouteEnd>;
    },
    /** Whether the tracks' shapes are those of a drawing. If not, they are those of a map. */
    readonly isDrawn: boolean,
  ) {
    this.tracksIn = groupBy(tracks, ({ section }) => [section]);
    this.sections = [...this.tracksIn.keys()];
    this.signals = routeEnds.filter(({ kind }) => kind === 'signal');
    this.postsByApproach = new Map(routeEnds.map((post) => [post.approach, post]));
    this.onward = graph.mapNodes((way) =>
      graph
        .mapOutEdges(way, (_, passage) => passage)
        .sort((a, b) => Number(a.setting?.reverse) - Number(b.setting?.reverse) || 0),
    );
    this.approaches = groupBy(this.onward.keys(), (way) => [this.pointsAfter(way) ?? []].flat());
  }

  trackOf(way: DirectedTrack): Track {
    return this.tracks[trackIndexOf(way)];
  }

  /** The steepest descent along a way, in metres per kilometre. */
  fallOf(way: DirectedTrack): number {
    return this.trackOf(way).gradients.reduce((most, each) => Math.max(most, isBackward(way) ? each : -each), 0);
  }

  sectionOf(way: DirectedTrack): Section {
    return this.tracks[trackIndexOf(way)].section;
  }

  /** After its section, its place among the tracks of that, and its direction. */
  nameOf(way: DirectedTrack): string {
    const track = this.trackOf(way);
    const alike = this.tracksIn.get(track.section) ?? [];
    return `${track.section.name}${alike.length > 1 ? `:${alike.indexOf(track) + 1}` : ''}${isBackward(way) ? '<' : '>'}`;
  }

  /** Normal before reverse. */
  connectionsFrom(way: DirectedTrack): readonly Connection[] {
    return this.onward[way];
  }

  connectionsInto(way: DirectedTrack): Connection[] {
    return this.onward[opposite(way)].map(({ to, setting }) => ({ from: opposite(to), to: way, setting }));
  }

  /** The points at the end of a way. */
  pointsAfter(way: DirectedTrack): Points | undefined {
    return this.onward[way][0]?.setting?.points;
  }

  /** Both ways of each track that meets at some points. */
  waysAt(points: Points): DirectedTrack[] {
    return (this.approaches.get(points) ?? []).flatMap((way) => [way, opposite(way)]);
  }

  /** The other ways that lead out from the points or the crossing between two ways. */
  waysBeside(from: DirectedTrack, to: DirectedTrack): DirectedTrack[] {
    return (this.crossings.get(to) ?? []).filter((way) => way !== to && way !== opposite(from));
  }

  /** At the end of a way, and facing it. */
  routeEndAt(way: DirectedTrack): RouteEnd | undefined {
    return this.postsByApproach.get(way);
  }
}

export function showSetting({ points, reverse }: Setting): string {
  return `${points.name}:${reverse ? 'R' : 'N'}`;
}
