// A function that folds over a multiset, such as `quiet(Object Rest) = ... and quiet(Rest)`, would build a new
// multiset at each step. Instead it passes on the same term with a mask of the elements that are gone.
// A mask is 0, or else has its sign bit set, so that the collector takes it for a number. It is used only
// while at least two elements are left.

import type { Operator } from '../../parse/signature/operator.js';
import { ARGUMENTS, COUNT } from '../terms/node.js';
import type { Code } from './code.js';

/** One bit for each element. The bits above count those that are set. */
const ELEMENT_BITS = 26;

/** In generated code: a multiset less the elements in a mask. */
export interface Remainder {
  readonly operator: Operator;
  readonly term: string;
  readonly mask: string;
}

export function isGone({ mask }: Remainder, index: string): string {
  return mask === '0' ? 'false' : `(${mask} >>> ${index} & 1) === 1`;
}

export function goneCount({ mask }: Remainder): string {
  return mask === '0' ? '0' : `(${mask} >>> ${ELEMENT_BITS} & 31)`;
}

/** Whether a mask can stand for what is left of a list once `left` elements are. */
export function canMask(term: string, left: string): string {
  return `${left} >= 2 && H[${term} + ${COUNT}] <= ${ELEMENT_BITS}`;
}

export function maskWithout(mask: string, indexes: readonly string[]): string {
  return `(${mask} + ${indexes.length << ELEMENT_BITS} | ${-(2 ** 31)}${indexes.map((index) => ` | 1 << ${index}`).join('')})`;
}

/** Writes a loop over the elements left of a list. */
export function eachLeft(code: Code, remainder: Remainder, write: (element: string, index: string) => void): void {
  code.enclose(() => {
    const index = code.name();
    code.open(`for (let ${index} = 0; ${index} < H[${remainder.term} + ${COUNT}]; ${index}++)`);
    code.require(`!(${isGone(remainder, index)})`);
    write(code.declare(`H[${remainder.term} + ${ARGUMENTS} + ${index}]`), index);
  });
}

/** Writes the code that builds it after all, and returns the name of the term. */
export function build(code: Code, remainder: Remainder): string {
  const term = code.declare(remainder.term);
  code.enclose(() => {
    code.require(`${remainder.mask} !== 0`);
    code.line('S.begin();');
    eachLeft(code, remainder, (element) => code.line(`S.push(${element});`));
    code.line(`${term} = S.finishList(${remainder.operator.id});`);
  });
  return term;
}
