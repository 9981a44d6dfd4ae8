// What the learner has to prove: the literals of the properties, and the lemmas that they rest on. A lemma is open until
// it is proved, or dropped for want of a proof.

import { type Clause, type Literal, LOW, not } from '../circuit/circuit.js';
import type { CircuitSimulator } from '../symbolic/simulation.js';
import type { StateLogic } from './state-logic.js';
import { normalClause, type StepSolver } from './step-solver.js';

/** A lemma, or one literal of a property. */
export interface Goal {
  /** The literals that are all true in a step that breaks it. */
  readonly failure: readonly Literal[];
  /** The lemmas from which it follows, once that has been shown. */
  support?: readonly Lemma[];
  status: 'open' | 'proved' | 'dropped';
  /** The last pass that has come to it. */
  pass: number;
  /** How often it has needed a lemma for which the samples give little evidence. */
  doubts: number;
  /** A lemma with more doubts than this is given up: it is probably false, in a state that is hard to reach. */
  readonly patience: number;
}

export interface Lemma extends Goal {
  readonly number: number;
  readonly clause: Clause;
}

const ALL_RUNS = -1;

export function newGoal(failure: readonly Literal[], patience: number): Goal {
  return { failure, support: undefined, status: 'open', pass: 0, doubts: 0, patience };
}

export function isLemma(goal: Goal): goal is Lemma {
  return 'clause' in goal;
}

export class LemmaStore {
  /** By number. */
  readonly all: Lemma[] = [];
  /** The clauses of those that are proved, in the order in which they were. */
  readonly proved: Clause[] = [];
  /** How many have been dropped. */
  drops = 0;
  /** Those that simulation may yet refute. */
  private readonly unproved: Lemma[] = [];
  private solver?: StepSolver;

  constructor(
    private readonly logic: StateLogic,
    /** The step that the solver takes as its base. */
    private readonly quiet: CircuitSimulator,
  ) {}

  /** From now on, the solver has as hypotheses all lemmas that are not dropped. */
  shareWith(solver: StepSolver): void {
    this.solver = solver;
    for (const { clause, number, status } of this.all) if (status !== 'dropped') solver.addHypothesis(clause, number);
  }

  /** Takes a clause as a lemma, unless it is plainly of no use: it must be true at the start and in the quiet state. */
  add(literals: Clause, patience: number): boolean {
    const { logic, quiet } = this;
    const clause = normalClause(literals.filter((literal) => literal !== LOW));
    if (clause === undefined || !clause.every((literal) => logic.isOfState(literal))) return false;
    if (!clause.some((literal) => logic.isTrueAtStart(literal))) return false;
    if (!clause.some((literal) => quiet.wordOf(literal) !== 0)) return false;
    const failure = clause.map((literal) => not(logic.next(literal)));
    const number = this.all.length;
    const lemma: Lemma = { failure, support: undefined, status: 'open', pass: 0, doubts: 0, patience, number, clause };
    this.all.push(lemma);
    this.unproved.push(lemma);
    this.solver?.addHypothesis(clause, number);
    return true;
  }

  accept(goal: Goal): void {
    goal.status = 'proved';
    if (isLemma(goal)) this.proved.push(goal.clause);
  }

  drop(lemma: Lemma): void {
    if (lemma.status !== 'open') return;
    lemma.status = 'dropped';
    this.drops++;
    this.solver?.withdraw(lemma.number);
  }

  /** Drops the lemmas that are false in some run of a simulated step. */
  dropBrokenIn(simulation: CircuitSimulator): void {
    const { unproved } = this;
    let kept = 0;
    for (const lemma of unproved) {
      if (lemma.status !== 'open') continue;
      let satisfied = 0;
      for (const literal of lemma.clause) satisfied |= simulation.wordOf(literal);
      if (satisfied !== ALL_RUNS) this.drop(lemma);
      unproved[kept] = lemma;
      kept++;
    }
    unproved.length = kept;
  }
}
