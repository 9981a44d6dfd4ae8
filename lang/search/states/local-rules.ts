// Finds the local rules of a specification, whose steps local-steps.ts computes without building a state's term.
//
// A rule is local if it replaces a few elements of the body (see shape.ts), and neither reads nor changes anything
// else. Two forms are recognised: `a b => c` on the body itself, and `{a b REST} => {c REST}` inside some frames.
// The functions here are the preconditions of that optimisation. test/lang/rewrite/engine.test.ts compares its steps
// with the plain interpreter's on random modules, and test/lang/search/state-space.test.ts on rules that only look
// local.

import type { Operator } from '../../parse/signature/operator.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { countOccurrences, type OpenClause, type RewriteClause } from '../../rewrite/interpreter/clause.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { RuleSet } from '../../rewrite/interpreter/rules.js';
import type { Theory } from '../../rewrite/interpreter/theory.js';
import { type Pattern, patternElements } from '../../rewrite/matching/pattern.js';
import type { Frame } from './shape.js';

export interface LocalRule {
  /** The rule's place in its rule set. */
  readonly label: number;
  /** The index of the frame at which its left side starts, or the number of frames if it starts at the body. */
  readonly level: number;
  /** Has a pattern for each element that the rule takes. Its result is the elements that take their place. */
  readonly clause: RewriteClause;
  /** For `{a b REST} => {c REST}`: the sort of `REST`, which all the other elements must have. */
  readonly restSort?: Sort;
}

interface RuleSides {
  readonly left: Pattern;
  readonly right: Pattern;
}

/**
 * Whether the steps of a state can be put together from those of its components. `spine` is the operators of the frames
 * and the body. Each must let rules apply below it and leave its arguments as they are, and time must pass only at the
 * top.
 */
export function allowsLocalSteps(evaluator: Evaluator, rules: RuleSet, spine: readonly Operator[]): boolean {
  const isPlain = (operator: Operator): boolean =>
    operator.attributes.frozen === undefined &&
    operator.strategy === undefined &&
    !evaluator.builtins.computes(operator);
  const ticksBelowTop = (rule: OpenClause): boolean => {
    const [left] = rule.patterns;
    return isTick(rule) && left.type === 'application' && left.operator !== spine[0];
  };
  return spine.every(isPlain) && !rules.clauses.some(ticksBelowTop);
}

/** The local rules for states with these frames around a multiset. A rule on a single element is not among them. */
export function localRulesOf(theory: Theory, rules: RuleSet, frames: readonly Frame[], body: Operator): LocalRule[] {
  return rules.clauses.flatMap((rule, label): LocalRule[] => {
    if (isTick(rule)) return [];
    const elements = patternElements(body, rule.patterns[0]);
    if (elements.length > 1 && elements.every((pattern) => theory.shapes.isElement(body, pattern))) {
      return [{ label, level: frames.length, clause: { ...rule, patterns: elements } }];
    }
    return frames.flatMap((_, level) => {
      const sides = sidesInsideFrames(rule, frames.slice(level));
      const local = sides && withoutRest(theory, rule, sides, body);
      return local === undefined ? [] : [{ label, level, ...local }];
    });
  });
}

/** A tick rule has its duration as a second result. */
function isTick(rule: RewriteClause): boolean {
  return rule.results.length > 1;
}

/** What is inside the frames on each side of a rule, if both sides start with them and each has only one argument. */
function sidesInsideFrames(rule: RewriteClause, frames: readonly Frame[]): RuleSides | undefined {
  let [left] = rule.patterns;
  let [right] = rule.results;
  for (const { operator } of frames) {
    if (operator.arity !== 1 || left.type !== 'application' || right.type !== 'application') return undefined;
    if (left.operator !== operator || right.operator !== operator) return undefined;
    left = left.args[0];
    right = right.args[0];
  }
  return { left, right };
}

/** Turns `a b REST => c REST` into `a b => c`, if `REST` does nothing but carry the other elements over. */
function withoutRest(
  theory: Theory,
  rule: OpenClause,
  { left, right }: RuleSides,
  body: Operator,
): Pick<LocalRule, 'clause' | 'restSort'> | undefined {
  const before = patternElements(body, left);
  const after = patternElements(body, right);
  const patterns = before.filter((pattern) => theory.shapes.isElement(body, pattern));
  const [rest, ...otherRests] = before.filter((pattern) => !patterns.includes(pattern));
  if (patterns.length === 0 || rest?.type !== 'variable' || otherRests.length > 0) return undefined;

  const isOnlyCarriedOver = after.includes(rest) && countOccurrences(rule, rest) === 2;
  if (!isOnlyCarriedOver || !takesAnyNumberOfElements(theory, body, rest.sort)) return undefined;

  const added = after.filter((pattern) => pattern !== rest);
  return { restSort: rest.sort, clause: { ...rule, patterns, results: [rule.builder.apply(body, added)] } };
}

/** Whether a multiset has this sort whenever each of its elements has, even if there are none. */
function takesAnyNumberOfElements({ shapes, signature }: Theory, body: Operator, sort: Sort): boolean {
  return (
    shapes.isElementwise(body, sort) &&
    body.ranks.every(({ range }) => signature.sorts.leq(range, sort)) &&
    shapes.includesIdentity(body, sort)
  );
}
