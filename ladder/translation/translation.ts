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

/** A program and its requirements with no timer, counter or `prev` left. */
export interface BooleanScan extends Requirements {
  readonly assignments: readonly Assignment[];
  /** For parts of the conditions. */
  withoutAges(expression: Expression): Expression;
}

export function booleanScan(program: Program, requirements: Requirements): BooleanScan {
  const equations = new Equations(program);
  const [conditions, assumptions] = [requirements.conditions, requirements.assumptions].map((list) =>
    list.map((condition): Condition => ({ ...condition, expression: equations.withoutAges(condition.expression) })),
  );
  return {
    assignments: equations.assignments,
    conditions,
    assumptions,
    withoutAges: (expression) => equations.withoutAges(expression),
  };
}

export class Translation {
  readonly circuit: Circuit;
  readonly scan: ScanCircuit;
  /** Each is true in a step if its condition is true after that scan. */
  readonly properties: readonly NamedLiteral[];

  constructor(
    readonly source: BooleanScan,
    budget: Budget,
  ) {
    const scan = (this.scan = new ScanCircuit((this.circuit = new Circuit(budget))));
    const named = ({ name, expression }: Condition): NamedLiteral => ({ name, literal: scan.literalOf(expression) });
    for (const assignment of source.assignments) scan.perform(assignment);
    for (const assumption of source.assumptions) this.circuit.constraints.push(named(assumption));
    this.properties = source.conditions.map(named);
    scan.connectLatches();
  }

  /** The same for two files that differ only in comments, spacing or encoding. */
  get digest(): string {
    const hash = createHash('sha256');
    const { assignments, conditions, assumptions } = this.source;
    for (const { variable, value } of assignments)
      hash.update(`${JSON.stringify([variable.name, isChosenEachScan(variable), variable.initial])} ${show(value)}\n`);
    for (const list of [conditions, assumptions])
      hash.update(JSON.stringify(list.map(({ name, expression }) => [name, show(expression)])));
    return hash.digest('hex');
  }
}
