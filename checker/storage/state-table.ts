// The set of states that a search has met. A state is a vector of non-negative integers, and the table numbers the
// vectors in the order of their first appearance. They are compared whole, and never by their hashes alone.
//
// To save memory, vectors are packed end to end in pages of 16-bit words, each with its length first. That needs every
// value to be below 2^31. test/checker/storage.test.ts compares the table with a Map, on values of both widths.

import { type Budget, LimitReached } from '../core/budget.js';
import { PagedArray } from './paged-array.js';

// The address of a vector is 32 bits: its page in the high ones, and its place in the page in the low ones.
const PAGE_BITS = 18;
const PAGE_SIZE = 2 ** PAGE_BITS;
const MAX_PAGES = 2 ** (32 - PAGE_BITS);

/** A value below this takes one word. Any other takes two: its high half plus this, and then its low half. */
const WIDE = 0x8000;

const INITIAL_SLOT_BITS = 3;
/** The share of the slots that may be in use. */
const MAX_LOAD = 0.7;
/** While the slots take fewer words than this, their number is quadrupled when they are full. Later it is doubled. */
const QUICK_GROWTH_WORDS = 1 << 23;

function wordsFor(value: number): number {
  return value < WIDE ? 1 : 2;
}

function unpack(page: Uint16Array, at: number): number {
  const word = page[at];
  return word < WIDE ? word : ((word - WIDE) << 16) | page[at + 1];
}

/** Writes a value, and returns where the next one goes. */
function pack(page: Uint16Array, at: number, value: number): number {
  if (value < WIDE) {
    page[at] = value;
    return at + 1;
  }
  page[at] = WIDE + (value >>> 16);
  page[at + 1] = value & 0xffff;
  return at + 2;
}

/** The hash of the first `length` values of a vector. */
export function hashOf(vector: Int32Array, length: number): number {
  let hash = length;
  for (let i = 0; i < length; i++) {
    hash = Math.imul(hash ^ vector[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x85ebca6b);
}

export class StateTable {
  size = 0;
  /** The vector that `read` last unpacked. */
  vector = new Int32Array(64);
  private readonly pages = [new Uint16Array(PAGE_SIZE)];
  /** How many words of the last page are in use. */
  private used = 0;
  /** By state: where its vector is. */
  private readonly addresses = new PagedArray();
  /** A hash table with linear probing. A slot is two words: the hash, and the state plus one, or 0 if it is empty. */
  private slots = new Int32Array(2 << INITIAL_SLOT_BITS);
  /** How far a hash is shifted to leave the number of a slot. */
  private shift = 32 - INITIAL_SLOT_BITS;
  /** This is only there so that the reads of `prefetch` are not optimised away. */
  private touched = 0;

  constructor(private readonly budget: Budget) {}

  /** Brings into the processor's cache the first four slots that `intern` will probe, by reading the first and last. */
  prefetch(hash: number): void {
    const { slots } = this;
    const first = this.homeSlot(hash);
    const fourth = (first + 6) & (slots.length - 1);
    this.touched ^= slots[first] ^ slots[fourth];
  }

  /** The number of the state that is `length` values of `vector` from `start`. The state is added if it is new. */
  intern(vector: Int32Array, start: number, length: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = this.homeSlot(hash);
    while (slots[slot + 1] !== 0) {
      const candidate = slots[slot + 1] - 1;
      if (slots[slot] === hash && this.equals(candidate, vector, start, length)) return candidate;
      slot = (slot + 2) & mask;
    }
    const state = this.size;
    this.append(state, vector, start, length);
    slots[slot] = hash;
    slots[slot + 1] = state + 1;
    this.size++;
    if (2 * this.size > MAX_LOAD * slots.length) this.grow();
    return state;
  }

  /** Unpacks a state into `vector`, and returns its length. */
  read(state: number): number {
    const address = this.addresses.get(state);
    const page = this.pageAt(address);
    let at = address & (PAGE_SIZE - 1);
    const length = unpack(page, at);
    at += wordsFor(length);
    if (length > this.vector.length) this.vector = new Int32Array(2 * length);
    const { vector } = this;
    for (let i = 0; i < length; i++) {
      const value = unpack(page, at);
      vector[i] = value;
      at += wordsFor(value);
    }
    return length;
  }

  /**
   * The offset of the first slot to probe. It goes by the top bits of the hash, so `grow` can work through memory in
   * order.
   */
  private homeSlot(hash: number): number {
    return (hash >>> this.shift) << 1;
  }

  private pageAt(address: number): Uint16Array {
    return this.pages[address >>> PAGE_BITS];
  }

  private equals(state: number, vector: Int32Array, start: number, length: number): boolean {
    const address = this.addresses.get(state);
    const page = this.pageAt(address);
    let at = address & (PAGE_SIZE - 1);
    if (unpack(page, at) !== length) return false;
    at += wordsFor(length);
    for (let i = 0; i < length; i++) {
      const value = vector[start + i];
      if (unpack(page, at) !== value) return false;
      at += wordsFor(value);
    }
    return true;
  }

  private append(state: number, vector: Int32Array, start: number, length: number): void {
    const maxWords = 2 * (length + 1);
    if (this.used + maxWords > PAGE_SIZE) this.addPage(maxWords);
    const pageNumber = this.pages.length - 1;
    const page = this.pages[pageNumber];
    this.addresses.set(state, (pageNumber << PAGE_BITS) | this.used);
    let at = pack(page, this.used, length);
    for (let i = 0; i < length; i++) at = pack(page, at, vector[start + i]);
    this.used = at;
  }

  /** A vector never spans two pages, so a very long one gets a longer page. */
  private addPage(minWords: number): void {
    if (this.pages.length === MAX_PAGES) throw new LimitReached('the states fill the 8 GB that can be addressed');
    this.pages.push(new Uint16Array(Math.max(PAGE_SIZE, minWords)));
    this.used = 0;
  }

  private grow(): void {
    const old = this.slots;
    const doublings = old.length < QUICK_GROWTH_WORDS ? 2 : 1;
    const slots = this.budget.allocate(old.length * 2 ** doublings);
    const mask = slots.length - 1;
    this.shift -= doublings;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = this.homeSlot(old[from]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
