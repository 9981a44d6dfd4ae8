// The clause database and the partial assignment of a SAT solver, with unit propagation by two watched literals:
// Moskewicz et al., "Chaff: engineering an efficient SAT solver" (2001).
//
// A clause can force a literal only once all but one of its literals are false. So it is enough to watch two of them,
// and to look at the clause only when one of the two becomes false. The watched literals are kept first in the clause.
// test/checker/sat.test.ts compares the solvers with brute force.

import { lengthened } from '../storage/typed-arrays.js';
import { complement, type SolverLiteral, varOf } from './literal.js';

// The values of a literal.
export const TRUE = 1;
export const FALSE = -1;
export const UNASSIGNED = 0;

// All clauses lie one after another in one array, and a clause is known by the offset at which it starts.
export const NO_CLAUSE = 0;
export const FIRST_CLAUSE = 1;

// The words of a clause, from its offset.
export const SIZE = 0;
/** How many decision levels the clause spanned when it was learnt. It is 0 in a clause that was given. */
export const GLUE = 1;
/** How much the clause has been used of late. */
export const ACTIVITY = 2;
/** The clause's number in the proof. */
export const NUMBER = 3;
export const LITERALS = 4;

// The three words that describe a literal's watch list. Each is an offset into `watches`.
const LIST_START = 0;
const LIST_END = 1;
/** Where the list's room ends. A list that is full has to move. */
const LIST_LIMIT = 2;
const LIST_WORDS = 3;

/** The clauses, and an assignment that can be extended by what they force and taken back by levels. */
export class Propagator {
  variables = 0;
  /** By literal: TRUE, FALSE or UNASSIGNED. */
  values = new Int8Array(0);
  /** By variable: the decision level at which it was assigned. */
  levels = new Int32Array(0);
  /** By variable: the clause that forced its value, or NO_CLAUSE. */
  reasons = new Int32Array(0);
  /** The true literals, in the order in which they were assigned. */
  trail = new Int32Array(0);
  /** The length of the trail. */
  assigned = 0;
  /** Where on the trail each decision level starts. Its length is the current level. */
  readonly levelStarts: number[] = [];
  clauses = new Int32Array(64);
  clausesEnd = FIRST_CLAUSE;
  /** How many watches have been visited. It measures work in a way that does not depend on the machine. */
  visits = 0;

  /** How much of the trail has been propagated. */
  protected propagated = 0;
  /** By literal: where its watch list is. */
  private lists = new Int32Array(0);
  /**
   * A watch is two words: the clause, and a blocker. The blocker is another literal of the clause; while it is true,
   * the clause need not be read. A binary clause is stored as `~clause`, since its blocker is all the rest of it.
   */
  private watches = new Int32Array(64);
  private watchesEnd = 0;

  newVariable(): number {
    const variable = this.variables;
    if (variable === this.levels.length) this.reserve(2 * variable + 16);
    this.variables++;
    return variable;
  }

  /** Forgets all variables and clauses, but keeps the memory for the next ones. */
  reset(): void {
    const literalCount = 2 * this.variables;
    this.values.fill(UNASSIGNED, 0, literalCount);
    this.lists.fill(0, 0, LIST_WORDS * literalCount);
    this.variables = 0;
    this.assigned = 0;
    this.propagated = 0;
    this.levelStarts.length = 0;
    this.watchesEnd = 0;
    this.clausesEnd = FIRST_CLAUSE;
  }

  /** Makes room for this many variables. */
  protected reserve(variables: number): void {
    const literalCount = 2 * variables;
    this.values = lengthened(this.values, literalCount);
    this.levels = lengthened(this.levels, variables);
    this.reasons = lengthened(this.reasons, variables);
    this.trail = lengthened(this.trail, variables);
    this.lists = lengthened(this.lists, LIST_WORDS * literalCount);
  }

  /** Makes a literal true at the current level. */
  protected assign(literal: SolverLiteral, reason: number): void {
    const variable = varOf(literal);
    this.values[literal] = TRUE;
    this.values[complement(literal)] = FALSE;
    this.levels[variable] = this.levelStarts.length;
    this.reasons[variable] = reason;
    this.trail[this.assigned] = literal;
    this.assigned++;
  }

