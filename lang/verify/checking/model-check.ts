// Model checking as Maude answers it: with `true` or a counterexample term.

import { LimitReached } from '../../../checker/core/budget.js';
import type { ExplicitDecision, Property } from '../../../checker/explicit/decide.js';
import type { BuiltinHook } from '../../rewrite/interpreter/evaluator.js';
import { timedIfBounded } from './claims.js';
import { Model } from './model.js';
import type { Replay } from './replay.js';

export type Observer = (model: Model, property: Property, decision: ExplicitDecision, replay?: Replay) => void;

/** Throws if a limit cuts the search short. */
export function decideOne(model: Model, property: Property, observe?: Observer): ExplicitDecision {
  let outcome!: ExplicitDecision;
  model.decide([property], {}, (_, decision, replay) => {
    if (decision.verdict === 'unknown') throw new LimitReached(decision.reason);
    observe?.(model, property, decision, replay);
    outcome = decision;
  });
  for (const doubt of model.propositions.doubts.values())
    model.engine.environment.warn(`${doubt}; as in Maude, it counts as false`);
  return outcome;
}

export function answerTerm(model: Model, { path }: ExplicitDecision): number {
  return path === undefined ? model.engine.builtins.true : model.counterexampleTerm(path);
}

/** The operator `modelCheck`. */
export function modelCheckOperator(observe?: Observer): BuiltinHook {
  return (evaluator, [initial, formula]) => {
    const model = new Model(evaluator, evaluator.theory.rules, initial);
    return answerTerm(model, decideOne(model, timedIfBounded(model.propositions.formulaOf(formula), false), observe));
  };
}
