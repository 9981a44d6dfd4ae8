// The interface of an incremental SAT solver, and what the CDCL and DPLL solvers share: taking clauses in, solving
// under assumptions, finding the assumptions that are to blame, and logging the proof.

import type { Budget } from '../core/budget.js';
import { complement, signOf, type SolverLiteral, varOf } from './literal.js';
import type { ProofLog } from './proof.js';
import { FALSE, LITERALS, NO_CLAUSE, Propagator, TRUE, UNASSIGNED } from './propagator.js';

export type Answer = 'satisfiable' | 'unsatisfiable' | 'undecided';

export const UNMARKED = 0;
const MARKED = 1;
/** In place of a size, for a clause that cannot be false. */
const ALWAYS_TRUE = -1;
const CONFLICTS_PER_POLL = 256;

/** A mark for the literal's variable that tells with which sign it was seen. */
function markOf(literal: SolverLiteral): number {
  return MARKED + signOf(literal);
}

export abstract class Solver extends Propagator {
  conflicts = 0;
  decisions = 0;
  /** After `unsatisfiable`: some of the assumptions, which are enough for the contradiction. */
  core: SolverLiteral[] = [];
  /** Whether the clauses are unsatisfiable without any assumption. */
  protected contradictory = false;
  /** Scratch space by variable. Whatever uses it leaves it UNMARKED again. */
  protected marks = new Uint8Array(0);
  /** Scratch space for the clause that is being added. */
  private readonly simplified: SolverLiteral[] = [];
  /** How much of the trail is in the proof as unit clauses. */
  private unitsLogged = 0;

  constructor(
    protected readonly budget: Budget,
    protected readonly proof?: ProofLog,
  ) {
    super();
  }

  /**
   * Looks for a model in which the assumptions are true. The answer is `undecided` once `patience` more conflicts have
   * occurred. What was learnt is kept for the next call.
   */
  solve(assumptions: readonly SolverLiteral[] = [], patience = Infinity): Answer {
    this.backtrack(0);
    this.core = [];
    return this.contradictory ? 'unsatisfiable' : this.search(assumptions, this.conflicts + patience);
  }

  /** Reads the model. It is there after `satisfiable`, until a clause is added. */
  isTrue(literal: SolverLiteral): boolean {
    return this.values[literal] === TRUE;
  }

  /** Whether a literal has been found to follow from the clauses alone. */
  isFixed(literal: SolverLiteral): boolean {
    return this.values[literal] === TRUE && this.levels[varOf(literal)] === 0;
  }

  /** Asks that some variables be decided before the others. */
  abstract prefer(variables: Iterable<number>): void;

  addClause(literals: readonly SolverLiteral[]): void {
    this.backtrack(0);
    let proofNumber = this.proof?.numberGiven() ?? 0;
    if (this.contradictory) return;
    const size = this.simplify(literals);
    if (size === ALWAYS_TRUE) return;
    const { simplified, values } = this;
    if (this.proof !== undefined && (size < literals.length || size === 0)) {
      const dropped = literals.filter((literal) => values[literal] === FALSE);
      proofNumber = this.proof.shorten(simplified.slice(0, size), proofNumber, dropped);
    }
    if (size === 0) this.contradictory = true;
    else if (size === 1) this.fix(simplified[0], proofNumber);
    else this.attach(simplified, size, 0, proofNumber);
  }

  override reset(): void {
    super.reset();
    this.contradictory = false;
  }

  /** The search itself. It may give up once the count of conflicts has reached `conflictLimit`. */
  protected abstract search(assumptions: readonly SolverLiteral[], conflictLimit: number): Answer;

  /** Takes back every assignment above a decision level. */
  protected abstract backtrack(level: number): void;

  protected override reserve(variables: number): void {
    super.reserve(variables);
    this.marks = new Uint8Array(variables);
  }

  protected countConflict(): void {
    this.conflicts++;
    if (this.conflicts % CONFLICTS_PER_POLL === 0) this.budget.poll();
  }

  /** Makes a literal true for good, with all that follows from it. No decision may be standing. */
  protected fix(literal: SolverLiteral, proofNumber: number): void {
    const { proof } = this;
    proof?.fix(literal, proofNumber);
    this.assign(literal, NO_CLAUSE);
    const conflict = this.propagate();
    if (conflict !== NO_CLAUSE) this.contradictory = true;
    if (proof === undefined) return;
    this.logUnits(proof);
    if (conflict !== NO_CLAUSE) proof.derive(this, [], conflict);
  }

  /** Opens a decision level. An assumption that is true already gets an empty one, so that each has its own level. */
  protected decide(literal: SolverLiteral): void {
    this.levelStarts.push(this.assigned);
    if (this.values[literal] === UNASSIGNED) this.assign(literal, NO_CLAUSE);
  }

  /** Ends a search in which an assumption has turned out false. Every decision so far must be an assumption. */
  protected refute(assumption: SolverLiteral): Answer {
    this.core = [assumption, ...this.decisionsBehind(assumption)];
    return 'unsatisfiable';
  }

  /**
   * Copies a clause to `simplified` without its false and repeated literals, and returns the size of what is left.
   * Returns ALWAYS_TRUE if the clause has a true literal, or a literal and its complement.
   */
  private simplify(literals: readonly SolverLiteral[]): number {
    const { values, marks, simplified } = this;
    let size = 0;
    let isAlwaysTrue = false;
    for (let i = 0; i < literals.length && !isAlwaysTrue; i++) {
      const literal = literals[i];
      const variable = varOf(literal);
      if (marks[variable] !== UNMARKED) isAlwaysTrue = marks[variable] === markOf(complement(literal));
      else if (values[literal] !== UNASSIGNED) isAlwaysTrue = values[literal] === TRUE;
      else {
        marks[variable] = markOf(literal);
        simplified[size] = literal;
        size++;
      }
    }
    for (let i = 0; i < size; i++) marks[varOf(simplified[i])] = UNMARKED;
    return isAlwaysTrue ? ALWAYS_TRUE : size;
  }

  /** Derives a unit clause for each literal that has been forced for good, so that later steps can cite it. */
  private logUnits(proof: ProofLog): void {
    for (; this.unitsLogged < this.assigned; this.unitsLogged++) {
      const unit = this.trail[this.unitsLogged];
      if (!proof.isFixed(unit)) proof.fix(unit, proof.derive(this, [unit], this.reasons[varOf(unit)]));
    }
  }

  /** The decisions that made a literal false. They are found by following the reasons back along the trail. */
  private decisionsBehind(literal: SolverLiteral): SolverLiteral[] {
    const { marks, clauses, trail, reasons, levels } = this;
    const decisions: SolverLiteral[] = [];
    if (levels[varOf(literal)] > 0) marks[varOf(literal)] = MARKED;
    const firstDecision = this.levelStarts[0] ?? this.assigned;
    for (let i = this.assigned - 1; i >= firstDecision; i--) {
      const variable = varOf(trail[i]);
      if (marks[variable] === UNMARKED) continue;
      const reason = reasons[variable];
      if (reason === NO_CLAUSE) decisions.push(trail[i]);
      else {
        const end = this.endOf(reason);
        for (let at = reason + LITERALS; at < end; at++) {
          const cause = varOf(clauses[at]);
          if (levels[cause] > 0) marks[cause] = MARKED;
        }
      }
      marks[variable] = UNMARKED;
    }
    return decisions;
  }
}
