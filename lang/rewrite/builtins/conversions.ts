import { Fraction } from '../../../checker/core/fraction.js';
import { readLiteral, writeFloat } from '../../parse/syntax/literals.js';
import { type Computation, type Construction, float, natural, rational, text, typed, whole } from './values.js';

const isBase = ({ numerator }: Fraction): boolean => numerator >= 2n && numerator <= 36n;

function exactly(value: number): Fraction {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return new Fraction(BigInt(value), denominator);
}

function parseRational(written: string, base: Fraction): Fraction | undefined {
  const [, sign, ...parts] = /^(-?)(0|[1-9a-z][0-9a-z]*)(?:\/([1-9a-z][0-9a-z]*))?$/i.exec(written) ?? [];
  if (sign === undefined || !isBase(base) || (parts[0] === '0' && written !== '0')) return undefined;
  const digits = parts.map((part = '1') => [...part].map((digit) => BigInt(parseInt(digit, 36))));
  if (digits.flat().some((digit) => digit >= base.numerator)) return undefined;
  const [numerator, denominator] = digits.map((each) =>
    each.reduce((value, digit) => value * base.numerator + digit, 0n),
  );
  return new Fraction(sign === '-' ? -numerator : numerator, denominator);
}

/** The sign, the digits and the exponent of 0.digits * 10^exponent. No digits asked for means all of them. */
function decimal(value: number, wanted: Fraction): Construction | undefined {
  if (!Number.isFinite(value)) return undefined;
  const { numerator, denominator } = exactly(Math.abs(value));
  const places = denominator.toString(2).length - 1;
  const all = (numerator * 5n ** BigInt(places)).toString();
  const count = wanted.sign === 0 ? Math.max(1, all.replace(/0+$/, '').length) : wanted.toNumber();
  const rounded = (BigInt(all.slice(0, count)) + (all[count] >= '5' ? 1n : 0n)).toString();
  const carry = rounded.length > Math.min(count, all.length) ? 1 : 0;
  const exponent = value === 0 ? 0 : all.length - places + carry;
  return {
    builtin: 'decimal',
    args: [whole(Math.sign(value)), rounded.slice(0, count).padEnd(count, '0'), whole(exponent)],
  };
}

export const CONVERSIONS: Readonly<Record<string, Computation>> = {
  'rational-to-float': typed<[Fraction]>([rational], (a) => a.toNumber()),
  'float-to-rational': typed<[number]>([float], (a) => (Number.isFinite(a) ? exactly(a) : undefined)),
  'rational-to-string': typed<[Fraction, Fraction]>([rational, natural], (a, base) => {
    const parts = a.isInteger ? [a.numerator] : [a.numerator, a.denominator];
    return isBase(base) ? parts.map((part) => part.toString(base.toNumber())).join('/') : undefined;
  }),
  'string-to-rational': typed<[string, Fraction]>([text, natural], parseRational),
  'float-to-string': typed<[number]>([float], writeFloat),
  'string-to-float': typed<[string]>([text], (a) => {
    const literal = readLiteral(a);
    return literal?.family === 'float' ? literal.value : undefined;
  }),
  'float-to-decimal': typed<[number, Fraction]>([float, natural], decimal),
};
