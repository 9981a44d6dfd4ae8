// The symbolic system: an and-inverter graph, as in Biere, Heljanko and Wieringa, "AIGER 1.9 and beyond" (2011).
// A signal is twice its node, plus one if it is negated. A gate comes after the nodes that it reads.

import type { Budget } from '../core/budget.js';
import { ABSENT, PairTable } from '../storage/pair-table.js';

export type Literal = number;

export const LOW: Literal = 0;
export const HIGH: Literal = 1;

export const not = (literal: Literal): Literal => literal ^ 1;

export interface Input {
  readonly name: string;
  readonly node: number;
}

export interface Latch extends Input {
  /** Undefined if it may start with either value. */
  readonly initial: boolean | undefined;
  next: Literal;
}

export interface NamedLiteral {
  readonly name: string;
  readonly literal: Literal;
}

/** True in a step if one of its signals is. */
export type Clause = readonly Literal[];

const NOT_A_GATE = -1;

export class Circuit {
  /** By node, the two signals that a gate reads. Node 0 is the constant. */
  readonly left: Literal[] = [NOT_A_GATE];
  readonly right: Literal[] = [NOT_A_GATE];
  readonly inputs: Input[] = [];
  readonly latches: Latch[] = [];
  /** Only runs in which these are true in every step so far count. */
  readonly constraints: NamedLiteral[] = [];
  readonly latchAt = new Map<number, Latch>();
  private readonly gates: PairTable;

  constructor(budget: Budget) {
    this.gates = new PairTable(budget);
  }

  get size(): number {
    return this.left.length;
  }

  isGate(node: number): boolean {
    return this.left[node] !== NOT_A_GATE;
  }

  input(name: string): Literal {
    const node = this.add(NOT_A_GATE, NOT_A_GATE);
    this.inputs.push({ name, node });
    return 2 * node;
  }

  /** It keeps its value until it is given a `next`. */
  latch(name: string, initial: boolean | undefined): Latch {
    const node = this.add(NOT_A_GATE, NOT_A_GATE);
    const latch = { name, node, initial, next: 2 * node };
    this.latches.push(latch);
    this.latchAt.set(node, latch);
    return latch;
  }

  and(first: Literal, second: Literal): Literal {
    if (first < second) return this.and(second, first);
    if (second === LOW || first === not(second)) return LOW;
    if (second === HIGH || first === second) return first;
    let node = this.gates.get(first, second);
    if (node === ABSENT) this.gates.set(first, second, (node = this.add(first, second)));
    return 2 * node;
  }

  or(first: Literal, second: Literal): Literal {
    return not(this.and(not(first), not(second)));
  }

  implies(first: Literal, second: Literal): Literal {
    return this.or(not(first), second);
  }

  same(first: Literal, second: Literal): Literal {
    return this.or(this.and(first, second), this.and(not(first), not(second)));
  }

  all(signals: readonly Literal[]): Literal {
    return signals.reduce((result, signal) => this.and(result, signal), HIGH);
  }

  any(signals: readonly Literal[]): Literal {
    return not(this.all(signals.map(not)));
  }

  /** The nodes that some signals depend on: in this step only, or through latches in any earlier one. */
  cone(signals: readonly Literal[], throughLatches: boolean, most = Infinity): Set<number> {
    const nodes = new Set(signals.map((signal) => signal >> 1));
    for (const node of nodes) {
      if (nodes.size > most) break;
      if (this.isGate(node)) nodes.add(this.left[node] >> 1).add(this.right[node] >> 1);
      else if (throughLatches) nodes.add((this.latchAt.get(node)?.next ?? 2 * node) >> 1);
    }
    return nodes;
  }

  private add(left: Literal, right: Literal): number {
    this.right.push(right);
    return this.left.push(left) - 1;
  }
}
