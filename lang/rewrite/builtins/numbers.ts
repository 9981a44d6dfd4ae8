import { Fraction, greatestCommonDivisor } from '../../../checker/core/fraction.js';
import { Random } from '../../../checker/core/random.js';
import { type Computation, integer, natural, rational, typed, type Value, whole } from './values.js';

/** Maude leaves larger powers and shifts unevaluated. */
const LARGEST_EXPONENT = 1_000_000n;

const unary = (compute: (value: Fraction) => Value | undefined): Computation => typed<[Fraction]>([rational], compute);
const binary = (compute: (left: Fraction, right: Fraction) => Value | undefined): Computation =>
  typed<[Fraction, Fraction]>([rational, rational], compute);
const dividing = (compute: (left: Fraction, right: Fraction) => Value): Computation =>
  binary((a, b) => (b.sign === 0 ? undefined : compute(a, b)));
const bitwise = (compute: (left: bigint, right: bigint) => bigint | undefined, second = integer): Computation =>
  typed<[Fraction, Fraction]>([integer, second], (a, b) => {
    const result = compute(a.numerator, b.numerator);
    return result === undefined ? undefined : whole(result);
  });

const truncated = (value: Fraction): Fraction => whole(value.numerator / value.denominator);
const magnitude = (value: Fraction): Fraction => (value.sign < 0 ? value.negated() : value);
const floor = (value: Fraction): Fraction => truncated(value).minus(whole(value.sign < 0 && !value.isInteger ? 1 : 0));
const gcd = (a: Fraction, b: Fraction): Fraction =>
  new Fraction(
    greatestCommonDivisor(a.numerator * b.denominator, b.numerator * a.denominator),
    a.denominator * b.denominator,
  );

function power(base: Fraction, { numerator: exponent }: Fraction): Fraction | undefined {
  const isTrivial = base.isInteger && base.numerator >= -1n && base.numerator <= 1n;
  if (exponent > LARGEST_EXPONENT && !isTrivial) return undefined;
  const effective = isTrivial && exponent > 2n ? 2n - (exponent % 2n) : exponent;
  return new Fraction(base.numerator ** effective, base.denominator ** effective);
}

function modularPower(base: Fraction, exponent: Fraction, { numerator: modulus }: Fraction): Fraction | undefined {
  if (modulus === 0n) return undefined;
  let result = 1n % modulus;
  for (const bit of exponent.numerator.toString(2))
    result = (result * result * (bit === '1' ? base.numerator : 1n)) % modulus;
  return whole(result);
}

const randomNumbers: number[] = [];
const generator = new Random(0);

export const NUMBERS: Readonly<Record<string, Computation>> = {
  add: binary((a, b) => a.plus(b)),
  subtract: binary((a, b) => a.minus(b)),
  multiply: binary((a, b) => a.times(b)),
  divide: dividing((a, b) => a.over(b)),
  quotient: dividing((a, b) => truncated(a.over(b))),
  remainder: dividing((a, b) => a.minus(b.times(truncated(a.over(b))))),
  divides: binary((a, b) => (a.sign === 0 ? undefined : b.over(a).isInteger)),
  negate: unary((a) => a.negated()),
  absolute: unary(magnitude),
  distance: typed<[Fraction, Fraction]>([natural, natural], (a, b) => magnitude(a.minus(b))),
  power: typed<[Fraction, Fraction]>([rational, natural], power),
  'modular-power': typed<[Fraction, Fraction, Fraction]>([natural, natural, natural], modularPower),
  gcd: binary(gcd),
  lcm: binary((a, b) => (a.sign === 0 || b.sign === 0 ? Fraction.ZERO : magnitude(a.times(b)).over(gcd(a, b)))),
  minimum: binary((a, b) => (a.compare(b) <= 0 ? a : b)),
  maximum: binary((a, b) => (a.compare(b) >= 0 ? a : b)),
  less: binary((a, b) => a.compare(b) < 0),
  'at-most': binary((a, b) => a.compare(b) <= 0),
  greater: binary((a, b) => a.compare(b) > 0),
  'at-least': binary((a, b) => a.compare(b) >= 0),
  'bit-and': bitwise((a, b) => a & b),
  'bit-or': bitwise((a, b) => a | b),
  'bit-xor': bitwise((a, b) => a ^ b),
  'bit-not': typed<[Fraction]>([integer], (a) => whole(~a.numerator)),
  'shift-left': bitwise((a, b) => (a === 0n ? a : b > LARGEST_EXPONENT ? undefined : a << b), natural),
  'shift-right': bitwise((a, b) => a >> b, natural),
  truncate: unary(truncated),
  'fractional-part': unary((a) => a.minus(truncated(a))),
  floor: unary(floor),
  ceiling: unary((a) => floor(a.negated()).negated()),
  random: typed<[Fraction]>([natural], ({ numerator }) => {
    if (numerator >= 2n ** 26n) throw new RangeError('the argument of random is over 2^26');
    while (randomNumbers.length <= numerator) randomNumbers.push(generator.next());
    return whole(randomNumbers[Number(numerator)]);
  }),
};
