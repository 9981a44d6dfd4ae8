// Mitsch, Gario, Budnik, Golm and Platzer, "Formal verification of train control with air pressure brakes" (2017).
// The paper's track is level. With `slope` at 0, these are its formulas.

import { formula, type RealFormula, substituteIn } from '../formulas/formula.js';
import { BRAKE_HOLDS, type BrakingModel, reaction, travel } from './model.js';

const net = formula`brake - slope`;

/** Formula (2). It means nothing unless the service brake is stronger than the slope. */
export const SERVICE_DISTANCE = formula`(speed^2 - target^2) / (2 * (service - slope))`;
export const SERVICE_SUFFICES = formula`service > slope & room >= ${SERVICE_DISTANCE}`;

/** A cycle at some acceleration, and then a distance from the speed that it leaves. */
function afterCycle(acceleration: RealFormula, distance: RealFormula): RealFormula {
  return formula`${travel(acceleration, formula`cycle`)} + ${substituteIn(distance, { speed: formula`speed + ${acceleration} * cycle` })}`;
}

/** With so long to wait for the brake. */
export function delayedDistance(wait: RealFormula): RealFormula {
  return formula`${travel(formula`slope`, wait)} + ((speed + slope * ${wait})^2 - target^2) / (2 * ${net})`;
}

const delayedMargin = afterCycle(formula`traction + slope`, delayedDistance(formula`delay`));

/** Model 4: the brake does nothing until it acts in full. The margin is formula (9), and the earliness (25). */
export const DELAYED: BrakingModel = {
  theorem: "Mitsch et al.'s Theorem 1",
  margin: delayedMargin,
  brakingDistance: delayedDistance(formula`delay`),
  deceleration: formula`if(elapsed >= delay, brake, 0)`,
  hasTargets: true,
  earliness: formula`${reaction(formula`traction`, formula`brake`)} + (speed + traction * cycle) * delay`,
  assumptions: [BRAKE_HOLDS],
};

/** Formulas (19) to (21): a slow train stops before the brake is full. */
const onTheLevel = formula`if(speed >= ${net}^2 / (2 * jerk),
  speed^2 / (2 * ${net}) + speed * ${net} / (2 * jerk) - ${net}^3 / (24 * jerk^2),
  2 / 3 * speed * sqrt(2 * speed / jerk))`;
/** On a descent, the train gains speed until the brake matches the slope. */
const stoppingDistance = formula`sealed(speed * slope / jerk + slope^3 / (3 * jerk^2) + ${substituteIn(onTheLevel, { speed: formula`speed + slope^2 / (2 * jerk)` })})`;
export const PENALTY_MARGIN = afterCycle(formula`max(0, acceleration + slope)`, stoppingDistance);
export const SERVICE_MARGIN = formula`${SERVICE_DISTANCE} + ${reaction(formula`traction + slope`, formula`service - slope`)}`;

/**
 * Model 6: the brake builds up evenly. The margin is the least of (13) to (18). Slow or fast is decided by the speed
 * after the cycle, which is the one that is braked from.
 */
export const PROPAGATION: BrakingModel = {
  theorem: "Mitsch et al.'s Theorem 2",
  margin: formula`if(service > slope, min(${SERVICE_MARGIN}, ${PENALTY_MARGIN}), ${PENALTY_MARGIN})`,
  brakingDistance: stoppingDistance,
  deceleration: formula`min(brake, jerk * elapsed)`,
  hasTargets: true,
  coasts: true,
  assumptions: [BRAKE_HOLDS],
};
