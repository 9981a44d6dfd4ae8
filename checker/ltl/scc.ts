// Strongly connected components with acceptance tracked on the way, without recursion: Couvreur, "On-the-fly
// verification of linear temporal logic" (1999).

import type { Budget } from '../core/budget.js';
import type { NodeSet } from '../storage/node-set.js';
import { PagedArray } from '../storage/paged-array.js';
import { ALL_POSTPONED, NOTHING_POSTPONED } from './automaton.js';
import type { Product } from './product.js';

const FINISHED = -1;

export interface SccOptions {
  /** Nodes outside are ignored. */
  readonly within?: NodeSet;
  /** Report components only once they are complete, and not as soon as they accept. */
  readonly whole?: boolean;
}

/** Finds sets of nodes that are strongly connected by edges which postpone no eventuality for ever. */
export class SccSearch {
  /** The depth-first number of each node from 1, 0 before its visit, FINISHED once its component is. */
  private readonly numbers = new PagedArray();
  /** Nodes whose component is not finished, in depth-first order. A node's number is its place here. */
  private readonly live = new PagedArray();
  /** For each open component: its root's number, what the edge into it postpones, what all edges inside do. */
  private readonly roots = new PagedArray();
  private readonly entries = new PagedArray();
  private readonly insides = new PagedArray();
  /** Pairs of a target and what its edge postpones, still to be followed. */
  private readonly pending = new PagedArray();
  /** The depth-first path: each node, and where its part of `pending` starts. */
  private readonly path = new PagedArray();

  constructor(
    private readonly product: Product,
    private readonly budget: Budget,
    private readonly options: SccOptions = {},
  ) {}

  hasVisited(node: number): boolean {
    return this.numbers.get(node) !== 0;
  }

  /** Also yields, alone, any node through which every run is accepted. */
  *acceptingComponents(starts: Iterable<number>): Generator<number[]> {
    for (const start of starts) {
      if (this.hasVisited(start)) continue;
      this.pending.push(start);
      this.pending.push(ALL_POSTPONED);
      for (let found = this.advance(); found !== undefined; found = this.advance()) yield found;
    }
  }

  private advance(): number[] | undefined {
    const { pending, path, numbers } = this;
    for (let steps = 1; path.length > 0 || pending.length > 0; steps++) {
      if ((steps & 255) === 0) this.budget.poll();
      if (path.length > 0 && pending.length === path.last()) {
        const component = this.leave();
        if (component !== undefined) return component;
        continue;
      }
      const postponed = pending.pop();
      const target = pending.pop();
      const number = numbers.get(target);
      if (number === 0) {
        if (this.product.isSatisfied(target)) {
          numbers.set(target, FINISHED);
          return [target];
        }
        this.enter(target, postponed);
      } else if (number !== FINISHED && this.merge(number, postponed) && !this.options.whole) {
        return this.liveFrom(this.roots.last());
      }
    }
    return undefined;
  }

  private readonly schedule = (target: number, postponed: number): void => {
    if (this.options.within?.has(target) === false) return;
    this.pending.push(target);
    this.pending.push(postponed);
  };

  private enter(node: number, postponed: number): void {
    this.live.push(node);
    this.numbers.set(node, this.live.length);
    this.roots.push(this.live.length);
    this.entries.push(postponed);
    this.insides.push(ALL_POSTPONED);
    this.path.push(node);
    this.path.push(this.pending.length);
    this.budget.depth = Math.max(this.budget.depth, this.path.length / 2 - 1);
    this.product.expand(node, this.schedule);
  }

  /** Closes a cycle back to the node numbered `number`, and says whether the component now accepts. */
  private merge(number: number, postponed: number): boolean {
    const { automaton } = this.product;
    while (this.roots.last() > number) {
      this.roots.pop();
      postponed = automaton.intersect(automaton.intersect(postponed, this.entries.pop()), this.insides.pop());
    }
    this.insides.push(automaton.intersect(postponed, this.insides.pop()));
    return this.insides.last() === NOTHING_POSTPONED;
  }

  private leave(): number[] | undefined {
    this.path.pop();
    const number = this.numbers.get(this.path.pop());
    if (this.roots.last() !== number) return undefined;
    this.roots.pop();
    this.entries.pop();
    const component = this.insides.pop() === NOTHING_POSTPONED ? this.liveFrom(number) : undefined;
    while (this.live.length >= number) this.numbers.set(this.live.pop(), FINISHED);
    return component;
  }

  private liveFrom(number: number): number[] {
    return Array.from({ length: this.live.length - number + 1 }, (_, i) => this.live.get(number - 1 + i));
  }
}
