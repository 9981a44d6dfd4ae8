// The distances that a train's braking model gives for one speed and gradient.

import { InputError } from '../../io/diagnostic.js';
import { magnitudeOf, optionValue, quantityOf } from '../../io/quantities.js';
import { evaluateFormula, isMet } from './formulas/evaluation.js';
import type { RealFormula } from './formulas/formula.js';
import type { Values } from './formulas/names.js';
import { SERVICE_DISTANCE, SERVICE_SUFFICES } from './models/air-pressure.js';
import { type BrakingTrain, failedAssumptions, onGradient, targetOf } from './train.js';

/** Each is a number with its unit. */
export interface DistanceOptions {
  readonly speed: string;
  readonly targetSpeed?: string;
  /** What the driver asks for. By default it is the most that the train can do. */
  readonly acceleration?: string;
  readonly gradient?: string;
  /** The gradient that the controller must allow for, uphill and downhill. */
  readonly steepest?: string;
}

/** In metres. All the distances are absent if the train cannot be stopped. */
export interface Distances {
  /** From the end of authority back to where braking must begin. */
  readonly metres?: number;
  /** The same with no time to react. It is the least authority that may be given at this speed. */
  readonly controllable?: number;
  /** That distance with the service brake alone, for the models that prefer it. */
  readonly service?: number;
  /** The most by which the penalty brake finishes early, by Mitsch et al.'s Theorem 3. */
  readonly earliness?: number;
  readonly failedAssumptions: readonly string[];
}

export function brakingDistances(train: BrakingTrain, options: DistanceOptions): Distances {
  const { model } = train;
  const values = situationOf(train, options);
  const failed = failedAssumptions(train, values);
  const failures = failed.map(({ failure }) => failure);
  if (failed.some(({ isEssential }) => isEssential)) return { failedAssumptions: failures };

  const distanceBy = (distance: RealFormula): number => Math.max(0, evaluateFormula(distance, values));
  const isLevel = values.slope === 0 && values.climb === 0;
  return {
    metres: distanceBy(model.margin),
    controllable: distanceBy(model.brakingDistance),
    service: model.hasTargets && isMet(SERVICE_SUFFICES, values) ? distanceBy(SERVICE_DISTANCE) : undefined,
    earliness: model.earliness && isLevel ? evaluateFormula(model.earliness, values) : undefined,
    failedAssumptions: failures,
  };
}

/** The train on the track that the options describe, with all the room that it could need. */
function situationOf(train: BrakingTrain, options: DistanceOptions): Values {
  const gradient = quantityOf('gradient', optionValue('gradient', options.gradient ?? '0'));
  const steepest = magnitudeOf('gradient', optionValue('steepest', options.steepest ?? '0'));
  const track = onGradient(gradient, steepest);
  // Nothing says where a steeper part begins, so the train is taken to be on it already.
  const meetsSteeperPart = options.steepest !== undefined && track.grade < track.slope;
  return {
    ...train.values,
    ...track,
    grade: meetsSteeperPart ? track.slope : track.grade,
    speed: magnitudeOf('speed', optionValue('speed', options.speed)),
    target: targetOf(train, options.targetSpeed),
    acceleration: accelerationOf(train, options.acceleration),
    room: Infinity,
  };
}

function accelerationOf({ values: { traction } }: BrakingTrain, text: string | undefined): number {
  if (text === undefined) return traction;
  const asked = optionValue('acceleration', text);
  const acceleration = quantityOf('acceleration', asked);
  if (acceleration > traction) throw new InputError('this is more than the maximum acceleration', asked.location);
  return acceleration;
}
