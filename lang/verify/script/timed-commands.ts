// Parses Real-Time Maude's commands.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Operator } from '../../parse/signature/operator.js';
import { Cursor, findWords } from '../../parse/syntax/cursor.js';
import { unsupported } from '../../parse/syntax/keywords.js';
import { textOf, type Token } from '../../parse/syntax/lexer.js';
import type { Sampling } from '../../search/time/sampling.js';
import type { Action, Claim, Goal, Start, Time, TimeBound, Written } from './command.js';
import type { Context } from './context.js';
import { ARROWS, goalOf, readFormula, readGround, splitAt, splitCondition } from './phrases.js';
import type { Preamble } from './plain-commands.js';

export const TIMED_KEYWORDS = ['trew', 'tfrew', 'tsearch', 'utsearch', 'find', 'check', 'mc'];

/** `set tick`, whose step is parsed in the module of each later command. */
export interface TickMode {
  readonly maximal: boolean;
  readonly step?: readonly Token[];
  readonly text: string;
}

export function readTickMode(cursor: Cursor): TickMode {
  const text = textOf(cursor.tokens.slice(cursor.index));
  const maximal = cursor.accept('max');
  if (cursor.accept('def')) {
    if (cursor.atEnd) throw cursor.expected('the length of a tick');
    return { maximal, step: cursor.rest(), text };
  }
  if (!maximal && !cursor.accept('det')) throw cursor.expected('`det`, `def`, `max` or `max def`');
  cursor.expectEnd();
  return { maximal, text };
}

function inTime(context: Context, place: Location): Operator {
  const operator = context.signature.builtin('in-time');
  if (operator === undefined)
    throw new InputError(`this needs a timed module, and ${context.module.name} is not one`, place);
  return operator;
}

export function samplingIn(context: Context, { maximal, step, text }: TickMode, place: Location): Sampling {
  return { maximal, text, step: step && readGround(context, step, place, inTime(context, place).domain[1]).term };
}

/** A state of a timed module. A bare configuration gets its braces, or no tick rule would apply to it. */
export function readTimedState(context: Context, tokens: readonly Token[], place: Location): Written {
  const { signature, parser } = context;
  const global = inTime(context, place).range;
  if (parser.isTerm(tokens, global)) return readGround(context, tokens, place, global);
  const { term, text } = readGround(
    context,
    tokens,
    place,
    global,
    (signature.builtin('global') as Operator).domain[0],
  );
  return { term: signature.build('global', term), text };
}

export function readTimeLimit(context: Context, tokens: readonly Token[], place: Location, strict = false): TimeBound {
  return { limit: readGround(context, tokens, place, inTime(context, place).domain[1]).term, strict };
}

/** Takes `in time <= T` and its like off the end. */
function splitTime(
  context: Context,
  tokens: readonly Token[],
  place: Location,
): [readonly Token[], Pick<Time, 'earliest' | 'latest' | 'text'>?] {
  const unlimited = findWords(tokens, 'with', 'no', 'time', 'limit');
  if (unlimited !== -1 && unlimited === tokens.length - 4) return [tokens.slice(0, unlimited), {}];
  const relation = (cursor: Cursor, allowed: readonly string[]): string => {
    if (!allowed.includes(cursor.peek() ?? ''))
      throw cursor.expected(allowed.map((each) => `\`${each}\``).join(' or '));
    return cursor.word('a comparison').text;
  };
  const interval = findWords(tokens, 'in', 'time-interval');
  if (interval !== -1) {
    const cursor = new Cursor(tokens.slice(interval + 2), place);
    cursor.expect('between');
    const above = relation(cursor, ['>=', '>']);
    const earliest = readTimeLimit(
      context,
      cursor.until(() => cursor.peek() === 'and'),
      place,
      above === '>',
    );
    cursor.expect('and');
    const below = relation(cursor, ['<=', '<']);
    return [
      tokens.slice(0, interval),
      {
        earliest,
        latest: readTimeLimit(context, cursor.rest(), place, below === '<'),
        text: textOf(tokens.slice(interval)),
      },
    ];
  }
  const index = Math.max(...['<=', '<', '>=', '>'].map((sign) => findWords(tokens, 'in', 'time', sign)));
  if (index === -1) return [tokens];
  const sign = tokens[index + 2].text;
  const bound = readTimeLimit(context, tokens.slice(index + 3), tokens[index + 2], sign.length === 1);
  return [
    tokens.slice(0, index),
    { [sign.startsWith('<') ? 'latest' : 'earliest']: bound, text: textOf(tokens.slice(index)) },
  ];
}

/** `which` is the word after `find`. */
export function readTimedCommand(
  { keyword, context, bounds }: Preamble,
  written: readonly Token[],
  mode: TickMode,
  which?: 'earliest' | 'latest',
): Action {
  if (keyword.text === 'check' && !context.isTimed)
    throw unsupported('check', 'SMT solving outside timed modules', keyword);
  const global = inTime(context, keyword).range;
  const [tokens, limits] = splitTime(context, written, keyword);
  if (limits?.earliest !== undefined && keyword.text !== 'tsearch')
    throw new InputError('only `tsearch` takes a lower bound on time', keyword);
  const start = (initial: readonly Token[], clocked: boolean): Start => {
    if (!clocked && limits?.latest !== undefined)
      throw new InputError('an untimed command cannot have a time bound', written[tokens.length]);
    return {
      context,
      location: keyword,
      initial: readTimedState(context, initial, keyword),
      time: { ...limits, clocked, sampling: samplingIn(context, mode, keyword) },
    };
  };
  const readGoal = (all: readonly Token[]): Goal => {
    const [pattern, condition] = splitCondition(all);
    return goalOf(context, context.parser.term(pattern, keyword, global), pattern, condition, keyword);
  };
  if (keyword.text === 'trew' || keyword.text === 'tfrew') {
    return {
      type: 'rewrite',
      ...start(tokens, true),
      mostSteps: bounds[0],
      gas: keyword.text === 'tfrew' ? (bounds[1] ?? 1) : undefined,
    };
  }
  if (keyword.text === 'mc') {
    const [initial, relation, formulaTokens] = splitAt(tokens, ['|=t', '|=u'], keyword);
    const { term: formula, text: name } = readFormula(context, formulaTokens, keyword);
    return {
      type: 'verify',
      question: { ...start(initial, relation === '|=t'), name, claim: { type: 'formula', formula } },
    };
  }
  if (keyword.text === 'check') {
    const [initial, , property] = splitAt(tokens, ['|='], keyword);
    const readOperand = (all: readonly Token[]): Goal | Written => {
      const kind = context.signature.builtin('model-check')?.domain[1];
      return kind !== undefined && context.parser.isTerm(all, kind)
        ? readFormula(context, all, keyword)
        : readGoal(all);
    };
    let claim: Claim;
    if (property[0]?.text === '<>') claim = { type: 'eventually', operands: [readOperand(property.slice(1))] };
    else {
      const [left, type, right] = splitAt(property, ['until', 'untilStable'], keyword);
      claim = { type, operands: [readOperand(left), readOperand(right)] };
    }
    return { type: 'verify', question: { ...start(initial, true), name: textOf(property), claim } };
  }
  const [initial, arrow, pattern] = splitAt(tokens, which === undefined ? ARROWS : (['=>*'] as const), keyword);
  const search = { ...start(initial, keyword.text !== 'utsearch'), goal: readGoal(pattern) };
  return which === undefined
    ? { type: 'search', ...search, arrow, mostSolutions: bounds[0], mostSteps: bounds[1] }
    : { type: 'find', ...search, which };
}
