// How both evaluators read an operator's evaluation strategy, its `strat` attribute. A strategy is a list of steps.
// Each is the position of an argument to evaluate, counted from 1, or else 0 for trying the equations.

import type { Operator } from '../../parse/signature/operator.js';
import type { RewriteClause } from './clause.js';

export const TRY_EQUATIONS = 0;

/** The steps from the first attempt at the equations on. Whoever applies the operator has done those before it. */
export function remainingStrategy({ strategy }: Operator): readonly number[] {
  return strategy === undefined ? [TRY_EQUATIONS] : strategy.slice(strategy.indexOf(TRY_EQUATIONS));
}

/** The equations to try at one of those steps. An `owise` equation waits for the last. */
export function equationsAtStep(
  equations: readonly RewriteClause[],
  steps: readonly number[],
  position: number,
): readonly RewriteClause[] {
  const isLast = position === steps.length - 1;
  return isLast ? equations : equations.filter(({ statement }) => !statement?.owise);
}
