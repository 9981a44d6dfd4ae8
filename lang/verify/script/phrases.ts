// Reads the phrases that several commands share: bounds, goals, terms without variables, and formulas.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Term, termsOfFragment, variablesInTerm } from '../../parse/flat/term.js';
import { unboundError, unboundVariables } from '../../parse/modules/bindings.js';
import { completePattern } from '../../parse/modules/objects.js';
import { checkDepth } from '../../parse/modules/statements.js';
import type { Kind } from '../../parse/signature/sorts.js';
import { Cursor, findWords } from '../../parse/syntax/cursor.js';
import { textOf, type Token } from '../../parse/syntax/lexer.js';
import type { Arrow, Goal, ParsedTerm } from './command.js';
import type { Context } from './context.js';

export const ARROWS: readonly Arrow[] = ['=>*', '=>+', '=>!', '=>1'];

/** The numbers in `[3]`, `[3, 10]` or `[, 10]` after a keyword. What they bound depends on the command. */
export interface CommandBounds {
  readonly first?: number;
  readonly second?: number;
}

/** The front of a command, as in `search [1, 10] in MODULE :`. */
export interface Preamble {
  readonly keyword: Token;
  /** The word after the keyword, if that is `find`. */
  readonly which?: 'earliest' | 'latest';
  readonly bounds: CommandBounds;
  readonly context: Context;
}

/** Tokens on the two sides of a word. */
export interface Split<Word> {
  readonly before: readonly Token[];
  readonly word: Word;
  readonly after: readonly Token[];
}

/** Tokens on the two sides of `such that`. There is no `condition` if those words are absent. */
export interface ConditionalTokens {
  readonly body: readonly Token[];
  readonly condition?: readonly Token[];
}

/**
 * Bounds, in tokens joined by spaces. Something must follow them, because a `[3]` with nothing after it is the term.
 */
const BOUNDS = /^\[ (?:(\d+) )?(?:, (\d+) )?\](?= .)/;
/** The longest bounds, and one token after them. */
const BOUNDS_LOOKAHEAD = 6;

/** Takes bounds from the cursor, if they come next. */
export function readBounds(cursor: Cursor): CommandBounds {
  const ahead = cursor.tokens.slice(cursor.index, cursor.index + BOUNDS_LOOKAHEAD).map((token) => token.text);
  const match = BOUNDS.exec(ahead.join(' '));
  if (match === null) return {};
  const [whole, first, second] = match;
  if (first === undefined && second === undefined) return {};
  cursor.index += whole.split(' ').length;
  return { first: optionalNumber(first), second: optionalNumber(second) };
}

function optionalNumber(digits: string | undefined): number | undefined {
  return digits === undefined ? undefined : Number(digits);
}

/** Splits at the first of some words that stands outside all brackets and has something before it. */
export function splitAt<Word extends string>(
  tokens: readonly Token[],
  words: readonly Word[],
  place: Location,
): Split<Word> {
  const cursor = new Cursor(tokens, place);
  const wordAtCursor = (): Word | undefined => words.find((word) => word === cursor.peek());
  const before = cursor.until(() => cursor.index > 0 && wordAtCursor() !== undefined);
  const word = wordAtCursor();
  if (word === undefined) throw cursor.expected(anyOfWords(words));
  return { before, word, after: tokens.slice(cursor.index + 1) };
}

/** Words as an error lists them when one of them was expected. */
export function anyOfWords(words: readonly string[]): string {
  return words.map((word) => `\`${word}\``).join(' or ');
}

export function splitCondition(tokens: readonly Token[]): ConditionalTokens {
  for (const words of [['such', 'that'], ['s.t.']]) {
    const index = findWords(tokens, ...words);
    if (index !== -1) return { body: tokens.slice(0, index), condition: tokens.slice(index + words.length) };
  }
  return { body: tokens };
}

/** Reads the condition of a pattern that has been parsed already, from `tokens.body`, and checks the two together. */
export function completeGoal(context: Context, parsed: Term, tokens: ConditionalTokens, place: Location): Goal {
  const fragments = tokens.condition === undefined ? [] : context.parser.condition(tokens.condition, place);
  checkDepth([parsed, ...fragments.flatMap(termsOfFragment)], place);
  const { pattern, condition } = context.module.objectOriented
    ? completePattern(parsed, fragments, context.signature)
    : { pattern: parsed, condition: fragments };

  const [unbound] = unboundVariables([pattern], condition, []);
  if (unbound !== undefined) throw unboundError(unbound, tokens.condition ?? tokens.body);

  const suchThat = tokens.condition === undefined ? '' : ` such that ${textOf(tokens.condition)}`;
  return { pattern, condition, text: textOf(tokens.body) + suchThat };
}

/** Reads a term without variables, of one of the kinds if any are given. */
export function readGround(context: Context, tokens: readonly Token[], place: Location, ...kinds: Kind[]): ParsedTerm {
  return requireGround(context.parser.term(tokens, place, ...kinds), tokens);
}

/** Refuses a term with variables. It would seem to stand for many states, but only the term itself would be checked. */
export function requireGround(term: Term, tokens: readonly Token[]): ParsedTerm {
  const [variable] = variablesInTerm(term);
  if (variable !== undefined) {
    const token = tokens.find(({ text }) => text.startsWith(variable.name)) ?? tokens[0];
    throw new InputError(`\`${variable.name}\` is a variable, and this term must have none`, token);
  }
  return { term, text: textOf(tokens) };
}

/** The kind of temporal formulas, if the module has the model checker. */
export function formulaKindOf(context: Context): Kind | undefined {
  return context.signature.builtin('model-check')?.domain[1];
}

/** G, F and X are read as temporal operators only if the formula has no meaning without that. */
export function readLtlFormula(context: Context, tokens: readonly Token[], place: Location): ParsedTerm {
  const kind = formulaKindOf(context);
  if (kind === undefined) {
    const checker = context.modelCheckerName;
    throw new InputError(
      `this needs ${checker}, which ${context.module.name} does not import`,
      place,
      `Add \`including ${checker} .\` to the module.`,
    );
  }
  const needsLetters = tokens.some(({ text }) => /^[GFX]$/.test(text)) && !context.parser.isTerm(tokens, kind);
  const parser = needsLetters ? context.formulaParser : context.parser;
  return requireGround(parser.term(tokens, place, kind), tokens);
}
