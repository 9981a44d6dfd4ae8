import { formula, type RealFormula } from '../formulas/formula.js';

export interface Assumption {
  readonly condition: RealFormula;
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
  readonly margin: RealFormula;
  /** The same with no time to react. It is also the least authority that a radio block centre may give. */
  readonly brakingDistance: RealFormula;
  /** The least deceleration that it counts on, `elapsed` after it decides to brake. */
  readonly deceleration: RealFormula;
  /** Whether it brakes for a target speed, and with the service brake alone where that is enough. */
  readonly hasTargets?: boolean;
  /** Whether it lets a train that is down to its target speed coast. */
  readonly coasts?: boolean;
  /** How far before the end of authority the penalty brake can have done its work, on level track. */
  readonly earliness?: RealFormula;
  readonly assumptions: readonly Assumption[];
}

/** In `time`, from `speed`. */
export const travel = (acceleration: RealFormula, time: RealFormula): RealFormula =>
  formula`speed * ${time} + ${acceleration} * ${time}^2 / 2`;

/** What a cycle at some acceleration adds to the distance needed: Platzer and Quesel's term. */
export const reaction = (acceleration: RealFormula, deceleration: RealFormula): RealFormula =>
  formula`(${acceleration} / ${deceleration} + 1) * ${travel(acceleration, formula`cycle`)}`;

/** To a stand, while the deceleration rises by `jerk` from `present` to `full`. */
export function rampDistance(speed: RealFormula, present: RealFormula, full: RealFormula): RealFormula {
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
