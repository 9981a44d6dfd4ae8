// Millions of states are made of a few thousand objects. So where a clause picks an object out of a multiset, whether
// it matches, and each value that depends on that object alone, is worked out once and kept in the term cache.
// element-plans.ts chooses the values, and says when this is sound.

import { NEXT_SOLUTION, NO_MORE_SOLUTIONS, type RewriteClause } from '../interpreter/clause.js';
import type { Evaluator } from '../interpreter/evaluator.js';
import { CACHE_ROW, NO_TERM } from '../terms/node.js';
import type { ElementPlan } from './element-plans.js';
import type { TermCache } from './term-cache.js';

/**
 * The columns of the term cache for one plan. The first holds the number of ways in which the element matches. That
 * is complemented, as `~count`, so that it looks neither like an empty cell nor like a node. The others hold the
 * values in the first way; there is seldom a second.
 *
 * Generated code reads the cells itself, and calls `countMatches` or `computeValue` when it finds one empty.
 */
export class ElementMatchCache {
  private readonly countColumn: number;
  private readonly matching: RewriteClause;
  /** For each value of the plan, a clause that matches the element and gives that value. */
  private readonly computing: RewriteClause[];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly termCache: TermCache,
    { element, values }: ElementPlan,
  ) {
    this.countColumn = termCache.addColumns(1 + values.length);
    this.matching = { patterns: [element], conditions: [], results: [] };
    this.computing = values.map(({ expression }) => ({ ...this.matching, results: [expression] }));
  }

  /** The source for the number of ways in which an element matches. `self` is how generated code names this cache. */
  countSource(self: string, element: string): string {
    return `~(${cellSource(element, this.countColumn)} || ${self}.countMatches(${element}))`;
  }

  /** The source for the plan's value at `index`, in one of those ways. */
  valueSource(self: string, element: string, way: string, index: number): string {
    const cached = `(${way} === 0 ? ${cellSource(element, this.valueColumn(index))} : 0)`;
    return `${cached} || ${self}.computeValue(${element}, ${way}, ${index})`;
  }

  /** Fills the element's first cell, and gives what is now in it. */
  countMatches(element: number): number {
    let count = 0;
    this.evaluator.compileClause(this.matching)([element], () => {
      count++;
      return NEXT_SOLUTION;
    });
    this.termCache.write(element, this.countColumn, ~count);
    return ~count;
  }

  computeValue(element: number, way: number, index: number): number {
    let value = NO_TERM;
    let waysSeen = 0;
    this.evaluator.compileClause(this.computing[index])([element], (results) => {
      value = results[0];
      waysSeen++;
      return waysSeen > way ? NO_MORE_SOLUTIONS : NEXT_SOLUTION;
    });
    if (way === 0) this.termCache.write(element, this.valueColumn(index), value);
    return value;
  }

  private valueColumn(index: number): number {
    return this.countColumn + 1 + index;
  }
}

function cellSource(element: string, column: number): string {
  return `cells[words[${element} + ${CACHE_ROW}] + ${column}]`;
}
