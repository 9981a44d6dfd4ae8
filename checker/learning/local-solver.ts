// A SAT solver for many small questions about one large formula, of which one model, the base, is known.
//
// It learns from conflicts as in Eén and Sörensson, "An extensible SAT-solver" (2003), but it does not assign every
// variable. Those that it leaves alone keep their values in the base. Only a clause with a literal that is true in the
// base and false now can be unsatisfied, so only such clauses call for a decision. A question about one corner of a
// station thus costs the same however large the rest is, and its model differs from the base only where it must.
//
// Clauses can be withdrawn, so nothing that is learnt outlives its question. But a question that is asked again, with
// more hypotheses, goes on from what it has learnt. An unsatisfiable question tells which hypotheses it used.
//
// The precondition is that the base satisfies every clause. test/checker/learning.test.ts compares
// the answers with those of the ordinary solver.

import type { Budget } from '../core/budget.js';
import { complement, type SolverLiteral, varOf } from '../sat/literal.js';
import { FALSE, LITERALS, NO_CLAUSE, NUMBER, Propagator, SIZE, TRUE, UNASSIGNED } from '../sat/propagator.js';
import type { Answer } from '../sat/solver.js';

/** In place of the number of a hypothesis, in a clause that is none. */
const NO_HYPOTHESIS = -1;
const NO_LITERAL = -1;

interface Hypothesis {
  readonly literals: readonly SolverLiteral[];
  readonly number: number;
}

export class LocalSolver extends Propagator {
  /** After `unsatisfiable`: the numbers of the hypotheses that the refutation used. */
  readonly used = new Set<number>();
  /** By literal that is true in the base: the clauses of three literals or more that have it. */
  private readonly occurrences: (number[] | undefined)[];
  private readonly clauseOfHypothesis = new Map<number, number>();
  /** The question that was last found satisfiable, for as long as it can be taken up again. */
  private openQuestion?: readonly SolverLiteral[];
  /** The clauses that go with the question. They are the last in the store. */
  private readonly learnt: number[] = [];
  /** The hypotheses that have come since the question was first asked. Until it is forgotten, they are stored as if learnt. */
  private readonly late: Hypothesis[] = [];
  private readonly lateClauses: number[] = [];
  /** How much of the trail has been searched for unsatisfied clauses, now and as each decision was made. */
  private searched = 0;
  private readonly searchedAtLevel: number[] = [];
  private readonly marks: Uint8Array;
  /** The variables fixed by the question alone that a conflict has rested on. */
  private readonly fixedCauses = new Set<number>();

  constructor(
    /** By literal: 1 if it is true in the base. */
    private readonly base: Uint8Array,
    private readonly budget: Budget,
  ) {
    super();
    this.variables = base.length / 2;
    this.reserve(this.variables);
    this.occurrences = new Array<undefined>(base.length).fill(undefined);
    this.marks = new Uint8Array(this.variables);
  }

  /** Adds a clause for good. No literal may be in it twice. */
  addClause(literals: readonly SolverLiteral[]): void {
    this.forgetQuestion();
    this.add(literals, NO_HYPOTHESIS);
  }

  addHypothesis(literals: readonly SolverLiteral[], number: number): void {
    this.late.push({ literals, number });
  }

  withdraw(hypothesis: number): void {
    this.forgetQuestion();
    const clause = this.clauseOfHypothesis.get(hypothesis);
    if (clause === undefined) return;
    this.clauseOfHypothesis.delete(hypothesis);
    this.detach(clause);
    this.removeOccurrences(clause);
  }

  /** Whether some literals can be true together. It is undecided after `patience` conflicts. The `cases` are the first literals to be tried. */
  solve(assumptions: readonly SolverLiteral[], patience: number, cases: readonly SolverLiteral[] = []): Answer {
    const mayBeSatisfiable = assumptions === this.openQuestion ? this.takeUpQuestion() : this.ask(assumptions);
    const answer = mayBeSatisfiable ? this.search(patience, cases) : 'unsatisfiable';
    this.openQuestion = answer === 'satisfiable' ? assumptions : undefined;
    return answer;
  }

  private ask(assumptions: readonly SolverLiteral[]): boolean {
    this.forgetQuestion();
    for (const literal of assumptions) {
      if (this.values[literal] === FALSE) return false;
      if (this.values[literal] === UNASSIGNED) this.assign(literal, NO_CLAUSE);
    }
    return true;
  }

