// Time in a search: how a command treats it, how a tick is told from an instantaneous step, and how lengths of time
// are numbered so that a state vector can hold them.

import { type Deadline, Fraction, meets } from '../../../checker/core/fraction.js';
import { ABSENT, PairTable } from '../../../checker/storage/pair-table.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { NO_TERM } from '../../rewrite/terms/node.js';

/** How a timed command treats time. */
export interface Timing {
  /** Whether the elapsed time is part of the state. */
  readonly clocked: boolean;
  /** The most time that may elapse. */
  readonly timeBound?: Deadline;
  /** Whether a tick that would pass the bound becomes a step from the state to itself. Otherwise it is disabled. */
  readonly loopsAtTimeBound?: boolean;
}

/** The clock's number for a time of zero. */
export const NO_TIME = 0;
/** What `Clock.advance` gives in place of a time that is later than the bound. */
export const PAST_TIME_BOUND = -1;

const SHOWN_CHARACTERS = 200;

/** The number that a term of sort Time stands for. `what` names the term in the error, if it is no such number. */
export function timeValue(evaluator: Evaluator, term: number, what: string, location?: Location): Fraction {
  const value = evaluator.store.fractionOf(term);
  if (value !== undefined && value.sign >= 0) return value;
  const shown = evaluator.printer.print(term, SHOWN_CHARACTERS);
  throw new InputError(`${what} is \`${shown}\`, which is not a number from 0 up`, location);
}

/** The term `state in time elapsed`, or the state alone if no elapsed time is given. */
export function withElapsed({ store }: Evaluator, state: number, elapsed: Fraction | undefined): number {
  if (elapsed === undefined) return state;
  return store.make(store.signature.requireBuiltin('in-time'), [state, store.fraction(elapsed)]);
}

/**
 * Most tick rules are recognised by their right side, and the stepper gives their duration beside their result. A rule
 * that chooses with an `if` shows only when it has fired that it is a tick: its result is `state in time duration`.
 */
function holdsItsDuration({ store }: Evaluator, result: number, givenDuration: number): boolean {
  return givenDuration === NO_TERM && store.operatorOf(result)?.builtin === 'in-time';
}

/** The duration of a step that the stepper gave, as a term. It is NO_TERM if the step is instantaneous. */
export function tickDuration(evaluator: Evaluator, result: number, givenDuration: number): number {
  return holdsItsDuration(evaluator, result, givenDuration) ? evaluator.store.argumentsOf(result)[1] : givenDuration;
}

/** The state in which such a step ends. */
export function tickTarget(evaluator: Evaluator, result: number, givenDuration: number): number {
  return holdsItsDuration(evaluator, result, givenDuration) ? evaluator.store.argumentsOf(result)[0] : result;
}

/** Whether this much time may elapse. */
export function isWithinTimeBound(elapsed: Fraction, timeBound: Deadline | undefined): boolean {
  return timeBound === undefined || meets(elapsed, timeBound);
}

/**
 * Numbers lengths of time, so that states and transitions can hold them as integers.
 *
 * It caches the duration that a term stands for, but only for a small integer: any other term is a place in the heap,
 * which a collection may give to another term. test/lang/search/state-space.test.ts holds it to that.
 */
export class Clock {
  /** The length of time that each number stands for. */
  readonly times = [Fraction.ZERO];
  private readonly numbersByText = new Map([['0', NO_TIME]]);
  /** The keys are a term and 0. */
  private readonly durationsOfSmallTerms: PairTable;
  /** The results of `advance`. The table takes no negative value, so each is stored plus one. */
  private readonly sums: PairTable;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly timeBound: Deadline | undefined,
  ) {
    this.durationsOfSmallTerms = new PairTable(evaluator.store.budget);
    this.sums = new PairTable(evaluator.store.budget);
  }

  /** The number of the duration that a tick rule gave as a term. */
  durationOf(term: number, rule: Location): number {
    const known = this.durationsOfSmallTerms.get(term, 0);
    if (known !== ABSENT) return known;
    const duration = this.numberOf(timeValue(this.evaluator, term, 'the duration of this tick', rule));
    const isSmallInteger = term < 0;
    if (isSmallInteger) this.durationsOfSmallTerms.set(term, 0, duration);
    return duration;
  }

  /** The number of the time that is `duration` after `now`, or PAST_TIME_BOUND. */
  advance(now: number, duration: number): number {
    const known = this.sums.get(now, duration);
    if (known !== ABSENT) return known - 1;
    const later = this.times[now].plus(this.times[duration]);
    const sum = isWithinTimeBound(later, this.timeBound) ? this.numberOf(later) : PAST_TIME_BOUND;
    this.sums.set(now, duration, sum + 1);
    return sum;
  }

  private numberOf(time: Fraction): number {
    const text = time.toString();
    const known = this.numbersByText.get(text);
    if (known !== undefined) return known;
    const number = this.times.length;
    this.times.push(time);
    this.numbersByText.set(text, number);
    return number;
  }
}
