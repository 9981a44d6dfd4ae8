// The hash table through which the heap finds a node by its content.

import type { Budget } from '../../../checker/core/budget.js';
import { ARGUMENTS, COUNT, NO_TERM } from './node.js';

/** A smaller table is at most a quarter full, because each probe reads a node. A larger one may be half full. */
const SPARSE_SLOTS = 1 << 18;
/** A larger table is replaced when it is cleared, so that emptying it stays cheap. */
const REUSABLE_SLOTS = 1 << 14;

/** Hashes the operator and the arguments of a node. */
export function hashNode(words: Int32Array, node: number): number {
  let hash = Math.imul(words[node] + 1, 0x27d4eb2f);
  const end = node + ARGUMENTS + words[node + COUNT];
  for (let i = node + ARGUMENTS; i < end; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * Indexes the nodes of one unbroken stretch of the heap, by open addressing with linear probing.
 *
 * Nodes must be added oldest first. The search for a node then never passes over a younger one, so the youngest can
 * be removed by emptying their slots, with no tombstones. test/lang/rewrite/engine.test.ts checks results across
 * collections.
 */
export class NodeTable {
  /** The length is a power of two. */
  slots = new Int32Array(8);
  private count = 0;
  private oldest = NO_TERM;

  constructor(private readonly budget: Budget) {}

  /** The node with the same content as the one being written at `draft`, or NO_TERM. */
  find(words: Int32Array, draft: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const size = ARGUMENTS + words[draft + COUNT];
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const node = slots[slot];
      if (node === NO_TERM) return NO_TERM;
      if (words[node] !== words[draft]) continue;
      // The count lies just before the arguments, so one loop compares both.
      let i = COUNT;
      while (i < size && words[node + i] === words[draft + i]) i++;
      if (i === size) return node;
    }
  }

  /** Adds the node that comes next in the heap. */
  add(words: Int32Array, node: number, hash: number): void {
    if (this.count === 0) this.oldest = node;
    this.count++;
    const { length } = this.slots;
    const capacity = length < SPARSE_SLOTS ? length >> 2 : length >> 1;
    if (this.count > capacity) this.grow(words, node);
    this.put(node, hash);
  }

  /** Removes the nodes from `mark` up. */
  removeFrom(mark: number): void {
    const { slots } = this;
    if (mark <= this.oldest) {
      this.count = 0;
      slots.fill(NO_TERM);
      return;
    }
    for (let slot = 0; slot < slots.length; slot++) {
      // This is -1, all ones, for a node to remove, and otherwise 0. A branch would be mispredicted half the time.
      const removed = (mark - 1 - slots[slot]) >> 31;
      slots[slot] &= ~removed;
      this.count += removed;
    }
  }

  clear(): void {
    if (this.slots.length > REUSABLE_SLOTS) this.slots = new Int32Array(REUSABLE_SLOTS);
    else if (this.count > 0) this.slots.fill(NO_TERM);
    this.count = 0;
  }

  /** Doubles the table, and enters the nodes before `end` again, oldest first. */
  private grow(words: Int32Array, end: number): void {
    this.slots = this.budget.allocate(2 * this.slots.length);
    for (let node = this.oldest; node < end; node += ARGUMENTS + words[node + COUNT]) {
      this.put(node, hashNode(words, node));
    }
  }

  private put(node: number, hash: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== NO_TERM) slot = (slot + 1) & mask;
    slots[slot] = node;
  }
}
