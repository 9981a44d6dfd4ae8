// Tick rules and the sampling of time: Ölveczky and Meseguer, "Semantics and pragmatics of Real-Time Maude" (2007).
//
// A tick rule such as `{S} => {delta(S, T)} in time T if T <= mte(S)` leaves its duration open, so it cannot be run as
// it stands. The sampling strategy picks one duration, and this file adds `T := that duration` to the rule's condition.

import { InputError } from '../../../io/diagnostic.js';
import type { Statement } from '../../parse/flat/module.js';
import {
  type Application,
  apply,
  type Fragment,
  type Term,
  termKey,
  termsOfFragment,
  type TermVariable,
  variablesInTerm,
} from '../../parse/flat/term.js';
import { unboundVariables } from '../../parse/modules/bindings.js';
import { sampledVariable, tickParts } from '../../parse/modules/tick-rules.js';
import type { Signature } from '../../parse/signature/signature.js';
import { buildClause, type OpenClause } from '../../rewrite/interpreter/clause.js';
import { RuleSet } from '../../rewrite/interpreter/rules.js';
import type { Theory } from '../../rewrite/interpreter/theory.js';

/** The sampling strategy that `set tick` chose. `det` is neither maximal nor has a step. */
export interface Sampling {
  /** Advance as far as the rule's bound allows. */
  readonly maximal: boolean;
  /** The default length of a tick. */
  readonly step?: Term;
  /** As it was written. */
  readonly text: string;
}

/** The rules as timed commands see them: a tick rule has two results, a state and a duration. */
export function timedRules(theory: Theory, sampling: Sampling): RuleSet {
  const clauses = theory.module.statements.flatMap((statement) => timedClausesOf(statement, theory, sampling));
  return new RuleSet(theory, clauses);
}

/**
 * The clause by which a timed command runs a rule. The list is empty for a statement that it does not run as a rule.
 */
function timedClausesOf(rule: Statement, theory: Theory, sampling: Sampling): OpenClause[] {
  if (rule.type !== 'rule') return [];
  const { signature } = theory;
  if (builtinOf(rule.left, signature) === 'in-time') {
    throw new InputError(
      'a rule whose left side reads the elapsed time is not supported in timed commands',
      rule.location,
    );
  }
  const tick = tickParts(rule, signature);
  if (tick === undefined) return theory.rules.clauses.filter((clause) => clause.statement === rule);
  const condition = tickCondition(rule, sampling, signature);
  if (condition === undefined) return [];
  return [buildClause(signature, rule.left, condition, [tick.state, tick.duration], rule)];
}

/** The condition under which a tick rule is run, or undefined if it is not run with this sampling. */
function tickCondition(rule: Statement, sampling: Sampling, signature: Signature): readonly Fragment[] | undefined {
  const variable = sampledVariable(rule, signature);
  if (variable === undefined) return rule.nonexec ? undefined : rule.condition;
  const duration = sampledDuration(rule, variable, sampling, signature);
  return duration === undefined ? undefined : conditionWithDuration(rule, variable, duration);
}

/** A term for the duration that the sampling picks, or undefined if it picks none. */
function sampledDuration(
  rule: Statement,
  variable: TermVariable,
  { maximal, step }: Sampling,
  signature: Signature,
): Term | undefined {
  const bound = rule.condition
    .flatMap((fragment) => conjunctsOf(fragment, signature))
    .find((test) => isUpperBoundOn(variable, test, signature));
  if (bound === undefined) return step;
  const [, limit] = bound.args;
  if (step === undefined) return maximal ? limit : undefined;

  const time = signature.sorts.get(variable.sort).kind.reference;
  const truth = signature.sorts.get('Bool').kind.reference;
  const ifThenElse = { name: 'if_then_else_fi', domain: [truth, time, time], range: time };
  if (!maximal) {
    // `def`: the default step, unless the bound is nearer.
    const stepIsWithinBound = { ...bound, args: [step, limit] };
    return apply(ifThenElse, stepIsWithinBound, step, limit);
  }
  // `max def`: as far as the bound, and the default step where the bound is infinite.
  if (signature.builtin('infinity') === undefined) return limit;
  const equals = { name: '_==_', domain: [time, time], range: truth };
  const isInfinite = apply(equals, limit, signature.build('infinity'));
  return apply(ifThenElse, isInfinite, step, limit);
}

/** The rule's condition with `variable := duration` put in before the first use of the variable. */
function conditionWithDuration(rule: Statement, variable: TermVariable, duration: Term): Fragment[] {
  const firstUse = rule.condition.findIndex((fragment) => mentions(fragment, variable));
  const place = firstUse === -1 ? rule.condition.length : firstUse;
  const condition = rule.condition.toSpliced(place, 0, { type: 'match', left: variable, right: duration });
  if (unboundVariables([rule.left], condition, []).length > 0) {
    throw new InputError(
      `the bound on \`${variable.name}\` must be known before \`${variable.name}\` is first used`,
      rule.location,
    );
  }
  return condition;
}

function mentions(fragment: Fragment, variable: TermVariable): boolean {
  return termsOfFragment(fragment)
    .flatMap(variablesInTerm)
    .some((each) => termKey(each) === termKey(variable));
}

/** The tests `a`, `b`, ... of a fragment `a and b and ... = true`. Any other fragment has none. */
function conjunctsOf(fragment: Fragment, signature: Signature): Application[] {
  const split = (term: Term): Application[] => {
    if (term.type !== 'application') return [];
    return builtinOf(term, signature) === 'and' ? term.args.flatMap(split) : [term];
  };
  const isBooleanTest = fragment.type === 'equal' && builtinOf(fragment.right, signature) === 'true';
  return isBooleanTest ? split(fragment.left) : [];
}

/** Whether a test is `variable <= limit` or `variable le limit`. */
function isUpperBoundOn(variable: TermVariable, test: Application, signature: Signature): boolean {
  const builtin = builtinOf(test, signature);
  return (builtin === 'at-most' || builtin === 'time-at-most') && termKey(test.args[0]) === termKey(variable);
}

function builtinOf(term: Term, signature: Signature): string | undefined {
  return term.type === 'application' ? signature.resolve(term.operator).builtin : undefined;
}
