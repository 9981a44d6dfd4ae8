// Platzer and Quesel, "Logical verification and systematic parametric analysis in train control" (2008).
// The paper's track is level. Here the steepest descent adds to the traction, and takes from the brake.

import { formula } from '../formulas/formula.js';
import { BRAKE_HOLDS, type BrakingModel, reaction } from './model.js';

const brakingDistance = formula`speed^2 / (2 * (brake - slope))`;

export const ETCS: BrakingModel = {
  theorem: "Platzer and Quesel's Proposition 1",
  margin: formula`${brakingDistance} + ${reaction(formula`traction + slope`, formula`brake - slope`)}`,
  brakingDistance,
  deceleration: formula`brake`,
  assumptions: [BRAKE_HOLDS],
};
