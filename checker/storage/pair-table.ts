// A hash table from pairs of 32-bit integers to non-negative integers. It lies in one typed array, with linear probing,
// so a look-up makes no object and no string for its key.

import type { Budget } from '../core/budget.js';

/** What `get` returns for a pair that has no value. */
export const ABSENT = -1;
const INITIAL_SLOTS = 4;

function hashPair(first: number, second: number): number {
  const product = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
  // The table uses the low bits, and the high bits of a product are the better mixed.
  return product ^ (product >>> 15);
}

export class PairTable {
  size = 0;
  /** A slot is three words: the two keys, and the value plus one. The third word is 0 if the slot is empty. */
  private slots = new Int32Array(3 * INITIAL_SLOTS);
  /** The number of slots, which is a power of two, minus one. */
  private mask = INITIAL_SLOTS - 1;

  constructor(private readonly budget: Budget) {}

  get(first: number, second: number): number {
    const slot = this.find(first, second);
    // An empty slot gives ABSENT.
    return this.slots[slot + 2] - 1;
  }

  set(first: number, second: number, value: number): void {
    const isHalfFull = this.size * 2 >= this.mask;
    if (isHalfFull) this.grow();
    const { slots } = this;
    const slot = this.find(first, second);
    if (slots[slot + 2] === 0) this.size++;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = value + 1;
  }

  /** The offset of the slot that has the pair, or of the empty one where it belongs. */
  private find(first: number, second: number): number {
    const { slots, mask } = this;
    for (let index = hashPair(first, second) & mask; ; index = (index + 1) & mask) {
      const slot = 3 * index;
      if (slots[slot + 2] === 0 || (slots[slot] === first && slots[slot + 1] === second)) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = this.budget.allocate(2 * old.length);
    this.mask = 2 * this.mask + 1;
    this.size = 0;
    for (let slot = 0; slot < old.length; slot += 3) {
      if (old[slot + 2] !== 0) this.set(old[slot], old[slot + 1], old[slot + 2] - 1);
    }
  }
}
