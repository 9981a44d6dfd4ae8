// Finds the state machines among some latches, from random runs. One latch hands over to another if it goes off as the
// other comes on, and the two are never on together.
//
// What a machine holds, it mostly holds from its first stage up to some later one. So "it has started, and is not past
// this stage" is made a feature. One lemma about two such features then does the work of one for each pair of stages.
// Features only widen what lemmas can say, so a wrong one does no harm.

import { type Circuit, type Clause, type Latch, type Literal, nodeOf, not } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { RandomExplorer } from './explorer.js';
import { quietStep } from './quiet-step.js';
import { Samples, type Selection, sizeOf } from './samples.js';
import type { InputPatterns } from './stimuli.js';

const BATCHES = 7;
/** The late stages of a machine are seldom reached from the start. */
const BATCHES_FROM_RARE_STATES = 14;
const STEPS_IN_A_RUN = 128;
/** A stage is looked for among this many of the latches that are nearest to the next one in the circuit. */
const MAX_CANDIDATES = 200;
/** A latch is a later stage only if nearly all its starts are hand-overs. The others are put down to chance. */
const UNEXPLAINED_SHARE = 1 / 16;

/** One value of a latch, before a step and after it. */
interface Stage {
  readonly now: Literal;
  readonly next: Literal;
}

function stagesOf({ current, next }: Latch): Stage[] {
  return [
    { now: current, next },
    { now: not(current), next: not(next) },
  ];
}

class HandOvers {
  private readonly samples: Samples;
  private readonly latchAt: ReadonlyMap<number, Latch>;

  constructor(
    private readonly circuit: Circuit,
    latches: readonly Latch[],
    inputs: InputPatterns,
    budget: Budget,
  ) {
    this.latchAt = new Map(latches.map((latch) => [latch.node, latch]));
    const nodes = new Set([...circuit.latches.map(({ node }) => node), ...latches.map(({ next }) => nodeOf(next))]);
    this.samples = new Samples([...nodes], circuit.size);
    const explorer = new RandomExplorer(circuit, inputs, this.samples, {}, budget, 1);
    for (let batch = 0; batch < BATCHES; batch++) explorer.exploreFromStart(STEPS_IN_A_RUN);
    for (let batch = 0; batch < BATCHES_FROM_RARE_STATES; batch++) explorer.exploreFromRareStates(STEPS_IN_A_RUN / 2);
  }

  /** The stages that hand over to one. Of those that would account for the same steps, the most telling is taken. */
  stagesBefore(stage: Stage, isActive: (literal: Literal) => boolean): Literal[] {
    const { samples } = this;
    const whileOn = samples.select(stage.now);
    let starts = samples.select(not(stage.now), samples.select(stage.next));
    const candidates = this.latchesRead(stage.next)
      .flatMap(stagesOf)
      .filter((other) => isActive(other.now) && samples.isEverTrue(other.now, starts))
      .filter((other) => !samples.isEverTrue(other.now, whileOn));
    const allStarts = sizeOf(starts);
    const before: Literal[] = [];
    for (let best = this.bestOf(candidates, starts); best !== undefined; best = this.bestOf(candidates, starts)) {
      before.push(best.now);
      starts = samples.select(not(best.now), starts);
    }
    return sizeOf(starts) <= UNEXPLAINED_SHARE * allStarts ? before : [];
  }

  /** The stage that ends in many of some steps, and in few others. */
  private bestOf(candidates: readonly Stage[], steps: Selection): Stage | undefined {
    const { samples } = this;
    let best: Stage | undefined;
    let bestScore = 0;
    for (const stage of candidates) {
      const together = sizeOf(samples.select(not(stage.next), samples.select(stage.now, steps)));
      if (together === 0) continue;
      const score = together ** 2 / sizeOf(samples.select(not(stage.next), samples.select(stage.now)));
      if (score <= bestScore) continue;
      best = stage;
      bestScore = score;
    }
    return best;
  }

  /** Breadth first, so that the nearest come first. */
  private latchesRead(literal: Literal): Latch[] {
    const { circuit } = this;
    const found: Latch[] = [];
    const reached = new Set([nodeOf(literal)]);
    for (const node of reached) {
      const latch = this.latchAt.get(node);
      if (latch !== undefined) found.push(latch);
      if (found.length === MAX_CANDIDATES) break;
      if (circuit.isGate(node)) reached.add(nodeOf(circuit.left[node])).add(nodeOf(circuit.right[node]));
    }
    return found;
  }
}

export interface StageFacts {
  /** For each stage, a gate that is true in it and in all that lead to it from rest. */
  readonly features: readonly Literal[];
  /** That a machine is not in a stage and in an earlier one at once. */
  readonly guesses: readonly Clause[];
}

/** All the stages that lead to one, the earliest first. */
function stagesLeadingTo(last: Literal, stagesBefore: ReadonlyMap<Literal, readonly Literal[]>): Literal[] {
  const stages = new Set([last]);
  for (const stage of stages) for (const earlier of stagesBefore.get(stage) ?? []) stages.add(earlier);
  return [...stages].slice(1).reverse();
}

/** Adds the gates of the features to the circuit. */
export function findStages(
  circuit: Circuit,
  latches: readonly Latch[],
  inputs: InputPatterns,
  budget: Budget,
): StageFacts {
  const handOvers = new HandOvers(circuit, latches, inputs, budget);
  const quiet = quietStep(circuit, inputs.groups);
  const isActive = (literal: Literal): boolean => quiet.wordOf(literal) === 0;
  const stagesBefore = new Map<Literal, Literal[]>();
  for (const stage of latches.flatMap(stagesOf).filter(({ now }) => isActive(now))) {
    budget.poll();
    const before = handOvers.stagesBefore(stage, isActive);
    if (before.length > 0) stagesBefore.set(stage.now, before);
  }
  const laterStages = [...stagesBefore.keys()].map((stage) => ({
    stage,
    isEarlier: circuit.any(stagesLeadingTo(stage, stagesBefore)),
  }));
  return {
    features: laterStages.map(({ stage, isEarlier }) => circuit.or(isEarlier, stage)),
    guesses: laterStages.map(({ stage, isEarlier }) => [not(stage), not(isEarlier)]),
  };
}
