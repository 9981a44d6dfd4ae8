// Names of sorts and operators. A sort is `Nat` or `Map{Nat,List{Qid}}`; a kind is one of its sorts in brackets.

import type { Cursor } from './cursor.js';
import { isPunctuation, type Token } from './lexer.js';

export const HOLE = '_';

const RESERVED = new Set([':', '<', '->', '~>', '.', '|', 'to']);

export function readSortName(cursor: Cursor, depth = 0): string {
  cursor.checkNesting(depth);
  if (RESERVED.has(cursor.peek() ?? '')) throw cursor.expected('a sort');
  let name = cursor.word('a sort').text.replace(/`(?=[{},])/g, '');
  while (cursor.accept('{')) {
    name += `{${cursor.commaSeparated(() => readSortName(cursor, depth + 1)).join(',')}}`;
    cursor.expect('}');
  }
  return name;
}

export function readSortOrKind(cursor: Cursor): string {
  if (!cursor.accept('[')) return readSortName(cursor);
  const [first] = cursor.commaSeparated(() => readSortName(cursor));
  cursor.expect(']');
  return kindName(first);
}

export function kindName(sort: string): string {
  return sort.startsWith('[') ? sort : `[${sort}]`;
}

/** The words and holes of an operator's name: `if_then_else_fi` has seven. */
export function syntaxOf(name: string): string[] {
  return name.match(/"(?:[^"\\]|\\.)*"|[_()[\]{},]|[^\s_()[\]{},`]+/g) ?? [];
}

function joinSyntax(syntax: readonly string[], gap: string, escape: string): string {
  const isWord = (part: string | undefined): boolean => part !== undefined && part !== HOLE && !isPunctuation(part);
  return syntax
    .map((part, i) => (isPunctuation(part) ? escape : isWord(part) && isWord(syntax[i - 1]) ? gap : '') + part)
    .join('');
}

/** One spelling for each operator name, however it was spaced, escaped or bracketed. */
export function operatorName(tokens: readonly Token[]): string {
  let depth = 0;
  const closesEarly = tokens.slice(0, -1).some(({ text }) => (depth += text === '(' ? 1 : text === ')' ? -1 : 0) === 0);
  const wrapped = tokens.length > 2 && tokens[0].text === '(' && !closesEarly && tokens[tokens.length - 1].text === ')';
  const inner = wrapped ? tokens.slice(1, -1) : tokens;
  return joinSyntax(syntaxOf(inner.map((token) => token.text).join(' ')), ' ', '');
}

/** The name as a single token, for writing a mixfix operator in prefix form. */
export function escapedName(name: string): string {
  return joinSyntax(syntaxOf(name), '`', '`');
}
