// One simulated run of a train towards its end of authority, under one controller. The driver keeps the starting speed
// as well as the locomotive can, and the penalty brake stays on once it is applied. Everything is in SI units.

import { InputError } from '../../io/diagnostic.js';
import { type BrakeDecision, effortOf } from './controller.js';
import type { Values } from './formulas/names.js';
import { Motion } from './motion.js';
import type { Profile } from './profile.js';

/** The train at the start of a cycle, and what is commanded for that cycle. */
export interface Sample {
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  readonly acceleration: number;
  /** Whether the penalty brake is applied. */
  readonly braking: boolean;
}

export interface BrakingRun {
  readonly controller: string;
  readonly authority: number;
  /** Where the controller first steps in. It is absent if the train stalls before then. */
  readonly brakesAt?: number;
  /** Where the train stops, or is down to the target speed. It is absent if that never happens. */
  readonly stopsAt?: number;
  /** How far that is short of the end of authority. Below 0, it is an overshoot. */
  readonly undershoot?: number;
  /** `within` and `early` compare the undershoot with the objective. */
  readonly outcome: 'within' | 'early' | 'overshoot' | 'stalls';
  readonly samples: readonly Sample[];
}

export interface BrakeController {
  readonly name: string;
  decide(situation: Values, motion: Motion): BrakeDecision;
}

/** What the runs of one simulation have in common. */
export interface RunConditions {
  /** The train as it moves. */
  readonly real: Values;
  /** The train, the bounds of the track and the target speed, as a controller is told them. */
  readonly values: Values;
  readonly profile: Profile;
  /** The speed at position 0. */
  readonly speed: number;
  /** The most undershoot that does not count as early. */
  readonly objective: number;
}

/** In seconds. A train that is still moving after braking for so long has run away. */
export const MAX_BRAKING_TIME = 3600;
const MAX_CYCLES = 1_000_000;
/** In metres. A smaller overshoot could be the error of the integration. */
const OVERSHOOT_TOLERANCE = 1e-6;

export function simulateApproach(
  conditions: RunConditions,
  controller: BrakeController,
  authority: number,
): BrakingRun {
  return new Approach(conditions, controller, authority).run();
}

class Approach {
  private readonly motion: Motion;
  private readonly samples: Sample[] = [];
  private brakesAt: number | undefined = undefined;
  private isPenaltyApplied = false;

  constructor(
    private readonly conditions: RunConditions,
    private readonly controller: BrakeController,
    private readonly authority: number,
  ) {
    this.motion = new Motion(conditions.real, conditions.profile, 0, conditions.speed);
  }

  run(): BrakingRun {
    do {
      if (this.samples.length === MAX_CYCLES) throw new InputError(`the run takes more than ${MAX_CYCLES} cycles`);
      this.runCycle();
    } while (!this.isOver());
    this.addSample(-this.conditions.real.service, true);
    return this.result();
  }

  private runCycle(): void {
    const { motion } = this;
    const { real, values } = this.conditions;
    const situation = this.situation();
    const decision = this.isPenaltyApplied ? 'penalty' : this.controller.decide(situation, motion);
    if (decision !== 'drive') this.brakesAt ??= motion.position;
    if (decision === 'penalty') {
      this.isPenaltyApplied = true;
      this.addSample(-real.service, true);
      motion.brake(real.cycle, values.target);
    } else {
      const effort = effortOf(decision, situation);
      this.addSample(effort, false);
      motion.drive(effort, real.cycle);
    }
  }

  /** What the controller is told. The driver asks for what would bring back the starting speed within a cycle. */
  private situation(): Values {
    const { motion } = this;
    const { real, values, profile, speed } = this.conditions;
    const wanted = (speed - motion.speed) / real.cycle - motion.drift();
    return {
      ...values,
      ...profile.at(motion.position),
      speed: motion.speed,
      room: this.authority - motion.position,
      acceleration: Math.max(-real.service, Math.min(real.traction, wanted)),
    };
  }

  private addSample(acceleration: number, braking: boolean): void {
    const { time, position, speed } = this.motion;
    this.samples.push({ time, position, speed, acceleration, braking });
  }

  private isOver(): boolean {
    const { motion } = this;
    const { target } = this.conditions.values;
    if (this.isPenaltyApplied) return motion.isHeldAt(target) || motion.elapsed >= MAX_BRAKING_TIME;
    return motion.speed === 0 || (motion.speed <= target && motion.position >= this.authority);
  }

  private result(): BrakingRun {
    const { authority, brakesAt, samples, motion } = this;
    const common = { controller: this.controller.name, authority, brakesAt, samples };
    const hasRunAway = motion.speed > this.conditions.values.target;
    if (hasRunAway) return { ...common, outcome: 'overshoot' };
    if (this.keepsToTargetSpeed()) return { ...common, stopsAt: authority, undershoot: 0, outcome: 'within' };
    const undershoot = authority - motion.position;
    return { ...common, stopsAt: authority - undershoot, undershoot, outcome: this.outcomeOf(undershoot) };
  }

  /** Whether there is a target speed, and the train is never above it beyond the end, without the penalty brake. */
  private keepsToTargetSpeed(): boolean {
    const { target } = this.conditions.values;
    if (target <= 0 || this.isPenaltyApplied) return false;
    return this.samples.every(({ position, speed }) => position < this.authority || speed <= target);
  }

  private outcomeOf(undershoot: number): BrakingRun['outcome'] {
    if (undershoot < -OVERSHOOT_TOLERANCE) return 'overshoot';
    if (this.brakesAt === undefined) return 'stalls';
    return undershoot > this.conditions.objective ? 'early' : 'within';
  }
}
