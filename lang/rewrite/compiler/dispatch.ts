// Finds runs of equations that a `switch` on one argument can tell apart, so that they need not be tried one by one.
//
// An equation joins a run only if it can match just one small integer, or just one top operator, at that argument.
// Equations in different cases then never apply to the same term, and those in one case keep their order.
// test/lang/rewrite/fast-paths.test.ts holds it to that.

import type { RewriteClause } from '../interpreter/clause.js';
import type { Pattern } from '../matching/pattern.js';
import type { TermStore } from '../terms/store.js';
import { leftArguments } from './call-graph.js';

/** With fewer cases than this, testing each is as fast as a switch. */
const MIN_CASES = 5;

export interface EquationSwitch {
  /** The argument that is looked at. */
  readonly position: number;
  /** By the term for a small integer, which is negative, or by the id of an operator, which is not. */
  readonly cases: ReadonlyMap<number, readonly RewriteClause[]>;
  /** The index of the first equation after the run. */
  readonly end: number;
}

/** The switch with the most cases for a run that starts at the equation `start`, if one is worth writing. */
export function findSwitch(
  store: TermStore,
  equations: readonly RewriteClause[],
  start: number,
): EquationSwitch | undefined {
  let best: EquationSwitch | undefined;
  for (const position of leftArguments(equations[start]).keys()) {
    const candidate = switchOn(store, equations, start, position);
    if (best === undefined || candidate.cases.size > best.cases.size) best = candidate;
  }
  return best !== undefined && best.cases.size >= MIN_CASES ? best : undefined;
}

/** The source for the key of a term among the cases. */
export function switchKeySource(term: string): string {
  return `${term} < 0 ? ${term} : words[${term}]`;
}

function switchOn(
  store: TermStore,
  equations: readonly RewriteClause[],
  start: number,
  position: number,
): EquationSwitch {
  const cases = new Map<number, RewriteClause[]>();
  let end = start;
  while (end < equations.length) {
    const key = keyOf(store, leftArguments(equations[end])[position]);
    if (key === undefined) break;
    cases.set(key, [...(cases.get(key) ?? []), equations[end]]);
    end++;
  }
  return { position, cases, end };
}

/** The key of every term that the pattern can match, if they all have the same. */
function keyOf(store: TermStore, pattern: Pattern): number | undefined {
  if (pattern.type === 'literal' && pattern.literal.family === 'integer') {
    const term = store.literal(pattern.literal);
    return term < 0 ? term : undefined;
  }
  if (pattern.type !== 'application') return undefined;
  const { operator } = pattern;
  return operator.collapses || operator.builtin !== undefined ? undefined : operator.id;
}
