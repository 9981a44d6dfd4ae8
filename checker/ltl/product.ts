// The product of a system and an automaton: a graph whose nodes are pairs of a state of each, and whose edges are a
// step of both together. It is built as a search asks for it. A run that the automaton accepts is a cycle in this graph
// that postpones no eventuality for ever, or a path to a node with no obligation left.

import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Move, STUTTER, Transitions } from '../core/system.js';
import type { CoverageCounts } from '../storage/coverage-counts.js';
import { PagedArray } from '../storage/paged-array.js';
import { ABSENT, PairTable } from '../storage/pair-table.js';
import { type Automaton, FAILED, SATISFIED } from './automaton.js';

export interface ProductEdge {
  /** The system's part of the step. */
  readonly move: Move;
  /** A node of the product. */
  readonly target: number;
  /** The set of eventualities that the automaton's part postpones. */
  readonly postponed: number;
}

/** Confines a search to some of the transitions. Whatever it finds there is a run of the whole system. */
export type Restriction = (source: number, target: number) => boolean;

/**
 * Most automata have only a few states. Nodes with one of the first few are found by indexing an array, which is
 * quicker than hashing. test/checker/ltl.test.ts has automata on both sides of this number.
 */
const DIRECT_STATES = 8;

// What is known of a state of the system.
const NOT_MET = 0;
const NOT_EVALUATED = 1;
/** The state's valuation is added to this. */
const EVALUATED = 2;

/** Nodes are numbered as they are met. */
export class Product {
  readonly initialNodes: readonly number[];
  /** By the automaton's state and then the system's: the node plus one, or 0 if there is none. */
  private readonly directNodes = Array.from({ length: DIRECT_STATES }, () => new PagedArray());
  /** The other nodes, by the system's state and the automaton's. */
  private readonly hashedNodes: PairTable;
  /** By node: its two states. */
  private readonly systemStates = new PagedArray();
  private readonly automatonStates = new PagedArray();
  /** By the system's state: what is known of it. */
  private readonly statuses = new PagedArray();
  /**
   * A valuation is a number for the values of all the propositions. It is a leaf of this binary tree, which maps a
   * branch and the value of the next proposition to a further branch.
   */
  private readonly valuationTree: PairTable;
  /** By valuation: the values that it stands for. */
  private readonly truths: Uint8Array[] = [];
  private readonly transitions = new Transitions();

  constructor(
    private readonly system: ExplicitSystem,
    readonly automaton: Automaton,
    private readonly coverage: CoverageCounts,
    private readonly budget: Budget,
    private readonly allows?: Restriction,
  ) {
    this.hashedNodes = new PairTable(budget);
    this.valuationTree = new PairTable(budget);
    this.initialNodes = system.initialStates.map((state) => this.nodeOf(state, automaton.initial));
  }

  /** The system's state at a node. */
  stateOf(node: number): number {
    return this.systemStates.get(node);
  }

  /** Whether every run through this node is accepted. */
  isSatisfied(node: number): boolean {
    return this.automatonStates.get(node) === SATISFIED;
  }

  /**
   * Calls `visit` for each edge out of a node, with no object made for it. `index` tells which of the system's
   * transitions the edge takes.
   */
  expand(node: number, visit: (target: number, postponed: number, index: number) => void): void {
    const { transitions, automaton } = this;
    const state = this.stateOf(node);
    const valuation = this.valuationOf(state);
    const edges = automaton.edges(this.automatonStates.get(node), valuation, this.truths[valuation]);
    if (edges.length === 0) return;
    this.system.successors(state, transitions);
    this.coverage.countTransitions(state, transitions);
    if (transitions.count === 0) transitions.add(state, STUTTER, 0);
    for (const edge of edges) {
      for (let i = 0; i < transitions.count; i++) {
        const target = transitions.targets[i];
        const isForbidden = this.allows?.(state, target) === false && transitions.labels[i] !== STUTTER;
        if (isForbidden) continue;
        const automatonState = automaton.elapse(edge.target, transitions.durations[i]);
        if (automatonState !== FAILED) visit(this.nodeOf(target, automatonState), edge.postponed, i);
      }
    }
  }

  edgesOf(node: number): ProductEdge[] {
    const edges: ProductEdge[] = [];
    this.expand(node, (target, postponed, index) => {
      edges.push({ move: this.transitions.moveAt(index), target, postponed });
    });
    return edges;
  }

  /** The labels that the system could take at this node, whatever the automaton allows. */
  enabledLabels(node: number): number[] {
    this.system.successors(this.stateOf(node), this.transitions);
    return this.transitions.labels.slice(0, this.transitions.count);
  }

  private nodeOf(state: number, automatonState: number): number {
    const node =
      automatonState < DIRECT_STATES
        ? this.directNodes[automatonState].get(state) - 1
        : this.hashedNodes.get(state, automatonState);
    return node === ABSENT ? this.addNode(state, automatonState) : node;
  }

  private addNode(state: number, automatonState: number): number {
    // The limit is on the system's states, and not on nodes.
    if (this.statuses.get(state) === NOT_MET) {
      this.budget.countState();
      this.statuses.set(state, NOT_EVALUATED);
    }
    const node = this.systemStates.length;
    if (automatonState < DIRECT_STATES) this.directNodes[automatonState].set(state, node + 1);
    else this.hashedNodes.set(state, automatonState, node);
    this.systemStates.push(state);
    this.automatonStates.push(automatonState);
    return node;
  }

  /** The propositions are evaluated only once in each state. */
  private valuationOf(state: number): number {
    const status = this.statuses.get(state);
    if (status >= EVALUATED) return status - EVALUATED;
    const valuation = this.internValuation(this.coverage.evaluate(state));
    this.statuses.set(state, EVALUATED + valuation);
    return valuation;
  }

  private internValuation(truth: Uint8Array): number {
    const { valuationTree } = this;
    let branch = 0;
    for (const proposition of this.coverage.propositions) {
      let next = valuationTree.get(branch, truth[proposition]);
      if (next === ABSENT) {
        next = valuationTree.size + 1;
        valuationTree.set(branch, truth[proposition], next);
      }
      branch = next;
    }
    this.truths[branch] ??= truth.slice();
    return branch;
  }
}
