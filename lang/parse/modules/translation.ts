import type { OperatorAttributes } from '../syntax/attributes.js';
import type { Contents, Declaration, OperatorDeclaration, Statement } from '../flat/module.js';
import { type Fragment, mapFragment, type OperatorReference, type Term, transform } from '../flat/term.js';

export interface OperatorImage {
  readonly name: string;
  /** Its new `prec`, `gather` and `format`. */
  readonly attributes?: OperatorAttributes;
  /** For a view's `op f(X, Y) to term ...`: the names of the variables, and the term. */
  readonly definition?: { readonly variables: readonly string[]; readonly term: Term };
}

/** A change of names. Renamings, parameters and instantiations are all made of these. */
export interface Translation {
  sort(name: string): string;
  operator?(reference: OperatorReference): OperatorImage | undefined;
  label?(name: string): string;
  parameter?(declaration: Declaration): string | undefined;
}

export function translateSort(name: string, translation: Translation): string {
  return name.startsWith('[') ? `[${translation.sort(name.slice(1, -1))}]` : translation.sort(name);
}

export function translateReference(reference: OperatorReference, translation: Translation): OperatorReference {
  return {
    name: translation.operator?.(reference)?.name ?? reference.name,
    domain: reference.domain.map((sort) => translateSort(sort, translation)),
    range: translateSort(reference.range, translation),
  };
}

function translateTerm(term: Term, translation: Translation): Term {
  return transform(term, (node) => {
    if (node.type === 'literal') return node;
    if (node.type === 'variable') return { ...node, sort: translateSort(node.sort, translation) };
    const definition = translation.operator?.(node.operator)?.definition;
    if (definition === undefined) return { ...node, operator: translateReference(node.operator, translation) };
    const expand = (args: readonly Term[]): Term =>
      transform(definition.term, (part) =>
        part.type === 'variable' ? args[definition.variables.indexOf(part.name)] : part,
      );
    // An associative operator may have more arguments here than it was declared with.
    return node.args.length > node.operator.domain.length
      ? node.args.reduceRight((right, left) => expand([left, right]))
      : expand(node.args);
  });
}

export function translateImage({ name, definition }: OperatorImage, translation: Translation): OperatorImage {
  return { name, definition: definition && { ...definition, term: translateTerm(definition.term, translation) } };
}

export function translate(contents: Contents, translation: Translation): Contents {
  const term = (each: Term): Term => translateTerm(each, translation);
  const moved = <Item extends Declaration>(item: Item): Item =>
    translation.parameter === undefined ? item : { ...item, parameter: translation.parameter(item) };
  const fragment = (each: Fragment): Fragment =>
    mapFragment(each.type === 'sort' ? { ...each, sort: translateSort(each.sort, translation) } : each, term);
  const operator = (declaration: OperatorDeclaration): OperatorDeclaration => {
    const image = translation.operator?.(declaration);
    const attributes = { ...declaration.attributes };
    if (image !== undefined && image.name !== declaration.name)
      attributes.precedence = attributes.gather = attributes.format = undefined;
    const identity = declaration.identity && term(declaration.identity);
    return {
      ...moved(declaration),
      ...translateReference(declaration, translation),
      attributes: { ...attributes, ...image?.attributes },
      identity,
    };
  };
  const statement = (each: Statement): Statement => {
    const label = each.label && (translation.label?.(each.label) ?? each.label);
    const common = { label, left: term(each.left), condition: each.condition.map(fragment) };
    if (each.type === 'membership') return { ...moved(each), ...common, sort: translateSort(each.sort, translation) };
    return { ...moved(each), ...common, right: term(each.right) };
  };
  return {
    sorts: contents.sorts.map((each) => ({ ...moved(each), name: translation.sort(each.name) })),
    subsorts: contents.subsorts.map((each) => ({
      ...moved(each),
      lower: translation.sort(each.lower),
      upper: translation.sort(each.upper),
    })),
    operators: contents.operators.map(operator),
    statements: contents.statements.map(statement),
  };
}
