// A miter: two versions of a program in one circuit, with the same inputs, and checks that they agree.
//
// It uses speculative reduction. Once a tied variable has its last value of the scan, the current version goes on with
// the former version's value in its place. An unchanged rung then makes the very same gates, and needs no proof.
// That is sound only if every tie is checked too, and test/ladder/random.test.ts compares it with a plain search.
// Mony, Baumgartner, Paruthi and Kanzelman, "Exploiting suspected redundancy without proving it" (2005).

import { Circuit, HIGH, type Literal, LOW } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import type { Variable } from '../model/program.js';
import { ScanCircuit } from '../translation/scan-circuit.js';
import type { VersionCorrespondence } from './correspondence.js';

export class Miter {
  readonly circuit: Circuit;
  readonly current: ScanCircuit;
  readonly former: ScanCircuit;
  /** The literals that must always be true. Each has the tied variables that it checks, if it checks any. */
  readonly checks = new Map<Literal, Variable[]>();

  constructor(
    private readonly correspondence: VersionCorrespondence,
    budget: Budget,
  ) {
    const { inputs, ties } = correspondence;
    const expiries = correspondence.sharedExpiries();
    this.circuit = new Circuit(budget);
    this.former = new ScanCircuit(this.circuit);
    this.current = new ScanCircuit(this.circuit, (variable) => {
      const other = inputs.get(variable) ?? ties.get(variable) ?? expiries.get(variable);
      return other === undefined ? undefined : this.former.startOf(other);
    });
    for (const assignment of correspondence.former.scan.assignments) this.former.perform(assignment);
    this.performCurrentScan();
    this.checkOutputs();
    for (const { name, expression } of correspondence.current.scan.assumptions) {
      this.circuit.constraints.push({ name, literal: this.current.literalOf(expression) });
    }
    this.current.connectLatches();
    this.former.connectLatches();
  }

  private performCurrentScan(): void {
    const { current, former, correspondence } = this;
    const { assignments } = correspondence.current.scan;
    const lastWrites = new Map(assignments.map((assignment) => [assignment.variable, assignment]));
    for (const assignment of assignments) {
      current.perform(assignment);
      const { variable } = assignment;
      const tied = correspondence.ties.get(variable);
      if (tied === undefined || lastWrites.get(variable) !== assignment) continue;
      this.checkEqual(current.valueOf(variable), former.valueOf(tied), [variable]);
      current.set(variable, former.valueOf(tied));
    }
  }

  private checkOutputs(): void {
    for (const { current, former } of this.correspondence.outputs) {
      const now = current === undefined ? LOW : this.current.valueOf(current);
      const before = former === undefined ? LOW : this.former.valueOf(former);
      this.checkEqual(now, before, []);
    }
  }

  private checkEqual(first: Literal, second: Literal, tiedVariables: readonly Variable[]): void {
    const check = this.circuit.same(first, second);
    if (check !== HIGH) this.checks.set(check, [...(this.checks.get(check) ?? []), ...tiedVariables]);
  }
}
