// A train runs up to its end of authority, under a model's controller and under the FRA's base algorithm.
// After section VII of Kabra et al. It shows how early each brakes, and proves nothing.

import { InputError } from '../../io/diagnostic.js';
import { FOOT, magnitudeOf, MILE_PER_HOUR, optionValue } from '../../io/quantities.js';
import { decide, type BrakeDecision, effortOf } from './controller.js';
import { evaluateFormula } from './formulas/evaluation.js';
import type { Values } from './formulas/names.js';
import { Motion } from './motion.js';
import { type Profile, type ProfileOptions, readProfile } from './profile.js';
import { failedAssumptions, targetOf, type BrakingTrain } from './train.js';

export const BASE_CONTROLLERS = ['base', 'base-without-offset'] as const;

export interface SimulationOptions extends ProfileOptions {
  readonly speed: string;
  readonly targetSpeed?: string;
  /** One end of authority, or `FROM..TO/STEP`, or both. */
  readonly authority?: string;
  readonly sweep?: string;
  /** Of the base algorithm: its step of integration, and what it adds to its prediction. */
  readonly eulerStep?: string;
  readonly offset?: string;
  readonly offsetTime?: string;
}

/** At the start of a cycle. */
export interface Sample {
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  readonly acceleration: number;
  readonly braking: boolean;
}

export interface BrakingRun {
  readonly controller: string;
  readonly authority: number;
  /** Absent if the train stalls before it is braked. */
  readonly brakesAt?: number;
  /** Where it stops, or is down to the target speed. Absent if it never is. */
  readonly stopsAt?: number;
  /** Below 0, an overshoot. */
  readonly undershoot?: number;
  readonly outcome: 'within' | 'early' | 'overshoot' | 'stalls';
  readonly samples: readonly Sample[];
}

export interface Simulated {
  readonly failedAssumptions: readonly string[];
  /** The most undershoot that the FRA's objective allows at this speed. */
  readonly objective: number;
  readonly runs: readonly BrakingRun[];
  /** By controller, and then by end of authority. These have no samples. */
  readonly sweep: readonly (readonly BrakingRun[])[];
  readonly profile: Profile;
}

type Controller = (situation: Values, motion: Motion) => BrakeDecision;

const MAX_SWEPT = 10_000;
const MAX_CYCLES = 1_000_000;
/** In seconds. A train that is still moving after braking for so long has run away. */
const LONGEST_BRAKING = 3600;
/** In metres: the error of the integration. */
const TOLERANCE = 1e-6;

/** The stop as forward Euler steps predict it, with no allowance for the time to the next decision. */
function baseAlgorithm(step: number, offset: number, offsetTime: number): Controller {
  return ({ room, target }, motion) => {
    let { position, speed } = motion;
    const limit = position + room - offset - offsetTime * speed;
    for (let time = 0; speed > target && position < limit && time < LONGEST_BRAKING; time += step)
      [position, speed] = [
        position + speed * step,
        speed + (motion.drift(position, speed) - motion.brakeAfter(time)) * step,
      ];
    return position >= limit || speed > target ? 'penalty' : 'drive';
  };
}

function sweptEnds(text: string): number[] {
  const { location } = optionValue('sweep', text);
  const parts = /^(.+)\.\.(.+)\/(.+)$/.exec(text)?.slice(1);
  if (parts === undefined) throw new InputError('expected FROM..TO/STEP, such as 4000ft..8000ft/10ft', location);
  const [from, to, step] = parts.map((part) => magnitudeOf('length', { text: part, location }, false));
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (count < 1 || count > MAX_SWEPT)
    throw new InputError(`a sweep must go upwards, over at most ${MAX_SWEPT} values`, location);
  return Array.from({ length: count }, (_, index) => from + index * step);
}

