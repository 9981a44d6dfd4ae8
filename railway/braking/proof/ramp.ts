// Lemmas on the distance that a brake needs while it builds up, which is called its ramp. With the square root in that
// distance written out, the solver cannot decide the main steps of a proof. So these lemmas are proved first, and the
// main steps then treat the distance as an unknown of which only some instances of the lemmas are known.

import { type QuantityReplacements, type RealFormula, substituteIn } from '../formulas/formula.js';
import { formula } from '../formulas/parser.js';
import { PROPAGATION } from '../models/air-pressure.js';
import { rampDistance } from '../models/model.js';

interface Lemma {
  readonly premise: RealFormula;
  readonly conclusion: RealFormula;
}

/** The distance to a stand, while the deceleration rises from `present` to `full`. */
export const RAMP_DISTANCE = rampDistance(formula`speed`, formula`present`, formula`full`);

/** After some `time` on the ramp: the speed, the distance run, and the deceleration. */
export const ON_RAMP = {
  speed: formula`speed - present * time - jerk * time^2 / 2`,
  travelled: formula`speed * time - present * time^2 / 2 - jerk * time^3 / 6`,
  present: formula`present + jerk * time`,
};

const IS_BRAKING = formula`speed >= 0 & full > 0 & present <= full`;

function rampWith(replacements: QuantityReplacements): RealFormula {
  return substituteIn(RAMP_DISTANCE, replacements);
}

const REST_OF_RAMP = rampWith({ speed: ON_RAMP.speed, present: ON_RAMP.present });
/** The ramp of a train with no service brake, which at first gains speed on the steepest descent. */
const RAMP_ON_DESCENT = rampWith({ present: formula`-slope`, full: formula`brake - slope` });

export const RAMP_LEMMAS = {
  'ramp-is-positive': { premise: IS_BRAKING, conclusion: formula`${RAMP_DISTANCE} >= 0` },
  'ramp-grows-with-speed': {
    premise: formula`${IS_BRAKING} & reached >= 0 & reached <= speed`,
    conclusion: formula`${rampWith({ speed: formula`reached` })} <= ${RAMP_DISTANCE}`,
  },
  'ramp-is-used-up-as-planned': {
    premise: formula`${IS_BRAKING} & time >= 0 & ${ON_RAMP.present} <= full & ${ON_RAMP.speed} >= 0`,
    conclusion: formula`${ON_RAMP.travelled} + ${REST_OF_RAMP} <= ${RAMP_DISTANCE}`,
  },
  'ramp-ends-in-steady-braking': {
    premise: formula`speed >= 0 & full > 0`,
    conclusion: formula`${rampWith({ present: formula`full` })} = speed^2 / (2 * full)`,
  },
  // Mitsch et al. give the distance in two cases, for a slow and for a fast train.
  'slow-and-fast-cover-the-ramp': {
    premise: formula`speed >= 0 & slope >= 0 & brake > slope`,
    conclusion: formula`${PROPAGATION.brakingDistance} >= ${RAMP_ON_DESCENT}`,
  },
} satisfies Record<string, Lemma>;

/** A lemma as an implication, with some of its quantities replaced. */
export function lemmaInstance(name: keyof typeof RAMP_LEMMAS, replacements: QuantityReplacements = {}): RealFormula {
  const { premise, conclusion } = RAMP_LEMMAS[name];
  return substituteIn(formula`!${premise} | ${conclusion}`, replacements);
}
