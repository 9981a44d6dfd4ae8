// Looks for constraints of a circuit that contradict one another. Under constraints that no run meets, every property
// would hold, and the proofs would mean nothing.

import type { Circuit } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { CdclSolver } from '../sat/cdcl.js';
import type { SolverLiteral } from '../sat/literal.js';
import { Supergates } from './supergates.js';
import { Unrolling } from './unrolling.js';

export interface Contradiction {
  /** The indexes of the constraints that contradict one another. None of them can be left out. */
  readonly constraints: readonly number[];
  /** No run of this many steps meets them. */
  readonly steps: number;
}

/** The longest runs that are tried, if the constraints read latches. If they do not, one step is like any other. */
const MAX_STEPS = 8;

/** After `unsatisfiable`: leaves out each assumption of the solver's core that the contradiction can do without. */
function minimiseCore(unrolling: Unrolling): SolverLiteral[] {
  const firstCore = unrolling.solver.core;
  let core = firstCore;
  for (const assumption of firstCore) {
    const others = core.filter((other) => other !== assumption);
    if (unrolling.solve(others) === 'unsatisfiable') core = others;
  }
  return core;
}

export function contradictionIn(circuit: Circuit, budget: Budget): Contradiction | undefined {
  const constraints = circuit.constraints.map(({ literal }) => literal);
  if (constraints.length === 0) return undefined;
  const unrolling = new Unrolling(new Supergates(circuit, constraints), new CdclSolver(budget), true);
  const readsLatches = [...circuit.cone(constraints, false)].some((node) => circuit.latchAt.has(node));
  const maxSteps = readsLatches ? MAX_STEPS : 1;
  for (let steps = 1; steps <= maxSteps; steps++) {
    // One assumption for each constraint says that it holds in all of the steps.
    const assumptions = constraints.map((constraint) =>
      unrolling.conjunctionOf(Array.from({ length: steps }, (_, step) => unrolling.literalOf(constraint, step))),
    );
    if (unrolling.solve(assumptions) === 'satisfiable') continue;
    const core = minimiseCore(unrolling);
    return { constraints: [...assumptions.keys()].filter((index) => core.includes(assumptions[index])), steps };
  }
  return undefined;
}
