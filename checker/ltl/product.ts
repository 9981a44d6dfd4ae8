import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Move, STUTTER, Transitions } from '../core/system.js';
import type { CoverageCounts } from '../storage/coverage-counts.js';
import { PagedArray } from '../storage/paged-array.js';
import { ABSENT, PairTable } from '../storage/pair-table.js';
import { type Automaton, FAILED, SATISFIED } from './automaton.js';

export interface ProductEdge {
  readonly move: Move;
  readonly target: number;
  readonly postponed: number;
}

/** Confines a search to some of the transitions. Whatever it finds there is a run of the whole system. */
export type Restriction = (source: number, target: number) => boolean;

const DIRECT_STATES = 8;

/** A system running in step with an automaton. Its nodes are numbered as they are met. */
export class Product {
  readonly initialNodes: readonly number[];
  /** Most automata have a few states. For those the nodes are found by index, which spares a hash table's waits. */
  private readonly directNodes = Array.from({ length: DIRECT_STATES }, () => new PagedArray());
  private readonly nodes: PairTable;
  private readonly systemStates = new PagedArray();
  private readonly automatonStates = new PagedArray();
  /** For each system state: 0 if not met, 1 if not evaluated, else its valuation plus 2. */
  private readonly valuations = new PagedArray();
  /** A binary tree over the propositions, whose leaves number the valuations. */
  private readonly valuationTree: PairTable;
  private readonly truths: (Uint8Array | undefined)[] = [];
  private readonly transitions = new Transitions();

  constructor(
    private readonly system: ExplicitSystem,
    readonly automaton: Automaton,
    private readonly census: CoverageCounts,
    private readonly budget: Budget,
    private readonly allows?: Restriction,
  ) {
    this.nodes = new PairTable(budget);
    this.valuationTree = new PairTable(budget);
    this.initialNodes = system.initialStates.map((state) => this.nodeOf(state, automaton.initial));
  }

  stateOf(node: number): number {
    return this.systemStates.get(node);
  }

  /** Whether every run through this node is accepted. */
  isSatisfied(node: number): boolean {
    return this.automatonStates.get(node) === SATISFIED;
  }

  /** Calls `visit` for each edge. `index` is that of the system's transition in `transitions`. */
  expand(node: number, visit: (target: number, postponed: number, index: number) => void): void {
    const { transitions, automaton } = this;
    const state = this.stateOf(node);
    const valuation = this.valuationOf(state);
    const edges = automaton.edges(this.automatonStates.get(node), valuation, this.truths[valuation] as Uint8Array);
    if (edges.length === 0) return;
    this.system.successors(state, transitions);
    this.census.countTransitions(state, transitions);
    if (transitions.count === 0) transitions.add(state, STUTTER, 0);
    for (const edge of edges) {
      for (let i = 0; i < transitions.count; i++) {
        if (this.allows?.(state, transitions.targets[i]) === false && transitions.labels[i] !== STUTTER) continue;
        const obligations = automaton.elapse(edge.target, transitions.durations[i]);
        if (obligations !== FAILED) visit(this.nodeOf(transitions.targets[i], obligations), edge.postponed, i);
      }
    }
  }

  edgesOf(node: number): ProductEdge[] {
    const edges: ProductEdge[] = [];
    this.expand(node, (target, postponed, index) =>
      edges.push({ move: this.transitions.moveAt(index), target, postponed }),
    );
    return edges;
  }

  /** The labels that the system could take at this node, whatever the automaton allows. */
  enabledLabels(node: number): number[] {
    this.system.successors(this.stateOf(node), this.transitions);
    return this.transitions.labels.slice(0, this.transitions.count);
  }

  private nodeOf(state: number, obligations: number): number {
    const direct = obligations < DIRECT_STATES ? this.directNodes[obligations] : undefined;
    let node = direct === undefined ? this.nodes.get(state, obligations) : direct.get(state) - 1;
    if (node !== ABSENT) return node;
    if (this.valuations.get(state) === 0) {
      this.budget.countState();
      this.valuations.set(state, 1);
    }
    node = this.systemStates.length;
    if (direct === undefined) this.nodes.set(state, obligations, node);
    else direct.set(state, node + 1);
    this.systemStates.push(state);
    this.automatonStates.push(obligations);
    return node;
  }

  private valuationOf(state: number): number {
    const known = this.valuations.get(state);
    if (known >= 2) return known - 2;
    const { valuationTree } = this;
    const truth = this.census.evaluate(state);
    let valuation = 0;
    for (const proposition of this.census.propositions) {
      let branch = valuationTree.get(valuation, truth[proposition]);
      if (branch === ABSENT) valuationTree.set(valuation, truth[proposition], (branch = valuationTree.size + 1));
      valuation = branch;
    }
    this.truths[valuation] ??= truth.slice();
    this.valuations.set(state, valuation + 2);
    return valuation;
  }
}
