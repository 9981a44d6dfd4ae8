// Seeded runs of a braking controller against a driver, a track and a radio block centre that do their worst.

import { Random } from '../dist/checker/core/random.js';
import { decide, effortOf } from '../dist/railway/braking/controller.js';
import { isMet, evaluateFormula } from '../dist/railway/braking/formulas/evaluation.js';
import { ZEROS } from '../dist/railway/braking/formulas/names.js';
import { SERVICE_DISTANCE } from '../dist/railway/braking/models/air-pressure.js';
import { MODELS } from '../dist/railway/braking/models/catalogue.js';
import { Motion } from '../dist/railway/braking/motion.js';
import { profileOf } from '../dist/railway/braking/profile.js';

export const WEAKNESSES = ['without reaction', 'blind to slopes'];
/** In metres, and in m/s. */
const TOLERANCE = 1e-4;
const MOST_CYCLES = 2000;

class Dice extends Random {
  between(low, high) {
    return low + ((high - low) * this.below(2 ** 20)) / 2 ** 20;
  }

  /** Zero in one case of three: the proofs are tightest there. */
  upTo(high) {
    return this.below(3) === 0 ? 0 : this.between(0, high);
  }
}

function admissible(model, dice) {
  for (;;) {
    const knots = (low, high) => {
      let position = 0;
      return Array.from({ length: 1 + dice.below(12) }, () => {
        position += dice.between(20, 600);
        return { position, value: dice.between(low, high) };
      });
    };
    const steepest = dice.upTo(0.3);
    const profile = profileOf(knots(-steepest, steepest), knots(-dice.upTo(0.03), 0), dice.upTo(800));
    const [brake, delay] = [dice.between(0.3, 1.3), dice.between(1, 40)];
    const resistance = dice.below(2)
      ? {}
      : { rolling: dice.upTo(0.02), friction: dice.upTo(0.001), drag: dice.upTo(0.0002) };
    const values = {
      ...ZEROS,
      ...profile.bounds,
      ...resistance,
      brake,
      delay,
      jerk: brake / delay,
      service: dice.upTo(0.6),
      traction: dice.between(0.05, 1),
      cycle: dice.between(0.2, 5),
    };
    const withRoom = { ...values, slope: values.slope + 0.03 };
    if (model.assumptions.every(({ condition }) => isMet(condition, withRoom))) return { profile, values };
  }
}

function overshoots(model, weakness, dice) {
  const { profile, values } = admissible(model, dice);
  const motion = new Motion(values, profile, 0, dice.between(0, 45), model.deceleration);
  const controller = weakness === WEAKNESSES[0] ? { ...model, margin: model.brakingDistance } : model;
  const blindness = weakness === WEAKNESSES[1] ? { slope: 0, grade: 0 } : {};
  let [end, target] = [0, 0];
  const situation = (acceleration) => ({
    ...values,
    ...profile.at(motion.position),
    speed: motion.speed,
    room: end - motion.position,
    target,
    acceleration,
  });
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    if (cycle === 0 || (cycle < 200 && dice.below(100) === 0)) {
      target = model.hasTargets ? dice.upTo(15) : 0;
      const now = situation(values.traction);
      const distances = [
        model.brakingDistance,
        ...(model.hasTargets && now.service > now.slope + 0.03 ? [SERVICE_DISTANCE] : []),
      ];
      const least = Math.min(...distances.map((each) => evaluateFormula(each, now)));
      end =
        motion.position +
        Math.max(0, least, dice.below(2) ? evaluateFormula(model.margin, now) : 0) +
        1e-6 +
        dice.upTo(1) * dice.upTo(1500);
    }
    const now = situation(dice.below(5) > 0 ? values.traction : dice.between(-values.service, values.traction));
    const decision = decide(controller, { ...now, ...blindness });
    const before = { ...motion };
    const runFor = (duration) => {
      Object.assign(motion, before);
      if (decision === 'penalty') motion.brake(duration);
      else motion.drive(effortOf(decision, now), duration);
    };
    const duration = dice.below(4) > 0 ? values.cycle : dice.between(0, values.cycle);
    runFor(duration);
    if (motion.position > end + TOLERANCE) {
      if (target === 0 || motion.speed > target + TOLERANCE) return true;
      // The speed counts at the instant of passing.
      let [low, high] = [0, duration];
      while (high - low > 1e-7) {
        runFor((low + high) / 2);
        [low, high] = motion.position > end + TOLERANCE ? [low, (low + high) / 2] : [(low + high) / 2, high];
      }
      return motion.speed > target + TOLERANCE;
    }
    if (decision === 'penalty' && motion.isHeldAt(0) && dice.below(4) === 0) return false;
  }
  return false;
}

export function overshootsIn(name, runs, weakness) {
  const dice = new Dice(1);
  return Array.from({ length: runs }, () => overshoots(MODELS[name], weakness, dice)).filter(Boolean).length;
}
