// The built-in operators that convert between rationals, floats and strings.

import { Fraction } from '../../../checker/core/fraction.js';
import { readLiteral, writeFloat } from '../../parse/syntax/literals.js';
import {
  type Computations,
  type Construction,
  definedOn,
  integerValue,
  isFloat,
  isNatural,
  isRational,
  isString,
} from './values.js';

/** A sign, a numerator and perhaps a denominator, in any base, with no leading zeros. */
const RATIONAL = /^(-?)(0|[1-9a-z][0-9a-z]*)(?:\/([1-9a-z][0-9a-z]*))?$/i;

function isBase({ numerator }: Fraction): boolean {
  return numerator >= 2n && numerator <= 36n;
}

/** The exact value of a finite float. Its denominator is a power of two. */
function exactValueOf(float: number): Fraction {
  let numerator = float;
  let denominator = 1n;
  while (!Number.isInteger(numerator)) {
    numerator *= 2;
    denominator *= 2n;
  }
  return new Fraction(BigInt(numerator), denominator);
}

/** Gives undefined if a digit is too large for the base. */
function parseDigits(digits: string, base: bigint): bigint | undefined {
  let value = 0n;
  for (const character of digits) {
    const digit = BigInt(parseInt(character, 36));
    if (digit >= base) return undefined;
    value = value * base + digit;
  }
  return value;
}

function parseRational(written: string, base: Fraction): Fraction | undefined {
  const match = RATIONAL.exec(written);
  if (match === null || !isBase(base)) return undefined;
  const [, sign, above, below = '1'] = match;
  // Zero has only one spelling: neither `-0` nor `0/2` is read.
  if (above === '0' && written !== '0') return undefined;
  const numerator = parseDigits(above, base.numerator);
  const denominator = parseDigits(below, base.numerator);
  if (numerator === undefined || denominator === undefined) return undefined;
  return new Fraction(sign === '-' ? -numerator : numerator, denominator);
}

function writeRational(value: Fraction, base: Fraction): string | undefined {
  if (!isBase(base)) return undefined;
  const parts = value.isInteger ? [value.numerator] : [value.numerator, value.denominator];
  return parts.map((part) => part.toString(base.toNumber())).join('/');
}

function parseFloatLiteral(written: string): number | undefined {
  const literal = readLiteral(written);
  return literal?.family === 'float' ? literal.value : undefined;
}

/**
 * A float as its sign, its digits and its exponent, where the magnitude is 0.digits * 10^exponent.
 * It is rounded to `precision` digits. A precision of 0 asks for all the digits of its exact value.
 */
function toDecimal(value: number, precision: Fraction): Construction | undefined {
  if (!Number.isFinite(value)) return undefined;
  // n / 2^places is n * 5^places / 10^places, which gives the exact decimal digits.
  const { numerator, denominator } = exactValueOf(Math.abs(value));
  const places = denominator.toString(2).length - 1;
  const exact = (numerator * 5n ** BigInt(places)).toString();

  const significant = Math.max(1, exact.replace(/0+$/, '').length);
  const count = precision.sign === 0 ? significant : precision.toNumber();
  const roundsUp = exact[count] >= '5';
  const rounded = (BigInt(exact.slice(0, count)) + (roundsUp ? 1n : 0n)).toString();
  // Rounding 99 up gives 100, which has one digit more.
  const carry = rounded.length > Math.min(count, exact.length) ? 1 : 0;

  const digits = rounded.slice(0, count).padEnd(count, '0');
  const exponent = value === 0 ? 0 : exact.length - places + carry;
  return { builtin: 'decimal', args: [integerValue(Math.sign(value)), digits, integerValue(exponent)] };
}

export const CONVERSION_OPERATORS: Computations = {
  'rational-to-float': definedOn([isRational], (a) => a.toNumber()),
  'float-to-rational': definedOn([isFloat], (a) => (Number.isFinite(a) ? exactValueOf(a) : undefined)),
  'rational-to-string': definedOn([isRational, isNatural], writeRational),
  'string-to-rational': definedOn([isString, isNatural], parseRational),
  'float-to-string': definedOn([isFloat], writeFloat),
  'string-to-float': definedOn([isString], parseFloatLiteral),
  'float-to-decimal': definedOn([isFloat, isNatural], toDecimal),
};
