// Turns the assignments of one scan into gates. A contact reads the literal that its variable was last assigned. If the
// scan has not assigned it yet, the contact reads an input, or a latch that holds the value from the last scan.
// Fokkink and Hollingshead, "Verification of interlockings: from control tables to ladder logic diagrams" (1998).

import {
  type Circuit,
  HIGH,
  type Latch,
  type Literal,
  literalOf,
  LOW,
  nodeOf,
  not,
} from '../../checker/circuit/circuit.js';
import type { Witness } from '../../checker/symbolic/engine.js';
import { type Expression, isChosenEachScan, type Rung, type Variable } from '../model/program.js';
import type { Choices } from '../model/scan.js';
import type { Assignment } from './equations.js';

export class ScanCircuit {
  /** For the node of a gate, the rung that made it. */
  readonly rungAt = new Map<number, Rung>();
  /** The latches that carry the program's variables from scan to scan. */
  readonly latches: Latch[] = [];
  /** The value of each variable as the scan starts. */
  private readonly starts = new Map<Variable, Literal>();
  /** By the index of a variable, the value that the scan has assigned it so far. */
  private readonly values: (Literal | undefined)[] = [];
  /** The reverse of `starts`. It is made for the first witness, when the circuit has all its inputs and latches. */
  private variableAt?: Map<number, Variable>;
  /** The latches that have not been given their next value yet. */
  private unconnected: { readonly variable: Variable; readonly latch: Latch }[] = [];

  constructor(
    readonly circuit: Circuit,
    /** May give the start of a variable as a literal that the circuit already has, such as another program's input. */
    private readonly borrowed?: (variable: Variable) => Literal | undefined,
  ) {}

  /** The value of a variable as the scan starts. Its input or latch is made when it is first needed. */
  startOf(variable: Variable): Literal {
    const start = this.starts.get(variable) ?? this.borrowed?.(variable) ?? this.addInputOrLatch(variable);
    this.starts.set(variable, start);
    return start;
  }

  /** The value of a variable after the assignments that have been performed so far. */
  valueOf(variable: Variable): Literal {
    return this.values[variable.index] ?? this.startOf(variable);
  }

  set(variable: Variable, value: Literal): void {
    // An array with wide gaps would be kept as a slow dictionary.
    while (this.values.length < variable.index) this.values.push(undefined);
    this.values[variable.index] = value;
  }

  /** Makes the gates for an expression with no `prev` in it, on the values so far. */
  literalOf(expression: Expression): Literal {
    if (expression.kind === 'constant') return expression.value ? HIGH : LOW;
    if (expression.kind === 'contact') return this.valueOf(expression.variable);
    const operands = expression.operands.map((operand) => this.literalOf(operand));
    switch (expression.kind) {
      case 'not':
        return not(operands[0]);
      case 'and':
        return this.circuit.all(operands);
      case 'or':
        return this.circuit.any(operands);
      case 'same':
        return this.circuit.same(operands[0], operands[1]);
    }
  }

  perform({ variable, value, rung }: Assignment): void {
    const { circuit } = this;
    const firstNewNode = circuit.size;
    this.set(variable, this.literalOf(value));
    if (rung === undefined) return;
    for (let node = firstNewNode; node < circuit.size; node++) {
      if (circuit.isGate(node)) this.rungAt.set(node, rung);
    }
  }

  /**
   * Makes each latch carry the last value of its variable into the next scan. Call it after the last assignment, and
   * again if anything later reads a variable that had no latch.
   */
  connectLatches(): void {
    for (const { variable, latch } of this.unconnected) latch.next = this.valueOf(variable);
    this.unconnected = [];
  }

  /** A run of the circuit, as choices that the interpreter can follow. */
  choicesOf(witness: Witness): Choices {
    return { start: this.variablesAt(witness.start), scans: witness.inputs.map((nodes) => this.variablesAt(nodes)) };
  }

  private variablesAt(nodes: readonly number[]): Set<Variable> {
    this.variableAt ??= new Map([...this.starts].map(([variable, start]) => [nodeOf(start), variable]));
    const { variableAt } = this;
    return new Set(nodes.flatMap((node) => variableAt.get(node) ?? []));
  }

  private addInputOrLatch(variable: Variable): Literal {
    if (isChosenEachScan(variable)) return this.circuit.input(variable.name);
    const latch = this.circuit.latch(variable.name, variable.initial);
    this.latches.push(latch);
    this.unconnected.push({ variable, latch });
    return literalOf(latch.node);
  }
}
