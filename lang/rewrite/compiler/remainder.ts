// A function that folds over a multiset, such as `quiet(Object Rest) = ... and quiet(Rest)`, would build a new
// multiset at each step. Instead, it passes on the same term with a mask of the elements that are gone.
//
// A mask is 0 if no element is gone. Otherwise:
//
//   bits 0 to 25    one for each element, set if it is gone
//   bits 26 to 30   how many are gone
//   bit 31          set, so that the collector and the memo take the mask for a small integer, and not for a node
//
// So the multiset may have at most 26 elements. At least two must be left too, so that the remainder still has the
// multiset's operator on top. test/lang/rewrite/engine.test.ts folds over multisets on both sides of these limits.

import type { Operator } from '../../parse/signature/operator.js';
import { ARGUMENTS, COUNT } from '../terms/node.js';
import type { Code } from './code.js';

const ELEMENT_BITS = 26;
const SIGN_BIT = -(2 ** 31);

/** The source of a mask that is known at compile time to be empty. */
export const NO_MASK = '0';

/** In generated code, a multiset less the elements in a mask. */
export interface Remainder {
  readonly operator: Operator;
  readonly term: string;
  readonly mask: string;
}

export function isGone({ mask }: Remainder, index: string): string {
  return mask === NO_MASK ? 'false' : `(${mask} >>> ${index} & 1) === 1`;
}

export function goneCount({ mask }: Remainder): string {
  return mask === NO_MASK ? '0' : `(${mask} >>> ${ELEMENT_BITS} & 31)`;
}

/** The index of the first element that is not gone: the lowest bit of the mask that is clear. */
export function firstIndexLeft({ mask }: Remainder): string {
  return `31 - Math.clz32(~${mask} & ${mask} + 1)`;
}

/** A test of whether a mask can stand for `countLeft` of the elements of a multiset. */
export function canMask(term: string, countLeft: string): string {
  return `${countLeft} >= 2 && words[${term} + ${COUNT}] <= ${ELEMENT_BITS}`;
}

/** The mask in which the elements at these indexes are gone as well. */
export function maskWithout({ mask }: Remainder, indexes: readonly string[]): string {
  const withNewCount = `${mask} + ${indexes.length << ELEMENT_BITS}`;
  const newBits = indexes.map((index) => `1 << ${index}`);
  return `(${[withNewCount, SIGN_BIT, ...newBits].join(' | ')})`;
}

/** Writes a loop over the elements that are left. The term must have the multiset's operator on top. */
export function forEachLeft(code: Code, remainder: Remainder, write: (element: string, index: string) => void): void {
  code.enclose(() => {
    const index = code.freshName();
    code.openLoop(index, '0', `words[${remainder.term} + ${COUNT}]`);
    code.require(`!(${isGone(remainder, index)})`);
    const element = code.declare(`words[${remainder.term} + ${ARGUMENTS} + ${index}]`);
    write(element, index);
  });
}

/** Writes the code that builds the remainder as a term after all, and gives the name of that term. */
export function buildRemainder(code: Code, remainder: Remainder): string {
  const term = code.declare(remainder.term);
  code.block(`if (${remainder.mask} !== 0)`, () => {
    code.line('store.begin();');
    forEachLeft(code, remainder, (element) => code.line(`store.push(${element});`));
    code.line(`${term} = store.finishList(${remainder.operator.id});`);
  });
  return term;
}
