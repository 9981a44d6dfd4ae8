// Checks a temporal formula on a system. It builds the automaton of the formula's negation, searches the product of the
// two for a strongly connected component that is accepting and fair, and makes a counterexample of that.

import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Path, statesOf } from '../core/system.js';
import { type CoverageCounts, newTruth } from '../storage/coverage-counts.js';
import { NodeSet } from '../storage/node-set.js';
import { Automaton } from './automaton.js';
import { SccSearch } from './scc.js';
import { CounterexampleBuilder } from './counterexample.js';
import { type LabelledRun, violates } from './evaluate.js';
import { type Fairness, fairPart } from './fairness.js';
import { type Formula, type Formulas, propositionsOf } from './formula.js';
import { Product, type Restriction } from './product.js';

export interface TemporalQuestion {
  readonly system: ExplicitSystem;
  /** The table that made `formula`. Its negation is added there. */
  readonly formulas: Formulas;
  readonly formula: Formula;
  readonly fairness: readonly Fairness[];
  /** The search evaluates propositions through this, so it must have been made for just those of the formula. */
  readonly coverage: CoverageCounts;
  readonly budget: Budget;
  /** The transitions that the search may take, if not all. Finding no violation then says nothing of the others. */
  readonly allows?: Restriction;
}

/**
 * A fair run that violates the formula, if there is one. The run is finite if it violates the formula however it goes
 * on. Fairness then makes no difference, since every finite run can be continued fairly.
 */
export function findViolation(question: TemporalQuestion): Path | undefined {
  const { system, formulas, formula, fairness, coverage, budget, allows } = question;
  const automaton = new Automaton(formulas, formulas.not(formula), (duration) => system.timeOf(duration), budget);
  const product = new Product(system, automaton, coverage, budget, allows);
  // With fairness, wait until a component is complete: a fair cycle may need nodes that are found after it accepts.
  const search = new SccSearch(product, budget, { whole: fairness.length > 0 });
  for (const nodes of search.acceptingComponents(product.initialNodes)) {
    // A satisfied node comes alone. The formula is violated there whatever follows, so no fair cycle is needed.
    const component = product.isSatisfied(nodes[0]) ? new NodeSet(nodes) : fairPart(product, nodes, fairness, budget);
    if (component === undefined) continue;
    const builder = new CounterexampleBuilder(product, component, fairness, budget);
    const path = builder.build((node) => search.hasVisited(node));
    return trimLastMove(path, question);
  }
  return undefined;
}

/**
 * Drops the last move of a finite counterexample if the rest still violates the formula. That is often so, because the
 * automaton reads a state's propositions only on the move out of that state.
 */
function trimLastMove(path: Path, { system, formulas, formula }: TemporalQuestion): Path {
  if (path.loop !== undefined || path.moves.length === 0) return path;
  const shorter = { start: path.start, moves: path.moves.slice(0, -1) };
  const run = runOf(system, shorter, propositionsOf([formula]));
  return violates(run, formulas, formula) ? shorter : path;
}

function runOf(system: ExplicitSystem, path: Path, propositions: readonly number[]): LabelledRun {
  const truths = statesOf(path).map((state) => {
    const truth = newTruth(propositions);
    for (const proposition of propositions) truth[proposition] = system.holds(state, proposition) ? 1 : 0;
    return truth;
  });
  return { truths, delays: path.moves.map((move) => system.timeOf(move.duration)), loop: path.loop };
}
