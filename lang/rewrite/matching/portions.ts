// Enumerates the sub-multisets that one argument of an associative and commutative pattern may take.
//
// A multiset is given by its distinct elements and a count for each. A portion of it is a list of indexes of those
// elements, in which each occurs as often as it is taken.

/** By index of an element, how few and how many copies of it a portion may hold. */
export interface PortionBounds {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

/**
 * Every portion within the bounds. They are counted through like an odometer whose first digit turns fastest: up from
 * the smallest, or down from the largest. Either way, the empty portion comes last.
 */
export function* portionsWithin({ min, max }: PortionBounds, largestFirst: boolean): Generator<number[]> {
  if (min.some((count, index) => count > max[index])) return;
  const start = largestFirst ? max : min;
  const stop = largestFirst ? min : max;
  const taken = [...start];
  let includesEmpty = false;
  for (;;) {
    const portion = taken.flatMap((count, index) => new Array<number>(count).fill(index));
    if (portion.length > 0) yield portion;
    else includesEmpty = true;

    const digit = taken.findIndex((count, index) => count !== stop[index]);
    if (digit === -1) break;
    for (let index = 0; index < digit; index++) taken[index] = start[index];
    taken[digit] += largestFirst ? -1 : 1;
  }
  if (includesEmpty) yield [];
}
