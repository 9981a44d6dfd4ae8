// The simplest braking model, whose brake acts in full at once. It follows Platzer and Quesel, "Logical verification
// and systematic parametric analysis in train control" (2008).
// The paper's track is level. Here the steepest descent adds to the traction, and takes from the brake.

import { formula } from '../formulas/parser.js';
import { BRAKE_HOLDS, type BrakingModel, reactionDistance } from './model.js';

const NET_TRACTION = formula`traction + slope`;
const NET_BRAKE = formula`brake - slope`;
const BRAKING_DISTANCE = formula`speed^2 / (2 * ${NET_BRAKE})`;

export const ETCS: BrakingModel = {
  theorem: "Platzer and Quesel's Proposition 1",
  margin: formula`${BRAKING_DISTANCE} + ${reactionDistance(NET_TRACTION, NET_BRAKE)}`,
  brakingDistance: BRAKING_DISTANCE,
  deceleration: formula`brake`,
  assumptions: [BRAKE_HOLDS],
};
