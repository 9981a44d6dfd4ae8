import type { Circuit, Literal } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { Random } from '../core/random.js';
import type { Witness } from './engine.js';

const ALL_RUNS = -1;
const REPAIRS = 3;

/** Evaluates a circuit gate by gate, in 32 runs at once: one for each bit of a word. */
export class Simulation {
  /** By node. */
  readonly words: Int32Array;

  constructor(private readonly circuit: Circuit) {
    this.words = new Int32Array(circuit.size);
    for (const { node, initial } of circuit.latches) if (initial) this.words[node] = ALL_RUNS;
  }

  wordOf(signal: Literal): number {
    return this.words[signal >> 1] ^ -(signal & 1);
  }

  /** Once the inputs are set. Gives the runs that meet the constraints. */
  evaluate(): number {
    const { left, right, constraints } = this.circuit;
    for (let node = 1; node < left.length; node++)
      if (left[node] >= 0) this.words[node] = this.wordOf(left[node]) & this.wordOf(right[node]);
    return constraints.reduce((runs, { literal: signal }) => runs & this.wordOf(signal), ALL_RUNS);
  }

  advance(): void {
    const { latches } = this.circuit;
    latches.map(({ next }) => this.wordOf(next)).forEach((word, i) => (this.words[latches[i].node] = word));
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
  for (const node of start) if (circuit.latchAt.get(node)?.initial === undefined) simulation.words[node] = ALL_RUNS;
  for (const [step, nodes] of inputs.entries()) {
    if (step > 0) simulation.advance();
    for (const { node } of circuit.inputs) simulation.words[node] = 0;
    for (const node of nodes) simulation.words[node] = ALL_RUNS;
    if (simulation.evaluate() === 0) return false;
    onStep?.(simulation);
  }
  return simulation.wordOf(property) === 0;
}

/** Those of some signals that stay true in seeded random runs. The others are certainly not invariants. */
export function neverSeenFalse(
  circuit: Circuit,
  signals: readonly Literal[],
  steps: number,
  budget: Budget,
): Literal[] {
  const random = new Random(1);
  const simulation = new Simulation(circuit);
  const { words } = simulation;
  const supports = new Map<Literal, number[]>();
  const inputsOf = (signal: Literal): number[] => {
    if (!supports.has(signal))
      supports.set(
        signal,
        [...circuit.cone([signal], false)].filter(
          (node) => !circuit.isGate(node) && node > 0 && !circuit.latchAt.has(node),
        ),
      );
    return supports.get(signal) as number[];
  };
  let alive = ALL_RUNS;
  let left = [...new Set(signals)];
  for (let step = 0; step < steps && left.length > 0 && alive !== 0; step++) {
    budget.poll();
    const before = words.slice();
    for (const { node } of circuit.inputs) {
      const [a, b, c] = [random.next(), random.next(), random.next()];
      // A quarter of the runs each: even chances, mostly false, mostly true, and mostly unchanged.
      words[node] = (a & 0xff) | (a & b & 0xff00) | ((a | b) & 0xff0000) | ((words[node] ^ (a & b & c)) & 0xff000000);
    }
    let allowed = simulation.evaluate();
    // Inputs that break a constraint go back to what they were.
    for (let repair = 0; repair < REPAIRS && (alive & ~allowed) !== 0; repair++) {
      for (const { literal: signal } of circuit.constraints) {
        const broken = ~simulation.wordOf(signal);
        if (broken !== 0) for (const node of inputsOf(signal)) words[node] ^= (words[node] ^ before[node]) & broken;
      }
      allowed = simulation.evaluate();
    }
    alive &= allowed;
    left = left.filter((signal) => (~simulation.wordOf(signal) & alive) === 0);
    simulation.advance();
  }
  return left;
}
