// Coils that are stuck, and conditions that hold for an idle reason: Beer, Ben-David, Eisner and Rodeh, "Efficient
// detection of vacuity in ACTL formulas" (1997). Either is reported only once it is proved.

import type { Circuit, Literal } from '../../checker/circuit/circuit.js';
import { type Budget, LimitReached } from '../../checker/core/budget.js';
import { Prover } from '../../checker/symbolic/prover.js';
import { neverSeenFalse } from '../../checker/symbolic/simulation.js';
import { not } from '../model/expression.js';
import type { Expression } from '../model/program.js';

const SIMULATED_SCANS = 200;
/** In the prover's measure: a few seconds. */
const EFFORT = 100_000_000;

export interface Constancy {
  readonly alwaysTrue: ReadonlySet<Literal>;
  readonly undecided: ReadonlySet<Literal>;
}

export function constancyOf(circuit: Circuit, signals: readonly Literal[], budget: Budget): Constancy {
  try {
    const properties = neverSeenFalse(circuit, signals, SIMULATED_SCANS, budget);
    const decisions =
      properties.length === 0 ? [] : new Prover(circuit, { properties, effort: EFFORT }, {}, budget).run();
    const those = (verdict: string): Set<Literal> =>
      new Set(properties.filter((_, index) => decisions[index].verdict === verdict));
    return { alwaysTrue: those('holds'), undecided: those('unknown') };
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return { alwaysTrue: new Set(), undecided: new Set(signals) };
  }
}

/** The operands of an expression that is, under any negation, a conjunction or a disjunction. */
function partsOf(expression: Expression, kind: 'and' | 'or'): Expression[] {
  if (expression.kind === kind) return expression.operands.flatMap((operand) => partsOf(operand, kind));
  const inner = expression.kind === 'not' ? expression.operands[0] : undefined;
  return inner?.kind === (kind === 'and' ? 'or' : 'and')
    ? inner.operands.flatMap((operand) => partsOf(not(operand), kind))
    : [expression];
}

/**
 * For each conjunct of a condition, its alternatives, any of which makes the others idle if it is always true.
 * In `a & b -> c` they are `!a`, `!b`, `!(a & b)` and `c`.
 */
export function alternativesOf(condition: Expression): Expression[][] {
  return partsOf(condition, 'and').map((conjunct) => {
    const finest = partsOf(conjunct, 'or');
    const written =
      conjunct.kind === 'or' ? conjunct.operands.filter((operand) => partsOf(operand, 'or').length > 1) : [];
    return finest.length === 1 ? [] : [...finest, ...written];
  });
}

/** By a table of 32 rows, each bit of a word being one. Five contacts fill it; with more the answer is false. */
export function isTautology(condition: Expression): boolean {
  const columns = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
  const contacts: string[] = [];
  const wordOf = (expression: Expression): number => {
    if (expression.kind === 'constant') return expression.value ? -1 : 0;
    if (expression.kind === 'contact') {
      const key = `${expression.variable.index} ${expression.age}`;
      return columns[contacts.includes(key) ? contacts.indexOf(key) : contacts.push(key) - 1];
    }
    const words = expression.operands.map(wordOf);
    if (expression.kind === 'not') return ~words[0];
    return words.reduce((a, b) => (expression.kind === 'and' ? a & b : expression.kind === 'or' ? a | b : ~(a ^ b)));
  };
  return (wordOf(condition) | 0) === -1 && contacts.length <= columns.length;
}
