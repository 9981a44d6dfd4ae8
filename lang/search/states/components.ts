import type { TermStore } from '../../rewrite/terms/store.js';

/** The words of new terms after which it pays to collect: few enough to stay in the processor's cache. */
const NURSERY_WORDS = 1 << 13;

/**
 * Numbers the terms that states are made of, from 1. They are all that a search keeps:
 * every other term that it makes is collected.
 */
export class Components {
  /** The term of each. A collection may move it; its number stays. */
  readonly terms: number[] = [0];
  /** Open addressing by term. As in the heap, the young can simply be taken out. */
  private slots = new Int32Array(4);
  private firstYoung = 1;
  private mark: number;
  /** Some of the terms in order, and each component's place among them: odd if it is one of them. */
  private sorted: number[] = [];
  private places = new Int32Array(2);

  constructor(private readonly store: TermStore) {
    store.pin();
    this.mark = store.top;
  }

  numberOf(term: number): number {
    const slot = this.slotOf(term);
    return this.slots[slot] !== 0 ? this.slots[slot] : this.add(term, slot);
  }

  /** The order of their terms, which seldom needs a look at those. */
  precedes(first: number, second: number): boolean {
    const difference = this.places[first] - this.places[second];
    return difference !== 0
      ? difference < 0
      : first !== second && this.store.compare(this.terms[first], this.terms[second]) < 0;
  }

  /** Says whether it collected, which voids every term made since the search began, but for those in `terms`. */
  collectIfDue(): boolean {
    const { store, slots, terms, firstYoung } = this;
    if (store.top - this.mark < NURSERY_WORDS) return false;
    for (let component = terms.length - 1; component >= firstYoung; component--)
      slots[this.slotOf(terms[component])] = 0;
    store.collect(this.mark, terms, firstYoung);
    for (let component = firstYoung; component < terms.length; component++)
      slots[this.slotOf(terms[component])] = component;
    store.pin();
    this.firstYoung = terms.length;
    this.mark = store.top;
    return true;
  }

  private slotOf(term: number): number {
    const { slots, terms } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(term, 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot] !== 0 && terms[slots[slot]] !== term) slot = (slot + 1) & mask;
    return slot;
  }

  private add(term: number, slot: number): number {
    const { terms, store } = this;
    const component = (this.slots[slot] = terms.push(term) - 1);
    if (component === this.places.length) this.places = store.budget.enlarge(this.places, 2 * component);
    this.places[component] = this.placeOf(term);
    if (2 * terms.length > this.slots.length) {
      this.slots = store.budget.allocate(2 * this.slots.length);
      for (let each = 1; each < terms.length; each++) this.slots[this.slotOf(terms[each])] = each;
    }
    if (component >= 2 * this.sorted.length && component <= 1 << 16) {
      this.sorted = Array.from({ length: component }, (_, i) => i + 1).sort((a, b) => (this.precedes(a, b) ? -1 : 1));
      for (const [place, each] of this.sorted.entries()) this.places[each] = 2 * place + 1;
    }
    return component;
  }

  private placeOf(term: number): number {
    let [low, high] = [0, this.sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.store.compare(this.terms[this.sorted[middle]], term) < 0) low = middle + 1;
      else high = middle;
    }
    return 2 * low;
  }
}
