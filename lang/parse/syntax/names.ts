// The names of sorts and operators, each brought to one spelling so that they can be compared as strings.
// A sort is written `Nat` or `Map{Nat,List{Qid}}`, and a kind is any one of its sorts in square brackets.

import type { Cursor } from './cursor.js';
import { depthChange, isPunctuation, type Token } from './lexer.js';

/** Marks the place of an argument in the name of a mixfix operator, as in `_+_`. */
export const HOLE = '_';

/** Words that end a list of sorts, and so cannot name one. */
const RESERVED = new Set([':', '<', '->', '~>', '.', '|', 'to']);

/** A string, a hole or a punctuation mark, or a word. Spaces and backquotes only set these apart. */
const SYNTAX_PART = /"(?:[^"\\]|\\.)*"|[_()[\]{},]|[^\s_()[\]{},`]+/g;

export function readSortName(cursor: Cursor, depth = 0): string {
  cursor.checkNesting(depth);
  if (RESERVED.has(cursor.peek() ?? '')) throw cursor.expected('a sort');
  // Backquotes let the braces and commas be part of a single token. They are not part of the name.
  let name = cursor.word('a sort').text.replace(/`(?=[{},])/g, '');
  while (cursor.accept('{')) {
    const parameters = cursor.commaSeparated(() => readSortName(cursor, depth + 1));
    cursor.expect('}');
    name += `{${parameters.join(',')}}`;
  }
  return name;
}

/** A kind may list several of its sorts, as in `[Nat,List]`. The first is enough to name it. */
export function readSortOrKind(cursor: Cursor): string {
  if (!cursor.accept('[')) return readSortName(cursor);
  const [first] = cursor.commaSeparated(() => readSortName(cursor));
  cursor.expect(']');
  return kindName(first);
}

/** `[Nat]` for `Nat`. The name of a kind stays as it is. */
export function kindName(sort: string): string {
  return sort.startsWith('[') ? sort : `[${sort}]`;
}

/** `Nat` for `[Nat]`, and undefined for a name that is not that of a kind. */
export function sortInKindName(name: string): string | undefined {
  return name.startsWith('[') ? name.slice(1, -1) : undefined;
}

/** The operator with which objects write an attribute of their class: `speed :_` for `speed`. */
export function attributeOperatorName(attribute: string): string {
  return `${attribute} :_`;
}

/** The words and holes of an operator's name: `if_then_else_fi` has seven. */
export function syntaxOf(name: string): string[] {
  return name.match(SYNTAX_PART) ?? [];
}

/** One spelling for each operator name, however it was spaced, escaped or bracketed. */
export function operatorName(tokens: readonly Token[]): string {
  const inner = isWrappedInBrackets(tokens) ? tokens.slice(1, -1) : tokens;
  const written = inner.map((token) => token.text).join(' ');
  return joinSyntax(syntaxOf(written), ' ', '');
}

/** The name as a single token, for writing a mixfix operator in prefix form. */
export function escapedName(name: string): string {
  return joinSyntax(syntaxOf(name), '`', '`');
}

/** Whether one pair of round brackets holds all the rest: true of `(_,_)`, but not of `(_) + (_)`. */
function isWrappedInBrackets(tokens: readonly Token[]): boolean {
  if (tokens.length <= 2 || tokens[0].text !== '(' || tokens[tokens.length - 1].text !== ')') return false;
  let depth = 0;
  for (const { text } of tokens.slice(0, -1)) {
    depth += depthChange(text, '(', ')');
    if (depth === 0) return false;
  }
  return true;
}

function joinSyntax(syntax: readonly string[], betweenWords: string, beforePunctuation: string): string {
  let name = '';
  let followsWord = false;
  for (const part of syntax) {
    const isWord = part !== HOLE && !isPunctuation(part);
    if (isPunctuation(part)) name += beforePunctuation;
    else if (isWord && followsWord) name += betweenWords;
    name += part;
    followsWord = isWord;
  }
  return name;
}
