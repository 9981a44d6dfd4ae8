export function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return left < 0n ? -left : left;
}

/** An exact rational number in lowest terms. Times are never rounded. */
export class Fraction {
  static readonly ZERO = new Fraction(0n);
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    const divisor =
      denominator === 1n ? 1n : greatestCommonDivisor(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  get sign(): number {
    return this.numerator < 0n ? -1 : this.numerator > 0n ? 1 : 0;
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

  over(other: Fraction): Fraction {
    return new Fraction(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  compare(other: Fraction): number {
    const difference = this.numerator * other.denominator - other.numerator * this.denominator;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  /** The nearest floating-point number, even where numerator and denominator are too large to be one. */
  toNumber(): number {
    if (this.isInteger) return Number(this.numerator);
    const magnitude = this.numerator < 0n ? -this.numerator : this.numerator;
    const shift = 66 + this.denominator.toString(2).length - magnitude.toString(2).length;
    const [top, bottom] =
      shift >= 0 ? [magnitude << BigInt(shift), this.denominator] : [magnitude, this.denominator << BigInt(-shift)];
    const quotient = (top / bottom) | (top % bottom === 0n ? 0n : 1n);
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

export function meets(time: Fraction, { limit, strict }: Deadline): boolean {
  return time.compare(limit) < (strict ? 0 : 1);
}
