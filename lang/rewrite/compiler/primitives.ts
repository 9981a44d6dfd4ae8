// Built-in operators on small numbers and truth values, as JavaScript expressions. Each gives NO_TERM, or
// something else out of range, where the general code has to take over.

import { ZERO } from '../terms/payload.js';

type Primitive = (a: string, b: string, truth: { true: number; false: number }) => string;

const value = (term: string): string => `(${term} + ${-ZERO})`;
const small =
  (compute: (a: string, b: string) => string, guard: (a: string, b: string) => string = () => 'true'): Primitive =>
  (a, b) =>
    `(${a} & ${b}) < 0 && ${guard(a, b)} ? ${compute(a, b)} : 0`;
const arithmetic = (sign: string, guard?: (a: string, b: string) => string): Primitive =>
  small((a, b) => `(${value(a)} ${sign} ${value(b)}) - ${-ZERO}`, guard);
const nonzero = (_: string, b: string): string => `${b} !== ${ZERO}`;

/** These give a number. */
export const ARITHMETIC: Readonly<Record<string, Primitive>> = {
  successor: (a) => `${a} < 0 && ${a} >= ${ZERO} ? ${a} + 1 : 0`,
  negate: (a) => `${a} < 0 ? ${ZERO} - ${value(a)} : 0`,
  absolute: (a) => `${a} < 0 ? Math.abs${value(a)} - ${-ZERO} : 0`,
  add: arithmetic('+'),
  subtract: arithmetic('-'),
  multiply: arithmetic('*'),
  remainder: arithmetic('%', nonzero),
  'bit-and': arithmetic('&'),
  'bit-or': arithmetic('|'),
  'bit-xor': arithmetic('^'),
  'shift-right': arithmetic('>>', (_, b) => `${b} >= ${ZERO} && ${b} < ${ZERO + 31}`),
  'shift-left': small(
    (a, b) => `${value(a)} * (1 << ${value(b)}) - ${-ZERO}`,
    (_, b) => `${b} >= ${ZERO} && ${b} < ${ZERO + 31}`,
  ),
  quotient: small((a, b) => `(${value(a)} / ${value(b)} | 0) - ${-ZERO}`, nonzero),
  distance: small(
    (a, b) => `Math.abs(${a} - ${b}) - ${-ZERO}`,
    (a, b) => `${a} >= ${ZERO} && ${b} >= ${ZERO}`,
  ),
  minimum: small((a, b) => `(${a} < ${b} ? ${a} : ${b})`),
  maximum: small((a, b) => `(${a} > ${b} ? ${a} : ${b})`),
};

const comparison =
  (sign: string): Primitive =>
  (a, b, truth) =>
    `(${a} & ${b}) < 0 ? (${a} ${sign} ${b} ? ${truth.true} : ${truth.false}) : 0`;

const connective =
  (holds: (a: string, b: string) => string): Primitive =>
  (a, b, truth) => {
    const known = [...new Set([a, b])]
      .map((term) => `(${term} === ${truth.true} || ${term} === ${truth.false})`)
      .join(' && ');
    return `${known} ? (${holds(`(${a} === ${truth.true})`, `(${b} === ${truth.true})`)} ? ${truth.true} : ${truth.false}) : 0`;
  };

/** These give a truth value. */
export const TESTS: Readonly<Record<string, Primitive>> = {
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
