// Reads a train and the choice of its braking model, from options and perhaps a file, and turns them into the values
// that the model's formulas need. schemas/train-1.json has the file's shape.

import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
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
import { readYaml, type YamlDocument } from '../../io/yaml.js';
import { isMet } from './formulas/evaluation.js';
import { quantitiesIn } from './formulas/formula.js';
import { type QuantityName, type Values, ZEROS } from './formulas/names.js';
import { type ModelName, MODELS } from './models/catalogue.js';
import type { Assumption, BrakingModel } from './models/model.js';

/** The quantities that describe a train, each with its dimension and a few words of help. */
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
} as const satisfies Record<string, readonly [dimension: Dimension, help: string]>;

type QuantityKey = keyof typeof TRAIN_QUANTITIES;

/** A train as the user writes it. Each quantity is a number with its unit. */
export interface TrainDescription extends Partial<Record<QuantityKey, string>> {
  readonly model?: ModelName;
  /** If this is given, the first two terms of the resistance are by default the FRA's. */
  readonly axles?: number;
}

export interface BrakingTrain {
  readonly modelName: ModelName;
  readonly model: BrakingModel;
  /** The train as it is described, at rest on level track. A simulation moves this one. */
  readonly real: Values;
  /** The same as the model takes it. The controller decides by this one. */
  readonly values: Values;
  /** In metres, and in m/s. */
  readonly length?: number;
  readonly maxSpeed?: number;
  /** How the model is more hopeful than the description, if it is. */
  readonly mismatch?: string;
}

export type FailedAssumption = Pick<Assumption, 'failure' | 'isEssential'>;

/** For a quantity that may not be 0. */
const POSITIVE = { mayBeZero: false };

/** Looks quantities up, first in the options and then in the file, and gives them in SI units. */
class DescriptionReader {
  private readonly stored: TrainDescription;
  private readonly mass: number | undefined;

  constructor(
    private readonly given: TrainDescription,
    private readonly file: YamlDocument<TrainDescription> | undefined,
  ) {
    this.stored = file?.value ?? {};
    this.mass = this.quantity('mass', POSITIVE);
  }

  modelName(): ModelName {
    return this.given.model ?? this.stored.model ?? this.reportMissing('model');
  }

  axles(): number | undefined {
    return this.given.axles ?? this.stored.axles;
  }

  quantity(key: QuantityKey, { mayBeZero } = { mayBeZero: true }): number | undefined {
    const [dimension] = TRAIN_QUANTITIES[key];
    const measured = this.lookUp(key);
    return measured && magnitudeOf(dimension, measured, mayBeZero);
  }

  /** A force, or a coefficient of one, divided by the mass. */
  quantityPerMass(key: QuantityKey, limits = { mayBeZero: true }): number | undefined {
    const force = this.quantity(key, limits);
    return force === undefined ? undefined : this.perMass(force);
  }

  perMass(force: number): number {
    return force / (this.mass ?? this.reportMissing('mass'));
  }

  /** An acceleration that may also be given as a force. Either form in the options overrides both in the file. */
  acceleration(forceKey: QuantityKey, accelerationKey: QuantityKey, limits = { mayBeZero: true }): number | undefined {
    const isInOptions = (this.given[forceKey] ?? this.given[accelerationKey]) !== undefined;
    const description = isInOptions ? this.given : this.stored;
    if (description[forceKey] === undefined) return this.quantity(accelerationKey, limits);
    if (description[accelerationKey] === undefined) return this.quantityPerMass(forceKey, limits);
    const location = this.lookUp(accelerationKey)?.location;
    throw new InputError(`give \`${forceKey}\` or \`${accelerationKey}\`, and not both`, location);
  }

  /** Throws an error that asks for any one of some keys. */
  reportMissing(...keys: (keyof TrainDescription)[]): never {
    const names = keys.map((key) => (this.file ? `\`${key}\`` : optionName(key)));
    throw new InputError(`the train needs ${names.join(' or ')}`, this.file?.locate());
  }

  private lookUp(key: QuantityKey): Measured | undefined {
    const option = this.given[key];
    if (option !== undefined) return optionValue(key, option);
    const text = this.stored[key];
    return text === undefined ? undefined : { text, location: this.file?.locate(key) };
  }
}

