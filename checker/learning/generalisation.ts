// Says what is impossible about a state that breaks an induction: a few of its literals that no sample has together.
//
// Of the many such sets, the best has the most evidence: the number of samples that would have all its literals, if
// they had nothing to do with each other. Their never meeting is then least likely to be chance, and ruling it out
// rules out the most.

import type { Literal } from '../circuit/circuit.js';
import { type Samples, type Selection, sizeOf } from './samples.js';

export interface Clue {
  readonly literal: Literal;
  /** Whether it is false in the quiet state of the circuit. Every impossible set has such a literal. */
  readonly isActive: boolean;
  /** Whether the step goes wrong because of it. The others are only true in the same state. */
  readonly isCause: boolean;
  /** At most 1. It is less where lemmas about it tend to be hard to prove, even if they are true. */
  readonly worth: number;
}

interface WeightedClue extends Clue {
  readonly weight: number;
}

export interface Generalisation {
  readonly literals: readonly Literal[];
  readonly evidence: number;
}

/** A set that is not made of causes alone may leave the same step to go wrong in another state. */
const WEIGHT_OF_A_BYSTANDER = 0.03;
/** There are many more triples than pairs, so more of them are missing from the samples by chance. */
const WEIGHT_OF_A_TRIPLE = 0.03;
/** With this much evidence, a triple is better than a literal that has not been seen at all. */
const AMPLE_EVIDENCE = 2;
const MAX_CLUES_FOR_TRIPLES = 16;
const NONE: Generalisation = { literals: [], evidence: 0 };

export class Generaliser {
  /** The samples of each active literal, for as long as no sample has been added. */
  private readonly selections = new Map<Literal, Selection>();
  private samplesSelectedFrom = 0;

  constructor(
    private readonly samples: Samples,
    /** Sets that are not to be proposed again. */
    private readonly isRuledOut: (literals: readonly Literal[]) => boolean,
  ) {}

  /** The best pair, or failing that the best set of three or of one. Undefined if there is none. */
  smallImpossiblePart(clues: readonly Clue[]): Generalisation | undefined {
    const weighted = this.byWeight(clues);
    const pair = this.bestPair(weighted);
    if (pair !== NONE) return pair;
    const triple = this.bestTriple(weighted);
    const neverTrue = weighted.find(
      ({ literal, weight, isCause }) => weight === 0 && isCause && !this.isRuledOut([literal]),
    );
    if (neverTrue !== undefined && triple.evidence < AMPLE_EVIDENCE)
      return { literals: [neverTrue.literal], evidence: 0 };
    return triple === NONE ? undefined : triple;
  }

  /**
   * A set of any size, from which no literal can be left out. It takes clues in order until no sample is left. The last
   * one taken is needed, so it is kept, and the search starts again among those before it.
   */
  minimalImpossiblePart(clues: readonly Clue[]): Generalisation | undefined {
    const causes = this.byWeight(clues).filter(({ isCause }) => isCause);
    // A literal that is nearly always true rules out few samples, so many such would be needed.
    const ordered = [
      ...causes.filter(({ isActive }) => isActive),
      ...causes.filter(({ isActive }) => !isActive).reverse(),
    ];
    let candidates = ordered.map(({ literal }) => literal);
    const needed: Literal[] = [];
    let ofNeeded: Selection | undefined;
    while (ofNeeded === undefined || ofNeeded.places.length > 0) {
      const last = this.firstToLeaveNoSample(candidates, ofNeeded);
      if (last === -1) return undefined;
      needed.push(candidates[last]);
      ofNeeded = this.samples.select(candidates[last], ofNeeded);
      candidates = candidates.slice(0, last);
    }
    return this.isRuledOut(needed) ? undefined : { literals: needed, evidence: 0 };
  }

