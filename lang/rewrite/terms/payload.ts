// How numbers and texts are written as words of the heap, so that they are shared and collected like any term.

import type { LiteralValue } from '../../parse/syntax/literals.js';

/** An integer n with -2^30 <= n < 2^30 is the term n + ZERO, which is negative and so no node. */
export const ZERO = -(2 ** 30);

export function isSmall(value: bigint): boolean {
  return value >= -1073741824n && value < 1073741824n;
}

export function encodeBytes(text: string): number[] {
  const bytes = Buffer.alloc(4 * Math.ceil(text.length / 4));
  bytes.write(text, 'latin1');
  return [text.length, ...new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)];
}

export function decodeBytes(words: Int32Array): string {
  return Buffer.from(words.buffer, words.byteOffset + 4, words[0]).toString('latin1');
}

/** The order of two different texts, each given by where its words start, without decoding them. */
export function compareBytes(words: Int32Array, first: number, second: number): number {
  const length = Math.min(words[first], words[second]);
  for (let byte = 0; byte < length; byte += 4) {
    const left = words[first + 1 + (byte >> 2)];
    const right = words[second + 1 + (byte >> 2)];
    if (left === right) continue;
    // The first byte of a word is its lowest, and a text is padded with zeros.
    const difference = left ^ right;
    const shift = (31 - Math.clz32(difference & -difference)) & ~7;
    return ((left >>> shift) & 255) - ((right >>> shift) & 255);
  }
  return words[first] - words[second];
}

const floatBytes = new Float64Array(1);
const floatWords = new Int32Array(floatBytes.buffer);

export function encode(literal: LiteralValue): number[] {
  if (literal.family === 'float') {
    // Adding zero turns -0 into 0, which Maude does not tell apart.
    floatBytes[0] = literal.value + 0;
    return [floatWords[0], floatWords[1]];
  }
  if (literal.family !== 'integer') return encodeBytes(literal.value);
  const digits = (literal.value < 0n ? -literal.value : literal.value).toString(16);
  const magnitude = Buffer.from(digits.padStart(digits.length + (digits.length % 2), '0'), 'hex');
  return [literal.value < 0n ? -1 : 1, ...encodeBytes(magnitude.toString('latin1'))];
}

export function decode(family: LiteralValue['family'], words: Int32Array): LiteralValue {
  if (family === 'float') {
    floatWords.set(words);
    return { family, value: floatBytes[0] };
  }
  if (family !== 'integer') return { family, value: decodeBytes(words) };
  const magnitude = BigInt(`0x${Buffer.from(words.buffer, words.byteOffset + 8, words[1]).toString('hex')}`);
  return { family, value: words[0] < 0 ? -magnitude : magnitude };
}
