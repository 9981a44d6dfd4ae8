// A SAT solver by conflict-driven clause learning, under assumptions: Eén and Sörensson, "An extensible SAT-solver"
// (2003). It guesses a value, propagates, and at each conflict learns a clause that rules out the cause of it.
//
// Learnt clauses are shortened as in Sörensson and Biere, "Minimizing learned clauses" (2009), and ranked by the glue
// of Audemard and Simon, "Predicting learnt clauses quality in modern SAT solvers" (2009). Both steps rely on a learnt
// clause following from the others. test/checker/sat.test.ts holds them to that, by checking the solver's proofs.

import { lengthened } from '../storage/typed-arrays.js';
import { ActivityOrder } from './activity-order.js';
import { complement, positive, signOf, type SolverLiteral, varOf, withSign } from './literal.js';
import { ACTIVITY, FALSE, FIRST_CLAUSE, GLUE, LITERALS, NO_CLAUSE, UNASSIGNED } from './propagator.js';
import { type Answer, Solver, UNMARKED } from './solver.js';

/** The unit of the Luby sequence. */
const CONFLICTS_PER_RESTART = 500;
/** The conflicts before learnt clauses are first forgotten. */
const FIRST_REDUCTION = 2000;
/** A clause with no more glue than this is never forgotten. */
const LASTING_GLUE = 2;
/** How much of a variable's activity is left after a conflict. */
const DECAY = 0.95;
/** How much of it is left when other variables are preferred. */
const SHARP_DECAY = 0.1;
const MAX_MINIMISATION_DEPTH = 100;
const NEGATIVE_SIGN = 1;
const NO_LITERAL = -1;

// The marks of variables while a conflict is analysed.
/** It is in the learnt clause, or its value follows from those that are. */
const IMPLIED = 1;
const NOT_IMPLIED = 2;

/** 1, 1, 2, 1, 1, 2, 4, ...: Luby, Sinclair and Zuckerman, "Optimal speedup of Las Vegas algorithms" (1993). */
function luby(index: number): number {
  const powerOfTwo = 1 << (31 - Math.clz32(index));
  return index === 2 * powerOfTwo - 1 ? powerOfTwo : luby(index - powerOfTwo + 1);
}

/** A level's bit in a rough set of levels. Levels that are 32 apart share one. */
function levelBit(level: number): number {
  return 1 << level;
}

export class CdclSolver extends Solver {
  private readonly order = new ActivityOrder();
  /** By variable: the sign that it last had, which is the one that a decision tries (phase saving). */
  private savedSigns = new Uint8Array(0);
  /** Scratch space for the clause that is being learnt. */
  private readonly learnt: SolverLiteral[] = [];
  /** The variables whose marks must be cleared when a clause has been minimised. */
  private readonly marked: number[] = [];
  /** By level: the last conflict whose clause had a literal from it. */
  private levelStamps = new Int32Array(0);
  private reductions = 0;
  /** The counts of conflicts at which learnt clauses were last forgotten, and will be next. */
  private lastReduction = 0;
  private nextReduction = FIRST_REDUCTION;

  override newVariable(): number {
    const variable = super.newVariable();
    this.savedSigns[variable] = NEGATIVE_SIGN;
    this.order.addNew(variable);
    return variable;
  }

  override reset(): void {
    super.reset();
    this.order.reset();
    this.reductions = 0;
    this.lastReduction = this.conflicts;
    this.nextReduction = this.conflicts + FIRST_REDUCTION;
  }

  prefer(variables: Iterable<number>): void {
    this.order.decay(SHARP_DECAY);
    for (const variable of variables) this.order.bump(variable);
  }

  protected override reserve(variables: number): void {
    super.reserve(variables);
    this.order.reserve(variables);
    this.savedSigns = lengthened(this.savedSigns, variables);
  }

