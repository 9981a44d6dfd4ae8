// Literals that speak of the state alone: latches, and gates that read nothing but latches.
//
// Induction asks two things of such a literal: whether it is true at the start, and whether it is true after a step.
// The first is found by three-valued simulation of the initial state. For the second, its gates are copied with each
// latch replaced by that latch's next value.

import { type Circuit, HIGH, isNegated, type Literal, LOW, negatedIf, nodeOf } from './circuit.js';

const NONE = -1;

/**
 * It knows the constants, the latches, and the gates in the cone of the literals that it was given. Any other gate
 * counts as not of the state. So does any that is added to the circuit later.
 */
export class StateLogic {
  /** By node: the literal for its value after the step, or NONE if it is not known to be of the state alone. */
  private readonly nextOfNode: Int32Array;
  /** By node: LOW or HIGH if it is known to have that value in every initial state, and else NONE. */
  private readonly initialOfNode: Int32Array;

  /** Adds to the circuit the gates that say of the next state what `literals` say of this one. */
  constructor(circuit: Circuit, literals: readonly Literal[]) {
    const { size, left, right } = circuit;
    // Node 0 is the constant LOW.
    this.nextOfNode = new Int32Array(size).fill(NONE).fill(LOW, 0, 1);
    this.initialOfNode = new Int32Array(size).fill(NONE).fill(LOW, 0, 1);
    for (const { node, next, initial } of circuit.latches) {
      this.nextOfNode[node] = next;
      if (initial !== undefined) this.initialOfNode[node] = initial ? HIGH : LOW;
    }
    // The cone within one step. A gate reads only earlier nodes, so in numerical order its operands come before it.
    for (const node of Int32Array.from(circuit.cone(literals, false)).sort()) {
      if (!circuit.isGate(node) || !this.isOfState(left[node]) || !this.isOfState(right[node])) continue;
      this.nextOfNode[node] = circuit.and(this.next(left[node]), this.next(right[node]));
      if (this.isFalseAtStart(left[node]) || this.isFalseAtStart(right[node])) this.initialOfNode[node] = LOW;
      else if (this.isTrueAtStart(left[node]) && this.isTrueAtStart(right[node])) this.initialOfNode[node] = HIGH;
    }
  }

  /** Whether the literal is known to depend on latches alone, and on no input. */
  isOfState(literal: Literal): boolean {
    const node = nodeOf(literal);
    return node < this.nextOfNode.length && this.nextOfNode[node] !== NONE;
  }

  /** The literal that is true in a step if this one will be in the step after. This one must be `isOfState`. */
  next(literal: Literal): Literal {
    return negatedIf(this.nextOfNode[nodeOf(literal)], isNegated(literal));
  }

  /** Whether it is known to be true in every initial state. A literal may be neither this nor `isFalseAtStart`. */
  isTrueAtStart(literal: Literal): boolean {
    return this.initialOfNode[nodeOf(literal)] === (isNegated(literal) ? LOW : HIGH);
  }

  isFalseAtStart(literal: Literal): boolean {
    return this.initialOfNode[nodeOf(literal)] === (isNegated(literal) ? HIGH : LOW);
  }
}
