// Finds the largest subset of some clauses that is inductive as a whole: assume them all, drop each that does not
// follow one step later, and try again those whose proofs assumed it. Flanagan and Leino, "Houdini, an annotation
// assistant for ESC/Java" (2001). Each question has an unrolling of its own, with only the assumptions that it needs.

import { type Clause, not } from '../circuit/circuit.js';
import type { Answer, Solver } from '../sat/solver.js';
import type { Proof, Workshop } from './engine.js';
import { type Choice, Lemmas, LemmaSupply, supply } from './lemmas.js';
import { Unrolling } from './unrolling.js';

/** A clause that needs more conflicts than this is left to the other engines. */
const PATIENCE = 3000;
/** The lemmas that are brought in, one lot after another, against a model that breaks none. */
const WIDER_CHOICES: readonly Choice[] = ['covered', 'adjoining', 'adjoining'];

/** What the proof of a clause in one step relied on. */
interface Support {
  readonly nodes: readonly number[];
  /** The indexes of the clauses that it assumed. */
  readonly hypotheses: Set<number>;
}

class JointInduction {
  private readonly solver: Solver;
  /** The clauses, with those withdrawn that have been dropped. */
  private readonly hypotheses: Lemmas;
  private readonly constraints: Lemmas;

  constructor(
    private readonly workshop: Workshop,
    private readonly clauses: readonly Clause[],
  ) {
    const { circuit } = workshop.supergates;
    this.solver = workshop.newSolver();
    this.hypotheses = new Lemmas(circuit);
    this.constraints = new Lemmas(circuit);
    for (const clause of clauses) this.hypotheses.add(clause);
    for (const { literal } of circuit.constraints) this.constraints.add([literal]);
  }

  prove(): (Proof | undefined)[] {
    const { clauses } = this;
    const { withdrawn } = this.hypotheses;
    const proofs = clauses.map((): Proof | undefined => undefined);
    /** By clause: those whose proofs assumed it. */
    const dependants = clauses.map((): number[] => []);
    const pending = this.checkBaseCases();
    // The loop also visits the clauses that it puts back.
    for (const index of pending) {
      pending.delete(index);
      this.workshop.budget.activity = `induction, ${pending.size} to go`;
      const support = this.proveInStep(clauses[index], 1);
      if (support === undefined) {
        proofs[index] = undefined;
        withdrawn.add(index);
        for (const other of dependants[index]) if (!withdrawn.has(other)) pending.add(other);
      } else {
        const { nodes, hypotheses } = support;
        hypotheses.delete(index);
        proofs[index] = { engine: 'induction', depth: 1, strengthening: [], nodes, lemmas: hypotheses.size };
        for (const other of hypotheses) dependants[other].push(index);
      }
    }
    return proofs;
  }

  /** Drops the clauses that are not shown to hold in the first step of every run, and returns the others. */
  private checkBaseCases(): Set<number> {
    const passed = new Set<number>();
    for (const [index, clause] of this.clauses.entries()) {
      if (this.proveInStep(clause, 0) !== undefined) passed.add(index);
      else this.hypotheses.withdrawn.add(index);
    }
    return passed;
  }

  /** Step 0 is the first of a run. Step 1 is one that follows any step in which the hypotheses hold. */
  private proveInStep(clause: Clause, step: 0 | 1): Support | undefined {
    const { budget, supergates } = this.workshop;
    budget.poll();
    const unrolling = new Unrolling(supergates, this.solver, step === 0);
    const hypotheses = new LemmaSupply(this.hypotheses, unrolling, true);
    const constraints = new LemmaSupply(this.constraints, unrolling, true);
    const addLemmas = (choice: Choice): boolean =>
      supply([...hypotheses.wanted(step, choice), ...constraints.wanted(step + 1, choice)]);
    const solve = (): Answer => unrolling.solve([], PATIENCE, () => addLemmas('broken'));

    for (const literal of clause) unrolling.require([unrolling.literalOf(not(literal), step)]);
    let answer = solve();
    for (const choice of WIDER_CHOICES) {
      if (answer !== 'satisfiable') break;
      const hasAdded = addLemmas(choice);
      if (hasAdded) answer = solve();
    }
    return answer === 'unsatisfiable' ? { nodes: unrolling.nodes, hypotheses: hypotheses.used } : undefined;
  }
}

/** For each clause: its proof, if it is in the largest inductive subset. */
export function jointInduction(workshop: Workshop, clauses: readonly Clause[]): (Proof | undefined)[] {
  return new JointInduction(workshop, clauses).prove();
}
