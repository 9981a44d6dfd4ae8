// Four models of a train on a line with gradients and curves. The first assumes the worst track everywhere, and the
// others use more of what is known in order to brake later. They follow Kabra, Mitsch and Platzer, "Verified train
// controllers for the Federal Railroad Administration model" (2022), and the numbers cited are that paper's.
// As in its Corollary VI.1, the rolling resistance adds to the brake and takes from the traction.

import type { RealFormula } from '../formulas/formula.js';
import { formula } from '../formulas/parser.js';
import {
  type Assumption,
  BRAKE_HOLDS,
  type BrakingModel,
  distanceRun,
  rampDistance,
  speedAfterCycle,
} from './model.js';

/** The net deceleration on the steepest descent from the brake that acts at once. */
export const IMMEDIATE_DECELERATION = formula`service + rolling - slope`;
/** The same once the air brake also acts in full. */
export const FULL_DECELERATION = formula`${IMMEDIATE_DECELERATION} + brake`;

/** The net acceleration under full traction on the steepest descent. */
export const WORST_ACCELERATION = formula`traction - rolling + slope`;

/** The train cannot run further than this in one cycle. */
const FURTHEST_IN_CYCLE = formula`(speed + ${WORST_ACCELERATION} * cycle) * cycle`;

/**
 * Section V-C: a tighter bound on the acceleration in the next cycle, from the grade and the curve here and the most
 * that they can change within reach. The outer `max` matters only to an underpowered train.
 */
export const LOCAL_ACCELERATION = formula`max(0, traction - rolling
  + min(slope, grade + ${FURTHEST_IN_CYCLE} * gradeChange) + min(0, curve + ${FURTHEST_IN_CYCLE} * curveChange))`;

/** That bound, less the resistance that grows with speed. */
export const RESISTED_ACCELERATION = formula`${LOCAL_ACCELERATION} - friction * speed - drag * speed^2`;

function stopWithoutAirBrake(speed: RealFormula): RealFormula {
  return formula`${speed}^2 / (2 * ${IMMEDIATE_DECELERATION})`;
}

function stopWithAirBrake(speed: RealFormula): RealFormula {
  return rampDistance(speed, IMMEDIATE_DECELERATION, FULL_DECELERATION);
}

/** The room for a cycle at some acceleration, and then for a stop from the speed that it leaves. */
function cycleThenStop(
  acceleration: RealFormula,
  stopFrom: (speed: RealFormula) => RealFormula,
  speedReached = speedAfterCycle(acceleration),
): RealFormula {
  return formula`${distanceRun(acceleration, formula`cycle`)} + ${stopFrom(speedReached)}`;
}

const STAYS_STOPPED: Assumption = {
  condition: formula`${IMMEDIATE_DECELERATION} > 0`,
  premise: 'the train can stay stopped on the steepest descent without its air brake',
  failure: 'the train is underpowered: without its air brake it cannot stay stopped on the steepest descent',
  isEssential: true,
};
const CAN_MOVE: Assumption = {
  condition: formula`traction > rolling`,
  premise: 'the traction overcomes the rolling resistance',
  failure: 'the traction does not overcome the rolling resistance',
};
const CAN_CLIMB: Assumption = {
  condition: formula`traction - rolling > climb`,
  premise: 'the train can gain speed on the steepest climb in the tightest curve',
  failure: 'the train is underpowered: it cannot gain speed on the steepest climb in the tightest curve',
};

/** What the models that do not count on the air brake have in common. */
const WITHOUT_AIR_BRAKE = { brakingDistance: stopWithoutAirBrake(formula`speed`), deceleration: formula`service` };

/** Takes the train to be on the steepest descent all the time. */
export const CONSERVATIVE: BrakingModel = {
  ...WITHOUT_AIR_BRAKE,
  theorem: "Kabra et al.'s Theorem IV.1",
  margin: cycleThenStop(WORST_ACCELERATION, stopWithoutAirBrake),
  assumptions: [STAYS_STOPPED, CAN_MOVE],
};

/** Uses the grade and the curve where the train is, for the next cycle. */
export const SLOPE: BrakingModel = {
  ...WITHOUT_AIR_BRAKE,
  theorem: "Kabra et al.'s Theorem V.1",
  margin: cycleThenStop(LOCAL_ACCELERATION, stopWithoutAirBrake),
  assumptions: [STAYS_STOPPED, CAN_CLIMB],
};

/** Does the same, and also counts on the air brake as it builds up. */
export const AIR_BRAKE: BrakingModel = {
  theorem: "Kabra et al.'s Theorem V.2",
  margin: cycleThenStop(LOCAL_ACCELERATION, stopWithAirBrake),
  brakingDistance: stopWithAirBrake(formula`speed`),
  deceleration: formula`service + min(brake, jerk * elapsed)`,
  assumptions: [
    { ...BRAKE_HOLDS, condition: formula`${FULL_DECELERATION} > 0` },
    { ...STAYS_STOPPED, isEssential: false },
    CAN_CLIMB,
  ],
};

const RESISTED_MARGIN = cycleThenStop(LOCAL_ACCELERATION, stopWithoutAirBrake, speedAfterCycle(RESISTED_ACCELERATION));

/**
 * Formulas (13) to (15): as `SLOPE`, but the resistance lessens the speed that a cycle can add. It counts only at a
 * speed at which the train can still accelerate.
 */
export const RESISTANCE: BrakingModel = {
  ...WITHOUT_AIR_BRAKE,
  theorem: "Kabra et al.'s Theorem V.3",
  margin: formula`if(${RESISTED_ACCELERATION} >= 0, ${RESISTED_MARGIN}, ${SLOPE.margin})`,
  assumptions: [STAYS_STOPPED, CAN_CLIMB],
};
