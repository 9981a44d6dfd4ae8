// The steps of each theorem's induction, with the motion solved. docs/braking.md lists what is argued by hand.

import { allOf, formula, type RealFormula, quantitiesIn, substituteIn } from '../formulas/formula.js';
import type { QuantityName } from '../formulas/names.js';
import { DELAYED, delayedDistance, PENALTY_MARGIN, SERVICE_MARGIN, SERVICE_SUFFICES } from '../models/air-pressure.js';
import { type ModelName, MODELS } from '../models/catalogue.js';
import { HEREABOUTS, IMMEDIATE, ON_THE_STEEPEST, RESISTED } from '../models/fra.js';
import { travel } from '../models/model.js';
import { instanceOf, type Lemma, LEMMAS, RAMP, RAMPED } from './ramp.js';

export interface ProofObligation {
  readonly name: string;
  readonly premise: RealFormula;
  readonly conclusion: RealFormula;
  readonly isSealed: boolean;
}

type Step = readonly [name: string, premise: RealFormula, conclusion: RealFormula];

const [TIME, ZERO] = [formula`time`, formula`0`];

const RANGES: Partial<Record<QuantityName, RealFormula>> = {
  ...Object.fromEntries(
    (
      [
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
      ] as const
    ).map((name) => [name, formula`${{ name }} >= 0`]),
  ),
  cycle: formula`cycle > 0`,
  brake: formula`brake > 0`,
  jerk: formula`jerk > 0`,
  curve: formula`curve <= 0`,
};

/** The real train is no faster and no further than one that keeps to the bound on its acceleration. */
const moves = (bound: RealFormula): RealFormula =>
  formula`reached <= speed + ${bound} * time & travelled <= ${travel(bound, TIME)}`;
const drives = (margin: RealFormula, bound: RealFormula): RealFormula =>
  formula`room >= ${margin} & time <= cycle & ${moves(bound)}`;
const later = (condition: RealFormula, more: Partial<Record<QuantityName, RealFormula>> = {}): RealFormula =>
  substituteIn(condition, { speed: formula`reached`, room: formula`room - travelled`, ...more });
const hasRoom = (distance: RealFormula): RealFormula => formula`room >= ${distance}`;
const SAFE = formula`room >= 0`;
const SLOW_ENOUGH = formula`room > 0 | speed <= target`;

/** For a brake that acts at once. */
function immediateSteps(
  name: ModelName,
  net: RealFormula,
  driving: readonly (readonly [string, RealFormula])[],
): Step[] {
  const invariant = hasRoom(MODELS[name].brakingDistance);
  return [
    ['safety', invariant, SAFE],
    ...driving.map(([step, premise]): Step => [step, formula`${invariant} & ${premise}`, later(invariant)]),
    ['braking', formula`${invariant} & ${moves(formula`-${net}`)}`, later(invariant)],
  ];
}

const SERVICE_STEPS: Step[] = [
  ['service-safety', SERVICE_SUFFICES, SLOW_ENOUGH],
  ['service-braking', formula`${SERVICE_SUFFICES} & ${moves(formula`slope - service`)}`, later(SERVICE_SUFFICES)],
];

/** The invariant is that the service brake suffices, or that the penalty brake does once `delay` is over. */
function delayedSteps(margin: RealFormula): Step[] {
  const invariant = hasRoom(DELAYED.brakingDistance);
  const applied = hasRoom(delayedDistance(ZERO));
  return [
    ['safety', invariant, SLOW_ENOUGH],
    ['driving', drives(margin, formula`traction + slope`), later(invariant)],
    [
      'waiting',
      formula`${invariant} & time <= delay & ${moves(formula`slope`)}`,
      later(invariant, { delay: formula`delay - time` }),
    ],
    ['braking', formula`${applied} & ${moves(formula`slope - brake`)}`, later(applied)],
    ...SERVICE_STEPS,
  ];
}

/** The invariant is the room to stop from the `present` deceleration, which is `initial` when braking begins. */
function rampSteps(initial: RealFormula, full: RealFormula, margin: RealFormula, bound: RealFormula): Step[] {
  const invariant = formula`present <= full & room >= ${RAMP}`;
  const [reached, fastest] = [formula`reached`, formula`speed + ${bound} * cycle`];
  const saturated = substituteIn(invariant, { present: formula`full` });
  const steps: Step[] = [
    ['safety', formula`${invariant} & ${instanceOf('ramp-is-positive')}`, SAFE],
    [
      'building-up',
      allOf([
        formula`${invariant} & ${RAMPED.present} <= full & reached <= ${RAMPED.speed} & travelled <= ${RAMPED.travel}`,
        instanceOf('ramp-is-used-up-as-planned'),
        instanceOf('ramp-grows-with-speed', { speed: RAMPED.speed, present: RAMPED.present }),
      ]),
      later(invariant, { present: RAMPED.present }),
    ],
    [
      'braking',
      allOf([
        saturated,
        moves(formula`-full`),
        instanceOf('ramp-ends-in-steady-braking'),
        instanceOf('ramp-ends-in-steady-braking', { speed: reached }),
      ]),
      later(saturated),
    ],
  ];
  return [
    ...steps.map(([name, premise, conclusion]): Step => [name, formula`full > 0 & ${premise}`, conclusion]),
    [
      'driving',
      formula`${drives(margin, bound)} & ${instanceOf('ramp-grows-with-speed', { speed: fastest, present: initial, full })}`,
      later(invariant, { present: initial, full }),
    ],
  ];
}

