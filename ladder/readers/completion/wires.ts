// Readers give each element of a rung a wire of its own. This puts the value of a wire in the place where it is read,
// which brings back the contacts in series and in parallel as they were drawn.
//
// That is safe if the wire is read once, and nothing that its value depends on is written in between.
// test/ladder/l5x.test.ts holds it to that: it compares random rungs with a direct reading of them.

import { contact, forEachContact, substituted, variablesIn } from '../../model/expression.js';
import {
  type Action,
  actionsOf,
  type Expression,
  expressionsOf,
  type Rung,
  targetsOf,
  type Variable,
} from '../../model/program.js';

/** A wire with this many contacts stays a wire, so that no expression grows too deep. */
const MAX_CONTACTS_INLINED = 200;

export function inlineWires(rungs: readonly Rung[]): void {
  const reads = countReadsOfWires(rungs);
  for (const rung of rungs) {
    if (rung.actions.length !== 1) rung.actions = new WireInliner(reads).inline(rung.actions);
  }
}

function countReadsOfWires(rungs: readonly Rung[]): Map<Variable, number> {
  const reads = new Map<Variable, number>();
  for (const action of actionsOf(rungs)) {
    for (const expression of expressionsOf(action)) {
      // A guard has to stay one contact. Counting it twice keeps its wire from being inlined.
      const weight = expression === action.guard ? 2 : 1;
      forEachContact(expression, (variable) => {
        if (variable.role === 'wire') reads.set(variable, (reads.get(variable) ?? 0) + weight);
      });
    }
  }
  return reads;
}

/** Goes through the actions of one rung in order. */
class WireInliner {
  /** The actions so far. That of a wire leaves a gap when the wire is inlined. */
  private readonly actions: (Action | undefined)[] = [];
  /** The wires that may be inlined, each with its value and its place in `actions`. */
  private readonly candidates = new Map<Variable, { readonly place: number; readonly power: Expression }>();
  /** For each variable, the place of the last action so far that writes it. */
  private readonly lastWritten = new Map<Variable, number>();

  constructor(private readonly reads: ReadonlyMap<Variable, number>) {}

  inline(drafts: readonly Action[]): Action[] {
    const readContact = (variable: Variable, age: number): Expression =>
      this.takeValueOf(variable) ?? contact(variable, age);
    for (const draft of drafts) this.add(mapExpressions(draft, (expression) => substituted(expression, readContact)));
    return this.actions.filter((action) => action !== undefined);
  }

  private add(action: Action): void {
    const place = this.actions.length;
    this.actions.push(action);
    for (const target of targetsOf(action)) this.lastWritten.set(target, place);
    if (action.kind !== 'coil' || this.reads.get(action.variable) !== 1) return;
    if (contactCount(action.power) < MAX_CONTACTS_INLINED) {
      this.candidates.set(action.variable, { place, power: action.power });
    }
  }

  /** If the variable is a wire that can be inlined here, removes the action that writes it and gives its value. */
  private takeValueOf(variable: Variable): Expression | undefined {
    const wire = this.candidates.get(variable);
    if (wire === undefined) return undefined;
    const isStale = [...variablesIn([wire.power])].some((read) => (this.lastWritten.get(read) ?? -1) > wire.place);
    if (isStale) return undefined;
    this.actions[wire.place] = undefined;
    return wire.power;
  }
}

function contactCount(expression: Expression): number {
  let count = 0;
  forEachContact(expression, () => {
    count++;
  });
  return count;
}

function mapExpressions(action: Action, change: (expression: Expression) => Expression): Action {
  const guard = change(action.guard);
  if (action.kind !== 'counter') return { ...action, guard, power: change(action.power) };
  return {
    ...action,
    guard,
    up: change(action.up),
    down: change(action.down),
    reset: change(action.reset),
    load: change(action.load),
  };
}
