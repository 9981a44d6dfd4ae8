// Steps of a circuit as clauses, three for each gate: Tseitin, "On the complexity of derivation in propositional
// calculus" (1968). Stored proofs refer to these variables and clauses by number, so their order must never change.

import type { Circuit, Literal } from '../circuit/circuit.js';

const TRUE = 1;

/** Literals are as in DIMACS. */
export class Encoding {
  variables = TRUE;
  readonly clauses: number[][] = [[TRUE]];
  /** By variable: the two literals that it is the conjunction of. */
  readonly operands = new Map<number, readonly [number, number]>();
  /** By step and node. 0 until it is asked for. */
  private readonly literals: Int32Array[] = [];

  constructor(
    private readonly circuit: Circuit,
    /** Whether step 0 is the first of a run, or any. */
    private readonly initialised: boolean,
  ) {}

  and(first: number, second: number): number {
    if (first === -TRUE || second === -TRUE) return -TRUE;
    if (first === TRUE || second === TRUE) return first === TRUE ? second : first;
    const own = ++this.variables;
    this.clauses.push([-own, first], [-own, second], [own, -first, -second]);
    this.operands.set(own, [first, second]);
    return own;
  }

  all(literals: readonly number[]): number {
    return literals.reduce((result, literal) => this.and(result, literal), TRUE);
  }

  /** True if the constraints are in that step. */
  allowed(step: number): number {
    return this.all(this.circuit.constraints.map(({ literal: signal }) => this.literalOf(signal, step)));
  }

  literalOf(signal: Literal, step: number): number {
    const { circuit, literals } = this;
    while (literals.length <= step) literals.push(new Int32Array(circuit.size).fill(-TRUE, 0, 1));
    const known = (each: Literal, at: number): number => (each & 1 ? -1 : 1) * literals[at][each >> 1];
    for (const path = [{ node: signal >> 1, at: step }]; path.length > 0;) {
      const { node, at } = path[path.length - 1];
      const latch = circuit.latchAt.get(node);
      const sources = circuit.isGate(node)
        ? [circuit.left[node], circuit.right[node]]
        : latch && at > 0
          ? [latch.next]
          : [];
      const sourceStep = latch ? at - 1 : at;
      const missing = sources.find((source) => known(source, sourceStep) === 0);
      if (missing !== undefined) path.push({ node: missing >> 1, at: sourceStep });
      else if (literals[at][node] !== 0) path.pop();
      else if (sources.length > 0) literals[at][node] = this.all(sources.map((source) => known(source, sourceStep)));
      else if (this.initialised && latch?.initial !== undefined) literals[at][node] = latch.initial ? TRUE : -TRUE;
      else literals[at][node] = ++this.variables;
    }
    return known(signal, step);
  }
}
