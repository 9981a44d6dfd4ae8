// A table of facts about terms, with a row for each term that has needed one. A term's node says where its row is, so
// a look-up needs no hashing, and all that is known of one term lies together in memory.
//
// A fact must depend on nothing but its term, since it may be dropped at any time and worked out again. Those that
// mention a collected term are dropped; test/lang/rewrite/engine.test.ts checks results across collections.

import { CACHE_ROW } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';

/** In cells. Only the part in use costs memory. When the table is full, it is emptied. */
const CAPACITY = 1 << 24;

export class TermCache {
  /**
   * The rows, one after another. The first cell of a row holds its term, and any other is 0 until it is written.
   * The row at 0 stays empty: it is the one that terms with no row point to.
   */
  readonly cells = new Int32Array(CAPACITY);
  private width = 1;
  /** Where the next row goes. */
  private end = 1;
  private freeRows: number[] = [];
  /** The cells that hold a term which may yet be collected. */
  private perishable: number[] = [];

  constructor(private readonly store: TermStore) {
    store.onCollection((mark) => this.forget(mark));
  }

  /** Empties the table and widens its rows. Gives the first of the new columns. */
  addColumns(count: number): number {
    const first = this.width;
    this.clear();
    this.width += count;
    this.end = this.width;
    return first;
  }

  /** `term` must be a node. `value` is a term, or any negative number. */
  write(term: number, column: number, value: number): void {
    if (this.store.words[term + CACHE_ROW] === 0) {
      const row = this.allocateRow();
      this.store.words[term + CACHE_ROW] = row;
      this.put(row, term);
    }
    this.put(this.store.words[term + CACHE_ROW] + column, value);
  }

  private allocateRow(): number {
    const freeRow = this.freeRows.pop();
    if (freeRow !== undefined) return freeRow;
    if (this.end + this.width > CAPACITY) this.clear();
    const row = this.end;
    this.end += this.width;
    return row;
  }

  private put(cell: number, value: number): void {
    this.cells[cell] = value;
    if (value >= this.store.floor) this.perishable.push(cell);
  }

  /** Empties the cells that hold a term from `mark` up. If that term owns the row, the whole row is freed. */
  private forget(mark: number): void {
    const { cells, width } = this;
    if (this.perishable.length === 0) return;
    const stillPerishable: number[] = [];
    for (const cell of this.perishable) {
      if (cells[cell] < mark) {
        if (cells[cell] >= this.store.floor) stillPerishable.push(cell);
      } else if (cell % width === 0) {
        cells.fill(0, cell, cell + width);
        this.freeRows.push(cell);
      } else {
        cells[cell] = 0;
      }
    }
    this.perishable = stillPerishable;
  }

  private clear(): void {
    const { cells, width } = this;
    for (let row = width; row < this.end; row += width) this.store.words[cells[row] + CACHE_ROW] = 0;
    cells.fill(0, 0, this.end);
    this.end = width;
    this.freeRows = [];
    this.perishable = [];
  }
}
