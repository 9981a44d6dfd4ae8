// Clauses hold in every step of every run if they hold in its first `depth` steps,
// and in any step that follows `depth` steps in which they all hold.

import type { Circuit, Clause } from '../circuit/circuit.js';
import { Encoding } from './encoding.js';

/** It is met if its clauses are unsatisfiable. The last of them says that one of `failures` is true. */
export interface Obligation {
  readonly encoding: Encoding;
  readonly failures: readonly number[];
}

function failureOf(encoding: Encoding, clause: Clause, step: number): number {
  return encoding.all(clause.map((signal) => -encoding.literalOf(signal, step)));
}

export function baseCase(circuit: Circuit, invariant: readonly Clause[], depth: number): Obligation {
  const encoding = new Encoding(circuit, true);
  const failures: number[] = [];
  encoding.clauses.push([encoding.allowed(0)]);
  // A run that fails early counts even if the constraints would not let it go on.
  for (let step = 0, allowed = encoding.all([]); step < depth; step++) {
    if (step > 0) allowed = encoding.and(allowed, encoding.allowed(step));
    for (const clause of invariant) failures.push(encoding.and(allowed, failureOf(encoding, clause, step)));
  }
  encoding.clauses.push(failures);
  return { encoding, failures };
}

function inductiveStep(circuit: Circuit, invariant: readonly Clause[], depth: number): Obligation {
  const encoding = new Encoding(circuit, false);
  for (let step = 0; step <= depth; step++) encoding.clauses.push([encoding.allowed(step)]);
  for (let step = 0; step < depth; step++)
    for (const clause of invariant) encoding.clauses.push([-failureOf(encoding, clause, step)]);
  const failures = invariant.map((clause) => failureOf(encoding, clause, depth));
  encoding.clauses.push(failures);
  return { encoding, failures };
}

export const OBLIGATIONS = { base: baseCase, step: inductiveStep };
