import type { Budget } from '../core/budget.js';
import { type ExplicitSystem, type Move, type Path, Transitions } from '../core/system.js';
import { PagedArray } from '../storage/paged-array.js';

export const DONE = -1;
const ROOT = -1;
const BATCH = 32;
/** Up to this many states, the tables fit in the processor's cache and batches gain nothing. */
const SMALL = 1 << 14;

/** Visits states in order of their distance from the start. The caller decides which to expand, and when to stop. */
export class BreadthFirstSearch {
  /** The distance of the state that `next` last gave. */
  depth = 0;
  /** Whether a state was left out because it lies beyond the depth bound. */
  truncated = false;
  /** The transitions of the state last expanded. */
  readonly transitions = new Transitions();
  private readonly queue = new PagedArray();
  /** For each state reached, its parent plus one, or ROOT. */
  private readonly parents = new PagedArray();
  private readonly batch = new Int32Array(BATCH);
  private head = 0;
  /** Every state below this is reached. Mostly that is all of them, which spares a look at `parents`. */
  private firstGap = 0;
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

  get reached(): number {
    return this.queue.length;
  }

  hasReached(state: number): boolean {
    return state < this.firstGap || this.parents.get(state) !== 0;
  }

  next(): number {
    if (this.head === this.queue.length) return DONE;
    if (this.head === this.endOfLevel) {
      this.budget.depth = ++this.depth;
      this.endOfLevel = this.queue.length;
    }
    if ((this.head & 63) === 0) this.budget.poll();
    if (
      this.head % BATCH === 0 &&
      this.endOfLevel - this.head >= BATCH &&
      this.head >= SMALL &&
      this.depth < this.depthBound
    ) {
      for (let i = 0; i < BATCH; i++) this.batch[i] = this.queue.get(this.head + i);
      this.system.anticipate?.(this.batch);
    }
    return this.queue.get(this.head++);
  }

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
    while (this.parents.get(state) !== ROOT) {
      const parent = this.parents.get(state) - 1;
      this.system.successors(parent, transitions);
      moves.push(transitions.moveAt(transitions.targets.indexOf(state)));
      state = parent;
    }
    return { start: state, moves: moves.reverse() };
  }

  private reach(state: number, parent: number): void {
    this.budget.countState();
    this.parents.set(state, parent);
    this.queue.push(state);
    if (state === this.firstGap) this.firstGap++;
  }
}
