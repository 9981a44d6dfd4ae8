// Finds which of some literals are true after every scan of every run. Stuck coils and vacuous conditions are found in
// this way, so neither is reported until it has been proved.

import type { Circuit, Literal } from '../../checker/circuit/circuit.js';
import { type Budget, LimitReached } from '../../checker/core/budget.js';
import { type Decision, Prover } from '../../checker/symbolic/prover.js';
import { neverSeenFalse } from '../../checker/symbolic/simulation.js';

const SIMULATED_SCANS = 200;
/** In the prover's own measure of work. It comes to a few seconds. */
const MAX_EFFORT = 100_000_000;

/** A literal that is in neither set is false in some run. */
export interface Constancy {
  readonly alwaysTrue: ReadonlySet<Literal>;
  readonly undecided: ReadonlySet<Literal>;
}

/**
 * Random simulation rules out most of the literals, and only the rest go to the prover. That relies on the simulated
 * runs meeting the assumptions, which test/ladder/reductions.test.ts checks. If a limit is reached, all are undecided.
 */
export function decideConstancy(circuit: Circuit, literals: readonly Literal[], budget: Budget): Constancy {
  try {
    const properties = neverSeenFalse(circuit, literals, SIMULATED_SCANS, budget);
    if (properties.length === 0) return { alwaysTrue: new Set(), undecided: new Set() };
    const decisions = new Prover(circuit, { properties, effort: MAX_EFFORT }, {}, budget).run();
    const withVerdict = (verdict: Decision['verdict']): Set<Literal> =>
      new Set(properties.filter((_, index) => decisions[index].verdict === verdict));
    return { alwaysTrue: withVerdict('holds'), undecided: withVerdict('unknown') };
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return { alwaysTrue: new Set(), undecided: new Set(literals) };
  }
}
