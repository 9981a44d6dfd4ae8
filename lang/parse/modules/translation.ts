// Carries a change of names through a flat module: its declarations, its statements and all their terms. Renamings,
// parameters and instantiations each describe their change as a `NameTranslation`, and leave the rest to this file.

import type { Contents, Declaration, OperatorDeclaration, Statement } from '../flat/module.js';
import {
  type Application,
  type Fragment,
  mapFragment,
  type OperatorReference,
  type Term,
  transform,
} from '../flat/term.js';
import { sortInKindName } from '../syntax/names.js';
import type { OperatorAttributes } from '../syntax/operator-attributes.js';

/** What a view's `op f(X, Y) to term ...` makes of an operator: the names of the variables, and the term. */
export interface OperatorDefinition {
  readonly variables: readonly string[];
  readonly term: Term;
}

/** What an operator becomes. */
export interface OperatorImage {
  readonly name: string;
  /** Its new `prec`, `gather` and `format`. */
  readonly attributes?: OperatorAttributes;
  /** If this is present, each use of the operator is replaced by the term. */
  readonly definition?: OperatorDefinition;
}

/** A change of names. Where a method is absent, those names stay as they are. */
export interface NameTranslation {
  sort(name: string): string;
  /** Undefined for an operator that keeps its name. */
  operator?(reference: OperatorReference): OperatorImage | undefined;
  label?(name: string): string;
  /** The parameter that a declaration is to be marked with, if any. */
  parameter?(declaration: Declaration): string | undefined;
}

export function translateContents(contents: Contents, translation: NameTranslation): Contents {
  return {
    sorts: contents.sorts.map((sort) => ({ ...withParameter(sort, translation), name: translation.sort(sort.name) })),
    subsorts: contents.subsorts.map((subsort) => ({
      ...withParameter(subsort, translation),
      lower: translation.sort(subsort.lower),
      upper: translation.sort(subsort.upper),
    })),
    operators: contents.operators.map((operator) => translateOperator(operator, translation)),
    statements: contents.statements.map((statement) => translateStatement(statement, translation)),
  };
}

/** Translates the name of a sort, or that of a kind. */
export function translateSort(name: string, translation: NameTranslation): string {
  const member = sortInKindName(name);
  return member === undefined ? translation.sort(name) : `[${translation.sort(member)}]`;
}

export function translateReference(reference: OperatorReference, translation: NameTranslation): OperatorReference {
  return {
    name: translation.operator?.(reference)?.name ?? reference.name,
    domain: reference.domain.map((sort) => translateSort(sort, translation)),
    range: translateSort(reference.range, translation),
  };
}

/** Translates the term that a view maps an operator to, for when the names in the view's target change. */
export function translateImage({ name, definition }: OperatorImage, translation: NameTranslation): OperatorImage {
  return { name, definition: definition && { ...definition, term: translateTerm(definition.term, translation) } };
}

function withParameter<Item extends Declaration>(item: Item, translation: NameTranslation): Item {
  return translation.parameter === undefined ? item : { ...item, parameter: translation.parameter(item) };
}

function translateOperator(declaration: OperatorDeclaration, translation: NameTranslation): OperatorDeclaration {
  const image = translation.operator?.(declaration);
  const isRenamed = image !== undefined && image.name !== declaration.name;
  // These attributes belong to the old syntax, and might not suit the new one.
  const dropped = isRenamed ? { precedence: undefined, gather: undefined, format: undefined } : {};
  return {
    ...withParameter(declaration, translation),
    ...translateReference(declaration, translation),
    attributes: { ...declaration.attributes, ...dropped, ...image?.attributes },
    identity: declaration.identity && translateTerm(declaration.identity, translation),
  };
}

function translateStatement(original: Statement, translation: NameTranslation): Statement {
  const statement = withParameter(original, translation);
  const label = statement.label && (translation.label?.(statement.label) ?? statement.label);
  const left = translateTerm(statement.left, translation);
  const condition = statement.condition.map((fragment) => translateFragment(fragment, translation));
  if (statement.type === 'membership') {
    return { ...statement, label, left, condition, sort: translateSort(statement.sort, translation) };
  }
  return { ...statement, label, left, condition, right: translateTerm(statement.right, translation) };
}

function translateFragment(fragment: Fragment, translation: NameTranslation): Fragment {
  const translated = mapFragment(fragment, (term) => translateTerm(term, translation));
  return translated.type === 'sort' ? { ...translated, sort: translateSort(translated.sort, translation) } : translated;
}

function translateTerm(term: Term, translation: NameTranslation): Term {
  return transform(term, (node) => {
    if (node.type === 'literal') return node;
    if (node.type === 'variable') return { ...node, sort: translateSort(node.sort, translation) };
    const definition = translation.operator?.(node.operator)?.definition;
    if (definition !== undefined) return expandDefinition(definition, node);
    return { ...node, operator: translateReference(node.operator, translation) };
  });
}

/** The defining term, with the arguments of the application in place of its variables. */
function expandDefinition({ variables, term }: OperatorDefinition, { operator, args }: Application): Term {
  const substitute = (values: readonly Term[]): Term =>
    transform(term, (node) => (node.type === 'variable' ? values[variables.indexOf(node.name)] : node));
  // An associative operator may have a flat list of arguments, which is taken two at a time from the right.
  const isFlatList = args.length > operator.domain.length;
  return isFlatList ? args.reduceRight((right, left) => substitute([left, right])) : substitute(args);
}
