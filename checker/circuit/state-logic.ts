// Literals that speak of the state alone: latches, and gates that read nothing but latches.

import { type Circuit, HIGH, isNegated, type Literal, LOW, negatedIf, nodeOf } from './circuit.js';

const NONE = -1;

export class StateLogic {
  /** By node: the same function of the next state, or NONE. */
  private readonly nextOfNode: Int32Array;
  /** By node: LOW or HIGH if it has that value in every initial state, and else NONE. */
  private readonly initialOfNode: Int32Array;

  /** Adds to the circuit the gates that say of the next state what `literals` say of this one. */
  constructor(circuit: Circuit, literals: readonly Literal[]) {
    const { size, left, right } = circuit;
    this.nextOfNode = new Int32Array(size).fill(NONE).fill(LOW, 0, 1);
    this.initialOfNode = new Int32Array(size).fill(NONE).fill(LOW, 0, 1);
    for (const { node, next, initial } of circuit.latches) {
      this.nextOfNode[node] = next;
      if (initial !== undefined) this.initialOfNode[node] = initial ? HIGH : LOW;
    }
    for (const node of Int32Array.from(circuit.cone(literals, false)).sort()) {
      if (!circuit.isGate(node) || !this.isOfState(left[node]) || !this.isOfState(right[node])) continue;
      this.nextOfNode[node] = circuit.and(this.next(left[node]), this.next(right[node]));
      if (this.isFalseAtStart(left[node]) || this.isFalseAtStart(right[node])) this.initialOfNode[node] = LOW;
      else if (this.isTrueAtStart(left[node]) && this.isTrueAtStart(right[node])) this.initialOfNode[node] = HIGH;
    }
  }

  isOfState(literal: Literal): boolean {
    return this.nextOfNode[nodeOf(literal)] !== NONE;
  }

  /** The literal that is true in a step if this one will be in the step after. */
  next(literal: Literal): Literal {
    return negatedIf(this.nextOfNode[nodeOf(literal)], isNegated(literal));
  }

  /** In every initial state. */
  isTrueAtStart(literal: Literal): boolean {
    return this.initialOfNode[nodeOf(literal)] === (isNegated(literal) ? LOW : HIGH);
  }

  isFalseAtStart(literal: Literal): boolean {
    return this.initialOfNode[nodeOf(literal)] === (isNegated(literal) ? HIGH : LOW);
  }
}
