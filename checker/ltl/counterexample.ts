import { type Budget, LimitReached } from '../core/budget.js';
import type { Path } from '../core/system.js';
import type { NodeSet } from '../storage/node-set.js';
import { PagedArray } from '../storage/paged-array.js';
import { ALL_POSTPONED, NOTHING_POSTPONED } from './automaton.js';
import { type Fairness, isEnabled } from './fairness.js';
import type { Product, ProductEdge } from './product.js';

/** How many nodes beyond those already visited the hunt for a shorter counterexample may look at. */
const EXTRA_NODES = 200_000;

interface Route {
  readonly start: number;
  readonly edges: ProductEdge[];
}

/** Turns an accepting component into a short run that reaches it and goes round it. */
export class CounterexampleBuilder {
  constructor(
    private readonly product: Product,
    private readonly component: NodeSet,
    private readonly constraints: readonly Fairness[],
    private readonly budget: Budget,
  ) {}

  build(wasVisited: (node: number) => boolean): Path {
    const { product } = this;
    const prefix = this.prefix(wasVisited);
    const entry = prefix.edges.at(-1)?.target ?? prefix.start;
    const start = product.stateOf(prefix.start);
    const moves = prefix.edges.map((edge) => edge.move);
    if (product.isSatisfied(entry)) return { start, moves };
    return { start, moves: moves.concat(this.cycle(entry).map((edge) => edge.move)), loop: moves.length };
  }

  private prefix(wasVisited: (node: number) => boolean): Route {
    const { product } = this;
    const isGoal = (node: number): boolean => this.component.has(node) || product.isSatisfied(node);
    const start = product.initialNodes.find(isGoal);
    if (start !== undefined) return { start, edges: [] };
    const arrives = (edge: ProductEdge): boolean => isGoal(edge.target);
    try {
      let extra = 0;
      return this.route(product.initialNodes, (node) => wasVisited(node) || extra++ < EXTRA_NODES, arrives);
    } catch (error) {
      // The violation stands, even if a limit ends the hunt for a shorter way to it.
      if (!(error instanceof LimitReached)) throw error;
      return this.route(product.initialNodes, wasVisited, arrives, false);
    }
  }

  private cycle(entry: number): ProductEdge[] {
    const { product, component } = this;
    const { automaton } = product;
    let edges: ProductEdge[] = [];
    let here = entry;
    let postponed = ALL_POSTPONED;
    const goTo = (isGoal: (edge: ProductEdge) => boolean): void => {
      const inside = (node: number): boolean => component.has(node);
      const route = this.route([here], inside, (edge) => inside(edge.target) && isGoal(edge), false);
      for (const edge of route.edges) postponed = automaton.intersect(postponed, edge.postponed);
      edges = edges.concat(route.edges);
      here = edges[edges.length - 1].target;
    };
    while (postponed !== NOTHING_POSTPONED)
      goTo((edge) => automaton.intersect(postponed, edge.postponed) !== postponed);
    for (;;) {
      if (here !== entry) goTo((edge) => edge.target === entry);
      const starved = this.constraints.find((constraint) => this.starves(edges, constraint));
      if (starved === undefined) return edges;
      goTo(
        (edge) =>
          starved.labels.includes(edge.move.label) ||
          (starved.strength === 'weak' && !isEnabled(starved, product.enabledLabels(edge.target))),
      );
    }
  }

  private starves(cycle: readonly ProductEdge[], constraint: Fairness): boolean {
    if (cycle.some((edge) => constraint.labels.includes(edge.move.label))) return false;
    const offered = (edge: ProductEdge): boolean => isEnabled(constraint, this.product.enabledLabels(edge.target));
    return constraint.strength === 'weak' ? cycle.every(offered) : cycle.some(offered);
  }

  /** A shortest route that ends with a goal edge. The caller knows that there is one. */
  private route(
    starts: readonly number[],
    mayEnter: (node: number) => boolean,
    isGoal: (edge: ProductEdge) => boolean,
    limited = true,
  ): Route {
    const queue = new PagedArray();
    const parents = new PagedArray();
    for (const start of starts) {
      queue.push(start);
      parents.set(start, -1);
    }
    for (let head = 0; head < queue.length; head++) {
      if (limited && (head & 63) === 0) this.budget.poll();
      const node = queue.get(head);
      for (const edge of this.product.edgesOf(node)) {
        if (isGoal(edge)) return this.retrace(parents, node, edge);
        if (parents.get(edge.target) !== 0 || !mayEnter(edge.target)) continue;
        parents.set(edge.target, node + 1);
        queue.push(edge.target);
      }
    }
    throw new Error('an accepting component has no route through it');
  }

  private retrace(parents: PagedArray, node: number, last: ProductEdge): Route {
    const edges = [last];
    for (; parents.get(node) !== -1; node = parents.get(node) - 1) {
      edges.push(this.product.edgesOf(parents.get(node) - 1).find((edge) => edge.target === node) as ProductEdge);
    }
    return { start: node, edges: edges.reverse() };
  }
}
