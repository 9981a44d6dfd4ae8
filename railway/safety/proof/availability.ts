// Whether each route can be used at all. An interlocking that does nothing is safe, and of no use.

import { isNegated, type Literal, nodeOf } from '../../../checker/circuit/circuit.js';
import type { Budget } from '../../../checker/core/budget.js';
import type { Witness } from '../../../checker/symbolic/engine.js';
import { CircuitSimulator, RUNS } from '../../../checker/symbolic/simulation.js';
import type { Route } from '../../table/routes.js';
import { isRouteUsed } from '../model/hazards.js';
import type { Railway } from '../model/railway.js';

const STEPS_IN_AN_ATTEMPT = 8;

export class Availability {
  /** By route of the table: true in a step in which it is given to a train, with the points lying for it. */
  readonly goals: ReadonlyMap<Route, Literal>;
  /** The inputs that are true when no button is pressed, and all points that move get there. */
  private readonly resting: readonly number[];

  constructor(private readonly railway: Railway) {
    const { plan, interlocking, choices } = railway;
    this.goals = new Map(plan.table.map((route) => [route, isRouteUsed(railway, route)]));
    const buttons = plan.table.flatMap((route) => [
      ...interlocking.buttons('request', route),
      ...interlocking.buttons('cancel', route),
    ]);
    this.resting = [...new Set([...choices.ofKind('finishes'), ...buttons.filter(isNegated)].map(nodeOf))];
    interlocking.scan.connectLatches();
  }

  /** The direct way: a train waits at the signal, the route is asked for, and points that move get there. */
  directAttempt(route: Route): Witness {
    const { choices, interlocking } = this.railway;
    const inputs = new Set([nodeOf(choices.of('arrival', route.entry)), ...this.resting]);
    for (const button of interlocking.buttons('request', route)) {
      if (isNegated(button)) inputs.delete(nodeOf(button));
      else inputs.add(nodeOf(button));
    }
    return { start: [], inputs: new Array<number[]>(STEPS_IN_AN_ATTEMPT).fill([...inputs]) };
  }

  /** The routes that a direct attempt fails to give to a train. These go on to the prover. */
  routesNotShownAvailable(budget: Budget): Route[] {
    const goals = [...this.goals];
    const failed: Route[] = [];
    for (let first = 0; first < goals.length; first += RUNS) {
      budget.poll();
      failed.push(...this.attemptTogether(goals.slice(first, first + RUNS)));
    }
    return failed;
  }

  /** Each route has a run of its own, which is one bit of the simulation's words. */
  private attemptTogether(goals: readonly (readonly [Route, Literal])[]): Route[] {
    const simulation = new CircuitSimulator(this.railway.circuit);
    let waiting = goals.map(([route, goal], run) => ({ route, goal, bit: 1 << run }));
    for (const { route, bit } of waiting) {
      for (const node of this.directAttempt(route).inputs[0]) simulation.words[node] |= bit;
    }
    for (let step = 0; step < STEPS_IN_AN_ATTEMPT && waiting.length > 0; step++) {
      simulation.evaluate();
      waiting = waiting.filter(({ goal, bit }) => (simulation.wordOf(goal) & bit) === 0);
      simulation.advance();
    }
    return waiting.map(({ route }) => route);
  }
}
