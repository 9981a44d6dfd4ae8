// What the learner has to prove: the literals of the properties, and the lemmas that they rest on. A lemma is open until
// it is proved, or dropped for want of a proof.

import { type Clause, type Literal, LOW, not } from '../circuit/circuit.js';
import type { StateLogic } from '../circuit/state-logic.js';
import { ALL_RUNS, type CircuitSimulator } from '../symbolic/simulation.js';
import { normalClause, type StepSolver } from './step-solver.js';

/** A lemma, or one literal of a property. */
export class Goal {
  /** The lemmas from which it follows, once that has been shown. */
  support?: readonly Lemma[];
  status: 'open' | 'proved' | 'dropped' = 'open';
  /** The last pass that has come to it. */
  pass = 0;
  /** How often it has needed a lemma for which the samples give little evidence. */
  doubts = 0;
  /** The lemmas that were learnt for it. */
  readonly helpers: Lemma[] = [];

  constructor(
    /** The literals that are all true in a step that breaks it. */
    readonly failure: readonly Literal[],
    /** A lemma with more doubts than this is given up: it is probably false, in a state that is hard to reach. */
    readonly patience: number,
  ) {}
}

export class Lemma extends Goal {
  /** The goals that it was learnt for, or that have come to rest on it. */
  readonly users: Goal[] = [];

  constructor(
    readonly number: number,
    readonly clause: Clause,
    failure: readonly Literal[],
    patience: number,
    /** The goal that it was learnt for. A guess has none. */
    readonly purpose?: Goal,
  ) {
    super(failure, patience);
    if (purpose !== undefined) this.users.push(purpose);
  }
}

export class LemmaStore {
  /** By number. */
  readonly all: Lemma[] = [];
  /** The clauses of those that are proved, in the order in which they were. */
  readonly proved: Clause[] = [];
  /** How many have been dropped. */
  drops = 0;
  /** Each clause as its size and then its literals. All are read for every sample, which is quickest from one array. */
  private readonly packed: number[] = [];
  private solver?: StepSolver;

  constructor(
    private readonly logic: StateLogic,
    /** The circuit at rest (see quiet-step.ts). The solver needs every lemma to be true there. */
    private readonly quiet: CircuitSimulator,
  ) {}

  /** From now on, the solver has as hypotheses all lemmas that are not dropped. */
  shareWith(solver: StepSolver): void {
    this.solver = solver;
    for (const { clause, number, status } of this.all) if (status !== 'dropped') solver.addHypothesis(clause, number);
  }

  /** Takes a clause as a lemma, unless it is plainly of no use: it must be true at the start and in the quiet state. */
  add(literals: Clause, patience: number, purpose?: Goal): boolean {
    const { logic, quiet } = this;
    const clause = normalClause(literals.filter((literal) => literal !== LOW));
    if (clause === undefined || !clause.every((literal) => logic.isOfState(literal))) return false;
    if (!clause.some((literal) => logic.isTrueAtStart(literal))) return false;
    if (!clause.some((literal) => quiet.wordOf(literal) !== 0)) return false;
    const failure = clause.map((literal) => not(logic.next(literal)));
    const number = this.all.length;
    const lemma = new Lemma(number, clause, failure, patience, purpose);
    purpose?.helpers.push(lemma);
    this.all.push(lemma);
    this.packed.push(clause.length);
    for (const literal of clause) this.packed.push(literal);
    this.solver?.addHypothesis(clause, number);
    return true;
  }

  /** Records that a goal follows from the lemmas of these numbers. */
  rest(goal: Goal, numbers: Iterable<number>): void {
    goal.support = [...numbers].map((number) => this.all[number]);
    for (const lemma of goal.support) lemma.users.push(goal);
  }

  accept(goal: Goal): void {
    goal.status = 'proved';
    if (goal instanceof Lemma) this.proved.push(goal.clause);
  }

  drop(lemma: Lemma): void {
    if (lemma.status !== 'open') return;
    lemma.status = 'dropped';
    this.drops++;
    this.solver?.withdraw(lemma.number);
    // What was learnt for a false lemma is of no use, and might be leant on by chance.
    for (const helper of lemma.helpers) if (helper.users.every(({ status }) => status === 'dropped')) this.drop(helper);
  }

  /** Drops the lemmas that are false in some run of a simulated step. Gives the runs in which a guess was among them. */
  dropBrokenIn(simulation: CircuitSimulator): number {
    const { packed } = this;
    let againstGuesses = 0;
    let at = 0;
    for (let number = 0; at < packed.length; number++) {
      const end = at + 1 + packed[at];
      let satisfied = 0;
      for (at++; at < end; at++) satisfied |= simulation.wordOf(packed[at]);
      if (satisfied === ALL_RUNS) continue;
      const lemma = this.all[number];
      if (lemma.status === 'open' && lemma.purpose === undefined) againstGuesses |= ~satisfied;
      this.drop(lemma);
    }
    return againstGuesses;
  }
}