  /** Takes back the decisions, and brings in the new hypotheses. Says false if one of them refutes the question. */
  private takeUpQuestion(): boolean {
    const { values } = this;
    if (this.levelStarts.length > 0) this.backtrackTo(0);
    this.searched = 0;
    for (const { literals, number } of this.late.slice(this.lateClauses.length)) {
      const possible = literals.filter((literal) => values[literal] !== FALSE);
      const clause = this.add([...possible, ...literals.filter((literal) => values[literal] === FALSE)], number);
      this.learnt.push(clause);
      this.lateClauses.push(clause);
      if (possible.length === 0) {
        this.traceRefutation(clause);
        return false;
      }
      if (possible.length === 1 && values[possible[0]] === UNASSIGNED) this.assign(possible[0], clause);
    }
    return true;
  }

  private search(patience: number, cases: readonly SolverLiteral[]): Answer {
    for (let conflicts = 0; conflicts < patience;) {
      const conflict = this.propagate();
      if (conflict === NO_CLAUSE) {
        const literal = cases.find((each) => this.values[each] === UNASSIGNED) ?? this.nextRepair();
        if (literal === NO_LITERAL) return 'satisfiable';
        this.decide(literal);
      } else if (this.levelStarts.length === 0) {
        this.traceRefutation(conflict);
        return 'unsatisfiable';
      } else {
        conflicts++;
        if (conflicts % 256 === 0) this.budget.poll();
        this.learnFrom(conflict);
      }
    }
    return 'undecided';
  }

  /** After `satisfiable`, and until the next call that changes anything. */
  isTrue(literal: SolverLiteral): boolean {
    const value = this.values[literal];
    return value === UNASSIGNED ? this.base[literal] === 1 : value === TRUE;
  }

  /** After `satisfiable`: the true literals that are false in the base. */
  departures(): SolverLiteral[] {
    const departures: SolverLiteral[] = [];
    for (let i = 0; i < this.assigned; i++) if (this.base[this.trail[i]] === 0) departures.push(this.trail[i]);
    return departures;
  }

  private add(literals: readonly SolverLiteral[], hypothesis: number): number {
    // A unit clause is stored doubled. It then conflicts as soon as its literal is made false.
    const stored = literals.length === 1 ? [literals[0], literals[0]] : literals;
    const clause = this.attach(stored, stored.length, 0, hypothesis);
    // Propagation alone keeps a clause of two literals satisfied.
    if (stored.length === 2) return clause;
    for (const literal of stored) {
      if (this.base[literal] === 0) continue;
      const clauses = this.occurrences[literal];
      if (clauses === undefined) this.occurrences[literal] = [clause];
      else clauses.push(clause);
    }
    return clause;
  }

  private removeOccurrences(clause: number): void {
    for (const literal of this.clauses.subarray(clause + LITERALS, this.endOf(clause))) {
      const clauses = this.occurrences[literal] ?? [];
      const index = clauses.lastIndexOf(clause);
      if (index !== -1) clauses.splice(index, 1);
    }
  }

  /** Takes back all assignments, drops the learnt clauses, and stores the late hypotheses for good. */
  private forgetQuestion(): void {
    this.openQuestion = undefined;
    this.unassignFrom(0);
    this.levelStarts.length = 0;
    this.searchedAtLevel.length = 0;
    this.searched = 0;
    if (this.used.size > 0) this.used.clear();
    if (this.fixedCauses.size > 0) this.fixedCauses.clear();
    if (this.learnt.length > 0) this.dropLearnt();
    for (const { literals, number } of this.late) this.clauseOfHypothesis.set(number, this.add(literals, number));
    this.late.length = 0;
  }

  private dropLearnt(): void {
    for (const clause of this.lateClauses) this.removeOccurrences(clause);
    this.lateClauses.length = 0;
    for (const clause of this.learnt.toReversed()) this.detach(clause);
    this.clausesEnd = this.learnt[0];
    this.learnt.length = 0;
  }

  private backtrackTo(level: number): void {
    this.unassignFrom(this.levelStarts[level]);
    this.searched = this.searchedAtLevel[level];
    this.levelStarts.length = level;
    this.searchedAtLevel.length = level;
  }

