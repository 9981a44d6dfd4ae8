import { type Deadline, Fraction, meets } from '../../../checker/core/fraction.js';
import { ABSENT, PairTable } from '../../../checker/storage/pair-table.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Evaluator } from '../../rewrite/interpreter/evaluator.js';
import { NO_TERM } from '../../rewrite/terms/node.js';

/** How a timed command treats time. */
export interface Timing {
  /** Whether the elapsed time is part of the state. */
  readonly clocked: boolean;
  readonly deadline?: Deadline;
  /** Whether a tick that would pass the deadline becomes a step from the state to itself. Else it is disabled. */
  readonly loopsAtDeadline?: boolean;
}

export const PAST_DEADLINE = -1;

/** The number that a term of sort Time stands for. */
export function timeValue(evaluator: Evaluator, term: number, what: string, location?: Location): Fraction {
  const value = evaluator.store.fractionOf(term);
  if (value !== undefined && value.sign >= 0) return value;
  throw new InputError(
    `${what} is \`${evaluator.printer.print(term, 200)}\`, which is not a number from 0 up`,
    location,
  );
}

/** `{state} in time elapsed`. */
export function withElapsed({ store }: Evaluator, state: number, elapsed: Fraction): number {
  return store.make(store.signature.builtin('in-time') as Operator, [state, store.fraction(elapsed)]);
}

/** A rule's result as a state and a duration. It shows only now that it is a tick if it chose with an `if`. */
export function splitTick({ store }: Evaluator, result: number, duration: number): readonly number[] {
  return duration === NO_TERM && store.operatorOf(result)?.builtin === 'in-time'
    ? store.argumentsOf(result)
    : [result, duration];
}

/** Numbers lengths of time, so that states and transitions can hold them. Number 0 is no time. */
export class Clock {
  readonly times = [Fraction.ZERO];
  private readonly numbers = new Map([['0', 0]]);
  private readonly ofSmallTerms: PairTable;
  private readonly sums: PairTable;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly deadline: Deadline | undefined,
  ) {
    this.ofSmallTerms = new PairTable(evaluator.store.budget);
    this.sums = new PairTable(evaluator.store.budget);
  }

  durationOf(term: number, rule: Location): number {
    let duration = this.ofSmallTerms.get(term, 0);
    if (duration !== ABSENT) return duration;
    duration = this.numberOf(timeValue(this.evaluator, term, 'the duration of this tick', rule));
    if (term < 0) this.ofSmallTerms.set(term, 0, duration);
    return duration;
  }

  advance(now: number, duration: number): number {
    const known = this.sums.get(now, duration);
    if (known !== ABSENT) return known - 1;
    const later = this.times[now].plus(this.times[duration]);
    const sum = this.deadline === undefined || meets(later, this.deadline) ? this.numberOf(later) : PAST_DEADLINE;
    this.sums.set(now, duration, sum + 1);
    return sum;
  }

  private numberOf(time: Fraction): number {
    const number = this.numbers.get(time.toString()) ?? this.times.push(time) - 1;
    this.numbers.set(time.toString(), number);
    return number;
  }
}
