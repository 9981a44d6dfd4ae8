// What the learner does with a state from which one step breaks a goal. If simulation has seen such a state, that step
// is taken: it breaks the goal for real, and the runs that go on from there improve the samples. If not, a few of the
// state's literals that were never seen together become a lemma.
//
// Blocking a predecessor by a clause is from Bradley, "SAT-based model checking without unrolling" (2011).

import { type Clause, type Literal, not } from '../circuit/circuit.js';
import type { ClueFinder } from './clues.js';
import type { RandomExplorer } from './explorer.js';
import { Generaliser } from './generalisation.js';
import { type Goal, isLemma, type LemmaStore } from './goals.js';
import type { Samples } from './samples.js';
import type { StateLogic } from './state-logic.js';
import type { StepPredecessor } from './step-solver.js';

/** The length of the runs that go on from a step that breaks a lemma, or that may do so. */
const STEPS_AFTER_A_SURPRISE = 24;
/** With less evidence than this, a lemma may well be missing from the samples by chance. */
const WEAK_EVIDENCE = 0.3;
const PATIENCE_OF_A_LEMMA = 12;
/** A weak lemma has this share of the patience of the goal that it is for, so that chains of them end. */
const PATIENCE_HANDED_DOWN = 1 / 3;

function keyOf(clause: Clause): string {
  return clause.toSorted().join();
}

function isPowerOfTwo(count: number): boolean {
  return (count & (count - 1)) === 0;
}

export class Blocker {
  private readonly generaliser: Generaliser;
  /** The keys of the lemmas that were given up. They are not proposed again. */
  private readonly abandoned = new Set<string>();
  /** The factor by which every goal's patience has grown. */
  private leniency = 1;

  constructor(
    private readonly logic: StateLogic,
    private readonly lemmas: LemmaStore,
    private readonly explorer: RandomExplorer,
    private readonly clues: ClueFinder,
    samples: Samples,
  ) {
    this.generaliser = new Generaliser(samples, (literals) => this.abandoned.has(keyOf(literals.map(not))));
  }

  /** Doubles the patience, and lets what was given up be tried again. */
  tryHarder(): void {
    this.leniency *= 2;
    this.abandoned.clear();
  }

  /** Rules out a predecessor of a goal's failure, or shows it to be reachable. Says if the goal is worth another try. */
  block(goal: Goal, { cube, inputs }: StepPredecessor): boolean {
    const { generaliser, explorer } = this;
    if (!cube.some((literal) => this.logic.isFalseAtStart(literal))) {
      explorer.exploreFromStart(STEPS_AFTER_A_SURPRISE, [...cube, ...inputs]);
      return false;
    }
    const seen = generaliser.samplesWithAll(cube);
    if (seen !== undefined) {
      explorer.exploreFrom(seen, STEPS_AFTER_A_SURPRISE, inputs);
      return false;
    }
    const clues = this.clues.cluesTo(cube);
    const small = generaliser.smallImpossiblePart(clues);
    if (small !== undefined && small.evidence >= WEAK_EVIDENCE)
      return this.ruleOut(small.literals, cube, PATIENCE_OF_A_LEMMA);
    goal.doubts++;
    if (isLemma(goal) && goal.doubts > this.leniency * goal.patience) {
      this.abandoned.add(keyOf(goal.clause));
      return false;
    }
    // The state may be reachable after all, so now and then the runs go on from the samples that are most like it.
    if (isPowerOfTwo(goal.doubts)) {
      explorer.exploreFrom(generaliser.nearestSamples(cube), STEPS_AFTER_A_SURPRISE, inputs);
      return true;
    }
    const part = small ?? generaliser.minimalImpossiblePart(clues);
    return this.ruleOut(part?.literals ?? cube, cube, Math.floor(PATIENCE_HANDED_DOWN * goal.patience));
  }

  /** Adds the lemma that some literals of a cube are never true together. It must not rule out an initial state. */
  private ruleOut(literals: readonly Literal[], cube: readonly Literal[], patience: number): boolean {
    const isFalseAtStart = (literal: Literal): boolean => this.logic.isFalseAtStart(literal);
    const againstStart = literals.some(isFalseAtStart) ? [] : cube.filter(isFalseAtStart).slice(0, 1);
    return this.lemmas.add([...literals, ...againstStart].map(not), patience);
  }
}
