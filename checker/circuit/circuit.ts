// A sequential circuit as an and-inverter graph: inputs, latches and two-input AND gates, joined by wires that may be
// negated. It is the model that the symbolic engines check. See Biere, Heljanko and Wieringa, "AIGER 1.9 and beyond"
// (2011). Nodes are numbered in the order in which they are made, so a gate comes after the nodes that it reads.

import type { Budget } from '../core/budget.js';
import { ABSENT, PairTable } from '../storage/pair-table.js';

/** The output of a node, or its negation. As in AIGER, it is twice the node, plus one if it is negated. */
export type Literal = number;

/** The node whose value is always false. */
export const CONSTANT_NODE = 0;
export const LOW: Literal = 0;
export const HIGH: Literal = 1;

/** The literal that is true when the node is. */
export function literalOf(node: number): Literal {
  return 2 * node;
}

export function nodeOf(literal: Literal): number {
  return literal >> 1;
}

export function isNegated(literal: Literal): boolean {
  return (literal & 1) === 1;
}

export function not(literal: Literal): Literal {
  return literal ^ 1;
}

export function negatedIf(literal: Literal, condition: boolean): Literal {
  return condition ? literal ^ 1 : literal;
}

export interface CircuitInput {
  readonly name: string;
  readonly node: number;
}

/** One bit of state. */
export interface Latch extends CircuitInput {
  /** Undefined if it may start with either value. */
  readonly initial: boolean | undefined;
  /** Its value in this step. */
  readonly current: Literal;
  /** The value that it will have in the next step. */
  next: Literal;
}

export interface NamedLiteral {
  readonly name: string;
  readonly literal: Literal;
}

/** A disjunction: it is true in a step if one of its literals is. */
export type Clause = readonly Literal[];

const NOT_A_GATE = -1;

export class Circuit {
  /** By node, the two literals that a gate reads. */
  readonly left: Literal[] = [NOT_A_GATE];
  readonly right: Literal[] = [NOT_A_GATE];
  readonly inputs: CircuitInput[] = [];
  readonly latches: Latch[] = [];
  /** Assumptions about the environment. A run counts only for as long as all of these have been true in every step. */
  readonly constraints: NamedLiteral[] = [];
  /** The latches by node. */
  readonly latchAt = new Map<number, Latch>();
  /** The gates by the literals that they read, so that no gate is made twice (structural hashing). */
  private readonly gates: PairTable;

  constructor(budget: Budget) {
    this.gates = new PairTable(budget);
  }

  /** The number of nodes, with the constant. */
  get size(): number {
    return this.left.length;
  }

  isGate(node: number): boolean {
    return this.left[node] !== NOT_A_GATE;
  }

  /** Adds an input, which may take either value in each step. */
  input(name: string): Literal {
    const node = this.addNode(NOT_A_GATE, NOT_A_GATE);
    this.inputs.push({ name, node });
    return literalOf(node);
  }

  /** Adds a latch. It keeps its value from step to step until it is given another `next`. */
  latch(name: string, initial: boolean | undefined): Latch {
    const node = this.addNode(NOT_A_GATE, NOT_A_GATE);
    const current = literalOf(node);
    const latch = { name, node, initial, current, next: current };
    this.latches.push(latch);
    this.latchAt.set(node, latch);
    return latch;
  }

  /** Adds a gate, unless the conjunction is trivial or the same gate is there already. */
  and(first: Literal, second: Literal): Literal {
    // The smaller literal goes second, so a constant can only be there.
    if (first < second) return this.and(second, first);
    if (second === LOW || first === not(second)) return LOW;
    if (second === HIGH || first === second) return first;
    let node = this.gates.get(first, second);
    if (node === ABSENT) {
      node = this.addNode(first, second);
      this.gates.set(first, second, node);
    }
    return literalOf(node);
  }

  or(first: Literal, second: Literal): Literal {
    return not(this.and(not(first), not(second)));
  }

  implies(first: Literal, second: Literal): Literal {
    return this.or(not(first), second);
  }

  /** True when the two have the same value. */
  same(first: Literal, second: Literal): Literal {
    return this.or(this.and(first, second), this.and(not(first), not(second)));
  }

  all(literals: readonly Literal[]): Literal {
    return literals.reduce((result, literal) => this.and(result, literal), HIGH);
  }

  any(literals: readonly Literal[]): Literal {
    return not(this.all(literals.map(not)));
  }

  /**
   * The cone of influence: the nodes that some literals depend on, in this step only or, through latches, in any
   * earlier one. The walk stops early once it has more than `maxSize` nodes.
   */
  cone(literals: readonly Literal[], throughLatches: boolean, maxSize = Infinity): Set<number> {
    const nodes = new Set(literals.map(nodeOf));
    // The loop also visits the nodes that it adds.
    for (const node of nodes) {
      if (nodes.size > maxSize) break;
      if (this.isGate(node)) {
        nodes.add(nodeOf(this.left[node]));
        nodes.add(nodeOf(this.right[node]));
      } else if (throughLatches) {
        const latch = this.latchAt.get(node);
        if (latch !== undefined) nodes.add(nodeOf(latch.next));
      }
    }
    return nodes;
  }

  private addNode(left: Literal, right: Literal): number {
    const node = this.size;
    this.left.push(left);
    this.right.push(right);
    return node;
  }
}
