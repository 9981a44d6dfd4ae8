// Reads the phrases that Real-Time Maude's commands share: `set tick`, the initial state, and bounds on time.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Term } from '../../parse/flat/term.js';
import type { Kind } from '../../parse/signature/sorts.js';
import { Cursor, findWords } from '../../parse/syntax/cursor.js';
import { textOf, type Token } from '../../parse/syntax/lexer.js';
import type { Sampling } from '../../search/time/sampling.js';
import type { ParsedTerm, TimeBound, TimeBounds } from './command.js';
import type { Context } from './context.js';
import { anyOfWords, readGround } from './phrases.js';

/** What `set tick` chose. Its step is kept as tokens, to be parsed in the module of each later command. */
export interface TickMode {
  readonly maximal: boolean;
  readonly step?: readonly Token[];
  readonly text: string;
}

/** The tokens of a timed command, with the bounds on time taken off their end. */
export interface TimeBoundedTokens {
  readonly body: readonly Token[];
  readonly timeBounds: TimeBounds;
}

const NO_TIME_LIMIT = ['with', 'no', 'time', 'limit'];

/** Reads what follows `set tick`. */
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

/** The kinds of a timed module's whole states and of its times. Any other module is refused. */
export function timedKindsOf(context: Context, place: Location): { state: Kind; time: Kind } {
  const inTime = context.signature.builtin('in-time');
  if (inTime === undefined) {
    throw new InputError(`this needs a timed module, and ${context.module.name} is not one`, place);
  }
  return { state: inTime.range, time: inTime.domain[1] };
}

function readTime(context: Context, tokens: readonly Token[], place: Location): Term {
  return readGround(context, tokens, place, timedKindsOf(context, place).time).term;
}

export function samplingIn(context: Context, { maximal, step, text }: TickMode, place: Location): Sampling {
  return { maximal, text, step: step && readTime(context, step, place) };
}

/** Reads a state of a timed module. A bare configuration is put in braces, or no tick rule would apply to it. */
export function readTimedState(context: Context, tokens: readonly Token[], place: Location): ParsedTerm {
  const { signature, parser } = context;
  const stateKind = timedKindsOf(context, place).state;
  if (parser.isTerm(tokens, stateKind)) return readGround(context, tokens, place, stateKind);
  const [kindInsideBraces] = signature.requireBuiltin('global').domain;
  const { term, text } = readGround(context, tokens, place, stateKind, kindInsideBraces);
  return { term: signature.build('global', term), text };
}

/** Reads the limit that follows a sign such as `<=`. */
export function readTimeBound(context: Context, sign: string, tokens: readonly Token[], place: Location): TimeBound {
  return { limit: readTime(context, tokens, place), strict: sign === '<' || sign === '>' };
}

/** Takes `with no time limit`, `in time-interval between >= T and <= U` or `in time <= T` off the end of a command. */
export function splitTimeBounds(context: Context, tokens: readonly Token[], place: Location): TimeBoundedTokens {
  const noLimitAt = findWords(tokens, ...NO_TIME_LIMIT);
  if (noLimitAt !== -1 && noLimitAt + NO_TIME_LIMIT.length === tokens.length) {
    return { body: tokens.slice(0, noLimitAt), timeBounds: {} };
  }
  const intervalAt = findWords(tokens, 'in', 'time-interval');
  if (intervalAt !== -1) {
    return { body: tokens.slice(0, intervalAt), timeBounds: readInterval(context, tokens.slice(intervalAt), place) };
  }
  const boundAt = Math.max(...['<=', '<', '>=', '>'].map((sign) => findWords(tokens, 'in', 'time', sign)));
  if (boundAt !== -1) {
    return { body: tokens.slice(0, boundAt), timeBounds: readOneBound(context, tokens.slice(boundAt)) };
  }
  return { body: tokens, timeBounds: {} };
}

function readInterval(context: Context, tokens: readonly Token[], place: Location): TimeBounds {
  const afterInTimeInterval = tokens.slice(2);
  const cursor = new Cursor(afterInTimeInterval, place);
  cursor.expect('between');
  const lowerSign = readSign(cursor, ['>=', '>']);
  const lowerLimit = cursor.until(() => cursor.peek() === 'and');
  const earliest = readTimeBound(context, lowerSign, lowerLimit, place);
  cursor.expect('and');
  const upperSign = readSign(cursor, ['<=', '<']);
  const latest = readTimeBound(context, upperSign, cursor.rest(), place);
  return { earliest, latest, text: textOf(tokens) };
}

function readSign(cursor: Cursor, allowed: readonly string[]): string {
  if (!allowed.includes(cursor.peek() ?? '')) throw cursor.expected(anyOfWords(allowed));
  return cursor.word('a comparison').text;
}

function readOneBound(context: Context, tokens: readonly Token[]): TimeBounds {
  const afterInTime = tokens.slice(2);
  const [sign, ...limit] = afterInTime;
  const bound = readTimeBound(context, sign.text, limit, sign);
  const text = textOf(tokens);
  return sign.text.startsWith('<') ? { latest: bound, text } : { earliest: bound, text };
}
