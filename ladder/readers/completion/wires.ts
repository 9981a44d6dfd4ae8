// Readers give each element of a rung a wire. This joins them into the series and parallel form that was drawn.

import { contact, forEachContact, substituted, variablesIn } from '../../model/expression.js';
import {
  type Action,
  type Expression,
  expressionsOf,
  type Rung,
  targetsOf,
  type Variable,
} from '../../model/program.js';

const LARGEST_JOINED = 200;

function withExpressions(action: Action, change: (expression: Expression) => Expression): Action {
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

/** A wire that is read once gives way to its value, unless something that this reads is written in between. */
export function joinWires(rungs: readonly Rung[]): void {
  const reads = new Map<Variable, number>();
  for (const { actions } of rungs) {
    for (const action of actions) {
      for (const expression of expressionsOf(action)) {
        // A guard has to stay one contact.
        const weight = expression === action.guard ? 2 : 1;
        forEachContact(expression, (variable) => {
          if (variable.role === 'wire') reads.set(variable, (reads.get(variable) ?? 0) + weight);
        });
      }
    }
  }
  for (const rung of rungs) {
    if (rung.actions.length === 1) continue;
    const kept: (Action | undefined)[] = [];
    const waiting = new Map<Variable, { index: number; power: Expression }>();
    const lastWritten = new Map<Variable, number>();
    const valueOf = (variable: Variable, age: number): Expression => {
      const wire = waiting.get(variable);
      if (
        wire === undefined ||
        [...variablesIn([wire.power])].some((each) => (lastWritten.get(each) ?? -1) > wire.index)
      )
        return contact(variable, age);
      kept[wire.index] = undefined;
      return wire.power;
    };
    for (const drafted of rung.actions) {
      const action = withExpressions(drafted, (expression) => substituted(expression, valueOf));
      const index = kept.push(action) - 1;
      for (const target of targetsOf(action)) lastWritten.set(target, index);
      if (action.kind !== 'coil' || reads.get(action.variable) !== 1) continue;
      let size = 0;
      forEachContact(action.power, () => size++);
      if (size < LARGEST_JOINED) waiting.set(action.variable, { index, power: action.power });
    }
    rung.actions = kept.filter((action) => action !== undefined);
  }
}
