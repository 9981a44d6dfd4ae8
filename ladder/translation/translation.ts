// The two steps from a program to a circuit. `booleanScan` reduces the program and its requirements to Boolean
// assignments, and `Translation` turns those into gates. One step of the circuit is one scan of the program.

import { createHash } from 'node:crypto';
import { Circuit, type NamedLiteral } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import { show } from '../model/expression.js';
import {
  type Condition,
  type Expression,
  isChosenEachScan,
  type Program,
  type Requirements,
} from '../model/program.js';
import { type Assignment, Equations } from './equations.js';
import { ScanCircuit } from './scan-circuit.js';

/** A program and its requirements with no timer, counter or `prev` left in them. */
export interface BooleanScan extends Requirements {
  readonly assignments: readonly Assignment[];
  /** Removes `prev` from a part of a condition. Other expressions may need memory that the assignments do not keep. */
  withoutAges(expression: Expression): Expression;
}

export function booleanScan(program: Program, requirements: Requirements): BooleanScan {
  const equations = new Equations(program);
  const withoutAges = (expression: Expression): Expression => equations.withoutAges(expression);
  const translate = (condition: Condition): Condition => ({
    ...condition,
    expression: withoutAges(condition.expression),
  });
  const conditions = requirements.conditions.map(translate);
  const assumptions = requirements.assumptions.map(translate);
  return { assignments: equations.assignments, conditions, assumptions, withoutAges };
}

/** The circuit of a scan. The assumptions are its constraints, and the conditions its properties. */
export class Translation {
  readonly circuit: Circuit;
  readonly scan: ScanCircuit;
  /** One for each condition. It is true in a step if the condition is true after that scan. */
  readonly properties: readonly NamedLiteral[];

  constructor(
    readonly source: BooleanScan,
    budget: Budget,
  ) {
    this.circuit = new Circuit(budget);
    this.scan = new ScanCircuit(this.circuit);
    for (const assignment of source.assignments) this.scan.perform(assignment);
    for (const assumption of source.assumptions) this.circuit.constraints.push(this.namedLiteralOf(assumption));
    this.properties = source.conditions.map((condition) => this.namedLiteralOf(condition));
    this.scan.connectLatches();
  }

  /** A SHA-256 hash of the logic. It is the same for two files that differ only in comments, spacing or encoding. */
  get digest(): string {
    const hash = createHash('sha256');
    const { assignments, conditions, assumptions } = this.source;
    for (const { variable, value } of assignments) {
      const target = JSON.stringify([variable.name, isChosenEachScan(variable), variable.initial]);
      hash.update(`${target} ${show(value)}\n`);
    }
    for (const list of [conditions, assumptions]) {
      hash.update(JSON.stringify(list.map(({ name, expression }) => [name, show(expression)])));
    }
    return hash.digest('hex');
  }

  private namedLiteralOf({ name, expression }: Condition): NamedLiteral {
    return { name, literal: this.scan.literalOf(expression) };
  }
}
