// Turns a state's term into a vector of component numbers, and back.
//
// A state that fits the shape (see shape.ts) is written as
//     [elapsed time, if it is clocked] [the sides of each frame, from the top] [the elements of the body]
// and any other state as
//     [elapsed time, if it is clocked] WHOLE [the whole state as one component]
//
// This runs for every transition, so it reads the words of the heap directly instead of making arrays of arguments.

import type { Operator } from '../../parse/signature/operator.js';
import { ARGUMENTS, COUNT } from '../../rewrite/terms/node.js';
import type { TermStore } from '../../rewrite/terms/store.js';
import type { Components } from './components.js';
import { sideCount, type StateShape } from './shape.js';

/** Marks a state that does not fit the shape. No component has this number. */
const WHOLE = 0;

/** Gives the normal form of an operator applied to arguments. */
type Reduce = (operator: Operator, args: number[]) => number;

/** Whether a term is a node of the heap with this operator at its top. A small integer is no node. */
function isNodeOf(words: Int32Array, term: number, operator: Operator): boolean {
  return term >= 0 && words[term] === operator.id;
}

export class StateCodec {
  /** What `encode` last wrote. */
  vector = new Int32Array(256);
  /** The position in a vector at which the elements of the body start. */
  readonly bodyStart: number;

  constructor(
    private readonly store: TermStore,
    private readonly components: Components,
    private readonly shape: StateShape,
    /** The position at which the components start. The places before it are left to the caller, for the time. */
    readonly start: number,
  ) {
    this.bodyStart = shape.frames.reduce((sum, frame) => sum + sideCount(frame), start);
    this.reserve(this.bodyStart + 2);
  }

  fitsShape(vector: Int32Array, length: number): boolean {
    return length === this.start || vector[this.start] !== WHOLE;
  }

  /** Makes `vector` at least this long, and returns it. */
  reserve(length: number): Int32Array {
    if (length > this.vector.length) this.vector = this.store.budget.enlarge(this.vector, 2 * length);
    return this.vector;
  }

  /** Writes a state into `vector`, and returns the length that it takes. */
  encode(state: number): number {
    const { frames, body } = this.shape;
    if (frames.length === 0 && body === undefined) return this.encodeWhole(state);

    const { words } = this.store;
    let term = state;
    let length = this.start;
    for (const { operator, hole } of frames) {
      if (!isNodeOf(words, term, operator)) return this.encodeWhole(state);
      for (let index = 0; index < operator.arity; index++) {
        if (index === hole) continue;
        this.vector[length] = this.components.numberOf(words[term + ARGUMENTS + index]);
        length++;
      }
      // A frame with no hole is the last, and has no body, so what is read for it here is not used.
      term = words[term + ARGUMENTS + hole];
    }
    return body === undefined ? length : this.encodeBody(body, term);
  }

  /**
   * Builds the term of a vector. `reduce` is needed only if the components, put together, may not be in normal form.
   */
  decode(vector: Int32Array, length: number, reduce?: Reduce): number {
    const { store } = this;
    const { terms } = this.components;
    const { frames, body } = this.shape;
    if (!this.fitsShape(vector, length)) return terms[vector[this.start + 1]];

    let term = body === undefined ? 0 : this.decodeBody(body, vector, length, reduce);
    // The frames are wrapped round it from the innermost outwards, so their sides are read from the last backwards.
    let sidesStart = this.bodyStart;
    for (let level = frames.length - 1; level >= 0; level--) {
      const { operator, hole } = frames[level];
      sidesStart -= sideCount(frames[level]);
      store.begin();
      let position = sidesStart;
      for (let index = 0; index < operator.arity; index++) {
        if (index === hole) {
          store.push(term);
        } else {
          store.push(terms[vector[position]]);
          position++;
        }
      }
      term = store.finish(operator.id);
      if (reduce !== undefined) term = reduce(operator, store.argumentsOf(term));
    }
    return term;
  }

  /** The body is empty, or one element alone, or a list of several. Returns the length of the whole vector. */
  private encodeBody(body: Operator, term: number): number {
    const { components, store, bodyStart } = this;
    const { words } = store;
    if (term === store.identities[body.id]) return bodyStart;
    if (!isNodeOf(words, term, body)) {
      this.vector[bodyStart] = components.numberOf(term);
      return bodyStart + 1;
    }
    const count = words[term + COUNT];
    const vector = this.reserve(bodyStart + count);
    for (let index = 0; index < count; index++) {
      vector[bodyStart + index] = components.numberOf(words[term + ARGUMENTS + index]);
    }
    return bodyStart + count;
  }

  private encodeWhole(state: number): number {
    this.vector[this.start] = WHOLE;
    this.vector[this.start + 1] = this.components.numberOf(state);
    return this.start + 2;
  }

  private decodeBody(body: Operator, vector: Int32Array, length: number, reduce: Reduce | undefined): number {
    const { store, bodyStart } = this;
    const { terms } = this.components;
    store.begin();
    for (let position = bodyStart; position < length; position++) store.push(terms[vector[position]]);
    const list = store.finishList(body.id);
    const hasSeveralElements = length > bodyStart + 1;
    return reduce !== undefined && hasSeveralElements ? reduce(body, [list]) : list;
  }
}
