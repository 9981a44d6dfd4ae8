// What the signals show. A clear signal is an authority, and this says for which route.

import { type Circuit, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import { required } from '../../../io/required.js';
import type { RouteEnd } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { SignallingPlan } from '../plan/plan.js';
import type { InterlockingCircuit } from './interlocking.js';
import type { Moment } from './moment.js';
import type { PointMachines } from './points.js';

export class Signals {
  private readonly greens = { before: new Map<Route, Literal>(), after: new Map<Route, Literal>() };
  private readonly claims = { before: new Map<Route, Literal>(), after: new Map<Route, Literal>() };
  private readonly unlisted: ReadonlySet<Route>;

  constructor(
    private readonly circuit: Circuit,
    private readonly plan: SignallingPlan,
    private readonly interlocking: InterlockingCircuit,
    private readonly points: PointMachines,
  ) {
    this.unlisted = new Set(plan.unlisted);
  }

  /** By its own coil, or with none by the coil of any of its routes. */
  isClear(signal: RouteEnd, moment: Moment): Literal {
    if (this.plan.binding.hasSignalCoil(signal)) return this.interlocking.output('proceed', signal, moment);
    return this.circuit.any(this.routesFrom(signal).map((route) => this.green(route, moment)));
  }

  /** Whether the signal is clear for this route. A train that sees it is given the route. */
  green(route: Route, moment: Moment): Literal {
    const green = this.greens[moment].get(route) ?? this.makeGreen(route, moment);
    this.greens[moment].set(route, green);
    return green;
  }

  /** Whether the signal is clear, and either for this route or with the facing points leading along it. */
  claimsTrackOf(route: Route, moment: Moment): Literal {
    const claim =
      this.claims[moment].get(route) ?? this.circuit.or(this.green(route, moment), this.leadsAlong(route, moment));
    this.claims[moment].set(route, claim);
    return claim;
  }

  /** Whether all the points on a route are at rest, and lie for it. */
  liesFor({ path }: Route, moment: Moment): Literal {
    return this.circuit.all(path.settings.map((setting) => this.points.lies(setting, moment)));
  }

  private leadsAlong(route: Route, moment: Moment): Literal {
    const { layout, binding } = this.plan;
    if (!binding.hasSignalCoil(route.entry)) return LOW;
    const facing = route.path.connections.filter(({ from }) => layout.connectionsFrom(from).length > 1);
    const leads = facing.flatMap(({ setting }) => (setting ? this.points.leads(setting, moment) : []));
    return this.circuit.and(this.isClear(route.entry, moment), this.circuit.all(leads));
  }

  private routesFrom(signal: RouteEnd): readonly Route[] {
    return required(this.plan.entries.get(signal), 'the entry of a route').routes;
  }

  private makeGreen(route: Route, moment: Moment): Literal {
    const { circuit } = this;
    if (!this.plan.binding.hasSignalCoil(route.entry)) return this.interlocking.output('green', route, moment);
    return circuit.and(this.isClear(route.entry, moment), this.isChosen(route, moment));
  }

  /** Of the routes of a signal, the one whose coil is on is meant. With no such coil on, the points decide. */
  private isChosen(route: Route, moment: Moment): Literal {
    const { circuit } = this;
    const hasNoCoil = this.plan.binding.tellingRole(route) === undefined && !this.unlisted.has(route);
    if (hasNoCoil) return this.liesFor(route, moment);
    if (this.plan.revision === 1) return this.isTold(route, moment);
    const anyTold = circuit.any(this.routesFrom(route.entry).map((each) => this.isTold(each, moment)));
    return circuit.or(this.isTold(route, moment), circuit.and(not(anyTold), this.liesFor(route, moment)));
  }

  private isTold(route: Route, moment: Moment): Literal {
    const role = this.plan.binding.tellingRole(route);
    return role === undefined ? LOW : this.interlocking.output(role, route, moment);
  }
}
