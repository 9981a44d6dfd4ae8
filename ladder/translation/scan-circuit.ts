// One scan as gates. A contact reads the signal that its variable was last given, or else the last scan's latch:
// Fokkink and Hollingshead, "Verification of interlockings: from control tables to ladder logic diagrams" (1998).

import { type Circuit, HIGH, type Latch, LOW, not, type Literal } from '../../checker/circuit/circuit.js';
import type { Witness } from '../../checker/symbolic/engine.js';
import { type Expression, isChosenEachScan, type Rung, type Variable } from '../model/program.js';
import type { Choices } from '../model/scan.js';
import type { Assignment } from './equations.js';

export class ScanCircuit {
  /** By gate: the rung that made it. */
  readonly rungAt = new Map<number, Rung>();
  /** By variable: its value as the scan starts, and so far. */
  private readonly starts = new Map<Variable, Literal>();
  private readonly values: (Literal | undefined)[] = [];
  private byNode?: Map<number, Variable>;
  private readonly unfinished: [Variable, Latch][] = [];

  /** `borrowed` may give another program's signal for the start of a variable. */
  constructor(
    readonly circuit: Circuit,
    private readonly borrowed?: (variable: Variable) => Literal | undefined,
  ) {}

  /** An input or a latch, made when it is first needed. */
  startOf(variable: Variable): Literal {
    let signal = this.starts.get(variable) ?? this.borrowed?.(variable);
    if (signal === undefined && isChosenEachScan(variable)) signal = this.circuit.input(variable.name);
    else if (signal === undefined) {
      const latch = this.circuit.latch(variable.name, variable.initial);
      this.unfinished.push([variable, latch]);
      signal = 2 * latch.node;
    }
    this.starts.set(variable, signal);
    return signal;
  }

  valueOf(variable: Variable): Literal {
    return this.values[variable.index] ?? this.startOf(variable);
  }

  set(variable: Variable, signal: Literal): void {
    while (this.values.length < variable.index) this.values.push(undefined);
    this.values[variable.index] = signal;
  }

  literalOf(expression: Expression): Literal {
    const { circuit } = this;
    if (expression.kind === 'constant') return expression.value ? HIGH : LOW;
    if (expression.kind === 'contact') return this.valueOf(expression.variable);
    const operands = expression.operands.map((operand) => this.literalOf(operand));
    if (expression.kind === 'same') return circuit.same(operands[0], operands[1]);
    return expression.kind === 'not'
      ? not(operands[0])
      : expression.kind === 'and'
        ? circuit.all(operands)
        : circuit.any(operands);
  }

  perform({ variable, value, rung }: Assignment): void {
    const { circuit } = this;
    const first = circuit.size;
    this.set(variable, this.literalOf(value));
    if (rung !== undefined)
      for (let node = first; node < circuit.size; node++) if (circuit.isGate(node)) this.rungAt.set(node, rung);
  }

  /** After the last assignment, and again after more latches have been asked for. */
  connectLatches(): void {
    for (const [variable, latch] of this.unfinished.splice(0)) latch.next = this.valueOf(variable);
  }

  choicesOf(witness: Witness): Choices {
    this.byNode ??= new Map([...this.starts].map(([variable, signal]) => [signal >> 1, variable]));
    const variablesAt = (nodes: readonly number[]): Set<Variable> =>
      new Set(nodes.flatMap((node) => this.byNode?.get(node) ?? []));
    return { start: variablesAt(witness.start), scans: witness.inputs.map(variablesAt) };
  }
}