  /** Stores a clause of two literals or more, and watches the first two. */
  protected attach(literals: readonly SolverLiteral[], size: number, glue: number, proofNumber: number): number {
    const clause = this.store(literals, size, glue, proofNumber);
    this.watchFirstTwo(clause);
    return clause;
  }

  /** Stores the first `size` of the literals as a clause, without watching it. */
  protected store(literals: readonly SolverLiteral[], size: number, glue: number, proofNumber: number): number {
    const clause = this.clausesEnd;
    this.clausesEnd += LITERALS + size;
    if (this.clausesEnd > this.clauses.length) this.clauses = lengthened(this.clauses, 2 * this.clausesEnd);
    const { clauses } = this;
    clauses[clause + SIZE] = size;
    clauses[clause + GLUE] = glue;
    clauses[clause + ACTIVITY] = 0;
    clauses[clause + NUMBER] = proofNumber;
    for (let i = 0; i < size; i++) clauses[clause + LITERALS + i] = literals[i];
    return clause;
  }

  /** Stops watching a clause. It must not be the reason for any assignment. */
  protected detach(clause: number): void {
    const reference = this.clauses[clause + SIZE] === 2 ? ~clause : clause;
    this.removeWatch(this.clauses[clause + LITERALS], reference);
    this.removeWatch(this.clauses[clause + LITERALS + 1], reference);
  }

  /** Where a clause ends, and the next one starts. */
  protected endOf(clause: number): number {
    return clause + LITERALS + this.clauses[clause + SIZE];
  }

  /**
   * Assigns every literal that the clauses force. Returns the clause that became false, or NO_CLAUSE.
   *
   * Most of the solver's time is spent here, so it is one function that keeps its state in locals and makes no calls.
   * `x ^ 1` is `complement(x)`, `x >> 1` is `varOf(x)`, and `lists[3 * x]`, `lists[3 * x + 1]` and `lists[3 * x + 2]`
   * are the start, the end and the limit of the watch list of `x`.
   */
  // eslint-disable-next-line max-lines-per-function -- the measured inner loop of the solver
  protected propagate(): number {
    const { values, clauses, lists, trail, levels, reasons } = this;
    const level = this.levelStarts.length;
    let { watches, assigned, propagated } = this;
    let conflict = NO_CLAUSE;
    let visits = 0;
    while (propagated < assigned && conflict === NO_CLAUSE) {
      const falsified = trail[propagated] ^ 1;
      propagated++;
      // The list is compacted as it is read: watches are read at `from`, and those that stay are written at `to`.
      const end = lists[3 * falsified + 1];
      let from = lists[3 * falsified];
      let to = from;
      visits += 2 + ((end - from) >> 1);
      while (from < end) {
        let clause = watches[from];
        let other = watches[from + 1];
        from += 2;
        watches[to] = clause;
        watches[to + 1] = other;
        to += 2;
        if (values[other] === TRUE) continue;
        if (clause < 0) clause = ~clause;
        else {
          // One of the first two literals is `falsified`, so this gives the other. It becomes the blocker.
          const first = clause + LITERALS;
          other = clauses[first] ^ clauses[first + 1] ^ falsified;
          watches[to - 1] = other;
          if (values[other] === TRUE) continue;
          // Look for a literal that is not false, to watch in place of `falsified`.
          const last = first + clauses[clause + SIZE];
          let next = first + 2;
          while (next < last && values[clauses[next]] === FALSE) next++;
          if (next < last) {
            const replacement = clauses[next];
            clauses[first] = other;
            clauses[first + 1] = replacement;
            clauses[next] = falsified;
            if (lists[3 * replacement + 1] === lists[3 * replacement + 2]) watches = this.moveWatches(replacement);
            const at = lists[3 * replacement + 1];
            watches[at] = clause;
            watches[at + 1] = other;
            lists[3 * replacement + 1] = at + 2;
            to -= 2;
            continue;
          }
        }
        // Every literal but `other` is false.
        if (values[other] === FALSE) {
          conflict = clause;
          // The watches that have not been visited all stay.
          while (from < end) watches[to++] = watches[from++];
        } else {
          values[other] = TRUE;
          values[other ^ 1] = FALSE;
          levels[other >> 1] = level;
          reasons[other >> 1] = clause;
          trail[assigned] = other;
          assigned++;
        }
      }
      lists[3 * falsified + 1] = to;
    }
    this.assigned = assigned;
    this.propagated = propagated;
    this.visits += visits;
    return conflict;
  }

