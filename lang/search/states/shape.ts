import { isNumberOperator, type Operator } from '../../parse/signature/operator.js';
import type { TermStore } from '../../rewrite/terms/store.js';

/** A free operator on the way from the top of a state to its body. Its other arguments are components. */
export interface Frame {
  readonly operator: Operator;
  /** The argument that leads on; -1 if none does. */
  readonly hole: number;
}

/** How states are cut into components: some frames, and inside them a list or a multiset, the body. */
export interface Layout {
  readonly frames: readonly Frame[];
  readonly body?: Operator;
}

const MAX_FRAMES = 4;

/** Guesses the layout from the initial state: the largest multiset near the top. A bad guess only costs time. */
export function layoutOf(store: TermStore, initial: number): Layout {
  const { operators } = store.signature;
  let [best, bestScore]: [Layout, number] = [{ frames: [] }, -1];
  const consider = (term: number, frames: readonly Frame[]): void => {
    const top = store.operatorOf(term);
    if (top === undefined) return;
    const lists = operators.filter(
      (each) =>
        each.assoc &&
        each.range === top.range &&
        each.builtin === undefined &&
        each.leftIdentity === each.rightIdentity,
    );
    for (const body of lists) {
      const isEmpty = term === store.identities[body.id];
      // A lone element says little: a number is also a set of numbers.
      const size =
        top === body
          ? store.argumentsOf(term).length
          : isEmpty || body.attributes.configuration || frames.every((frame) => frame.operator.arity === 1)
            ? 1
            : 0;
      const score = size * (body.comm ? 2 : 1) + (body.attributes.configuration ? 1000 : 0);
      if (size > 0 && score > bestScore) [best, bestScore] = [{ frames, body }, score];
    }
    if (!top.isFree || top.arity === 0 || isNumberOperator(top)) return;
    if (frames.length === MAX_FRAMES || (lists.length > 0 && frames.length > 0)) return;
    if (bestScore < 0 && frames.every((frame) => frame.operator.arity === 1))
      best = { frames: [...frames, { operator: top, hole: -1 }] };
    store.argumentsOf(term).forEach((argument, hole) => consider(argument, [...frames, { operator: top, hole }]));
  };
  consider(initial, []);
  return best;
}
