// The figures of a braking simulation, as tables for the terminal and the report alike. An undershoot is the distance by
// which a train stops short of its end of authority.

import type { BrakingRun } from '../../../railway/braking/run.js';
import type { Simulated } from '../../../railway/braking/simulation.js';
import { type DisplayUnits, formatLength } from './units.js';

/** How one controller did over all the ends of authority of a sweep. */
interface SweepSummary {
  readonly controller: string;
  readonly overshoots: number;
  readonly early: number;
  readonly leastUndershoot?: number;
  readonly mostUndershoot?: number;
}

interface FigureTable {
  readonly titles: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

const OUTCOME_WORDS = {
  within: 'meets the objective',
  early: 'stops too early',
  overshoot: 'OVERSHOOTS',
  stalls: 'stalls',
};

export function summariseSweep(runs: readonly BrakingRun[]): SweepSummary {
  const undershoots = runs.flatMap(({ undershoot }) => undershoot ?? []).sort((first, second) => first - second);
  const countOf = (outcome: BrakingRun['outcome']): number => runs.filter((run) => run.outcome === outcome).length;
  return {
    controller: runs[0].controller,
    overshoots: countOf('overshoot'),
    early: countOf('early'),
    leastUndershoot: undershoots[0],
    mostUndershoot: undershoots.at(-1),
  };
}

function runRow({ controller, brakesAt, stopsAt, undershoot, outcome }: BrakingRun, units: DisplayUnits): string[] {
  const stop = stopsAt === undefined ? 'never' : formatLength(stopsAt, units);
  return [controller, formatLength(brakesAt, units), stop, formatLength(undershoot, units), OUTCOME_WORDS[outcome]];
}

function sweepRow(runs: readonly BrakingRun[], units: DisplayUnits): string[] {
  const { controller, overshoots, early, leastUndershoot, mostUndershoot } = summariseSweep(runs);
  const range = `${formatLength(leastUndershoot, units)} to ${formatLength(mostUndershoot, units)}`;
  return [controller, String(runs.length), String(overshoots), String(early), range];
}

/** A table for the single run and one for the sweep, if each was asked for. Both have a row for each controller. */
export function figureTables({ runs, sweep }: Simulated, units: DisplayUnits): FigureTable[] {
  const tables = [
    { titles: ['controller', 'brakes at', 'stops at', 'undershoot', ''], rows: runs.map((run) => runRow(run, units)) },
    {
      titles: ['controller', 'runs', 'overshoot', 'too early', 'undershoot'],
      rows: sweep.map((swept) => sweepRow(swept, units)),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function objectiveText({ objective }: Simulated, units: DisplayUnits): string {
  return `The FRA's objective at this speed is an undershoot of at most ${formatLength(objective, units)}.`;
}
