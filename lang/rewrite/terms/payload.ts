// How literals are encoded. A small integer is a term by itself. Any other literal is written as the words of a
// node, so that it is shared and collected like any term:
//
//   a string or a quoted identifier   its length, then its bytes, four to a word and padded with zeros
//   a large integer                   its sign as 1 or -1, then its magnitude as such a string, highest byte first
//   a float                           the two halves of its 64 bits

import type { LiteralValue } from '../../parse/syntax/literals.js';

/**
 * The term for 0. An integer n with -2^30 <= n < 2^30 is the term n + ZERO. That is negative, so it is not taken for
 * a node, and such terms are ordered as their values are.
 */
export const ZERO = -(2 ** 30);

/** Whether an integer is a term by itself, with no node. */
export function isSmall(value: bigint): boolean {
  return value >= -1073741824n && value < 1073741824n;
}

export function encodeSmallInteger(value: bigint): number {
  return Number(value) + ZERO;
}

export function decodeSmallInteger(term: number): bigint {
  return BigInt(term - ZERO);
}

/** Each character of the text must be one byte. */
export function encodeBytes(text: string): number[] {
  const bytes = Buffer.alloc(4 * Math.ceil(text.length / 4));
  bytes.write(text, 'latin1');
  return [text.length, ...new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)];
}

export function decodeBytes(words: Int32Array): string {
  return Buffer.from(words.buffer, words.byteOffset + 4, words[0]).toString('latin1');
}

/**
 * Compares two texts without decoding them. Each is given by the offset of its first word.
 * This needs a little-endian processor; test/lang/rewrite/payload.test.ts compares it with the order of strings.
 */
export function compareBytes(words: Int32Array, first: number, second: number): number {
  const sharedLength = Math.min(words[first], words[second]);
  for (let i = 0; 4 * i < sharedLength; i++) {
    const left = words[first + 1 + i];
    const right = words[second + 1 + i];
    if (left !== right) return compareFirstDifferingByte(left, right);
  }
  return words[first] - words[second];
}

/** The first byte of a word is its lowest. The words must differ. */
function compareFirstDifferingByte(left: number, right: number): number {
  const difference = left ^ right;
  const lowestDifferingBit = 31 - Math.clz32(difference & -difference);
  const startOfByte = lowestDifferingBit & ~7;
  return ((left >>> startOfByte) & 255) - ((right >>> startOfByte) & 255);
}

function encodeLargeInteger(value: bigint): number[] {
  const sign = value < 0n ? -1 : 1;
  const digits = (value < 0n ? -value : value).toString(16);
  const wholeBytes = digits.length % 2 === 0 ? digits : `0${digits}`;
  return [sign, ...encodeBytes(Buffer.from(wholeBytes, 'hex').toString('latin1'))];
}

export function decodeLargeInteger(words: Int32Array): bigint {
  const sign = words[0];
  const byteCount = words[1];
  const magnitude = BigInt(`0x${Buffer.from(words.buffer, words.byteOffset + 8, byteCount).toString('hex')}`);
  return sign < 0 ? -magnitude : magnitude;
}

/** Two views of the same eight bytes. */
const asFloat = new Float64Array(1);
const asWords = new Int32Array(asFloat.buffer);

function encodeFloat(value: number): number[] {
  // Adding zero turns -0 into 0, which Maude does not tell apart.
  asFloat[0] = value + 0;
  return [asWords[0], asWords[1]];
}

function decodeFloat(words: Int32Array): number {
  asWords.set(words);
  return asFloat[0];
}

/** The words of the node for a literal that is not a small integer. */
export function encodeLiteral(literal: LiteralValue): number[] {
  if (literal.family === 'float') return encodeFloat(literal.value);
  if (literal.family === 'integer') return encodeLargeInteger(literal.value);
  return encodeBytes(literal.value);
}

export function decodeLiteral(family: LiteralValue['family'], words: Int32Array): LiteralValue {
  if (family === 'float') return { family, value: decodeFloat(words) };
  if (family === 'integer') return { family, value: decodeLargeInteger(words) };
  return { family, value: decodeBytes(words) };
}
