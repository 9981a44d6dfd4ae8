// Compares a model's controller with the FRA's base algorithm, by running a train up to its end of authority under each.
// It follows section VII of Kabra et al. It shows how early each brakes, and proves nothing.

import { InputError } from '../../io/diagnostic.js';
import { optionName } from '../../io/option-names.js';
import { FOOT, magnitudeOf, MILE_PER_HOUR, optionValue } from '../../io/quantities.js';
import { decide } from './controller.js';
import { evaluateFormula } from './formulas/evaluation.js';
import { type Profile, type ProfileOptions, readProfile } from './profile.js';
import {
  type BrakeController,
  type BrakingRun,
  MAX_BRAKING_TIME,
  type RunConditions,
  simulateApproach,
} from './run.js';
import { type BrakingTrain, failedAssumptions, targetOf } from './train.js';

export const BASE_CONTROLLERS = ['base', 'base-without-offset'] as const;

/** Each quantity is a number with its unit. */
export interface SimulationOptions extends ProfileOptions {
  readonly speed: string;
  readonly targetSpeed?: string;
  /** One end of authority. This or `sweep` must be given. */
  readonly authority?: string;
  /** Many ends of authority, as `FROM..TO/STEP`. */
  readonly sweep?: string;
  /** The base algorithm's step of integration. */
  readonly eulerStep?: string;
  /** What the base algorithm adds to the stop that it predicts: a distance, and a time at the present speed. */
  readonly offset?: string;
  readonly offsetTime?: string;
}

export interface Simulated {
  readonly failedAssumptions: readonly string[];
  /** The most undershoot that the FRA's objective allows at this speed, in metres. */
  readonly objective: number;
  /** The run of each controller to the single end of authority, if one is given. */
  readonly runs: readonly BrakingRun[];
  /** The runs of the sweep, by controller and then by end of authority. These have no samples. */
  readonly sweep: readonly (readonly BrakingRun[])[];
  readonly profile: Profile;
}

/** In seconds and metres. */
interface BaseSettings {
  readonly step: number;
  readonly offset: number;
  readonly offsetTime: number;
}

const MAX_SWEPT = 10_000;
/** In seconds. */
const MIN_EULER_STEP = 0.001;

export function simulateBraking(train: BrakingTrain, options: SimulationOptions): Simulated {
  const conditions = conditionsOf(train, options);
  const { values, speed, objective, profile } = conditions;
  const failed = failedAssumptions(train, values);
  const isModelUsable = !failed.some(({ isEssential }) => isEssential);
  const controllers = [modelController(train, isModelUsable), ...baseControllers(options)];

  const { single, swept } = readEndsOfAuthority(options);
  const needed = isModelUsable ? evaluateFormula(train.model.brakingDistance, { ...values, speed }) : 0;
  const sweepUnder = (controller: BrakeController): BrakingRun[] =>
    swept.map((end) => ({ ...simulateApproach(conditions, controller, end), samples: [] }));
  return {
    failedAssumptions: [...failed.map(({ failure }) => failure), ...tooCloseWarnings([...single, ...swept], needed)],
    objective,
    runs: single.flatMap((end) => controllers.map((controller) => simulateApproach(conditions, controller, end))),
    sweep: swept.length === 0 ? [] : controllers.map(sweepUnder),
    profile,
  };
}

function conditionsOf(train: BrakingTrain, options: SimulationOptions): RunConditions {
  const profile = readProfile(options, train.length);
  const speed = magnitudeOf('speed', optionValue('speed', options.speed));
  const values = { ...train.values, ...profile.bounds, target: targetOf(train, options.targetSpeed) };
  const objectiveInFeet = speed < 30 * MILE_PER_HOUR ? 500 : 1000;
  return { real: train.real, values, profile, speed, objective: objectiveInFeet * FOOT };
}

/** Where the model's formulas mean nothing, the only safe decision is to brake at once. */
function modelController({ modelName, model }: BrakingTrain, isUsable: boolean): BrakeController {
  return { name: modelName, decide: (situation) => (isUsable ? decide(model, situation) : 'penalty') };
}

function baseControllers(options: SimulationOptions): BrakeController[] {
  const step = magnitudeOf('time', optionValue('eulerStep', options.eulerStep ?? '1s'), false);
  if (step < MIN_EULER_STEP) throw new InputError(`${optionName('eulerStep')} must be at least 1ms`);
  const offset = magnitudeOf('length', optionValue('offset', options.offset ?? '1000ft'));
  const offsetTime = magnitudeOf('time', optionValue('offsetTime', options.offsetTime ?? '10s'));
  const [withOffset, withoutOffset] = BASE_CONTROLLERS;
  return [
    baseAlgorithm(withOffset, { step, offset, offsetTime }),
    baseAlgorithm(withoutOffset, { step, offset: 0, offsetTime: 0 }),
  ];
}

/**
 * Predicts by forward Euler steps where the train would stop if it braked now, and brakes if that is within the offset
 * of the end of authority. It makes no allowance for the time to the next decision.
 */
function baseAlgorithm(name: string, { step, offset, offsetTime }: BaseSettings): BrakeController {
  return {
    name,
    decide({ room, target }, motion) {
      let { position, speed } = motion;
      const limit = position + room - offset - offsetTime * speed;
      for (let time = 0; speed > target && position < limit && time < MAX_BRAKING_TIME; time += step) {
        const acceleration = motion.drift(position, speed) - motion.brakeAfter(time);
        position += speed * step;
        speed += acceleration * step;
      }
      return position >= limit || speed > target ? 'penalty' : 'drive';
    },
  };
}

/** `single` has one end of authority or none. */
function readEndsOfAuthority({ authority, sweep }: SimulationOptions): { single: number[]; swept: number[] } {
  if (authority === undefined && sweep === undefined)
    throw new InputError(`give ${optionName('authority')}, ${optionName('sweep')}, or both`);
  const swept = sweep === undefined ? [] : readSweep(sweep);
  const single = authority === undefined ? [] : [magnitudeOf('length', optionValue('authority', authority), false)];
  return { single, swept };
}

function readSweep(text: string): number[] {
  const { location } = optionValue('sweep', text);
  const parts = /^(.+)\.\.(.+)\/(.+)$/.exec(text)?.slice(1);
  if (parts === undefined) throw new InputError('expected FROM..TO/STEP, such as 4000ft..8000ft/10ft', location);
  const [from, to, step] = parts.map((part) => magnitudeOf('length', { text: part, location }, false));
  // The small addition keeps rounding from losing the last value.
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (count < 1 || count > MAX_SWEPT)
    throw new InputError(`a sweep must go upwards, over at most ${MAX_SWEPT} values`, location);
  return Array.from({ length: count }, (_, index) => from + index * step);
}

/** The theorems assume that the train can stop within its authority at the start. */
function tooCloseWarnings(ends: readonly number[], needed: number): string[] {
  const tooNear = ends.filter((end) => end < needed).length;
  if (tooNear === 0) return [];
  const howMany = ends.length > 1 ? `, and ${tooNear} of the ends of authority are nearer` : '';
  return [`the train starts too close: the model needs ${Math.ceil(needed)} m to brake${howMany}`];
}
