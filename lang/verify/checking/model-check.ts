// Model checking as Maude answers it: with the term `true` or a `counterexample` term. This is behind the operator
// `modelCheck`, and behind `mc` and `check` when a file is run.

import { LimitReached } from '../../../checker/core/budget.js';
import { type Move, type Path, statesOf, STUTTER } from '../../../checker/core/system.js';
import type { ExplicitDecision, Property } from '../../../checker/explicit/decide.js';
import { closeIntoLasso } from '../../../checker/explicit/walk.js';
import { bytesOf } from '../../parse/syntax/literals.js';
import type { BuiltinHook, Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { withElapsed } from '../../search/time/clock.js';
import { Model } from './model.js';
import { rejectDeadlines } from './properties.js';
import type { Replay } from './replay.js';

/** Is told of each property that is decided, since a call of `modelCheck` may lie deep inside a reduction. */
export type DecisionObserver = (model: Model, property: Property, decision: ExplicitDecision, replay?: Replay) => void;

/** The operator `modelCheck`, for an environment to supply to its evaluators. */
export function modelCheckOperator(observe?: DecisionObserver): BuiltinHook {
  return (engine, [state, formulaTerm]) => {
    const model = new Model({ engine, term: state, rules: engine.theory.rules });
    const formula = model.propositions.formulaOf(formulaTerm);
    rejectDeadlines(formula);
    return answerTerm(model, decideAsMaude(model, formula, observe));
  };
}

/**
 * Maude has no answer `unknown`. So this throws if a limit cuts the search short, and only warns of undefined
 * propositions.
 */
export function decideAsMaude(model: Model, property: Property, observe?: DecisionObserver): ExplicitDecision {
  const decisions: ExplicitDecision[] = [];
  model.decide([property], {}, (_, decision, replay) => {
    if (decision.verdict === 'unknown') throw new LimitReached(decision.reason);
    observe?.(model, property, decision, replay);
    decisions.push(decision);
  });
  for (const explanation of model.propositions.undefinedPropositions.values()) {
    model.engine.environment.warn(`${explanation}; as in Maude, it counts as false`);
  }
  return decisions[0];
}

export function answerTerm(model: Model, { path }: ExplicitDecision): number {
  return path === undefined ? model.engine.builtins.true : counterexampleTerm(model, path);
}

/** Maude's `counterexample(lead-in, loop)`. It always has a loop, so a finite violation is first extended to one. */
function counterexampleTerm(model: Model, violation: Path): number {
  const { engine, space } = model;
  const lasso = closeIntoLasso(space, violation, engine.store.budget);
  const states = statesOf(lasso);
  const transitions = lasso.moves.map((move, index) => transitionTerm(model, states[index], move));
  const leadIn = makeBuiltin(engine, 'transitions', transitions.slice(0, lasso.loop));
  const loop = makeBuiltin(engine, 'transitions', transitions.slice(lasso.loop));
  return makeBuiltin(engine, 'counterexample', [leadIn, loop]);
}

/** `{state, 'rule}`, where the rule is the one that leaves the state. */
function transitionTerm(model: Model, state: number, { label }: Move): number {
  const { engine, space } = model;
  const rule = ruleNameTerm(model, label);
  const stateTerm = withElapsed(engine, space.termOf(state), space.elapsedAt(state));
  return makeBuiltin(engine, 'transition', [stateTerm, rule]);
}

function ruleNameTerm({ engine, space }: Model, label: number): number {
  if (label === STUTTER) return makeBuiltin(engine, 'deadlock', []);
  const name = space.rules.statementOf(label).label;
  if (name === undefined) return makeBuiltin(engine, 'unlabeled', []);
  return engine.store.literal({ family: 'qid', value: bytesOf(name) });
}

function makeBuiltin({ store }: Evaluator, builtin: string, args: readonly number[]): number {
  return store.make(store.signature.requireBuiltin(builtin), args);
}
