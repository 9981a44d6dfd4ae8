// Fast paths for built-in operators: JavaScript expressions that work directly on the terms for small integers and
// truth values. Each checks its operands, and the engine's general code takes over wherever it does not apply.
//
// They are used only in modules that have no equations for literals. test/lang/rewrite/reductions.test.ts tries them at
// the edges of the range of small integers.

import type { Operator } from '../../parse/signature/operator.js';
import { NO_TERM } from '../terms/node.js';
import { ZERO } from '../terms/payload.js';

/** The terms for the truth values. */
interface TruthTerms {
  readonly true: number;
  readonly false: number;
}

/** Gives the source of a result from that of its operands. A unary operator gets the same operand twice. */
type Formula = (a: string, b: string, truth: TruthTerms) => string;

export interface FastPath {
  readonly formula: Formula;
  /** A test for a result that is not the answer. */
  hasFailed(result: string): string;
}

/** The value of a small integer. */
function valueOf(term: string): string {
  return `(${term} + ${-ZERO})`;
}

/** The term for a value. If the value is too large, this is out of the range of small integers. */
function termOf(value: string): string {
  return `${value} - ${-ZERO}`;
}

/** Both terms are negative exactly if the sign bit survives an `&`. */
function areSmall(a: string, b: string): string {
  return `(${a} & ${b}) < 0`;
}

/** A formula that applies if both operands are small integers, and pass the guard. */
function onSmall(compute: Formula, guard: Formula = () => 'true'): Formula {
  return (a, b, truth) => `${areSmall(a, b)} && ${guard(a, b, truth)} ? ${compute(a, b, truth)} : ${NO_TERM}`;
}

function infix(symbol: string, guard?: Formula): Formula {
  return onSmall((a, b) => termOf(`(${valueOf(a)} ${symbol} ${valueOf(b)})`), guard);
}

const dividesByNonzero: Formula = (_, b) => `${b} !== ${ZERO}`;
const shiftsWithinWord: Formula = (_, b) => `${b} >= ${ZERO} && ${b} < ${ZERO + 31}`;
const areNatural: Formula = (a, b) => `${a} >= ${ZERO} && ${b} >= ${ZERO}`;

/** These give a number. Small integers are ordered and spaced as their values are, so some need not decode them. */
const ARITHMETIC: Readonly<Record<string, Formula>> = {
  successor: (a) => `${a} < 0 && ${a} >= ${ZERO} ? ${a} + 1 : ${NO_TERM}`,
  negate: (a) => `${a} < 0 ? ${ZERO} - ${valueOf(a)} : ${NO_TERM}`,
  absolute: (a) => `${a} < 0 ? ${termOf(`Math.abs${valueOf(a)}`)} : ${NO_TERM}`,
  add: infix('+'),
  subtract: infix('-'),
  multiply: infix('*'),
  remainder: infix('%', dividesByNonzero),
  'bit-and': infix('&'),
  'bit-or': infix('|'),
  'bit-xor': infix('^'),
  'shift-right': infix('>>', shiftsWithinWord),
  'shift-left': onSmall((a, b) => termOf(`${valueOf(a)} * (1 << ${valueOf(b)})`), shiftsWithinWord),
  quotient: onSmall((a, b) => termOf(`(${valueOf(a)} / ${valueOf(b)} | 0)`), dividesByNonzero),
  distance: onSmall((a, b) => termOf(`Math.abs(${a} - ${b})`), areNatural),
  minimum: onSmall((a, b) => `(${a} < ${b} ? ${a} : ${b})`),
  maximum: onSmall((a, b) => `(${a} > ${b} ? ${a} : ${b})`),
};

/** The term for the outcome of a JavaScript test. */
export function truthSource(test: string, truth: TruthTerms): string {
  return `(${test} ? ${truth.true} : ${truth.false})`;
}

function comparison(symbol: string): Formula {
  return (a, b, truth) => `${areSmall(a, b)} ? ${truthSource(`${a} ${symbol} ${b}`, truth)} : ${NO_TERM}`;
}

/** A formula that applies if each operand is `true` or `false`. `holds` is given a JavaScript test for each. */
function connective(holds: (a: string, b: string) => string): Formula {
  return (a, b, truth) => {
    const isTruthValue = (term: string): string => `(${term} === ${truth.true} || ${term} === ${truth.false})`;
    const areTruthValues = [...new Set([a, b])].map(isTruthValue).join(' && ');
    const test = holds(`(${a} === ${truth.true})`, `(${b} === ${truth.true})`);
    return `${areTruthValues} ? ${truthSource(test, truth)} : ${NO_TERM}`;
  };
}

/** These give a truth value. */
const PREDICATES: Readonly<Record<string, Formula>> = {
  less: comparison('<'),
  'at-most': comparison('<='),
  greater: comparison('>'),
  'at-least': comparison('>='),
  and: connective((a, b) => `${a} && ${b}`),
  or: connective((a, b) => `${a} || ${b}`),
  xor: connective((a, b) => `${a} !== ${b}`),
  implies: connective((a, b) => `!${a} || ${b}`),
  not: connective((a) => `!${a}`),
};

export function fastPathOf({ builtin = '' }: Operator): FastPath | undefined {
  if (builtin in ARITHMETIC) {
    // Neither NO_TERM nor the result of an overflow is a small integer.
    return { formula: ARITHMETIC[builtin], hasFailed: (result) => `${result} >= 0 || ${result} < ${2 * ZERO}` };
  }
  if (builtin in PREDICATES) return { formula: PREDICATES[builtin], hasFailed: (result) => `${result} === ${NO_TERM}` };
  return undefined;
}
