// A flat module: lists of all the sorts, operators and statements that a module declares or imports. They refer to
// each other by name, so importing is a union of lists, and renaming and instantiation are changes of names.

import type { Location } from '../../../io/text.js';
import type { OperatorAttributes } from '../syntax/operator-attributes.js';
import { type Fragment, type OperatorReference, referenceKey, type Term, termKey, termsOfFragment } from './term.js';

/** Where something in a module came from. */
export interface Declaration {
  readonly location: Location;
  /** Declared in a theory, and not in a module that the theory imports. */
  readonly inTheory?: boolean;
  /** The parameter whose theory brought it in. It is dropped when that parameter is instantiated. */
  readonly parameter?: string;
}

export interface SortDeclaration extends Declaration {
  readonly name: string;
}

export interface SubsortDeclaration extends Declaration {
  readonly lower: string;
  readonly upper: string;
}

export interface OperatorDeclaration extends Declaration, OperatorReference {
  readonly attributes: OperatorAttributes;
  readonly identity?: Term;
}

interface StatementBase extends Declaration {
  readonly left: Term;
  readonly condition: readonly Fragment[];
  readonly label?: string;
  /** The equation applies only where no other does. */
  readonly owise: boolean;
  /** The statement is not used in rewriting as it stands. */
  readonly nonexec: boolean;
  /** The statement as it was written. */
  readonly text: string;
}

/** An equation or a rule. */
export type Rewrite = StatementBase & { readonly type: 'equation' | 'rule'; readonly right: Term };

export type Statement = Rewrite | (StatementBase & { readonly type: 'membership'; readonly sort: string });

/** Everything that a module declares or imports, with each import counted once. */
export interface Contents {
  readonly sorts: readonly SortDeclaration[];
  readonly subsorts: readonly SubsortDeclaration[];
  readonly operators: readonly OperatorDeclaration[];
  readonly statements: readonly Statement[];
}

/** The `X :: TRIV` of a parameterised module. */
export interface Parameter {
  readonly name: string;
  readonly theory: Module;
}

export interface Module extends Contents {
  readonly name: string;
  readonly isTheory: boolean;
  /** Objects in its statements and search patterns may leave out attributes. */
  readonly objectOriented: boolean;
  /** The parameters that have not been instantiated. */
  readonly parameters: readonly Parameter[];
  /** The sort of each declared variable. Variables are not imported. */
  readonly variables: ReadonlyMap<string, string>;
}

/** The sides of a statement, and the terms of its condition. */
export function termsOf(statement: Statement): Term[] {
  const sides = statement.type === 'membership' ? [statement.left] : [statement.left, statement.right];
  return [...sides, ...statement.condition.flatMap(termsOfFragment)];
}

/** The union of several modules' contents. What is imported along several paths is kept once, at its first place. */
export function unite(parts: readonly Contents[]): Contents {
  const sorts = parts.flatMap((part) => part.sorts);
  const subsorts = parts.flatMap((part) => part.subsorts);
  const operators = parts.flatMap((part) => part.operators);
  const statements = parts.flatMap((part) => part.statements);
  return {
    sorts: distinct(sorts, (sort) => sort.name),
    subsorts: distinct(subsorts, ({ lower, upper }) => `${lower} ${upper}`),
    operators: distinct(operators, operatorKey),
    statements: distinct(statements, statementKey),
  };
}

/** The first item with each key. */
function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const byKey = new Map<string, Item>();
  for (const item of new Set(items)) {
    const key = keyOf(item);
    if (!byKey.has(key)) byKey.set(key, item);
  }
  return [...byKey.values()];
}

/** Declarations at different places are both kept, so that the signature can check that their attributes agree. */
function operatorKey(operator: OperatorDeclaration): string {
  return `${referenceKey(operator)} ${operator.location.source.name} ${operator.location.offset}`;
}

/**
 * A statement's key is needed again at every import, so it is cached. That is sound because a statement never changes
 * once it is in a module: a renaming makes a new one. test/lang/parse/parsing.test.ts checks this.
 */
const statementKeys = new WeakMap<Statement, string>();

/** The text is not enough to tell statements apart, since renamed copies of a statement all keep the same text. */
function statementKey(statement: Statement): string {
  const cached = statementKeys.get(statement);
  if (cached !== undefined) return cached;
  const sorts = [statement, ...statement.condition].map((part) => ('sort' in part ? part.sort : ''));
  const key = [statement.text, statement.label, ...sorts, ...termsOf(statement).map(termKey)].join('\n');
  statementKeys.set(statement, key);
  return key;
}

export function filterContents(contents: Contents, keep: (declaration: Declaration) => boolean): Contents {
  return {
    sorts: contents.sorts.filter(keep),
    subsorts: contents.subsorts.filter(keep),
    operators: contents.operators.filter(keep),
    statements: contents.statements.filter(keep),
  };
}
