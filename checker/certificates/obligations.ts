// The two proof obligations of induction over `depth` steps. An invariant holds in every step of every run if it holds
// in the first `depth` steps of each (the base case), and in any step that follows `depth` steps in which it holds (the
// inductive step). Each obligation is a set of clauses that describes a way for that to fail.

import type { Clause } from '../circuit/circuit.js';
import { type DimacsLiteral, Encoding, type Netlist } from './encoding.js';

/** It is met if the clauses of its encoding are unsatisfiable. The last of them says that one of `failures` is true. */
export interface Obligation {
  readonly encoding: Encoding;
  readonly failures: readonly DimacsLiteral[];
}

/** A literal that is true if the clause is false in a step. */
function failureOf(encoding: Encoding, clause: Clause, step: number): DimacsLiteral {
  return encoding.all(clause.map((literal) => -encoding.literalOf(literal, step)));
}

export function baseCase(circuit: Netlist, invariant: readonly Clause[], depth: number): Obligation {
  const encoding = new Encoding(circuit, true);
  const failures: DimacsLiteral[] = [];
  encoding.clauses.push([encoding.allowed(0)]);
  // A run that fails early counts even if the constraints would not let it go on. So the constraints of the later
  // steps are not clauses, but a part of each failure.
  let allowedSoFar = encoding.all([]);
  for (let step = 0; step < depth; step++) {
    if (step > 0) allowedSoFar = encoding.and(allowedSoFar, encoding.allowed(step));
    for (const clause of invariant) failures.push(encoding.and(allowedSoFar, failureOf(encoding, clause, step)));
  }
  encoding.clauses.push(failures);
  return { encoding, failures };
}

function inductiveStep(circuit: Netlist, invariant: readonly Clause[], depth: number): Obligation {
  const encoding = new Encoding(circuit, false);
  for (let step = 0; step <= depth; step++) encoding.clauses.push([encoding.allowed(step)]);
  for (let step = 0; step < depth; step++)
    for (const clause of invariant) encoding.clauses.push([-failureOf(encoding, clause, step)]);
  const failures = invariant.map((clause) => failureOf(encoding, clause, depth));
  encoding.clauses.push(failures);
  return { encoding, failures };
}

/** By the name that their files have in a certificate's folder. */
export const OBLIGATIONS = { base: baseCase, step: inductiveStep };
