// Induction over k steps: Sheeran, Singh and Stålmarck, "Checking safety properties using induction and a SAT-solver"
// (2000). States are told apart only where a model repeats one, as in Eén and Sörensson, "Temporal induction by
// incremental SAT solving" (2003).

import { not, type Literal } from '../circuit/circuit.js';
import type { BoundedSearch } from './bounded.js';
import { type Attempt, isSatisfiable, type Proof, WAITING, type Workshop } from './engine.js';
import { LemmaSupply, supply } from './lemmas.js';
import { Unrolling } from './unrolling.js';

/** In a larger cone, runs are let repeat themselves: there are too many states for that to end the induction. */
const LARGEST_CONE = 2000;
/** A proof that lets runs repeat themselves is simpler to confirm, so those are tried first. */
const FIRST_SEPARATION = 4;

/** Requires the first two equal states of the model to differ, and says whether there were any. */
function separateStates(unrolling: Unrolling, states: readonly number[][]): boolean {
  const seen = new Map<string, readonly number[]>();
  for (const state of states) {
    const key = state.map((literal) => Number(unrolling.solver.isTrue(literal))).join('');
    const earlier = seen.get(key);
    seen.set(key, state);
    if (earlier === undefined) continue;
    const differ = (i: number, flip: number): number =>
      unrolling.conjunctionOf([earlier[i] ^ flip, state[i] ^ flip ^ 1]);
    unrolling.require(state.flatMap((_, i) => [differ(i, 0), differ(i, 1)]));
    return true;
  }
  return false;
}

/** Waits for `base` to clear the first steps. It gives up beyond `mostSteps`. */
export function* kInduction(
  workshop: Workshop,
  base: BoundedSearch,
  property: Literal,
  mostSteps: number,
): Attempt<Proof | undefined> {
  const unrolling = new Unrolling(workshop.cells, workshop.newSolver(), false);
  const { circuit } = unrolling;
  const lemmas = new LemmaSupply(workshop.proved, unrolling, false);
  const cone = circuit.cone(
    [property, ...circuit.constraints.map(({ literal: signal }) => signal)],
    true,
    LARGEST_CONE,
  );
  const latches = cone.size > LARGEST_CONE ? undefined : [...cone].filter((node) => circuit.latchAt.has(node));
  let hasSeparated = false;
  unrolling.requireConstraints(0);
  for (let depth = 1; depth <= mostSteps; depth++) {
    while (base.stepsCleared(property) < depth) yield WAITING;
    unrolling.require([unrolling.literalOf(property, depth - 1)]);
    unrolling.requireConstraints(depth);
    const goal = [unrolling.literalOf(not(property), depth)];
    const refutable = (): Attempt<boolean> => isSatisfiable(unrolling, goal, () => supply(lemmas.wanted(depth + 1)));
    let isRefuted = yield* refutable();
    if (isRefuted && latches !== undefined && depth >= FIRST_SEPARATION) {
      const states = Array.from({ length: depth + 1 }, (_, step) =>
        latches.map((node) => unrolling.literalOf(2 * node, step)),
      );
      while ((isRefuted = yield* refutable()) && separateStates(unrolling, states)) {
        hasSeparated = true;
        yield unrolling.takeWork();
      }
    }
    if (!isRefuted) {
      const strengthening = hasSeparated ? undefined : [];
      return { engine: 'k-induction', depth, strengthening, nodes: unrolling.nodes, lemmas: lemmas.used.size };
    }
    yield unrolling.takeWork();
  }
  return undefined;
}
