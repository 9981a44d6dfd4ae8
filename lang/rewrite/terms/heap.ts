// The memory in which terms live: hash-consed nodes in one typed array, and their garbage collector.
// Hash-consing follows Filliâtre and Conchon, "Type-safe modular hash-consing" (2006).
//
// Nodes lie in the order in which they were made, so a node refers only to nodes below it:
//
//   0 ........ floor ........ top ........ end
//     pinned       collectable   the node being written
//
// Because of that order, the collector needs no global set of roots. A caller notes `top` as a mark before it starts
// some work, and can later discard all that lies above the mark but for the results that it names.
// test/lang/rewrite/engine.test.ts checks that results survive collections.

import type { Budget } from '../../../checker/core/budget.js';
import { hashNode, NodeTable } from './node-table.js';
import { ARGUMENTS, CACHE_ROW, COUNT, NO_TERM } from './node.js';

/** The heap grows by at least this many words between one collection and the time when the next is due. */
const MIN_SLACK = 1 << 23;
/** In a forwarding table: the node is live, but has not been moved yet. */
const REACHED = 1;

export abstract class Heap {
  // Tables start tiny on purpose. V8 takes a field that has never changed for a constant, and throws away
  // all the code that it has optimised when the field first does.
  words = new Int32Array(16);
  /** Where the next node goes. */
  top = ARGUMENTS;
  /** A collection is worth considering once `top` has passed this. */
  trigger = MIN_SLACK;
  /** The end of the node being written at `top`. */
  protected end = 0;
  private slack = MIN_SLACK;
  /** Nodes below this are pinned: they are never moved or collected. */
  floor = ARGUMENTS;
  /** The nodes below the floor. */
  private readonly pinned: NodeTable;
  /** The nodes from the floor up. A search has few at a time, so this table stays in the processor's cache. */
  private readonly young: NodeTable;
  /** By operator, its last pinned node. A node with an argument that is no older than that cannot be pinned. */
  private readonly lastPinned: Int32Array;
  /** A forwarding table that small collections share, so that they need not allocate one. */
  private readonly smallForwarding = new Int32Array(1 << 14);
  private readonly growthListeners: ((words: Int32Array) => void)[] = [];
  private readonly collectionListeners: ((mark: number) => void)[] = [];

  constructor(
    readonly budget: Budget,
    operatorCount: number,
  ) {
    this.pinned = new NodeTable(budget);
    this.young = new NodeTable(budget);
    this.lastPinned = new Int32Array(operatorCount);
    // Whoever asks for the operator of NO_TERM gets an id that no operator has.
    this.words[NO_TERM] = -1;
  }

  /** Whether the words of this operator's nodes are plain data, and not terms. */
  protected abstract holdsData(operator: number): boolean;

  /** The listener is given the new array each time that `words` is replaced by a larger one. */
  onGrowth(listener: (words: Int32Array) => void): void {
    this.growthListeners.push(listener);
  }

  /** The listener is called after each collection, and must forget every term from `mark` up. */
  onCollection(listener: (mark: number) => void): void {
    this.collectionListeners.push(listener);
  }

  /** Keeps for ever, and in its place, every term made so far. */
  pin(): void {
    const { words, top } = this;
    while (this.floor < top) {
      const node = this.floor;
      this.pinned.add(words, node, hashNode(words, node));
      this.lastPinned[words[node]] = node;
      this.floor += ARGUMENTS + words[node + COUNT];
    }
    this.young.clear();
  }

  /** Starts a node. Nothing else may be built until it is finished. */
  begin(): void {
    this.end = this.top + ARGUMENTS;
    this.reserve(0);
  }

  /** Adds an argument, or a word of data, to the node being written. */
  push(word: number): void {
    this.reserve(1);
    const { end } = this;
    this.words[end] = word;
    this.end = end + 1;
  }

  /** Makes room for `count` more words in the node being written. This may replace `words`. */
  protected reserve(count: number): void {
    if (this.end + count > this.words.length) this.grow(this.end + count);
  }

