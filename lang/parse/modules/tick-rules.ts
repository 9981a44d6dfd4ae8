// Recognises the tick rules of Real-Time Maude, `{t} => {t'} in time u`, which are the rules that let time pass.

import type { Statement } from '../flat/module.js';
import { type Term, type TermVariable, variableKey } from '../flat/term.js';
import type { Signature } from '../signature/signature.js';
import { unboundVariables } from './bindings.js';

/** The right side of a tick rule, `state in time duration`. */
export interface TickParts {
  readonly state: Term;
  readonly duration: Term;
}

/** The parts of a statement's right side, or undefined if it is not a tick rule. */
export function tickParts(statement: Statement, signature: Signature): TickParts | undefined {
  if (statement.type !== 'rule' || statement.right.type !== 'application') return undefined;
  if (signature.resolve(statement.right.operator).builtin !== 'in-time') return undefined;
  const [state, duration] = statement.right.args;
  return { state, duration };
}

/**
 * The duration of a tick rule, if it is a variable that nothing binds and the only such variable. The time sampling
 * strategy chooses its value.
 */
export function sampledVariable(statement: Statement, signature: Signature): TermVariable | undefined {
  const parts = tickParts(statement, signature);
  if (parts === undefined) return undefined;
  const { state, duration } = parts;
  if (duration.type !== 'variable') return undefined;
  const unbound = unboundVariables([statement.left], statement.condition, [state, duration]);
  return unbound.length === 1 && variableKey(unbound[0]) === variableKey(duration) ? duration : undefined;
}
