// Formulas of real arithmetic, as trees. The braking models are written in them, so that the controller evaluates the
// very expression that is proved. A formula may use one part in several places, and the walks here visit it only once.

import type { QuantityName } from './names.js';

const LOGICAL_OPERATORS = ['|', '&', '!'] as const;
const COMPARISONS = ['<=', '<', '>=', '>', '='] as const;

/** `if` chooses between two numbers. `sealed` changes no value, but marks a part that a proof may treat as one unknown. */
export type RealOperator =
  | (typeof LOGICAL_OPERATORS)[number]
  | (typeof COMPARISONS)[number]
  | ('+' | '-' | '*' | '/')
  | ('min' | 'max' | 'sqrt' | 'if' | 'sealed');

/** A number is kept as its decimal digits, which a solver reads exactly. */
export type RealFormula =
  | { readonly number: string }
  | { readonly name: QuantityName }
  | { readonly operator: RealOperator; readonly operands: readonly RealFormula[] };

/** What to put in the place of some quantities. */
export type QuantityReplacements = Partial<Record<QuantityName, RealFormula>>;

/** Whether an operator takes conditions as its operands. */
export function isLogicalOperator(operator: RealOperator): boolean {
  return LOGICAL_OPERATORS.some((each) => each === operator);
}

/** Whether a formula is true or false. If not, it is a number. */
export function isCondition(formula: RealFormula): boolean {
  if (!('operator' in formula)) return false;
  return isLogicalOperator(formula.operator) || COMPARISONS.some((each) => each === formula.operator);
}

/** Computes a result for each part, from the leaves up. `combine` is called once for a part that occurs several times. */
export function foldFormula<Result>(
  whole: RealFormula,
  combine: (part: RealFormula, operands: Result[]) => Result,
): Result {
  const visited = new Map<RealFormula, { result: Result }>();
  const visit = (part: RealFormula): Result => {
    const known = visited.get(part);
    if (known !== undefined) return known.result;
    const result = combine(part, 'operator' in part ? part.operands.map(visit) : []);
    visited.set(part, { result });
    return result;
  };
  return visit(whole);
}

/** Replaces quantities, all at once: nothing is replaced within a replacement. */
export function substituteIn(whole: RealFormula, replacements: QuantityReplacements): RealFormula {
  return foldFormula<RealFormula>(whole, (part, operands) => {
    if ('operator' in part) return { operator: part.operator, operands };
    if ('name' in part) return replacements[part.name] ?? part;
    return part;
  });
}

/** The quantities that a formula mentions, from left to right. */
export function quantitiesIn(whole: RealFormula): Set<QuantityName> {
  const names = new Set<QuantityName>();
  foldFormula(whole, (part) => {
    if ('name' in part) names.add(part.name);
  });
  return names;
}

/** The conjunction of one or more conditions. */
export function allOf(conditions: readonly RealFormula[]): RealFormula {
  return conditions.reduce((first, second) => ({ operator: '&', operands: [first, second] }));
}
