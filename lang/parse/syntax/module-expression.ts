import { type OperatorAttributes, readOperatorAttributes } from './attributes.js';
import { Cursor, findWords } from './cursor.js';
import type { Token } from './lexer.js';
import { kindName, operatorName, readSortName, readSortOrKind } from './names.js';

/** A view or a parameter, with arguments if it is a view that takes them. */
export interface ViewExpression {
  readonly name: Token;
  readonly argumentLists: readonly (readonly ViewExpression[])[];
}

export interface Arity {
  readonly domain: readonly string[];
  readonly range: string;
}

/** One `... to ...` of a renaming or a view. */
export interface NameMapping {
  readonly type: 'sort' | 'operator' | 'label';
  readonly location: Token;
  readonly from: string;
  readonly to: string;
  /** Which of the operators with that name; all of them if absent. */
  readonly arity?: Arity;
  readonly attributes?: OperatorAttributes;
}

export type ModuleExpression =
  | { readonly type: 'name'; readonly name: Token }
  | { readonly type: 'sum'; readonly parts: readonly ModuleExpression[] }
  | { readonly type: 'renaming'; readonly base: ModuleExpression; readonly mappings: readonly NameMapping[] }
  | { readonly type: 'instance'; readonly base: ModuleExpression; readonly views: readonly ViewExpression[] };

const MAPPING_KEYWORDS = ['sort', 'op', 'label', 'class', 'msg', 'attr'];

export function readModuleExpression(cursor: Cursor, depth = 0): ModuleExpression {
  const parts = [readSummand(cursor, depth)];
  while (cursor.accept('+')) parts.push(readSummand(cursor, depth));
  return parts.length === 1 ? parts[0] : { type: 'sum', parts };
}

function readSummand(cursor: Cursor, depth: number): ModuleExpression {
  cursor.checkNesting(depth);
  let base: ModuleExpression;
  if (cursor.accept('(')) {
    base = readModuleExpression(cursor, depth + 1);
    cursor.expect(')');
  } else base = { type: 'name', name: cursor.word('the name of a module') };
  for (; ; cursor.checkNesting(++depth)) {
    if (cursor.peek() === '{') base = { type: 'instance', base, views: readViews(cursor, depth) };
    else if (cursor.accept('*')) base = { type: 'renaming', base, mappings: readRenaming(cursor) };
    else return base;
  }
}

function readViews(cursor: Cursor, depth: number): ViewExpression[] {
  cursor.checkNesting(depth);
  cursor.expect('{');
  const views = cursor.commaSeparated(() => {
    const name = cursor.word('the name of a view');
    const argumentLists: ViewExpression[][] = [];
    while (cursor.peek() === '{') argumentLists.push(readViews(cursor, depth + 1));
    return { name, argumentLists };
  });
  cursor.expect('}');
  return views;
}

function readRenaming(outer: Cursor): NameMapping[] {
  const cursor = new Cursor(outer.bracketed('(', ')'), outer.location);
  return cursor
    .commaSeparated(() => {
      if (!MAPPING_KEYWORDS.includes(cursor.peek() ?? '')) throw cursor.expected('`sort`, `op` or `label`');
      const keyword = cursor.word('a keyword');
      return readMappings(
        keyword,
        cursor.until(() => cursor.peek() === ',' && MAPPING_KEYWORDS.includes(cursor.peek(1) ?? '')),
      );
    })
    .flat();
}

/** Reads what follows `sort`, `op`, `label`, `class`, `msg` or `attr`. A class is both a sort and a constant. */
export function readMappings(keyword: Token, tokens: readonly Token[]): NameMapping[] {
  const cursor = new Cursor(tokens, keyword);
  if (['sort', 'label', 'class'].includes(keyword.text)) {
    const from = readSortName(cursor);
    cursor.expect('to');
    const names = { location: keyword, from, to: readSortName(cursor) };
    cursor.expectEnd();
    if (keyword.text === 'label') return [{ type: 'label', ...names }];
    const constant =
      keyword.text === 'class' ? [{ type: 'operator' as const, ...names, arity: { domain: [], range: from } }] : [];
    return [{ type: 'sort', ...names }, ...constant];
  }
  const to = 1 + findWords(tokens.slice(1), 'to');
  if (to === 0 || to === tokens.length - 1) throw cursor.expected('`NAME to NAME`');
  if (keyword.text === 'attr')
    return [{ type: 'operator', location: keyword, from: `${tokens[0].text} :_`, to: `${tokens[to + 1].text} :_` }];
  const typed = splitArity(tokens.slice(0, to));
  const target = new Cursor(tokens.slice(to + 1), keyword);
  const name = target.until(
    () => target.index > 0 && target.peek() === '[' && /^(prec|gather|format)/.test(target.peek(1) ?? ''),
  );
  const { attributes } = readOperatorAttributes(target);
  target.expectEnd();
  const from = operatorName(typed?.name ?? tokens.slice(0, to));
  return [{ type: 'operator', location: keyword, from, to: operatorName(name), arity: typed?.arity, attributes }];
}

/** Splits `NAME : SORTS -> SORT REST`. The name may itself hold colons. */
export function splitArity(
  tokens: readonly Token[],
): { name: readonly Token[]; arity: Arity; rest: Cursor } | undefined {
  const firstColon = tokens.findIndex((token, i) => i > 0 && token.text === ':');
  const arrow = tokens.findIndex((token, i) => i > firstColon && (token.text === '->' || token.text === '~>'));
  if (firstColon === -1 || arrow === -1) return undefined;
  const colon = tokens.slice(0, arrow).findLastIndex((token) => token.text === ':');
  const sorts = new Cursor(tokens.slice(colon + 1, arrow), tokens[colon]);
  const rest = new Cursor(tokens.slice(arrow + 1), tokens[arrow]);
  // A partial operator is one that is declared on kinds.
  const widen = tokens[arrow].text === '~>' ? kindName : (sort: string): string => sort;
  const domain: string[] = [];
  while (!sorts.atEnd) domain.push(widen(readSortOrKind(sorts)));
  return { name: tokens.slice(0, colon), arity: { domain, range: widen(readSortOrKind(rest)) }, rest };
}
