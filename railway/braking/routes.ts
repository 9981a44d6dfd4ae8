// Applies a train's braking model to a layout. It finds the routes that are too short to stop in from line speed, and
// those on whose gradients the model's assumptions fail.

import { InputError } from '../../io/diagnostic.js';
import { type DirectedTrack, type Layout, type LayoutFinding, opposite } from '../layout/layout.js';
import { rowFinding } from '../table/faults.js';
import type { Route } from '../table/routes.js';
import { evaluateFormula } from './formulas/evaluation.js';
import type { Values } from './formulas/names.js';
import { failedAssumptions, onGradient, type BrakingTrain } from './train.js';

/** The speed that is assumed on track with no speed limit, in km/h. */
export const DEFAULT_SPEED = 80;

/** One m/s in km/h. */
export const KILOMETRES_PER_HOUR = 3.6;

/** The speed from which a train must be able to stop within a route. */
interface EntrySpeed {
  readonly metresPerSecond: number;
  /** Whether neither the track nor the train has a limit, so that this is the default. */
  readonly isAssumed: boolean;
}

/** The steepest descent along some ways, in metres per kilometre. It is 0 if they never fall. */
function steepestFall(layout: Layout, ways: readonly DirectedTrack[]): number {
  return ways.reduce((steepest, way) => Math.max(steepest, layout.fallOf(way)), 0);
}

/** The train's values for the worst case on some ways: they fall throughout as steeply as their steepest part. */
export function valuesOn(layout: Layout, ways: readonly DirectedTrack[], train: BrakingTrain): Values {
  const fall = steepestFall(layout, ways) / 1000;
  const rise = steepestFall(layout, ways.map(opposite)) / 1000;
  return { ...train.values, ...onGradient(-fall), climb: onGradient(rise).climb };
}

/** In metres: what the train needs to stop from line speed on some ways. Throws if it cannot stop there at all. */
export function stoppingDistanceOn(layout: Layout, ways: readonly DirectedTrack[], train: BrakingTrain): number {
  const values = { ...valuesOn(layout, ways, train), speed: entrySpeedOn(layout, ways, train).metresPerSecond };
  const failed = failedAssumptions(train, values).find(({ isEssential }) => isEssential);
  if (failed !== undefined)
    throw new InputError(`in ${layout.sectionOf(ways[0]).name}, ${failed.failure}`, layout.location);
  return evaluateFormula(train.model.margin, values);
}

/** The findings on every route that a train may enter at line speed and have to stop in. */
export function brakingFindings(layout: Layout, routes: readonly Route[], train: BrakingTrain): LayoutFinding[] {
  return routes.filter(needsRoomToStop).flatMap((route) => findingsOnRoute(layout, route, train));
}

/** A train leaves a buffer stop from rest, and need not stop at a border. */
function needsRoomToStop({ entry, path }: Route): boolean {
  return entry.kind !== 'buffer' && path.exit.kind !== 'border';
}

function findingsOnRoute(layout: Layout, route: Route, train: BrakingTrain): LayoutFinding[] {
  const { ways } = route.path;
  const error = (rule: string, message: string): LayoutFinding =>
    rowFinding(route.row, rule, 'error', `route ${route.id}: ${message}`);
  const speed = entrySpeedOn(layout, ways, train);
  const values = { ...valuesOn(layout, ways, train), speed: speed.metresPerSecond };

  const failed = failedAssumptions(train, values);
  const findings = failed.map(({ failure }) => error('braking-assumption', failure));
  if (failed.some(({ isEssential }) => isEssential)) return findings;

  const length = ways.reduce((sum, way) => sum + layout.trackOf(way).length, 0);
  const needed = evaluateFormula(train.model.margin, values);
  if (needed <= length) return findings;
  const shortfall = `it is ${Math.floor(length)} m long, and the train needs ${Math.ceil(needed)} m`;
  const conditions = describeConditions(speed, steepestFall(layout, ways));
  return [...findings, error('short-route', `${shortfall} to stop from ${conditions}`)];
}

/** The highest speed limit on the ways, or the train's own top speed where that is lower or there is no limit. */
function entrySpeedOn(layout: Layout, ways: readonly DirectedTrack[], { maxSpeed }: BrakingTrain): EntrySpeed {
  const lineSpeed = Math.max(...ways.map((way) => layout.trackOf(way).speed ?? 0)) / KILOMETRES_PER_HOUR;
  if (lineSpeed !== 0) return { metresPerSecond: Math.min(lineSpeed, maxSpeed ?? Infinity), isAssumed: false };
  if (maxSpeed !== undefined) return { metresPerSecond: maxSpeed, isAssumed: false };
  return { metresPerSecond: DEFAULT_SPEED / KILOMETRES_PER_HOUR, isAssumed: true };
}

function describeConditions({ metresPerSecond, isAssumed }: EntrySpeed, fall: number): string {
  const speed = `${Math.round(KILOMETRES_PER_HOUR * metresPerSecond)} km/h`;
  const caveat = isAssumed ? ', which is assumed,' : '';
  const gradient = fall > 0 ? `on a fall of ${fall} per mille` : 'on the level';
  return `${speed}${caveat} ${gradient}`;
}