  protected search(assumptions: readonly SolverLiteral[], conflictLimit: number): Answer {
    const { levelStarts } = this;
    let restarts = 1;
    let nextRestart = this.conflicts + CONFLICTS_PER_RESTART;
    for (;;) {
      const conflict = this.propagate();
      if (conflict !== NO_CLAUSE) {
        this.countConflict();
        this.learnFrom(conflict);
        if (this.contradictory) return 'unsatisfiable';
      } else if (this.conflicts >= conflictLimit) {
        return 'undecided';
      } else if (this.conflicts >= this.nextReduction) {
        this.reduce();
      } else if (this.conflicts >= nextRestart) {
        restarts++;
        nextRestart = this.conflicts + CONFLICTS_PER_RESTART * luby(restarts);
        this.backtrack(Math.min(levelStarts.length, assumptions.length));
      } else if (levelStarts.length < assumptions.length) {
        const assumption = assumptions[levelStarts.length];
        if (this.values[assumption] === FALSE) return this.refute(assumption);
        this.decide(assumption);
      } else if (this.assigned === this.variables) {
        return 'satisfiable';
      } else {
        this.decideMostActive();
      }
    }
  }

  protected backtrack(level: number): void {
    const { levelStarts, trail, values, savedSigns, order } = this;
    if (levelStarts.length <= level) return;
    const start = levelStarts[level];
    for (let i = this.assigned - 1; i >= start; i--) {
      const literal = trail[i];
      const variable = varOf(literal);
      values[literal] = UNASSIGNED;
      values[complement(literal)] = UNASSIGNED;
      savedSigns[variable] = signOf(literal);
      order.restore(variable);
    }
    this.assigned = start;
    this.propagated = start;
    while (levelStarts.length > level) levelStarts.pop();
  }

  private decideMostActive(): void {
    let variable = this.order.takeFirst();
    while (this.values[positive(variable)] !== UNASSIGNED) variable = this.order.takeFirst();
    this.decisions++;
    this.decide(withSign(variable, this.savedSigns[variable]));
  }

  /** Learns a clause, jumps back to the lowest level at which it forces its first literal, and assigns that. */
  private learnFrom(conflict: number): void {
    const { learnt } = this;
    const size = this.minimise(this.resolve(conflict));
    const glue = this.countGlue(size);
    this.putLatestSecond(size);
    const proofNumber = this.proof?.derive(this, learnt.slice(0, size), conflict) ?? 0;
    if (size === 1) {
      this.backtrack(0);
      this.fix(learnt[0], proofNumber);
    } else {
      this.backtrack(this.levels[varOf(learnt[1])]);
      const clause = this.attach(learnt, size, glue, proofNumber);
      this.clauses[clause + ACTIVITY] = this.weightOfUse();
      this.assign(learnt[0], clause);
    }
    this.order.decay(DECAY);
  }

  /**
   * Resolves the false clause with the reasons of its literals, latest first, until only one literal of the current
   * level is left: the first unique implication point. Leaves the result in `learnt`, with that literal first and the
   * variables of the others marked IMPLIED, and returns its size.
   */
  private resolve(conflict: number): number {
    const { clauses, marks, levels, trail, learnt, order } = this;
    const level = this.levelStarts.length;
    const weight = this.weightOfUse();
    let size = 1;
    /** How many literals of the current level the resolvent has. */
    let unresolved = 0;
    let pivot = NO_LITERAL;
    let position = this.assigned;
    for (let clause = conflict; ; clause = this.reasons[varOf(pivot)]) {
      clauses[clause + ACTIVITY] += weight;
      const end = this.endOf(clause);
      for (let at = clause + LITERALS; at < end; at++) {
        const literal = clauses[at];
        const variable = varOf(literal);
        if (marks[variable] !== UNMARKED || literal === pivot || levels[variable] === 0) continue;
        marks[variable] = IMPLIED;
        order.bump(variable);
        if (levels[variable] === level) unresolved++;
        else {
          learnt[size] = literal;
          size++;
        }
      }
      do position--;
      while (marks[varOf(trail[position])] === UNMARKED);
      pivot = trail[position];
      marks[varOf(pivot)] = UNMARKED;
      unresolved--;
      if (unresolved === 0) break;
    }
    learnt[0] = complement(pivot);
    return size;
  }