  /**
   * Finishes the node being written, and gives the one node with that content.
   * It is new if it lies where `top` was before the call, and the caller must then write its sort.
   */
  protected intern(operator: number): number {
    const { words, top, end } = this;
    words[top] = operator;
    words[top + COUNT] = end - top - ARGUMENTS;
    const hash = hashNode(words, top);

    // The table of pinned nodes is large and slow to probe, so it is skipped if an argument is too young for it.
    const lastPinned = this.lastPinned[operator];
    let argument = top + ARGUMENTS;
    while (argument < end && words[argument] < lastPinned) argument++;
    const mayBePinned = argument === end || this.holdsData(operator);

    let known = mayBePinned ? this.pinned.find(words, top, hash) : NO_TERM;
    if (known === NO_TERM) known = this.young.find(words, top, hash);
    if (known !== NO_TERM) return known;

    this.young.add(words, top, hash);
    words[top + CACHE_ROW] = 0;
    this.top = end;
    return top;
  }

  /** Whether enough has been made since `mark` to pay for a collection. */
  isWorthCollecting(mark: number): boolean {
    return this.top > this.trigger && 2 * (this.top - Math.max(mark, this.floor)) >= this.slack;
  }

  /**
   * Discards the nodes made since `since`, except those that can be reached from the roots at `firstRoot` and after.
   * The survivors slide down, and the roots are updated in place. Older nodes are neither traced nor moved.
   */
  collect(since: number, roots: number[], firstRoot = 0): void {
    const mark = Math.max(since, this.floor);
    const forwarding = this.emptyForwarding(Math.max(0, this.top - mark));
    const live = this.trace(mark, roots, firstRoot, forwarding);
    this.young.removeFrom(mark);
    this.compact(mark, live, forwarding);
    for (let i = firstRoot; i < roots.length; i++) {
      if (roots[i] >= mark) roots[i] = forwarding[roots[i] - mark];
    }
    this.slack = Math.max(MIN_SLACK, 2 * (this.top - mark), this.young.slots.length);
    this.trigger = this.top + this.slack;
    for (const listener of this.collectionListeners) listener(mark);
  }

  /** A table with a word for each word above the mark. It will tell where each survivor went. */
  private emptyForwarding(size: number): Int32Array {
    return size <= this.smallForwarding.length ? this.smallForwarding.fill(0, 0, size) : new Int32Array(size);
  }

  /** The nodes from `mark` up that the roots reach, oldest first. */
  private trace(mark: number, roots: readonly number[], firstRoot: number, forwarding: Int32Array): Int32Array {
    const { words } = this;
    const live: number[] = [];
    const reach = (term: number): void => {
      if (term < mark || forwarding[term - mark] !== 0) return;
      forwarding[term - mark] = REACHED;
      live.push(term);
    };
    for (let i = firstRoot; i < roots.length; i++) reach(roots[i]);
    // The list grows while it is walked.
    for (const node of live) {
      if (this.holdsData(words[node])) continue;
      for (let i = 0; i < words[node + COUNT]; i++) reach(words[node + ARGUMENTS + i]);
    }
    return Int32Array.from(live).sort();
  }

  /** Slides the live nodes down to `mark`. The arguments of a node are older, so they have moved before it does. */
  private compact(mark: number, live: Int32Array, forwarding: Int32Array): void {
    const { words } = this;
    let top = mark;
    for (const node of live) {
      const size = ARGUMENTS + words[node + COUNT];
      const firstTerm = this.holdsData(words[node]) ? size : ARGUMENTS;
      for (let i = 0; i < size; i++) {
        const word = words[node + i];
        const hasMoved = i >= firstTerm && word >= mark;
        words[top + i] = hasMoved ? forwarding[word - mark] : word;
      }
      words[top + CACHE_ROW] = 0;
      forwarding[node - mark] = top;
      this.young.add(words, top, hashNode(words, top));
      top += size;
    }
    this.top = top;
  }

  private grow(needed: number): void {
    const nextPowerOfTwo = 2 ** Math.ceil(Math.log2(needed + 1));
    this.words = this.budget.enlarge(this.words, nextPowerOfTwo);
    for (const listener of this.growthListeners) listener(this.words);
  }
}
