// Clauses: the one form in which equations, memberships, rules and search goals are run. To run a clause is to match
// its patterns, test its conditions, and evaluate its results, once for each solution.
//
// This file also puts a clause into the form for matching with extension, in which a statement about an associative
// operator applies to any part of a longer list.

import type { Statement } from '../../parse/flat/module.js';
import type { Fragment, Term } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import {
  isStable,
  type Pattern,
  PatternBuilder,
  patternElements,
  type PatternVariable,
  patternVariables,
} from '../matching/pattern.js';
import type { Shapes } from '../matching/shapes.js';

/** The two have the same normal form. */
export interface EqualityCondition {
  readonly type: 'equal';
  readonly value: Pattern;
  readonly other: Pattern;
}

/** The pattern matches the normal form of the value; for `rewrite`, any term that the value rewrites to. */
export interface MatchCondition {
  readonly type: 'match' | 'rewrite';
  readonly value: Pattern;
  readonly pattern: Pattern;
}

export interface SortCondition {
  readonly type: 'sort';
  readonly value: Pattern;
  readonly sort: Sort;
}

/**
 * At least two elements of the subject lie outside these extensions. `extendClause` adds this, because a single
 * element is a subterm, and is matched as one.
 */
export interface PortionCondition {
  readonly type: 'portion';
  readonly operator: Operator;
  readonly extensions: readonly PatternVariable[];
}

export type ClauseCondition = EqualityCondition | MatchCondition | SortCondition | PortionCondition;

export interface RewriteClause {
  /** One for each subject. */
  readonly patterns: readonly Pattern[];
  readonly conditions: readonly ClauseCondition[];
  readonly results: readonly Pattern[];
  /** The statement that the clause was made from, if there is one. */
  readonly statement?: Statement;
}

/** A clause with one pattern, to which variables can still be added. */
export interface OpenClause extends RewriteClause {
  readonly builder: PatternBuilder;
}

/** Receives the results of one solution of a clause, and says whether to stop. */
export type SolutionHandler = (results: readonly number[]) => boolean;

export const NEXT_SOLUTION = false;
export const NO_MORE_SOLUTIONS = true;

/** A clause that is ready to run. It calls `emit` for each solution until told to stop, and says whether it was. */
export type CompiledClause = (subjects: readonly number[], emit: SolutionHandler) => boolean;

export function buildClause(
  signature: Signature,
  pattern: Term,
  condition: readonly Fragment[],
  results: readonly Term[],
  statement?: Statement,
): OpenClause {
  const builder = new PatternBuilder(signature);
  return {
    builder,
    patterns: [builder.build(pattern)],
    conditions: condition.map((fragment) => buildCondition(signature, builder, fragment)),
    results: results.map((result) => builder.build(result)),
    statement,
  };
}

function buildCondition(signature: Signature, builder: PatternBuilder, fragment: Fragment): ClauseCondition {
  const left = builder.build(fragment.left);
  if (fragment.type === 'sort') return { type: 'sort', value: left, sort: signature.sorts.get(fragment.sort) };
  const right = builder.build(fragment.right);
  if (fragment.type === 'equal') return { type: 'equal', value: left, other: right };
  if (fragment.type === 'match') return { type: 'match', value: right, pattern: left };
  return { type: 'rewrite', value: left, pattern: right };
}

export function patternsOfCondition(condition: ClauseCondition): readonly Pattern[] {
  if (condition.type === 'portion') return condition.extensions;
  if (condition.type === 'sort') return [condition.value];
  return [condition.value, condition.type === 'equal' ? condition.other : condition.pattern];
}

/** The patterns that are matched, and not evaluated: the clause's own, and those of its conditions. */
export function matchedPatterns({ patterns, conditions }: RewriteClause): Pattern[] {
  return [...patterns, ...conditions.flatMap((condition) => ('pattern' in condition ? [condition.pattern] : []))];
}

/** The variables of a clause, once for each occurrence. */
export function clauseVariables({ patterns, conditions, results }: RewriteClause): PatternVariable[] {
  return [...patterns, ...conditions.flatMap(patternsOfCondition), ...results].flatMap(patternVariables);
}