  private unassignFrom(start: number): void {
    const { trail, values } = this;
    for (let i = start; i < this.assigned; i++) {
      values[trail[i]] = UNASSIGNED;
      values[complement(trail[i])] = UNASSIGNED;
    }
    this.assigned = start;
    this.propagated = start;
  }

  private decide(literal: SolverLiteral): void {
    this.levelStarts.push(this.assigned);
    this.searchedAtLevel.push(this.searched);
    this.assign(literal, NO_CLAUSE);
  }

  /** A literal to satisfy the next clause that the departures from the base have left unsatisfied, or NO_LITERAL. */
  private nextRepair(): SolverLiteral {
    for (; this.searched < this.assigned; this.searched++) {
      const clauses = this.occurrences[complement(this.trail[this.searched])];
      if (clauses === undefined) continue;
      this.visits += clauses.length;
      for (const clause of clauses) {
        const literal = this.repairOf(clause);
        if (literal !== NO_LITERAL) return literal;
      }
    }
    return NO_LITERAL;
  }

  /** The literal with which to satisfy a clause, or NO_LITERAL if it is satisfied already. The newest variable is best. */
  private repairOf(clause: number): SolverLiteral {
    const { clauses, values, base } = this;
    const end = this.endOf(clause);
    let best = NO_LITERAL;
    for (let at = clause + LITERALS; at < end; at++) {
      const literal = clauses[at];
      if (values[literal] === FALSE) continue;
      if (values[literal] === TRUE || base[literal] === 1) return NO_LITERAL;
      best = Math.max(best, literal);
    }
    return best;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where that forces a literal. */
  private learnFrom(conflict: number): void {
    const { levels } = this;
    const literals = this.resolve(conflict);
    let level = 0;
    for (let i = 1; i < literals.length; i++) {
      const literal = literals[i];
      this.marks[varOf(literal)] = 0;
      if (levels[varOf(literal)] <= level) continue;
      level = levels[varOf(literal)];
      literals[i] = literals[1];
      literals[1] = literal;
    }
    this.backtrackTo(level);
    if (literals.length === 1) {
      this.assign(literals[0], NO_CLAUSE);
      return;
    }
    const clause = this.attach(literals, literals.length, 0, NO_HYPOTHESIS);
    this.learnt.push(clause);
    this.assign(literals[0], clause);
  }

  /** Resolves until one literal of the last level is left, which comes first. The others are left marked. */
  private resolve(conflict: number): SolverLiteral[] {
    const { clauses, marks, levels, trail } = this;
    const level = this.levelStarts.length;
    const literals = [NO_LITERAL];
    let open = 0;
    let pivot = NO_LITERAL;
    let next = this.assigned;
    for (let clause = conflict; ; clause = this.reasons[varOf(pivot)]) {
      this.noteUse(clause);
      for (let at = clause + LITERALS, end = this.endOf(clause); at < end; at++) {
        const literal = clauses[at];
        const variable = varOf(literal);
        if (marks[variable] === 1 || literal === pivot) continue;
        if (levels[variable] === 0) {
          this.fixedCauses.add(variable);
          continue;
        }
        marks[variable] = 1;
        if (levels[variable] === level) open++;
        else literals.push(literal);
      }
      do next--;
      while (marks[varOf(trail[next])] === 0);
      pivot = trail[next];
      marks[varOf(pivot)] = 0;
      open--;
      if (open === 0) break;
    }
    literals[0] = complement(pivot);
    return literals;
  }

  /** Completes `used` with the hypotheses behind the last conflict, and behind all that was fixed on the way. */
  private traceRefutation(conflict: number): void {
    const { clauses, fixedCauses } = this;
    const follow = (clause: number): void => {
      this.noteUse(clause);
      for (let i = 0; i < clauses[clause + SIZE]; i++) fixedCauses.add(varOf(clauses[clause + LITERALS + i]));
    };
    follow(conflict);
    // The loop also visits the variables that it adds.
    for (const variable of fixedCauses) if (this.reasons[variable] !== NO_CLAUSE) follow(this.reasons[variable]);
  }

  private noteUse(clause: number): void {
    const hypothesis = this.clauses[clause + NUMBER];
    if (hypothesis !== NO_HYPOTHESIS) this.used.add(hypothesis);
  }
}
