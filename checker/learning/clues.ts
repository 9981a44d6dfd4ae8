// What can be said of the state in a solver's model: the latches that make a step go wrong, the features that follow
// from those, and whatever else departs from the quiet state.

import { type Circuit, type Literal, literalOf, nodeOf, not } from '../circuit/circuit.js';
import type { Clue } from './generalisation.js';
import type { Samples } from './samples.js';
import type { StepSolver } from './step-solver.js';

export class ClueFinder {
  /** By the node of a latch, the features that read it. */
  private readonly featuresOver = new Map<number, number[]>();

  constructor(
    private readonly circuit: Circuit,
    private readonly samples: Samples,
    private readonly solver: StepSolver,
    private readonly weights: ReadonlyMap<Literal, number>,
  ) {
    for (const feature of samples.nodes.filter((node) => circuit.isGate(node))) {
      for (const node of circuit.cone([literalOf(feature)], false)) {
        if (circuit.isGate(node)) continue;
        const features = this.featuresOver.get(node) ?? [];
        features.push(feature);
        this.featuresOver.set(node, features);
      }
    }
  }

  cluesTo(cube: readonly Literal[]): Clue[] {
    const { solver, samples } = this;
    const departures = new Set(solver.departures().filter((literal) => samples.has(literal)));
    const features = new Set(cube.flatMap((literal) => this.featuresOver.get(nodeOf(literal)) ?? []));
    const follows = this.consequencesOf(cube);
    const trueFeatures = [...features]
      .map(literalOf)
      .map((literal) => (solver.isTrue(literal) ? literal : not(literal)));
    const causes = new Set([...cube, ...trueFeatures.filter(follows)]);
    return [...new Set([...causes, ...departures])].map((literal) => ({
      literal,
      isActive: departures.has(literal),
      isCause: causes.has(literal),
      worth: this.weights.get(literal) ?? 1,
    }));
  }

  /** Tells the literals that are true in every state of a cube, as far as evaluation with unknowns can. */
  private consequencesOf(cube: readonly Literal[]): (literal: Literal) => boolean {
    const { circuit } = this;
    const known = new Map(cube.map((literal) => [literal, true]));
    const follows = (literal: Literal): boolean => {
      const node = nodeOf(literal);
      if (known.has(literal) || !circuit.isGate(node)) return known.get(literal) ?? false;
      const result =
        literal === literalOf(node)
          ? follows(circuit.right[node]) && follows(circuit.left[node])
          : follows(not(circuit.right[node])) || follows(not(circuit.left[node]));
      known.set(literal, result);
      return result;
    };
    return follows;
  }
}
