// Hash-consed nodes in one typed array: Filliâtre and Conchon, "Type-safe modular hash-consing" (2006).

import type { Budget } from '../../../checker/core/budget.js';
import { hashOf, NodeTable } from './node-table.js';
import { ARGUMENTS, COUNT, NO_TERM, NOTE } from './node.js';

const MIN_SLACK = 1 << 23;

export abstract class Heap {
  // Tables start tiny on purpose. V8 takes a field that has never changed for a constant, and throws away
  // all the code that it has optimised when the field first does.
  words = new Int32Array(16);
  top = ARGUMENTS;
  /** A collection is worth trying once `top` has passed this. */
  trigger = MIN_SLACK;
  /** The end of the node being written at `top`. */
  protected end = 0;
  private slack = MIN_SLACK;
  /** Nothing below is ever collected. */
  floor = ARGUMENTS;
  /** The nodes below the floor, and those from it up. A search makes few of the second kind at a time. */
  private readonly old: NodeTable;
  private readonly young: NodeTable;
  /** By operator, its last node below the floor. A node with a later argument is not there. */
  private readonly lastOld: Int32Array;
  /** Where each survivor of a small collection went. */
  private readonly forwarding = new Int32Array(1 << 14);
  private readonly growthListeners: ((words: Int32Array) => void)[] = [];
  private readonly collectionListeners: ((mark: number) => void)[] = [];

  constructor(
    readonly budget: Budget,
    operatorCount: number,
  ) {
    this.old = new NodeTable(budget);
    this.young = new NodeTable(budget);
    this.lastOld = new Int32Array(operatorCount);
    this.words[NO_TERM] = -1;
  }

  /** Whether the words of such a node are plain data, and not terms. */
  protected abstract holdsData(operator: number): boolean;

  onGrowth(listener: (words: Int32Array) => void): void {
    this.growthListeners.push(listener);
  }

  /** The listener must forget every term from `mark` up. */
  onCollection(listener: (mark: number) => void): void {
    this.collectionListeners.push(listener);
  }

  /** Keeps for ever, and in its place, every term made so far. */
  pin(): void {
    const { words, top } = this;
    for (; this.floor < top; this.floor += ARGUMENTS + words[this.floor + COUNT]) {
      this.old.add(words, this.floor, hashOf(words, this.floor));
      this.lastOld[words[this.floor]] = this.floor;
    }
    this.young.clear();
  }

  /** Starts a node. Nothing else may be built until it is finished. */
  begin(): void {
    this.end = this.top + ARGUMENTS;
    this.reserve(0);
  }

  push(word: number): void {
    this.reserve(1);
    this.words[this.end++] = word;
  }

  protected reserve(count: number): void {
    if (this.end + count > this.words.length) this.grow(this.end + count);
  }

  /** Finishes the node. It is new if it lies at the old `top`, and its sort is then still to be written. */
  protected intern(operator: number): number {
    const { words, top, end } = this;
    words[top] = operator;
    words[top + COUNT] = end - top - ARGUMENTS;
    const hash = hashOf(words, top);
    const lastOld = this.lastOld[operator];
    let later = top + ARGUMENTS;
    while (later < end && words[later] < lastOld) later++;
    const mayBeOld = later === end || this.holdsData(operator);
    const known = (mayBeOld ? this.old.find(words, top, hash) : NO_TERM) || this.young.find(words, top, hash);
    if (known !== NO_TERM) return known;
    this.young.add(words, top, hash);
    words[top + NOTE] = 0;
    this.top = end;
    return top;
  }

  /** Whether enough has been made since `mark` to pay for a collection. */
  isWorthCollecting(mark: number): boolean {
    return this.top > this.trigger && 2 * (this.top - Math.max(mark, this.floor)) >= this.slack;
  }

  /**
   * Discards what was made since `mark`, except what the roots from `first` on reach; those are updated.
   * Terms refer only to older terms, so older ones need no tracing and stay where they are.
   */
  collect(mark: number, roots: number[], first = 0): void {
    mark = Math.max(mark, this.floor);
    const { words } = this;
    const young = Math.max(0, this.top - mark);
    const moved = young <= this.forwarding.length ? this.forwarding.fill(0, 0, young) : new Int32Array(young);
    const live: number[] = [];
    const reach = (term: number): void => {
      if (term < mark || moved[term - mark] !== 0) return;
      moved[term - mark] = 1;
      live.push(term);
    };
    for (let i = first; i < roots.length; i++) reach(roots[i]);
    for (const node of live) {
      if (!this.holdsData(words[node]))
        for (let i = 0; i < words[node + COUNT]; i++) reach(words[node + ARGUMENTS + i]);
    }
    this.young.removeFrom(mark);
    let top = mark;
    for (const node of Int32Array.from(live).sort()) {
      const size = ARGUMENTS + words[node + COUNT];
      const firstTerm = this.holdsData(words[node]) ? size : ARGUMENTS;
      for (let i = 0; i < size; i++)
        words[top + i] = i >= firstTerm && words[node + i] >= mark ? moved[words[node + i] - mark] : words[node + i];
      words[top + NOTE] = 0;
      moved[node - mark] = top;
      this.young.add(words, top, hashOf(words, top));
      top += size;
    }
    for (let i = first; i < roots.length; i++) if (roots[i] >= mark) roots[i] = moved[roots[i] - mark];
    this.top = top;
    this.slack = Math.max(MIN_SLACK, 2 * (top - mark), this.young.slots.length);
    this.trigger = top + this.slack;
    for (const listener of this.collectionListeners) listener(mark);
  }

  private grow(needed: number): void {
    this.words = this.budget.enlarge(this.words, 2 ** Math.ceil(Math.log2(needed + 1)));
    for (const listener of this.growthListeners) listener(this.words);
  }
}
