import { Fraction } from '../../../checker/core/fraction.js';

/** What a built-in operator computes with: a rational, a float, a string of bytes, a quoted identifier, a truth value. */
export type Value = Fraction | number | string | boolean | { readonly qid: string };

/** Another operator of the prelude, applied to values. */
export interface Construction {
  readonly builtin: string;
  readonly args: readonly Value[];
}

/** Gives undefined outside its domain, which leaves the term as it is. */
export type Computation = (...args: Value[]) => Value | Construction | undefined;

/** A computation that is defined only where each argument passes its test. */
export function typed<Args extends Value[]>(
  tests: { [Index in keyof Args]: (value: Value) => value is Args[Index] },
  compute: (...args: Args) => ReturnType<Computation>,
): Computation {
  return (...args) => (args.every((value, i) => tests[i](value)) ? compute(...(args as Args)) : undefined);
}

export const rational = (value: Value): value is Fraction => value instanceof Fraction;
export const integer = (value: Value): value is Fraction => rational(value) && value.isInteger;
export const natural = (value: Value): value is Fraction => integer(value) && value.sign >= 0;
export const float = (value: Value): value is number => typeof value === 'number';
export const text = (value: Value): value is string => typeof value === 'string';
export const whole = (value: bigint | number): Fraction => new Fraction(BigInt(value));
