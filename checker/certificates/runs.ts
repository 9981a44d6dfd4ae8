// Follows a stored run of a circuit gate by gate, to confirm that a goal can be reached. A run gives only the choices
// that the circuit leaves open, so whatever it lists, it is a true run.

import type { Circuit, Literal, NamedLiteral } from '../circuit/circuit.js';
import { Rejection } from './lrat.js';

export interface StoredRun {
  /** The nodes of the latches that have no initial value, and start true. */
  readonly start: readonly number[];
  /** For each step, the nodes of the inputs that change. Before the first step, all are false. */
  readonly changes: readonly (readonly number[])[];
}

/** Inverts the values of some nodes, each of which must be free to choose. */
function invert(values: Uint8Array, nodes: readonly number[], free: ReadonlySet<number>): void {
  for (const node of nodes) {
    if (!free.has(node)) throw new Rejection(`a run chooses the value of node ${node}, which is not free`);
    values[node] ^= 1;
  }
}

/** Returns only if the goal is true in some step of the run, with the constraints met until then. */
export function checkRun(circuit: Circuit, { start, changes }: StoredRun, goal: NamedLiteral): void {
  const { size, left, right, latches, constraints } = circuit;
  const inputs = new Set(circuit.inputs.map(({ node }) => node));
  const values = new Uint8Array(size);
  const valueOf = (literal: Literal): number => values[literal >> 1] ^ (literal & 1);
  for (const { node, initial } of latches) values[node] = initial ? 1 : 0;
  invert(values, start, new Set(latches.filter(({ initial }) => initial === undefined).map(({ node }) => node)));
  for (const changed of changes) {
    invert(values, changed, inputs);
    for (let node = 1; node < size; node++) {
      if (circuit.isGate(node)) values[node] = valueOf(left[node]) & valueOf(right[node]);
    }
    if (constraints.some(({ literal }) => valueOf(literal) === 0)) break;
    if (valueOf(goal.literal) === 1) return;
    const nextValues = latches.map(({ next }) => valueOf(next));
    for (const [index, { node }] of latches.entries()) values[node] = nextValues[index];
  }
  throw new Rejection(`its run for ${goal.name} does not get there`);
}
