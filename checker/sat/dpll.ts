// The plain SAT solver of Davis, Logemann and Loveland, "A machine program for theorem-proving" (1962): split on a
// variable, propagate, and on a conflict go back to the last split that has a side left. Nothing is learnt.

import { complement, negative, positive, type SolverLiteral } from './literal.js';
import { FALSE, NO_CLAUSE, NUMBER, UNASSIGNED } from './propagator.js';
import { type Answer, Solver } from './solver.js';

/** The second side of a split. */
interface SecondSide {
  readonly literal: SolverLiteral;
  /** The literal's reason, which says that the first side failed. It is not watched. */
  readonly clause: number;
}

export class DpllSolver extends Solver {
  /** Those that are being tried, oldest first. Their clauses are the last in the store, in the same order. */
  private secondSides: SecondSide[] = [];

  override reset(): void {
    super.reset();
    this.secondSides = [];
  }

  prefer(): void {
    // Variables are always taken in their order.
  }

  /** A search that was cut short would have to start again from nothing, so this one takes no limit on conflicts. */
  protected search(assumptions: readonly SolverLiteral[]): Answer {
    const { levelStarts } = this;
    /** Every variable before this one is assigned. */
    let variable = 0;
    for (;;) {
      const conflict = this.propagate();
      if (conflict !== NO_CLAUSE) {
        this.countConflict();
        this.takeSecondSide(conflict);
        if (this.contradictory) return 'unsatisfiable';
        variable = 0;
      } else if (levelStarts.length < assumptions.length) {
        const assumption = assumptions[levelStarts.length];
        if (this.values[assumption] === FALSE) return this.refute(assumption);
        this.decide(assumption);
      } else if (this.assigned === this.variables) {
        return 'satisfiable';
      } else {
        while (this.values[positive(variable)] !== UNASSIGNED) variable++;
        this.decisions++;
        this.decide(negative(variable));
      }
    }
  }

  protected backtrack(level: number): void {
    const { levelStarts, trail, values } = this;
    if (levelStarts.length <= level) return;
    const start = levelStarts[level];
    for (let i = start; i < this.assigned; i++) {
      const literal = trail[i];
      values[literal] = UNASSIGNED;
      values[complement(literal)] = UNASSIGNED;
    }
    this.assigned = start;
    this.propagated = start;
    levelStarts.length = level;
    this.dropUnassignedSides();
  }

  private dropUnassignedSides(): void {
    const { secondSides } = this;
    while (secondSides.length > 0) {
      const { literal, clause } = secondSides[secondSides.length - 1];
      if (this.values[literal] !== UNASSIGNED) return;
      secondSides.pop();
      this.proof?.delete(this.clauses[clause + NUMBER]);
      this.clausesEnd = clause;
    }
  }

  /**
   * The decisions cannot all be true, so the complement of the last follows from those before it. This takes the last
   * one back and assigns its complement. The clause that says so is kept only while the earlier decisions stand.
   */
  private takeSecondSide(conflict: number): void {
    const { levelStarts } = this;
    // The level of an assumption that was true already is empty, and has no decision.
    const decisionPlaces = levelStarts.filter((start, level) => start !== levelStarts[level + 1]);
    const literals = decisionPlaces.map((place) => complement(this.trail[place])).reverse();
    const literal = literals[0];
    const proofNumber = this.proof?.derive(this, literals, conflict) ?? 0;
    this.backtrack(levelStarts.length - 1);
    if (levelStarts.length === 0) {
      this.fix(literal, proofNumber);
      return;
    }
    const clause = this.store(literals, literals.length, 0, proofNumber);
    this.secondSides.push({ literal, clause });
    this.assign(literal, clause);
  }
}
