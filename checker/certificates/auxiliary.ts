// Appends a certificate's own gates, latches and inputs to a circuit. They may read any of the circuit's nodes, and none
// of those reads them. They add no constraint, and each has a value in every step, since a gate reads only earlier
// nodes. So every run of the circuit is a part of a run of the whole, and an invariant of the whole holds of the
// circuit. Owicki and Gries, "An axiomatic proof technique for parallel programs I" (1976), call such variables auxiliary.

import type { Literal } from '../circuit/circuit.js';
import type { Netlist } from './encoding.js';
import { Rejection } from './lrat.js';

/**
 * A gate, a latch or an input. The strings are names, which are only for a person to read. A latch with no `initial`
 * may start with either value.
 */
export type AuxiliaryNode =
  | { readonly and: readonly [Literal, Literal] }
  | { readonly latch: string; readonly initial?: boolean; readonly next: Literal }
  | { readonly input: string };

/** Gives back a stored literal if its node is one of the first `size`, and otherwise rejects the certificate. */
export function literalAmong(size: number, stored: number): Literal {
  if (Number.isInteger(stored) && stored >= 0 && stored < 2 * size) return stored;
  throw new Rejection(`it uses the literal ${stored} where there is no such node`);
}

/** The new nodes are numbered on from the circuit's last, so they cannot stand in for any of its own. */
export function withAuxiliary(circuit: Netlist, auxiliary: readonly AuxiliaryNode[]): Netlist {
  const size = circuit.size + auxiliary.length;
  const left = [...circuit.left];
  const right = [...circuit.right];
  const latchAt = new Map(circuit.latchAt);
  const gates = new Set<number>();
  for (const [index, added] of auxiliary.entries()) {
    const node = circuit.size + index;
    // An input needs no entry: it is any node that is neither a gate nor a latch.
    if ('and' in added) {
      gates.add(node);
      left[node] = literalAmong(node, added.and[0]);
      right[node] = literalAmong(node, added.and[1]);
    } else if ('latch' in added) {
      latchAt.set(node, { initial: added.initial, next: literalAmong(size, added.next) });
    }
  }
  const isGate = (node: number): boolean => (node < circuit.size ? circuit.isGate(node) : gates.has(node));
  return { size, left, right, latchAt, isGate, constraints: circuit.constraints };
}
