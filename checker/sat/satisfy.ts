import type { Budget } from '../core/budget.js';
import { CdclSolver } from './cdcl.js';
import { type Formula, fromDimacs } from './dimacs.js';
import { DpllSolver } from './dpll.js';
import { ProofLog } from './proof.js';
import type { Solver } from './solver.js';

export const SOLVERS = { cdcl: CdclSolver, dpll: DpllSolver };
export type SolverName = keyof typeof SOLVERS;

export interface Satisfiability {
  /** A true literal for each variable. Absent if there is no model. */
  readonly model?: readonly number[];
  readonly conflicts: number;
  readonly decisions: number;
}

/** `writeProof` gets the lines of an LRAT proof. */
export function solverFor(
  formula: Formula,
  name: SolverName,
  budget: Budget,
  writeProof?: (line: string) => void,
): Solver {
  const solver = new SOLVERS[name](budget, writeProof && new ProofLog(formula.clauses.length, writeProof));
  while (solver.variables < formula.variables) solver.newVariable();
  for (const clause of formula.clauses) solver.addClause(clause.map(fromDimacs));
  return solver;
}

export function satisfy(
  formula: Formula,
  name: SolverName,
  budget: Budget,
  writeProof?: (line: string) => void,
): Satisfiability {
  const solver = solverFor(formula, name, budget, writeProof);
  const answer = solver.solve();
  const { conflicts, decisions } = solver;
  if (answer === 'unsatisfiable') return { conflicts, decisions };
  const model = Array.from({ length: formula.variables }, (_, i) => (solver.isTrue(2 * i) ? i + 1 : -i - 1));
  if (!formula.clauses.every((clause) => clause.some((literal) => model[Math.abs(literal) - 1] === literal)))
    throw new Error("the solver's model does not satisfy the formula");
  return { model, conflicts, decisions };
}
