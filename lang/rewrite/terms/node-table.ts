import type { Budget } from '../../../checker/core/budget.js';
import { ARGUMENTS, COUNT, NO_TERM } from './node.js';

/** Up to this size a table is kept emptier: each probe of a taken slot reads a node. */
const SPARSE_SLOTS = 1 << 18;
/** A larger table is not worth emptying to use again. */
const REUSABLE_SLOTS = 1 << 14;

export function hashOf(words: Int32Array, node: number): number {
  let hash = Math.imul(words[node] + 1, 0x27d4eb2f);
  for (let i = node + ARGUMENTS, end = i + words[node + COUNT]; i < end; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * Finds by content the nodes in one stretch of the heap, by open addressing. They are entered in the order of
 * their age, so none probes past a younger one, and the youngest can simply be taken out.
 */
export class NodeTable {
  slots = new Int32Array(8);
  private count = 0;
  private oldest = NO_TERM;

  constructor(private readonly budget: Budget) {}

  /** The node equal to the one being written at `draft`, or NO_TERM. */
  find(words: Int32Array, draft: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const size = ARGUMENTS + words[draft + COUNT];
    for (let slot = hash & mask, node = slots[slot]; node !== NO_TERM; node = slots[(slot = (slot + 1) & mask)]) {
      if (words[node] !== words[draft]) continue;
      let i = COUNT;
      while (i < size && words[node + i] === words[draft + i]) i++;
      if (i === size) return node;
    }
    return NO_TERM;
  }

  /** Enters the node that comes next in the heap. */
  add(words: Int32Array, node: number, hash: number): void {
    const { length } = this.slots;
    if (this.count++ === 0) this.oldest = node;
    if (this.count > (length < SPARSE_SLOTS ? length >> 2 : length >> 1)) {
      this.slots = this.budget.allocate(2 * length);
      for (let each = this.oldest; each < node; each += ARGUMENTS + words[each + COUNT])
        this.put(each, hashOf(words, each));
    }
    this.put(node, hash);
  }

  /** Takes out the nodes from `mark` up. */
  removeFrom(mark: number): void {
    const { slots } = this;
    if (mark <= this.oldest) {
      this.count = 0;
      slots.fill(NO_TERM);
      return;
    }
    for (let slot = 0; slot < slots.length; slot++) {
      // Without a branch, which would be mispredicted half the time.
      const isYoung = (mark - 1 - slots[slot]) >> 31;
      slots[slot] &= ~isYoung;
      this.count += isYoung;
    }
  }

  clear(): void {
    if (this.slots.length > REUSABLE_SLOTS) this.slots = new Int32Array(REUSABLE_SLOTS);
    else if (this.count > 0) this.slots.fill(NO_TERM);
    this.count = 0;
  }

  private put(node: number, hash: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== NO_TERM) slot = (slot + 1) & mask;
    slots[slot] = node;
  }
}
