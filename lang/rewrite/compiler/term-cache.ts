import { CACHE_ROW } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';

/** Only the part in use costs memory. When it is full, all notes are dropped. */
const CAPACITY = 1 << 24;

/**
 * A row of words for each term that has needed one, found through the term's own node, so that all that is
 * known of a term shares a cache line. A word is 0 until it is written. Row 0 is the row of terms that have none.
 */
export class Notes {
  readonly words = new Int32Array(CAPACITY);
  /** The first word of a row is its term. */
  private width = 1;
  private end = 1;
  private freeRows: number[] = [];
  /** Words that hold a term which may yet be collected. */
  private perishable: number[] = [];

  constructor(private readonly store: TermStore) {
    store.onCollection((mark) => this.forget(mark));
  }

  /** Widens every row, and gives the first of the new columns. */
  addColumns(count: number): number {
    this.clear();
    this.width += count;
    this.end = this.width;
    return this.width - count;
  }

  /** `value` is a term, or else negative. */
  write(term: number, column: number, value: number): void {
    if (this.store.words[term + CACHE_ROW] === 0) {
      if (this.end + this.width > CAPACITY && this.freeRows.length === 0) this.clear();
      const row = this.freeRows.pop() ?? (this.end += this.width) - this.width;
      this.store.words[term + CACHE_ROW] = row;
      this.put(row, term);
    }
    this.put(this.store.words[term + CACHE_ROW] + column, value);
  }

  private put(at: number, value: number): void {
    this.words[at] = value;
    if (value >= this.store.floor) this.perishable.push(at);
  }

  private forget(mark: number): void {
    const { words, width } = this;
    if (this.perishable.length === 0) return;
    this.perishable = this.perishable.filter((at) => {
      if (words[at] < mark) return words[at] >= this.store.floor;
      if (at % width === 0) this.freeRows.push(at);
      words.fill(0, at, at + (at % width === 0 ? width : 1));
      return false;
    });
  }

  private clear(): void {
    const { words, width } = this;
    for (let row = width; row < this.end; row += width) this.store.words[words[row] + CACHE_ROW] = 0;
    words.fill(0, 0, this.end);
    this.end = width;
    this.freeRows = [];
    this.perishable = [];
  }
}
