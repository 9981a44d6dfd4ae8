// A generalised Büchi automaton with acceptance on transitions, as in Couvreur, "On-the-fly verification of linear
// temporal logic" (1999). A state is a set of obligations: formulas that the rest of the run must meet. Its edges come
// from the tableau, and are built only for the valuations that the system shows. An obligation with a deadline carries
// the time that it has left, as in Geilen, "An improved on-the-fly tableau construction for a real-time temporal logic"
// (2003).
//
// States and sets of eventualities are numbered, and each operation on them is cached by those numbers. That needs a
// valuation or a duration always to stand for the same thing. test/checker/ltl.test.ts holds the verdicts to direct
// evaluation.

import type { Budget } from '../core/budget.js';
import type { Deadline, Fraction } from '../core/fraction.js';
import { ABSENT, PairTable } from '../storage/pair-table.js';
import type { Formula, Formulas } from './formula.js';
import { Tableau } from './tableau.js';

/** The state with no obligation left, which accepts every run. */
export const SATISFIED = 0;
/** The state with an obligation that nothing can meet. */
export const FAILED = 1;
/** The empty set of eventualities. */
export const NOTHING_POSTPONED = 0;
/** The set of all eventualities, which is where an intersection starts. */
export const ALL_POSTPONED = -1;

/** A run is accepted if no eventuality is postponed by all of the edges that it takes again and again. */
export interface AutomatonEdge {
  readonly target: number;
  /** The number of a set of eventualities. */
  readonly postponed: number;
}

/** Numbers sets of formulas in the order of their first appearance. */
class FormulaSets {
  /** By number. */
  readonly members: (readonly Formula[])[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(formulas: readonly Formula[]): number {
    const members = [...new Set(formulas)].sort((a, b) => a.id - b.id);
    const key = members.map((formula) => formula.id).join(' ');
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.members.length;
      this.members.push(members);
      this.numbers.set(key, number);
    }
    return number;
  }
}

/** Negative if the first deadline ends sooner than the second, and positive if it ends later. */
function compareDeadlines(first: Deadline, second: Deadline): number {
  const byLimit = first.limit.compare(second.limit);
  return byLimit !== 0 ? byLimit : Number(second.strict) - Number(first.strict);
}

/** Whether two obligations differ only in their deadlines, and the first is the harder to meet. */
function isStrongerByDeadline(strong: Formula, weak: Formula): boolean {
  if (!('left' in strong && 'left' in weak)) return false;
  if (strong.deadline === undefined || weak.deadline === undefined) return false;
  if (strong.type !== weak.type || strong.left !== weak.left || strong.right !== weak.right) return false;
  const order = compareDeadlines(strong.deadline, weak.deadline);
  return strong.type === 'until' ? order < 0 : order > 0;
}

/** Accepts the runs that meet a formula. */
export class Automaton {
  readonly initial: number;
  private readonly tableau: Tableau;
  private readonly states = new FormulaSets();
  private readonly eventualities = new FormulaSets();
  private readonly edgeLists: (readonly AutomatonEdge[])[] = [];
  /** From a state and a valuation to a place in `edgeLists`. */
  private readonly knownEdges: PairTable;
  private readonly knownElapses: PairTable;
  private readonly knownIntersections: PairTable;

  constructor(
    private readonly formulas: Formulas,
    formula: Formula,
    private readonly timeOf: (duration: number) => Fraction,
    budget: Budget,
  ) {
    this.tableau = new Tableau(formulas, budget);
    this.knownEdges = new PairTable(budget);
    this.knownElapses = new PairTable(budget);
    this.knownIntersections = new PairTable(budget);
    // These get the numbers SATISFIED, FAILED and NOTHING_POSTPONED.
    this.states.numberOf([]);
    this.states.numberOf([formulas.false]);
    this.eventualities.numberOf([]);
    this.initial = this.stateOf([formula]);
  }

  /** The edges out of `state` when the propositions are as in `truth`, whose number is `valuation`. */
  edges(state: number, valuation: number, truth: Uint8Array): readonly AutomatonEdge[] {
    const known = this.knownEdges.get(state, valuation);
    if (known !== ABSENT) return this.edgeLists[known];
    const edges = this.buildEdges(state, truth);
    this.knownEdges.set(state, valuation, this.edgeLists.length);
    this.edgeLists.push(edges);
    return edges;
  }

  /** The state with what is left of a state's obligations once time has passed. */
  elapse(state: number, duration: number): number {
    if (duration === 0) return state;
    let after = this.knownElapses.get(state, duration);
    if (after === ABSENT) {
      const time = this.timeOf(duration);
      after = this.stateOf(this.states.members[state].map((obligation) => this.countDown(obligation, time)));
      this.knownElapses.set(state, duration, after);
    }
    return after;
  }

  /** The intersection of two sets of eventualities. */
  intersect(first: number, second: number): number {
    if (first === ALL_POSTPONED || first === second) return second;
    if (second === ALL_POSTPONED) return first;
    let common = this.knownIntersections.get(first, second);
    if (common === ABSENT) {
      const { members } = this.eventualities;
      common = this.eventualities.numberOf(members[first].filter((formula) => members[second].includes(formula)));
      this.knownIntersections.set(first, second, common);
    }
    return common;
  }

  /** The edges that leave the fewest obligations come first. */
  private buildEdges(state: number, truth: Uint8Array): AutomatonEdge[] {
    const branches = this.tableau.expandAll(this.states.members[state], truth);
    branches.sort((a, b) => a.next.length - b.next.length);
    return branches.map(({ next, postponed }) => ({
      target: this.stateOf(next),
      postponed: this.eventualities.numberOf(postponed),
    }));
  }

  /** Takes time off an obligation's deadline. Once that has passed, an until becomes false and a release true. */
  private countDown(obligation: Formula, time: Fraction): Formula {
    if (!('deadline' in obligation) || obligation.deadline === undefined) return obligation;
    const { limit, strict } = obligation.deadline;
    return this.formulas.temporal({ ...obligation, deadline: { limit: limit.minus(time), strict } });
  }

  /** Of obligations that differ only in their deadlines, a state keeps just the strongest, which implies the rest. */
  private stateOf(obligations: readonly Formula[]): number {
    if (obligations.includes(this.formulas.false)) return FAILED;
    const open = obligations.filter((obligation) => obligation !== this.formulas.true);
    return this.states.numberOf(open.filter((weak) => !open.some((strong) => isStrongerByDeadline(strong, weak))));
  }
}
