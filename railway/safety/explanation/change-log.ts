// Records each change of a coil as a program runs, with the contacts that brought it about.

import type { Action, Expression, Program, Rung, Variable } from '../../../ladder/model/program.js';
import { expressionsOf } from '../../../ladder/model/program.js';
import type { Run } from '../../../ladder/model/scan.js';

export interface CoilChange {
  readonly variable: Variable;
  readonly value: boolean;
  readonly rung: Rung;
  /** It counts from 1. */
  readonly scan: number;
  /** The last earlier change of each contact that let it happen. */
  readonly after: readonly CoilChange[];
  /** The contacts that let it happen, and that no rung had changed yet. */
  readonly unchanged: readonly Variable[];
}

/** The contacts that give an expression its present value: all of a closed series, and the closed ones in parallel. */
function decidingContacts(run: Run, expression: Expression): Variable[] {
  if (expression.kind === 'constant') return [];
  if (expression.kind === 'contact') return [expression.variable];
  const value = run.valueOf(expression);
  const isJunction = expression.kind === 'and' || expression.kind === 'or';
  const deciding = expression.operands.filter((operand) => !isJunction || run.valueOf(operand) === value);
  return deciding.flatMap((operand) => decidingContacts(run, operand));
}

export class ChangeLog {
  readonly changes: CoilChange[] = [];
  private readonly lastChangeOf = new Map<Variable, CoilChange>();
  private readonly rungOf: ReadonlyMap<Action, Rung>;

  constructor(program: Program) {
    this.rungOf = new Map(program.rungs.flatMap((rung) => rung.actions.map((action) => [action, rung])));
  }

  /** Just before an action changes a variable. */
  record(run: Run, action: Action, variable: Variable): void {
    const rung = this.rungOf.get(action);
    if (rung === undefined) return;
    const contacts = new Set(expressionsOf(action).flatMap((expression) => decidingContacts(run, expression)));
    const change = {
      variable,
      value: !run.isTrue(variable),
      rung,
      scan: run.scans,
      after: [...contacts].flatMap((contact) => this.lastChangeOf.get(contact) ?? []),
      unchanged: [...contacts].filter((contact) => !this.lastChangeOf.has(contact)),
    };
    this.changes.push(change);
    this.lastChangeOf.set(variable, change);
  }
}
