// Bounded model checking: asks the SAT solver for a run that breaks a property in its first step, then in its second,
// and so on, so that the first run found is a shortest one. Biere, Cimatti, Clarke and Zhu, "Symbolic model checking
// without BDDs" (1999).

import { type Literal, literalOf, not } from '../circuit/circuit.js';
import { complement, isNegative, negative, positive, type SolverLiteral } from '../sat/literal.js';
import { type Attempt, isSatisfiable, type Witness, witnessOf, type Workshop } from './engine.js';
import { Unrolling } from './unrolling.js';

/** A run with more true inputs than this is not tidied. */
const MAX_TIDIED_INPUTS = 200;
/** The conflicts that are allowed for each question while tidying. */
const TIDYING_PATIENCE = 100;

/**
 * Looks for the shortest run that breaks each property. All properties share one unrolling, and what is learnt in it.
 */
export class BoundedSearch {
  private readonly unrolling: Unrolling;
  private readonly cleared = new Map<Literal, number>();
  /**
   * By step: true if the constraints hold up to there. They are assumed for each question, and not added for good,
   * because a short run counts even if the constraints would not let it go on.
   */
  private readonly constrained: SolverLiteral[] = [];

  constructor(private readonly workshop: Workshop) {
    this.unrolling = new Unrolling(workshop.supergates, workshop.newSolver(), true);
  }

  /** The property is known to be true in this many first steps of every run. */
  stepsCleared(property: Literal): number {
    return this.cleared.get(property) ?? 0;
  }

  /**
   * Looks for a run that breaks the property in the first step that is not cleared. If there is none, clears the step.
   */
  *deepen(property: Literal): Attempt<Witness | undefined> {
    const { unrolling } = this;
    const step = this.stepsCleared(property);
    this.workshop.budget.poll();
    const goals = [this.constrainedUpTo(step), unrolling.literalOf(not(property), step)];
    if (yield* isSatisfiable(unrolling, goals)) return witnessOf(unrolling, step + 1);
    unrolling.solver.addClause(goals.map(complement));
    this.cleared.set(property, step + 1);
    return undefined;
  }

  private constrainedUpTo(lastStep: number): SolverLiteral {
    const { unrolling, constrained } = this;
    for (let step = constrained.length; step <= lastStep; step++) {
      const before = constrained.slice(-1);
      const now = unrolling.circuit.constraints.map(({ literal }) => unrolling.literalOf(literal, step));
      constrained.push(unrolling.conjunctionOf([...before, ...now]));
    }
    return constrained[lastStep];
  }
}

/**
 * A run that is as long as the one given and breaks the property too, with as few true inputs as can be had cheaply.
 * It tries to make each true input false in turn, while all that are false stay so.
 */
export function tidied({ supergates, newSolver }: Workshop, property: Literal, witness: Witness): Witness {
  const { length } = witness.inputs;
  const unrolling = new Unrolling(supergates, newSolver(), true);
  for (let step = 0; step < length; step++) unrolling.requireConstraints(step);
  unrolling.require([unrolling.literalOf(not(property), length - 1)]);
  const hasRunWith = (assumptions: readonly SolverLiteral[]): boolean =>
    unrolling.solve(assumptions, TIDYING_PATIENCE) === 'satisfiable';

  const trueInputs = witness.inputs.flatMap((nodes, step) =>
    nodes.map((node) => unrolling.literalOf(literalOf(node), step)),
  );
  if (trueInputs.length > MAX_TIDIED_INPUTS || !hasRunWith(trueInputs)) return witness;
  let best = witness;
  let trueInBest = new Set(trueInputs);
  for (const input of trueInputs) {
    if (!trueInBest.has(input)) continue;
    const falseInBest = unrolling.leafVariables().filter((variable) => !trueInBest.has(positive(variable)));
    if (!hasRunWith([complement(input), ...falseInBest.map(negative)])) continue;
    const trueLeaves = unrolling.leaves.filter((leaf) => !isNegative(leaf));
    if (trueLeaves.length >= trueInBest.size) continue;
    trueInBest = new Set(trueLeaves);
    best = witnessOf(unrolling, length);
  }
  return best;
}
