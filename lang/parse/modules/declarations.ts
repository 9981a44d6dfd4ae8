// Reads the sentences of a module that declare its syntax: sorts, operators, variables, classes and messages.

import { InputError } from '../../../io/diagnostic.js';
import type { Contents, OperatorDeclaration, SortDeclaration, SubsortDeclaration } from '../flat/module.js';
import { splitArity } from '../syntax/arity.js';
import { blamingBoundary, misplacedBoundary } from '../syntax/boundaries.js';
import { Cursor } from '../syntax/cursor.js';
import type { Sentence } from '../syntax/items.js';
import { areAdjacent, type Token } from '../syntax/lexer.js';
import { attributeOperatorName, operatorName, readSortName, readSortOrKind } from '../syntax/names.js';
import { readOperatorAttributes } from '../syntax/operator-attributes.js';

export interface DeclaredVariable {
  readonly token: Token;
  readonly sort: string;
}

const SORT_KEYWORDS = ['sort', 'sorts'];
const SUBSORT_KEYWORDS = ['subsort', 'subsorts', 'subclass', 'subclasses'];
const OPERATOR_KEYWORDS = ['op', 'ops', 'msg', 'msgs'];
const VARIABLE_KEYWORDS = ['var', 'vars'];
const ALL_KEYWORDS = [...SORT_KEYWORDS, ...SUBSORT_KEYWORDS, ...OPERATOR_KEYWORDS, ...VARIABLE_KEYWORDS, 'class'];

export function isDeclaration({ keyword }: Sentence): boolean {
  return ALL_KEYWORDS.includes(keyword.text);
}

/** Collects what one module declares. Whether the sorts that it mentions exist is checked later, by the signature. */
export class Declarations {
  readonly variables: DeclaredVariable[] = [];
  /** An identity element is a term, so it stays as tokens until the grammar is known. */
  readonly identities = new Map<OperatorDeclaration, readonly Token[]>();
  private readonly sorts: SortDeclaration[] = [];
  private readonly subsorts: SubsortDeclaration[] = [];
  private readonly operators: OperatorDeclaration[] = [];
  private readonly inTheory: boolean;
  private readonly inPrelude: boolean;

  constructor({ inTheory, inPrelude }: { inTheory: boolean; inPrelude: boolean }) {
    this.inTheory = inTheory;
    this.inPrelude = inPrelude;
  }

  get contents(): Contents {
    return { sorts: this.sorts, subsorts: this.subsorts, operators: this.operators, statements: [] };
  }

  /** Adds what a sentence declares. `isDeclaration` must hold of it. */
  read(sentence: Sentence): void {
    const word = sentence.keyword.text;
    const cursor = new Cursor(sentence.tokens, sentence.keyword);
    blamingBoundary(sentence, () => {
      if (SORT_KEYWORDS.includes(word)) this.readSorts(sentence, cursor);
      else if (SUBSORT_KEYWORDS.includes(word)) this.readSubsorts(cursor);
      else if (OPERATOR_KEYWORDS.includes(word)) this.readOperators(sentence);
      else if (VARIABLE_KEYWORDS.includes(word)) this.readVariables(cursor);
      else this.readClass(cursor);
    });
  }

  private readSorts(sentence: Sentence, cursor: Cursor): void {
    // Any word can name a sort, so a missing full stop would not show as an error.
    const boundaryError = misplacedBoundary(sentence);
    if (boundaryError !== undefined) throw boundaryError;
    do {
      const { location } = cursor;
      const name = readSortName(cursor);
      this.sorts.push({ location, inTheory: this.inTheory, name });
    } while (!cursor.atEnd);
  }

  /** Reads a chain such as `A B < C < D E`, where each sort of a group is below each sort of the next group. */
  private readSubsorts(cursor: Cursor): void {
    const { location } = cursor;
    let lowers = readSortGroup(cursor);
    do {
      cursor.expect('<');
      const uppers = readSortGroup(cursor);
      for (const lower of lowers) {
        for (const upper of uppers) this.subsorts.push({ location, inTheory: this.inTheory, lower, upper });
      }
      lowers = uppers;
    } while (!cursor.atEnd);
  }

  private readOperators({ keyword, tokens }: Sentence): void {
    const parts = splitArity(tokens);
    if (parts === undefined) {
      const hint = 'Leave spaces round the colon and the arrow.';
      throw new InputError(`expected \`${keyword.text} NAME : SORTS -> SORT\``, tokens[0] ?? keyword, hint);
    }
    const { attributes, identity } = readOperatorAttributes(parts.rest, this.inPrelude);
    parts.rest.expectEnd();
    if (keyword.text.startsWith('msg')) attributes.message = true;
    const declaresSeveral = keyword.text === 'ops' || keyword.text === 'msgs';
    const names = declaresSeveral ? splitNames(parts.name) : [parts.name];
    for (const name of names) {
      const origin = { location: name[0], inTheory: this.inTheory };
      const operator = { ...origin, name: operatorName(name), ...parts.arity, attributes };
      this.operators.push(operator);
      if (identity !== undefined) this.identities.set(operator, identity);
    }
  }

  private readVariables(cursor: Cursor): void {
    const names = [cursor.word('the name of a variable')];
    while (!cursor.accept(':')) names.push(cursor.word('` : ` and a sort'));
    const sort = readSortOrKind(cursor);
    cursor.expectEnd();
    for (const token of names) this.variables.push({ token, sort });
  }

  /** A class is a subsort of Cid with a constant of the same name, and an operator for each attribute. */
  private readClass(cursor: Cursor): void {
    const origin = { location: cursor.location, inTheory: this.inTheory };
    const name = readSortName(cursor);
    this.sorts.push({ ...origin, name });
    this.subsorts.push({ ...origin, lower: name, upper: 'Cid' });
    this.operators.push({ ...origin, name, domain: [], range: name, attributes: {} });
    if (cursor.accept('|') && !cursor.atEnd) {
      const attributes = cursor.commaSeparated(() => this.readClassAttribute(cursor));
      for (const attribute of attributes) this.operators.push(attribute);
    }
    cursor.expectEnd();
  }

  /** Reads `speed : Nat` as `op speed :_ : Nat -> Attribute [gather (&)]`. */
  private readClassAttribute(cursor: Cursor): OperatorDeclaration {
    const name = cursor.word('the name of an attribute');
    cursor.expect(':');
    const sort = readSortOrKind(cursor);
    return {
      location: name,
      inTheory: this.inTheory,
      name: attributeOperatorName(name.text),
      domain: [sort],
      range: 'Attribute',
      attributes: { gather: ['&'] },
    };
  }
}

/** Reads one or more sorts, up to the next `<`. */
function readSortGroup(cursor: Cursor): string[] {
  const group = [readSortName(cursor)];
  while (!cursor.atEnd && cursor.peek() !== '<') group.push(readSortName(cursor));
  return group;
}

/** The names after `ops` are set apart by spaces, or by round brackets of their own. */
function splitNames(tokens: readonly Token[]): (readonly Token[])[] {
  const cursor = new Cursor(tokens, tokens[0]);
  const names: (readonly Token[])[] = [];
  while (!cursor.atEnd) {
    const first = cursor.index;
    if (cursor.peek() === '(') cursor.bracketed('(', ')');
    else skipToNextSpace(cursor);
    names.push(tokens.slice(first, cursor.index));
  }
  return names;
}

function skipToNextSpace(cursor: Cursor): void {
  const { tokens } = cursor;
  do {
    cursor.index++;
  } while (!cursor.atEnd && areAdjacent(tokens[cursor.index - 1], tokens[cursor.index]));
}
