// Biere, Cimatti, Clarke and Zhu, "Symbolic model checking without BDDs" (1999).

import { not, type Literal } from '../circuit/circuit.js';
import { type Attempt, isSatisfiable, type Witness, witnessOf, type Workshop } from './engine.js';
import { Unrolling } from './unrolling.js';

const MAX_TIDIED_INPUTS = 200;
const TIDYING_PATIENCE = 100;

/** Looks for the shortest run that breaks each property. All share one unrolling, and what is learnt in it. */
export class BoundedSearch {
  private readonly unrolling: Unrolling;
  private readonly cleared = new Map<Literal, number>();
  /** By step: true if the constraints hold up to there. A short run need not be able to go on. */
  private readonly constrained: number[] = [];

  constructor(private readonly workshop: Workshop) {
    this.unrolling = new Unrolling(workshop.cells, workshop.newSolver(), true);
  }

  /** The property is true in this many first steps of every run. */
  stepsCleared(property: Literal): number {
    return this.cleared.get(property) ?? 0;
  }

  /** Tries the first step that is not cleared. */
  *deepen(property: Literal): Attempt<Witness | undefined> {
    const { unrolling } = this;
    const step = this.stepsCleared(property);
    this.workshop.budget.poll();
    const goals = [this.constrainedUpTo(step), unrolling.literalOf(not(property), step)];
    if (yield* isSatisfiable(unrolling, goals)) return witnessOf(unrolling, step + 1);
    unrolling.solver.addClause(goals.map((literal) => literal ^ 1));
    this.cleared.set(property, step + 1);
    return undefined;
  }

  private constrainedUpTo(step: number): number {
    const { unrolling, constrained } = this;
    while (constrained.length <= step) {
      const now = unrolling.circuit.constraints.map(({ literal: signal }) =>
        unrolling.literalOf(signal, constrained.length),
      );
      constrained.push(unrolling.conjunctionOf([...constrained.slice(-1), ...now]));
    }
    return constrained[step];
  }
}

/** A run as long as the one given that breaks the property too, with as few true inputs as can be had cheaply. */
export function tidied({ cells, newSolver }: Workshop, property: Literal, witness: Witness): Witness {
  const { length } = witness.inputs;
  const unrolling = new Unrolling(cells, newSolver(), true);
  for (let step = 0; step < length; step++) unrolling.requireConstraints(step);
  unrolling.require([unrolling.literalOf(not(property), length - 1)]);
  const given = witness.inputs.flatMap((nodes, step) => nodes.map((node) => unrolling.literalOf(2 * node, step)));
  if (given.length > MAX_TIDIED_INPUTS || unrolling.solve(given, TIDYING_PATIENCE) !== 'satisfiable') return witness;
  let wanted = new Set(given);
  let best = witness;
  const isTrue = (literal: number): boolean => (literal & 1) === 0;
  for (const literal of given) {
    if (!wanted.has(literal)) continue;
    const others = unrolling.leafVariables().filter((variable) => !wanted.has(2 * variable));
    const assumptions = [literal ^ 1, ...others.map((variable) => 2 * variable + 1)];
    if (unrolling.solve(assumptions, TIDYING_PATIENCE) !== 'satisfiable') continue;
    const needed = unrolling.leaves.filter(isTrue);
    if (needed.length >= wanted.size) continue;
    wanted = new Set(needed);
    best = witnessOf(unrolling, length);
  }
  return best;
}
