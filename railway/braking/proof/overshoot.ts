// From a solver's numbers to a run that overshoots, by integration. A failed step of an induction need not be one.

import { evaluateFormula } from '../formulas/evaluation.js';
import { allOf, formula, type RealFormula, quantitiesIn } from '../formulas/formula.js';
import { type QuantityName, UNITS, type Values, ZEROS } from '../formulas/names.js';
import type { BrakingModel } from '../models/model.js';
import { Motion } from '../motion.js';
import { profileOf } from '../profile.js';

export interface Overshoot {
  /** At the decision to drive on, in SI units. */
  readonly values: Partial<Values>;
  /** By which the train passes its end of authority before it is down to the target speed. */
  readonly metres: number;
}

/** Where numbers are sought first, so that they look like a train's. */
const PLAUSIBLE: Partial<Record<QuantityName, RealFormula>> = {
  speed: formula`speed >= 20 & speed <= 40`,
  cycle: formula`cycle >= 0.5 & cycle <= 2`,
  traction: formula`traction >= 0.25 & traction <= 1`,
  acceleration: formula`acceleration = traction & service = 0`,
  brake: formula`brake >= 0.5 & brake <= 1`,
  rolling: formula`rolling = 0 & service >= 0.25 & service <= 1`,
  delay: formula`delay >= 2 & delay <= 30`,
  jerk: formula`jerk >= 0.02 & jerk <= 0.25`,
  ...Object.fromEntries(
    (['target', 'slope', 'grade', 'curve', 'friction', 'drag', 'gradeChange', 'curveChange'] as const).map((name) => [
      name,
      formula`${{ name }} = 0`,
    ]),
  ),
};
/** In metres. Less could be the error of the integration. */
const MIN_OVERSHOOT = 1e-3;
const LONGEST_RUN = 100_000;

export function plausibly(condition: RealFormula): RealFormula {
  return allOf([condition, ...[...quantitiesIn(condition)].flatMap((name) => PLAUSIBLE[name] ?? [])]);
}

/** The train has just more room than its margin, drives for a cycle, and brakes, on the worst track that is allowed. */
export function overshootWith(
  model: BrakingModel,
  margin: RealFormula,
  found: Readonly<Partial<Record<QuantityName, number>>>,
): Overshoot | undefined {
  const { slope = 0, traction = 0, brake = 0, jerk = 0 } = found;
  const start = { ...ZEROS, grade: slope, acceleration: traction, delay: jerk > 0 ? brake / jerk : 0, ...found };
  const room = Math.max(evaluateFormula(margin, start), evaluateFormula(model.brakingDistance, start)) + MIN_OVERSHOOT;
  const values = { ...start, room };
  const rising = (from: number, to: number, rate: number): [number, number][] =>
    rate > 0
      ? [
          [0, from],
          [(to - from) / rate, to],
        ]
      : [[0, from]];
  const track = profileOf(
    rising(Math.min(values.grade, slope), slope, values.gradeChange),
    rising(values.curve, 0, values.curveChange),
  );
  // Where the service brake could take over, the controller might not do as this run does.
  if (!(values.cycle < LONGEST_RUN) || values.acceleration > traction || (model.hasTargets && values.service > 0))
    return undefined;
  const motion = new Motion(values, track, 0, values.speed, model.deceleration);
  motion.drive(values.acceleration, values.cycle);
  while (!motion.isHeldAt(values.target) && motion.time < LONGEST_RUN) motion.brake(1, values.target);
  const metres = motion.position - room;
  const shown = [
    ...new Set<QuantityName>([
      'speed',
      'room',
      'cycle',
      'traction',
      ...quantitiesIn(model.margin),
      ...quantitiesIn(margin),
    ]),
  ].filter((name): name is keyof Values => name in UNITS);
  return metres > MIN_OVERSHOOT
    ? { values: Object.fromEntries(shown.map((name) => [name, values[name]])), metres }
    : undefined;
}
