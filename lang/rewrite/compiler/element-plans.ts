// Millions of states are made of a few thousand objects. So where a clause picks an object out of a multiset,
// whether it matches, and each value that depends on that object alone, is worked out once and then looked up.

import { isNumberOperator } from '../../parse/signature/operator.js';
import { type ClauseCondition, lazyVariables, patternsOfCondition, type RewriteClause } from '../interpreter/clause.js';
import type { Evaluator } from '../interpreter/evaluator.js';
import {
  isExtension,
  partsOf,
  type Pattern,
  patternKey,
  type PatternVariable,
  patternVariables,
} from '../matching/pattern.js';
import type { Shapes } from '../matching/shapes.js';
import type { Notes } from './term-cache.js';

/** With more values than this, taking the element apart is as quick. */
const MAX_VALUES = 8;

/** What a clause needs to know of one element. */
export interface DigestPlan {
  readonly element: Pattern;
  /** Each value, and the variable that stands for it in the clause. One of the element's own stands for itself. */
  readonly values: readonly (readonly [Pattern, PatternVariable])[];
}

/** The clause with variables in the place of the values that its plans provide. */
export function planDigests(clause: RewriteClause, shapes: Shapes): { clause: RewriteClause; plans: DigestPlan[] } {
  const plans: DigestPlan[] = [];
  if (lazyVariables(clause).size > 0) return { clause, plans };
  for (const element of clause.patterns.flatMap((pattern) => costlyElements(pattern, shapes))) {
    const planned = extract(clause, element);
    if (planned.values.length > MAX_VALUES) continue;
    clause = planned.clause;
    plans.push({ element, values: planned.values });
  }
  return { clause, plans };
}

/** Elements that hold a list or a multiset themselves, in multisets that get a matcher of their own. */
function costlyElements(pattern: Pattern, shapes: Shapes): Pattern[] {
  if (pattern.type !== 'application') return [];
  const { operator, args } = pattern;
  if (operator.isFree) return args.flatMap((argument) => costlyElements(argument, shapes));
  const elements = args.filter((argument) => !isExtension(argument) && shapes.isElement(operator, argument));
  if (!operator.assoc || !operator.comm || args.length - elements.length > 1) return [];
  const isCostly = (part: Pattern): boolean =>
    part.type === 'application' && part.operator.assoc && patternVariables(part).length > 0;
  return elements.filter(
    (element) =>
      element.type === 'application' &&
      element.operator.isFree &&
      !isNumberOperator(element.operator) &&
      partsOf(element).some(isCostly),
  );
}

function extract(clause: RewriteClause, element: Pattern): { clause: RewriteClause; values: DigestPlan['values'] } {
  const own = new Set(patternVariables(element));
  const values = new Map<string, [Pattern, PatternVariable]>();
  const everything = [...clause.patterns, ...clause.conditions.flatMap(patternsOfCondition), ...clause.results];
  let nextIndex = 1 + Math.max(...everything.flatMap(patternVariables).map(({ index }) => index));
  const isOwn = (pattern: Pattern): boolean => patternVariables(pattern).every((variable) => own.has(variable));
  const keepVariables = (pattern: Pattern): Pattern => {
    if (pattern.type === 'variable' && own.has(pattern)) values.set(patternKey(pattern), [pattern, pattern]);
    if (pattern.type === 'application' && pattern !== element) pattern.args.forEach(keepVariables);
    return pattern;
  };
  const replace = (pattern: Pattern): Pattern => {
    if (pattern.type !== 'application' || patternVariables(pattern).length === 0) return keepVariables(pattern);
    const { operator } = pattern;
    if (isOwn(pattern)) {
      const variable = values.get(patternKey(pattern))?.[1] ?? {
        type: 'variable',
        index: nextIndex++,
        name: ' ',
        sort: operator.range,
      };
      values.set(patternKey(pattern), [pattern, variable]);
      return variable;
    }
    // In `a and b and quiet(Rest)`, the first two make one value.
    const together =
      operator.assoc && operator.comm && operator.builtin !== undefined && operator.builtin !== 'attributes'
        ? pattern.args.filter(isOwn)
        : [];
    const args =
      together.length > 1
        ? [{ ...pattern, args: together }, ...pattern.args.filter((each) => !isOwn(each))]
        : pattern.args;
    return {
      ...pattern,
      args: args.map((each, i) =>
        operator.isLazy(i) && operator.builtin !== 'if' ? keepVariables(each) : replace(each),
      ),
    };
  };
  clause.patterns.forEach(keepVariables);
  const conditions = clause.conditions.map((condition): ClauseCondition => {
    if (condition.type === 'portion') return condition;
    if ('pattern' in condition) keepVariables(condition.pattern);
    const value = replace(condition.value);
    return condition.type === 'equal'
      ? { ...condition, value, other: replace(condition.other) }
      : { ...condition, value };
  });
  const results = clause.results.map(replace);
  return { clause: { ...clause, conditions, results }, values: [...values.values()] };
}

/** Works out, for generated code, what it did not find in an element's notes. */
export class Digest {
  /** Its first column has the complement of the number of matches, and the next ones have the values. */
  readonly column: number;
  private readonly matching: RewriteClause;
  private readonly computing: RewriteClause[];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly notes: Notes,
    { element, values }: DigestPlan,
  ) {
    this.column = notes.addColumns(1 + values.length);
    this.matching = { patterns: [element], conditions: [], results: [] };
    this.computing = values.map(([value]) => ({ ...this.matching, results: [value] }));
  }

  /** The complement of the number of ways in which the element matches. */
  count(element: number): number {
    let count = 0;
    this.evaluator.compileClause(this.matching)([element], () => ++count < 0);
    this.notes.write(element, this.column, ~count);
    return ~count;
  }

  /** A value in one of those ways. Only the first way's are noted; there is seldom a second. */
  value(element: number, way: number, index: number): number {
    let value = 0;
    let left = way;
    this.evaluator.compileClause(this.computing[index])([element], (results) => {
      value = results[0];
      return left-- === 0;
    });
    if (way === 0) this.notes.write(element, this.column + 1 + index, value);
    return value;
  }
}
