// The least sorts of integers, as the declarations of `0`, `s_` and `-_` give them.
//
// Usually the sort depends on the sign alone, but a module may add declarations, for odd and even numbers, say.
// The sort of `s N` depends only on the sort of N, so the sorts of 0, 1, 2 and so on must end in a cycle.

import type { Signature } from '../../parse/signature/signature.js';
import type { SortDiagram } from './sort-diagram.js';

export class NumberSorts {
  /** Whether the sorts depend on more than the sign. */
  readonly vary: boolean;
  /** The sorts of 0, 1, 2 and so on. After the last, they repeat from `cycleStart`. */
  private readonly naturals: number[] = [];
  private readonly cycleStart: number = 0;
  /** The sorts of the negations of those numbers. */
  private readonly negatives: number[] = [];

  constructor(signature: Signature, diagram: SortDiagram) {
    const zero = signature.builtin('zero');
    const successor = signature.builtin('successor');
    const negate = signature.builtin('negate');
    const { naturals } = this;
    if (zero !== undefined && successor !== undefined) {
      naturals.push(diagram.leastRange(zero, zero.ranks).id);
      let sort = diagram.step(successor.id, naturals[0]);
      // Zero is left out of the cycle, so that it always has an entry of its own.
      while (!naturals.includes(sort, 1)) {
        naturals.push(sort);
        sort = diagram.step(successor.id, sort);
      }
      this.cycleStart = naturals.indexOf(sort, 1);
      if (negate !== undefined) this.negatives = naturals.map((natural) => diagram.step(negate.id, natural));
    }
    this.vary = naturals.length > 2;
  }

  /** The id of the least sort of an integer, or 0 if the module has no such number. */
  of(value: bigint): number {
    const sort = value < 0n ? this.negatives[this.indexOf(-value)] : this.naturals[this.indexOf(value)];
    return sort ?? 0;
  }

  private indexOf(magnitude: bigint): number {
    const { cycleStart, naturals } = this;
    if (magnitude < naturals.length) return Number(magnitude);
    const cycleLength = Math.max(1, naturals.length - cycleStart);
    return cycleStart + Number((magnitude - BigInt(cycleStart)) % BigInt(cycleLength));
  }
}
