// Reads the mappings of which renamings and views are made, such as `sort Elt to Nat` and `op _<_ to before`.

import { type Arity, splitArity } from './arity.js';
import { Cursor, findWords } from './cursor.js';
import type { Token } from './lexer.js';
import { attributeOperatorName, operatorName, readSortName } from './names.js';
import { type OperatorAttributes, readOperatorAttributes } from './operator-attributes.js';

/** One `... to ...` of a renaming or a view. */
export interface NameMapping {
  readonly type: 'sort' | 'operator' | 'label';
  readonly location: Token;
  readonly from: string;
  readonly to: string;
  /** Which of the operators with that name is meant. If it is absent, all of them are. */
  readonly arity?: Arity;
  /** The new `prec`, `gather` and `format` of an operator. */
  readonly attributes?: OperatorAttributes;
}

const MAPPING_KEYWORDS = ['sort', 'op', 'label', 'class', 'msg', 'attr'];

/** Reads the bracketed list of mappings that follows the `*` of a renaming. */
export function readRenaming(outer: Cursor): NameMapping[] {
  const cursor = new Cursor(outer.bracketed('(', ')'), outer.location);
  // An operator's name may hold a comma, so a comma ends a mapping only if a keyword follows it.
  const atNextMapping = (): boolean => cursor.peek() === ',' && MAPPING_KEYWORDS.includes(cursor.peek(1) ?? '');
  const mappings = cursor.commaSeparated(() => {
    if (!MAPPING_KEYWORDS.includes(cursor.peek() ?? '')) throw cursor.expected('`sort`, `op` or `label`');
    const keyword = cursor.word('a keyword');
    return readMappings(keyword, cursor.until(atNextMapping));
  });
  return mappings.flat();
}

/** Reads what follows `sort`, `op`, `label`, `class`, `msg` or `attr`. */
export function readMappings(keyword: Token, tokens: readonly Token[]): NameMapping[] {
  switch (keyword.text) {
    case 'sort':
      return [{ type: 'sort', ...readTwoNames(keyword, tokens) }];
    case 'label':
      return [{ type: 'label', ...readTwoNames(keyword, tokens) }];
    case 'class': {
      // A class is both a sort and a constant of that sort.
      const names = readTwoNames(keyword, tokens);
      return [
        { type: 'sort', ...names },
        { type: 'operator', ...names, arity: { domain: [], range: names.from } },
      ];
    }
    case 'attr':
      return [readAttributeMapping(keyword, tokens)];
    default:
      return [readOperatorMapping(keyword, tokens)];
  }
}

/** Reads `NAME to NAME`, where each name is written like that of a sort. */
function readTwoNames(keyword: Token, tokens: readonly Token[]): Pick<NameMapping, 'location' | 'from' | 'to'> {
  const cursor = new Cursor(tokens, keyword);
  const from = readSortName(cursor);
  cursor.expect('to');
  const to = readSortName(cursor);
  cursor.expectEnd();
  return { location: keyword, from, to };
}

function readAttributeMapping(keyword: Token, tokens: readonly Token[]): NameMapping {
  const { before, after } = splitAtTo(keyword, tokens);
  const from = attributeOperatorName(before[0].text);
  const to = attributeOperatorName(after[0].text);
  return { type: 'operator', location: keyword, from, to };
}

/** Reads `NAME to NAME`. The old name may have an arity, and the new one attributes. */
function readOperatorMapping(keyword: Token, tokens: readonly Token[]): NameMapping {
  const { before, after } = splitAtTo(keyword, tokens);
  const withArity = splitArity(before);
  const target = new Cursor(after, keyword);
  // The new name may hold square brackets too, so the word after the bracket decides.
  const atAttributes = (): boolean =>
    target.index > 0 && target.peek() === '[' && /^(prec|gather|format)/.test(target.peek(1) ?? '');
  const to = operatorName(target.until(atAttributes));
  const { attributes } = readOperatorAttributes(target);
  target.expectEnd();
  const from = operatorName(withArity?.name ?? before);
  return { type: 'operator', location: keyword, from, to, arity: withArity?.arity, attributes };
}

/** The tokens on each side of `to`. The search starts at the second token, as an operator may be called `to`. */
function splitAtTo(keyword: Token, tokens: readonly Token[]): { before: Token[]; after: Token[] } {
  const index = 1 + findWords(tokens.slice(1), 'to');
  if (index === 0 || index === tokens.length - 1) throw new Cursor(tokens, keyword).expected('`NAME to NAME`');
  return { before: tokens.slice(0, index), after: tokens.slice(index + 1) };
}