/** Reads a train from a file, if there is one. What is `given` overrides the file. */
export function readTrain(file: Input | undefined, given: TrainDescription = {}): BrakingTrain {
  const document = file === undefined ? undefined : readYaml<TrainDescription>(readInput(file), 'train-1.json');
  const reader = new DescriptionReader(given, document);
  const modelName = reader.modelName();
  const model = MODELS[modelName];
  const used = quantitiesIn(model.margin);
  const length = reader.quantity('length', POSITIVE);
  const real = readValues(reader, used, length);

  // A model that knows only the service brake is given the penalty brake as that, if the train has no other.
  const borrowsBrake = !used.has('brake') && real.service === 0;
  const reliesOnPenaltyBrake = used.has('brake') || borrowsBrake;
  const ignoresDelay = reliesOnPenaltyBrake && real.delay > 0 && !allowsForDelay(used);
  const mismatch = `the brake takes ${real.delay} s to build up, and the model takes it to act at once`;
  return {
    modelName,
    model,
    real,
    values: borrowsBrake ? { ...real, service: real.brake } : real,
    length,
    maxSpeed: reader.quantity('max-speed', POSITIVE),
    mismatch: ignoresDelay ? mismatch : undefined,
  };
}

/** `used` has the quantities in the model's margin. Those that it does not use may be left out. */
function readValues(reader: DescriptionReader, used: ReadonlySet<QuantityName>, length: number | undefined): Values {
  const service = reader.acceleration('service-force', 'service-deceleration') ?? 0;
  const needsBrake = used.has('brake') || service === 0;
  const brake =
    reader.acceleration('brake-force', 'deceleration', POSITIVE) ??
    (needsBrake ? reader.reportMissing('brake-force', 'deceleration') : 0);
  const delay = readDelay(reader, used, length);
  const traction =
    reader.acceleration('tractive-force', 'max-acceleration') ??
    reader.reportMissing('tractive-force', 'max-acceleration');
  return {
    ...ZEROS,
    cycle: reader.quantity('cycle', POSITIVE) ?? reader.reportMissing('cycle'),
    traction,
    acceleration: traction,
    service,
    brake,
    delay,
    jerk: delay === 0 ? 0 : brake / delay,
    ...readResistance(reader),
  };
}

function allowsForDelay(used: ReadonlySet<QuantityName>): boolean {
  return used.has('delay') || used.has('jerk');
}

/** The time for the penalty brake to build up. A model that divides by it needs it to be above 0. */
function readDelay(reader: DescriptionReader, used: ReadonlySet<QuantityName>, length: number | undefined): number {
  const stated = reader.quantity('apply-time', { mayBeZero: !used.has('jerk') });
  if (stated !== undefined) return stated;
  if (!allowsForDelay(used)) return 0;
  return applyTimeOf(length ?? reader.reportMissing('apply-time', 'length'));
}

/** The seconds that an air brake takes to build up along a train: Brosseau and Ede's fit, as Mitsch et al. give it. */
function applyTimeOf(length: number): number {
  const feet = length / FOOT;
  return 12.22 + 0.0156 * feet + 0.000000278 * feet ** 2;
}

/** Davis's terms. The FRA's are 0.6 lb a ton and 20 lb an axle, and 0.01 lb a ton for each mph. */
function readResistance(reader: DescriptionReader): Pick<Values, 'rolling' | 'friction' | 'drag'> {
  const axles = reader.axles();
  const rolling =
    reader.quantityPerMass('rolling-resistance') ??
    (axles ? poundsPerTon(0.6) + reader.perMass(20 * POUND_FORCE * axles) : 0);
  const friction = reader.quantityPerMass('speed-resistance') ?? (axles ? poundsPerTon(0.01) / MILE_PER_HOUR : 0);
  return { rolling, friction, drag: reader.quantityPerMass('air-resistance') ?? 0 };
}

/** The deceleration from a force of some pounds for each short ton of the train. */
function poundsPerTon(pounds: number): number {
  return (GRAVITY * pounds) / 2000;
}

/** The track's part of the values, from a gradient that is the same throughout. `steepest` bounds it either way. */
export function onGradient(gradient: number, steepest = 0): Pick<Values, 'grade' | 'slope' | 'climb'> {
  return {
    // Adding 0 turns -0 into 0.
    grade: -GRAVITY * gradient + 0,
    slope: GRAVITY * Math.max(steepest, -gradient),
    climb: GRAVITY * Math.max(steepest, gradient),
  };
}

/** The reasons why the theorem of a train's model does not apply with some values. */
export function failedAssumptions({ model, mismatch }: BrakingTrain, values: Values): FailedAssumption[] {
  const failed = model.assumptions.filter(({ condition }) => !isMet(condition, values));
  return mismatch ? [...failed, { failure: mismatch }] : failed;
}

/** Reads the speed that is allowed at the end of authority. Only some models can have one above 0. */
export function targetOf({ model, modelName }: BrakingTrain, text = '0'): number {
  const measured = optionValue('targetSpeed', text);
  if (quantityOf('speed', measured) !== 0 && !model.hasTargets) {
    const hint = '`delayed` and `propagation` have target speeds.';
    throw new InputError(`\`${modelName}\` brakes only to a stand`, measured.location, hint);
  }
  return magnitudeOf('speed', measured);
}
