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

export type ClauseCondition =
  | { readonly type: 'equal'; readonly value: Pattern; readonly other: Pattern }
  | { readonly type: 'match' | 'rewrite'; readonly value: Pattern; readonly pattern: Pattern }
  | { readonly type: 'sort'; readonly value: Pattern; readonly sort: Sort }
  /** At least two elements of the subject lie outside these extensions. One alone is matched as a subterm. */
  | { readonly type: 'portion'; readonly operator: Operator; readonly extensions: readonly PatternVariable[] };

/** The one form in which equations, memberships, rules and search goals are run: match, test, evaluate. */
export interface RewriteClause {
  /** One for each subject. */
  readonly patterns: readonly Pattern[];
  readonly conditions: readonly ClauseCondition[];
  readonly results: readonly Pattern[];
  readonly statement?: Statement;
}

/** Calls `emit` with the results of each solution until it returns true, and says whether it did. */
export type CompiledClause = (subjects: readonly number[], emit: (results: readonly number[]) => boolean) => boolean;

/** A clause with one pattern, and the means to add variables to it. */
export interface OpenClause extends RewriteClause {
  readonly builder: PatternBuilder;
}

export function buildClause(
  signature: Signature,
  pattern: Term,
  condition: readonly Fragment[],
  results: readonly Term[],
  statement?: Statement,
): OpenClause {
  const builder = new PatternBuilder(signature);
  const patterns = [builder.build(pattern)];
  const conditions = condition.map((fragment): ClauseCondition => {
    const left = builder.build(fragment.left);
    if (fragment.type === 'sort') return { type: 'sort', value: left, sort: signature.sorts.get(fragment.sort) };
    const right = builder.build(fragment.right);
    if (fragment.type === 'equal') return { type: 'equal', value: left, other: right };
    return fragment.type === 'match'
      ? { type: 'match', value: right, pattern: left }
      : { type: 'rewrite', value: left, pattern: right };
  });
  return { builder, patterns, conditions, results: results.map((result) => builder.build(result)), statement };
}

export function patternsOfCondition(condition: ClauseCondition): readonly Pattern[] {
  if (condition.type === 'portion') return condition.extensions;
  return condition.type === 'sort'
    ? [condition.value]
    : [condition.value, condition.type === 'equal' ? condition.other : condition.pattern];
}

export function countOccurrences(clause: RewriteClause, variable: Pattern): number {
  const all = [...clause.patterns, ...clause.conditions.flatMap(patternsOfCondition), ...clause.results];
  return all.flatMap(patternVariables).filter((each) => each === variable).length;
}

/** Variables that may be bound to something unevaluated, because they lie in a lazy argument. */
export function lazyVariables(clause: RewriteClause): Set<PatternVariable> {
  const within = (pattern: Pattern): PatternVariable[] =>
    pattern.type === 'application'
      ? pattern.args.flatMap((argument, i) =>
          pattern.operator.isLazy(i) ? patternVariables(argument) : within(argument),
        )
      : [];
  return new Set(
    [
      ...clause.patterns,
      ...clause.conditions.flatMap((condition) => ('pattern' in condition ? [condition.pattern] : [])),
    ].flatMap(within),
  );
}

/**
 * In `a b REST => c REST` the variable only does what extension does anyway, and does it in exponentially
 * many ways. This takes such variables out.
 */
export function withoutIdleVariables(draft: OpenClause, shapes: Shapes): OpenClause {
  const [[left], [right, ...others]] = [draft.patterns, draft.results];
  if (left.type !== 'application' || !left.operator.assoc || right === undefined || !left.args.some(isStable))
    return draft;
  const { operator } = left;
  if (
    !operator.leftIdentity ||
    !operator.rightIdentity ||
    operator.attributes.frozen !== undefined ||
    operator.strategy !== undefined
  )
    return draft;
  const [before, after] = [left.args, patternElements(operator, right)];
  const keepsPlace = (variable: Pattern): boolean =>
    operator.comm
      ? after.includes(variable)
      : [0, -1].some((end) => before.at(end) === variable && after.at(end) === variable);
  const idle = before.find(
    (each) =>
      each.type === 'variable' &&
      keepsPlace(each) &&
      countOccurrences(draft, each) === 2 &&
      shapes.includesIdentity(operator, each.sort),
  );
  if (idle === undefined) return draft;
  const without = (patterns: readonly Pattern[]): Pattern =>
    draft.builder.apply(
      operator,
      patterns.filter((each) => each !== idle),
    );
  return withoutIdleVariables({ ...draft, patterns: [without(before)], results: [without(after), ...others] }, shapes);
}

/** The clause for subjects with this top operator. Under an associative one, it may match just a part. */
export function extendClause(draft: OpenClause, operator: Operator, shapes: Shapes): RewriteClause {
  const [[left], [right, ...others]] = [draft.patterns, draft.results];
  if (!operator.assoc || (left.type !== 'variable' && patternElements(operator, left).length === 1)) return draft;
  const extensions = (operator.comm ? [0] : [0, 1]).map(() => draft.builder.extension(operator));
  const surround = (pattern: Pattern): Pattern => ({
    type: 'application',
    operator,
    args: [...extensions.slice(1), ...patternElements(operator, pattern), extensions[0]],
  });
  const solid = patternElements(operator, left).filter((element) => !shapes.mayBeIdentity(operator, element));
  const portion: ClauseCondition[] = solid.length < 2 ? [{ type: 'portion', operator, extensions }] : [];
  return {
    patterns: [surround(left)],
    conditions: [...portion, ...draft.conditions],
    results: [surround(right), ...others],
    statement: draft.statement,
  };
}
