import type { Clause } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import type { Solver } from '../sat/solver.js';
import type { Supergates } from './supergates.js';
import type { Lemmas } from './lemmas.js';
import type { Unrolling } from './unrolling.js';

/** What the engines share while they work on one circuit. */
export interface Workshop {
  readonly cells: Supergates;
  readonly budget: Budget;
  /** True in every step of every run. */
  readonly proved: Lemmas;
  readonly newSolver: () => Solver;
}

/** A run. Inputs that are not listed are false, and so are latches with no initial value. */
export interface Witness {
  /** The nodes of the latches that start true by choice. */
  readonly start: readonly number[];
  /** For each step, the nodes of the inputs that are true. */
  readonly inputs: readonly (readonly number[])[];
}

export interface Proof {
  readonly engine: 'induction' | 'k-induction' | 'pdr';
  /** The steps that the induction assumes. */
  readonly depth: number;
  /** Clauses over latches that make the property inductive. Absent if the proof needed runs without repeats. */
  readonly strengthening?: readonly Clause[];
  /** The nodes that the proof looked at. */
  readonly nodes: readonly number[];
  /** How many other facts it assumed, each of which is proved too. */
  readonly lemmas: number;
}

/** An engine at work. It yields the work that it has done since it last did, so that several can take turns. */
export type Attempt<Outcome> = Generator<number, Outcome, void>;

/** Yielded in place of work by an engine that needs another to get further first. */
export const WAITING = 0;

const CONFLICTS_PER_TURN = 200;

/** Whether there is a model, found by turns. Another engine may use the unrolling between turns, but not after a model. */
export function* isSatisfiable(
  unrolling: Unrolling,
  assumptions: readonly number[],
  amend?: () => boolean,
): Attempt<boolean> {
  for (let patience = CONFLICTS_PER_TURN; ; patience += patience >> 1) {
    const answer = unrolling.solve(assumptions, patience, amend);
    if (answer === 'satisfiable') return true;
    yield unrolling.takeWork();
    if (answer === 'unsatisfiable') return false;
  }
}

/** The run that the unrolling's last model stands for. */
export function witnessOf(unrolling: Unrolling, length: number): Witness {
  const start: number[] = [];
  const inputs = Array.from({ length }, (): number[] => []);
  for (const literal of unrolling.leaves) {
    const node = unrolling.nodes[literal >> 1];
    if ((literal & 1) === 0)
      (unrolling.circuit.latchAt.has(node) ? start : inputs[unrolling.steps[literal >> 1]]).push(node);
  }
  return { start, inputs };
}
