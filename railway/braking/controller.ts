// The controller that every braking model shares. Once a cycle it compares the room that is left with the model's
// margin, and either leaves the driver in control or takes the mildest action that is still safe.

import { evaluateFormula, isMet } from './formulas/evaluation.js';
import type { Values } from './formulas/names.js';
import { SERVICE_SUFFICES } from './models/air-pressure.js';
import type { BrakingModel } from './models/model.js';

/** Leave the driver in control, cut the traction, use the service brake, or use the penalty brake. */
export type BrakeDecision = 'drive' | 'coast' | 'service' | 'penalty';

/** Decides for one cycle. The situation's `acceleration` is what the driver asks for. */
export function decide(model: BrakingModel, situation: Values): BrakeDecision {
  if (situation.room > evaluateFormula(model.margin, situation)) return 'drive';
  if (model.hasTargets && isMet(SERVICE_SUFFICES, situation)) return 'service';
  if (model.coasts && mayCoast(situation)) return 'coast';
  return 'penalty';
}

/** A train that is down to a target speed stays below it without braking, if the track never falls. */
function mayCoast({ slope, speed, target }: Values): boolean {
  return slope === 0 && speed <= target && target > 0;
}

/** The acceleration that a decision commands. It is not for the penalty brake, whose effort changes with time. */
export function effortOf(decision: BrakeDecision, { acceleration, service }: Values): number {
  if (decision === 'drive') return acceleration;
  return decision === 'service' ? -service : 0;
}
