// A slip at a full stop joins two sentences into one, and the error then shows far from its cause.

import { InputError } from '../../../io/diagnostic.js';
import type { Sentence } from './items.js';
import { CLOSING_KEYWORDS, COMMAND_KEYWORDS, STATEMENT_KEYWORDS, unknownKeyword } from './keywords.js';
import { endOf, type Token } from './lexer.js';

export function missingFullStop({ keyword, tokens }: Sentence, Class = InputError): InputError {
  const message = `a full stop is missing at the end of this \`${keyword.text}\``;
  return new Class(message, endOf(tokens.at(-1) ?? keyword), 'End it with a space and a full stop.');
}

export function gluedFullStop(token: Token | undefined): InputError | undefined {
  if (token === undefined || token.text === '.' || !token.text.endsWith('.')) return undefined;
  const location = { source: token.source, offset: endOf(token).offset - 1 };
  return new InputError('the full stop needs a space before it', location, `Write \`${token.text.slice(0, -1)} .\``);
}

/** The error to report for a sentence that is really two, if it looks like that. */
export function misplacedBoundary({ keyword, tokens }: Sentence): InputError | undefined {
  const isKeyword = STATEMENT_KEYWORDS.has(keyword.text)
    ? (word: string): boolean => STATEMENT_KEYWORDS.has(word)
    : (word: string): boolean => COMMAND_KEYWORDS.has(word) || CLOSING_KEYWORDS.has(word) || word === 'quit';
  for (const [index, token] of tokens.entries()) {
    const previous = tokens[index - 1];
    if (previous === undefined) continue;
    if (isKeyword(token.text)) {
      const glued = gluedFullStop(previous);
      if (glued !== undefined) return glued;
      const isCalled = tokens[index + 1]?.text === '(' && tokens[index + 1].offset === endOf(token).offset;
      if (token.startsLine && !isCalled) return missingFullStop({ keyword, tokens: tokens.slice(0, index) });
    } else if (previous.text === '.' && token.startsLine) {
      return unknownKeyword(token, 'a statement', STATEMENT_KEYWORDS);
    }
  }
  return undefined;
}

/** Runs a reader of the sentence, and blames a failure on its boundary where that is the likely cause. */
export function blamingBoundary<Value>(sentence: Sentence, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw (error instanceof InputError && misplacedBoundary(sentence)) || error;
  }
}
