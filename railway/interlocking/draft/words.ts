// Splits names into words, however they are joined: `P1_normDet`, `p1.NORM.DET` and `P1NORMDET` have the same words.

import { isKnownWord } from './vocabulary.js';

export interface Word {
  /** In lower case. */
  readonly text: string;
  /** Where it is in the name. */
  readonly start: number;
  readonly end: number;
}

/** A number, a run of capitals, or a run of other letters that may start with a capital. */
const WORD = /\p{N}+|\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\P{L}\p{Lu}]+/gu;

/** No known word is longer. */
const MAX_KNOWN_LENGTH = 12;

export function wordsOf(name: string): Word[] {
  return [...name.matchAll(WORD)].flatMap((match) => splitOffEnding(match[0], match.index));
}

/** A known word may be written with nothing before it to mark it off, as in `AATPR` or `normdet`. */
function splitOffEnding(written: string, start: number): Word[] {
  const wordAt = (from: number, to = written.length): Word => ({
    text: written.slice(from, to).toLowerCase(),
    start: start + from,
    end: start + to,
  });
  if (isKnownWord(wordAt(0).text)) return [wordAt(0)];
  for (let cut = Math.max(1, written.length - MAX_KNOWN_LENGTH); cut <= written.length - 2; cut++) {
    const ending = wordAt(cut);
    // Two small letters end too many ordinary words.
    const isMarked = ending.text.length > 2 || written.endsWith(ending.text.toUpperCase());
    if (isMarked && isKnownWord(ending.text)) return [wordAt(0, cut), ending];
  }
  return [wordAt(0)];
}

/** A name without its case and its separators. */
export function squashed(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
