// An endless array of 32-bit integers, all zero at first, which also serves as a stack or a queue. It grows by adding
// pages, so nothing is ever copied, and a search never needs room for two copies of its tables.

const PAGE_BITS = 14;
const PAGE_SIZE = 2 ** PAGE_BITS;
/** The low bits of an index are its place in a page, and the high bits are the page. */
const PAGE_MASK = PAGE_SIZE - 1;

export class PagedArray {
  /** The number of values pushed and not popped. `set` does not change it. */
  length = 0;
  private readonly pages: Int32Array[] = [];

  get(index: number): number {
    const page = index >>> PAGE_BITS;
    return page < this.pages.length ? this.pages[page][index & PAGE_MASK] : 0;
  }

  set(index: number, value: number): void {
    const page = index >>> PAGE_BITS;
    while (page >= this.pages.length) this.pages.push(new Int32Array(PAGE_SIZE));
    this.pages[page][index & PAGE_MASK] = value;
  }

  push(value: number): void {
    this.set(this.length, value);
    this.length++;
  }

  pop(): number {
    this.length--;
    return this.get(this.length);
  }

  last(): number {
    return this.get(this.length - 1);
  }
}
