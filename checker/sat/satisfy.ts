// Solves a whole formula with one of the SAT solvers, chosen by name.

import type { Budget } from '../core/budget.js';
import { CdclSolver } from './cdcl.js';
import { type CnfFormula, fromDimacs } from './dimacs.js';
import { DpllSolver } from './dpll.js';
import { ProofLog } from './proof.js';
import type { Solver } from './solver.js';

export const SOLVERS = { cdcl: CdclSolver, dpll: DpllSolver };
export type SolverName = keyof typeof SOLVERS;

export interface Satisfiability {
  /** For each variable in order, its true literal as in DIMACS. Absent if there is no model. */
  readonly model?: readonly number[];
  readonly conflicts: number;
  readonly decisions: number;
}

/** A solver that has been given the formula. `writeProof` gets the lines of an LRAT proof. */
export function solverFor(
  formula: CnfFormula,
  name: SolverName,
  budget: Budget,
  writeProof?: (line: string) => void,
): Solver {
  const proof = writeProof && new ProofLog(formula.clauses.length, writeProof);
  const solver = new SOLVERS[name](budget, proof);
  while (solver.variables < formula.variables) solver.newVariable();
  for (const clause of formula.clauses) solver.addClause(clause.map(fromDimacs));
  return solver;
}

function modelOf(solver: Solver, { variables }: CnfFormula): number[] {
  return Array.from({ length: variables }, (_, index) => {
    const variable = index + 1;
    return solver.isTrue(fromDimacs(variable)) ? variable : -variable;
  });
}

function isModel(model: readonly number[], { clauses }: CnfFormula): boolean {
  return clauses.every((clause) => clause.some((literal) => model[Math.abs(literal) - 1] === literal));
}

/** Decides whether a formula has a model. One that is found is checked against the formula before it is returned. */
export function satisfy(
  formula: CnfFormula,
  name: SolverName,
  budget: Budget,
  writeProof?: (line: string) => void,
): Satisfiability {
  const solver = solverFor(formula, name, budget, writeProof);
  const answer = solver.solve();
  const { conflicts, decisions } = solver;
  if (answer === 'unsatisfiable') return { conflicts, decisions };
  const model = modelOf(solver, formula);
  if (!isModel(model, formula)) throw new Error("the solver's model does not satisfy the formula");
  return { model, conflicts, decisions };
}
