// The limits on a run: states, depth, time and memory. Long loops poll the budget, and large tables are allocated
// through it, so that a run that grows too large ends with the verdict `unknown` and not with a crash.

import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';

export interface Limits {
  readonly maxStates?: number;
  /** Steps from the initial state. */
  readonly maxDepth?: number;
  /** Seconds of wall time, for everything together. */
  readonly timeout?: number;
  /** Bytes of resident memory, for the whole process. By default 80% of the machine's. */
  readonly maxMemory?: number;
}

export interface Progress {
  readonly states: number;
  readonly depth: number;
  readonly seconds: number;
  /** Resident memory in bytes. */
  readonly memory: number;
  /** What is being done, where there are no states to count. */
  readonly activity?: string;
}

/** Thrown to abandon work that has outgrown a limit. What it cuts short is `unknown`. */
export class LimitReached extends Error {}

const MILLISECONDS_BETWEEN_CHECKS = 20;
const STATES_PER_POLL = 256;
const MEGABYTE = 2 ** 20;
const BYTES_PER_WORD = 4;
const MAX_TABLE_WORDS = 2 ** 31;
/** How much of the JavaScript heap, and by default of the machine's memory, a run may fill. */
const USABLE_SHARE = 0.8;

/** In bytes. A container may allow less than the machine has. */
function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Watches the limits of one run, and keeps count of how far the current search has got. */
export class Budget {
  readonly maxStates: number;
  readonly maxDepth: number;
  /** How far the current search has got, for limits and for reports of progress. */
  states = 0;
  depth = 0;
  activity?: string;
  private readonly maxMemory: number;
  /** These three are times in milliseconds. */
  private started = performance.now();
  private searchStarted = this.started;
  private nextCheck = 0;

  constructor(
    private readonly limits: Limits = {},
    private readonly onProgress?: (progress: Progress) => void,
  ) {
    this.maxStates = limits.maxStates ?? Infinity;
    this.maxDepth = limits.maxDepth ?? Infinity;
    this.maxMemory = limits.maxMemory ?? USABLE_SHARE * availableMemory();
  }

  /** Starts the clock again. At a prompt, each command has the whole time limit. */
  restart(): void {
    this.started = performance.now();
  }

  beginSearch(): void {
    this.states = 0;
    this.depth = 0;
    this.searchStarted = performance.now();
  }

  /** Counts one more state of the current search. */
  countState(): void {
    if (this.states >= this.maxStates) throw new LimitReached(`the limit of ${this.maxStates} states was reached`);
    this.states++;
    if (this.states % STATES_PER_POLL === 0) this.poll();
  }

  /** The error for a search to throw if the depth limit made it leave something out. */
  depthLimit(): LimitReached {
    return new LimitReached(`the depth limit of ${this.maxDepth} steps was reached`);
  }

  /**
   * Throws if time or memory has run out, and reports progress. It is cheap enough to call every few hundred steps of
   * any loop that may run long.
   */
  poll(): void {
    const now = performance.now();
    if (now < this.nextCheck) return;
    const { timeout } = this.limits;
    if (timeout !== undefined && now - this.started > timeout * 1000) {
      throw new LimitReached(`the time limit of ${timeout} s was reached`);
    }
    const memory = this.requireRoomFor(0);
    const heap = getHeapStatistics();
    if (heap.used_heap_size > USABLE_SHARE * heap.heap_size_limit)
      throw new LimitReached('the JavaScript heap is full');
    this.nextCheck = now + MILLISECONDS_BETWEEN_CHECKS;
    this.onProgress?.({
      states: this.states,
      depth: this.depth,
      seconds: (now - this.searchStarted) / 1000,
      memory,
      activity: this.activity,
    });
  }

  /** Allocates a table that will be written all over, unless that would pass the memory limit. */
  allocate(words: number): Int32Array<ArrayBuffer> {
    const bytes = words * BYTES_PER_WORD;
    if (bytes >= MEGABYTE) this.requireRoomFor(bytes);
    return this.allocateUntouched(words);
  }

  /**
   * A longer copy of an array that fills from the front. Memory is not resident until it is written, so only the copied
   * part counts against the limit.
   */
  enlarge(array: Int32Array, words: number): Int32Array<ArrayBuffer> {
    if (array.byteLength >= MEGABYTE) this.requireRoomFor(array.byteLength);
    const larger = this.allocateUntouched(words);
    larger.set(array);
    return larger;
  }

  private allocateUntouched(words: number): Int32Array<ArrayBuffer> {
    if (words > MAX_TABLE_WORDS) throw new LimitReached('a table outgrew the largest size that railcheck can address');
    try {
      return new Int32Array(words);
    } catch {
      throw new LimitReached('the machine has no more memory');
    }
  }

  /** Throws if that many more bytes would pass the memory limit. Returns the resident memory as it is now. */
  private requireRoomFor(bytes: number): number {
    const resident = process.memoryUsage.rss();
    if (resident + bytes > this.maxMemory) {
      throw new LimitReached(`the memory limit of ${Math.round(this.maxMemory / MEGABYTE)} MB was reached`);
    }
    return resident;
  }
}
