// The table of components: the terms that states are made of, each with a number (see shape.ts).
//
// Components are the only terms that a search keeps, so this table also decides when the heap is collected, and gives
// the collector its roots. That is sound only if nobody holds on to another term across `collectIfDue`.
// test/lang/rewrite/engine.test.ts compares searches with the plain interpreter across many collections.

import type { TermStore } from '../../rewrite/terms/store.js';

/** The words of new terms after which it pays to collect: few enough to stay in the processor's cache. */
const NURSERY_WORDS = 1 << 13;
/** With more components than this, the rank cache is no longer rebuilt. */
const MAX_SORTED = 1 << 16;
const EMPTY_SLOT = 0;

/** Multiplicative hashing, with the high bits folded into the low ones that pick a slot. */
function hashOfTerm(term: number): number {
  const product = Math.imul(term, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Numbers components from 1, in the order in which they are met. */
export class Components {
  /** The term of each component. A collection may move the term, but the component keeps its number. */
  readonly terms: number[] = [0];
  /** A hash table from terms to components, with linear probing. Its length is a power of two. */
  private slots = new Int32Array(4);
  /** The first component added since the last collection. Only these young ones can move. */
  private firstYoung = 1;
  /** The top of the heap after the last collection. */
  private mark: number;
  /**
   * A rank cache for sorting state vectors. `sorted` has the older components in the order of their terms. `sorted[i]`
   * has rank 2i + 1, and a newer component the even rank between its neighbours, so only equal ranks need a comparison
   * of terms. The order of two terms must never change, not even when they move. If the ranks were wrong, one state
   * would get two vectors; test/lang/search/state-space.test.ts checks that none does.
   */
  private sorted: number[] = [];
  private ranks = new Int32Array(2);

  constructor(private readonly store: TermStore) {
    store.pin();
    this.mark = store.top;
  }

  /** The number of a term, which is added if it is new. */
  numberOf(term: number): number {
    const slot = this.slotOf(term);
    const known = this.slots[slot];
    return known === EMPTY_SLOT ? this.add(term, slot) : known;
  }

  /** Whether the term of one component comes before that of another in the store's order of terms. */
  precedes(first: number, second: number): boolean {
    const difference = this.ranks[first] - this.ranks[second];
    if (difference !== 0) return difference < 0;
    return first !== second && this.store.compare(this.terms[first], this.terms[second]) < 0;
  }

  /**
   * Collects the heap if enough new terms have been made, and says whether it did. Of the terms made since the search
   * began, only those in `terms` are valid afterwards.
   */
  collectIfDue(): boolean {
    const { store, slots, terms, firstYoung } = this;
    if (store.top - this.mark < NURSERY_WORDS) return false;
    // The young terms may move, so they leave the hash table meanwhile. Taking out the newest first breaks no chain of
    // probes, because no older entry was placed by stepping over a newer one.
    for (let component = terms.length - 1; component >= firstYoung; component--) {
      slots[this.slotOf(terms[component])] = EMPTY_SLOT;
    }
    store.collect(this.mark, terms, firstYoung);
    this.fillSlotsFrom(firstYoung);
    store.pin();
    this.firstYoung = terms.length;
    this.mark = store.top;
    return true;
  }

  /** The slot that holds this term's component, or else the empty slot where it belongs. */
  private slotOf(term: number): number {
    const { slots, terms } = this;
    const mask = slots.length - 1;
    let slot = hashOfTerm(term) & mask;
    while (slots[slot] !== EMPTY_SLOT && terms[slots[slot]] !== term) slot = (slot + 1) & mask;
    return slot;
  }

  private add(term: number, slot: number): number {
    const { terms } = this;
    const { budget } = this.store;
    const component = terms.length;
    terms.push(term);
    this.slots[slot] = component;

    if (component === this.ranks.length) this.ranks = budget.enlarge(this.ranks, 2 * component);
    this.ranks[component] = 2 * this.countSortedBefore(term);

    const isOverHalfFull = 2 * terms.length > this.slots.length;
    if (isOverHalfFull) {
      this.slots = budget.allocate(2 * this.slots.length);
      this.fillSlotsFrom(1);
    }
    const hasDoubledSinceSorting = component >= 2 * this.sorted.length;
    if (hasDoubledSinceSorting && component <= MAX_SORTED) this.rebuildRanks();
    return component;
  }

  private fillSlotsFrom(first: number): void {
    const { slots, terms } = this;
    for (let component = first; component < terms.length; component++) {
      slots[this.slotOf(terms[component])] = component;
    }
  }

  private rebuildRanks(): void {
    const all = Array.from({ length: this.terms.length - 1 }, (_, index) => index + 1);
    this.sorted = all.sort((first, second) => (this.precedes(first, second) ? -1 : 1));
    for (const [index, component] of this.sorted.entries()) this.ranks[component] = 2 * index + 1;
  }

  /** How many of the sorted components come before a term, by binary search. */
  private countSortedBefore(term: number): number {
    let low = 0;
    let high = this.sorted.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.store.compare(this.terms[this.sorted[middle]], term) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
