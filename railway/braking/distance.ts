import { InputError } from '../../io/diagnostic.js';
import { magnitudeOf, optionValue, quantityOf } from '../../io/quantities.js';
import { isMet, evaluateFormula } from './formulas/evaluation.js';
import { SERVICE_DISTANCE, SERVICE_SUFFICES } from './models/air-pressure.js';
import { failedAssumptions, onGradient, targetOf, type BrakingTrain } from './train.js';

export interface DistanceOptions {
  readonly speed: string;
  readonly targetSpeed?: string;
  readonly acceleration?: string;
  readonly gradient?: string;
  readonly steepest?: string;
}

/** All are absent if the train cannot be stopped. */
export interface Distances {
  /** From the end of authority back to where braking must begin. */
  readonly metres?: number;
  /** With no time to react: the least authority that may be given at this speed. */
  readonly controllable?: number;
  /** The same with the service brake alone, for the models that prefer it. */
  readonly service?: number;
  /** Theorem 3: the most by which the penalty brake finishes early. */
  readonly earliness?: number;
  readonly failedAssumptions: readonly string[];
}

export function brakingDistances(train: BrakingTrain, options: DistanceOptions): Distances {
  const { model } = train;
  const asked = options.acceleration === undefined ? undefined : optionValue('acceleration', options.acceleration);
  const values = {
    ...train.values,
    ...onGradient(
      quantityOf('gradient', optionValue('gradient', options.gradient ?? '0')),
      magnitudeOf('gradient', optionValue('steepest', options.steepest ?? '0')),
    ),
    speed: magnitudeOf('speed', optionValue('speed', options.speed)),
    target: targetOf(train, options.targetSpeed),
    acceleration: asked ? quantityOf('acceleration', asked) : train.values.traction,
    room: Infinity,
  };
  // Nothing says where a steeper part begins.
  if (values.grade < values.slope && options.steepest !== undefined) values.grade = values.slope;
  if (values.acceleration > values.traction)
    throw new InputError('this is more than the maximum acceleration', asked?.location);
  const failed = failedAssumptions(train, values);
  const failures = { failedAssumptions: failed.map(({ failure }) => failure) };
  if (failed.some(({ isEssential }) => isEssential)) return failures;
  const [metres, controllable, service] = [model.margin, model.brakingDistance, SERVICE_DISTANCE].map((each) =>
    Math.max(0, evaluateFormula(each, values)),
  );
  return {
    metres,
    controllable,
    service: model.hasTargets && isMet(SERVICE_SUFFICES, values) ? service : undefined,
    earliness:
      model.earliness && values.slope === 0 && values.climb === 0
        ? evaluateFormula(model.earliness, values)
        : undefined,
    ...failures,
  };
}
