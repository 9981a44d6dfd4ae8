// What a braking model consists of, and the pieces of kinematics that several models share. The quantities in the
// formulas are explained in ../formulas/names.ts.

import type { RealFormula } from '../formulas/formula.js';
import { formula } from '../formulas/parser.js';

/** A condition on the train and the track that a model's theorem takes for granted. */
export interface Assumption {
  readonly condition: RealFormula;
  /** The condition in words. */
  readonly premise: string;
  /** What to say if it does not hold. */
  readonly failure: string;
  /** Whether the model's formulas mean nothing without it. */
  readonly isEssential?: boolean;
}

/** A controller that leaves the driver in control while the room is more than its margin, and otherwise brakes. */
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

export const BRAKE_HOLDS: Assumption = {
  condition: formula`brake > slope`,
  premise: 'the brake can hold the train on the steepest descent',
  failure: 'the brake cannot hold the train on the steepest descent',
  isEssential: true,
};

/** The distance that the train runs in some time at a constant acceleration, starting at `speed`. */
export function distanceRun(acceleration: RealFormula, time: RealFormula): RealFormula {
  return formula`speed * ${time} + ${acceleration} * ${time}^2 / 2`;
}

/** The speed after one cycle at a constant acceleration. */
export function speedAfterCycle(acceleration: RealFormula): RealFormula {
  return formula`speed + ${acceleration} * cycle`;
}

/**
 * What a cycle at some acceleration adds to the room that is needed: the distance run in it, and the distance to lose
 * the speed gained. This is Platzer and Quesel's term.
 */
export function reactionDistance(acceleration: RealFormula, deceleration: RealFormula): RealFormula {
  return formula`(${acceleration} / ${deceleration} + 1) * ${distanceRun(acceleration, formula`cycle`)}`;
}

/** The distance to a stand, while the deceleration rises at the rate `jerk` from `present` to `full` and then stays so. */
export function rampDistance(speed: RealFormula, present: RealFormula, full: RealFormula): RealFormula {
  // The ramp lasts until the brake is full or the train has stopped, whichever comes first.
  const time = formula`min(${full} - ${present}, sqrt(${present}^2 + 2 * jerk * ${speed}) - ${present}) / jerk`;
  const onRamp = formula`${speed} * ${time} - ${present} * ${time}^2 / 2 - jerk * ${time}^3 / 6`;
  const speedLeft = formula`${speed} - ${present} * ${time} - jerk * ${time}^2 / 2`;
  return formula`sealed(${onRamp} + ${speedLeft}^2 / (2 * ${full}))`;
}
