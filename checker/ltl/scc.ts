// Finds the accepting strongly connected components of a product, as in Couvreur, "On-the-fly verification of linear
// temporal logic" (1999). A component accepts if no eventuality is postponed by all of its edges.
//
// The search is depth first, with stacks of its own in place of recursion. Each node starts as a component by itself.
// An edge back to a node of an unfinished component closes a cycle, and merges all the components on that cycle.

import type { Budget } from '../core/budget.js';
import type { NodeSet } from '../storage/node-set.js';
import { PagedArray } from '../storage/paged-array.js';
import { ALL_POSTPONED, NOTHING_POSTPONED } from './automaton.js';
import type { Product } from './product.js';

// In place of a node's number.
const UNVISITED = 0;
const FINISHED = -1;
const STEPS_PER_POLL = 256;

export interface SccOptions {
  /** Nodes outside this set are ignored. */
  readonly within?: NodeSet;
  /** Report components only once they are complete, and not as soon as they accept. */
  readonly whole?: boolean;
}

export class SccSearch {
  /** The nodes of the unfinished components, in the order of their visits. */
  private readonly live = new PagedArray();
  /** By node: its place in `live`, counted from 1. It is UNVISITED before that, and FINISHED after. */
  private readonly numbers = new PagedArray();

  // These three stacks have an entry for each unfinished component.
  /** The number of its first node. */
  private readonly roots = new PagedArray();
  /** The eventualities that the edge into that node postpones. */
  private readonly postponedOnEntry = new PagedArray();
  /** The eventualities that all the edges inside it postpone. */
  private readonly postponedInside = new PagedArray();

  /** The edges that are still to be followed. Each is two entries: its target, and what it postpones. */
  private readonly pending = new PagedArray();
  /** The depth-first path. Each step is two entries: a node, and where its edges start in `pending`. */
  private readonly path = new PagedArray();

  constructor(
    private readonly product: Product,
    private readonly budget: Budget,
    private readonly options: SccOptions = {},
  ) {}

  hasVisited(node: number): boolean {
    return this.numbers.get(node) !== UNVISITED;
  }

  /**
   * Yields the nodes of each accepting component. It also yields, alone, any node through which every run is accepted.
   */
  *acceptingComponents(starts: Iterable<number>): Generator<number[]> {
    for (const start of starts) {
      if (this.hasVisited(start)) continue;
      this.pending.push(start);
      this.pending.push(ALL_POSTPONED);
      for (let found = this.advance(); found !== undefined; found = this.advance()) yield found;
    }
  }

  /** Searches on until it has something to yield, or has nothing left to do. */
  private advance(): number[] | undefined {
    const { pending, path } = this;
    for (let steps = 1; path.length > 0 || pending.length > 0; steps++) {
      if (steps % STEPS_PER_POLL === 0) this.budget.poll();
      const hasFollowedAllEdges = path.length > 0 && pending.length === path.last();
      const found = hasFollowedAllEdges ? this.leave() : this.followEdge();
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** Follows the last pending edge, and returns what there is to yield because of it. */
  private followEdge(): number[] | undefined {
    const postponed = this.pending.pop();
    const target = this.pending.pop();
    const number = this.numbers.get(target);
    if (number === FINISHED) return undefined;
    if (number !== UNVISITED) {
      this.merge(number, postponed);
      const accepts = this.postponedInside.last() === NOTHING_POSTPONED;
      return accepts && !this.options.whole ? this.liveFrom(this.roots.last()) : undefined;
    }
    if (this.product.isSatisfied(target)) {
      this.numbers.set(target, FINISHED);
      return [target];
    }
    this.enter(target, postponed);
    return undefined;
  }

  /** It is a field, so that no closure has to be made for each node. */
  private readonly addPendingEdge = (target: number, postponed: number): void => {
    if (this.options.within?.has(target) === false) return;
    this.pending.push(target);
    this.pending.push(postponed);
  };

  /** Visits a node, as a new component. */
  private enter(node: number, postponed: number): void {
    this.live.push(node);
    const number = this.live.length;
    this.numbers.set(node, number);
    this.roots.push(number);
    this.postponedOnEntry.push(postponed);
    this.postponedInside.push(ALL_POSTPONED);
    const depth = this.path.length / 2;
    this.budget.depth = Math.max(this.budget.depth, depth);
    this.path.push(node);
    this.path.push(this.pending.length);
    this.product.expand(node, this.addPendingEdge);
  }

  /** An edge has closed a cycle back to the node with this number. Merges the later components into that node's. */
  private merge(number: number, postponedByEdge: number): void {
    const { automaton } = this.product;
    let postponed = postponedByEdge;
    while (this.roots.last() > number) {
      this.roots.pop();
      postponed = automaton.intersect(postponed, this.postponedOnEntry.pop());
      postponed = automaton.intersect(postponed, this.postponedInside.pop());
    }
    postponed = automaton.intersect(postponed, this.postponedInside.pop());
    this.postponedInside.push(postponed);
  }

  /**
   * Backs out of the last node of the path. If it is a root, its component is complete, and is returned if it accepts.
   */
  private leave(): number[] | undefined {
    this.path.pop();
    const node = this.path.pop();
    const number = this.numbers.get(node);
    if (this.roots.last() !== number) return undefined;
    this.roots.pop();
    this.postponedOnEntry.pop();
    const postponed = this.postponedInside.pop();
    const component = postponed === NOTHING_POSTPONED ? this.liveFrom(number) : undefined;
    while (this.live.length >= number) this.numbers.set(this.live.pop(), FINISHED);
    return component;
  }

  /** The live nodes from the one with this number on. */
  private liveFrom(number: number): number[] {
    const start = number - 1;
    return Array.from({ length: this.live.length - start }, (_, i) => this.live.get(start + i));
  }
}
