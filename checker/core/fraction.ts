// Exact rational numbers, and deadlines made of them. Times in a model are of this kind, so they are never rounded.

/** More than the 53 bits of a floating-point number, so that a quotient is rounded only once. */
const QUOTIENT_BITS = 66;

function signOf(value: bigint): number {
  if (value === 0n) return 0;
  return value < 0n ? -1 : 1;
}

function magnitudeOf(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function bitLength(magnitude: bigint): number {
  return magnitude.toString(2).length;
}

/** By Euclid's algorithm. The result is never negative. */
export function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  let dividend = left;
  let divisor = right;
  while (divisor !== 0n) {
    const remainder = dividend % divisor;
    dividend = divisor;
    divisor = remainder;
  }
  return magnitudeOf(dividend);
}

/** What to divide both parts of a fraction by, to have it in lowest terms with a positive denominator. */
function normalisingDivisor(numerator: bigint, denominator: bigint): bigint {
  if (denominator === 1n) return 1n;
  const divisor = greatestCommonDivisor(numerator, denominator);
  return denominator < 0n ? -divisor : divisor;
}

/** A rational number in lowest terms, with a positive denominator. */
export class Fraction {
  static readonly ZERO = new Fraction(0n);
  readonly numerator: bigint;
  readonly denominator: bigint;

  /** The denominator must not be zero. That is not checked here. */
  constructor(numerator: bigint, denominator = 1n) {
    const divisor = normalisingDivisor(numerator, denominator);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  get sign(): number {
    return signOf(this.numerator);
  }

  negated(): Fraction {
    return new Fraction(-this.numerator, this.denominator);
  }

  plus(other: Fraction): Fraction {
    const numerator = this.numerator * other.denominator + other.numerator * this.denominator;
    return new Fraction(numerator, this.denominator * other.denominator);
  }

  minus(other: Fraction): Fraction {
    return this.plus(other.negated());
  }

  times(other: Fraction): Fraction {
    return new Fraction(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  /** This divided by the other, which must not be zero. */
  over(other: Fraction): Fraction {
    return new Fraction(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  /** -1, 0 or 1, as this is less than, equal to or greater than the other. */
  compare(other: Fraction): number {
    return signOf(this.numerator * other.denominator - other.numerator * this.denominator);
  }

  /** The nearest floating-point number, even where numerator and denominator are too large to be one. */
  toNumber(): number {
    if (this.isInteger) return Number(this.numerator);
    // Scale by a power of two so that the whole part of the quotient has enough bits, divide, and scale back.
    const magnitude = magnitudeOf(this.numerator);
    const shift = QUOTIENT_BITS + bitLength(this.denominator) - bitLength(magnitude);
    const dividend = magnitude << BigInt(Math.max(shift, 0));
    const divisor = this.denominator << BigInt(Math.max(-shift, 0));
    // The lowest bit records any remainder, so that a value just above a tie is not rounded as a tie.
    const stickyBit = dividend % divisor === 0n ? 0n : 1n;
    const quotient = (dividend / divisor) | stickyBit;
    // Scaling back takes two steps, because the whole power of two may be out of range when the result is not.
    const half = Math.trunc(shift / 2);
    return this.sign * Number(quotient) * 2 ** -half * 2 ** (half - shift);
  }

  toString(): string {
    return this.isInteger ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}

/** An upper bound on a duration: `<= limit`, or `< limit` when strict. */
export interface Deadline {
  readonly limit: Fraction;
  readonly strict: boolean;
}

/** Whether a duration is within a deadline. */
export function meets(time: Fraction, { limit, strict }: Deadline): boolean {
  const order = time.compare(limit);
  return strict ? order < 0 : order <= 0;
}
