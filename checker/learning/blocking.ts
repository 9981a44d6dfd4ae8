// What the learner does with a state from which one step breaks a goal. If simulation has seen such a state, that step
// is taken: it breaks the goal for real, and the runs that go on from there improve the samples. If not, a few of the
// state's literals that were never seen together become a lemma.
//
// Where the samples give no good lemma, that counts as a doubt about the goal, which may be false in a state that is
// seldom reached. A lemma's patience is the number of doubts that it may have before it is given up.
//
// Blocking a predecessor by a clause is from Bradley, "SAT-based model checking without unrolling" (2011).

import { type Clause, type Literal, not } from '../circuit/circuit.js';
import type { StateLogic } from '../circuit/state-logic.js';
import type { ClueFinder } from './clues.js';
import type { RandomExplorer } from './explorer.js';
import { type Generalisation, Generaliser } from './generalisation.js';
import { type Goal, Lemma, type LemmaStore } from './goals.js';
import type { Samples } from './samples.js';
import type { StepPredecessor } from './step-solver.js';

/** The length of the runs that go on from a step that breaks a lemma, or that may do so. */
const STEPS_FROM_A_PREDECESSOR = 24;
/** With less evidence than this, a triple may well be missing from the samples by chance. */
const WEAK_EVIDENCE = 0.3;
const PATIENCE_OF_A_LEMMA = 4;
/** A weak lemma has this share of the patience of the goal that it is for, so that chains of them end. */
const PATIENCE_HANDED_DOWN = 1 / 3;

function keyOf(clause: Clause): string {
  return clause.toSorted().join();
}

function isPowerOfTwo(count: number): boolean {
  return (count & (count - 1)) === 0;
}

/** A pair is taken on trust: there are few of them, and they are mostly quick to prove or to refute. */
function isLikely({ literals, evidence }: Generalisation): boolean {
  return literals.length <= 2 || evidence >= WEAK_EVIDENCE;
}

export class Blocker {
  private readonly generaliser: Generaliser;
  /** The keys of the lemmas that were given up. They are not proposed again. */
  private readonly abandoned = new Set<string>();
  /** The factor by which every goal's patience has grown. */
  private patienceFactor = 1;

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
    this.patienceFactor *= 2;
    this.abandoned.clear();
  }

  /** Rules out a predecessor of a goal's failure, or shows it to be reachable. Says if the goal is worth another try. */
  block(goal: Goal, predecessor: StepPredecessor): boolean {
    if (this.takeStepIfSeen(predecessor)) return false;
    if (this.isOutOfPatience(goal)) return this.abandon(goal);
    const { generaliser } = this;
    const { cube, inputs } = predecessor;
    const clues = this.clues.cluesTo(cube);
    const small = generaliser.smallImpossiblePart(clues);
    if (small !== undefined && isLikely(small)) return this.ruleOut(goal, small.literals, cube, PATIENCE_OF_A_LEMMA);
    goal.doubts++;
    if (this.isOutOfPatience(goal)) return this.abandon(goal);
    // The state may be reachable after all, so now and then the runs go on from the samples that are most like it.
    if (isPowerOfTwo(goal.doubts)) {
      this.explorer.exploreFrom(generaliser.nearestSamples(cube), STEPS_FROM_A_PREDECESSOR, inputs);
      return true;
    }
    const part = small ?? generaliser.minimalImpossiblePart(clues);
    return this.ruleOut(goal, part?.literals ?? cube, cube, Math.floor(PATIENCE_HANDED_DOWN * goal.patience));
  }

  /** If the predecessor is an initial state or a sample, runs go on from it. Says whether it was. */
  private takeStepIfSeen({ cube, inputs }: StepPredecessor): boolean {
    if (!cube.some((literal) => this.logic.isFalseAtStart(literal))) {
      this.explorer.exploreFromStart(STEPS_FROM_A_PREDECESSOR, [...cube, ...inputs]);
      return true;
    }
    const seen = this.generaliser.samplesWithAll(cube);
    if (seen !== undefined) this.explorer.exploreFrom(seen, STEPS_FROM_A_PREDECESSOR, inputs);
    return seen !== undefined;
  }

  private isOutOfPatience(goal: Goal): goal is Lemma {
    return goal instanceof Lemma && goal.doubts > this.patienceFactor * goal.patience;
  }

  /** A lemma that is given up casts doubt on the one that it was learnt for, which would else try each variant of it. */
  private abandon(lemma: Lemma): false {
    this.abandoned.add(keyOf(lemma.clause));
    const { purpose } = lemma;
    if (purpose instanceof Lemma && purpose.purpose !== undefined) purpose.doubts += lemma.patience;
    return false;
  }

  /** Adds the lemma that some literals of a cube are never true together. It must not rule out an initial state. */
  private ruleOut(goal: Goal, literals: readonly Literal[], cube: readonly Literal[], patience: number): boolean {
    const isFalseAtStart = (literal: Literal): boolean => this.logic.isFalseAtStart(literal);
    const againstStart = literals.some(isFalseAtStart) ? [] : cube.filter(isFalseAtStart).slice(0, 1);
    return this.lemmas.add([...literals, ...againstStart].map(not), patience, goal);
  }
}
