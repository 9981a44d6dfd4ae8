// Reads Real-Time Maude's commands: `trew`, `tfrew`, `tsearch`, `utsearch`, `find`, `check` and `mc`.

import { InputError } from '../../../io/diagnostic.js';
import type { Kind } from '../../parse/signature/sorts.js';
import { unsupported } from '../../parse/syntax/keywords.js';
import { textOf, type Token } from '../../parse/syntax/lexer.js';
import type {
  CommandBody,
  FindCommand,
  Goal,
  ParsedTerm,
  Question,
  RewriteCommand,
  SearchCommand,
  Start,
  StatedProperty,
  TimeBounds,
} from './command.js';
import {
  ARROWS,
  completeGoal,
  formulaKindOf,
  type Preamble,
  readLtlFormula,
  splitAt,
  splitCondition,
} from './phrases.js';
import { readTimedState, samplingIn, splitTimeBounds, type TickMode, timedKindsOf } from './timed-phrases.js';

export const TIMED_KEYWORDS = ['trew', 'tfrew', 'tsearch', 'utsearch', 'find', 'check', 'mc'];

/** What is known of a timed command before its own part is read. */
interface TimedPreamble extends Preamble {
  readonly tickMode: TickMode;
  /** The kind of the module's whole states. */
  readonly stateKind: Kind;
  readonly timeBounds: TimeBounds;
  /** The first token of the bounds on time, if there are any. */
  readonly timeBoundsAt?: Token;
}

/** `tokens` are those after the preamble. */
export function readTimedCommand(preamble: Preamble, tokens: readonly Token[], tickMode: TickMode): CommandBody {
  const { keyword, context, which } = preamble;
  // Maude has a `check` of its own.
  if (keyword.text === 'check' && !context.isTimed) {
    throw unsupported('check', 'SMT solving outside timed modules', keyword);
  }
  const stateKind = timedKindsOf(context, keyword).state;
  const { body, timeBounds } = splitTimeBounds(context, tokens, keyword);
  if (timeBounds.earliest !== undefined && keyword.text !== 'tsearch') {
    throw new InputError('only `tsearch` takes a lower bound on time', keyword);
  }

  const timed = { ...preamble, tickMode, stateKind, timeBounds, timeBoundsAt: tokens.at(body.length) };
  if (keyword.text === 'trew' || keyword.text === 'tfrew') return readRewrite(timed, body);
  if (keyword.text === 'mc') return { type: 'verify', question: readModelCheck(timed, body) };
  if (keyword.text === 'check') return { type: 'verify', question: readCheck(timed, body) };
  return which === undefined ? readSearch(timed, body) : readFind(timed, body, which);
}

function readRewrite(preamble: TimedPreamble, tokens: readonly Token[]): RewriteCommand {
  const { keyword, bounds } = preamble;
  const gas = keyword.text === 'tfrew' ? (bounds.second ?? 1) : undefined;
  return { type: 'rewrite', ...readStart(preamble, tokens, { clocked: true }), maxSteps: bounds.first, gas };
}

/** `tsearch initial =>* goal`, or `utsearch`, whose states do not hold the elapsed time. */
function readSearch(preamble: TimedPreamble, tokens: readonly Token[]): SearchCommand {
  const { keyword, bounds } = preamble;
  const { before, word: arrow, after } = splitAt(tokens, ARROWS, keyword);
  const start = readStart(preamble, before, { clocked: keyword.text === 'tsearch' });
  const goal = readGoal(preamble, after);
  return { type: 'search', ...start, goal, arrow, maxSolutions: bounds.first, maxSteps: bounds.second };
}

/** `find earliest initial =>* goal`. */
function readFind(preamble: TimedPreamble, tokens: readonly Token[], which: FindCommand['which']): FindCommand {
  const { before, after } = splitAt(tokens, ['=>*'], preamble.keyword);
  const start = readStart(preamble, before, { clocked: true });
  return { type: 'find', ...start, goal: readGoal(preamble, after), which };
}

/** `mc initial |=t formula`, or `|=u`, whose states do not hold the elapsed time. */
function readModelCheck(preamble: TimedPreamble, tokens: readonly Token[]): Question {
  const { keyword, context } = preamble;
  const { before, word: relation, after } = splitAt(tokens, ['|=t', '|=u'], keyword);
  const formula = readLtlFormula(context, after, keyword);
  const start = readStart(preamble, before, { clocked: relation === '|=t' });
  return { ...start, name: formula.text, property: { type: 'formula', formula: formula.term } };
}

/** `check initial |= property`. */
function readCheck(preamble: TimedPreamble, tokens: readonly Token[]): Question {
  const { before, after } = splitAt(tokens, ['|='], preamble.keyword);
  const property = readCheckProperty(preamble, after);
  return { ...readStart(preamble, before, { clocked: true }), name: textOf(after), property };
}

/** `<> a`, `a until b` or `a untilStable b`. */
function readCheckProperty(preamble: TimedPreamble, tokens: readonly Token[]): StatedProperty {
  if (tokens[0]?.text === '<>') return { type: 'eventually', operands: [readOperand(preamble, tokens.slice(1))] };
  const { before, word, after } = splitAt(tokens, ['until', 'untilStable'], preamble.keyword);
  return { type: word, operands: [readOperand(preamble, before), readOperand(preamble, after)] };
}

/** An operand of `check` is a formula if it can be read as one, and otherwise a pattern. */
function readOperand(preamble: TimedPreamble, tokens: readonly Token[]): Goal | ParsedTerm {
  const { keyword, context } = preamble;
  const formulaKind = formulaKindOf(context);
  const isFormula = formulaKind !== undefined && context.parser.isTerm(tokens, formulaKind);
  return isFormula ? readLtlFormula(context, tokens, keyword) : readGoal(preamble, tokens);
}

function readGoal({ keyword, context, stateKind }: TimedPreamble, tokens: readonly Token[]): Goal {
  const split = splitCondition(tokens);
  const pattern = context.parser.term(split.body, keyword, stateKind);
  return completeGoal(context, pattern, split, keyword);
}

function readStart(preamble: TimedPreamble, tokens: readonly Token[], { clocked }: { clocked: boolean }): Start {
  const { keyword, context, tickMode, timeBounds } = preamble;
  if (!clocked && timeBounds.latest !== undefined) {
    throw new InputError('an untimed command cannot have a time bound', preamble.timeBoundsAt);
  }
  const initial = readTimedState(context, tokens, keyword);
  const sampling = samplingIn(context, tickMode, keyword);
  return { context, location: keyword, initial, time: { ...timeBounds, clocked, sampling } };
}
