// Diagnoses mistakes at the full stop that ends a sentence. A full stop that is missing, or has no space before it,
// joins two sentences into one, and the error would otherwise show far from its cause.

import { InputError } from '../../../io/diagnostic.js';
import type { Sentence } from './items.js';
import { CLOSING_KEYWORDS, COMMAND_KEYWORDS, STATEMENT_KEYWORDS, unknownKeyword } from './keywords.js';
import { areAdjacent, endOf, type Token } from './lexer.js';

/** The error for a sentence that has no full stop. */
export function missingFullStop({ keyword, tokens }: Sentence, ErrorClass = InputError): InputError {
  const message = `a full stop is missing at the end of this \`${keyword.text}\``;
  return new ErrorClass(message, endOf(tokens.at(-1) ?? keyword), 'End it with a space and a full stop.');
}

/** The error for a token such as `x.`, which has swallowed the full stop. Undefined for any other token. */
export function gluedFullStop(token: Token | undefined): InputError | undefined {
  if (token === undefined || token.text === '.' || !token.text.endsWith('.')) return undefined;
  const location = { source: token.source, offset: endOf(token).offset - 1 };
  return new InputError('the full stop needs a space before it', location, `Write \`${token.text.slice(0, -1)} .\``);
}

/** The error for a sentence that looks like two run together, or undefined if it does not. */
export function misplacedBoundary({ keyword, tokens }: Sentence): InputError | undefined {
  for (let index = 1; index < tokens.length; index++) {
    const previous = tokens[index - 1];
    const token = tokens[index];
    if (canStartNextSentence(token.text, keyword)) {
      const glued = gluedFullStop(previous);
      if (glued !== undefined) return glued;
      if (token.startsLine && !isApplied(token, tokens.at(index + 1))) {
        return missingFullStop({ keyword, tokens: tokens.slice(0, index) });
      }
    } else if (previous.text === '.' && token.startsLine) {
      // The full stop is there, but was not taken for one because the keyword after it is misspelt.
      return unknownKeyword(token, 'a statement', STATEMENT_KEYWORDS);
    }
  }
  return undefined;
}

/** A statement is followed by another statement, and a command by a command or a module. */
function canStartNextSentence(word: string, currentKeyword: Token): boolean {
  if (STATEMENT_KEYWORDS.has(currentKeyword.text)) return STATEMENT_KEYWORDS.has(word);
  return COMMAND_KEYWORDS.has(word) || CLOSING_KEYWORDS.has(word) || word === 'quit';
}

/** A word written as in `sort(list)` is an operator, even if it is spelt like a keyword. */
function isApplied(word: Token, next: Token | undefined): boolean {
  return next?.text === '(' && areAdjacent(word, next);
}

/** Runs a reader of the sentence. If that fails and the sentence looks like two, the boundary is reported instead. */
export function blamingBoundary<Value>(sentence: Sentence, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw misplacedBoundary(sentence) ?? error;
  }
}
