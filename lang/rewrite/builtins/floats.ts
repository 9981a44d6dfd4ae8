// The built-in operators on floats. Maude has no NaN: where that would be the result, the term stays as it is.

import { type Computation, type Computations, definedOn, isFloat } from './values.js';

function unlessNaN(result: number | boolean): number | boolean | undefined {
  return Number.isNaN(result) ? undefined : result;
}

function unary(compute: (value: number) => number): Computation {
  return definedOn([isFloat], (a) => unlessNaN(compute(a)));
}

function binary(compute: (left: number, right: number) => number | boolean): Computation {
  return definedOn([isFloat, isFloat], (a, b) => unlessNaN(compute(a, b)));
}

function power(base: number, exponent: number): number {
  if (base === 0 && exponent < 0) return NaN;
  // In JavaScript, 1 to an infinite power is NaN.
  return base === 1 ? 1 : base ** exponent;
}

/** For each of these, the operator `float-NAME` is `Math.NAME`. */
const MATH_FUNCTIONS = [
  'abs',
  'floor',
  'ceil',
  'sqrt',
  'exp',
  'log',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
] as const;

export const FLOAT_OPERATORS: Computations = {
  ...Object.fromEntries(MATH_FUNCTIONS.map((name) => [`float-${name}`, unary(Math[name])])),
  'float-negate': unary((a) => -a),
  'float-add': binary((a, b) => a + b),
  'float-subtract': binary((a, b) => a - b),
  'float-multiply': binary((a, b) => a * b),
  'float-divide': binary((a, b) => (b === 0 ? NaN : a / b)),
  'float-remainder': binary((a, b) => a % b),
  'float-power': binary(power),
  'float-atan2': binary(Math.atan2),
  'float-minimum': binary(Math.min),
  'float-maximum': binary(Math.max),
  'float-less': binary((a, b) => a < b),
  'float-at-most': binary((a, b) => a <= b),
  'float-greater': binary((a, b) => a > b),
  'float-at-least': binary((a, b) => a >= b),
};
