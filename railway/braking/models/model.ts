import { formula, type Formula } from '../formulas/formula.js';

export interface Assumption {
  readonly condition: Formula;
  /** In words, and what is the case if it fails. */
  readonly premise: string;
  readonly failure: string;
  /** Whether the formulas then mean nothing. */
  readonly isEssential?: boolean;
}

/** A controller that lets the driver be while the room is more than its margin, and otherwise brakes. */
export interface BrakingModel {
  /** Where its safety is proved. */
  readonly theorem: string;
  /** Enough room to drive for one more cycle, and then to brake. */
  readonly margin: Formula;
  /** The same with no time to react. It is also the least authority that a radio block centre may give. */
  readonly brakingDistance: Formula;
  /** The least deceleration that it counts on, `elapsed` after it decides to brake. */
  readonly deceleration: Formula;
  /** Whether it brakes for a target speed, and with the service brake alone where that is enough. */
  readonly hasTargets?: boolean;
  /** Whether it lets a train that is down to its target speed coast. */
  readonly coasts?: boolean;
  /** How far before the end of authority the penalty brake can have done its work, on level track. */
  readonly earliness?: Formula;
  readonly assumptions: readonly Assumption[];
}

/** In `time`, from `speed`. */
export const travel = (acceleration: Formula, time: Formula): Formula =>
  formula`speed * ${time} + ${acceleration} * ${time}^2 / 2`;

/** What a cycle at some acceleration adds to the distance needed: Platzer and Quesel's term. */
export const reaction = (acceleration: Formula, deceleration: Formula): Formula =>
  formula`(${acceleration} / ${deceleration} + 1) * ${travel(acceleration, formula`cycle`)}`;

/** To a stand, while the deceleration rises by `jerk` from `present` to `full`. */
export function rampDistance(speed: Formula, present: Formula, full: Formula): Formula {
  const time = formula`min(${full} - ${present}, sqrt(${present}^2 + 2 * jerk * ${speed}) - ${present}) / jerk`;
  const left = formula`${speed} - ${present} * ${time} - jerk * ${time}^2 / 2`;
  return formula`sealed(${speed} * ${time} - ${present} * ${time}^2 / 2 - jerk * ${time}^3 / 6 + ${left}^2 / (2 * ${full}))`;
}

export const BRAKE_HOLDS: Assumption = {
  condition: formula`brake > slope`,
  premise: 'the brake can hold the train on the steepest descent',
  failure: 'the brake cannot hold the train on the steepest descent',
  isEssential: true,
};