  /** The samples that have all of some literals, if there are any. */
  samplesWithAll(literals: readonly Literal[]): Selection | undefined {
    const [rarest, ...others] = this.rarestFirst(literals);
    let selection = this.samplesWith(rarest);
    for (const literal of others) {
      if (selection.places.length === 0) break;
      selection = this.samples.select(literal, selection);
    }
    return selection.places.length === 0 ? undefined : selection;
  }

  private rarestFirst(literals: readonly Literal[]): Literal[] {
    const rated = literals.map((literal) => ({ literal, frequency: this.samples.frequencyOf(literal) }));
    return rated.sort((first, second) => first.frequency - second.frequency).map(({ literal }) => literal);
  }

  /** The samples that have as many as can be of some literals. The rarest count most. */
  nearestSamples(literals: readonly Literal[]): Selection {
    let nearest = this.samples.all();
    for (const literal of this.rarestFirst(literals)) {
      if (this.samples.isEverTrue(literal, nearest)) nearest = this.samples.select(literal, nearest);
    }
    return nearest;
  }

  private firstToLeaveNoSample(literals: readonly Literal[], among: Selection | undefined): number {
    let left = among;
    for (const [index, literal] of literals.entries()) {
      left = this.samples.select(literal, left);
      if (left.places.length === 0) return index;
    }
    return -1;
  }

  private byWeight(clues: readonly Clue[]): WeightedClue[] {
    const weighted = clues.map(({ literal, isActive, isCause, worth }) => {
      const weight = worth * this.samples.frequencyOf(literal) * (isCause ? 1 : WEIGHT_OF_A_BYSTANDER);
      return { literal, isActive, isCause, worth, weight };
    });
    return weighted.sort((first, second) => second.weight - first.weight);
  }

  private samplesWith(literal: Literal): Selection {
    if (this.samplesSelectedFrom !== this.samples.length) this.selections.clear();
    this.samplesSelectedFrom = this.samples.length;
    const selection = this.selections.get(literal) ?? this.samples.select(literal);
    this.selections.set(literal, selection);
    return selection;
  }

  private bestPair(clues: readonly WeightedClue[]): Generalisation {
    let best = NONE;
    for (const first of clues.filter(({ isActive }) => isActive)) {
      const expected = first.weight * this.samples.count;
      for (const second of clues) {
        const evidence = expected * second.weight;
        if (evidence <= best.evidence) break;
        if (!first.isCause && !second.isCause) continue;
        if (this.samples.isEverTrue(second.literal, this.samplesWith(first.literal))) continue;
        const literals = [first.literal, second.literal];
        if (!this.isRuledOut(literals)) best = { literals, evidence };
      }
    }
    return best;
  }

  private bestTriple(clues: readonly WeightedClue[]): Generalisation {
    let best = NONE;
    const active = clues.filter(({ isActive, isCause }) => isActive && isCause).slice(0, MAX_CLUES_FOR_TRIPLES);
    const causes = clues.filter(({ isCause }) => isCause);
    for (const [index, first] of active.entries()) {
      for (const second of active.slice(0, index)) best = this.bestTripleWith(first, second, causes, best);
    }
    return best;
  }

  private bestTripleWith(
    first: WeightedClue,
    second: WeightedClue,
    clues: readonly WeightedClue[],
    toBeat: Generalisation,
  ): Generalisation {
    const { samples } = this;
    const atMost = first.weight * second.weight * samples.count * WEIGHT_OF_A_TRIPLE;
    if (atMost <= toBeat.evidence) return toBeat;
    const both = samples.select(second.literal, this.samplesWith(first.literal));
    const expected = Math.min(atMost, sizeOf(both) * WEIGHT_OF_A_TRIPLE);
    for (const third of clues) {
      const evidence = expected * third.weight;
      if (evidence <= toBeat.evidence) break;
      if (samples.isEverTrue(third.literal, both)) continue;
      const literals = [first.literal, second.literal, third.literal];
      if (!this.isRuledOut(literals)) return { literals, evidence };
    }
    return toBeat;
  }
}
