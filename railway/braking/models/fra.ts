// Kabra, Mitsch and Platzer, "Verified train controllers for the Federal Railroad Administration model" (2022).
// As in its Corollary VI.1, the rolling resistance adds to the brake and takes from the traction.

import { formula, type RealFormula } from '../formulas/formula.js';
import { type Assumption, BRAKE_HOLDS, type BrakingModel, rampDistance, travel } from './model.js';

/** What the brake that acts at once leaves on the steepest descent. */
export const IMMEDIATE = formula`service + rolling - slope`;
export const ON_THE_STEEPEST = formula`traction - rolling + slope`;

/** Section V-C: how much the track can change within a cycle. The outer bound matters only to an underpowered train. */
const furthest = formula`(speed + ${ON_THE_STEEPEST} * cycle) * cycle`;
export const HEREABOUTS = formula`max(0, traction - rolling
  + min(slope, grade + ${furthest} * gradeChange) + min(0, curve + ${furthest} * curveChange))`;
export const RESISTED = formula`${HEREABOUTS} - friction * speed - drag * speed^2`;

const steady = (speed: RealFormula): RealFormula => formula`${speed}^2 / (2 * ${IMMEDIATE})`;
const withAir = (speed: RealFormula): RealFormula => rampDistance(speed, IMMEDIATE, formula`${IMMEDIATE} + brake`);
const after = (acceleration: RealFormula): RealFormula => formula`speed + ${acceleration} * cycle`;
const during = (acceleration: RealFormula): RealFormula => travel(acceleration, formula`cycle`);

const STOPS: Assumption = {
  condition: formula`${IMMEDIATE} > 0`,
  premise: 'the train can stay stopped on the steepest descent without its air brake',
  failure: 'the train is underpowered: without its air brake it cannot stay stopped on the steepest descent',
  isEssential: true,
};
const MOVES: Assumption = {
  condition: formula`traction > rolling`,
  premise: 'the traction overcomes the rolling resistance',
  failure: 'the traction does not overcome the rolling resistance',
};
const CLIMBS: Assumption = {
  condition: formula`traction - rolling > climb`,
  premise: 'the train can gain speed on the steepest climb in the tightest curve',
  failure: 'the train is underpowered: it cannot gain speed on the steepest climb in the tightest curve',
};

const withoutAir = { brakingDistance: steady(formula`speed`), deceleration: formula`service` };

export const CONSERVATIVE: BrakingModel = {
  ...withoutAir,
  theorem: "Kabra et al.'s Theorem IV.1",
  margin: formula`${during(ON_THE_STEEPEST)} + ${steady(after(ON_THE_STEEPEST))}`,
  assumptions: [STOPS, MOVES],
};

export const SLOPE: BrakingModel = {
  ...withoutAir,
  theorem: "Kabra et al.'s Theorem V.1",
  margin: formula`${during(HEREABOUTS)} + ${steady(after(HEREABOUTS))}`,
  assumptions: [STOPS, CLIMBS],
};

export const AIR_BRAKE: BrakingModel = {
  theorem: "Kabra et al.'s Theorem V.2",
  margin: formula`${during(HEREABOUTS)} + ${withAir(after(HEREABOUTS))}`,
  brakingDistance: withAir(formula`speed`),
  deceleration: formula`service + min(brake, jerk * elapsed)`,
  assumptions: [
    { ...BRAKE_HOLDS, condition: formula`${IMMEDIATE} + brake > 0` },
    { ...STOPS, isEssential: false },
    CLIMBS,
  ],
};

/** Formulas (13) to (15): the resistance counts only at a speed at which the train can still accelerate. */
export const RESISTANCE: BrakingModel = {
  ...withoutAir,
  theorem: "Kabra et al.'s Theorem V.3",
  margin: formula`if(${RESISTED} >= 0, ${during(HEREABOUTS)} + ${steady(after(RESISTED))}, ${SLOPE.margin})`,
  assumptions: [STOPS, CLIMBS],
};
