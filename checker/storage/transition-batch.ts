import type { Budget } from '../core/budget.js';
import type { Transitions } from '../core/system.js';
import { hashOf, type StateTable } from './state-table.js';

const HEADER = 4;

/**
 * Transitions whose targets have not been looked up yet. In a large table each look-up waits for memory;
 * asked for together, the waits overlap.
 */
export class TransitionBatch {
  /** Where the next transition goes. */
  end = 0;
  /** For each: the target's hash, the label, the duration, the target's length, and the target. */
  private words = new Int32Array(HEADER);

  constructor(
    private readonly table: StateTable,
    private readonly budget: Budget,
  ) {}

  add(target: Int32Array, length: number, label: number, duration: number): void {
    const start = this.end;
    this.end += HEADER + length;
    if (this.end > this.words.length) this.words = this.budget.enlarge(this.words, 2 * this.end);
    const { words } = this;
    words[start] = hashOf(target, length);
    words[start + 1] = label;
    words[start + 2] = duration;
    words[start + 3] = length;
    for (let i = 0; i < length; i++) words[start + HEADER + i] = target[i];
  }

  prefetch(): void {
    const { words, table, end } = this;
    for (let at = 0; at < end; at += HEADER + words[at + 3]) table.prefetch(words[at]);
  }

  /** Numbers the targets of the transitions between two former values of `end`. */
  resolve(from: number, to: number, out: Transitions): void {
    const { words, table } = this;
    out.count = 0;
    for (let at = from; at < to; at += HEADER + words[at + 3]) {
      out.add(table.intern(words, at + HEADER, words[at + 3], words[at]), words[at + 1], words[at + 2]);
    }
  }
}
