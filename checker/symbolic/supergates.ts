// Groups gates into wide conjunctions and multiplexers, each of which needs one variable and few clauses:
// Velev, "Efficient translation of Boolean formulas to CNF in formal verification of microprocessors" (2004).

import { type Circuit, not, type Literal } from '../circuit/circuit.js';

export interface Supergate {
  /** If so, the cell is its second operand where its first is true, and else its third. Otherwise it is all of them. */
  readonly isMux: boolean;
  readonly operands: readonly Literal[];
}

const WIDEST = 32;

export class Supergates {
  /** By node: how many read it, counted up to 2. What is looked at from outside counts as 2. */
  private readonly readers: Uint8Array;
  /** By node: roughly how many latches it takes to make it false, and true. */
  readonly costs: Float32Array;
  private readonly cells: (Supergate | undefined)[];

  constructor(
    readonly circuit: Circuit,
    observed: Iterable<Literal>,
  ) {
    const { left, right, size } = circuit;
    const readers = (this.readers = new Uint8Array(size));
    const costs = (this.costs = new Float32Array(2 * size));
    this.cells = new Array<undefined>(size).fill(undefined);
    for (const signal of observed) readers[signal >> 1] = 2;
    for (const { node, next } of circuit.latches) {
      readers[next >> 1] = 2;
      costs[2 * node] = costs[2 * node + 1] = 1;
    }
    for (let node = 1; node < size; node++) {
      if (!circuit.isGate(node)) continue;
      if (readers[left[node] >> 1] < 2) readers[left[node] >> 1]++;
      if (readers[right[node] >> 1] < 2) readers[right[node] >> 1]++;
      costs[2 * node] = Math.min(1e30, costs[left[node]] + costs[right[node]] + 0.01);
      costs[2 * node + 1] = Math.min(costs[not(left[node])], costs[not(right[node])]) + 0.01;
    }
  }

  at(gate: number): Supergate {
    return (this.cells[gate] ??= this.choiceAt(gate) ?? this.conjunctionAt(gate));
  }

  private isInner(signal: Literal): boolean {
    return this.readers[signal >> 1] === 1 && this.circuit.isGate(signal >> 1);
  }

  private choiceAt(gate: number): Supergate | undefined {
    const { left, right } = this.circuit;
    const first = left[gate];
    const second = right[gate];
    if ((first & second & 1) === 0 || !this.isInner(first) || !this.isInner(second)) return undefined;
    for (let sides = 0; sides < 4; sides++) {
      const selector = (sides & 1 ? left : right)[first >> 1];
      if (selector !== not((sides & 2 ? left : right)[second >> 1])) continue;
      const chosen = not((sides & 1 ? right : left)[first >> 1]);
      return { isMux: true, operands: [selector, chosen, not((sides & 2 ? right : left)[second >> 1])] };
    }
    return undefined;
  }

  private conjunctionAt(gate: number): Supergate {
    const { left, right } = this.circuit;
    const operands = [left[gate], right[gate]];
    for (let i = 0; i < operands.length && operands.length < WIDEST;) {
      const node = operands[i] >> 1;
      if (operands[i] & 1 || !this.isInner(operands[i]) || this.choiceAt(node) !== undefined) i++;
      else {
        operands[i] = left[node];
        operands.push(right[node]);
      }
    }
    return { isMux: false, operands };
  }
}