  /**
   * Removes the clauses that are satisfied or unwanted, closes the gaps, and builds the watch lists again.
   * Clauses move, so no decision may be standing, and everything must have been propagated.
   */
  protected sweep(isWanted: (clause: number) => boolean, onRemoved: (proofNumber: number) => void): void {
    const { clauses } = this;
    this.emptyWatchLists();
    let to = FIRST_CLAUSE;
    let clause = FIRST_CLAUSE;
    while (clause < this.clausesEnd) {
      const end = this.endOf(clause);
      if (this.isSatisfied(clause) || !isWanted(clause)) onRemoved(clauses[clause + NUMBER]);
      else {
        const length = end - clause;
        for (let i = 0; i < length; i++) clauses[to + i] = clauses[clause + i];
        this.watchFirstTwo(to);
        to += length;
      }
      clause = end;
    }
    this.clausesEnd = to;
  }

  private isSatisfied(clause: number): boolean {
    const { clauses, values } = this;
    const end = this.endOf(clause);
    for (let at = clause + LITERALS; at < end; at++) if (values[clauses[at]] === TRUE) return true;
    return false;
  }

  private emptyWatchLists(): void {
    const { lists } = this;
    const end = LIST_WORDS * 2 * this.variables;
    for (let list = 0; list < end; list += LIST_WORDS) lists[list + LIST_END] = lists[list + LIST_START];
  }

  private watchFirstTwo(clause: number): void {
    const { clauses } = this;
    const first = clauses[clause + LITERALS];
    const second = clauses[clause + LITERALS + 1];
    const reference = clauses[clause + SIZE] === 2 ? ~clause : clause;
    this.addWatch(first, reference, second);
    this.addWatch(second, reference, first);
  }

  private addWatch(literal: SolverLiteral, reference: number, blocker: SolverLiteral): void {
    const { lists } = this;
    const list = LIST_WORDS * literal;
    if (lists[list + LIST_END] === lists[list + LIST_LIMIT]) this.moveWatches(literal);
    const at = lists[list + LIST_END];
    this.watches[at] = reference;
    this.watches[at + 1] = blocker;
    lists[list + LIST_END] = at + 2;
  }

  private removeWatch(literal: SolverLiteral, reference: number): void {
    const { lists, watches } = this;
    const list = LIST_WORDS * literal;
    const last = lists[list + LIST_END] - 2;
    let at = last;
    while (watches[at] !== reference) at -= 2;
    watches[at] = watches[last];
    watches[at + 1] = watches[last + 1];
    lists[list + LIST_END] = last;
  }

  /**
   * Moves a full watch list to the end of `watches`, with twice the room, and returns that array, which may be new.
   * The old place is not used again. As room doubles, what is left behind is at most as much as is in use.
   */
  private moveWatches(literal: SolverLiteral): Int32Array<ArrayBuffer> {
    const { lists } = this;
    const list = LIST_WORDS * literal;
    const oldStart = lists[list + LIST_START];
    const length = lists[list + LIST_END] - oldStart;
    const start = this.watchesEnd;
    this.watchesEnd += 2 * length + 8;
    if (this.watchesEnd > this.watches.length) this.watches = lengthened(this.watches, 2 * this.watchesEnd);
    const { watches } = this;
    for (let i = 0; i < length; i++) watches[start + i] = watches[oldStart + i];
    lists[list + LIST_START] = start;
    lists[list + LIST_END] = start + length;
    lists[list + LIST_LIMIT] = this.watchesEnd;
    return watches;
  }
}
