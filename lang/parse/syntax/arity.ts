// Reads the `NAME : SORTS -> SORT` with which an operator is declared, or picked out in a renaming or a view.

import { Cursor } from './cursor.js';
import type { Token } from './lexer.js';
import { kindName, readSortOrKind } from './names.js';

/** The sorts of an operator's arguments and of its result, by name. */
export interface Arity {
  readonly domain: readonly string[];
  readonly range: string;
}

interface NameWithArity {
  readonly name: readonly Token[];
  readonly arity: Arity;
  /** At whatever follows the sort of the result. */
  readonly rest: Cursor;
}

/** Splits `NAME : SORTS -> SORT REST`. Undefined if the tokens do not have that form. */
export function splitArity(tokens: readonly Token[]): NameWithArity | undefined {
  const firstColon = tokens.findIndex((token, i) => i > 0 && token.text === ':');
  const arrow = tokens.findIndex((token, i) => i > firstColon && (token.text === '->' || token.text === '~>'));
  if (firstColon === -1 || arrow === -1) return undefined;
  // The name may itself hold colons, so it ends at the last one before the arrow.
  const colon = tokens.slice(0, arrow).findLastIndex((token) => token.text === ':');

  // `~>` declares a partial operator, which is the same as declaring it on kinds.
  const isPartial = tokens[arrow].text === '~>';
  const readSort = (cursor: Cursor): string => {
    const sort = readSortOrKind(cursor);
    return isPartial ? kindName(sort) : sort;
  };
  const argumentSorts = new Cursor(tokens.slice(colon + 1, arrow), tokens[colon]);
  const domain: string[] = [];
  while (!argumentSorts.atEnd) domain.push(readSort(argumentSorts));
  const rest = new Cursor(tokens.slice(arrow + 1), tokens[arrow]);
  const range = readSort(rest);
  return { name: tokens.slice(0, colon), arity: { domain, range }, rest };
}
