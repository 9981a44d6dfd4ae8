import type { Fraction } from '../../../checker/core/fraction.js';
import { type Computation, natural, text, typed, type Value, whole } from './values.js';

const binary = (compute: (left: string, right: string) => Value): Computation =>
  typed<[string, string]>([text, text], compute);

const searching = (search: (haystack: string, needle: string, from: number) => number): Computation =>
  typed<[string, string, Fraction]>([text, text, natural], (haystack, needle, from) => {
    const position = search(haystack, needle, from.toNumber());
    return position < 0 ? { builtin: 'not-found', args: [] } : whole(position);
  });

/** Spaces become backquotes, and brackets and commas get one before them. */
function quoted(name: string): Value | undefined {
  const qid = name
    .trim()
    .replace(/[ `]*([()[\]{},]) */g, '`$1')
    .replace(/ +/g, '`');
  return /^([^\0-\x20"\x7f]|"([^"\\]|\\.)*")*$/.test(qid) && !qid.endsWith('`') ? { qid } : undefined;
}

export const STRINGS: Readonly<Record<string, Computation>> = {
  ascii: typed<[string]>([text], (a) => (a.length === 1 ? whole(a.charCodeAt(0)) : undefined)),
  character: typed<[Fraction]>([natural], ({ numerator }) =>
    numerator < 256n ? String.fromCharCode(Number(numerator)) : undefined,
  ),
  concatenate: binary((a, b) => a + b),
  length: typed<[string]>([text], (a) => whole(a.length)),
  substring: typed<[string, Fraction, Fraction]>([text, natural, natural], (a, from, length) =>
    a.slice(from.toNumber(), from.plus(length).toNumber()),
  ),
  find: searching((haystack, needle, from) => (from > haystack.length ? -1 : haystack.indexOf(needle, from))),
  'find-last': searching((haystack, needle, from) => haystack.lastIndexOf(needle, from)),
  'string-less': binary((a, b) => a < b),
  'string-at-most': binary((a, b) => a <= b),
  'string-greater': binary((a, b) => a > b),
  'string-at-least': binary((a, b) => a >= b),
  'upper-case': typed<[string]>([text], (a) => a.replace(/[a-z]+/g, (letters) => letters.toUpperCase())),
  'lower-case': typed<[string]>([text], (a) => a.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())),
  'qid-to-string': (a) => (typeof a === 'object' && 'qid' in a ? a.qid : undefined),
  'string-to-qid': typed<[string]>([text], quoted),
};
