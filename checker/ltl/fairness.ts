// Fair cycles by repeated decomposition: Emerson and Lei, "Modalities for model checking: branching time logic
// strikes back" (1987).

import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Path, Transitions } from '../core/system.js';
import { NodeSet } from '../storage/node-set.js';
import { SccSearch } from './scc.js';
import type { Product } from './product.js';

/**
 * A run is unfair if it takes none of `labels` from some point on, although one is enabled
 * in every state (weak) or again and again (strong).
 */
export interface Fairness {
  readonly strength: 'weak' | 'strong';
  readonly labels: readonly number[];
}

export function isEnabled(constraint: Fairness, enabledLabels: readonly number[]): boolean {
  return constraint.labels.some((label) => enabledLabels.includes(label));
}

/** A finite path can always go on fairly. */
export function isFair(system: ExplicitSystem, { moves, loop }: Path, constraints: readonly Fairness[]): boolean {
  if (loop === undefined || constraints.length === 0) return true;
  const cycle = moves.slice(loop);
  const taken = cycle.map(({ label }) => label);
  const transitions = new Transitions();
  const enabled = cycle.map(({ target }) => {
    system.successors(target, transitions);
    return transitions.labels.slice(0, transitions.count);
  });
  return constraints.every(
    (each) =>
      isEnabled(each, taken) ||
      !enabled[each.strength === 'weak' ? 'every' : 'some']((labels) => isEnabled(each, labels)),
  );
}

/** A part of an accepting component in which one cycle can be both accepted and fair. */
export function fairPart(
  product: Product,
  component: number[],
  constraints: readonly Fairness[],
  budget: Budget,
): NodeSet | undefined {
  const candidates = [component];
  for (let nodes = candidates.pop(); nodes !== undefined; nodes = candidates.pop()) {
    const members = new NodeSet(nodes);
    if (constraints.length === 0) return members;
    const taken = new Set<number>();
    for (const node of nodes) {
      budget.poll();
      for (const edge of product.edgesOf(node)) if (members.has(edge.target)) taken.add(edge.move.label);
    }
    const starved = constraints.filter((constraint) => !constraint.labels.some((label) => taken.has(label)));
    const offers = (constraint: Fairness, node: number): boolean => isEnabled(constraint, product.enabledLabels(node));
    if (starved.some((weak) => weak.strength === 'weak' && nodes.every((node) => offers(weak, node)))) continue;
    const rest = nodes.filter(
      (node) => !starved.some((strong) => strong.strength === 'strong' && offers(strong, node)),
    );
    if (rest.length === nodes.length) return members;
    if (rest.length === 0) continue;
    const search = new SccSearch(product, budget, { within: new NodeSet(rest), whole: true });
    for (const part of search.acceptingComponents(rest)) candidates.push(part);
  }
  return undefined;
}
