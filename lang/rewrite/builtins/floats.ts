import { type Computation, float, typed } from './values.js';

const defined = (result: number | boolean): number | boolean | undefined => (Number.isNaN(result) ? undefined : result);
const unary = (compute: (value: number) => number): Computation => typed<[number]>([float], (a) => defined(compute(a)));
const binary = (compute: (left: number, right: number) => number | boolean): Computation =>
  typed<[number, number]>([float, float], (a, b) => defined(compute(a, b)));

const BY_THEIR_OWN_NAME = [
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

export const FLOATS: Readonly<Record<string, Computation>> = {
  ...Object.fromEntries(BY_THEIR_OWN_NAME.map((name) => [`float-${name}`, unary(Math[name])])),
  'float-negate': unary((a) => -a),
  'float-add': binary((a, b) => a + b),
  'float-subtract': binary((a, b) => a - b),
  'float-multiply': binary((a, b) => a * b),
  'float-divide': binary((a, b) => (b === 0 ? NaN : a / b)),
  'float-remainder': binary((a, b) => a % b),
  'float-power': binary((a, b) => (a === 0 && b < 0 ? NaN : a === 1 ? 1 : a ** b)),
  'float-atan2': binary(Math.atan2),
  'float-minimum': binary(Math.min),
  'float-maximum': binary(Math.max),
  'float-less': binary((a, b) => a < b),
  'float-at-most': binary((a, b) => a <= b),
  'float-greater': binary((a, b) => a > b),
  'float-at-least': binary((a, b) => a >= b),
};
