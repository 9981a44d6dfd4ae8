// Turns an accepting component of the product into a short run: a prefix that reaches the component, and a cycle in it
// that meets every eventuality and every fairness constraint. The depth-first path by which the component was found
// may be very long, so each stretch is found again by breadth-first search.

import { required } from '../../io/required.js';
import { type Budget, LimitReached } from '../core/budget.js';
import type { Path } from '../core/system.js';
import type { NodeSet } from '../storage/node-set.js';
import { PagedArray } from '../storage/paged-array.js';
import { ALL_POSTPONED, NOTHING_POSTPONED } from './automaton.js';
import { type Fairness, hasLabelAmong, isOwedTurn } from './fairness.js';
import type { Product, ProductEdge } from './product.js';

/** How many nodes, beyond those already visited, the search for a short prefix may enter. */
const MAX_EXTRA_NODES = 200_000;
const NODES_PER_POLL = 64;
// In place of a parent.
const UNREACHED = 0;
const ROOT = -1;

/** A path in the product. */
interface ProductPath {
  readonly start: number;
  readonly edges: ProductEdge[];
}

interface PathQuery {
  readonly starts: readonly number[];
  /** Whether the path may go on through a node. */
  readonly mayEnter: (node: number) => boolean;
  /** Whether the path may end with an edge. */
  readonly isGoal: (edge: ProductEdge) => boolean;
  /** If given, its limits may end the search. */
  readonly budget?: Budget;
}

/** A shortest path that ends with a goal edge. The caller knows that there is one. */
function shortestPath(product: Product, { starts, mayEnter, isGoal, budget }: PathQuery): ProductPath {
  const queue = new PagedArray();
  /** By node: its parent plus one, or ROOT, or UNREACHED. */
  const parents = new PagedArray();
  for (const start of starts) {
    queue.push(start);
    parents.set(start, ROOT);
  }
  for (let head = 0; head < queue.length; head++) {
    if (head % NODES_PER_POLL === 0) budget?.poll();
    const node = queue.get(head);
    for (const edge of product.edgesOf(node)) {
      if (isGoal(edge)) {
        const path = pathByParents(product, parents, node);
        path.edges.push(edge);
        return path;
      }
      if (parents.get(edge.target) !== UNREACHED || !mayEnter(edge.target)) continue;
      parents.set(edge.target, node + 1);
      queue.push(edge.target);
    }
  }
  throw new Error('an accepting component has no route through it');
}

function pathByParents(product: Product, parents: PagedArray, end: number): ProductPath {
  const edges: ProductEdge[] = [];
  let node = end;
  while (parents.get(node) !== ROOT) {
    const parent = parents.get(node) - 1;
    const edge = product.edgesOf(parent).find(({ target }) => target === node);
    edges.push(required(edge, 'the edge from the parent of a node'));
    node = parent;
  }
  return { start: node, edges: edges.reverse() };
}

function endOf({ start, edges }: ProductPath): number {
  return edges.at(-1)?.target ?? start;
}

export class CounterexampleBuilder {
  constructor(
    private readonly product: Product,
    private readonly component: NodeSet,
    private readonly constraints: readonly Fairness[],
    private readonly budget: Budget,
  ) {}

  /** `wasVisited` tells the nodes of the search that found the component. A way to it is known to lie among them. */
  build(wasVisited: (node: number) => boolean): Path {
    const { product } = this;
    const prefix = this.findPrefix(wasVisited);
    const entry = endOf(prefix);
    const start = product.stateOf(prefix.start);
    const moves = prefix.edges.map((edge) => edge.move);
    if (product.isSatisfied(entry)) return { start, moves };
    const cycle = this.findCycle(entry).map((edge) => edge.move);
    return { start, moves: moves.concat(cycle), loop: moves.length };
  }

  /** A path to the component, or to a node through which every run is accepted if one is nearer. */
  private findPrefix(wasVisited: (node: number) => boolean): ProductPath {
    const { product, budget } = this;
    const starts = product.initialNodes;
    const isEnd = (node: number): boolean => this.component.has(node) || product.isSatisfied(node);
    const start = starts.find(isEnd);
    if (start !== undefined) return { start, edges: [] };
    const isGoal = (edge: ProductEdge): boolean => isEnd(edge.target);
    let extraNodes = 0;
    const mayEnter = (node: number): boolean => {
      if (wasVisited(node)) return true;
      extraNodes++;
      return extraNodes <= MAX_EXTRA_NODES;
    };
    try {
      return shortestPath(product, { starts, mayEnter, isGoal, budget });
    } catch (error) {
      // The violation stands, even if a limit ends the search for a shorter way to it.
      if (!(error instanceof LimitReached)) throw error;
      return shortestPath(product, { starts, mayEnter: wasVisited, isGoal });
    }
  }

  /** Meets the eventualities and comes back. While that is unfair to a constraint, it adds a round that serves it. */
  private findCycle(entry: number): ProductEdge[] {
    const cycle: ProductPath = { start: entry, edges: [] };
    this.meetEventualities(cycle);
    for (;;) {
      if (endOf(cycle) !== entry) this.extend(cycle, (edge) => edge.target === entry);
      const starved = this.constraints.find((constraint) => this.isStarved(constraint, cycle.edges));
      if (starved === undefined) return cycle.edges;
      this.extend(cycle, (edge) => this.serves(edge, starved));
    }
  }

  /** Extends an empty path until no eventuality is postponed by all of its edges. */
  private meetEventualities(path: ProductPath): void {
    const { automaton } = this.product;
    let postponed = ALL_POSTPONED;
    while (postponed !== NOTHING_POSTPONED) {
      const added = this.extend(path, (edge) => automaton.intersect(postponed, edge.postponed) !== postponed);
      for (const edge of added) postponed = automaton.intersect(postponed, edge.postponed);
    }
  }

  /** Extends a path inside the component, up to the nearest edge that is wanted. Returns the edges that it added. */
  private extend(path: ProductPath, isWanted: (edge: ProductEdge) => boolean): ProductEdge[] {
    const isInside = (node: number): boolean => this.component.has(node);
    const { edges } = shortestPath(this.product, {
      starts: [endOf(path)],
      mayEnter: isInside,
      isGoal: (edge) => isInside(edge.target) && isWanted(edge),
    });
    for (const edge of edges) path.edges.push(edge);
    return edges;
  }

  private isStarved(constraint: Fairness, cycle: readonly ProductEdge[]): boolean {
    if (cycle.some((edge) => constraint.labels.includes(edge.move.label))) return false;
    return isOwedTurn(constraint, cycle, (edge) => this.isEnabledAfter(edge, constraint));
  }

  /** Whether a cycle with this edge in it is sure to meet the constraint. */
  private serves(edge: ProductEdge, constraint: Fairness): boolean {
    if (constraint.labels.includes(edge.move.label)) return true;
    return constraint.strength === 'weak' && !this.isEnabledAfter(edge, constraint);
  }

  private isEnabledAfter(edge: ProductEdge, constraint: Fairness): boolean {
    return hasLabelAmong(constraint, this.product.enabledLabels(edge.target));
  }
}
