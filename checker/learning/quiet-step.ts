// The state of a circuit that is left alone. The learner takes all else as a departure from it.

import { type Circuit, isNegated, nodeOf } from '../circuit/circuit.js';
import { ALL_RUNS, CircuitSimulator } from '../symbolic/simulation.js';
import type { InputGroup } from './stimuli.js';

const STEPS_TO_SETTLE = 4;

/** A step with no input active, after the circuit has had time to settle. */
export function quietStep(circuit: Circuit, groups: readonly InputGroup[]): CircuitSimulator {
  const simulation = new CircuitSimulator(circuit);
  for (const input of groups.flatMap(({ inputs }) => inputs))
    simulation.words[nodeOf(input)] = isNegated(input) ? ALL_RUNS : 0;
  simulation.evaluate();
  for (let step = 0; step < STEPS_TO_SETTLE; step++) {
    simulation.advance();
    simulation.evaluate();
  }
  return simulation;
}
