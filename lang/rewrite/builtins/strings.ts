// The built-in operators on strings and quoted identifiers. As in Maude, a string is a sequence of bytes.

import {
  type BuiltinValue,
  type Computation,
  type Computations,
  definedOn,
  integerValue,
  isNatural,
  isQid,
  isString,
} from './values.js';

/** A quoted identifier may hold spaces and control characters only within a string in double quotes. */
const VALID_QID = /^([^\0-\x20"\x7f]|"([^"\\]|\\.)*")*$/;

function binary(compute: (left: string, right: string) => BuiltinValue): Computation {
  return definedOn([isString, isString], compute);
}

/** An operator that gives a position, or `notFound` where `search` gives -1. */
function finder(search: (haystack: string, needle: string, from: number) => number): Computation {
  return definedOn([isString, isString, isNatural], (haystack, needle, from) => {
    const position = search(haystack, needle, from.toNumber());
    return position < 0 ? { builtin: 'not-found', args: [] } : integerValue(position);
  });
}

/** Makes one token of a string: spaces become backquotes, and brackets and commas get one before them. */
function toQid(name: string): BuiltinValue | undefined {
  const qid = name
    .trim()
    .replace(/[ `]*([()[\]{},]) */g, '`$1')
    .replace(/ +/g, '`');
  return VALID_QID.test(qid) && !qid.endsWith('`') ? { qid } : undefined;
}

export const STRING_OPERATORS: Computations = {
  ascii: definedOn([isString], (a) => (a.length === 1 ? integerValue(a.charCodeAt(0)) : undefined)),
  character: definedOn([isNatural], ({ numerator }) =>
    numerator < 256n ? String.fromCharCode(Number(numerator)) : undefined,
  ),
  concatenate: binary((a, b) => a + b),
  length: definedOn([isString], (a) => integerValue(a.length)),
  substring: definedOn([isString, isNatural, isNatural], (a, from, length) =>
    a.slice(from.toNumber(), from.plus(length).toNumber()),
  ),
  find: finder((haystack, needle, from) => (from > haystack.length ? -1 : haystack.indexOf(needle, from))),
  'find-last': finder((haystack, needle, from) => haystack.lastIndexOf(needle, from)),
  'string-less': binary((a, b) => a < b),
  'string-at-most': binary((a, b) => a <= b),
  'string-greater': binary((a, b) => a > b),
  'string-at-least': binary((a, b) => a >= b),
  'upper-case': definedOn([isString], (a) => a.replace(/[a-z]+/g, (letters) => letters.toUpperCase())),
  'lower-case': definedOn([isString], (a) => a.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())),
  'qid-to-string': (a) => (isQid(a) ? a.qid : undefined),
  'string-to-qid': definedOn([isString], toQid),
};
