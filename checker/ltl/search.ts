import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Path, statesOf } from '../core/system.js';
import type { CoverageCounts } from '../storage/coverage-counts.js';
import { NodeSet } from '../storage/node-set.js';
import { Automaton } from './automaton.js';
import { SccSearch } from './scc.js';
import { CounterexampleBuilder } from './counterexample.js';
import { type Run, violates } from './evaluate.js';
import { type Fairness, fairPart } from './fairness.js';
import { type Formula, type Formulas, propositionsOf } from './formula.js';
import { Product, type Restriction } from './product.js';

export interface TemporalQuestion {
  readonly system: ExplicitSystem;
  readonly formulas: Formulas;
  readonly formula: Formula;
  readonly fairness: readonly Fairness[];
  readonly census: CoverageCounts;
  readonly budget: Budget;
  readonly allows?: Restriction;
}

/**
 * A fair run that violates the formula, if there is one. It is finite where it violates the formula
 * however it goes on: every finite run can be continued fairly.
 */
export function findViolation(question: TemporalQuestion): Path | undefined {
  const { system, formulas, formula, fairness, budget } = question;
  const automaton = new Automaton(formulas, formulas.not(formula), (duration) => system.timeOf(duration), budget);
  const product = new Product(system, automaton, question.census, budget, question.allows);
  const search = new SccSearch(product, budget, { whole: fairness.length > 0 });
  for (const nodes of search.acceptingComponents(product.initialNodes)) {
    const component = product.isSatisfied(nodes[0]) ? new NodeSet(nodes) : fairPart(product, nodes, fairness, budget);
    if (component === undefined) continue;
    const path = new CounterexampleBuilder(product, component, fairness, budget).build((node) =>
      search.hasVisited(node),
    );
    return trimmed(path, question);
  }
  return undefined;
}

/** The automaton gives its answer one step late; a finite run often needs no such step. */
function trimmed(path: Path, { system, formulas, formula }: TemporalQuestion): Path {
  if (path.loop !== undefined || path.moves.length === 0) return path;
  const shorter = { start: path.start, moves: path.moves.slice(0, -1) };
  return violates(runOf(system, shorter, propositionsOf([formula])), formulas, formula) ? shorter : path;
}

function runOf(system: ExplicitSystem, path: Path, propositions: readonly number[]): Run {
  const truths = statesOf(path).map((state) => {
    const truth = new Uint8Array(Math.max(-1, ...propositions) + 1);
    for (const proposition of propositions) truth[proposition] = system.holds(state, proposition) ? 1 : 0;
    return truth;
  });
  return { truths, delays: path.moves.map((move) => system.timeOf(move.duration)), loop: path.loop };
}
