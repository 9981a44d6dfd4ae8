// The largest set of clauses that is inductive as a whole: assume them all, drop each that does not follow, and try
// again those that leaned on it. Flanagan and Leino, "Houdini, an annotation assistant for ESC/Java" (2001).

import type { Clause } from '../circuit/circuit.js';
import type { Proof, Workshop } from './engine.js';
import { type Choice, Lemmas, LemmaSupply, supply } from './lemmas.js';
import { Unrolling } from './unrolling.js';

/** A clause that needs more than this is left to the other engines. */
const PATIENCE = 3000;
/** The lemmas that are called in, one lot after another, against a model that breaks none. */
const WIDER_CHOICES: readonly Choice[] = ['covered', 'adjoining', 'adjoining'];

/** A proof for each clause of that set. */
export function jointInduction(
  { cells, budget, newSolver }: Workshop,
  clauses: readonly Clause[],
): (Proof | undefined)[] {
  const { circuit } = cells;
  const solver = newSolver();
  const [hypotheses, constraints] = [new Lemmas(circuit), new Lemmas(circuit)];
  for (const clause of clauses) hypotheses.add(clause);
  for (const { literal: signal } of circuit.constraints) constraints.add([signal]);

  /** In step 0 of a run, or in the step after any in which the hypotheses hold. */
  const follows = (clause: Clause, step: 0 | 1): { nodes: number[]; used: Set<number> } | undefined => {
    budget.poll();
    const unrolling = new Unrolling(cells, solver, step === 0);
    const assumed = new LemmaSupply(hypotheses, unrolling, true);
    const given = new LemmaSupply(constraints, unrolling, true);
    const amend = (choice: Choice): boolean =>
      supply([...assumed.wanted(step, choice), ...given.wanted(step + 1, choice)]);
    for (const signal of clause) unrolling.require([unrolling.literalOf(signal ^ 1, step)]);
    for (let round = 0; ;) {
      const answer = unrolling.solve([], PATIENCE, () => amend('broken'));
      if (answer === 'unsatisfiable') return { nodes: unrolling.nodes, used: assumed.used };
      if (answer === 'undecided') return undefined;
      do if (round === WIDER_CHOICES.length) return undefined;
      while (!amend(WIDER_CHOICES[round++]));
    }
  };

  const proofs = clauses.map((): Proof | undefined => undefined);
  const dependants = clauses.map((): number[] => []);
  const pending = new Set<number>();
  for (let index = 0; index < clauses.length; index++) {
    if (follows(clauses[index], 0)) pending.add(index);
    else hypotheses.withdrawn.add(index);
  }
  for (const index of pending) {
    pending.delete(index);
    budget.activity = `induction, ${pending.size} to go`;
    const step = follows(clauses[index], 1);
    if (step === undefined) {
      proofs[index] = undefined;
      hypotheses.withdrawn.add(index);
      for (const other of dependants[index]) if (!hypotheses.withdrawn.has(other)) pending.add(other);
    } else {
      step.used.delete(index);
      proofs[index] = { engine: 'induction', depth: 1, strengthening: [], nodes: step.nodes, lemmas: step.used.size };
      for (const other of step.used) dependants[other].push(index);
    }
  }
  return proofs;
}
