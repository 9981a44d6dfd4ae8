// The built-in operators on natural numbers, integers and rationals. All three are exact fractions of any size.

import { Fraction, greatestCommonDivisor } from '../../../checker/core/fraction.js';
import { Random } from '../../../checker/core/random.js';
import {
  type BuiltinValue,
  type Computation,
  type Computations,
  definedOn,
  integerValue,
  isInteger,
  isNatural,
  isRational,
} from './values.js';

/** Maude leaves larger powers and shifts unevaluated. */
const MAX_EXPONENT = 1_000_000n;

function unary(compute: (value: Fraction) => BuiltinValue | undefined): Computation {
  return definedOn([isRational], compute);
}

function binary(compute: (left: Fraction, right: Fraction) => BuiltinValue | undefined): Computation {
  return definedOn([isRational, isRational], compute);
}

/** An operator that is undefined where its second argument is zero. */
function division(compute: (dividend: Fraction, divisor: Fraction) => BuiltinValue): Computation {
  return binary((dividend, divisor) => (divisor.sign === 0 ? undefined : compute(dividend, divisor)));
}

function bitwise(compute: (left: bigint, right: bigint) => bigint): Computation {
  return definedOn([isInteger, isInteger], (a, b) => integerValue(compute(a.numerator, b.numerator)));
}

function shiftLeft(value: Fraction, { numerator: places }: Fraction): Fraction | undefined {
  if (value.sign === 0) return value;
  return places > MAX_EXPONENT ? undefined : integerValue(value.numerator << places);
}

/** Rounds towards zero. */
function truncate(value: Fraction): Fraction {
  return integerValue(value.numerator / value.denominator);
}

function floor(value: Fraction): Fraction {
  const truncated = truncate(value);
  return value.sign < 0 && !value.isInteger ? truncated.minus(integerValue(1)) : truncated;
}

function magnitude(value: Fraction): Fraction {
  return value.sign < 0 ? value.negated() : value;
}

/** The largest rational of which both are whole multiples. */
function gcd(a: Fraction, b: Fraction): Fraction {
  const numerator = greatestCommonDivisor(a.numerator * b.denominator, b.numerator * a.denominator);
  return new Fraction(numerator, a.denominator * b.denominator);
}

function lcm(a: Fraction, b: Fraction): Fraction {
  if (a.sign === 0 || b.sign === 0) return Fraction.ZERO;
  return magnitude(a.times(b)).over(gcd(a, b));
}

function power(base: Fraction, { numerator: exponent }: Fraction): Fraction | undefined {
  // The powers of -1, 0 and 1 depend only on whether the exponent is odd, so it may be of any size.
  const isTrivial = base.isInteger && base.numerator >= -1n && base.numerator <= 1n;
  if (exponent > MAX_EXPONENT && !isTrivial) return undefined;
  const effective = isTrivial && exponent > 2n ? 2n - (exponent % 2n) : exponent;
  return new Fraction(base.numerator ** effective, base.denominator ** effective);
}

/** Squares and multiplies, from the highest bit of the exponent down. */
function modularPower(base: Fraction, exponent: Fraction, { numerator: modulus }: Fraction): Fraction | undefined {
  if (modulus === 0n) return undefined;
  let result = 1n % modulus;
  for (const bit of exponent.numerator.toString(2)) {
    const factor = bit === '1' ? base.numerator : 1n;
    result = (result * result * factor) % modulus;
  }
  return integerValue(result);
}

const randomNumbers: number[] = [];
const generator = new Random(0);

/** `random(n)` is a function: it gives the number at place n in one fixed sequence. */
function randomNumberAt({ numerator: place }: Fraction): Fraction {
  if (place >= 2n ** 26n) throw new RangeError('the argument of random is over 2^26');
  while (randomNumbers.length <= place) randomNumbers.push(generator.next());
  return integerValue(randomNumbers[Number(place)]);
}

export const NUMBER_OPERATORS: Computations = {
  add: binary((a, b) => a.plus(b)),
  subtract: binary((a, b) => a.minus(b)),
  multiply: binary((a, b) => a.times(b)),
  divide: division((a, b) => a.over(b)),
  quotient: division((a, b) => truncate(a.over(b))),
  remainder: division((a, b) => a.minus(b.times(truncate(a.over(b))))),
  divides: binary((a, b) => (a.sign === 0 ? undefined : b.over(a).isInteger)),
  negate: unary((a) => a.negated()),
  absolute: unary(magnitude),
  distance: definedOn([isNatural, isNatural], (a, b) => magnitude(a.minus(b))),
  power: definedOn([isRational, isNatural], power),
  'modular-power': definedOn([isNatural, isNatural, isNatural], modularPower),
  gcd: binary(gcd),
  lcm: binary(lcm),
  minimum: binary((a, b) => (a.compare(b) <= 0 ? a : b)),
  maximum: binary((a, b) => (a.compare(b) >= 0 ? a : b)),
  less: binary((a, b) => a.compare(b) < 0),
  'at-most': binary((a, b) => a.compare(b) <= 0),
  greater: binary((a, b) => a.compare(b) > 0),
  'at-least': binary((a, b) => a.compare(b) >= 0),
  'bit-and': bitwise((a, b) => a & b),
  'bit-or': bitwise((a, b) => a | b),
  'bit-xor': bitwise((a, b) => a ^ b),
  'bit-not': definedOn([isInteger], (a) => integerValue(~a.numerator)),
  'shift-left': definedOn([isInteger, isNatural], shiftLeft),
  'shift-right': definedOn([isInteger, isNatural], (a, b) => integerValue(a.numerator >> b.numerator)),
  truncate: unary(truncate),
  'fractional-part': unary((a) => a.minus(truncate(a))),
  floor: unary(floor),
  ceiling: unary((a) => floor(a.negated()).negated()),
  random: definedOn([isNatural], randomNumberAt),
};
