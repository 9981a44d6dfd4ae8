// Counts what a search sees: how often each label is taken, and each proposition is true. A rule that never fires, or
// a proposition that never changes, is a sign that a verdict is vacuous.

import type { ExplicitSystem, Transitions } from '../core/system.js';
import { PagedArray } from './paged-array.js';

// What has been counted of a state. Each is one of the state's two bits, so a word has the flags of 16 states.
const EXPANDED = 1;
const EVALUATED = 2;

/** Room for the values of some propositions: an array by proposition, of 1 for true and 0 for false. */
export function newTruth(propositions: readonly number[]): Uint8Array {
  return new Uint8Array(Math.max(-1, ...propositions) + 1);
}

/** Each state counts once, however often it is met. */
export class CoverageCounts {
  /** States whose transitions have been counted. */
  expanded = 0;
  /** States whose propositions have been counted. */
  evaluated = 0;
  deadlocks = 0;
  /** By label: how many transitions had it. */
  readonly fired: Float64Array;
  /** The value of each proposition in the state last evaluated. */
  readonly truth: Uint8Array;
  /** By proposition: in how many states it was true. */
  readonly timesTrue: Float64Array;
  private readonly flags = new PagedArray();

  constructor(
    private readonly system: ExplicitSystem,
    readonly propositions: readonly number[],
  ) {
    this.fired = new Float64Array(system.labelCount);
    this.truth = newTruth(propositions);
    this.timesTrue = new Float64Array(this.truth.length);
  }

  /** Evaluates every proposition in a state. The array is valid until the next call. */
  evaluate(state: number): Uint8Array {
    const { propositions, truth } = this;
    for (const proposition of propositions) truth[proposition] = this.system.holds(state, proposition) ? 1 : 0;
    const isNew = this.setFlag(state, EVALUATED);
    if (isNew) {
      this.evaluated++;
      for (const proposition of propositions) this.timesTrue[proposition] += truth[proposition];
    }
    return truth;
  }

  countTransitions(state: number, transitions: Transitions): void {
    const isNew = this.setFlag(state, EXPANDED);
    if (!isNew) return;
    this.expanded++;
    if (transitions.count === 0) this.deadlocks++;
    for (let i = 0; i < transitions.count; i++) this.fired[transitions.labels[i]]++;
  }

  /** Sets a flag of a state, and says whether it was clear before. */
  private setFlag(state: number, flag: number): boolean {
    const index = state >>> 4;
    const bit = flag << (2 * (state & 15));
    const word = this.flags.get(index);
    this.flags.set(index, word | bit);
    return (word & bit) === 0;
  }
}
