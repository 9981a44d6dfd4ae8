// Parses Maude's own commands.

import type { Term } from '../../parse/flat/term.js';
import { Cursor } from '../../parse/syntax/cursor.js';
import { textOf, type Token } from '../../parse/syntax/lexer.js';
import type { Action, Question, Start } from './command.js';
import type { Context } from './context.js';
import { ARROWS, goalOf, ground, splitAt, splitCondition } from './phrases.js';

/** What stands between a command's keyword and its own part. */
export interface Preamble {
  readonly keyword: Token;
  readonly context: Context;
  readonly bounds: readonly (number | undefined)[];
}

export function readPlainCommand({ keyword, context, bounds }: Preamble, tokens: readonly Token[]): Action {
  const { parser } = context;
  const start = (term: Term, written = tokens): Start => ({
    context,
    location: keyword,
    initial: { term, text: textOf(written) },
  });
  switch (keyword.text) {
    case 'parse':
      return { type: 'parse', ...start(parser.term(tokens, keyword)) };
    case 'rew':
    case 'rewrite':
      return { type: 'rewrite', ...start(parser.term(tokens, keyword)), mostSteps: bounds[0] };
    case 'frew':
    case 'frewrite':
      return { type: 'rewrite', ...start(parser.term(tokens, keyword)), mostSteps: bounds[0], gas: bounds[1] ?? 1 };
    case 'search': {
      const [sides, condition] = splitCondition(tokens);
      const [before, arrow, after] = splitAt(sides, ARROWS, keyword);
      const { left: initial, right: pattern } = parser.pair(sides, keyword, arrow);
      const goal = goalOf(context, pattern, after, condition, keyword);
      return { type: 'search', ...start(initial, before), arrow, goal, mostSolutions: bounds[0], mostSteps: bounds[1] };
    }
    case 'match':
    case 'xmatch': {
      const [sides, condition] = splitCondition(tokens);
      const [before, , after] = splitAt(sides, ['<=?'], keyword);
      const { left: pattern, right: subject } = parser.pair(sides, keyword, '<=?');
      const goal = goalOf(context, pattern, before, condition, keyword);
      return {
        type: 'match',
        ...start(subject, after),
        goal,
        withExtension: keyword.text === 'xmatch',
        mostSolutions: bounds[0],
      };
    }
    default: {
      const usesLetters =
        tokens[0]?.text === 'modelCheck' && !parser.isTerm(tokens) && context.formulaParser.isTerm(tokens);
      const term = (usesLetters ? context.formulaParser : parser).term(tokens, keyword);
      return { type: 'reduce', ...start(term), question: questionIn(context, term, tokens, keyword) };
    }
  }
}

function questionIn(context: Context, term: Term, tokens: readonly Token[], keyword: Token): Question | undefined {
  if (term.type !== 'application' || context.signature.resolve(term.operator).builtin !== 'model-check')
    return undefined;
  const call = new Cursor(tokens.slice(tokens.findIndex(({ text }) => text !== '(') + 1), keyword);
  const [initial, , formula] = splitAt(call.bracketed('(', ')'), [','], keyword);
  const { text: name } = ground(term.args[1], formula);
  return {
    context,
    location: keyword,
    name,
    initial: ground(term.args[0], initial),
    claim: { type: 'formula', formula: term.args[1] },
  };
}
