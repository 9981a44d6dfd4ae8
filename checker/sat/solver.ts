import type { Budget } from '../core/budget.js';
import type { ProofLog } from './proof.js';
import { FALSE, LITERALS, NO_CLAUSE, Propagator, SIZE, TRUE, UNASSIGNED } from './propagator.js';

export type Answer = 'satisfiable' | 'unsatisfiable' | 'undecided';

/** What the two solvers share: taking clauses in, assumptions, cores and the proof. */
export abstract class Solver extends Propagator {
  conflicts = 0;
  decisions = 0;
  /** After `unsatisfiable`: some of the assumptions, which are already contradictory. */
  core: number[] = [];
  protected contradictory = false;
  /** By variable, for any use within one call. */
  protected marks = new Uint8Array(0);
  private readonly draft: number[] = [];
  private unitsLogged = 0;

  constructor(
    protected readonly budget: Budget,
    protected readonly proof?: ProofLog,
  ) {
    super();
  }

  /** Undecided once `patience` more conflicts have occurred. What was learnt is kept for the next call. */
  solve(assumptions: readonly number[] = [], patience = Infinity): Answer {
    this.backtrack(0);
    this.core = [];
    return this.contradictory ? 'unsatisfiable' : this.search(assumptions, this.conflicts + patience);
  }

  /** After `satisfiable`, until a clause is added. */
  isTrue(literal: number): boolean {
    return this.values[literal] === TRUE;
  }

  /** Asks that some variables be decided before the others. */
  abstract prefer(variables: Iterable<number>): void;

  addClause(literals: readonly number[]): void {
    this.backtrack(0);
    let number = this.proof?.numberGiven() ?? 0;
    if (this.contradictory) return;
    const { values, marks, draft } = this;
    let size = 0;
    let isTrue = false;
    for (let i = 0; i < literals.length && !isTrue; i++) {
      const literal = literals[i];
      const mark = marks[literal >> 1];
      isTrue = values[literal] === TRUE || mark === 2 - (literal & 1);
      if (mark !== 0 || values[literal] !== UNASSIGNED) continue;
      marks[literal >> 1] = 1 + (literal & 1);
      draft[size++] = literal;
    }
    for (let i = 0; i < size; i++) marks[draft[i] >> 1] = 0;
    if (isTrue) return;
    if (this.proof !== undefined && (size < literals.length || size === 0)) {
      const dropped = literals.filter((literal) => values[literal] === FALSE);
      number = this.proof.shorten(draft.slice(0, size), number, dropped);
    }
    if (size === 0) this.contradictory = true;
    else if (size === 1) this.fix(draft[0], number);
    else this.attach(draft, size, 0, number);
  }

  override reset(): void {
    super.reset();
    this.contradictory = false;
  }

  protected abstract search(assumptions: readonly number[], lastConflict: number): Answer;

  protected abstract backtrack(level: number): void;

  protected override reserve(variables: number): void {
    super.reserve(variables);
    this.marks = new Uint8Array(variables);
  }

  /** With no decision made: makes a literal true for good, with all that follows from it. */
  protected fix(literal: number, number: number): void {
    const { proof } = this;
    proof?.fix(literal, number);
    this.assign(literal, NO_CLAUSE);
    const conflict = this.propagate();
    if (conflict !== NO_CLAUSE) this.contradictory = true;
    if (proof === undefined) return;
    for (; this.unitsLogged < this.assigned; this.unitsLogged++) {
      const unit = this.trail[this.unitsLogged];
      if (!proof.isFixed(unit)) proof.fix(unit, proof.derive(this, [unit], this.reasons[unit >> 1]));
    }
    if (conflict !== NO_CLAUSE) proof.derive(this, [], conflict);
  }

  protected decide(literal: number): void {
    this.levelStarts.push(this.assigned);
    if (this.values[literal] === UNASSIGNED) this.assign(literal, NO_CLAUSE);
  }

  /** The decisions that made some literals false. */
  protected decisionsBehind(literals: Iterable<number>): number[] {
    const { marks, clauses, trail, reasons, levels } = this;
    const decisions: number[] = [];
    for (const literal of literals) if (levels[literal >> 1] > 0) marks[literal >> 1] = 1;
    for (let i = this.assigned - 1, first = this.levelStarts[0] ?? this.assigned; i >= first; i--) {
      const variable = trail[i] >> 1;
      if (marks[variable] === 0) continue;
      const reason = reasons[variable];
      if (reason === NO_CLAUSE) decisions.push(trail[i]);
      else {
        for (let at = reason + LITERALS, end = at + clauses[reason + SIZE]; at < end; at++)
          if (levels[clauses[at] >> 1] > 0) marks[clauses[at] >> 1] = 1;
      }
      marks[variable] = 0;
    }
    return decisions;
  }

  /** An assumption is false. Every decision so far is an assumption. */
  protected refute(assumption: number): Answer {
    this.core = [assumption, ...this.decisionsBehind([assumption])];
    return 'unsatisfiable';
  }
}
