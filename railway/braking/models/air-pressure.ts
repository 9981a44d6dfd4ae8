// Two models of a train whose penalty brake takes time to act, and whose weaker service brake acts at once. They follow
// Mitsch, Gario, Budnik, Golm and Platzer, "Formal verification of train control with air pressure brakes" (2017), and
// the numbers of models and formulas are that paper's. Its track is level. With `slope` at 0, these are its formulas.

import { type RealFormula, substituteIn } from '../formulas/formula.js';
import { formula } from '../formulas/parser.js';
import { BRAKE_HOLDS, type BrakingModel, distanceRun, reactionDistance, speedAfterCycle } from './model.js';

// What the traction and the two brakes come to on the steepest descent.
const NET_TRACTION = formula`traction + slope`;
const NET_SERVICE = formula`service - slope`;
const NET_BRAKE = formula`brake - slope`;

/**
 * Formula (2): the distance to the target speed with the service brake alone. It means nothing unless that brake is
 * stronger than the slope.
 */
export const SERVICE_DISTANCE = formula`(speed^2 - target^2) / (2 * ${NET_SERVICE})`;
export const SERVICE_SUFFICES = formula`service > slope & room >= ${SERVICE_DISTANCE}`;

/** The room for a cycle at some acceleration, and then for a braking distance from the speed that it leaves. */
function afterCycle(acceleration: RealFormula, brakingDistance: RealFormula): RealFormula {
  const braking = substituteIn(brakingDistance, { speed: speedAfterCycle(acceleration) });
  return formula`${distanceRun(acceleration, formula`cycle`)} + ${braking}`;
}

/** The distance to the target speed, if the train rolls downhill for the time `wait` and is then braked in full. */
export function delayedDistance(wait: RealFormula): RealFormula {
  const rolling = distanceRun(formula`slope`, wait);
  return formula`${rolling} + ((speed + slope * ${wait})^2 - target^2) / (2 * ${NET_BRAKE})`;
}

/** Formula (25): the most by which the delayed model reaches its target speed early, on level track. */
export const DELAYED_EARLINESS = formula`${reactionDistance(formula`traction`, formula`brake`)}
  + (speed + traction * cycle) * delay`;

/** Model 4: the penalty brake does nothing until it acts in full. The margin is formula (9). */
export const DELAYED: BrakingModel = {
  theorem: "Mitsch et al.'s Theorem 1",
  margin: afterCycle(NET_TRACTION, delayedDistance(formula`delay`)),
  brakingDistance: delayedDistance(formula`delay`),
  deceleration: formula`if(elapsed >= delay, brake, 0)`,
  hasTargets: true,
  earliness: DELAYED_EARLINESS,
  assumptions: [BRAKE_HOLDS],
};

/**
 * Formulas (19) to (21): the distance to a stand while the net deceleration builds up from 0. A fast train is still
 * moving when the brake is full, and a slow one stops before then.
 */
const STOP_FROM_NO_DECELERATION = formula`if(speed >= ${NET_BRAKE}^2 / (2 * jerk),
  speed^2 / (2 * ${NET_BRAKE}) + speed * ${NET_BRAKE} / (2 * jerk) - ${NET_BRAKE}^3 / (24 * jerk^2),
  2 / 3 * speed * sqrt(2 * speed / jerk))`;

// On a descent, the train first gains speed until the brake matches the slope. The paper's formulas apply from there.
const RUN_TO_PEAK_SPEED = formula`speed * slope / jerk + slope^3 / (3 * jerk^2)`;
const PEAK_SPEED = formula`speed + slope^2 / (2 * jerk)`;
const STOP_FROM_PEAK_SPEED = substituteIn(STOP_FROM_NO_DECELERATION, { speed: PEAK_SPEED });
const STOPPING_DISTANCE = formula`sealed(${RUN_TO_PEAK_SPEED} + ${STOP_FROM_PEAK_SPEED})`;

/** The room to drive for one more cycle, and then to stop with the penalty brake. */
export const PENALTY_MARGIN = afterCycle(formula`max(0, acceleration + slope)`, STOPPING_DISTANCE);
/** The room to drive for one more cycle, and then to reach the target speed with the service brake. */
export const SERVICE_MARGIN = formula`${SERVICE_DISTANCE} + ${reactionDistance(NET_TRACTION, NET_SERVICE)}`;

/**
 * Model 6: the penalty brake builds up evenly. The margin is the least of formulas (13) to (18). Whether the train is
 * slow or fast is decided by its speed after the cycle, which is the one that it is braked from.
 */
export const PROPAGATION: BrakingModel = {
  theorem: "Mitsch et al.'s Theorem 2",
  margin: formula`if(service > slope, min(${SERVICE_MARGIN}, ${PENALTY_MARGIN}), ${PENALTY_MARGIN})`,
  brakingDistance: STOPPING_DISTANCE,
  deceleration: formula`min(brake, jerk * elapsed)`,
  hasTargets: true,
  coasts: true,
  assumptions: [BRAKE_HOLDS],
};
