// Joint induction for guesses that speak of the state alone, and that lean on one another so much that one solver with
// the whole step in it is quicker than a window for each. Flanagan and Leino, "Houdini, an annotation assistant for
// ESC/Java" (2001).

import { type Circuit, LOW, not, type Literal } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import { CdclSolver } from '../sat/cdcl.js';
import { Supergates } from './supergates.js';
import { Simulation } from './simulation.js';
import { Unrolling } from './unrolling.js';

/** One fact, said of the latches and of their next values. */
interface Guess {
  readonly before: Literal;
  readonly after: Literal;
}

const NEIGHBOURHOOD = 300;
/** A guess that needs more conflicts than this is dropped. */
const PATIENCE = 200_000;

/** Those that are true at the start, and read only latches with initial values. */
function trueAtFirst(circuit: Circuit, signals: readonly Literal[]): Guess[] {
  const start = new Simulation(circuit);
  start.evaluate();
  const next = new Map<number, Literal>([[0, LOW]]);
  const nextOf = (signal: Literal): Literal => (next.get(signal >> 1) as Literal) ^ (signal & 1);
  for (const node of Int32Array.from(circuit.cone(signals, false)).sort()) {
    const [latch, left, right] = [circuit.latchAt.get(node), circuit.left[node], circuit.right[node]];
    if (latch?.initial !== undefined) next.set(node, latch.next);
    else if (circuit.isGate(node) && next.has(left >> 1) && next.has(right >> 1))
      next.set(node, circuit.and(nextOf(left), nextOf(right)));
  }
  return signals
    .filter((signal) => next.has(signal >> 1) && start.wordOf(signal) !== 0)
    .map((before) => ({ before, after: nextOf(before) }));
}

/**
 * Signals that are true in every step: the largest inductive set of guesses, each said of the state after the step,
 * and those of `consequences` that follow from it. A proof may use the ones before it, so simple guesses go first.
 */
export function provedGuesses(
  circuit: Circuit,
  guesses: readonly Literal[],
  consequences: readonly Literal[],
  budget: Budget,
): Literal[] {
  let kept = trueAtFirst(circuit, guesses);
  const cells = new Supergates(circuit, [...kept.flatMap(({ before, after }) => [before, after]), ...consequences]);
  const solver = new CdclSolver(budget);
  for (;;) {
    const unrolling = new Unrolling(cells, solver, false);
    const goals = [...kept.map(({ after }) => after), ...consequences];
    const literals = goals.map((signal) => unrolling.literalOf(signal, 0));
    for (const { before } of kept) solver.addClause([unrolling.literalOf(before, 0)]);
    unrolling.defineAll();
    const failed = new Set<number>();
    for (const [index, literal] of literals.entries()) {
      if (index === kept.length && kept.some((_, each) => failed.has(each))) break;
      if (failed.has(index)) continue;
      budget.activity = `induction, ${goals.length - index} to go`;
      budget.poll();
      solver.prefer(unrolling.neighbourhood(literal, NEIGHBOURHOOD));
      const answer = solver.solve([not(literal)], PATIENCE);
      if (answer === 'undecided') failed.add(index);
      else if (answer === 'satisfiable') literals.forEach((each, other) => solver.isTrue(each) || failed.add(other));
    }
    const left = kept.filter((_, index) => !failed.has(index));
    if (left.length === kept.length) return goals.filter((_, index) => !failed.has(index));
    kept = left;
  }
}
