// Induction over k steps: a property always holds if it does in the first k steps of every run, and in any step that
// follows k steps in which it holds. Sheeran, Singh and Stålmarck, "Checking safety properties using induction and a
// SAT-solver" (2000). It is enough to consider paths that repeat no state. Two states are required to differ only once
// a model makes them equal, as in Eén and Sörensson, "Temporal induction by incremental SAT solving" (2003).

import { type Circuit, type Literal, literalOf, not } from '../circuit/circuit.js';
import { complement, type SolverLiteral } from '../sat/literal.js';
import type { BoundedSearch } from './bounded.js';
import { type Attempt, isSatisfiable, type Proof, WAITING, type Workshop } from './engine.js';
import { LemmaSupply, supply } from './lemmas.js';
import { Unrolling } from './unrolling.js';

/** In a larger cone, paths may repeat states. It has too many states for a ban on that to end the induction. */
const MAX_CONE_SIZE = 2000;
/** The depth from which states are made to differ. A proof that does without it is simpler to confirm. */
const FIRST_SEPARATION = 4;

/** The solver's literals for the latches in one step. */
type EncodedState = readonly SolverLiteral[];

/** The values of the latches that the property or a constraint depends on, or undefined if the cone is too large. */
function relevantLatches(circuit: Circuit, property: Literal): Literal[] | undefined {
  const constraints = circuit.constraints.map(({ literal }) => literal);
  const cone = circuit.cone([property, ...constraints], true, MAX_CONE_SIZE);
  if (cone.size > MAX_CONE_SIZE) return undefined;
  return [...cone].filter((node) => circuit.latchAt.has(node)).map(literalOf);
}

function requireDifferent(unrolling: Unrolling, earlier: EncodedState, later: EncodedState): void {
  const differences = earlier.flatMap((before, latch) => {
    const falls = unrolling.conjunctionOf([before, complement(later[latch])]);
    const rises = unrolling.conjunctionOf([complement(before), later[latch]]);
    return [falls, rises];
  });
  unrolling.require(differences);
}

/** Requires the first two states that are equal in the model to differ, and says whether there were any. */
function separateStates(unrolling: Unrolling, states: readonly EncodedState[]): boolean {
  const byValues = new Map<string, EncodedState>();
  for (const state of states) {
    const values = state.map((latch) => Number(unrolling.solver.isTrue(latch))).join('');
    const earlier = byValues.get(values);
    if (earlier !== undefined) {
      requireDifferent(unrolling, earlier, state);
      return true;
    }
    byValues.set(values, state);
  }
  return false;
}

/** The inductive step for one property, at a depth that grows by one each time that it is tried. */
class InductiveStep {
  private readonly unrolling: Unrolling;
  private readonly lemmas: LemmaSupply;
  private readonly latches: Literal[] | undefined;
  private hasSeparated = false;

  constructor(
    workshop: Workshop,
    private readonly property: Literal,
  ) {
    this.unrolling = new Unrolling(workshop.supergates, workshop.newSolver(), false);
    this.lemmas = new LemmaSupply(workshop.proved, this.unrolling, false);
    this.latches = relevantLatches(this.unrolling.circuit, property);
    this.unrolling.requireConstraints(0);
  }

  /** Every smaller depth must have been tried before. */
  *prove(depth: number): Attempt<Proof | undefined> {
    const { unrolling, property } = this;
    unrolling.require([unrolling.literalOf(property, depth - 1)]);
    unrolling.requireConstraints(depth);
    const failure = unrolling.literalOf(not(property), depth);
    const fails = (yield* this.canFail(failure, depth)) && (yield* this.canFailWithoutRepeats(failure, depth));
    if (fails) {
      yield unrolling.takeWork();
      return undefined;
    }
    const strengthening = this.hasSeparated ? undefined : [];
    return { engine: 'k-induction', depth, strengthening, nodes: unrolling.nodes, lemmas: this.lemmas.used.size };
  }

  private canFail(failure: SolverLiteral, depth: number): Attempt<boolean> {
    return isSatisfiable(this.unrolling, [failure], () => supply(this.lemmas.wanted(depth + 1)));
  }

  /**
   * Given that the step can fail: whether it still can once the repeated states, where that is tried, are ruled out.
   */
  private *canFailWithoutRepeats(failure: SolverLiteral, depth: number): Attempt<boolean> {
    const { unrolling, latches } = this;
    if (latches === undefined || depth < FIRST_SEPARATION) return true;
    const states = Array.from({ length: depth + 1 }, (_, step) =>
      latches.map((latch) => unrolling.literalOf(latch, step)),
    );
    while (yield* this.canFail(failure, depth)) {
      const hadRepeat = separateStates(unrolling, states);
      if (!hadRepeat) return true;
      this.hasSeparated = true;
      yield unrolling.takeWork();
    }
    return false;
  }
}

/**
 * Tries each depth up to `maxSteps`. The base case is left to `base`, and each depth waits until that has cleared it.
 */
export function* kInduction(
  workshop: Workshop,
  base: BoundedSearch,
  property: Literal,
  maxSteps: number,
): Attempt<Proof | undefined> {
  const step = new InductiveStep(workshop, property);
  for (let depth = 1; depth <= maxSteps; depth++) {
    while (base.stepsCleared(property) < depth) yield WAITING;
    const proof = yield* step.prove(depth);
    if (proof !== undefined) return proof;
  }
  return undefined;
}
