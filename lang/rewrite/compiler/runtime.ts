import { LimitReached } from '../../../checker/core/budget.js';
import type { Statement } from '../../parse/flat/module.js';
import { ReductionStopped } from '../interpreter/tasks.js';
import type { TermStore } from '../terms/store.js';

/** How much of the JavaScript stack generated code may take, which is under half of Node's. */
export const STACK_WORDS = 45_000;
const DEFAULT_MAX_REWRITES = 100_000_000;
const CALLS_BETWEEN_POLLS = 4096;

/** The counters and the chores of generated code. */
export class Runtime {
  /** Words of stack in use. */
  depth = 0;
  fuel = CALLS_BETWEEN_POLLS;
  /** The equation to blame if a limit is reached in deep recursion. */
  equation: Statement | undefined = undefined;

  constructor(
    private readonly store: TermStore,
    private readonly maxRewrites = DEFAULT_MAX_REWRITES,
  ) {}

  refuel(): void {
    this.fuel = CALLS_BETWEEN_POLLS;
    this.store.budget.poll();
  }

  /** The roots, after a collection if one is due. */
  collect(mark: number, roots: number[]): number[] {
    if (this.store.isWorthCollecting(mark)) this.store.collect(mark, roots);
    return roots;
  }

  /** Called now and then in a loop of tail calls. */
  iterate(equation: Statement, rounds: number, mark: number, roots: number[]): number[] {
    if (rounds > this.maxRewrites)
      throw new ReductionStopped(`the limit of ${this.maxRewrites} rewrites in a row was reached`, equation);
    if ((rounds & 4095) === 0) this.blaming(equation, () => this.store.budget.poll());
    return this.collect(mark, roots);
  }

  blaming<Value>(equation: Statement | undefined, work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      const culprit = equation ?? this.equation;
      if (!(error instanceof LimitReached) || error instanceof ReductionStopped || culprit === undefined) throw error;
      throw new ReductionStopped(error.message, culprit);
    }
  }
}
