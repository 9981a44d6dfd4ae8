// Random runs of a circuit, in batches of 32. It keeps samples of the states that they reach, and can give the run that
// led to any of them. A batch starts in the initial state, or goes on from a sample.

import { type Circuit, isNegated, type Literal, nodeOf, not } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import type { Witness } from '../symbolic/engine.js';
import { ALL_RUNS, CircuitSimulator, RUNS } from '../symbolic/simulation.js';
import { pickSample, type StateSample, type Samples, type Selection } from './samples.js';
import { type InputPatterns, RandomWords, Stimuli } from './stimuli.js';

/** One step of one of the runs of a batch. */
export interface RunStep {
  readonly batch: RunBatch;
  readonly step: number;
  readonly run: number;
}

export interface RunBatch {
  readonly seed: number;
  /** By run, the state in which it starts. By default they start in initial states. */
  readonly from?: readonly StateSample[];
  /** Literals of latches with no initial value, and of inputs, that are true in the first step of all its runs. */
  readonly forced: readonly Literal[];
}

/** Is told of each step once its gates have been evaluated. */
export interface StepListener {
  onStep?(simulation: CircuitSimulator, batch: RunBatch, step: number): void;
  /** For the steps that are kept as samples. */
  onSample?(simulation: CircuitSimulator): void;
}

/** Steps that follow each other are much alike, so only some are kept. */
const STEPS_PER_SAMPLE = 4;

export class RandomExplorer {
  /** How many gates have been evaluated, as a measure of work. */
  work = 0;
  private batches = 0;
  private readonly simulation: CircuitSimulator;
  private readonly random = new RandomWords(0);
  /** By word of the samples, the step that it was taken in. */
  private readonly origins: { readonly batch: RunBatch; readonly step: number }[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly patterns: InputPatterns,
    private readonly samples: Samples,
    private readonly listener: StepListener,
    private readonly budget: Budget,
    private readonly stepsPerSample = STEPS_PER_SAMPLE,
  ) {
    this.simulation = new CircuitSimulator(circuit);
  }

  exploreFromStart(steps: number, forced: readonly Literal[] = []): void {
    this.explore(steps, undefined, forced);
  }

  /** Each run starts in one of some samples. */
  exploreFrom(selection: Selection, steps: number, forced: readonly Literal[]): void {
    const starts = Array.from({ length: RUNS }, () => pickSample(selection, this.random));
    this.explore(steps, starts, forced);
  }

  /** Each run starts in a state in which some rare thing is true, so that what can go with that is seen too. */
  exploreFromRareStates(steps: number): void {
    const { samples, random } = this;
    const rare = this.circuit.latches
      .flatMap(({ current }) => [current, not(current)])
      .map((literal) => ({ literal, frequency: samples.frequencyOf(literal) }))
      .filter(({ frequency }) => frequency > 0)
      .sort((first, second) => first.frequency - second.frequency);
    if (rare.length === 0) return;
    const starts = Array.from({ length: RUNS }, () => {
      const { literal } = rare[random.below(1 + random.below(Math.ceil(rare.length / 2)))];
      return pickSample(samples.select(literal), random);
    });
    this.explore(steps, starts, []);
  }

  private explore(steps: number, from: RunBatch['from'], forced: readonly Literal[]): void {
    const batch = { seed: this.batches, from, forced };
    this.batches++;
    const { simulation } = this;
    simulation.restart();
    const stimuli = new Stimuli(this.patterns, batch.seed);
    this.setStart(batch, simulation.words);
    for (let step = 0; step < steps; step++) {
      this.budget.poll();
      stimuli.draw(simulation.words);
      if (step === 0) force(forced, simulation.words);
      simulation.evaluate();
      this.work += this.circuit.size;
      this.listener.onStep?.(simulation, batch, step);
      // What forced inputs lead to is the point of their batch.
      const isWanted = step === 1 && forced.length > 0;
      if (isWanted || (step + batch.seed) % this.stepsPerSample === 0) {
        this.samples.add(simulation.words);
        this.origins.push({ batch, step });
        this.listener.onSample?.(simulation);
      }
      simulation.advance();
    }
  }

  /** The run from an initial state up to that step, and with it. */
  witnessOf(last: RunStep): Witness {
    const parts = [{ batch: last.batch, run: last.run, steps: last.step + 1 }];
    for (let { from } = last.batch; from !== undefined; from = parts[0].batch.from) {
      const { place, run } = from[parts[0].run];
      const { batch, step } = this.origins[place];
      parts.unshift({ batch, run, steps: step });
    }
    const words = new Int32Array(this.circuit.size);
    const trueIn = (run: number, leaves: readonly { node: number }[]): number[] =>
      leaves.filter(({ node }) => ((words[node] >>> run) & 1) === 1).map(({ node }) => node);
    this.setStart(parts[0].batch, words);
    force(parts[0].batch.forced, words);
    const start = trueIn(
      parts[0].run,
      this.circuit.latches.filter(({ initial }) => initial === undefined),
    );
    const inputs: number[][] = [];
    for (const { batch, run, steps } of parts) {
      const stimuli = new Stimuli(this.patterns, batch.seed);
      for (let step = 0; step < steps; step++) {
        stimuli.draw(words);
        if (step === 0) force(batch.forced, words);
        inputs.push(trueIn(run, this.circuit.inputs));
      }
    }
    return { start, inputs };
  }

  private setStart({ from, seed }: RunBatch, words: Int32Array): void {
    const random = new RandomWords(~seed);
    const chance = random.pick([0, 1 / 8, 1 / 2]);
    for (const { node, current, initial } of this.circuit.latches) {
      if (from !== undefined) words[node] = this.samples.gather(current, from);
      else if (initial === undefined) words[node] = random.withChance(chance);
    }
  }
}

function force(literals: readonly Literal[], words: Int32Array): void {
  for (const literal of literals) words[nodeOf(literal)] = isNegated(literal) ? 0 : ALL_RUNS;
}
