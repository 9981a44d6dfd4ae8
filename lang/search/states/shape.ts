// The shape of a specification's states, which says how a state is cut into components.
//
// A typical state is `{ < train1 : ... > < train2 : ... > request(1) }`. Here `{_}` is a frame, the multiset inside it
// is the body, and each object or message is a component. Many states share each component, so a search stores the
// component once and each state as a short vector of numbers.
//
// The shape is guessed from the initial state, and nothing depends on a good guess: a state of another shape is stored
// as one component. test/lang/search/state-space.test.ts checks a search that leaves its shape.

import { isNumberOperator, type Operator } from '../../parse/signature/operator.js';
import type { TermStore } from '../../rewrite/terms/store.js';

/** The `hole` of an innermost frame with no body inside it: all its arguments are components. */
export const NO_HOLE = -1;

/** A free operator on the way from the top of a state to its body. */
export interface Frame {
  readonly operator: Operator;
  /** The index of the argument that leads on to the body. The other arguments are components, called its sides. */
  readonly hole: number;
}

export interface StateShape {
  /** From the top inwards. */
  readonly frames: readonly Frame[];
  /** The associative operator of the list or multiset inside the frames. */
  readonly body?: Operator;
}

const MAX_FRAMES = 4;
/** A configuration of objects and messages is preferred to any other multiset of a likely size. */
const CONFIGURATION_BONUS = 1000;

export function sideCount({ operator, hole }: Frame): number {
  return hole === NO_HOLE ? operator.arity : operator.arity - 1;
}

/** Takes the largest multiset near the top of the initial state to be the body. */
export function guessStateShape(store: TermStore, initial: number): StateShape {
  let best: StateShape = { frames: [] };
  let bestScore = 0;

  function consider(term: number, frames: readonly Frame[]): void {
    const top = store.operatorOf(term);
    if (top === undefined) return;
    const bodies = store.signature.operators.filter((each) => each.range === top.range && canBeBody(each));
    for (const body of bodies) {
      const score = scoreAsBody(store, term, body, frames);
      if (score <= bestScore) continue;
      best = { frames, body };
      bestScore = score;
    }

    const mayGoDeeper = frames.length < MAX_FRAMES && (bodies.length === 0 || frames.length === 0);
    if (!canBeFrame(top) || !mayGoDeeper) return;
    // While no body has been found, the state is taken to be a tuple, and is cut into its arguments.
    if (bestScore === 0 && areAllUnary(frames)) best = { frames: [...frames, { operator: top, hole: NO_HOLE }] };
    for (const [hole, argument] of store.argumentsOf(term).entries()) {
      consider(argument, [...frames, { operator: top, hole }]);
    }
  }

  consider(initial, []);
  return best;
}

function canBeBody(operator: Operator): boolean {
  return operator.assoc && operator.builtin === undefined && operator.leftIdentity === operator.rightIdentity;
}

function canBeFrame(operator: Operator): boolean {
  return operator.isFree && operator.arity > 0 && !isNumberOperator(operator);
}

function areAllUnary(frames: readonly Frame[]): boolean {
  return frames.every((frame) => frame.operator.arity === 1);
}

/** How well a term would do as the body, read as a list under the given operator. 0 means not at all. */
function scoreAsBody(store: TermStore, term: number, body: Operator, frames: readonly Frame[]): number {
  const isList = store.operatorOf(term) === body;
  // A lone element says little, since a number is also a set of numbers. It counts only with some other evidence.
  const isEmpty = term === store.identities[body.id];
  if (!isList && !isEmpty && !body.attributes.configuration && !areAllUnary(frames)) return 0;

  const size = isList ? store.argumentsOf(term).length : 1;
  const weight = body.comm ? 2 : 1;
  return size * weight + (body.attributes.configuration ? CONFIGURATION_BONUS : 0);
}
