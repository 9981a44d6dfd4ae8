// The parts that several commands share.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { type Term, termsOfFragment, variablesInTerm } from '../../parse/flat/term.js';
import { unboundError, unboundVariables } from '../../parse/modules/bindings.js';
import { completePattern } from '../../parse/modules/objects.js';
import { checkDepth } from '../../parse/modules/statements.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Kind } from '../../parse/signature/sorts.js';
import { Cursor, findWords } from '../../parse/syntax/cursor.js';
import { textOf, type Token } from '../../parse/syntax/lexer.js';
import type { Goal, Written } from './command.js';
import type { Context } from './context.js';

/** `[3]`, `[3, 10]` or `[, 10]` at the front, unless that is all there is. */
export function readBounds(cursor: Cursor): (number | undefined)[] {
  const ahead = cursor.tokens.slice(cursor.index, cursor.index + 6).map((token) => token.text);
  const [whole, first, second] = /^\[ (?:(\d+) )?(?:, (\d+) )?\](?= .)/.exec(ahead.join(' ')) ?? [];
  if (first === undefined && second === undefined) return [];
  cursor.index += (whole as string).split(' ').length;
  return [first, second].map((digits) => (digits === undefined ? undefined : Number(digits)));
}

/** Splits at `such that`. */
export function splitCondition(tokens: readonly Token[]): [readonly Token[], (readonly Token[])?] {
  for (const words of [['such', 'that'], ['s.t.']]) {
    const index = findWords(tokens, ...words);
    if (index !== -1) return [tokens.slice(0, index), tokens.slice(index + words.length)];
  }
  return [tokens];
}

export function goalOf(
  context: Context,
  written: Term,
  patternTokens: readonly Token[],
  conditionTokens: readonly Token[] | undefined,
  place: Location,
): Goal {
  const fragments = conditionTokens === undefined ? [] : context.parser.condition(conditionTokens, place);
  checkDepth([written, ...fragments.flatMap(termsOfFragment)], place);
  const { pattern, condition } = context.module.objectOriented
    ? completePattern(written, fragments, context.signature)
    : { pattern: written, condition: fragments };
  const [unbound] = unboundVariables([pattern], condition, []);
  if (unbound !== undefined) throw unboundError(unbound, conditionTokens ?? patternTokens);
  return {
    pattern,
    condition,
    text: textOf(patternTokens) + (conditionTokens === undefined ? '' : ` such that ${textOf(conditionTokens)}`),
  };
}

/** A term without variables. One with variables would stand for many states, and only itself would be checked. */
export function readGround(context: Context, tokens: readonly Token[], place: Location, ...kinds: Kind[]): Written {
  return ground(context.parser.term(tokens, place, ...kinds), tokens);
}

export function ground(term: Term, tokens: readonly Token[]): Written {
  const [variable] = variablesInTerm(term);
  if (variable !== undefined) {
    throw new InputError(
      `\`${variable.name}\` is a variable, and this term must have none`,
      tokens.find(({ text }) => text.startsWith(variable.name)) ?? tokens[0],
    );
  }
  return { term, text: textOf(tokens) };
}

/** The operator of a prelude module that a command cannot do without. */
function required(context: Context, builtin: string, module: string, place: Location): Operator {
  const operator = context.signature.builtin(builtin);
  if (operator !== undefined) return operator;
  throw new InputError(
    `this needs ${module}, which ${context.module.name} does not import`,
    place,
    `Add \`including ${module} .\` to the module.`,
  );
}

export function readFormula(context: Context, tokens: readonly Token[], place: Location): Written {
  const checker = required(context, 'model-check', context.isTimed ? 'TIMED-MODEL-CHECKER' : 'MODEL-CHECKER', place);
  const kind = checker.domain[1];
  const parser =
    tokens.some(({ text }) => /^[GFX]$/.test(text)) && !context.parser.isTerm(tokens, kind)
      ? context.formulaParser
      : context.parser;
  return ground(parser.term(tokens, place, kind), tokens);
}

/** Splits at the first of some words that stands outside all brackets. */
export function splitAt<Word extends string>(
  tokens: readonly Token[],
  words: readonly Word[],
  place: Location,
): [readonly Token[], Word, readonly Token[]] {
  const cursor = new Cursor(tokens, place);
  const before = cursor.until(() => cursor.index > 0 && words.includes(cursor.peek() as Word));
  if (cursor.atEnd) throw cursor.expected(words.map((word) => `\`${word}\``).join(' or '));
  return [before, cursor.peek() as Word, tokens.slice(cursor.index + 1)];
}

export const ARROWS = ['=>*', '=>+', '=>!', '=>1'] as const;
