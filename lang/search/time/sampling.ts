// Tick rules and the sampling of time: Ölveczky and Meseguer, "Semantics and pragmatics of Real-Time Maude" (2007).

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

/** What `set tick` chose. Neither field set is `det`. */
export interface Sampling {
  /** Advance as far as the rule's bound allows. */
  readonly maximal: boolean;
  /** The default length of a tick. */
  readonly step?: Term;
  /** As it was written. */
  readonly text: string;
}

/** The rules as timed commands see them: a tick rule gives a state and a duration. */
export function timedRules(theory: Theory, sampling: Sampling): RuleSet {
  const { signature } = theory;
  const drafts = theory.module.statements.flatMap((rule): OpenClause[] => {
    if (rule.type !== 'rule') return [];
    if (rule.left.type === 'application' && signature.resolve(rule.left.operator).builtin === 'in-time') {
      throw new InputError(
        'a rule whose left side reads the elapsed time is not supported in timed commands',
        rule.location,
      );
    }
    const parts = tickParts(rule, signature);
    if (parts === undefined) return theory.rules.clauses.filter((draft) => draft.statement === rule);
    const variable = sampledVariable(rule, signature);
    const condition =
      variable !== undefined
        ? sampledCondition(rule, variable, sampling, signature)
        : rule.nonexec
          ? undefined
          : rule.condition;
    return condition === undefined
      ? []
      : [buildClause(signature, rule.left, condition, [parts.state, parts.duration], rule)];
  });
  return new RuleSet(theory, drafts);
}

/** The rule's condition with a fragment that picks the duration; undefined if this sampling picks none. */
function sampledCondition(
  rule: Statement,
  variable: TermVariable,
  { maximal, step }: Sampling,
  signature: Signature,
): Fragment[] | undefined {
  const bound = rule.condition
    .flatMap((fragment) => conjunctsOf(fragment, signature))
    .find((test) => isBound(test, variable, signature));
  const { kind } = signature.sorts.get(variable.sort);
  const truth = signature.sorts.get('Bool').kind.reference;
  const choose = (test: Term, yes: Term, no: Term): Term =>
    apply(
      { name: 'if_then_else_fi', domain: [truth, kind.reference, kind.reference], range: kind.reference },
      test,
      yes,
      no,
    );
  let duration = step;
  if (bound !== undefined) {
    const [, limit] = bound.args;
    const isInfinite =
      signature.builtin('infinity') &&
      apply(
        { name: '_==_', domain: [kind.reference, kind.reference], range: truth },
        limit,
        signature.build('infinity'),
      );
    if (maximal) duration = step !== undefined && isInfinite !== undefined ? choose(isInfinite, step, limit) : limit;
    else if (step !== undefined) duration = choose({ ...bound, args: [step, limit] }, step, limit);
  }
  if (duration === undefined) return undefined;
  const mentions = (fragment: Fragment): boolean =>
    termsOfFragment(fragment)
      .flatMap(variablesInTerm)
      .some((each) => termKey(each) === termKey(variable));
  const firstUse = rule.condition.findIndex(mentions);
  const condition = rule.condition.toSpliced(firstUse === -1 ? rule.condition.length : firstUse, 0, {
    type: 'match',
    left: variable,
    right: duration,
  });
  if (unboundVariables([rule.left], condition, []).length > 0) {
    throw new InputError(
      `the bound on \`${variable.name}\` must be known before \`${variable.name}\` is first used`,
      rule.location,
    );
  }
  return condition;
}

function conjunctsOf(fragment: Fragment, signature: Signature): Application[] {
  const builtinOf = (term: Term): string | undefined =>
    term.type === 'application' ? signature.resolve(term.operator).builtin : undefined;
  const split = (term: Term): Application[] =>
    term.type !== 'application' ? [] : builtinOf(term) === 'and' ? term.args.flatMap(split) : [term];
  return fragment.type === 'equal' && builtinOf(fragment.right) === 'true' ? split(fragment.left) : [];
}

function isBound({ operator, args }: Application, variable: TermVariable, signature: Signature): boolean {
  return (
    ['at-most', 'time-at-most'].includes(signature.resolve(operator).builtin ?? '') &&
    termKey(args[0]) === termKey(variable)
  );
}
