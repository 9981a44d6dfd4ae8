// The proof obligations of each braking theorem. A theorem is proved by induction over the controller's cycles, with an
// invariant that says there is room to brake. The obligations say that the invariant implies safety, and that driving
// and braking keep it. The motion within a cycle is solved by hand, so each is a formula of real arithmetic.
// docs/braking.md lists what else is argued by hand.

import { allOf, quantitiesIn, type QuantityReplacements, type RealFormula, substituteIn } from '../formulas/formula.js';
import type { QuantityName } from '../formulas/names.js';
import { formula } from '../formulas/parser.js';
import {
  DELAYED,
  DELAYED_EARLINESS,
  delayedDistance,
  PENALTY_MARGIN,
  SERVICE_MARGIN,
  SERVICE_SUFFICES,
} from '../models/air-pressure.js';
import { type ModelName, MODELS } from '../models/catalogue.js';
import {
  FULL_DECELERATION,
  IMMEDIATE_DECELERATION,
  LOCAL_ACCELERATION,
  RESISTED_ACCELERATION,
  WORST_ACCELERATION,
} from '../models/fra.js';
import { distanceRun, speedAfterCycle } from '../models/model.js';
import { lemmaInstance, ON_RAMP, RAMP_DISTANCE, RAMP_LEMMAS } from './ramp.js';

/** One step of a proof: the premise implies the conclusion, for all values of the quantities. */
interface ProofStep {
  readonly name: string;
  readonly premise: RealFormula;
  readonly conclusion: RealFormula;
}

/** A step whose premise also has all that it may assume, so that it can go to a solver by itself. */
export interface ProofObligation extends ProofStep {
  /** Whether the solver is to treat each sealed part as an unknown. */
  readonly isSealed: boolean;
}

/** The name of the step that depends on the margin. It is the one that fails if the margin is too small. */
export const DRIVING_STEP = 'driving';

const NOT_NEGATIVE: readonly QuantityName[] = [
  'speed',
  'target',
  'traction',
  'service',
  'delay',
  'slope',
  'climb',
  'gradeChange',
  'curveChange',
  'rolling',
  'friction',
  'drag',
  'time',
  'reached',
];

/** What may be assumed of a quantity wherever it occurs. */
const RANGES: Partial<Record<QuantityName, RealFormula>> = {
  ...Object.fromEntries(NOT_NEGATIVE.map((name) => [name, formula`${{ name }} >= 0`])),
  cycle: formula`cycle > 0`,
  brake: formula`brake > 0`,
  jerk: formula`jerk > 0`,
  curve: formula`curve <= 0`,
};

// Safety, for a train that must stop and for one with a target speed.
const WITHIN_AUTHORITY = formula`room >= 0`;
const SLOW_ENOUGH_AT_END = formula`room > 0 | speed <= target`;

const FULL_TRACTION = formula`traction + slope`;

function hasRoom(distance: RealFormula): RealFormula {
  return formula`room >= ${distance}`;
}

/** After some `time`, the train is no faster and no further than one that keeps to a bound on its acceleration. */
function movesWithin(bound: RealFormula): RealFormula {
  return formula`reached <= speed + ${bound} * time & travelled <= ${distanceRun(bound, formula`time`)}`;
}

/** The controller sees room for its margin, and lets the train drive for up to a cycle. */
function drivesWithin(margin: RealFormula, bound: RealFormula): RealFormula {
  return formula`room >= ${margin} & time <= cycle & ${movesWithin(bound)}`;
}

/** A condition as it reads after the train has moved. `changes` has what else is different by then. */
function afterMoving(condition: RealFormula, changes: QuantityReplacements = {}): RealFormula {
  return substituteIn(condition, { speed: formula`reached`, room: formula`room - travelled`, ...changes });
}

/** The steps for a brake that acts at once, with a net `deceleration`. `driving` says how a train may be driven. */
function immediateSteps(model: ModelName, deceleration: RealFormula, driving: RealFormula): ProofStep[] {
  const invariant = hasRoom(MODELS[model].brakingDistance);
  const braking = movesWithin(formula`-${deceleration}`);
  return [
    { name: 'safety', premise: invariant, conclusion: WITHIN_AUTHORITY },
    { name: DRIVING_STEP, premise: allOf([invariant, driving]), conclusion: afterMoving(invariant) },
    { name: 'braking', premise: allOf([invariant, braking]), conclusion: afterMoving(invariant) },
  ];
}