/** The service brake may take the place of the penalty brake, and on the level a train at its target speed may coast. */
function propagationSteps(margin: RealFormula): Step[] {
  const bound = formula`max(0, acceleration + slope)`;
  const covered = instanceOf('slow-and-fast-cover-the-ramp', { speed: formula`speed + ${bound} * cycle` });
  return [
    ['driving', hasRoom(margin), formula`service > slope & ${hasRoom(SERVICE_MARGIN)} | ${hasRoom(PENALTY_MARGIN)}`],
    [
      'service-driving',
      formula`service > slope & ${drives(SERVICE_MARGIN, formula`traction + slope`)}`,
      later(SERVICE_SUFFICES),
    ],
    ...rampSteps(formula`-slope`, formula`brake - slope`, PENALTY_MARGIN, bound).map(
      ([name, premise, conclusion]): Step =>
        name === 'driving'
          ? ['penalty-driving', formula`${premise} & ${covered}`, conclusion]
          : [name, premise, conclusion],
    ),
    ...SERVICE_STEPS,
    ['coasting', formula`speed <= target & ${moves(ZERO)}`, later(formula`speed <= target`)],
  ];
}

const STEPS: Record<ModelName, (margin: RealFormula) => Step[]> = {
  etcs: (margin) =>
    immediateSteps('etcs', formula`brake - slope`, [['driving', drives(margin, formula`traction + slope`)]]),
  delayed: delayedSteps,
  propagation: propagationSteps,
  conservative: (margin) => immediateSteps('conservative', IMMEDIATE, [['driving', drives(margin, ON_THE_STEEPEST)]]),
  slope: (margin) => immediateSteps('slope', IMMEDIATE, [['driving', drives(margin, HEREABOUTS)]]),
  'air-brake': (margin) => rampSteps(IMMEDIATE, formula`${IMMEDIATE} + brake`, margin, HEREABOUTS),
  resistance: (margin) =>
    immediateSteps('resistance', IMMEDIATE, [
      ['driving', formula`${drives(margin, HEREABOUTS)} & (${RESISTED} < 0 | reached <= speed + ${RESISTED} * time)`],
    ]),
};

function obligationOf([name, premise, conclusion]: Step, assumptions: readonly RealFormula[]): ProofObligation {
  const assumed = allOf([...assumptions, premise]);
  const ranges = [...quantitiesIn(formula`${assumed} & ${conclusion}`)].flatMap((each) => RANGES[each] ?? []);
  return { name, premise: allOf([...ranges, assumed]), conclusion, isSealed: true };
}

export function obligationsOf(name: ModelName, margin = MODELS[name].margin): ProofObligation[] {
  const assumptions = MODELS[name].assumptions.map(({ condition }) => condition);
  // The unit of time can always be chosen so that the jerk is 1.
  const scaled = (condition: RealFormula): RealFormula => substituteIn(condition, { jerk: formula`1` });
  const lemmas = Object.entries(quantitiesIn(MODELS[name].margin).has('jerk') ? LEMMAS : {}) as [string, Lemma][];
  return [
    ...lemmas.map(([own, { premise, conclusion }]) => ({
      name: own,
      premise: scaled(premise),
      conclusion: scaled(conclusion),
      isSealed: false,
    })),
    ...STEPS[name](margin).map((step) => obligationOf(step, assumptions)),
  ];
}

/** Theorem 3, on level track. Braking begins with less room than the margin, and ends at the target speed or below. */
export function earlinessObligations(): ProofObligation[] {
  const done = formula`reached <= target & room < ${DELAYED.margin} & slope = 0`;
  const conclusion = formula`room - travelled <= ${DELAYED.earliness as RealFormula}`;
  const steps: Step[] = [
    ['waiting', formula`${done} & reached = speed & travelled >= 0`, conclusion],
    [
      'braking',
      formula`${done} & reached = speed - brake * time & travelled = speed * delay + ${travel(formula`-brake`, TIME)}`,
      conclusion,
    ],
  ];
  return steps.map((step) => obligationOf(step, []));
}
