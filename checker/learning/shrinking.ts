// Makes a counterexample from a random run short and plain. It leaves out steps, and makes inputs inactive, for as long
// as the property still fails. This is delta debugging, as in Zeller and Hildebrandt, "Simplifying and isolating
// failure-inducing input" (2002), with 32 changes tried at once: one in each run of a simulation.

import { type Circuit, isNegated, type Literal, nodeOf } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import type { Witness } from '../symbolic/engine.js';
import { ALL_RUNS, CircuitSimulator, RUNS } from '../symbolic/simulation.js';
import { lowestBit } from './samples.js';

/** A run that cannot be made short is slow to try changes on. After simulating so many steps, it is left as it is. */
const MAX_STEPS_SIMULATED = 12_000;

/** By step, the nodes of the inputs that are active. */
type Steps = readonly (readonly number[])[];

/** One way to make a run simpler. */
interface Omission {
  /** The steps from `first` up to `end` are left out, or else the inputs given are inactive in them. */
  readonly first: number;
  readonly end: number;
  readonly inputs?: ReadonlySet<number>;
}

function without(steps: Steps, { first, end, inputs }: Omission): Steps {
  if (inputs === undefined) return steps.toSpliced(first, end - first);
  return steps.map((nodes, step) => (step < first || step >= end ? nodes : nodes.filter((node) => !inputs.has(node))));
}

function chunksOf<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

class Shrinker {
  steps: Steps;
  private stepsSimulated = 0;
  private readonly simulation: CircuitSimulator;

  constructor(
    private readonly circuit: Circuit,
    private readonly property: Literal,
    private readonly witness: Witness,
    /** The nodes of the inputs that are active when they are false. */
    private readonly inverted: ReadonlySet<number>,
    private readonly budget: Budget,
  ) {
    this.simulation = new CircuitSimulator(circuit);
    this.steps = witness.inputs.map((nodes) => this.flipInverted(nodes));
  }

  /** Turns the true inputs into the active ones, and back. */
  flipInverted(nodes: readonly number[]): number[] {
    const given = new Set(nodes);
    return [
      ...nodes.filter((node) => !this.inverted.has(node)),
      ...[...this.inverted].filter((node) => !given.has(node)),
    ];
  }

  /** Makes inputs inactive for the whole run: first many at a time, and in the end one by one. */
  dropInputs(): void {
    for (let parts = RUNS; ; parts *= 4) {
      const used = [...new Set(this.steps.flat())].sort((first, second) => first - second);
      const size = Math.ceil(used.length / parts);
      if (size === 0) return;
      this.tryEach(chunksOf(used, size).map((nodes) => ({ first: 0, end: Infinity, inputs: new Set(nodes) })));
      if (size === 1) return;
    }
  }

  /** Later steps go first, so that the earlier ones keep their numbers. */
  dropSteps(): void {
    for (let size = Math.ceil(this.steps.length / 4); size >= 1; size = Math.floor(size / 2)) {
      const firsts = Array.from({ length: Math.ceil(this.steps.length / size) }, (_, index) => index * size);
      this.tryEach(firsts.reverse().map((first) => ({ first, end: first + size })));
    }
  }

  dropSingleActions(): void {
    this.tryEach(
      this.steps.flatMap((nodes, first) => nodes.map((node) => ({ first, end: first + 1, inputs: new Set([node]) }))),
    );
  }

  /** Those that work alone need not work together, so a second try takes as many of them as do. */
  private tryEach(omissions: readonly Omission[]): void {
    for (const batch of chunksOf(omissions, RUNS)) {
      if (this.stepsSimulated > MAX_STEPS_SIMULATED) return;
      const lengths = this.lengthsToFailure(batch.map((omission) => without(this.steps, omission)));
      let pending = batch.filter((_, index) => lengths[index] !== undefined);
      while (pending.length > 0) pending = pending.slice(this.takeLongestPrefix(pending) + 1);
    }
  }

  /** Makes as many of the omissions, from the first on, as leave the property failing. Says how many that is. */
  private takeLongestPrefix(omissions: readonly Omission[]): number {
    const candidates: Steps[] = [];
    for (const omission of omissions) candidates.push(without(candidates.at(-1) ?? this.steps, omission));
    const lengths = this.lengthsToFailure(candidates);
    const best = lengths.findLastIndex((length) => length !== undefined);
    if (best >= 0) this.steps = candidates[best].slice(0, lengths[best]);
    return best + 1;
  }

  /** For each of up to 32 runs, the number of steps up to the first in which the property is false, if there is one. */
  private lengthsToFailure(runs: readonly Steps[]): (number | undefined)[] {
    const { simulation } = this;
    const lengths: (number | undefined)[] = runs.map(() => undefined);
    simulation.restart();
    for (const node of this.witness.start) simulation.words[node] = ALL_RUNS;
    const longest = Math.max(...runs.map(({ length }) => length));
    this.stepsSimulated += longest;
    for (let step = 0; step < longest; step++) {
      this.budget.poll();
      this.setInputs(runs, step);
      simulation.evaluate();
      for (let failing = ~simulation.wordOf(this.property); failing !== 0; failing &= failing - 1) {
        const run = lowestBit(failing);
        if (step < runs[run]?.length) lengths[run] ??= step + 1;
      }
      simulation.advance();
    }
    return lengths;
  }

  private setInputs(runs: readonly Steps[], step: number): void {
    const { words } = this.simulation;
    for (const { node } of this.circuit.inputs) words[node] = 0;
    for (const [run, steps] of runs.entries()) for (const node of steps[step] ?? []) words[node] |= 1 << run;
    for (const node of this.inverted) words[node] = ~words[node];
  }
}

/** The circuit must have no constraints. An input acts when it is true, unless `activeInputs` has its negation. */
export function shrinkWitness(
  circuit: Circuit,
  property: Literal,
  witness: Witness,
  activeInputs: readonly Literal[],
  budget: Budget,
): Witness {
  const inverted = new Set(activeInputs.filter(isNegated).map(nodeOf));
  const shrinker = new Shrinker(circuit, property, witness, inverted, budget);
  const sizeOfRun = (): number => shrinker.steps.length + shrinker.steps.flat().length;
  for (let before = Infinity; sizeOfRun() < before;) {
    before = sizeOfRun();
    shrinker.dropSteps();
    shrinker.dropInputs();
    shrinker.dropSteps();
    shrinker.dropSingleActions();
  }
  return { start: witness.start, inputs: shrinker.steps.map((nodes) => shrinker.flipInverted(nodes)) };
}