/** The speed is bounded more tightly, for as long as the train can gain any against its resistance. */
function resistanceSteps(margin: RealFormula): ProofStep[] {
  const resisted = formula`${RESISTED_ACCELERATION} < 0 | reached <= speed + ${RESISTED_ACCELERATION} * time`;
  const driving = allOf([drivesWithin(margin, LOCAL_ACCELERATION), resisted]);
  return immediateSteps('resistance', IMMEDIATE_DECELERATION, driving);
}

/** Where the service brake suffices the train is safe, and using that brake keeps it so. */
const SERVICE_STEPS: ProofStep[] = [
  { name: 'service-safety', premise: SERVICE_SUFFICES, conclusion: SLOW_ENOUGH_AT_END },
  {
    name: 'service-braking',
    premise: allOf([SERVICE_SUFFICES, movesWithin(formula`slope - service`)]),
    conclusion: afterMoving(SERVICE_SUFFICES),
  },
];

/** The invariant is that the service brake suffices, or that the penalty brake does once `delay` is over. */
function delayedSteps(margin: RealFormula): ProofStep[] {
  const invariant = hasRoom(DELAYED.brakingDistance);
  const onceApplied = hasRoom(delayedDistance(formula`0`));
  return [
    { name: 'safety', premise: invariant, conclusion: SLOW_ENOUGH_AT_END },
    { name: DRIVING_STEP, premise: drivesWithin(margin, FULL_TRACTION), conclusion: afterMoving(invariant) },
    {
      name: 'waiting',
      premise: allOf([invariant, formula`time <= delay`, movesWithin(formula`slope`)]),
      conclusion: afterMoving(invariant, { delay: formula`delay - time` }),
    },
    {
      name: 'braking',
      premise: allOf([onceApplied, movesWithin(formula`slope - brake`)]),
      conclusion: afterMoving(onceApplied),
    },
    ...SERVICE_STEPS,
  ];
}

/** For a brake that builds up, the invariant is the room to stop from the `present` deceleration. */
const RAMP_INVARIANT = formula`present <= full & room >= ${RAMP_DISTANCE}`;

/** The steps for such a brake from the moment that it is applied. They are the same for every model that has one. */
function rampBrakingSteps(): ProofStep[] {
  const onceFull = substituteIn(RAMP_INVARIANT, { present: formula`full` });
  const buildsUp = allOf([
    RAMP_INVARIANT,
    formula`${ON_RAMP.present} <= full`,
    formula`reached <= ${ON_RAMP.speed}`,
    formula`travelled <= ${ON_RAMP.travelled}`,
    lemmaInstance('ramp-is-used-up-as-planned'),
    lemmaInstance('ramp-grows-with-speed', { speed: ON_RAMP.speed, present: ON_RAMP.present }),
  ]);
  const brakesInFull = allOf([
    onceFull,
    movesWithin(formula`-full`),
    lemmaInstance('ramp-ends-in-steady-braking'),
    lemmaInstance('ramp-ends-in-steady-braking', { speed: formula`reached` }),
  ]);
  const steps: ProofStep[] = [
    {
      name: 'safety',
      premise: allOf([RAMP_INVARIANT, lemmaInstance('ramp-is-positive')]),
      conclusion: WITHIN_AUTHORITY,
    },
    { name: 'building-up', premise: buildsUp, conclusion: afterMoving(RAMP_INVARIANT, { present: ON_RAMP.present }) },
    { name: 'braking', premise: brakesInFull, conclusion: afterMoving(onceFull) },
  ];
  return steps.map((step) => ({ ...step, premise: formula`full > 0 & ${step.premise}` }));
}

/** Driving leaves room for a brake whose net deceleration is `present` when it is applied, and rises to `full`. */
function rampDrivingStep(
  margin: RealFormula,
  bound: RealFormula,
  ramp: { readonly present: RealFormula; readonly full: RealFormula },
): ProofStep {
  const slowerNeedsLess = lemmaInstance('ramp-grows-with-speed', { speed: speedAfterCycle(bound), ...ramp });
  return {
    name: DRIVING_STEP,
    premise: allOf([drivesWithin(margin, bound), slowerNeedsLess]),
    conclusion: afterMoving(RAMP_INVARIANT, ramp),
  };
}

function airBrakeSteps(margin: RealFormula): ProofStep[] {
  const ramp = { present: IMMEDIATE_DECELERATION, full: FULL_DECELERATION };
  return [...rampBrakingSteps(), rampDrivingStep(margin, LOCAL_ACCELERATION, ramp)];
}

