// The figures of a simulation, for the terminal and the report alike.

import type { BrakingRun, Simulated } from '../../../railway/braking/simulation.js';
import type { Units } from './options.js';

interface Summary {
  readonly controller: string;
  readonly overshoots: number;
  readonly early: number;
  readonly leastUndershoot?: number;
  readonly mostUndershoot?: number;
}

const OUTCOMES = { within: 'meets the objective', early: 'stops too early', overshoot: 'OVERSHOOTS', stalls: 'stalls' };

export function summaryOf(runs: readonly BrakingRun[]): Summary {
  const undershoots = runs.flatMap(({ undershoot }) => undershoot ?? []).sort((a, b) => a - b);
  const having = (wanted: BrakingRun['outcome']): number => runs.filter(({ outcome }) => outcome === wanted).length;
  return {
    controller: runs[0].controller,
    overshoots: having('overshoot'),
    early: having('early'),
    leastUndershoot: undershoots[0],
    mostUndershoot: undershoots.at(-1),
  };
}

export function tablesOf({ runs, sweep }: Simulated, { show }: Units): string[][][] {
  const single = runs.map(({ controller, brakesAt, stopsAt, undershoot, outcome }) => [
    controller,
    show(brakesAt),
    show(stopsAt) || 'never',
    show(undershoot),
    OUTCOMES[outcome],
  ]);
  const swept = sweep
    .map(summaryOf)
    .map(({ controller, overshoots, early, leastUndershoot, mostUndershoot }) => [
      controller,
      String(sweep[0].length),
      String(overshoots),
      String(early),
      `${show(leastUndershoot)} to ${show(mostUndershoot)}`,
    ]);
  return [
    [['controller', 'brakes at', 'stops at', 'undershoot', ''], ...single],
    [['controller', 'runs', 'overshoot', 'too early', 'undershoot'], ...swept],
  ].filter((rows) => rows.length > 1);
}

export function objectiveText({ objective }: Simulated, { show }: Units): string {
  return `The FRA's objective at this speed is an undershoot of at most ${show(objective)}.`;
}
