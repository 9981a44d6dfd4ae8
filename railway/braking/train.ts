// A train and its controller, from options and perhaps a file. schemas/train-1.json has the file's shape.

import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import {
  type Dimension,
  FOOT,
  GRAVITY,
  magnitudeOf,
  type Measured,
  MILE_PER_HOUR,
  optionValue,
  POUND_FORCE,
  quantityOf,
} from '../../io/quantities.js';
import { readYaml } from '../../io/yaml.js';
import { isMet } from './formulas/evaluation.js';
import { quantitiesIn } from './formulas/formula.js';
import { type Values, ZEROS } from './formulas/names.js';
import { type ModelName, MODELS } from './models/catalogue.js';
import type { Assumption, BrakingModel } from './models/model.js';

export const TRAIN_QUANTITIES = {
  mass: ['mass', 'of the whole train'],
  length: ['length', 'gradients are averaged over it'],
  'max-speed': ['speed', 'in the checks of a layout, where it is below line speed'],
  'brake-force': ['force', 'of the penalty or air brake, in full'],
  deceleration: ['acceleration', 'the same, divided by the mass'],
  'apply-time': ['time', "for that brake to build up (default: from the length, by the FRA's formula)"],
  'service-force': ['force', 'of the brake that acts at once'],
  'service-deceleration': ['acceleration', 'the same, divided by the mass'],
  'tractive-force': ['force', 'the most that the driver can ask for'],
  'max-acceleration': ['acceleration', 'the same, divided by the mass'],
  cycle: ['time', 'the longest from one decision of the controller to the next'],
  'rolling-resistance': ['force', "Davis's constant term"],
  'speed-resistance': ['force by speed', "Davis's linear term"],
  'air-resistance': ['force by speed squared', "Davis's quadratic term"],
} as const satisfies Record<string, readonly [Dimension, string]>;

type Key = keyof typeof TRAIN_QUANTITIES;

export interface TrainDescription extends Partial<Record<Key, string>> {
  readonly model?: ModelName;
  /** With it, the first two terms of the resistance are by default the FRA's. */
  readonly axles?: number;
}

export interface BrakingTrain {
  readonly modelName: ModelName;
  readonly model: BrakingModel;
  /** On level track, at rest. */
  readonly real: Values;
  /** The same as the model takes it. */
  readonly values: Values;
  readonly length?: number;
  readonly maxSpeed?: number;
  /** How the model is more hopeful than the description. */
  readonly mismatch?: string;
}

/** Brosseau and Ede's fit, as Mitsch et al. give it. */
function applyTimeOf(length: number): number {
  const feet = length / FOOT;
  return 12.22 + 0.0156 * feet + 0.000000278 * feet ** 2;
}

/** Pounds for each short ton, as a share of the weight. */
const perTon = (pounds: number): number => (GRAVITY * pounds) / 2000;

/** `given` goes before the file. */
export function readTrain(file: Input | undefined, given: TrainDescription = {}): BrakingTrain {
  const { value: stored, locate } =
    file === undefined
      ? { value: {} as TrainDescription, locate: undefined }
      : readYaml<TrainDescription>(readInput(file), 'train-1.json');
  const measured = (key: Key, from: TrainDescription): Measured | undefined => {
    const text = from[key];
    return text === undefined ? undefined : from === given ? optionValue(key, text) : { text, location: locate?.(key) };
  };
  const quantity = (key: Key, mayBeZero = true): number | undefined => {
    const found = measured(key, given) ?? measured(key, stored);
    return found && magnitudeOf(TRAIN_QUANTITIES[key][0], found, mayBeZero);
  };
  const missing = (...keys: string[]): never => {
    throw new InputError(
      `the train needs ${keys.map((key) => (file ? `\`${key}\`` : `--${key}`)).join(' or ')}`,
      locate?.(),
    );
  };
  const mass = quantity('mass', false);
  const perMass = (force: number | undefined): number | undefined =>
    force === undefined ? undefined : force / (mass ?? missing('mass'));
  const either = (force: Key, acceleration: Key, mayBeZero = true): number | undefined => {
    const from = (given[force] ?? given[acceleration]) === undefined ? stored : given;
    if (from[force] !== undefined && from[acceleration] !== undefined)
      throw new InputError(
        `give \`${force}\` or \`${acceleration}\`, and not both`,
        measured(acceleration, from)?.location,
      );
    return from[force] === undefined ? quantity(acceleration, mayBeZero) : perMass(quantity(force, mayBeZero));
  };
  const modelName = given.model ?? stored.model ?? missing('model');
  const model = MODELS[modelName];
  const needs = quantitiesIn(model.margin);
  const [length, axles] = [quantity('length', false), given.axles ?? stored.axles];
  const service = either('service-force', 'service-deceleration') ?? 0;
  const brake =
    either('brake-force', 'deceleration', false) ??
    (needs.has('brake') || service === 0 ? missing('brake-force', 'deceleration') : 0);
  const waits = needs.has('delay') || needs.has('jerk');
  const stated = quantity('apply-time', !needs.has('jerk'));
  const delay = stated ?? (!waits ? 0 : length === undefined ? missing('apply-time', 'length') : applyTimeOf(length));
  const traction = either('tractive-force', 'max-acceleration') ?? missing('tractive-force', 'max-acceleration');
  const real: Values = {
    ...ZEROS,
    cycle: quantity('cycle', false) ?? missing('cycle'),
    traction,
    acceleration: traction,
    service,
    brake,
    delay,
    jerk: delay === 0 ? 0 : brake / delay,
    rolling:
      perMass(quantity('rolling-resistance')) ??
      (axles ? perTon(0.6) + (perMass(20 * POUND_FORCE * axles) as number) : 0),
    friction: perMass(quantity('speed-resistance')) ?? (axles ? perTon(0.01) / MILE_PER_HOUR : 0),
    drag: perMass(quantity('air-resistance')) ?? 0,
  };
  const borrowsBrake = !needs.has('brake') && service === 0;
  const isHopeful = !waits && delay > 0 && (needs.has('brake') || borrowsBrake);
  return {
    modelName,
    model,
    real,
    values: borrowsBrake ? { ...real, service: brake } : real,
    length,
    maxSpeed: quantity('max-speed', false),
    mismatch: isHopeful ? `the brake takes ${delay} s to build up, and the model takes it to act at once` : undefined,
  };
}

/** The track's part of the values, from a gradient that is the same throughout. `steepest` bounds it either way. */
export function onGradient(gradient: number, steepest = 0): Pick<Values, 'grade' | 'slope' | 'climb'> {
  return {
    grade: -GRAVITY * gradient + 0,
    slope: GRAVITY * Math.max(steepest, -gradient),
    climb: GRAVITY * Math.max(steepest, gradient),
  };
}

export function failedAssumptions(
  { model, mismatch }: BrakingTrain,
  values: Values,
): Pick<Assumption, 'failure' | 'isEssential'>[] {
  return [
    ...model.assumptions.filter(({ condition }) => !isMet(condition, values)),
    ...(mismatch ? [{ failure: mismatch }] : []),
  ];
}

/** The speed that is allowed at the end of authority. */
export function targetOf({ model, modelName }: BrakingTrain, text = '0'): number {
  const measured = optionValue('target-speed', text);
  if (quantityOf('speed', measured) !== 0 && !model.hasTargets)
    throw new InputError(
      `\`${modelName}\` brakes only to a stand`,
      measured.location,
      '`delayed` and `propagation` have target speeds.',
    );
  return magnitudeOf('speed', measured);
}
