// Groups gates into wide conjunctions and multiplexers, each of which needs one variable and few clauses:
// Velev, "Efficient translation of Boolean formulas to CNF in formal verification of microprocessors" (2004).
//
// A gate is merged into its reader only if nothing else reads it, so that no logic is encoded twice.
// test/checker/symbolic.test.ts compares the engines that use this with explicit search, on random circuits.

import { type Circuit, isNegated, type Literal, literalOf, nodeOf, not } from '../circuit/circuit.js';

export interface Supergate {
  /** A multiplexer is its second operand where its first is true, and else its third. Any other is a conjunction. */
  readonly isMux: boolean;
  readonly operands: readonly Literal[];
}

const MAX_OPERANDS = 32;
/** Readers are counted only this far. */
const SEVERAL = 2;
const LATCH_COST = 1;
const GATE_COST = 0.01;
/** Sums of costs can grow exponentially with depth, and must stay finite. */
const MAX_COST = 1e30;

/**
 * By node: how many read it. A node that a latch reads, or that is observed from outside, counts as read by several.
 */
function countReaders(circuit: Circuit, observed: Iterable<Literal>): Uint8Array {
  const { left, right, size } = circuit;
  const readers = new Uint8Array(size);
  for (const literal of observed) readers[nodeOf(literal)] = SEVERAL;
  for (const { next } of circuit.latches) readers[nodeOf(next)] = SEVERAL;
  for (let node = 1; node < size; node++) {
    if (!circuit.isGate(node)) continue;
    const first = nodeOf(left[node]);
    const second = nodeOf(right[node]);
    if (readers[first] < SEVERAL) readers[first]++;
    if (readers[second] < SEVERAL) readers[second]++;
  }
  return readers;
}

/** To make a gate true takes both of its operands, and to make it false takes only the cheaper one. */
function estimateCosts(circuit: Circuit): Float32Array {
  const { left, right, size } = circuit;
  const costs = new Float32Array(2 * size);
  for (const { current } of circuit.latches) {
    costs[current] = LATCH_COST;
    costs[not(current)] = LATCH_COST;
  }
  for (let node = 1; node < size; node++) {
    if (!circuit.isGate(node)) continue;
    const output = literalOf(node);
    costs[output] = Math.min(MAX_COST, costs[left[node]] + costs[right[node]] + GATE_COST);
    costs[not(output)] = Math.min(costs[not(left[node])], costs[not(right[node])]) + GATE_COST;
  }
  return costs;
}

/**
 * The gate `not (selector and a) and not (not selector and b)` is `not a` where the selector is true, and else `not b`.
 */
function mux(selector: Literal, a: Literal, b: Literal): Supergate {
  return { isMux: true, operands: [selector, not(a), not(b)] };
}

export class Supergates {
  /** By literal: roughly how many latches must be given values to make it true. */
  readonly costs: Float32Array;
  private readonly readers: Uint8Array;
  /** By node: its supergate, once that has been asked for. */
  private readonly found: (Supergate | undefined)[];

  constructor(
    readonly circuit: Circuit,
    observed: Iterable<Literal>,
  ) {
    this.readers = countReaders(circuit, observed);
    this.costs = estimateCosts(circuit);
    this.found = new Array<undefined>(circuit.size).fill(undefined);
  }

  /** The supergate whose output is that of a gate. */
  at(gate: number): Supergate {
    const supergate = this.found[gate] ?? this.muxAt(gate) ?? this.conjunctionAt(gate);
    this.found[gate] = supergate;
    return supergate;
  }

  /** Whether a literal is the output of a gate that has only one reader. */
  private isMergeable(literal: Literal): boolean {
    const node = nodeOf(literal);
    return this.readers[node] === 1 && this.circuit.isGate(node);
  }

  /** A multiplexer is a gate that reads two negated gates, of which one reads a literal and the other its negation. */
  private muxAt(gate: number): Supergate | undefined {
    const { left, right } = this.circuit;
    const first = left[gate];
    const second = right[gate];
    if (!isNegated(first) || !isNegated(second)) return undefined;
    if (!this.isMergeable(first) || !this.isMergeable(second)) return undefined;
    const firstLeft = left[nodeOf(first)];
    const firstRight = right[nodeOf(first)];
    const secondLeft = left[nodeOf(second)];
    const secondRight = right[nodeOf(second)];
    if (firstRight === not(secondRight)) return mux(firstRight, firstLeft, secondLeft);
    if (firstLeft === not(secondRight)) return mux(firstLeft, firstRight, secondLeft);
    if (firstRight === not(secondLeft)) return mux(firstRight, firstLeft, secondRight);
    if (firstLeft === not(secondLeft)) return mux(firstLeft, firstRight, secondRight);
    return undefined;
  }

  /** Replaces each operand that is itself a plain conjunction by its own two operands, for as long as there is room. */
  private conjunctionAt(gate: number): Supergate {
    const { left, right } = this.circuit;
    const operands = [left[gate], right[gate]];
    let i = 0;
    while (i < operands.length && operands.length < MAX_OPERANDS) {
      const operand = operands[i];
      const node = nodeOf(operand);
      if (isNegated(operand) || !this.isMergeable(operand) || this.muxAt(node) !== undefined) i++;
      else {
        operands[i] = left[node];
        operands.push(right[node]);
      }
    }
    return { isMux: false, operands };
  }
}
