// Runs a circuit gate by gate, with no solver. That serves to confirm counterexamples, and to weed out by random runs
// the literals that are not worth trying to prove.

import { type Circuit, CONSTANT_NODE, type Literal, nodeOf } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { Random } from '../core/random.js';
import type { Witness } from './engine.js';

// A word has one bit for each of 32 runs. It is both a value in each run, and a set of runs.
export const RUNS = 32;
export const ALL_RUNS = -1;
const NO_RUNS = 0;
/** How often in one step the random inputs are changed to meet the constraints. */
const MAX_REPAIRS = 3;

/** A circuit's gates in one flat array, which a step goes through several times as fast. */
interface Wiring {
  /** The size of the circuit when it was made. */
  readonly size: number;
  /** Three numbers for each gate: its node, and the two literals that it reads. */
  readonly gates: Int32Array;
}

/** Runs are many and short, so each circuit's wiring is kept. It is made again if the circuit has grown. */
const wirings = new WeakMap<Circuit, Wiring>();

function gatesOf(circuit: Circuit): Int32Array {
  const { size, left, right } = circuit;
  const known = wirings.get(circuit);
  if (known?.size === size) return known.gates;
  const gates = new Int32Array(3 * (size - 1 - circuit.inputs.length - circuit.latches.length));
  let at = 0;
  for (let node = 1; node < size; node++) {
    if (!circuit.isGate(node)) continue;
    gates[at] = node;
    gates[at + 1] = left[node];
    gates[at + 2] = right[node];
    at += 3;
  }
  wirings.set(circuit, { size, gates });
  return gates;
}

/** Evaluates a circuit in 32 runs at once, one for each bit of a word. */
export class CircuitSimulator {
  /** By node: the runs in which it is true. The caller sets those of the inputs. */
  readonly words: Int32Array;
  private readonly gates: Int32Array;
  /** By latch: its node, its next literal, and room for its next word. */
  private readonly latchNodes: Int32Array;
  private readonly nextLiterals: Int32Array;
  private readonly nextWords: Int32Array;

  /** A latch with no initial value starts false. */
  constructor(private readonly circuit: Circuit) {
    this.words = new Int32Array(circuit.size);
    this.gates = gatesOf(circuit);
    this.latchNodes = new Int32Array(circuit.latches.map(({ node }) => node));
    this.nextLiterals = new Int32Array(circuit.latches.map(({ next }) => next));
    this.nextWords = new Int32Array(circuit.latches.length);
    this.restart();
  }

  /** Gives all latches their initial values. */
  restart(): void {
    for (const { node, initial } of this.circuit.latches) this.words[node] = initial ? ALL_RUNS : NO_RUNS;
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
    const { circuit, words, gates } = this;
    // Random runs of a large circuit spend most of their time here, so `wordOf` is written out.
    for (let at = 0; at < gates.length; at += 3) {
      const left = gates[at + 1];
      const right = gates[at + 2];
      words[gates[at]] = (words[left >> 1] ^ -(left & 1)) & (words[right >> 1] ^ -(right & 1));
    }
    return circuit.constraints.reduce((runs, { literal }) => runs & this.wordOf(literal), ALL_RUNS);
  }

  /** Gives all latches their next values at once. */
  advance(): void {
    const { words, latchNodes, nextLiterals, nextWords } = this;
    for (let i = 0; i < nextWords.length; i++) nextWords[i] = this.wordOf(nextLiterals[i]);
    for (let i = 0; i < nextWords.length; i++) words[latchNodes[i]] = nextWords[i];
  }
}

/** Follows a run, and says whether it meets the constraints and ends with the property false. */
export function replayWitness(
  circuit: Circuit,
  { start, inputs }: Witness,
  property: Literal,
  onStep?: (simulation: CircuitSimulator) => void,
): boolean {
  const simulation = new CircuitSimulator(circuit);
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
  readonly simulation: CircuitSimulator;
  private readonly random = new Random(1);
  /** By constraint: the nodes of the inputs that it reads. */
  private readonly inputsRead = new Map<Literal, number[]>();

  constructor(private readonly circuit: Circuit) {
    this.simulation = new CircuitSimulator(circuit);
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
