// Lemmas on the distance that a brake needs while it builds up. With its square root written out, the solver cannot
// decide the main steps; with the distance sealed and these as premises, it can.

import { formula, type RealFormula, substituteIn } from '../formulas/formula.js';
import type { QuantityName } from '../formulas/names.js';
import { PROPAGATION } from '../models/air-pressure.js';
import { rampDistance } from '../models/model.js';

export interface Lemma {
  readonly premise: RealFormula;
  readonly conclusion: RealFormula;
}

export const RAMP = rampDistance(formula`speed`, formula`present`, formula`full`);
export const RAMPED = {
  speed: formula`speed - present * time - jerk * time^2 / 2`,
  travel: formula`speed * time - present * time^2 / 2 - jerk * time^3 / 6`,
  present: formula`present + jerk * time`,
};

const sound = formula`speed >= 0 & full > 0 & present <= full`;

export const LEMMAS = {
  'ramp-is-positive': { premise: sound, conclusion: formula`${RAMP} >= 0` },
  'ramp-grows-with-speed': {
    premise: formula`${sound} & reached >= 0 & reached <= speed`,
    conclusion: formula`${substituteIn(RAMP, { speed: formula`reached` })} <= ${RAMP}`,
  },
  'ramp-is-used-up-as-planned': {
    premise: formula`${sound} & time >= 0 & ${RAMPED.present} <= full & ${RAMPED.speed} >= 0`,
    conclusion: formula`${RAMPED.travel} + ${substituteIn(RAMP, { speed: RAMPED.speed, present: RAMPED.present })} <= ${RAMP}`,
  },
  'ramp-ends-in-steady-braking': {
    premise: formula`speed >= 0 & full > 0`,
    conclusion: formula`${substituteIn(RAMP, { present: formula`full` })} = speed^2 / (2 * full)`,
  },
  'slow-and-fast-cover-the-ramp': {
    premise: formula`speed >= 0 & slope >= 0 & brake > slope`,
    conclusion: formula`${PROPAGATION.brakingDistance} >= ${substituteIn(RAMP, { present: formula`-slope`, full: formula`brake - slope` })}`,
  },
} satisfies Record<string, Lemma>;

export function instanceOf(
  name: keyof typeof LEMMAS,
  values: Partial<Record<QuantityName, RealFormula>> = {},
): RealFormula {
  const { premise, conclusion } = LEMMAS[name];
  return substituteIn(formula`!${premise} | ${conclusion}`, values);
}
