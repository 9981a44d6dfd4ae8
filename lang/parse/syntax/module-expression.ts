// Reads module expressions, which say what a module imports: a name, a sum `A + B`, an instance `LIST{Nat}` or a
// renaming `A * (sort S to T)`.

import type { Cursor } from './cursor.js';
import type { Token } from './lexer.js';
import { type NameMapping, readRenaming } from './mappings.js';

/** The name of a view or a parameter. A parameterised view has arguments, as in `List{Nat}`. */
export interface ViewExpression {
  readonly name: Token;
  /** One list for each pair of braces. */
  readonly argumentLists: readonly (readonly ViewExpression[])[];
}

export type ModuleExpression =
  | { readonly type: 'name'; readonly name: Token }
  | { readonly type: 'sum'; readonly parts: readonly ModuleExpression[] }
  | { readonly type: 'renaming'; readonly base: ModuleExpression; readonly mappings: readonly NameMapping[] }
  | { readonly type: 'instance'; readonly base: ModuleExpression; readonly views: readonly ViewExpression[] };

export function readModuleExpression(cursor: Cursor, depth = 0): ModuleExpression {
  const parts = [readSummand(cursor, depth)];
  while (cursor.accept('+')) parts.push(readSummand(cursor, depth));
  return parts.length === 1 ? parts[0] : { type: 'sum', parts };
}

/** Reads a module with the instantiations and renamings that follow it. Each of those nests it one level deeper. */
function readSummand(cursor: Cursor, outerDepth: number): ModuleExpression {
  cursor.checkNesting(outerDepth);
  let base = readNameOrBrackets(cursor, outerDepth);
  for (let depth = outerDepth; ; depth++) {
    cursor.checkNesting(depth);
    if (cursor.peek() === '{') base = { type: 'instance', base, views: readViews(cursor, depth) };
    else if (cursor.accept('*')) base = { type: 'renaming', base, mappings: readRenaming(cursor) };
    else return base;
  }
}

function readNameOrBrackets(cursor: Cursor, depth: number): ModuleExpression {
  if (!cursor.accept('(')) return { type: 'name', name: cursor.word('the name of a module') };
  const inner = readModuleExpression(cursor, depth + 1);
  cursor.expect(')');
  return inner;
}

/** Reads a list of views in braces. */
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
