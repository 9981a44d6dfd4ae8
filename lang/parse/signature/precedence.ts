// The precedence and the gathering pattern of an operator, which decide where terms need brackets. A lower precedence
// binds more tightly. The defaults are those of section 3.9.2 of the Maude manual.

import type { OperatorAttributes } from '../syntax/operator-attributes.js';
import { HOLE } from '../syntax/names.js';
import type { Sort, SortOrder } from './sorts.js';

/** The bound on an argument that may be any term. */
export const ANY_PRECEDENCE = 1 << 20;

const UNARY_PRECEDENCE = 15;
const INFIX_PRECEDENCE = 41;

/** What the defaults depend on: an operator's words and holes, its attributes, and its first declaration's sorts. */
export interface OperatorNotation {
  readonly syntax: readonly string[];
  readonly attributes: OperatorAttributes;
  readonly domain: readonly Sort[];
  readonly range: Sort;
}

export function precedenceOf({ syntax, attributes, domain }: OperatorNotation): number {
  const isPrefixForm = domain.length > 0 && !syntax.includes(HOLE);
  if (isPrefixForm) return 0;
  if (attributes.precedence !== undefined) return attributes.precedence;
  const isEnclosedByWords = syntax[0] !== HOLE && syntax.at(-1) !== HOLE;
  if (isEnclosedByWords) return 0;
  return domain.length === 1 ? UNARY_PRECEDENCE : INFIX_PRECEDENCE;
}

/**
 * The highest precedence that each argument may have. In a gathering pattern `&` allows any, `E` allows up to the
 * operator's own, and `e` allows only less than that.
 */
export function gatherOf(notation: OperatorNotation, precedence: number, sorts: SortOrder): number[] {
  const letters = notation.attributes.gather ?? defaultGather(notation, precedence, sorts);
  return letters.map((letter) => {
    if (letter === '&') return ANY_PRECEDENCE;
    return letter === 'E' ? precedence : Math.max(0, precedence - 1);
  });
}

function defaultGather(notation: OperatorNotation, precedence: number, sorts: SortOrder): string[] {
  const { syntax } = notation;
  const isWord = (part: string | undefined): boolean => part !== undefined && part !== HOLE;
  const letters: string[] = [];
  for (const [index, part] of syntax.entries()) {
    if (part === HOLE) letters.push(isWord(syntax[index - 1]) && isWord(syntax[index + 1]) ? '&' : 'E');
  }
  const grouping = precedence === 0 ? undefined : defaultGrouping(notation, sorts);
  if (grouping === 'right') letters[0] = 'e';
  if (grouping === 'left') letters[letters.length - 1] = 'e';
  return letters;
}

/**
 * The side to which `a op b op c` groups: the right if `op` is associative, or else the only one that its sorts allow.
 */
function defaultGrouping(notation: OperatorNotation, sorts: SortOrder): 'left' | 'right' | undefined {
  const { syntax, attributes, domain, range } = notation;
  const isInfix = domain.length >= 2 && syntax[0] === HOLE && syntax.at(-1) === HOLE;
  if (!isInfix) return undefined;
  const first = domain[0];
  const last = domain[domain.length - 1];
  if (first.kind !== range.kind || last.kind !== range.kind) return undefined;
  if (attributes.assoc) return 'right';
  const nestsLeft = sorts.leq(range, first);
  const nestsRight = sorts.leq(range, last);
  if (nestsLeft === nestsRight) return undefined;
  return nestsLeft ? 'left' : 'right';
}
