import type { Circuit } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { CdclSolver } from '../sat/cdcl.js';
import { Supergates } from './supergates.js';
import { Unrolling } from './unrolling.js';

export interface Contradiction {
  /** Indexes of constraints, none of which can be left out. */
  readonly constraints: readonly number[];
  /** No run of this many steps meets them. */
  readonly steps: number;
}

/** How far constraints that look at earlier steps are followed. */
const STEPS_TRIED = 8;

/** Under constraints that no run meets, everything would hold. */
export function contradictionIn(circuit: Circuit, budget: Budget): Contradiction | undefined {
  const signals = circuit.constraints.map(({ literal: signal }) => signal);
  if (signals.length === 0) return undefined;
  const unrolling = new Unrolling(new Supergates(circuit, signals), new CdclSolver(budget), true);
  const hasMemory = [...circuit.cone(signals, false)].some((node) => circuit.latchAt.has(node));
  for (let steps = 1; steps <= (hasMemory ? STEPS_TRIED : 1); steps++) {
    const literals = signals.map((signal) =>
      unrolling.conjunctionOf(Array.from({ length: steps }, (_, step) => unrolling.literalOf(signal, step))),
    );
    if (unrolling.solve(literals) === 'satisfiable') continue;
    let { core } = unrolling.solver;
    for (const literal of core) {
      const others = core.filter((other) => other !== literal);
      if (unrolling.solve(others) === 'unsatisfiable') core = others;
    }
    return { constraints: [...literals.keys()].filter((index) => core.includes(literals[index])), steps };
  }
  return undefined;
}