export function simulateBraking(train: BrakingTrain, options: SimulationOptions): Simulated {
  const { model, real } = train;
  const profile = readProfile(options, train.length);
  const speed = magnitudeOf('speed', optionValue('speed', options.speed));
  const values = { ...train.values, ...profile.bounds, target: targetOf(train, options.targetSpeed) };
  const objective = (speed < 30 * MILE_PER_HOUR ? 500 : 1000) * FOOT;
  const step = magnitudeOf('time', optionValue('euler-step', options.eulerStep ?? '1s'), false);
  if (step < 0.001) throw new InputError('--euler-step must be at least 1ms');
  const offset = magnitudeOf('length', optionValue('offset', options.offset ?? '1000ft'));
  const offsetTime = magnitudeOf('time', optionValue('offset-time', options.offsetTime ?? '10s'));
  const failed = failedAssumptions(train, values);
  const isHopeless = failed.some(({ isEssential }) => isEssential);
  const controllers: [string, Controller][] = [
    [train.modelName, (situation) => (isHopeless ? 'penalty' : decide(model, situation))],
    [BASE_CONTROLLERS[0], baseAlgorithm(step, offset, offsetTime)],
    [BASE_CONTROLLERS[1], baseAlgorithm(step, 0, 0)],
  ];

  /** The driver keeps the speed as well as the locomotive can. The penalty brake, once applied, stays on. */
  const run = ([name, controller]: [string, Controller], authority: number): BrakingRun => {
    const motion = new Motion(real, profile, 0, speed);
    const samples: Sample[] = [];
    let [brakesAt, braking]: [number | undefined, boolean] = [undefined, false];
    for (let isOver = false; !isOver && motion.elapsed < LONGEST_BRAKING;) {
      if (samples.length === MAX_CYCLES) throw new InputError(`the run takes more than ${MAX_CYCLES} cycles`);
      const { time, position } = motion;
      const wanted = (speed - motion.speed) / real.cycle - motion.drift();
      const acceleration = Math.max(-real.service, Math.min(real.traction, wanted));
      const situation = {
        ...values,
        ...profile.at(position),
        speed: motion.speed,
        room: authority - position,
        acceleration,
      };
      const decision: BrakeDecision = braking ? 'penalty' : controller(situation, motion);
      braking = decision === 'penalty';
      if (decision !== 'drive') brakesAt ??= position;
      const effort = braking ? -real.service : effortOf(decision, situation);
      samples.push({ time, position, speed: motion.speed, acceleration: effort, braking });
      if (braking) motion.brake(real.cycle, values.target);
      else motion.drive(effort, real.cycle);
      isOver = braking
        ? motion.isHeldAt(values.target)
        : motion.speed === 0 || (motion.speed <= values.target && motion.position >= authority);
    }
    samples.push({
      time: motion.time,
      position: motion.position,
      speed: motion.speed,
      acceleration: -real.service,
      braking: true,
    });
    const common = { controller: name, authority, brakesAt, samples };
    if (motion.speed > values.target) return { ...common, outcome: 'overshoot' };
    const passedSlowly =
      values.target > 0 &&
      samples.every((each) => each.position < authority || each.speed <= values.target) &&
      !braking;
    const undershoot = passedSlowly ? 0 : authority - motion.position;
    const outcome =
      undershoot < -TOLERANCE
        ? 'overshoot'
        : brakesAt === undefined && !passedSlowly
          ? 'stalls'
          : undershoot > objective
            ? 'early'
            : 'within';
    return { ...common, stopsAt: authority - undershoot, undershoot, outcome };
  };

  const swept = options.sweep === undefined ? [] : sweptEnds(options.sweep);
  const single =
    options.authority === undefined ? [] : [magnitudeOf('length', optionValue('authority', options.authority), false)];
  const ends = [...single, ...swept];
  if (ends.length === 0) throw new InputError('give --authority, --sweep, or both');
  const needed = isHopeless ? 0 : evaluateFormula(model.brakingDistance, { ...values, speed });
  const tooNear = ends.filter((end) => end < needed).length;
  return {
    failedAssumptions: [
      ...failed.map(({ failure }) => failure),
      ...(tooNear > 0
        ? [
            `the train starts too close: the model needs ${Math.ceil(needed)} m to brake${ends.length > 1 ? `, and ${tooNear} of the ends of authority are nearer` : ''}`,
          ]
        : []),
    ],
    objective,
    runs: single.flatMap((end) => controllers.map((controller) => run(controller, end))),
    sweep:
      swept.length === 0
        ? []
        : controllers.map((controller) => swept.map((end) => ({ ...run(controller, end), samples: [] }))),
    profile,
  };
}
