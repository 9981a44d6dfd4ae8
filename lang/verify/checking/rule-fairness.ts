// The fairness that a user asks for by the labels of rules: checking it, stating it, and passing it to the checker.

import type { Fairness } from '../../../checker/ltl/fairness.js';
import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { ruleName, type RuleSet } from '../../rewrite/interpreter/rules.js';
import type { Question } from '../script/command.js';

export interface FairnessOptions {
  /** Labels of rules that, if always enabled from some point on, are taken again and again. `all` is each rule. */
  readonly weakFairness?: readonly string[];
  /** Labels of rules that, if enabled again and again, are taken again and again. */
  readonly strongFairness?: readonly string[];
}

interface FairnessRequest {
  readonly strength: Fairness['strength'];
  readonly names: readonly string[];
}

const EACH_RULE = 'all';

function requestsOf({ weakFairness, strongFairness }: FairnessOptions): FairnessRequest[] {
  return [
    { strength: 'weak', names: weakFairness ?? [] },
    { strength: 'strong', names: strongFairness ?? [] },
  ];
}

/** Refuses a label that no rule has in the module of any question. */
export function rejectUnknownLabels(questions: readonly Question[], options: FairnessOptions): void {
  const rules = questions.flatMap(({ context }) => context.module.statements.filter(({ type }) => type === 'rule'));
  const known = new Set(rules.map(ruleName));
  const asked = requestsOf(options).flatMap(({ names }) => names);
  const unknown = asked.find((name) => name !== EACH_RULE && !known.has(name));
  if (unknown !== undefined) {
    throw new InputError(`no rule has the label \`${unknown}\``, undefined, didYouMean(unknown, known));
  }
}

/** The fairness in words, as a result lists it among its assumptions. */
export function fairnessAssumptions(options: FairnessOptions): string[] {
  return requestsOf(options)
    .filter(({ names }) => names.length > 0)
    .map(({ strength, names }) => `${strength} fairness of ${names.join(', ')}`);
}

/** One constraint for each name. The checker knows a rule by its number, and several rules may have the same name. */
export function fairnessOf(rules: RuleSet, options: FairnessOptions): Fairness[] {
  const labels = [...rules.clauses.keys()];
  return requestsOf(options).flatMap(({ strength, names }) => {
    const distinctNames = new Set(names.includes(EACH_RULE) ? labels.map((label) => rules.nameOf(label)) : names);
    return [...distinctNames].map((name) => ({
      strength,
      labels: labels.filter((label) => rules.nameOf(label) === name),
    }));
  });
}
