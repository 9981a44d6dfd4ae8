// The state of the simulated railway between two steps, and what follows from it: how the points lie, what the signals
// show, and which track is spoken for. A situation never changes. Each step makes a new one.

import { required } from '../../../io/required.js';
import type { Connection, DirectedTrack, Points, Section, Setting } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { Entry, SignallingPlan } from '../plan/plan.js';
import type { CoilReading } from './coils.js';

export interface SimulatedTrain {
  /** The ways that it is on, rear first. There are none while it waits outside the layout. */
  readonly ways: readonly DirectedTrack[];
  /** The last of its ways, unless its front is outside the layout or has been taken away. */
  readonly front?: DirectedTrack;
  /** The entry with no berth outside which it waits. */
  readonly waitsOutside?: Entry;
  /** The ways that it may still enter. */
  readonly authority: ReadonlySet<DirectedTrack>;
  /** The entries that it is committed to, each with the routes that it has been shown there. */
  readonly commitments: ReadonlyMap<Entry, ReadonlySet<Route>>;
}

export interface SimulatedPoints {
  /** The way in which they last came to rest. */
  readonly reverse: boolean;
  readonly isMoving: boolean;
}

export class Situation {
  constructor(
    readonly plan: SignallingPlan,
    readonly coils: CoilReading,
    readonly points: ReadonlyMap<Points, SimulatedPoints>,
    readonly trains: readonly SimulatedTrain[],
  ) {}

  stateOf(points: Points): SimulatedPoints {
    return required(this.points.get(points), 'the state of some points');
  }

  /** Whether points are at rest in a setting. */
  liesFor({ points, reverse }: Setting): boolean {
    const state = this.stateOf(points);
    return !state.isMoving && state.reverse === reverse;
  }

  /** Whether any points on a connection last came to rest for it. They may be moving now. */
  leadsAlong({ setting }: Connection): boolean {
    return setting === undefined || this.stateOf(setting.points).reverse === setting.reverse;
  }

  /** Whether a front at the start of a connection would take it. Trailing points give it no other way to go. */
  steersAlong(connection: Connection): boolean {
    const isFacing = this.plan.layout.connectionsFrom(connection.from).length > 1;
    return !isFacing || this.leadsAlong(connection);
  }

  /** Whether all points in a section are at rest, and are not called away. */
  isSettled(section: Section): boolean {
    return [...this.points].every(
      ([points, { reverse, isMoving }]) =>
        points.section !== section || (!isMoving && !this.coils.calls(points, !reverse)),
    );
  }

  isClear({ end, routes }: Entry): boolean {
    if (this.plan.binding.hasSignalCoil(end)) return this.coils.isOn('proceed', end);
    return routes.some((route) => this.coils.isOn('green', route));
  }

  isGreen(route: Route): boolean {
    const { binding, table, revision } = this.plan;
    if (!binding.hasSignalCoil(route.entry)) return this.coils.isOn('green', route);
    if (!this.coils.isOn('proceed', route.entry)) return false;
    const pointsLieForIt = route.path.settings.every((setting) => this.liesFor(setting));
    if (binding.tellingRole(route) === undefined && table.includes(route)) return pointsLieForIt;
    if (this.isTold(route)) return true;
    if (revision === 1) return false;
    const { routes } = required(this.plan.entries.get(route.entry), 'the entry of a route');
    return pointsLieForIt && !routes.some((other) => this.isTold(other));
  }

  /** Whether some route over a way claims it, or has been shown to a train. */
  isPromised(way: DirectedTrack): boolean {
    const routes = this.plan.routesOver.get(way) ?? [];
    return routes.some((route) => this.isClaiming(route) || this.isShown(route));
  }

  /** Whether some train has authority for a way. */
  isAuthorised(way: DirectedTrack): boolean {
    return this.trains.some(({ authority }) => authority.has(way));
  }

  isOccupied(section: Section): boolean {
    return this.trains.some(({ ways }) => ways.some((way) => this.plan.layout.sectionOf(way) === section));
  }

  hasTrainOn(way: DirectedTrack): boolean {
    return this.trains.some(({ ways }) => ways.includes(way));
  }

  /** The ways directly before a way that have a part of a train other than its front. */
  tailsBefore(way: DirectedTrack): DirectedTrack[] {
    const before = this.plan.layout.connectionsInto(way).map(({ from }) => from);
    return before.filter((from) => this.trains.some(({ ways, front }) => from !== front && ways.includes(from)));
  }

  /** Whether the coil that tells a route from the others of its signal is on. */
  private isTold(route: Route): boolean {
    const role = this.plan.binding.tellingRole(route);
    return role !== undefined && this.coils.isOn(role, route);
  }

  /** A signal with a coil of its own sends a train wherever the points lead, whichever route is set. */
  private isClaiming(route: Route): boolean {
    if (this.isGreen(route)) return true;
    return this.coils.isOn('proceed', route.entry) && route.path.connections.every((each) => this.steersAlong(each));
  }

  private isShown(route: Route): boolean {
    return this.trains.some(({ commitments }) => [...commitments.values()].some((shown) => shown.has(route)));
  }
}
