// Reads the sentences of a module that declare its syntax: sorts, operators, variables, classes and messages.

import { InputError } from '../../../io/diagnostic.js';
import type { OperatorDeclaration, SortDeclaration, SubsortDeclaration } from '../flat/module.js';
import { readOperatorAttributes } from '../syntax/attributes.js';
import { blamingBoundary, misplacedBoundary } from '../syntax/boundaries.js';
import { Cursor } from '../syntax/cursor.js';
import type { Sentence } from '../syntax/items.js';
import { endOf, type Token } from '../syntax/lexer.js';
import { splitArity } from '../syntax/module-expression.js';
import { operatorName, readSortName, readSortOrKind } from '../syntax/names.js';

export interface DeclaredVariable {
  readonly token: Token;
  readonly sort: string;
}

export class Declarations {
  readonly sorts: SortDeclaration[] = [];
  readonly subsorts: SubsortDeclaration[] = [];
  readonly operators: OperatorDeclaration[] = [];
  readonly variables: DeclaredVariable[] = [];
  /** An identity is a term, so it has to wait for the grammar. */
  readonly identities = new Map<OperatorDeclaration, readonly Token[]>();

  constructor(
    private readonly inTheory: boolean,
    private readonly inPrelude: boolean,
  ) {}

  /** Says whether the sentence was a declaration. */
  read(sentence: Sentence): boolean {
    const word = sentence.keyword.text;
    const cursor = new Cursor(sentence.tokens, sentence.keyword);
    return blamingBoundary(sentence, () => {
      if (/^sorts?$/.test(word)) this.readSorts(sentence, cursor);
      else if (/^(subsorts?|subclass(es)?)$/.test(word)) this.readSubsorts(cursor);
      else if (/^(op|msg)s?$/.test(word)) this.readOperators(sentence);
      else if (/^vars?$/.test(word)) this.readVariables(cursor);
      else if (word === 'class') this.readClass(cursor);
      else return false;
      return true;
    });
  }

  private readSorts(sentence: Sentence, cursor: Cursor): void {
    // Any word can name a sort, so a missing full stop would not show as an error.
    const joined = misplacedBoundary(sentence);
    if (joined !== undefined) throw joined;
    do this.sorts.push({ location: cursor.location, inTheory: this.inTheory, name: readSortName(cursor) });
    while (!cursor.atEnd);
  }

  private readSubsorts(cursor: Cursor): void {
    const { location } = cursor;
    const readGroup = (): string[] => {
      const group = [readSortName(cursor)];
      while (!cursor.atEnd && cursor.peek() !== '<') group.push(readSortName(cursor));
      return group;
    };
    let lowers = readGroup();
    do {
      cursor.expect('<');
      const uppers = readGroup();
      for (const lower of lowers)
        for (const upper of uppers) this.subsorts.push({ location, inTheory: this.inTheory, lower, upper });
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
    for (const name of keyword.text.endsWith('s') ? splitNames(parts.name) : [parts.name]) {
      const operator = {
        location: name[0],
        inTheory: this.inTheory,
        name: operatorName(name),
        ...parts.arity,
        attributes,
      };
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
      cursor.commaSeparated(() => {
        const location = cursor.word('the name of an attribute');
        cursor.expect(':');
        const domain = [readSortOrKind(cursor)];
        this.operators.push({
          ...origin,
          location,
          name: `${location.text} :_`,
          domain,
          range: 'Attribute',
          attributes: { gather: ['&'] },
        });
      });
    }
    cursor.expectEnd();
  }
}

/** The names after `ops` are set apart by spaces, or by brackets of their own. */
function splitNames(tokens: readonly Token[]): (readonly Token[])[] {
  const cursor = new Cursor(tokens, tokens[0]);
  const names: (readonly Token[])[] = [];
  while (!cursor.atEnd) {
    const first = cursor.index;
    if (cursor.peek() === '(') cursor.bracketed('(', ')');
    else for (cursor.index++; tokens[cursor.index]?.offset === endOf(tokens[cursor.index - 1]).offset;) cursor.index++;
    names.push(tokens.slice(first, cursor.index));
  }
  return names;
}
