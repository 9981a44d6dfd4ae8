// The signalling plan: all that is fixed about a railway before any train moves. It is plain data about routes, signals
// and borders, from which both the circuit and the train-by-train simulator are made.

import { groupBy } from '../../../io/groups.js';
import type { Program } from '../../../ladder/model/program.js';
import type { BrakingTrain } from '../../braking/train.js';
import { type ApproachTimer, findApproachTimers } from '../../interlocking/approach-timers.js';
import type { Binding } from '../../interlocking/binding.js';
import type { DirectedTrack, Layout, RouteEnd, Section } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import { type Approach, approachTo } from './approaches.js';
import { type Borders, surveyBorders } from './borders.js';
import { unlistedRoutes } from './unlisted-routes.js';

/**
 * Traces and certificates record the revision of the model that they were made on. Revision 1 gave a train no route
 * but one whose coil was on. Its traces are still followed on that reading; all else that it allowed is allowed now.
 */
export const MODEL_REVISION = 2;

/** A place where routes start. It is a signal, or a buffer stop or border that a table has a route from. */
export interface Entry {
  readonly end: RouteEnd;
  readonly routes: readonly Route[];
  /** The way on which a train waits there. At an end of the track there is none: the train waits outside. */
  readonly berth?: DirectedTrack;
  readonly approach?: Approach;
}

export function berthOf(end: RouteEnd): DirectedTrack | undefined {
  return end.kind === 'signal' ? end.approach : undefined;
}

export class SignallingPlan {
  /** The routes that the program can give and the table lacks. */
  readonly unlisted: readonly Route[];
  /** Those of the table, and then the unlisted ones. */
  readonly routes: readonly Route[];
  readonly entries: ReadonlyMap<RouteEnd, Entry>;
  readonly borders: Borders;
  /** The program as it is run, with an expiry for each approach timer. */
  readonly program: Program;
  readonly approachTimers: readonly ApproachTimer[];
  /** The ways that a train can get to. */
  readonly ways: readonly DirectedTrack[];
  readonly waysIn: ReadonlyMap<Section, DirectedTrack[]>;
  readonly routesOver: ReadonlyMap<DirectedTrack, Route[]>;
  /** By section, the ways by which trains with authority come into it. */
  readonly entrances: ReadonlyMap<Section, DirectedTrack[]>;
  private readonly exits: ReadonlySet<RouteEnd>;
  /** The ways from which some route goes on to another. */
  private readonly runThrough: ReadonlySet<DirectedTrack>;

  constructor(
    readonly layout: Layout,
    readonly table: readonly Route[],
    readonly binding: Binding,
    /** The train whose braking distance decides from how far back it is committed to a signal. */
    readonly train?: BrakingTrain,
    readonly revision = MODEL_REVISION,
  ) {
    this.unlisted = revision === 1 ? [] : unlistedRoutes(layout, table, binding);
    this.routes = [...table, ...this.unlisted];
    this.entries = this.findEntries();
    this.exits = new Set(this.routes.map(({ path }) => path.exit));
    this.borders = surveyBorders(layout, this.routes);
    const timed = findApproachTimers(binding, [...this.entries.keys()]);
    this.program = timed.program;
    this.approachTimers = timed.timers;
    this.ways = this.reachableWays();
    this.waysIn = groupBy(this.ways, (way) => [layout.sectionOf(way)]);
    this.routesOver = groupBy(this.routes, ({ path }) => path.ways);
    const paths = [...this.routes.map(({ path }) => path), ...this.borders.lines];
    const entrances = new Set(paths.flatMap(({ ways }) => this.entrancesAlong(ways)));
    this.entrances = groupBy(entrances, (way) => [layout.sectionOf(way)]);
    this.runThrough = new Set(paths.flatMap(({ ways }) => ways.slice(0, -1)));
  }

  /** The signal, buffer stop or border at which trains on a way stop. A signal that no route knows of is passed. */
  stopAt(way: DirectedTrack): RouteEnd | undefined {
    const end = this.layout.routeEndAt(way);
    if (end === undefined) return undefined;
    return end.kind !== 'signal' || this.entries.has(end) || this.exits.has(end) ? end : undefined;
  }

  /** Whether an authority can go on beyond the end of a way, as it does where a route runs past a signal. */
  isRunThrough(way: DirectedTrack): boolean {
    return this.runThrough.has(way);
  }

  /** The first way of a path in each of its sections. */
  entrancesAlong(ways: readonly DirectedTrack[]): DirectedTrack[] {
    const { layout } = this;
    return ways.filter((way, index) => index === 0 || layout.sectionOf(way) !== layout.sectionOf(ways[index - 1]));
  }

  private findEntries(): Map<RouteEnd, Entry> {
    const entries = new Map<RouteEnd, Entry>();
    for (const [end, routes] of groupBy(this.routes, ({ entry }) => [entry])) {
      const berth = berthOf(end);
      const approach = berth === undefined ? undefined : approachTo(this.layout, berth, this.train);
      entries.set(end, { end, routes, berth, approach });
    }
    return entries;
  }

  private reachableWays(): DirectedTrack[] {
    const starts = [...this.entries.values()].flatMap(({ end, berth }) => [berth ?? [], end.beyond].flat());
    const ways = new Set([...starts, ...this.borders.lines.map((line) => line.ways[0])]);
    for (const way of ways) for (const { to } of this.layout.connectionsFrom(way)) ways.add(to);
    return [...ways];
  }
}
