// Finds the work in a clause that depends on just one element of a multiset, so that element-cache.ts can do it once.
//
// Take `eq quiet(< O : Train | speed : V, Atts > Rest) = V < 5 and quiet(Rest)`. Whether an object matches, and the
// value of `V < 5`, depend on that object alone. The plan lists `V < 5`, and the clause gets a new variable for it.
//
// The cache reduces each value to its normal form, which would be wrong for a term that must stay unevaluated. So a
// clause gets no plan if it has a variable that may be bound to such a term, and nothing is taken out of a lazy
// argument. The branches of an `if` are an exception: the compiler evaluates them in place, and a value is computed
// only when the clause needs it. test/lang/rewrite/engine.test.ts compares the outcome with the interpreter.

import { isNumberOperator } from '../../parse/signature/operator.js';
import { type ClauseCondition, clauseVariables, lazyVariables, type RewriteClause } from '../interpreter/clause.js';
import {
  ANONYMOUS,
  isExtension,
  partsOf,
  type Pattern,
  type PatternApplication,
  patternKey,
  type PatternVariable,
  patternVariables,
} from '../matching/pattern.js';
import type { Shapes } from '../matching/shapes.js';

/** With more values than this, it is as quick to take the element apart each time. */
const MAX_VALUES = 8;

/** A value that depends on one element alone. */
interface PlannedValue {
  readonly expression: Pattern;
  /** What stands for it in the clause. A variable of the element stands for itself. */
  readonly variable: PatternVariable;
}

/** What a clause needs to know of the element that one pattern matches. */
export interface ElementPlan {
  readonly element: Pattern;
  readonly values: readonly PlannedValue[];
}

/** Gives the plans, and the clause with variables in the place of the values that they provide. */
export function planElementCaches(
  original: RewriteClause,
  shapes: Shapes,
): { clause: RewriteClause; plans: ElementPlan[] } {
  const plans: ElementPlan[] = [];
  let clause = original;
  if (lazyVariables(clause).size > 0) return { clause, plans };
  for (const element of original.patterns.flatMap((pattern) => costlyElements(pattern, shapes))) {
    const { rewritten, values } = new ValueExtractor(clause, element).extract();
    if (values.length > MAX_VALUES) continue;
    clause = rewritten;
    plans.push({ element, values });
  }
  return { clause, plans };
}

/** The costly elements of those multisets in a pattern that multiset-matching.ts matches element by element. */
function costlyElements(pattern: Pattern, shapes: Shapes): Pattern[] {
  if (pattern.type !== 'application') return [];
  const { operator, args } = pattern;
  if (operator.isFree) return args.flatMap((argument) => costlyElements(argument, shapes));
  if (!operator.assoc || !operator.comm) return [];
  const elements = args.filter((argument) => !isExtension(argument) && shapes.isElement(operator, argument));
  // The other arguments, like `Rest`, may stand for any number of elements. Two would have to share them out.
  const restCount = args.length - elements.length;
  return restCount > 1 ? [] : elements.filter(isCostly);
}

/** Whether matching the element takes a search of its own, through a list or a multiset such as its attributes. */
function isCostly(element: Pattern): boolean {
  if (element.type !== 'application' || !element.operator.isFree || isNumberOperator(element.operator)) return false;
  return partsOf(element).some(
    (part) => part.type === 'application' && part.operator.assoc && patternVariables(part).length > 0,
  );
}

/** Replaces by variables the largest subterms of a clause that depend on one element alone. */
class ValueExtractor {
  /** The variables that matching the element binds. */
  private readonly elementVariables: ReadonlySet<PatternVariable>;
  /** By the key of the expression. */
  private readonly values = new Map<string, PlannedValue>();
  /** The first index that no variable of the clause has. */
  private nextIndex: number;

  constructor(
    private readonly clause: RewriteClause,
    private readonly element: Pattern,
  ) {
    this.elementVariables = new Set(patternVariables(element));
    this.nextIndex = 1 + Math.max(...clauseVariables(clause).map(({ index }) => index));
  }

  extract(): { rewritten: RewriteClause; values: PlannedValue[] } {
    const { clause } = this;
    for (const pattern of clause.patterns) this.keepVariablesOf(pattern);
    const conditions = clause.conditions.map((condition) => this.rewriteCondition(condition));
    const results = clause.results.map((result) => this.rewrite(result));
    return { rewritten: { ...clause, conditions, results }, values: [...this.values.values()] };
  }

  private rewriteCondition(condition: ClauseCondition): ClauseCondition {
    // This kind mentions only extension variables, which are never part of an element.
    if (condition.type === 'portion') return condition;
    if ('pattern' in condition) this.keepVariablesOf(condition.pattern);
    const value = this.rewrite(condition.value);
    if (condition.type !== 'equal') return { ...condition, value };
    return { ...condition, value, other: this.rewrite(condition.other) };
  }

  private rewrite(expression: Pattern): Pattern {
    if (expression.type !== 'application' || patternVariables(expression).length === 0) {
      this.keepVariablesOf(expression);
      return expression;
    }
    if (this.dependsOnElementAlone(expression)) return this.variableFor(expression);
    const { operator } = expression;
    const args = this.groupOwnOperands(expression).map((argument, i) => {
      const staysUnevaluated = operator.isLazy(i) && operator.builtin !== 'if';
      if (!staysUnevaluated) return this.rewrite(argument);
      this.keepVariablesOf(argument);
      return argument;
    });
    return { ...expression, args };
  }

  /** The arguments, regrouped so that in `a and b and quiet(Rest)` the first two make one value. */
  private groupOwnOperands(expression: PatternApplication): readonly Pattern[] {
    const { operator, args } = expression;
    const isComputed = operator.builtin !== undefined && operator.builtin !== 'attributes';
    if (!operator.assoc || !operator.comm || !isComputed) return args;
    const own = args.filter((argument) => this.dependsOnElementAlone(argument));
    const others = args.filter((argument) => !this.dependsOnElementAlone(argument));
    return own.length > 1 ? [{ ...expression, args: own }, ...others] : args;
  }

  private dependsOnElementAlone(expression: Pattern): boolean {
    return patternVariables(expression).every((variable) => this.elementVariables.has(variable));
  }

  private variableFor(expression: PatternApplication): PatternVariable {
    const key = patternKey(expression);
    const known = this.values.get(key);
    if (known !== undefined) return known.variable;
    const sort = expression.operator.range;
    const variable: PatternVariable = { type: 'variable', index: this.nextIndex, name: ANONYMOUS, sort };
    this.nextIndex++;
    this.values.set(key, { expression, variable });
    return variable;
  }

  /**
   * The pattern stays as it is, so the plan must provide each variable of the element that it mentions. The element
   * itself is passed over, since the cache matches that.
   */
  private keepVariablesOf(pattern: Pattern): void {
    if (pattern.type === 'variable' && this.elementVariables.has(pattern)) {
      this.values.set(patternKey(pattern), { expression: pattern, variable: pattern });
    } else if (pattern.type === 'application' && pattern !== this.element) {
      for (const argument of pattern.args) this.keepVariablesOf(argument);
    }
  }
}
