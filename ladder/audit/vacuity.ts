// A condition is vacuous if it holds for a reason that makes part of it pointless, as `a -> b` does when `a` is never
// true. Beer, Ben-David, Eisner and Rodeh, "Efficient detection of vacuity in ACTL formulas" (1997).

import { negation, show } from '../model/expression.js';
import type { Expression, Variable } from '../model/program.js';

/**
 * For each conjunct of a condition, the parts that would each make it hold on their own, if they were always true.
 * In `a & b -> c` these alternatives are `!a`, `!b`, `c` and `!(a & b)`.
 */
export function alternativesOf(condition: Expression): Expression[][] {
  return partsOf(condition, 'and').map((conjunct) => {
    const finest = partsOf(conjunct, 'or');
    if (finest.length === 1) return [];
    const asWritten = conjunct.kind === 'or' ? conjunct.operands : [];
    const compound = asWritten.filter((operand) => partsOf(operand, 'or').length > 1);
    return [...finest, ...compound];
  });
}

/**
 * Splits an expression into conjuncts or disjuncts as far as it can, with De Morgan's laws where there is a negation.
 */
function partsOf(expression: Expression, kind: 'and' | 'or'): Expression[] {
  if (expression.kind === kind) return expression.operands.flatMap((operand) => partsOf(operand, kind));
  if (expression.kind !== 'not') return [expression];
  const [negated] = expression.operands;
  const dual = kind === 'and' ? 'or' : 'and';
  return negated.kind === dual ? negated.operands.flatMap((operand) => partsOf(negation(operand), kind)) : [expression];
}

/**
 * Says why a condition is vacuous, or gives undefined if it is not known to be. `reasons` has, for each conjunct, an
 * alternative that has been proved to be always true, if there is one.
 */
export function describeVacuity(
  condition: Expression,
  reasons: readonly (Expression | undefined)[],
): string | undefined {
  if (reasons.length > 0 && reasons.every((reason) => reason !== undefined)) {
    return [...new Set(reasons.map(describeReason))].join('; ');
  }
  return isTautology(condition) ? 'it is true of any program' : undefined;
}

function describeReason(reason: Expression): string {
  return reason.kind === 'not' ? `\`${show(negation(reason))}\` is never true` : `\`${show(reason)}\` is always true`;
}

// A column of a truth table with 32 rows is kept in one integer, with a bit for each row.
const ALL_ROWS = -1;
const NO_ROWS = 0;
/** Between them, these five columns have every combination of five values. */
const INPUT_COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** Decides by a truth table. A condition with more than five different contacts does not fit, and gives false. */
function isTautology(condition: Expression): boolean {
  const places = new Map<string, number>();
  const columnOfContact = (variable: Variable, age: number): number => {
    const key = `${variable.index} ${age}`;
    const place = places.get(key) ?? places.size;
    places.set(key, place);
    return INPUT_COLUMNS[place] ?? NO_ROWS;
  };
  const falseRows = ~columnOf(condition, columnOfContact);
  return falseRows === NO_ROWS && places.size <= INPUT_COLUMNS.length;
}

function columnOf(expression: Expression, columnOfContact: (variable: Variable, age: number) => number): number {
  if (expression.kind === 'constant') return expression.value ? ALL_ROWS : NO_ROWS;
  if (expression.kind === 'contact') return columnOfContact(expression.variable, expression.age);
  const operands = expression.operands.map((operand) => columnOf(operand, columnOfContact));
  switch (expression.kind) {
    case 'not':
      return ~operands[0];
    case 'and':
      return operands.reduce((first, second) => first & second);
    case 'or':
      return operands.reduce((first, second) => first | second);
    case 'same':
      return ~(operands[0] ^ operands[1]);
  }
}
