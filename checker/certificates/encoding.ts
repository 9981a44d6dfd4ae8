// Steps of a circuit as clauses, three for each gate: Tseitin, "On the complexity of derivation in propositional
// calculus" (1968). Stored proofs refer to these variables and clauses by number, so their order must never change.
// test/fixtures/certificate-1 and certificate-2 hold it to that.

import type { Circuit, Latch, Literal } from '../circuit/circuit.js';

/** As much of a circuit as decides its runs. A node that is neither a gate nor a latch is an input. */
export interface Netlist extends Pick<Circuit, 'size' | 'left' | 'right' | 'isGate' | 'constraints'> {
  readonly latchAt: ReadonlyMap<number, Pick<Latch, 'initial' | 'next'>>;
}

/** A literal of the clauses. As in DIMACS, variables count from 1, and a negative number is a negated variable. */
export type DimacsLiteral = number;

/** The first variable is fixed as true. */
const TRUE = 1;
const FALSE = -TRUE;
const NOT_ENCODED = 0;

interface NodeInStep {
  readonly node: number;
  readonly step: number;
}

// This folder may take no code from circuit.ts, so it decodes a circuit's literals for itself.
const CONSTANT_NODE = 0;
const nodeOf = (literal: Literal): number => literal >> 1;
const isNegated = (literal: Literal): boolean => (literal & 1) === 1;

export class Encoding {
  /** How many variables there are. */
  variables = 1;
  readonly clauses: DimacsLiteral[][] = [[TRUE]];
  /** By variable: the two literals that it is the conjunction of. */
  readonly operands = new Map<number, readonly [DimacsLiteral, DimacsLiteral]>();
  /** By step and node: its literal, or NOT_ENCODED until it is needed. */
  private readonly encoded: Int32Array[] = [];

  constructor(
    private readonly circuit: Netlist,
    /** Whether step 0 is the first of a run. If not, it may be in any state. */
    private readonly initialised: boolean,
  ) {}

  and(first: DimacsLiteral, second: DimacsLiteral): DimacsLiteral {
    if (first === FALSE || second === FALSE) return FALSE;
    if (first === TRUE) return second;
    if (second === TRUE) return first;
    const output = this.newVariable();
    this.clauses.push([-output, first], [-output, second], [output, -first, -second]);
    this.operands.set(output, [first, second]);
    return output;
  }

  all(conjuncts: readonly DimacsLiteral[]): DimacsLiteral {
    return conjuncts.reduce((result, conjunct) => this.and(result, conjunct), TRUE);
  }

  /** A literal that is true if the circuit's constraints are met in a step. */
  allowed(step: number): DimacsLiteral {
    return this.all(this.circuit.constraints.map(({ literal }) => this.literalOf(literal, step)));
  }

  /** The literal for one of the circuit's in a step. What it depends on is encoded first, depth first. */
  literalOf(literal: Literal, step: number): DimacsLiteral {
    while (this.encoded.length <= step) this.addStep();
    const path: NodeInStep[] = [{ node: nodeOf(literal), step }];
    while (path.length > 0) {
      const missing = this.tryToEncode(path[path.length - 1]);
      if (missing === undefined) path.pop();
      else path.push(missing);
    }
    return this.lookUp(literal, step);
  }

  /** Encodes a node, unless something that it reads has to be encoded first. Then it returns that. */
  private tryToEncode({ node, step }: NodeInStep): NodeInStep | undefined {
    const { circuit } = this;
    const encoded = this.encoded[step];
    if (encoded[node] !== NOT_ENCODED) return undefined;
    const latch = circuit.latchAt.get(node);
    if (circuit.isGate(node)) {
      const left = this.lookUp(circuit.left[node], step);
      const right = this.lookUp(circuit.right[node], step);
      if (left === NOT_ENCODED) return { node: nodeOf(circuit.left[node]), step };
      if (right === NOT_ENCODED) return { node: nodeOf(circuit.right[node]), step };
      encoded[node] = this.and(left, right);
    } else if (latch !== undefined && step > 0) {
      const value = this.lookUp(latch.next, step - 1);
      if (value === NOT_ENCODED) return { node: nodeOf(latch.next), step: step - 1 };
      encoded[node] = value;
    } else if (this.initialised && latch?.initial !== undefined) {
      encoded[node] = latch.initial ? TRUE : FALSE;
    } else {
      encoded[node] = this.newVariable();
    }
    return undefined;
  }

  private lookUp(literal: Literal, step: number): DimacsLiteral {
    const ofNode = this.encoded[step][nodeOf(literal)];
    return isNegated(literal) ? -ofNode : ofNode;
  }

  private addStep(): void {
    const encoded = new Int32Array(this.circuit.size);
    encoded[CONSTANT_NODE] = FALSE;
    this.encoded.push(encoded);
  }

  private newVariable(): number {
    this.variables++;
    return this.variables;
  }
}