  /** Drops the literals of `learnt` that the others imply, clears the marks, and returns the new size. */
  private minimise(size: number): number {
    const { learnt, marked, marks, levels } = this;
    let levelBits = 0;
    for (let i = 1; i < size; i++) {
      const variable = varOf(learnt[i]);
      marked.push(variable);
      levelBits |= levelBit(levels[variable]);
    }
    let kept = 1;
    for (let i = 1; i < size; i++) {
      if (this.isImplied(varOf(learnt[i]), levelBits, 0)) continue;
      learnt[kept] = learnt[i];
      kept++;
    }
    for (let variable = marked.pop(); variable !== undefined; variable = marked.pop()) marks[variable] = UNMARKED;
    return kept;
  }

  /**
   * Whether a variable's value follows, through the reasons, from those of the learnt clause. A variable cannot if the
   * clause has no literal of its level, and `levelBits` tells that quickly.
   */
  private isImplied(variable: number, levelBits: number, depth: number): boolean {
    const { clauses, marks, levels } = this;
    const reason = this.reasons[variable];
    if (reason === NO_CLAUSE || depth > MAX_MINIMISATION_DEPTH) return false;
    const end = this.endOf(reason);
    for (let at = reason + LITERALS; at < end; at++) {
      const cause = varOf(clauses[at]);
      if (cause === variable || marks[cause] === IMPLIED || levels[cause] === 0) continue;
      if (marks[cause] === NOT_IMPLIED || (levelBits & levelBit(levels[cause])) === 0) return false;
      const isImplied = this.isImplied(cause, levelBits, depth + 1);
      marks[cause] = isImplied ? IMPLIED : NOT_IMPLIED;
      this.marked.push(cause);
      if (!isImplied) return false;
    }
    return true;
  }

  /** The number of different decision levels in `learnt`. Its first literal is alone on the current one. */
  private countGlue(size: number): number {
    const levelCount = this.levelStarts.length;
    if (levelCount >= this.levelStamps.length) this.levelStamps = new Int32Array(2 * levelCount);
    const { learnt, levels, levelStamps, conflicts } = this;
    let glue = 1;
    for (let i = 1; i < size; i++) {
      const level = levels[varOf(learnt[i])];
      if (levelStamps[level] !== conflicts) glue++;
      levelStamps[level] = conflicts;
    }
    return glue;
  }

  /** Moves a literal of the highest earlier level to the second place in `learnt`, where it will be watched. */
  private putLatestSecond(size: number): void {
    const { learnt, levels } = this;
    for (let i = 2; i < size; i++) {
      const literal = learnt[i];
      if (levels[varOf(literal)] <= levels[varOf(learnt[1])]) continue;
      learnt[i] = learnt[1];
      learnt[1] = literal;
    }
  }

  /**
   * What a use adds to a clause's activity. It grows from 32 to 128 between two reductions, so late uses count more.
   */
  private weightOfUse(): number {
    return 32 + Math.floor((96 * (this.conflicts - this.lastReduction)) / (this.nextReduction - this.lastReduction));
  }

  /** Forgets the worse half of the learnt clauses, and puts the next reduction a little further off. */
  private reduce(): void {
    this.backtrack(0);
    const { clauses } = this;
    const median = this.medianWorth();
    this.sweep(
      (clause) => this.isLasting(clause) || this.worthOf(clause) >= median,
      (proofNumber) => this.proof?.delete(proofNumber),
    );
    // Earlier uses count for a quarter from now on.
    for (let clause = FIRST_CLAUSE; clause < this.clausesEnd; clause = this.endOf(clause))
      clauses[clause + ACTIVITY] >>= 2;
    this.reductions++;
    const interval = Math.round(FIRST_REDUCTION * (1 + this.reductions) ** 0.3 + this.variables / 8);
    this.lastReduction = this.conflicts;
    this.nextReduction = this.conflicts + interval;
  }

  /** Among the clauses that may be forgotten. */
  private medianWorth(): number {
    const worths: number[] = [];
    for (let clause = FIRST_CLAUSE; clause < this.clausesEnd; clause = this.endOf(clause))
      if (!this.isLasting(clause)) worths.push(this.worthOf(clause));
    return Float64Array.from(worths).sort()[Math.floor(worths.length / 2)];
  }

  private isLasting(clause: number): boolean {
    return this.clauses[clause + GLUE] <= LASTING_GLUE;
  }

  private worthOf(clause: number): number {
    return (1 + this.clauses[clause + ACTIVITY]) / this.clauses[clause + GLUE] ** 3;
  }
}