export function countOccurrences(clause: RewriteClause, variable: Pattern): number {
  return clauseVariables(clause).filter((occurrence) => occurrence === variable).length;
}

/** The variables that may be bound to something unevaluated, because they lie in a lazy argument. */
export function lazyVariables(clause: RewriteClause): Set<PatternVariable> {
  return new Set(matchedPatterns(clause).flatMap(variablesInLazyArguments));
}

function variablesInLazyArguments(pattern: Pattern): PatternVariable[] {
  if (pattern.type !== 'application') return [];
  return pattern.args.flatMap((argument, i) =>
    pattern.operator.isLazy(i) ? patternVariables(argument) : variablesInLazyArguments(argument),
  );
}

/**
 * Turns `a b REST => c REST` into `a b => c`. The variable only does what extension does anyway, and it does so in
 * exponentially many ways.
 *
 * That is sound if the variable occurs nowhere else, keeps its place, and can be empty, and if the operator is neither
 * frozen nor lazy. test/lang/rewrite/engine.test.ts checks that both forms of a rule give the same states, and
 * test/peers/random-modules.test.ts compares such rules with Maude.
 */
export function withoutIdleVariables(clause: OpenClause, shapes: Shapes): OpenClause {
  const [left] = clause.patterns;
  const [right, ...otherResults] = clause.results;
  if (left.type !== 'application' || right === undefined) return clause;
  const { operator } = left;
  if (!isPlainMonoid(operator) || !left.args.some(isStable)) return clause;

  const before = left.args;
  const after = patternElements(operator, right);
  const keepsPlace = (variable: Pattern): boolean => {
    if (operator.comm) return after.includes(variable);
    return [0, -1].some((end) => before.at(end) === variable && after.at(end) === variable);
  };
  const idle = before.find(
    (element) =>
      element.type === 'variable' &&
      keepsPlace(element) &&
      countOccurrences(clause, element) === 2 &&
      shapes.includesIdentity(operator, element.sort),
  );
  if (idle === undefined) return clause;

  const withoutIdle = (elements: readonly Pattern[]): Pattern => {
    const kept = elements.filter((element) => element !== idle);
    return clause.builder.apply(operator, kept);
  };
  const shorter = { ...clause, patterns: [withoutIdle(before)], results: [withoutIdle(after), ...otherResults] };
  return withoutIdleVariables(shorter, shapes);
}

/** Whether the operator is associative with an identity on both sides, and is neither frozen nor lazy. */
function isPlainMonoid({ assoc, leftIdentity, rightIdentity, attributes, strategy }: Operator): boolean {
  return assoc && leftIdentity && rightIdentity && attributes.frozen === undefined && strategy === undefined;
}

/**
 * The clause for subjects with this top operator. If that is associative, extension variables are put around the
 * pattern and the first result: one for the rest of a multiset, or one for each end of a list.
 */
export function extendClause(clause: OpenClause, operator: Operator, shapes: Shapes): RewriteClause {
  const [left] = clause.patterns;
  const [right, ...otherResults] = clause.results;
  const elements = patternElements(operator, left);
  const mayMatchPart = operator.assoc && (left.type === 'variable' || elements.length > 1);
  if (!mayMatchPart) return clause;

  const suffix = clause.builder.addExtension(operator);
  const prefix = operator.comm ? [] : [clause.builder.addExtension(operator)];
  const surround = (pattern: Pattern): Pattern => ({
    type: 'application',
    operator,
    args: [...prefix, ...patternElements(operator, pattern), suffix],
  });
  const takesTwoElements = elements.filter((element) => !shapes.mayBeIdentity(operator, element)).length >= 2;
  const portion: PortionCondition = { type: 'portion', operator, extensions: [suffix, ...prefix] };
  return {
    patterns: [surround(left)],
    conditions: takesTwoElements ? [...clause.conditions] : [portion, ...clause.conditions],
    results: [surround(right), ...otherResults],
    statement: clause.statement,
  };
}
