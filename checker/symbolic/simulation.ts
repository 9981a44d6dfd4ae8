// Runs a circuit gate by gate, with no solver. That serves to confirm counterexamples, and to weed out by random runs
// the literals that are not worth trying to prove.

import { type Circuit, CONSTANT_NODE, type Literal, nodeOf } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { Random } from '../core/random.js';
import type { Witness } from './engine.js';

// A word has one bit for each of 32 runs. It is both a value in each run, and a set of runs.
const ALL_RUNS = -1;
const NO_RUNS = 0;
/** How often in one step the random inputs are changed to meet the constraints. */
const MAX_REPAIRS = 3;

/** Evaluates a circuit in 32 runs at once, one for each bit of a word. */
export class Simulation {
  /** By node: the runs in which it is true. The caller sets those of the inputs. */
  readonly words: Int32Array;

  /** A latch with no initial value starts false. */
  constructor(private readonly circuit: Circuit) {
    this.words = new Int32Array(circuit.size);
    for (const { node, initial } of circuit.latches) if (initial) this.words[node] = ALL_RUNS;
  }

  /** The runs in which a literal is true. */
  wordOf(literal: Literal): number {
    // This is `isNegated(literal) ? ALL_RUNS : NO_RUNS` without a branch, since it runs twice for each gate in each
    // step.
    const flipped = -(literal & 1);
    return this.words[nodeOf(literal)] ^ flipped;
  }

  /** Computes the gates from the inputs and the latches, and returns the runs that meet the constraints. */
  evaluate(): number {
    const { circuit, words } = this;
    const { left, right, size } = circuit;
    for (let node = 1; node < size; node++)
      if (circuit.isGate(node)) words[node] = this.wordOf(left[node]) & this.wordOf(right[node]);
    return circuit.constraints.reduce((runs, { literal }) => runs & this.wordOf(literal), ALL_RUNS);
  }

  /** Gives all latches their next values at once. */
  advance(): void {
    const { latches } = this.circuit;
    const nextWords = latches.map(({ next }) => this.wordOf(next));
    for (let i = 0; i < latches.length; i++) this.words[latches[i].node] = nextWords[i];
  }
}

/** Follows a run, and says whether it meets the constraints and ends with the property false. */
export function replayWitness(
  circuit: Circuit,
  { start, inputs }: Witness,
  property: Literal,
  onStep?: (simulation: Simulation) => void,
): boolean {
  const simulation = new Simulation(circuit);
  const { words } = simulation;
  for (const node of start) if (circuit.latchAt.get(node)?.initial === undefined) words[node] = ALL_RUNS;
  for (const [step, trueInputs] of inputs.entries()) {
    if (step > 0) simulation.advance();
    for (const { node } of circuit.inputs) words[node] = NO_RUNS;
    for (const node of trueInputs) words[node] = ALL_RUNS;
    const allowed = simulation.evaluate();
    if (allowed === NO_RUNS) return false;
    onStep?.(simulation);
  }
  return simulation.wordOf(property) === NO_RUNS;
}

/** Runs of a circuit on seeded random inputs, which keep to the constraints as far as they can. */
class RandomRuns {
  /** The runs that have met the constraints in every step so far. */
  alive = ALL_RUNS;
  readonly simulation: Simulation;
  private readonly random = new Random(1);
  /** By constraint: the nodes of the inputs that it reads. */
  private readonly inputsRead = new Map<Literal, number[]>();

  constructor(private readonly circuit: Circuit) {
    this.simulation = new Simulation(circuit);
  }

  /** Chooses the inputs of a step, and evaluates the circuit. */
  evaluateStep(): void {
    const { simulation } = this;
    const { words } = simulation;
    const before = words.slice();
    for (const { node } of this.circuit.inputs) words[node] = this.nextInput(words[node]);
    let allowed = simulation.evaluate();
    for (let repairs = 0; repairs < MAX_REPAIRS && (this.alive & ~allowed) !== NO_RUNS; repairs++) {
      this.restoreOffendingInputs(before);
      allowed = simulation.evaluate();
    }
    this.alive &= allowed;
  }

  /** Whether a literal is false in a run that is alive. */
  refutes(literal: Literal): boolean {
    return (~this.simulation.wordOf(literal) & this.alive) !== NO_RUNS;
  }

  /** A quarter of the runs each have inputs of one of four sorts. */
  private nextInput(previous: number): number {
    const even = this.random.next();
    const second = this.random.next();
    const third = this.random.next();
    const mostlyFalse = even & second;
    const mostlyTrue = even | second;
    const mostlyUnchanged = previous ^ (even & second & third);
    return (even & 0xff) | (mostlyFalse & 0xff00) | (mostlyTrue & 0xff0000) | (mostlyUnchanged & 0xff000000);
  }

  /** In the runs that break a constraint, the inputs that it reads go back to what they were. */
  private restoreOffendingInputs(before: Int32Array): void {
    const { words } = this.simulation;
    for (const { literal } of this.circuit.constraints) {
      const broken = ~this.simulation.wordOf(literal);
      if (broken === NO_RUNS) continue;
      for (const node of this.inputsOf(literal)) words[node] = (before[node] & broken) | (words[node] & ~broken);
    }
  }

  private inputsOf(constraint: Literal): number[] {
    const { circuit, inputsRead } = this;
    const known = inputsRead.get(constraint);
    if (known !== undefined) return known;
    const cone = [...circuit.cone([constraint], false)];
    const inputs = cone.filter((node) => node !== CONSTANT_NODE && !circuit.isGate(node) && !circuit.latchAt.has(node));
    inputsRead.set(constraint, inputs);
    return inputs;
  }
}

/** Those of the literals that stay true in random runs of some steps. The others are certainly not invariants. */
export function neverSeenFalse(
  circuit: Circuit,
  literals: readonly Literal[],
  steps: number,
  budget: Budget,
): Literal[] {
  const runs = new RandomRuns(circuit);
  let candidates = [...new Set(literals)];
  for (let step = 0; step < steps && candidates.length > 0 && runs.alive !== NO_RUNS; step++) {
    budget.poll();
    runs.evaluateStep();
    candidates = candidates.filter((literal) => !runs.refutes(literal));
    runs.simulation.advance();
  }
  return candidates;
}
