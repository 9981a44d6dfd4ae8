import { isMet, evaluateFormula } from './formulas/evaluation.js';
import type { Values } from './formulas/names.js';
import { SERVICE_SUFFICES } from './models/air-pressure.js';
import type { BrakingModel } from './models/model.js';

/** Leave the driver be; or else cut the traction, use the service brake, or use the penalty brake. */
export type BrakeDecision = 'drive' | 'coast' | 'service' | 'penalty';

/** Once a cycle, with the `acceleration` that the driver asks for. */
export function decide(model: BrakingModel, situation: Values): BrakeDecision {
  if (situation.room > evaluateFormula(model.margin, situation)) return 'drive';
  if (model.hasTargets && isMet(SERVICE_SUFFICES, situation)) return 'service';
  return model.coasts && situation.slope === 0 && situation.speed <= situation.target && situation.target > 0
    ? 'coast'
    : 'penalty';
}

/** Of any decision but the penalty brake. */
export function effortOf(decision: BrakeDecision, { acceleration, service }: Values): number {
  return decision === 'drive' ? acceleration : decision === 'service' ? -service : 0;
}
