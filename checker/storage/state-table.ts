import { type Budget, LimitReached } from '../core/budget.js';
import { PagedArray } from './paged-array.js';

const PAGE_BITS = 18;
const PAGE_SIZE = 2 ** PAGE_BITS;
const MAXIMUM_PAGES = 2 ** (32 - PAGE_BITS);
/** Values from here on take two 16-bit words. */
const WIDE = 0x8000;
const QUICK_GROWTH_WORDS = 1 << 23;

export function hashOf(vector: Int32Array, length: number): number {
  let hash = length;
  for (let i = 0; i < length; i++) {
    hash = Math.imul(hash ^ vector[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x85ebca6b);
}

/**
 * Numbers vectors of non-negative integers in the order of their first appearance.
 * Vectors are packed end to end in pages of 16-bit words, and compared whole, never by hash alone.
 */
export class StateTable {
  size = 0;
  /** What `read` last read. */
  vector = new Int32Array(64);
  private readonly pages = [new Uint16Array(PAGE_SIZE)];
  private used = 0;
  private readonly addresses = new PagedArray();
  /** Two words a slot: the hash, and the state plus one. */
  private slots = new Int32Array(2 * 8);
  private shift = 32 - 3;
  /** Only there so that the reads of `prefetch` are not optimised away. */
  private touched = 0;

  constructor(private readonly budget: Budget) {}

  /** Brings into the processor's cache the slots at which `intern` will start. */
  prefetch(hash: number): void {
    const slot = (hash >>> this.shift) << 1;
    this.touched ^= this.slots[slot] ^ this.slots[(slot + 6) & (this.slots.length - 1)];
  }

  intern(vector: Int32Array, start: number, length: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash >>> this.shift) << 1;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.equals(slots[slot + 1] - 1, vector, start, length)) return slots[slot + 1] - 1;
    }
    this.append(vector, start, length);
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    if (this.size > 0.35 * slots.length) this.grow();
    return this.size - 1;
  }

  /** Unpacks a state into `vector`, and returns its length. */
  read(state: number): number {
    const address = this.addresses.get(state);
    const page = this.pages[address >>> PAGE_BITS];
    let at = address & (PAGE_SIZE - 1);
    let length = page[at++];
    if (length >= WIDE) length = ((length - WIDE) << 16) | page[at++];
    if (length > this.vector.length) this.vector = new Int32Array(2 * length);
    const { vector } = this;
    for (let i = 0; i < length; i++) {
      const word = page[at++];
      vector[i] = word < WIDE ? word : ((word - WIDE) << 16) | page[at++];
    }
    return length;
  }

  private equals(state: number, vector: Int32Array, start: number, length: number): boolean {
    const address = this.addresses.get(state);
    const page = this.pages[address >>> PAGE_BITS];
    let at = address & (PAGE_SIZE - 1);
    for (let i = -1; i < length; i++) {
      const word = page[at++];
      if ((word < WIDE ? word : ((word - WIDE) << 16) | page[at++]) !== (i < 0 ? length : vector[start + i]))
        return false;
    }
    return true;
  }

  private append(vector: Int32Array, start: number, length: number): void {
    const mostWords = 2 * (length + 1);
    if (this.used + mostWords > PAGE_SIZE) {
      if (this.pages.length === MAXIMUM_PAGES) throw new LimitReached('the states fill the 8 GB that can be addressed');
      this.pages.push(new Uint16Array(Math.max(PAGE_SIZE, mostWords)));
      this.used = 0;
    }
    const page = this.pages[this.pages.length - 1];
    let at = this.used;
    this.addresses.set(this.size, ((this.pages.length - 1) << PAGE_BITS) | at);
    for (let i = -1; i < length; i++) {
      const value = i < 0 ? length : vector[start + i];
      if (value >= WIDE) page[at++] = WIDE + (value >>> 16);
      page[at++] = value;
    }
    this.used = at;
  }

  /** Slots go by the top bits of the hash, so that this reads and writes memory in order. */
  private grow(): void {
    const old = this.slots;
    const doublings = old.length < QUICK_GROWTH_WORDS ? 2 : 1;
    const slots = this.budget.allocate(old.length * 2 ** doublings);
    const mask = slots.length - 1;
    const shift = (this.shift -= doublings);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
