// Fairness constraints, and the search for a cycle that meets them. That is done by repeated decomposition, as in
// Emerson and Lei, "Modalities for model checking: branching time logic strikes back" (1987): take out of a strongly
// connected component the nodes that no fair cycle can pass, split what is left into components, and try those.

import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Path, Transitions } from '../core/system.js';
import { NodeSet } from '../storage/node-set.js';
import type { Product } from './product.js';
import { SccSearch } from './scc.js';

/**
 * A run is unfair if it takes none of `labels` from some point on, although one is enabled
 * in every state (weak) or again and again (strong).
 */
export interface Fairness {
  readonly strength: 'weak' | 'strong';
  readonly labels: readonly number[];
}

/** Whether any of some labels is one of the constraint's. */
export function hasLabelAmong(constraint: Fairness, labels: readonly number[]): boolean {
  return constraint.labels.some((label) => labels.includes(label));
}

/** Whether a cycle has to take one of the constraint's labels, given a test of where along it one is enabled. */
export function isOwedTurn<Place>(
  { strength }: Fairness,
  cycle: readonly Place[],
  isEnabledAt: (place: Place) => boolean,
): boolean {
  return strength === 'weak' ? cycle.every(isEnabledAt) : cycle.some(isEnabledAt);
}

/** Whether a path meets the constraints. A finite path does, since it can always go on fairly. */
export function isFair(system: ExplicitSystem, { moves, loop }: Path, constraints: readonly Fairness[]): boolean {
  if (loop === undefined || constraints.length === 0) return true;
  const cycle = moves.slice(loop);
  const taken = cycle.map(({ label }) => label);
  const transitions = new Transitions();
  const enabledByState = cycle.map(({ target }) => {
    system.successors(target, transitions);
    return transitions.labels.slice(0, transitions.count);
  });
  const untaken = constraints.filter((constraint) => !hasLabelAmong(constraint, taken));
  return !untaken.some((constraint) =>
    isOwedTurn(constraint, enabledByState, (enabled) => hasLabelAmong(constraint, enabled)),
  );
}

/** The labels of the edges that lead from one node of a component to another. */
function labelsWithin(product: Product, nodes: readonly number[], members: NodeSet, budget: Budget): Set<number> {
  const labels = new Set<number>();
  for (const node of nodes) {
    budget.poll();
    for (const edge of product.edgesOf(node)) if (members.has(edge.target)) labels.add(edge.move.label);
  }
  return labels;
}

/**
 * The nodes of a component that a fair cycle could pass, given the constraints whose labels it has no edge for.
 * Such a cycle must pass a node where each weak one is disabled, and no node where a strong one is enabled.
 */
function usableNodes(product: Product, nodes: readonly number[], untaken: readonly Fairness[]): number[] {
  const isEnabled = (constraint: Fairness, node: number): boolean =>
    hasLabelAmong(constraint, product.enabledLabels(node));
  const weak = untaken.filter(({ strength }) => strength === 'weak');
  const strong = untaken.filter(({ strength }) => strength === 'strong');
  if (weak.some((constraint) => nodes.every((node) => isEnabled(constraint, node)))) return [];
  return nodes.filter((node) => !strong.some((constraint) => isEnabled(constraint, node)));
}

/** A part of an accepting component in which one cycle can be both accepted and fair, if there is such a part. */
export function fairPart(
  product: Product,
  component: number[],
  constraints: readonly Fairness[],
  budget: Budget,
): NodeSet | undefined {
  if (constraints.length === 0) return new NodeSet(component);
  const candidates = [component];
  for (let nodes = candidates.pop(); nodes !== undefined; nodes = candidates.pop()) {
    const members = new NodeSet(nodes);
    const taken = labelsWithin(product, nodes, members, budget);
    const untaken = constraints.filter(({ labels }) => !labels.some((label) => taken.has(label)));
    const usable = usableNodes(product, nodes, untaken);
    if (usable.length === nodes.length) return members;
    if (usable.length === 0) continue;
    const search = new SccSearch(product, budget, { within: new NodeSet(usable), whole: true });
    for (const part of search.acceptingComponents(usable)) candidates.push(part);
  }
  return undefined;
}
