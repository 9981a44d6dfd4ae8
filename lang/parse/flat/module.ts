import type { Location } from '../../../io/text.js';
import type { OperatorAttributes } from '../syntax/attributes.js';
import { type Fragment, type OperatorReference, referenceKey, type Term, termKey, termsOfFragment } from './term.js';

export interface Declaration {
  readonly location: Location;
  /** Declared in a theory, and not in a module that the theory imports. */
  readonly inTheory?: boolean;
  /** The parameter that it came with. Instantiation replaces it. */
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
  readonly owise: boolean;
  readonly nonexec: boolean;
  /** As it was written. */
  readonly text: string;
}

export type Rewrite = StatementBase & { readonly type: 'equation' | 'rule'; readonly right: Term };
export type Statement = Rewrite | (StatementBase & { readonly type: 'membership'; readonly sort: string });

/** Everything that a module declares or imports, with each import counted once. */
export interface Contents {
  readonly sorts: readonly SortDeclaration[];
  readonly subsorts: readonly SubsortDeclaration[];
  readonly operators: readonly OperatorDeclaration[];
  readonly statements: readonly Statement[];
}

export interface Parameter {
  readonly name: string;
  readonly theory: Module;
}

export interface Module extends Contents {
  readonly name: string;
  readonly isTheory: boolean;
  /** Objects in its statements and search patterns may leave out attributes. */
  readonly objectOriented: boolean;
  /** Those not yet instantiated. */
  readonly parameters: readonly Parameter[];
  /** The sort of each declared variable. Variables are not imported. */
  readonly variables: ReadonlyMap<string, string>;
}

export function termsOf(statement: Statement): Term[] {
  const sides = statement.type === 'membership' ? [statement.left] : [statement.left, statement.right];
  return [...sides, ...statement.condition.flatMap(termsOfFragment)];
}

const statementKeys = new WeakMap<Statement, string>();

function statementKey(statement: Statement): string {
  let key = statementKeys.get(statement);
  if (key === undefined) {
    const sorts = [statement, ...statement.condition].map((part) => ('sort' in part ? part.sort : ''));
    key = [statement.text, statement.label, ...sorts, ...termsOf(statement).map(termKey)].join('\n');
    statementKeys.set(statement, key);
  }
  return key;
}

export function unite(parts: readonly Contents[]): Contents {
  const distinct = <Item>(itemsOf: (part: Contents) => readonly Item[], keyOf: (item: Item) => string): Item[] => {
    const items = new Map<string, Item>();
    for (const item of new Set(parts.flatMap(itemsOf))) if (!items.has(keyOf(item))) items.set(keyOf(item), item);
    return [...items.values()];
  };
  return {
    sorts: distinct(
      (part) => part.sorts,
      (sort) => sort.name,
    ),
    subsorts: distinct(
      (part) => part.subsorts,
      ({ lower, upper }) => `${lower} ${upper}`,
    ),
    operators: distinct(
      (part) => part.operators,
      (operator) => `${referenceKey(operator)} ${operator.location.source.name} ${operator.location.offset}`,
    ),
    statements: distinct((part) => part.statements, statementKey),
  };
}

export function filterContents(contents: Contents, keep: (declaration: Declaration) => boolean): Contents {
  return {
    sorts: contents.sorts.filter(keep),
    subsorts: contents.subsorts.filter(keep),
    operators: contents.operators.filter(keep),
    statements: contents.statements.filter(keep),
  };
}
