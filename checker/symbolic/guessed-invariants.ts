// The largest inductive subset of some guesses about the state: Flanagan and Leino, "Houdini, an annotation assistant
// for ESC/Java" (2001).
//
// It is for guesses that lean on one another so much that one solver with the whole step in it is quickest. The solver
// keeps what it has proved of the next state, so a proof may use those before it, and simple guesses should go first.
// test/checker/learning.test.ts compares it with explicit search.

import type { Circuit, Clause, Literal } from '../circuit/circuit.js';
import { StateLogic } from '../circuit/state-logic.js';
import type { Budget } from '../core/budget.js';
import { CdclSolver } from '../sat/cdcl.js';
import { complement } from '../sat/literal.js';
import { Supergates } from './supergates.js';
import { Unrolling } from './unrolling.js';

/** An assumption that a proof does not need makes the solver work out more of the circuit. This keeps some back. */
export interface GuessGroup {
  readonly clauses: readonly Clause[];
  /** Whether much of the circuit follows from them. They are not assumed until the early guesses have been tried. */
  readonly isWide?: boolean;
  /** Whether they are likely to follow without the wide guesses. */
  readonly isEarly?: boolean;
}

export interface GuessedInvariant {
  /** The guesses that are inductive together. */
  readonly clauses: readonly Clause[];
  /** Those of the consequences that follow from them in every step. */
  readonly consequences: ReadonlySet<Literal>;
}

/** One fact, said of the latches and of their next values. */
interface Guess {
  readonly clause: Clause;
  readonly group: GuessGroup;
  readonly before: Literal;
  readonly after: Literal;
}

/** So many of the gates nearest to a goal are the first that the solver decides on. */
const NEIGHBOURHOOD = 300;
/** A guess that needs more conflicts than this is dropped. */
const PATIENCE = 200_000;

/** One step of the circuit in a solver, and the goals that have been seen to fail in it. */
class Round {
  readonly failed = new Set<Literal>();
  private readonly unrolling: Unrolling;

  constructor(
    supergates: Supergates,
    private readonly solver: CdclSolver,
    private readonly goals: readonly Literal[],
    guesses: readonly Guess[],
    private readonly budget: Budget,
  ) {
    this.unrolling = new Unrolling(supergates, solver, false);
    for (const literal of [...goals, ...guesses.map(({ before }) => before)]) this.unrolling.literalOf(literal, 0);
    this.unrolling.defineAll();
  }

  assume(guesses: readonly Guess[]): void {
    for (const { before } of guesses) this.solver.addClause([this.unrolling.literalOf(before, 0)]);
  }

  /** A step that breaks one goal mostly breaks others too, and they are spared a question of their own. */
  test(goals: readonly Literal[]): void {
    const { solver, unrolling, failed } = this;
    for (const [index, goal] of goals.entries()) {
      if (failed.has(goal)) continue;
      this.budget.activity = `induction, ${goals.length - index} to go`;
      this.budget.poll();
      const literal = unrolling.literalOf(goal, 0);
      if (solver.isFixed(literal)) continue;
      solver.prefer(unrolling.neighbourhood(literal, NEIGHBOURHOOD));
      const answer = solver.solve([complement(literal)], PATIENCE);
      if (answer === 'undecided') failed.add(goal);
      if (answer !== 'satisfiable') continue;
      for (const other of this.goals) if (!solver.isTrue(unrolling.literalOf(other, 0))) failed.add(other);
    }
  }
}

/** Leaves out the clauses that are not about the state alone, or that may be false at the start. */
function asGuesses(circuit: Circuit, groups: readonly GuessGroup[]): Guess[] {
  const facts = groups.flatMap((group) =>
    group.clauses.map((clause) => ({ clause, group, before: circuit.any(clause) })),
  );
  const literals = facts.map(({ before }) => before);
  const logic = new StateLogic(circuit, literals);
  return facts
    .filter(({ before }) => logic.isOfState(before) && logic.isTrueAtStart(before))
    .map(({ clause, group, before }) => ({ clause, group, before, after: logic.next(before) }));
}

function goalsOf(guesses: readonly Guess[]): Literal[] {
  return guesses.map(({ after }) => after);
}

export function proveGuesses(
  circuit: Circuit,
  groups: readonly GuessGroup[],
  consequences: readonly Literal[],
  budget: Budget,
): GuessedInvariant {
  let kept = asGuesses(circuit, groups);
  const observed = kept.flatMap(({ before, after }) => [before, after]);
  const supergates = new Supergates(circuit, [...observed, ...consequences]);
  const solver = new CdclSolver(budget);
  for (;;) {
    const round = new Round(supergates, solver, [...goalsOf(kept), ...consequences], kept, budget);
    round.assume(kept.filter(({ group }) => !group.isWide));
    round.test(goalsOf(kept.filter(({ group }) => group.isEarly)));
    // What has failed so far may yet follow from the wide guesses.
    round.failed.clear();
    round.assume(kept.filter(({ group }) => group.isWide));
    round.test(goalsOf(kept));
    const left = kept.filter(({ after }) => !round.failed.has(after));
    if (left.length === kept.length) {
      round.test(consequences);
      const proved = consequences.filter((literal) => !round.failed.has(literal));
      return { clauses: kept.map(({ clause }) => clause), consequences: new Set(proved) };
    }
    kept = left;
  }
}
