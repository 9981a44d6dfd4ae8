// What the symbolic engines have in common: the things that they share, the results that they give, and the way in
// which they take turns. Each engine is a generator that pauses after a little work, and prover.ts resumes it.

import type { Clause } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { isNegative, type SolverLiteral, varOf } from '../sat/literal.js';
import type { Solver } from '../sat/solver.js';
import type { Lemmas } from './lemmas.js';
import type { Supergates } from './supergates.js';
import type { Unrolling } from './unrolling.js';

/** What the engines share while they work on one circuit. */
export interface Workshop {
  readonly supergates: Supergates;
  readonly budget: Budget;
  /** The clauses that are known to be true in every step of every run. Any engine may assume them. */
  readonly proved: Lemmas;
  readonly newSolver: () => Solver;
}

/**
 * A run of a circuit, given by its choices. An input, or a latch with no initial value, is false unless it is listed.
 */
export interface Witness {
  /** The nodes of the latches that start true by choice. */
  readonly start: readonly number[];
  /** For each step, the nodes of the inputs that are true. */
  readonly inputs: readonly (readonly number[])[];
}

/** How a property was proved. */
export interface Proof {
  readonly engine: 'induction' | 'k-induction' | 'pdr';
  /** The steps that the induction assumes. */
  readonly depth: number;
  /**
   * Clauses over latches that make the property inductive. Absent if the proof held only of runs that repeat no state.
   */
  readonly strengthening?: readonly Clause[];
  /** The nodes that the proof looked at. */
  readonly nodes: readonly number[];
  /** How many other facts it assumed, each of which is proved too. */
  readonly lemmas: number;
}

/** An engine at work. Each time that it pauses, it yields the amount of work that it has done since the last pause. */
export type Attempt<Outcome> = Generator<number, Outcome, void>;

/** Yielded in place of work by an engine that needs another to get further first. */
export const WAITING = 0;

const FIRST_PATIENCE = 200;

/**
 * Whether the unrolling has a model under the assumptions. The search pauses after some conflicts, and after half as
 * many more each time. Another engine may use the unrolling in a pause, so there is none once a model has been found.
 */
export function* isSatisfiable(
  unrolling: Unrolling,
  assumptions: readonly SolverLiteral[],
  amend?: () => boolean,
): Attempt<boolean> {
  for (let patience = FIRST_PATIENCE; ; patience += patience >> 1) {
    const answer = unrolling.solve(assumptions, patience, amend);
    if (answer === 'satisfiable') return true;
    yield unrolling.takeWork();
    if (answer === 'unsatisfiable') return false;
  }
}

/** The run of `length` steps that the unrolling's last model stands for. */
export function witnessOf(unrolling: Unrolling, length: number): Witness {
  const start: number[] = [];
  const inputs = Array.from({ length }, (): number[] => []);
  for (const leaf of unrolling.leaves) {
    if (isNegative(leaf)) continue;
    const variable = varOf(leaf);
    const node = unrolling.nodes[variable];
    if (unrolling.circuit.latchAt.has(node)) start.push(node);
    else inputs[unrolling.steps[variable]].push(node);
  }
  return { start, inputs };
}
