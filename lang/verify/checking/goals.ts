// Turns a goal, `pattern such that condition`, into a clause that an evaluator can match against a state.

import { termsOfFragment, type TermVariable, variableKey, variablesInTerm } from '../../parse/flat/term.js';
import { HIDDEN_PREFIX } from '../../parse/modules/objects.js';
import type { Signature } from '../../parse/signature/signature.js';
import { buildClause, type OpenClause, type RewriteClause } from '../../rewrite/interpreter/clause.js';
import type { Goal } from '../script/command.js';

export interface GoalClause {
  /** Its results are the values of the variables. */
  readonly clause: OpenClause;
  /** Those that the user wrote, and not those that were added to complete the patterns of objects. */
  readonly variables: readonly TermVariable[];
}

export function goalClause(signature: Signature, { pattern, condition }: Goal): GoalClause {
  const occurrences = [pattern, ...condition.flatMap(termsOfFragment)]
    .flatMap(variablesInTerm)
    .filter(({ name }) => !name.startsWith(HIDDEN_PREFIX));
  const distinct = new Map(occurrences.map((variable) => [variableKey(variable), variable]));
  const variables = [...distinct.values()];
  return { clause: buildClause(signature, pattern, condition, variables), variables };
}

/** Whether a goal has the form `state in time T`, so that it must be matched against the elapsed time too. */
export function isClockedGoal({ patterns: [pattern] }: RewriteClause): boolean {
  return pattern.type === 'application' && pattern.operator.builtin === 'in-time';
}
