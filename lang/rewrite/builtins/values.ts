// The values that built-in operators compute with, and the means to say on which values an operator is defined.

import { Fraction } from '../../../checker/core/fraction.js';

/** A quoted identifier, without its quote. */
export interface Qid {
  readonly qid: string;
}

/** A rational (which may be an integer), a float, a string of bytes, a truth value or a quoted identifier. */
export type BuiltinValue = Fraction | number | string | boolean | Qid;

/** A result that is not a literal: a constructor of the prelude, applied to values. */
export interface Construction {
  readonly builtin: string;
  readonly args: readonly BuiltinValue[];
}

/** What a built-in operator computes. It gives undefined outside its domain, which leaves the term as it is. */
export type Computation = (...args: BuiltinValue[]) => BuiltinValue | Construction | undefined;

/** Computations by the name that the prelude gives in an operator's `builtin` attribute. */
export type Computations = Readonly<Record<string, Computation | undefined>>;

/** A computation that is defined only where each argument passes its test. */
export function definedOn<Args extends BuiltinValue[]>(
  tests: { [Index in keyof Args]: (value: BuiltinValue) => value is Args[Index] },
  compute: (...args: Args) => ReturnType<Computation>,
): Computation {
  const passes = (args: BuiltinValue[]): args is Args => args.every((value, i) => tests[i](value));
  return (...args) => (passes(args) ? compute(...args) : undefined);
}

export function isRational(value: BuiltinValue): value is Fraction {
  return value instanceof Fraction;
}

export function isInteger(value: BuiltinValue): value is Fraction {
  return isRational(value) && value.isInteger;
}

export function isNatural(value: BuiltinValue): value is Fraction {
  return isInteger(value) && value.sign >= 0;
}

export function isFloat(value: BuiltinValue): value is number {
  return typeof value === 'number';
}

export function isString(value: BuiltinValue): value is string {
  return typeof value === 'string';
}

export function isQid(value: BuiltinValue | Construction): value is Qid {
  return typeof value === 'object' && 'qid' in value;
}

export function integerValue(value: bigint | number): Fraction {
  return new Fraction(BigInt(value));
}
