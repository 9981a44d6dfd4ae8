// Least sorts by a finite automaton over the sorts of the arguments, built as they are met:
// Eker, "Fast sort computations for order-sorted matching and unification" (2011).

import type { Budget } from '../../../checker/core/budget.js';
import type { Operator, Rank } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import type { Warn } from '../../parse/syntax/lexer.js';

interface State {
  readonly operator: Operator;
  readonly position: number;
  /** The declarations that the arguments so far fit. */
  readonly ranks: readonly Rank[];
}

/** From the state `operator.id`, one `step` for each argument leads to the id of the least sort. */
export class SortDiagram {
  private readonly width: number;
  private readonly states: State[];
  private readonly known = new Map<string, number>();
  /** A row for each state, a column for each sort. Holds the next state plus one. */
  private table: Int32Array;

  constructor(
    private readonly signature: Signature,
    private readonly budget: Budget,
    private readonly warn: Warn,
  ) {
    this.width = signature.sorts.all.length;
    this.states = signature.operators.map((operator) => ({ operator, position: 0, ranks: operator.ranks }));
    this.table = new Int32Array(this.states.length * this.width);
  }

  step(state: number, sort: number): number {
    const next = this.table[state * this.width + sort];
    return next !== 0 ? next - 1 : this.extend(state, sort);
  }

  leastRange(operator: Operator, ranks: readonly Rank[]): Sort {
    const { sorts } = this.signature;
    let least: Sort = operator.range;
    for (const { range } of ranks) if (sorts.leq(range, least)) least = range;
    const other = ranks.find(({ range }) => !sorts.leq(least, range))?.range;
    if (other !== undefined && operator.builtin !== 'if') {
      this.warn(
        `\`${operator.name}\` has no least sort for some arguments: ${least.name} is taken, not ${other.name}`,
        operator.location,
      );
    }
    return least;
  }

  private extend(state: number, sort: number): number {
    const { sorts } = this.signature;
    const { operator, position, ranks: before } = this.states[state];
    const ranks = before.filter(({ domain }) => sorts.leq(sorts.all[sort], domain[position]));
    let next: number | undefined;
    if (position + 1 === operator.arity) next = this.leastRange(operator, ranks).id;
    else {
      const key = `${operator.id} ${position} ${ranks.map((rank) => operator.ranks.indexOf(rank)).join()}`;
      next = this.known.get(key) ?? this.states.push({ operator, position: position + 1, ranks }) - 1;
      this.known.set(key, next);
      if (this.states.length * this.width > this.table.length)
        this.table = this.budget.enlarge(this.table, 2 * this.table.length);
    }
    this.table[state * this.width + sort] = next + 1;
    return next;
  }
}