/** Driving with the penalty margin of the propagation model leaves room for the penalty brake. */
function penaltyDrivingStep(): ProofStep {
  const bound = formula`max(0, acceleration + slope)`;
  const ramp = { present: formula`-slope`, full: formula`brake - slope` };
  const { premise, conclusion } = rampDrivingStep(PENALTY_MARGIN, bound, ramp);
  const coversRamp = lemmaInstance('slow-and-fast-cover-the-ramp', { speed: speedAfterCycle(bound) });
  return { name: 'penalty-driving', premise: allOf([premise, coversRamp]), conclusion };
}

/**
 * The margin must cover that of the service brake or that of the penalty brake, and each of those then has its own
 * steps. On the level, a train that is down to its target speed may also coast.
 */
function propagationSteps(margin: RealFormula): ProofStep[] {
  const coversEither = formula`service > slope & ${hasRoom(SERVICE_MARGIN)} | ${hasRoom(PENALTY_MARGIN)}`;
  const isSlow = formula`speed <= target`;
  return [
    { name: DRIVING_STEP, premise: hasRoom(margin), conclusion: coversEither },
    {
      name: 'service-driving',
      premise: formula`service > slope & ${drivesWithin(SERVICE_MARGIN, FULL_TRACTION)}`,
      conclusion: afterMoving(SERVICE_SUFFICES),
    },
    ...rampBrakingSteps(),
    penaltyDrivingStep(),
    ...SERVICE_STEPS,
    { name: 'coasting', premise: allOf([isSlow, movesWithin(formula`0`)]), conclusion: afterMoving(isSlow) },
  ];
}

/** By model, the steps that show that a margin is enough. */
const STEPS: Record<ModelName, (margin: RealFormula) => ProofStep[]> = {
  etcs: (margin) => immediateSteps('etcs', formula`brake - slope`, drivesWithin(margin, FULL_TRACTION)),
  delayed: delayedSteps,
  propagation: propagationSteps,
  conservative: (margin) =>
    immediateSteps('conservative', IMMEDIATE_DECELERATION, drivesWithin(margin, WORST_ACCELERATION)),
  slope: (margin) => immediateSteps('slope', IMMEDIATE_DECELERATION, drivesWithin(margin, LOCAL_ACCELERATION)),
  'air-brake': airBrakeSteps,
  resistance: resistanceSteps,
};

/** Adds the model's assumptions to a step's premise, and the range of each quantity that then occurs. */
function obligationOf({ name, premise, conclusion }: ProofStep, assumptions: readonly RealFormula[]): ProofObligation {
  const assumed = allOf([...assumptions, premise]);
  const ranges = [...quantitiesIn(allOf([assumed, conclusion]))].flatMap((quantity) => RANGES[quantity] ?? []);
  return { name, premise: allOf([...ranges, assumed]), conclusion, isSealed: true };
}

/** The lemmas are proved for a jerk of 1, since the unit of time can always be chosen to make it so. */
function lemmaObligations(): ProofObligation[] {
  const unitJerk = { jerk: formula`1` };
  return Object.entries(RAMP_LEMMAS).map(([name, { premise, conclusion }]) => ({
    name,
    premise: substituteIn(premise, unitJerk),
    conclusion: substituteIn(conclusion, unitJerk),
    isSealed: false,
  }));
}

/** What must be proved for a model to be safe with some margin, which is by default its own. */
export function safetyObligations(name: ModelName, margin = MODELS[name].margin): ProofObligation[] {
  const model = MODELS[name];
  const assumptions = model.assumptions.map(({ condition }) => condition);
  const lemmas = quantitiesIn(model.margin).has('jerk') ? lemmaObligations() : [];
  return [...lemmas, ...STEPS[name](margin).map((step) => obligationOf(step, assumptions))];
}

/**
 * Mitsch et al.'s Theorem 3, on level track. If the delayed model begins to brake with less room than its margin, then
 * no more room than its earliness is left when it is down to the target speed.
 */
export function earlinessObligations(): ProofObligation[] {
  const hasFinished = formula`reached <= target & room < ${DELAYED.margin} & slope = 0`;
  const conclusion = formula`room - travelled <= ${DELAYED_EARLINESS}`;
  const whileBraking = distanceRun(formula`-brake`, formula`time`);
  const steps: ProofStep[] = [
    { name: 'waiting', premise: formula`${hasFinished} & reached = speed & travelled >= 0`, conclusion },
    {
      name: 'braking',
      premise: formula`${hasFinished} & reached = speed - brake * time & travelled = speed * delay + ${whileBraking}`,
      conclusion,
    },
  ];
  return steps.map((step) => obligationOf(step, []));
}
