import type { Signature } from '../../parse/signature/signature.js';
import type { SortDiagram } from './sort-diagram.js';

/** The sorts that the declarations of `0`, `s_` and `-_` give to numbers. Users may add some, for odd and even, say. */
export class NumberSorts {
  /** Whether they depend on more than the sign. */
  readonly vary: boolean;
  /** Of 0, 1, 2 and so on. After the last, they repeat from `cycleStart`. */
  private readonly naturals: number[] = [];
  private readonly cycleStart: number = 0;
  private readonly negatives: number[] = [];

  constructor(signature: Signature, diagram: SortDiagram) {
    const [zero, successor, negate] = ['zero', 'successor', 'negate'].map((name) => signature.builtin(name));
    const { naturals } = this;
    if (zero !== undefined && successor !== undefined) {
      naturals.push(diagram.leastRange(zero, zero.ranks).id);
      for (
        let sort = diagram.step(successor.id, naturals[0]);
        (this.cycleStart = naturals.indexOf(sort, 1)) === -1;
        sort = diagram.step(successor.id, sort)
      ) {
        naturals.push(sort);
      }
      if (negate !== undefined) this.negatives = naturals.map((sort) => diagram.step(negate.id, sort));
    }
    this.vary = naturals.length > 2;
  }

  of(value: bigint): number {
    const { cycleStart, naturals } = this;
    const magnitude = value < 0n ? -value : value;
    const index =
      magnitude < naturals.length
        ? Number(magnitude)
        : cycleStart + Number((magnitude - BigInt(cycleStart)) % BigInt(naturals.length - cycleStart || 1));
    return (value < 0n ? this.negatives : naturals)[index] ?? 0;
  }
}
