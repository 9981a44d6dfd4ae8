// Whether each route can be used at all. An interlocking that does nothing is safe, and of no use.

import type { Literal } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import type { Witness } from '../../checker/symbolic/engine.js';
import { Simulation } from '../../checker/symbolic/simulation.js';
import type { Route } from '../table/routes.js';
import { type EntryState, type Railway, valueOf } from './railway.js';

const STEPS = 8;
const RUNS_AT_ONCE = 32;

/** A train is about to enter, and the track lies for it. Nothing but points that move can stop it after that. */
export function isUsed(railway: Railway, route: Route): Literal {
  return railway.circuit.and(valueOf(railway.shown.get(route), 'after'), railway.liesFor(route, 'after'));
}

/** The plain way: a train waits at the signal, the route is asked for, and points that move get there. */
export function plainAttempt(railway: Railway, route: Route): Witness {
  const request = railway.binding.find('request', route);
  const signals = [
    (railway.entries.get(route.entry) as EntryState).arrives,
    ...(request ? [railway.scan.startOf(request)] : []),
    ...[...railway.points.values()].map(({ finishes }) => finishes),
  ];
  return { start: [], inputs: Array<number[]>(STEPS).fill(signals.map((signal) => signal >> 1)) };
}

/** Those for which the plain way does not work. */
export function doubtfulRoutes(railway: Railway, budget: Budget): Route[] {
  const { routes, circuit } = railway;
  const goals = routes.map((route) => isUsed(railway, route));
  const doubtful: Route[] = [];
  for (let first = 0; first < routes.length; first += RUNS_AT_ONCE) {
    budget.poll();
    const batch = routes.slice(first, first + RUNS_AT_ONCE);
    const simulation = new Simulation(circuit);
    batch.forEach((route, run) =>
      plainAttempt(railway, route).inputs[0].forEach((node) => (simulation.words[node] |= 1 << run)),
    );
    let left = [...batch.keys()];
    for (let step = 0; step < STEPS && left.length > 0; step++) {
      simulation.evaluate();
      left = left.filter((run) => ((simulation.wordOf(goals[first + run]) >> run) & 1) === 0);
      simulation.advance();
    }
    doubtful.push(...left.map((run) => batch[run]));
  }
  return doubtful;
}
