import type { Operator } from '../../parse/signature/operator.js';
import { ARGUMENTS, COUNT } from '../../rewrite/terms/node.js';
import type { TermStore } from '../../rewrite/terms/store.js';
import type { Components } from './components.js';
import type { Layout } from './shape.js';

/** In the place of the first component: the state does not fit the layout, and the next component is all of it. */
const WHOLE = 0;

/** Writes states as vectors: the clock if there is one, the frames' other arguments, the elements of the body. */
export class StateCodec {
  /** What `encode` last wrote. */
  vector = new Int32Array(256);
  /** Where the elements of the body start. */
  readonly bodyStart: number;

  constructor(
    private readonly store: TermStore,
    private readonly components: Components,
    private readonly layout: Layout,
    /** How many places at the front are the caller's. */
    readonly start: number,
  ) {
    this.bodyStart = layout.frames.reduce(
      (sum, { operator, hole }) => sum + operator.arity - (hole < 0 ? 0 : 1),
      start,
    );
    this.reserve(this.bodyStart + 2);
  }

  fitsLayout(vector: Int32Array, length: number): boolean {
    return length === this.start || vector[this.start] !== WHOLE;
  }

  reserve(length: number): Int32Array {
    if (length > this.vector.length) this.vector = this.store.budget.enlarge(this.vector, 2 * length);
    return this.vector;
  }

  /** Returns the length. */
  encode(state: number): number {
    const { components, store } = this;
    const { frames, body } = this.layout;
    const { words } = store;
    let term = state;
    let length = this.start;
    if (frames.length === 0 && body === undefined) return this.encodeWhole(state);
    for (const { operator, hole } of frames) {
      if (term < 0 || words[term] !== operator.id) return this.encodeWhole(state);
      for (let i = 0; i < operator.arity; i++)
        if (i !== hole) this.vector[length++] = components.numberOf(words[term + ARGUMENTS + i]);
      term = words[term + ARGUMENTS + hole];
    }
    if (body === undefined || term === store.identities[body.id]) return length;
    if (term < 0 || words[term] !== body.id) {
      this.vector[length++] = components.numberOf(term);
      return length;
    }
    const count = words[term + COUNT];
    const vector = this.reserve(length + count);
    for (let i = 0; i < count; i++) vector[length++] = components.numberOf(words[term + ARGUMENTS + i]);
    return length;
  }

  /** Builds the term. `apply` is needed only where the parts together may not be in normal form. */
  decode(vector: Int32Array, length: number, apply?: (operator: Operator, args: number[]) => number): number {
    const { store } = this;
    const { terms } = this.components;
    const { frames, body } = this.layout;
    if (!this.fitsLayout(vector, length)) return terms[vector[this.start + 1]];
    let term = 0;
    if (body !== undefined) {
      store.begin();
      for (let i = this.bodyStart; i < length; i++) store.push(terms[vector[i]]);
      term = store.finishList(body.id);
      if (apply !== undefined && length > this.bodyStart + 1) term = apply(body, [term]);
    }
    for (let level = frames.length - 1, end = this.bodyStart; level >= 0; level--) {
      const { operator, hole } = frames[level];
      end -= operator.arity - (hole < 0 ? 0 : 1);
      store.begin();
      for (let i = 0, at = end; i < operator.arity; i++) store.push(i === hole ? term : terms[vector[at++]]);
      term = store.finish(operator.id);
      if (apply !== undefined) term = apply(operator, store.argumentsOf(term));
    }
    return term;
  }

  private encodeWhole(state: number): number {
    this.vector[this.start] = WHOLE;
    this.vector[this.start + 1] = this.components.numberOf(state);
    return this.start + 2;
  }
}
