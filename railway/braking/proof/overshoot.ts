// Turns the solver's counterexample to a step of a proof into a run that overshoots. A failed step of an induction need
// not be a real failure, so a margin is called unsafe only if integrating the motion from those numbers confirms it.

import { evaluateFormula } from '../formulas/evaluation.js';
import { allOf, quantitiesIn, type RealFormula } from '../formulas/formula.js';
import { isValueName, type QuantityName, type Values, ZEROS } from '../formulas/names.js';
import { formula } from '../formulas/parser.js';
import type { BrakingModel } from '../models/model.js';
import { Motion } from '../motion.js';
import { constantKnots, type Knot, type Profile, profileOf } from '../profile.js';

export interface Overshoot {
  /** The quantities that matter, at the decision to drive on, in SI units. */
  readonly values: Partial<Values>;
  /** How far the train passes its end of authority before it is down to the target speed. */
  readonly metres: number;
}

/** The values that the solver found for the quantities in an obligation. */
type Counterexample = Readonly<Partial<Record<QuantityName, number>>>;

const PLAUSIBLY_ZERO: readonly QuantityName[] = [
  'target',
  'slope',
  'grade',
  'curve',
  'friction',
  'drag',
  'gradeChange',
  'curveChange',
];

/** By quantity, what to ask for if it occurs, so that a counterexample looks like a real train on plain track. */
const PLAUSIBLE: Partial<Record<QuantityName, RealFormula>> = {
  speed: formula`speed >= 20 & speed <= 40`,
  cycle: formula`cycle >= 0.5 & cycle <= 2`,
  traction: formula`traction >= 0.25 & traction <= 1`,
  acceleration: formula`acceleration = traction & service = 0`,
  brake: formula`brake >= 0.5 & brake <= 1`,
  rolling: formula`rolling = 0 & service >= 0.25 & service <= 1`,
  delay: formula`delay >= 2 & delay <= 30`,
  jerk: formula`jerk >= 0.02 & jerk <= 0.25`,
  ...Object.fromEntries(PLAUSIBLY_ZERO.map((name) => [name, formula`${{ name }} = 0`])),
};

/** In metres. Less could be the error of the integration. */
const MIN_OVERSHOOT = 1e-3;
/** In seconds. */
const MAX_RUN_TIME = 100_000;

/** Narrows a condition to values that a real train could have. */
export function withPlausibleValues(condition: RealFormula): RealFormula {
  const limits = [...quantitiesIn(condition)].flatMap((name) => PLAUSIBLE[name] ?? []);
  return allOf([condition, ...limits]);
}

/**
 * Runs a train that has just more room than its margin, drives for a cycle, and then brakes, on the worst track that
 * the values allow. It gives nothing if the train stops in time.
 */
export function findOvershoot(model: BrakingModel, margin: RealFormula, found: Counterexample): Overshoot | undefined {
  const values = startingValues(model, margin, found);
  if (!canBeRun(model, values)) return undefined;
  const motion = new Motion(values, worstTrack(values), 0, values.speed, model.deceleration);
  motion.drive(values.acceleration, values.cycle);
  while (!motion.isHeldAt(values.target) && motion.time < MAX_RUN_TIME) motion.brake(1, values.target);
  const metres = motion.position - values.room;
  return metres > MIN_OVERSHOOT ? { values: valuesToShow(values, model, margin), metres } : undefined;
}

/** What the solver left open is made as bad as it can be: the train is on the steepest descent, under full traction. */
function startingValues(model: BrakingModel, margin: RealFormula, found: Counterexample): Values {
  const { slope = 0, traction = 0, brake = 0, jerk = 0 } = found;
  const delay = jerk > 0 ? brake / jerk : 0;
  const values = { ...ZEROS, grade: slope, acceleration: traction, delay, ...found };
  const needed = Math.max(evaluateFormula(margin, values), evaluateFormula(model.brakingDistance, values));
  return { ...values, room: needed + MIN_OVERSHOOT };
}

function canBeRun(model: BrakingModel, { cycle, acceleration, traction, service }: Values): boolean {
  const asksTooMuch = acceleration > traction;
  // Where the service brake could take over, the controller might not do as the run does.
  const mayUseServiceBrake = model.hasTargets && service > 0;
  return cycle < MAX_RUN_TIME && !asksTooMuch && !mayUseServiceBrake;
}

/** The descent gets steeper and the curve gets straighter, each as fast as it may. */
function worstTrack({ grade, slope, gradeChange, curve, curveChange }: Values): Profile {
  return profileOf(risingKnots(Math.min(grade, slope), slope, gradeChange), risingKnots(curve, 0, curveChange));
}

function risingKnots(from: number, to: number, rate: number): Knot[] {
  const start = constantKnots(from);
  return rate > 0 ? [...start, { position: (to - from) / rate, value: to }] : start;
}

function valuesToShow(values: Values, model: BrakingModel, margin: RealFormula): Partial<Values> {
  const names = new Set(['speed', 'room', 'cycle', 'traction', ...quantitiesIn(model.margin), ...quantitiesIn(margin)]);
  return Object.fromEntries([...names].filter(isValueName).map((name) => [name, values[name]]));
}
