// Follows stored runs of a circuit gate by gate, to confirm that goals can be reached. A run gives only the choices
// that the circuit leaves open, so whatever it lists, it is a true run.

import type { Circuit, Literal, NamedLiteral } from '../circuit/circuit.js';
import { Rejection } from './lrat.js';

export interface StoredRun {
  /** The nodes of the latches that have no initial value, and start true. */
  readonly start: readonly number[];
  /** For each step, the nodes of the inputs that change. Before the first step, all are false. */
  readonly changes: readonly (readonly number[])[];
}

/** A large station has many routes, so runs are followed together. Each has one bit of a node's word. */
const RUNS_AT_ONCE = 32;
const ALL_RUNS = -1;

/** Inverts the values of some nodes in one run. Each must be free to choose. */
function invert(words: Int32Array, run: number, nodes: readonly number[], free: ReadonlySet<number>): void {
  for (const node of nodes) {
    if (!free.has(node)) throw new Rejection(`a run chooses the value of node ${node}, which is not free`);
    words[node] ^= 1 << run;
  }
}

/** The goals that are not true in any step of their runs, up to the first step that breaks a constraint. */
function goalsMissed(circuit: Circuit, runs: readonly StoredRun[], goals: readonly NamedLiteral[]): NamedLiteral[] {
  const { size, left, right, latches, constraints } = circuit;
  const inputs = new Set(circuit.inputs.map(({ node }) => node));
  const uninitialised = new Set(latches.filter(({ initial }) => initial === undefined).map(({ node }) => node));
  const words = new Int32Array(size);
  const wordOf = (literal: Literal): number => (literal & 1 ? ~words[literal >> 1] : words[literal >> 1]);
  const isTrue = (literal: Literal, run: number): boolean => (wordOf(literal) & (1 << run)) !== 0;
  for (const { node, initial } of latches) words[node] = initial ? ALL_RUNS : 0;
  for (const [run, { start }] of runs.entries()) invert(words, run, start, uninitialised);
  const missed = new Set(runs.keys());
  let going = [...missed];
  for (let step = 0; going.length > 0; step++) {
    going = going.filter((run) => step < runs[run].changes.length);
    for (const run of going) invert(words, run, runs[run].changes[step], inputs);
    for (let node = 1; node < size; node++) {
      if (circuit.isGate(node)) words[node] = wordOf(left[node]) & wordOf(right[node]);
    }
    going = going.filter((run) => constraints.every(({ literal }) => isTrue(literal, run)));
    for (const run of going) if (isTrue(goals[run].literal, run)) missed.delete(run);
    going = going.filter((run) => missed.has(run));
    const nextWords = latches.map(({ next }) => wordOf(next));
    for (const [index, { node }] of latches.entries()) words[node] = nextWords[index];
  }
  return [...missed].map((run) => goals[run]);
}

/** Returns only if each goal is reached by the run that has the same place in its list. */
export function checkRuns(circuit: Circuit, runs: readonly StoredRun[], goals: readonly NamedLiteral[]): void {
  if (runs.length !== goals.length) throw new Rejection(`it has ${runs.length} runs where ${goals.length} are needed`);
  for (let first = 0; first < runs.length; first += RUNS_AT_ONCE) {
    const end = first + RUNS_AT_ONCE;
    const [missed] = goalsMissed(circuit, runs.slice(first, end), goals.slice(first, end));
    if (missed !== undefined) throw new Rejection(`its run for ${missed.name} does not get there`);
  }
}
