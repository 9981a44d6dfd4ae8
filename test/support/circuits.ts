// Small random circuits, and an explicit search of them that shares no code with the engines.

import { Circuit, isNegated, negatedIf, nodeOf } from '../../checker/circuit/circuit.js';
import { Budget } from '../../checker/core/budget.js';
import { subsets } from './ladder.js';

export const eitherWay = (dice, literal) => negatedIf(literal, dice.below(2) === 0);

/** A circuit with no constraints. `facts` are gates over its latches alone, and `wires` are all its other literals. */
export function randomMachine(dice) {
  const circuit = new Circuit(new Budget());
  const inputs = dice.times(1 + dice.below(3), (index) => circuit.input(`i${index}`));
  const initial = () => dice.pick([false, false, false, false, false, true, undefined]);
  const latches = dice.times(3 + dice.below(5), (index) => circuit.latch(`l${index}`, initial()));
  const state = latches.map(({ current }) => current);
  const oneOf = (literals) => eitherWay(dice, dice.pick(literals));
  const facts = dice.times(3, () => circuit.and(oneOf(state), oneOf(state)));
  const wires = [...inputs, ...state, ...facts];
  for (let count = dice.below(16); count > 0; count--) {
    const gate = dice.pick(['and', 'and', 'same']);
    wires.push(circuit[gate](oneOf(wires), oneOf(wires)));
  }
  for (const latch of latches) {
    // Latches that follow or exclude others give invariants that need several lemmas.
    const guarded = circuit.and(oneOf(state), oneOf(wires));
    latch.next = dice.pick([guarded, guarded, circuit.or(latch.current, guarded), dice.pick(state), oneOf(wires)]);
  }
  return { circuit, inputs, state, facts, wires };
}

/** One step from a state, which is the list of the latches that are on. */
function stepOf(circuit, state, trueInputs) {
  const values = new Array(circuit.size).fill(false);
  const isTrue = (literal) => values[nodeOf(literal)] !== isNegated(literal);
  for (const { node } of [...state, ...trueInputs]) values[node] = true;
  for (const node of values.keys()) {
    if (circuit.isGate(node)) values[node] = isTrue(circuit.left[node]) && isTrue(circuit.right[node]);
  }
  return { isTrue, next: circuit.latches.filter(({ next }) => isTrue(next)) };
}

const keyOf = (state) => state.map(({ node }) => node).join();

/** Every step of a circuit, from every state. */
export class StateGraph {
  constructor(circuit) {
    const { latches, inputs } = circuit;
    const states = subsets(latches);
    const stepsOf = (state) => subsets(inputs).map((trueInputs) => stepOf(circuit, state, trueInputs));
    this.stepsByState = new Map(states.map((state) => [keyOf(state), stepsOf(state)]));
    this.steps = [...this.stepsByState.values()].flat();
    const mayStart = (state) => latches.every((latch) => latch.initial !== !state.includes(latch));
    this.firstSteps = states.filter(mayStart).flatMap((state) => this.stepsFrom(state));
    const reached = new Set(this.firstSteps);
    for (const { next } of reached) for (const step of this.stepsFrom(next)) reached.add(step);
    this.reachableSteps = [...reached];
  }

  stepsFrom(state) {
    return this.stepsByState.get(keyOf(state));
  }

  isAlwaysTrue(literal) {
    return this.reachableSteps.every(({ isTrue }) => isTrue(literal));
  }

  /** The steps, reachable or not, from the states that satisfy some clauses. */
  stepsWithin(clauses) {
    return this.steps.filter(({ isTrue }) => clauses.every((clause) => clause.some(isTrue)));
  }

  implies(clauses, literal) {
    return this.stepsWithin(clauses).every(({ isTrue }) => isTrue(literal));
  }

  /** The clauses about the state that are true at the start, and after any step from where all of them are. */
  survivorsOf(clauses) {
    const later = this.stepsWithin(clauses).map(({ next }) => this.stepsFrom(next)[0]);
    const steps = [...this.firstSteps, ...new Set(later)];
    return clauses.filter((clause) => steps.every(({ isTrue }) => clause.some(isTrue)));
  }

  largestInductiveSubset(clauses) {
    const survivors = this.survivorsOf(clauses);
    return survivors.length === clauses.length ? clauses : this.largestInductiveSubset(survivors);
  }
}
