import type { Fraction } from '../core/fraction.js';
import type { ExplicitSystem, Transitions } from '../core/system.js';
import { PagedArray } from '../storage/paged-array.js';

/** Keeps a system's transitions, for searches that come back to a state many times. */
export class CachedSystem implements ExplicitSystem {
  readonly initialStates: readonly number[];
  readonly labelCount: number;
  /** Where each state's record starts in `records`; 0 until it is expanded. */
  private readonly starts = new PagedArray();
  /** A count, then a target, a label and a duration for each transition. */
  private readonly records = new PagedArray();

  constructor(private readonly system: ExplicitSystem) {
    this.initialStates = system.initialStates;
    this.labelCount = system.labelCount;
    this.records.push(0);
  }

  successors(state: number, out: Transitions): void {
    const { records } = this;
    let at = this.starts.get(state);
    if (at !== 0) {
      out.count = 0;
      for (let left = records.get(at++); left > 0; left--, at += 3) {
        out.add(records.get(at), records.get(at + 1), records.get(at + 2));
      }
      return;
    }
    this.system.successors(state, out);
    if (records.length + 3 * out.count >= 2 ** 31) return;
    this.starts.set(state, records.length);
    records.push(out.count);
    for (let i = 0; i < out.count; i++) {
      records.push(out.targets[i]);
      records.push(out.labels[i]);
      records.push(out.durations[i]);
    }
  }

  holds(state: number, proposition: number): boolean {
    return this.system.holds(state, proposition);
  }

  timeOf(duration: number): Fraction {
    return this.system.timeOf(duration);
  }
}
