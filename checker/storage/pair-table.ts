import type { Budget } from '../core/budget.js';

export const ABSENT = -1;
const INITIAL_SLOTS = 4;

/** A map from pairs of 32-bit integers to integers from 0, by open addressing. */
export class PairTable {
  size = 0;
  /** Three words a slot: the two keys, and the value plus one. */
  private slots = new Int32Array(3 * INITIAL_SLOTS);
  private mask = INITIAL_SLOTS - 1;

  constructor(private readonly budget: Budget) {}

  get(first: number, second: number): number {
    return this.slots[this.find(first, second) + 2] - 1;
  }

  set(first: number, second: number, value: number): void {
    if (this.size * 2 >= this.mask) this.grow();
    const { slots } = this;
    const slot = this.find(first, second);
    if (slots[slot + 2] === 0) this.size++;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = value + 1;
  }

  private find(first: number, second: number): number {
    const { slots, mask } = this;
    const hash = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    for (let index = (hash ^ (hash >>> 15)) & mask; ; index = (index + 1) & mask) {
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
