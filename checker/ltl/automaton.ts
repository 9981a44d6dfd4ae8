// A generalised Büchi automaton with acceptance on transitions, by the tableau of Couvreur, "On-the-fly
// verification of linear temporal logic" (1999). It is built only for the valuations that the system shows.
// An obligation with a deadline carries the time it has left, as in Geilen, "An improved on-the-fly tableau
// construction for a real-time temporal logic" (2003).

import type { Budget } from '../core/budget.js';
import { Fraction } from '../core/fraction.js';
import { ABSENT, PairTable } from '../storage/pair-table.js';
import { type Formula, type Formulas, isTrue, type Temporal } from './formula.js';

/** The state with no obligation left, which accepts every run. */
export const SATISFIED = 0;
/** The state with an obligation that nothing can meet. */
export const FAILED = 1;
/** The empty set of eventualities. */
export const NOTHING_POSTPONED = 0;
/** The set of all eventualities, which is where an intersection starts. */
export const ALL_POSTPONED = -1;

/** A run is accepted if no eventuality is postponed by all of the edges that it takes for ever. */
export interface AutomatonEdge {
  readonly target: number;
  readonly postponed: number;
}

/** One way to meet a formula in the present state. */
interface Choice {
  readonly next: readonly Formula[];
  readonly postponed: readonly Formula[];
}

const AT_ONCE: readonly Choice[] = [{ next: [], postponed: [] }];

/** Sets of formulas, numbered. */
class FormulaSets {
  readonly members: (readonly Formula[])[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(formulas: readonly Formula[]): number {
    const members = [...new Set(formulas)].sort((a, b) => a.id - b.id);
    const key = members.map((formula) => formula.id).join(' ');
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.members.push(members) - 1));
    return number;
  }
}

export class Automaton {
  readonly initial: number;
  private readonly states = new FormulaSets();
  private readonly eventualities = new FormulaSets();
  private readonly edgeLists: (readonly AutomatonEdge[])[] = [];
  private readonly knownEdges: PairTable;
  private readonly knownElapses: PairTable;
  private readonly knownIntersections: PairTable;

  constructor(
    private readonly formulas: Formulas,
    formula: Formula,
    private readonly timeOf: (duration: number) => Fraction,
    private readonly budget: Budget,
  ) {
    this.knownEdges = new PairTable(budget);
    this.knownElapses = new PairTable(budget);
    this.knownIntersections = new PairTable(budget);
    this.states.numberOf([]);
    this.states.numberOf([formulas.false]);
    this.eventualities.numberOf([]);
    this.initial = this.stateOf([formula]);
  }

  /** The edges out of `state` when the propositions are as in `truth`, whose number is `valuation`. */
  edges(state: number, valuation: number, truth: Uint8Array): readonly AutomatonEdge[] {
    const known = this.knownEdges.get(state, valuation);
    if (known !== ABSENT) return this.edgeLists[known];
    const edges = this.allOf(this.states.members[state], truth)
      .sort((a, b) => a.next.length - b.next.length)
      .map((choice) => ({
        target: this.stateOf(choice.next),
        postponed: this.eventualities.numberOf(choice.postponed),
      }));
    this.knownEdges.set(state, valuation, this.edgeLists.push(edges) - 1);
    return edges;
  }

  /** What is left of a state's obligations once time has passed. */
  elapse(state: number, duration: number): number {
    if (duration === 0) return state;
    let after = this.knownElapses.get(state, duration);
    if (after === ABSENT) {
      const time = this.timeOf(duration);
      after = this.stateOf(this.states.members[state].map((obligation) => this.age(obligation, time)));
      this.knownElapses.set(state, duration, after);
    }
    return after;
  }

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

  /** An until stays the same eventuality while its deadline draws near. */
  private eventualityOf(until: Formula & Temporal): Formula {
    const { left, right, deadline } = until;
    return deadline === undefined ? until : this.formulas.until(left, right, { limit: Fraction.ZERO, strict: false });
  }

  private age(obligation: Formula, time: Fraction): Formula {
    if (!('deadline' in obligation) || obligation.deadline === undefined) return obligation;
    const { limit, strict } = obligation.deadline;
    return this.formulas.temporal({ ...obligation, deadline: { limit: limit.minus(time), strict } });
  }

  private stateOf(obligations: readonly Formula[]): number {
    if (obligations.includes(this.formulas.false)) return FAILED;
    const open = obligations.filter((obligation) => obligation !== this.formulas.true);
    return this.states.numberOf(open.filter((weak) => !open.some((strong) => hasTighterDeadline(strong, weak))));
  }

  private choices(formula: Formula, truth: Uint8Array): readonly Choice[] {
    if (!formula.temporal) return isTrue(formula, truth) ? AT_ONCE : [];
    switch (formula.type) {
      case 'and':
        return this.allOf(formula.operands, truth);
      case 'or':
        return undominated(formula.operands.flatMap((operand) => this.choices(operand, truth)));
      case 'next':
        // The clock of a deadline under `next` starts in the next state, so it must not age on the way there.
        return [{ next: [shielded(this.formulas, formula.operand)], postponed: [] }];
      case 'until': {
        const later = [{ next: [formula], postponed: [this.eventualityOf(formula)] }];
        return undominated([...this.choices(formula.right, truth), ...both(this.choices(formula.left, truth), later)]);
      }
      case 'release': {
        const released = [...this.choices(formula.left, truth), { next: [formula], postponed: [] }];
        return undominated(both(this.choices(formula.right, truth), released));
      }
      default:
        return [];
    }
  }

  private allOf(formulas: readonly Formula[], truth: Uint8Array): Choice[] {
    let choices = [...AT_ONCE];
    for (const formula of formulas) {
      this.budget.poll();
      choices = undominated(both(choices, this.choices(formula, truth)));
    }
    return choices;
  }
}

/** An equivalent formula with no deadline at its top. */
function shielded(formulas: Formulas, formula: Formula): Formula {
  if (!('deadline' in formula) || formula.deadline === undefined) return formula;
  // Meeting `right` at once meets an until, and a release always needs it.
  return formula.type === 'until' ? formulas.or(formula.right, formula) : formulas.and(formula.right, formula);
}

function both(first: readonly Choice[], second: readonly Choice[]): Choice[] {
  return first.flatMap((a) =>
    second.map((b) => ({
      next: [...new Set([...a.next, ...b.next])],
      postponed: [...new Set([...a.postponed, ...b.postponed])],
    })),
  );
}

/** Drops each choice that asks for all that another does, and more. */
function undominated(choices: readonly Choice[]): Choice[] {
  const covers = (easy: Choice, hard: Choice): boolean =>
    easy.next.every((formula) => hard.next.includes(formula)) &&
    easy.postponed.every((formula) => hard.postponed.includes(formula));
  let kept: Choice[] = [];
  for (const choice of choices) {
    if (!kept.some((other) => covers(other, choice)))
      kept = [...kept.filter((other) => !covers(choice, other)), choice];
  }
  return kept;
}

/** Whether two obligations differ only in their deadlines, and the first is the harder to meet. */
function hasTighterDeadline(strong: Formula, weak: Formula): boolean {
  if (!('left' in strong && 'left' in weak) || strong.deadline === undefined || weak.deadline === undefined)
    return false;
  if (strong.type !== weak.type || strong.left !== weak.left || strong.right !== weak.right) return false;
  const order =
    strong.deadline.limit.compare(weak.deadline.limit) || Number(weak.deadline.strict) - Number(strong.deadline.strict);
  return strong.type === 'until' ? order < 0 : order > 0;
}
