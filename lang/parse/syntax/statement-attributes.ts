// Takes the label and the attributes off an equation, a membership or a rule, which leaves the part with the terms.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { Cursor } from './cursor.js';
import type { Token } from './lexer.js';

const ATTRIBUTE_WORDS = ['owise', 'otherwise', 'nonexec', 'label', 'metadata', 'print', 'variant', 'narrowing', 'dnt'];

/** How many tokens `[label] :` has. */
const LABEL_LENGTH = 4;

interface StatementAttributes {
  readonly label?: string;
  /** The equation applies only where no other does. */
  readonly owise: boolean;
  /** The statement is not used in rewriting. */
  readonly nonexec: boolean;
  /** Marked `dnt`, for "do not transform": its objects are not completed with the attributes that they leave out. */
  readonly verbatim: boolean;
}

export interface StatementParts extends StatementAttributes {
  readonly body: readonly Token[];
}

/** Takes `[label] :` off the front of a statement, and `[owise]` and the like off its end. */
export function splitStatement(tokens: readonly Token[]): StatementParts {
  const frontLabel = labelInFront(tokens);
  const bracket = startOfAttributes(tokens);
  const attributeTokens = bracket === undefined ? [] : tokens.slice(bracket + 1, -1);
  const attributes = readAttributes(new Cursor(attributeTokens, tokens[0]));
  const body = tokens.slice(frontLabel === undefined ? 0 : LABEL_LENGTH, bracket);
  return { body, ...attributes, label: attributes.label ?? frontLabel };
}

/** In `mb [a] : S` the brackets are a term, so a label needs more than one token after its colon. */
function labelInFront(tokens: readonly Token[]): string | undefined {
  if (tokens.length <= LABEL_LENGTH + 1) return undefined;
  const [open, label, close, colon] = tokens;
  return open.text === '[' && close.text === ']' && colon.text === ':' ? label.text : undefined;
}

/** The index of the `[` that opens the attributes. A term may end in brackets too, so the next word decides. */
function startOfAttributes(tokens: readonly Token[]): number | undefined {
  if (tokens.at(-1)?.text !== ']') return undefined;
  const bracket = tokens.findLastIndex((token) => token.text === '[');
  return bracket > 0 && ATTRIBUTE_WORDS.includes(tokens[bracket + 1].text) ? bracket : undefined;
}

function readAttributes(cursor: Cursor): StatementAttributes {
  let label: string | undefined;
  const flags = new Set<string>();
  while (!cursor.atEnd) {
    const token = cursor.word('an attribute');
    const word = token.text;
    if (!ATTRIBUTE_WORDS.includes(word)) {
      throw new InputError(`\`${word}\` is not an attribute of statements`, token, didYouMean(word, ATTRIBUTE_WORDS));
    }
    if (word === 'label') label = cursor.word('a label').text;
    else if (word === 'metadata') cursor.skipString();
    else if (word === 'print') cursor.until(() => ATTRIBUTE_WORDS.includes(cursor.peek() ?? ''));
    else flags.add(word);
  }
  return {
    label,
    owise: flags.has('owise') || flags.has('otherwise'),
    nonexec: flags.has('nonexec'),
    verbatim: flags.has('dnt'),
  };
}
