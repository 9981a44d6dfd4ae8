// The sense of the inputs that are bound to nothing. One may be a key that is mostly off, or a lamp's proving contact
// that is mostly on. Random runs that get this wrong see few signals clear. It only guides them: the proof leaves such
// inputs free.

import { type Literal, literalOf, negatedIf, isNegated, nodeOf, not } from '../../../checker/circuit/circuit.js';
import type { Railway } from '../model/railway.js';

/** An input that hinders nearly as directly as it helps, as a points key does, is taken to be mostly off. */
const MARGIN = 2;

/** By literal, the fewest gates and latches through which it helps to clear a signal. */
function distancesFromSignals({ circuit, plan, signals }: Railway): Map<Literal, number> {
  const distances = new Map([...plan.entries.keys()].map((signal) => [signals.isClear(signal, 'before'), 0]));
  // The loop also visits the entries that it adds, nearest first.
  for (const [literal, distance] of distances) {
    const node = nodeOf(literal);
    const next = circuit.latchAt.get(node)?.next;
    const sources = circuit.isGate(node) ? [circuit.left[node], circuit.right[node]] : [next ?? []].flat();
    for (const source of sources.map((each) => negatedIf(each, isNegated(literal)))) {
      if (!distances.has(source)) distances.set(source, distance + 1);
    }
  }
  return distances;
}

/** For each of some inputs, the literal that is taken to be the exception. */
export function unusualValues(railway: Railway, nodes: readonly number[]): Literal[] {
  if (nodes.length === 0) return [];
  const distances = distancesFromSignals(railway);
  const distanceOf = (literal: Literal): number => distances.get(literal) ?? Infinity;
  return nodes.map(literalOf).map((input) => negatedIf(input, distanceOf(input) + MARGIN < distanceOf(not(input))));
}
