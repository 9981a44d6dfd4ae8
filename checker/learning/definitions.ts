// What a step leaves true of the state, whatever the state was before. Many latches are plain functions of others, as a
// signal's coil is of its track relays. Said as guesses, these facts spare the learner from finding them piece by piece.
//
// A latch's next value is rewritten over the next values of other latches. Where it also reads inputs or the old state,
// those are taken to be whatever suits, which gives a bound from above and one from below.

import {
  type Circuit,
  type Clause,
  HIGH,
  type Latch,
  type Literal,
  literalOf,
  LOW,
  nodeOf,
  not,
} from '../circuit/circuit.js';

export function definitionsOf(circuit: Circuit, latches: readonly Latch[]): Clause[] {
  // By literal of a step: a fact about the state after it, which is true whenever that literal is.
  const implied = new Map<Literal, Literal>([[LOW, LOW]]);
  const impliedBy = (literal: Literal): Literal => implied.get(literal) ?? HIGH;
  const fromOperands = (literal: Literal): Literal => {
    const node = nodeOf(literal);
    if (!circuit.isGate(node)) return HIGH;
    const operands = [circuit.left[node], circuit.right[node]];
    return literal === literalOf(node)
      ? circuit.all(operands.map(impliedBy))
      : circuit.any(operands.map(not).map(impliedBy));
  };
  for (const { current, next } of circuit.latches) {
    if (implied.has(next) || next === HIGH) continue;
    implied.set(next, current);
    implied.set(not(next), not(current));
  }
  for (const node of nodesBelow(circuit, latches, implied)) {
    for (const literal of [literalOf(node), not(literalOf(node))]) implied.set(literal, fromOperands(literal));
  }
  const guesses = (value: Literal, next: Literal): Clause[] =>
    [impliedBy(next), fromOperands(next)].flatMap((fact) => implicationOf(value, fact));
  return latches.flatMap(({ current, next }) => [...guesses(current, next), ...guesses(not(current), not(next))]);
}

/** The clause that a latch's value implies a fact, unless that says nothing. */
function implicationOf(value: Literal, fact: Literal): Clause[] {
  return fact === HIGH || fact === value ? [] : [[not(value), fact]];
}

/** The gates between some latches' next values and the literals that are known already, operands first. */
function nodesBelow(circuit: Circuit, latches: readonly Latch[], known: ReadonlyMap<Literal, Literal>): Int32Array {
  const roots = latches.map(({ next }) => nodeOf(next)).filter((node) => circuit.isGate(node));
  const reached = new Set<number>();
  const visitOperands = (node: number): void => {
    for (const operand of [circuit.left[node], circuit.right[node]]) {
      if (circuit.isGate(nodeOf(operand)) && !known.has(operand)) reached.add(nodeOf(operand));
    }
  };
  for (const root of roots) visitOperands(root);
  for (const node of reached) visitOperands(node);
  return Int32Array.from(reached).sort();
}
