// Trains at signals. A train that approaches a clear signal is committed to it, and has been shown its route. It may
// then pass the signal whatever that shows next, until it has come to a stop before it.

import { type Circuit, HIGH, type Latch, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import { groupBy } from '../../../io/groups.js';
import type { DirectedTrack, RouteEnd } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { Approach } from '../plan/approaches.js';
import type { Entry, SignallingPlan } from '../plan/plan.js';
import type { ChoiceInputs } from './choice-inputs.js';
import { latchValue, type Moment } from './moment.js';
import type { PointMachines } from './points.js';
import type { Signals } from './signals.js';
import type { TrackState } from './track-state.js';

/** The parts of the railway circuit that trains depend on. */
export interface Surroundings {
  readonly circuit: Circuit;
  readonly plan: SignallingPlan;
  readonly choices: ChoiceInputs;
  readonly points: PointMachines;
  readonly signals: Signals;
  readonly track: TrackState;
}

export class Authorities {
  private readonly commitments = new Map<RouteEnd, Latch>();
  private readonly shownRoutes = new Map<Route, Latch>();
  private readonly passings = new Map<RouteEnd, Literal>();
  private readonly offers = { before: new Map<DirectedTrack, Literal>(), after: new Map<DirectedTrack, Literal>() };

  constructor(private readonly surroundings: Surroundings) {
    const { circuit, plan } = surroundings;
    for (const end of plan.entries.keys()) this.commitments.set(end, circuit.latch(`${end.name} committed`, false));
    for (const route of plan.routes) this.shownRoutes.set(route, circuit.latch(`${route.id} shown`, false));
    for (const entry of plan.entries.values()) this.letPass(entry);
    for (const entry of plan.entries.values()) this.commitTrains(entry);
  }

  committed(end: RouteEnd, moment: Moment): Literal {
    return latchValue(this.commitments.get(end), moment);
  }

  /** Whether the train that is committed to the route's signal has seen it clear for this route. */
  shown(route: Route, moment: Moment): Literal {
    return latchValue(this.shownRoutes.get(route), moment);
  }

  /** Whether a committed train passes the signal in this step. */
  passes(end: RouteEnd): Literal {
    return this.passings.get(end) ?? LOW;
  }

  /** Whether a way is part of an authority that no train has yet begun to use. */
  offered(way: DirectedTrack, moment: Moment): Literal {
    const { circuit, signals } = this.surroundings;
    const isOpen = (route: Route): Literal =>
      circuit.or(signals.claimsTrackOf(route, moment), this.shown(route, moment));
    const offered = this.offers[moment].get(way) ?? this.anyRouteOver(way, isOpen, () => HIGH);
    this.offers[moment].set(way, offered);
    return offered;
  }

  /** Whether a train passes its signal in this step with a route over a way. */
  grants(way: DirectedTrack): Literal {
    return this.anyRouteOver(
      way,
      (route) => this.shown(route, 'before'),
      (end) => this.passes(end),
    );
  }

  /** Whether a train is on an approach, with the points lying for it and the right to pass each signal on the way. */
  isApproached(approach: Approach, mayPass: (signal: RouteEnd) => Literal): Literal {
    const { circuit, plan, points, track } = this.surroundings;
    const fromFurtherBack = approach.before.map(({ connection, approach: earlier }) => {
      const signal = plan.stopAt(earlier.way);
      const getsPast = signal === undefined ? HIGH : circuit.or(mayPass(signal), track.runsPastSignal(earlier.way));
      const isLed = connection.setting === undefined ? HIGH : points.leads(connection.setting, 'before');
      return circuit.all([this.isApproached(earlier, mayPass), getsPast, isLed]);
    });
    return circuit.any([track.bit(approach.way, 'front', 'before'), ...fromFurtherBack]);
  }

  /** The routes are taken signal by signal, so that ways with the same routes share their gates. */
  private anyRouteOver(
    way: DirectedTrack,
    ofRoute: (route: Route) => Literal,
    ofEntry: (end: RouteEnd) => Literal,
  ): Literal {
    const { circuit, plan } = this.surroundings;
    const byEntry = groupBy(plan.routesOver.get(way) ?? [], ({ entry }) => [entry]);
    return circuit.any(
      [...byEntry].map(([end, routes]) => circuit.and(ofEntry(end), circuit.any(routes.map(ofRoute)))),
    );
  }

  /** Whether the committed train comes to a stop before a signal that has gone back to danger. */
  private halts(end: RouteEnd): Literal {
    const { circuit, choices, signals, plan } = this.surroundings;
    if (!plan.entries.has(end)) return HIGH;
    return circuit.and(not(signals.isClear(end, 'before')), choices.of('stop', end));
  }

  private letPass({ end, berth }: Entry): void {
    const { circuit, choices, track } = this.surroundings;
    const movesOn =
      berth === undefined
        ? choices.of('enters', end)
        : circuit.and(track.bit(berth, 'front', 'before'), choices.of('advances', berth));
    this.passings.set(end, circuit.and(this.committed(end, 'before'), movesOn));
  }

  /** Whether a train goes by a signal on the authority of a route that runs past it. It takes no commitment along. */
  private runsBy({ berth }: Entry): Literal {
    const { circuit, choices, plan, track } = this.surroundings;
    if (berth === undefined || plan.revision === 1 || !plan.isRunThrough(berth)) return LOW;
    const movesOn = circuit.and(track.bit(berth, 'front', 'before'), choices.of('advances', berth));
    return circuit.and(movesOn, track.runsPastSignal(berth));
  }

  private commitTrains(entry: Entry): void {
    const { end, routes, approach } = entry;
    const { circuit, choices, signals } = this.surroundings;
    const goesOn = (signal: RouteEnd): Literal =>
      circuit.or(this.passes(signal), circuit.and(this.committed(signal, 'before'), not(this.halts(signal))));
    const isThere = approach === undefined ? choices.of('arrival', end) : this.isApproached(approach, goesOn);
    // A train that stops at an earlier signal is no longer committed to this one.
    const stillComes = approach?.before.length ? isThere : HIGH;
    const lasts = circuit.all([not(this.passes(end)), not(this.halts(end)), stillComes, not(this.runsBy(entry))]);
    const remember = (latch: Latch | undefined, isSeen: Literal): void => {
      if (latch) latch.next = circuit.and(lasts, circuit.or(latch.current, circuit.and(isSeen, isThere)));
    };
    remember(this.commitments.get(end), signals.isClear(end, 'before'));
    for (const route of routes) remember(this.shownRoutes.get(route), signals.green(route, 'before'));
  }
}
