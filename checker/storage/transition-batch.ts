// Transitions whose targets have not been looked up in the state table yet. In a large table each look-up waits for
// memory. If the slots for many targets are fetched together first, those waits overlap.
//
// Targets must be resolved in the order in which they were added, so that states get the numbers that they would have
// got one by one. test/checker/storage.test.ts holds the batch to that.

import type { Budget } from '../core/budget.js';
import type { Transitions } from '../core/system.js';
import { hashOf, type StateTable } from './state-table.js';

// The words of one transition, from its offset. The vector of its target comes last.
const HASH = 0;
const LABEL = 1;
const DURATION = 2;
const LENGTH = 3;
const VECTOR = 4;

export class TransitionBatch {
  /** Where the next transition goes. */
  end = 0;
  private words = new Int32Array(VECTOR);

  constructor(
    private readonly table: StateTable,
    private readonly budget: Budget,
  ) {}

  add(target: Int32Array, length: number, label: number, duration: number): void {
    const start = this.end;
    this.end += VECTOR + length;
    if (this.end > this.words.length) this.words = this.budget.enlarge(this.words, 2 * this.end);
    const { words } = this;
    words[start + HASH] = hashOf(target, length);
    words[start + LABEL] = label;
    words[start + DURATION] = duration;
    words[start + LENGTH] = length;
    for (let i = 0; i < length; i++) words[start + VECTOR + i] = target[i];
  }

  /** Brings into the processor's cache the slots of the table that `resolve` will need. */
  prefetch(): void {
    const { words, table, end } = this;
    for (let at = 0; at < end; at += VECTOR + words[at + LENGTH]) table.prefetch(words[at + HASH]);
  }

  /** Fills `out` with the transitions between two former values of `end`, looking up their targets. */
  resolve(from: number, to: number, out: Transitions): void {
    const { words, table } = this;
    out.count = 0;
    for (let at = from; at < to; at += VECTOR + words[at + LENGTH]) {
      const target = table.intern(words, at + VECTOR, words[at + LENGTH], words[at + HASH]);
      out.add(target, words[at + LABEL], words[at + DURATION]);
    }
  }
}
