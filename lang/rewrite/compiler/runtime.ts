// What generated code calls on while it runs: its counters, the checks of the limits, and the collector.

import { LimitReached } from '../../../checker/core/budget.js';
import type { Statement } from '../../parse/flat/module.js';
import { ReductionStopped } from '../interpreter/tasks.js';
import type { TermStore } from '../terms/store.js';

/** How much of the JavaScript stack generated code may take. It is under half of what Node has. */
export const MAX_STACK_WORDS = 45_000;
/** A loop of tail calls comes to `checkLoop` once in this many rounds. It is a power of two. */
export const ROUNDS_BETWEEN_CHECKS = 256;
/** A multiple of the rounds between checks. */
const ROUNDS_BETWEEN_POLLS = 4096;
const CALLS_BETWEEN_POLLS = 4096;
const DEFAULT_MAX_REWRITES = 100_000_000;

export class Runtime {
  /** An estimate of the stack in use. Each function adds the size of its frame while it runs. */
  stackWords = 0;
  /** Each call counts this down, and calls `poll` when it runs out. */
  callsUntilPoll = CALLS_BETWEEN_POLLS;
  /** The equation that deep code tried last. It is blamed if a limit is reached. */
  equation: Statement | undefined = undefined;

  constructor(
    private readonly store: TermStore,
    private readonly maxRewrites = DEFAULT_MAX_REWRITES,
  ) {}

  /** Throws if the budget has run out. */
  poll(): void {
    this.callsUntilPoll = CALLS_BETWEEN_POLLS;
    this.store.budget.poll();
  }

  /** Collects what was made since `mark`, if that is worth it. Gives the roots, which may have moved. */
  collect(mark: number, roots: number[]): number[] {
    if (this.store.isWorthCollecting(mark)) this.store.collect(mark, roots);
    return roots;
  }

  /** Checks the limits in a loop of tail calls, and collects its garbage. Gives the roots, which may have moved. */
  checkLoop(equation: Statement, rounds: number, mark: number, roots: number[]): number[] {
    if (rounds > this.maxRewrites) {
      throw new ReductionStopped(`the limit of ${this.maxRewrites} rewrites in a row was reached`, equation);
    }
    if (rounds % ROUNDS_BETWEEN_POLLS === 0) this.blameOnLimit(equation, () => this.store.budget.poll());
    return this.collect(mark, roots);
  }

  /** Runs `work`. If it reaches a limit, the error names the given equation, or else the one that was tried last. */
  blameOnLimit<Result>(equation: Statement | undefined, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const culprit = equation ?? this.equation;
      const namesNoEquation = error instanceof LimitReached && !(error instanceof ReductionStopped);
      if (namesNoEquation && culprit !== undefined) throw new ReductionStopped(error.message, culprit);
      throw error;
    }
  }
}
