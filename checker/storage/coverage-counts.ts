import type { ExplicitSystem, Transitions } from '../core/system.js';
import { PagedArray } from './paged-array.js';

const EXPANDED = 1;
const EVALUATED = 2;

/** What a search saw, so that a vacuous verdict shows. Each state counts once, however often it is met. */
export class CoverageCounts {
  expanded = 0;
  evaluated = 0;
  deadlocks = 0;
  /** Transitions by label. */
  readonly fired: Float64Array;
  /** The value of each proposition in the state last evaluated. */
  readonly truth: Uint8Array;
  /** States in which each proposition was true. */
  readonly timesTrue: Float64Array;
  /** Two bits a state. */
  private readonly seen = new PagedArray();

  constructor(
    private readonly system: ExplicitSystem,
    readonly propositions: readonly number[],
  ) {
    this.fired = new Float64Array(system.labelCount);
    this.truth = new Uint8Array(Math.max(-1, ...propositions) + 1);
    this.timesTrue = new Float64Array(this.truth.length);
  }

  /** Evaluates every proposition in a state. The array is valid until the next call. */
  evaluate(state: number): Uint8Array {
    const { propositions, truth } = this;
    for (const proposition of propositions) truth[proposition] = this.system.holds(state, proposition) ? 1 : 0;
    if (this.isFirst(state, EVALUATED)) {
      this.evaluated++;
      for (const proposition of propositions) this.timesTrue[proposition] += truth[proposition];
    }
    return truth;
  }

  countTransitions(state: number, transitions: Transitions): void {
    if (!this.isFirst(state, EXPANDED)) return;
    this.expanded++;
    if (transitions.count === 0) this.deadlocks++;
    for (let i = 0; i < transitions.count; i++) this.fired[transitions.labels[i]]++;
  }

  private isFirst(state: number, event: number): boolean {
    const word = this.seen.get(state >>> 4);
    const bit = event << (2 * (state & 15));
    this.seen.set(state >>> 4, word | bit);
    return (word & bit) === 0;
  }
}
