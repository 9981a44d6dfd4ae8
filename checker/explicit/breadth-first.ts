// Breadth-first search of a system's states. It keeps each state's parent, so that it can give a shortest path to it.

import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Move, type Path, Transitions } from '../core/system.js';
import { PagedArray } from '../storage/paged-array.js';

/** What `next` returns when no state is left. */
export const DONE = -1;
// In place of a parent.
const UNREACHED = 0;
const ROOT = -1;
const STATES_PER_POLL = 64;
const BATCH_SIZE = 32;
/** Up to this many states, the tables fit in the processor's cache and batches gain nothing. */
const MIN_STATES_FOR_BATCHES = 1 << 14;

/** Visits states in order of their distance from the start. The caller decides which to expand, and when to stop. */
export class BreadthFirstSearch {
  /** The distance of the state that `next` last gave. */
  depth = 0;
  /** Whether a state was left out because it lies beyond the depth bound. */
  truncated = false;
  /** The transitions of the state last expanded. */
  readonly transitions = new Transitions();
  /** Every state reached, in order. Those from `head` on are still to be visited. */
  private readonly queue = new PagedArray();
  /** By state: its parent plus one, or ROOT, or UNREACHED. */
  private readonly parents = new PagedArray();
  private readonly batch = new Int32Array(BATCH_SIZE);
  private head = 0;
  /**
   * Every state below this is reached. States are mostly reached in the order of their numbers, so this mostly spares a
   * look at `parents`.
   */
  private firstGap = 0;
  /** Where in the queue the states at the present depth end. */
  private endOfLevel: number;

  constructor(
    private readonly system: ExplicitSystem,
    private readonly budget: Budget,
    private readonly depthBound = budget.maxDepth,
  ) {
    budget.beginSearch();
    for (const state of system.initialStates) if (!this.hasReached(state)) this.reach(state, ROOT);
    this.endOfLevel = this.queue.length;
  }

  /** How many states have been reached. */
  get reached(): number {
    return this.queue.length;
  }

  hasReached(state: number): boolean {
    return state < this.firstGap || this.parents.get(state) !== UNREACHED;
  }

  /** Takes the next state to visit, or returns DONE. */
  next(): number {
    const { head } = this;
    if (head === this.queue.length) return DONE;
    if (head === this.endOfLevel) {
      this.depth++;
      this.budget.depth = this.depth;
      this.endOfLevel = this.queue.length;
    }
    if (head % STATES_PER_POLL === 0) this.budget.poll();
    if (head % BATCH_SIZE === 0) this.announceBatch();
    this.head++;
    return this.queue.get(head);
  }

  /** Queues the new successors of the state that `next` last gave. The result is valid until the next call. */
  expand(state: number): Transitions {
    const { transitions } = this;
    this.system.successors(state, transitions);
    for (let i = 0; i < transitions.count; i++) {
      const target = transitions.targets[i];
      if (this.hasReached(target)) continue;
      if (this.depth < this.depthBound) this.reach(target, state + 1);
      else this.truncated = true;
    }
    return transitions;
  }

  /** A shortest path to a state that has been reached. */
  pathTo(state: number): Path {
    const moves: Move[] = [];
    const transitions = new Transitions();
    let here = state;
    while (this.parents.get(here) !== ROOT) {
      const parent = this.parents.get(here) - 1;
      this.system.successors(parent, transitions);
      moves.push(transitions.moveAt(transitions.targets.indexOf(here)));
      here = parent;
    }
    return { start: here, moves: moves.reverse() };
  }

  /**
   * Tells the system which states come next, so that it can look up their successors together. A batch must be just
   * the next states, in order, and all at one depth below the bound. test/checker/ltl.test.ts holds it to that.
   */
  private announceBatch(): void {
    const { head, batch } = this;
    if (head < MIN_STATES_FOR_BATCHES || head + BATCH_SIZE > this.endOfLevel || this.depth >= this.depthBound) return;
    for (let i = 0; i < BATCH_SIZE; i++) batch[i] = this.queue.get(head + i);
    this.system.anticipate?.(batch);
  }

  private reach(state: number, parentEntry: number): void {
    this.budget.countState();
    this.parents.set(state, parentEntry);
    this.queue.push(state);
    if (state === this.firstGap) this.firstGap++;
  }
}
