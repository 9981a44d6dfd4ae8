// Reads Maude's own commands: `reduce`, `rewrite`, `frewrite`, `search`, `match`, `xmatch` and `parse`.

import type { Term } from '../../parse/flat/term.js';
import { Cursor } from '../../parse/syntax/cursor.js';
import { textOf, type Token } from '../../parse/syntax/lexer.js';
import type { CommandBody, MatchCommand, Question, ReduceCommand, SearchCommand, Start } from './command.js';
import { ARROWS, completeGoal, type Preamble, requireGround, splitAt, splitCondition } from './phrases.js';

/** `tokens` are those after the preamble. */
export function readPlainCommand(preamble: Preamble, tokens: readonly Token[]): CommandBody {
  const { keyword, bounds } = preamble;
  switch (keyword.text) {
    case 'parse':
      return { type: 'parse', ...readStart(preamble, tokens) };
    case 'rew':
    case 'rewrite':
      return { type: 'rewrite', ...readStart(preamble, tokens), maxSteps: bounds.first };
    case 'frew':
    case 'frewrite':
      return { type: 'rewrite', ...readStart(preamble, tokens), maxSteps: bounds.first, gas: bounds.second ?? 1 };
    case 'search':
      return readSearch(preamble, tokens);
    case 'match':
    case 'xmatch':
      return readMatch(preamble, tokens);
    default:
      return readReduce(preamble, tokens);
  }
}

function startAt({ context, keyword }: Preamble, term: Term, tokens: readonly Token[]): Start {
  return { context, location: keyword, initial: { term, text: textOf(tokens) } };
}

function readStart(preamble: Preamble, tokens: readonly Token[]): Start {
  return startAt(preamble, preamble.context.parser.term(tokens, preamble.keyword), tokens);
}

/** `search initial =>* pattern such that condition`. The two terms are parsed together, as they must be of one kind. */
function readSearch(preamble: Preamble, tokens: readonly Token[]): SearchCommand {
  const { keyword, context, bounds } = preamble;
  const { parser } = context;
  const { body, condition } = splitCondition(tokens);
  const { before, word: arrow, after } = splitAt(body, ARROWS, keyword);
  const { left: initial, right: pattern } = parser.pair(body, keyword, arrow);
  return {
    type: 'search',
    ...startAt(preamble, initial, before),
    arrow,
    goal: completeGoal(context, pattern, { body: after, condition }, keyword),
    maxSolutions: bounds.first,
    maxSteps: bounds.second,
  };
}

/** `match pattern <=? subject such that condition`. */
function readMatch(preamble: Preamble, tokens: readonly Token[]): MatchCommand {
  const { keyword, context, bounds } = preamble;
  const { parser } = context;
  const { body, condition } = splitCondition(tokens);
  const { before, after } = splitAt(body, ['<=?'], keyword);
  const { left: pattern, right: subject } = parser.pair(body, keyword, '<=?');
  return {
    type: 'match',
    ...startAt(preamble, subject, after),
    goal: completeGoal(context, pattern, { body: before, condition }, keyword),
    withExtension: keyword.text === 'xmatch',
    maxSolutions: bounds.first,
  };
}

function readReduce(preamble: Preamble, tokens: readonly Token[]): ReduceCommand {
  const { keyword, context } = preamble;
  // A call of `modelCheck` may write G, F and X for the temporal operators.
  const needsLetters =
    tokens[0]?.text === 'modelCheck' && !context.parser.isTerm(tokens) && context.formulaParser.isTerm(tokens);
  const parser = needsLetters ? context.formulaParser : context.parser;
  const term = parser.term(tokens, keyword);
  return { type: 'reduce', ...startAt(preamble, term, tokens), question: questionIn(preamble, term, tokens) };
}

/** The question that a term asks, if it is `modelCheck(initial, formula)`. */
function questionIn({ context, keyword }: Preamble, term: Term, tokens: readonly Token[]): Question | undefined {
  if (term.type !== 'application') return undefined;
  if (context.signature.resolve(term.operator).builtin !== 'model-check') return undefined;

  // The tokens of the two arguments are needed for their text. The whole call may stand in parentheses.
  const operatorIndex = tokens.findIndex(({ text }) => text !== '(');
  const argumentTokens = new Cursor(tokens.slice(operatorIndex + 1), keyword).bracketed('(', ')');
  const { before, after } = splitAt(argumentTokens, [','], keyword);
  const formula = requireGround(term.args[1], after);
  const initial = requireGround(term.args[0], before);
  const property = { type: 'formula', formula: formula.term } as const;
  return { context, location: keyword, name: formula.text, initial, property };
}
