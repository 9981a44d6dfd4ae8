// Boolean expressions over the contacts of a program: building them, walking them, and writing them as text.

import type { Expression, Variable } from './program.js';

// These are the only two constants that are ever made, so `=== ON` and `=== OFF` are safe tests.
export const ON: Expression = { kind: 'constant', value: true };
export const OFF: Expression = { kind: 'constant', value: false };

export function constant(value: boolean): Expression {
  return value ? ON : OFF;
}

/** Reads a variable. With an `age` of 1 it reads `prev(variable)`, with 2 `prev(prev(variable))`, and so on. */
export function contact(variable: Variable, age = 0): Expression {
  return { kind: 'contact', variable, age };
}

export function negation(operand: Expression): Expression {
  if (operand.kind === 'constant') return constant(!operand.value);
  if (operand.kind === 'not') return operand.operands[0];
  return { kind: 'not', operands: [operand] };
}

/**
 * Makes a flat conjunction or disjunction, without the constants that make no difference to it. `false & a` is not
 * reduced to `false`, because findings and drawings must still see that `a` is read.
 */
function join(kind: 'and' | 'or', parts: readonly Expression[]): Expression {
  const neutral = kind === 'and' ? ON : OFF;
  const operands: Expression[] = [];
  for (const part of parts) {
    if (part.kind === kind) {
      for (const operand of part.operands) operands.push(operand);
    } else if (part !== neutral) {
      operands.push(part);
    }
  }
  if (operands.length === 0) return neutral;
  return operands.length === 1 ? operands[0] : { kind, operands };
}

export const all = (operands: readonly Expression[]): Expression => join('and', operands);
export const any = (operands: readonly Expression[]): Expression => join('or', operands);
export const and = (...operands: Expression[]): Expression => all(operands);
export const or = (...operands: Expression[]): Expression => any(operands);

/** True when both have the same value. */
export function same(first: Expression, second: Expression): Expression {
  return { kind: 'same', operands: [first, second] };
}

/** If-then-else. `test` appears twice in the result, so it should be small. */
export function choice(test: Expression, then: Expression, otherwise: Expression): Expression {
  if (test === ON) return then;
  if (test === OFF) return otherwise;
  return or(and(test, then), and(negation(test), otherwise));
}

/** Visits the contacts from left to right. */
export function forEachContact(expression: Expression, visit: (variable: Variable, age: number) => void): void {
  if (expression.kind === 'constant') return;
  if (expression.kind === 'contact') {
    visit(expression.variable, expression.age);
    return;
  }
  for (const operand of expression.operands) forEachContact(operand, visit);
}

/** The variables that the expressions read, in the order in which they are first read. */
export function variablesIn(expressions: readonly Expression[]): Set<Variable> {
  const variables = new Set<Variable>();
  for (const expression of expressions) forEachContact(expression, (variable) => variables.add(variable));
  return variables;
}

/** A copy of the expression in which each contact has been replaced. */
export function substituted(
  expression: Expression,
  replace: (variable: Variable, age: number) => Expression,
): Expression {
  if (expression.kind === 'constant') return expression;
  if (expression.kind === 'contact') return replace(expression.variable, expression.age);
  const operands = expression.operands.map((operand) => substituted(operand, replace));
  if (expression.kind === 'same') return same(operands[0], operands[1]);
  if (expression.kind === 'not') return negation(operands[0]);
  return join(expression.kind, operands);
}

/** How a language spells contacts and operators. The operators include the spaces around them. */
export interface Notation {
  readonly contact: (variable: Variable, age: number) => string;
  readonly not: string;
  readonly and: string;
  readonly or: string;
  readonly same: string;
}

/** A name that ladder text accepts without quotes, such as `S1.clear`, `%IX0.1` or `points[3]`. */
export const PLAIN_NAME = /[\p{L}\p{N}_%](?:[\p{L}\p{N}_]|[.:-](?=[\p{L}\p{N}_])|\[[\d,]+\])*/uy;

/** The words that ladder text reads as constants, unless they are in quotes. */
export const CONSTANT_NAME = /^(true|false|0|1)$/i;

/** A name as ladder text must have it: in quotes if it would otherwise be misread. */
export function quoted(name: string): string {
  PLAIN_NAME.lastIndex = 0;
  const isPlain = PLAIN_NAME.exec(name)?.[0] === name && !CONSTANT_NAME.test(name);
  return isPlain ? name : `"${name}"`;
}

export const LADDER_TEXT: Notation = {
  contact: ({ name }, age) => 'prev('.repeat(age) + quoted(name) + ')'.repeat(age),
  not: '!',
  and: ' & ',
  or: ' | ',
  same: ' <-> ',
};

/** Writes an expression. A compound one is put in brackets if it is to be an operand of something else. */
export function show(expression: Expression, notation = LADDER_TEXT, isOperand = false): string {
  if (expression.kind === 'constant') return String(expression.value);
  if (expression.kind === 'contact') return notation.contact(expression.variable, expression.age);
  const operands = expression.operands.map((operand) => show(operand, notation, true));
  if (expression.kind === 'not') return notation.not + operands[0];
  const text = operands.join(notation[expression.kind]);
  return isOperand ? `(${text})` : text;
}
