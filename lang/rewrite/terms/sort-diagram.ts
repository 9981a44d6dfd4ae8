// Finds the least sort of an application by running a finite automaton over the sorts of its arguments:
// Eker, "Fast sort computations for order-sorted matching and unification" (2011).
// Here the transitions are worked out when they are first needed.

import type { Budget } from '../../../checker/core/budget.js';
import type { Operator, Rank } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import type { Warn } from '../../parse/syntax/lexer.js';

interface State {
  readonly operator: Operator;
  /** How many arguments have been read. */
  readonly position: number;
  /** The declarations that those arguments fit. */
  readonly ranks: readonly Rank[];
}

/** Start in the state `operator.id` and `step` once for each argument. The last step gives the least sort's id. */
export class SortDiagram {
  private readonly sortCount: number;
  private readonly states: State[];
  private readonly stateIds = new Map<string, number>();
  /** A row for each state, and a column for each sort. An entry is the result of the step plus one, or 0 if unknown. */
  private table: Int32Array;

  constructor(
    private readonly signature: Signature,
    private readonly budget: Budget,
    private readonly warn: Warn,
  ) {
    this.sortCount = signature.sorts.all.length;
    this.states = signature.operators.map((operator) => ({ operator, position: 0, ranks: operator.ranks }));
    this.table = new Int32Array(this.states.length * this.sortCount);
  }

  step(state: number, sort: number): number {
    const entry = this.table[state * this.sortCount + sort];
    return entry !== 0 ? entry - 1 : this.addTransition(state, sort);
  }

  /** The least result sort of some declarations, or the kind if there are none. Warns if no sort is the least. */
  leastRange(operator: Operator, ranks: readonly Rank[]): Sort {
    const { sorts } = this.signature;
    let least: Sort = operator.range;
    for (const { range } of ranks) {
      if (sorts.leq(range, least)) least = range;
    }
    const incomparable = ranks.find(({ range }) => !sorts.leq(least, range))?.range;
    if (incomparable !== undefined && operator.builtin !== 'if') {
      this.warn(
        `\`${operator.name}\` has no least sort for some arguments: ${least.name} is taken, not ${incomparable.name}`,
        operator.location,
      );
    }
    return least;
  }

  private addTransition(state: number, sort: number): number {
    const { sorts } = this.signature;
    const { operator, position, ranks } = this.states[state];
    const fitting = ranks.filter(({ domain }) => sorts.leq(sorts.all[sort], domain[position]));
    const isLastArgument = position + 1 === operator.arity;
    const next = isLastArgument
      ? this.leastRange(operator, fitting).id
      : this.idOf({ operator, position: position + 1, ranks: fitting });
    this.table[state * this.sortCount + sort] = next + 1;
    return next;
  }

  /** The number of a state, which is added if it is new. */
  private idOf(state: State): number {
    const { operator, position, ranks } = state;
    const key = `${operator.id} ${position} ${ranks.map((rank) => operator.ranks.indexOf(rank)).join()}`;
    const known = this.stateIds.get(key);
    if (known !== undefined) return known;

    const id = this.states.length;
    this.states.push(state);
    this.stateIds.set(key, id);
    if (this.states.length * this.sortCount > this.table.length) {
      this.table = this.budget.enlarge(this.table, 2 * this.table.length);
    }
    return id;
  }
}
