// A system that keeps the transitions of another, for searches that come back to a state many times. It relies on a
// state always having the same successors. test/checker/ltl.test.ts runs every temporal check through it.

import type { Fraction } from '../core/fraction.js';
import type { ExplicitSystem, Transitions } from '../core/system.js';
import { PagedArray } from '../storage/paged-array.js';

const NOT_CACHED = 0;
const WORDS_PER_TRANSITION = 3;
/** Offsets must fit in 32-bit integers. States that come after that are computed again each time. */
const MAX_WORDS = 2 ** 31;

export class CachedSystem implements ExplicitSystem {
  readonly initialStates: readonly number[];
  readonly labelCount: number;
  /** By state: where its record starts, or NOT_CACHED. */
  private readonly starts = new PagedArray();
  /** A record is a count, and then a target, a label and a duration for each transition. */
  private readonly records = new PagedArray();

  constructor(private readonly system: ExplicitSystem) {
    this.initialStates = system.initialStates;
    this.labelCount = system.labelCount;
    // No record may start at the offset NOT_CACHED.
    this.records.push(0);
  }

  successors(state: number, out: Transitions): void {
    const start = this.starts.get(state);
    if (start !== NOT_CACHED) this.readRecord(start, out);
    else {
      this.system.successors(state, out);
      this.addRecord(state, out);
    }
  }

  holds(state: number, proposition: number): boolean {
    return this.system.holds(state, proposition);
  }

  timeOf(duration: number): Fraction {
    return this.system.timeOf(duration);
  }

  private readRecord(start: number, out: Transitions): void {
    const { records } = this;
    const end = start + 1 + WORDS_PER_TRANSITION * records.get(start);
    out.count = 0;
    for (let at = start + 1; at < end; at += WORDS_PER_TRANSITION)
      out.add(records.get(at), records.get(at + 1), records.get(at + 2));
  }

  private addRecord(state: number, { count, targets, labels, durations }: Transitions): void {
    const { records } = this;
    if (records.length + WORDS_PER_TRANSITION * count >= MAX_WORDS) return;
    this.starts.set(state, records.length);
    records.push(count);
    for (let i = 0; i < count; i++) {
      records.push(targets[i]);
      records.push(labels[i]);
      records.push(durations[i]);
    }
  }
}
