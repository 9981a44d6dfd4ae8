// Terms as the parser makes them: plain trees that refer to sorts and operators by name. That lets them be imported
// into other modules and renamed. Rewriting does not work on these, but on the copies in the store of terms.

import type { LiteralValue } from '../syntax/literals.js';
import type { Arity } from '../syntax/arity.js';
import { foldTree, nodesOf } from '../syntax/tree.js';

/** Names an operator by any one of its declarations. */
export interface OperatorReference extends Arity {
  readonly name: string;
}

export interface TermVariable {
  readonly type: 'variable';
  readonly name: string;
  readonly sort: string;
}

export interface Application {
  readonly type: 'application';
  readonly operator: OperatorReference;
  /** An associative operator may have more arguments here than it was declared with. */
  readonly args: readonly Term[];
}

export type Term = TermVariable | Application | { readonly type: 'literal'; readonly literal: LiteralValue };

/** One conjunct of a condition: `left = right`, `left := right`, `left => right` or `left : sort`. */
export type Fragment =
  | { readonly type: 'equal' | 'match' | 'rewrite'; readonly left: Term; readonly right: Term }
  | { readonly type: 'sort'; readonly left: Term; readonly sort: string };

export function apply(operator: OperatorReference, ...args: Term[]): Application {
  return { type: 'application', operator, args };
}

export function integerTerm(value: bigint): Term {
  return { type: 'literal', literal: { family: 'integer', value } };
}

export function argumentsOf(term: Term): readonly Term[] {
  return term.type === 'application' ? term.args : [];
}

/** Two variables are the same only if both their names and their sorts are. */
export function variableKey(variable: TermVariable): string {
  return `${variable.name}:${variable.sort}`;
}

/** Every occurrence of a variable, from left to right. */
export function variablesInTerm(term: Term): TermVariable[] {
  return nodesOf(term, argumentsOf).filter((node) => node.type === 'variable');
}

export function depthOf(term: Term): number {
  return foldTree<Term, number>(term, argumentsOf, (_, depths) => 1 + depths.reduce((a, b) => Math.max(a, b), 0));
}

/** Rebuilds a term from the leaves up. `change` sees each node with its arguments already changed. */
export function transform(term: Term, change: (node: Term) => Term): Term {
  return foldTree<Term, Term>(term, argumentsOf, (node, args) =>
    change(node.type === 'application' ? { ...node, args } : node),
  );
}

/** The fragment with each of its terms changed. */
export function mapFragment(fragment: Fragment, change: (term: Term) => Term): Fragment {
  const left = change(fragment.left);
  return fragment.type === 'sort' ? { ...fragment, left } : { ...fragment, left, right: change(fragment.right) };
}

export function termsOfFragment(fragment: Fragment): Term[] {
  return fragment.type === 'sort' ? [fragment.left] : [fragment.left, fragment.right];
}

/** A string that is the same for two terms exactly if they are written alike. */
export function termKey(term: Term): string {
  return nodesOf(term, argumentsOf).map(nodeKey).join('\n');
}

function nodeKey(node: Term): string {
  if (node.type === 'variable') return variableKey(node);
  if (node.type === 'literal') return `${node.literal.family} ${node.literal.value}`;
  return `${referenceKey(node.operator)}/${node.args.length}`;
}

/** The operator as a declaration would write it, such as `_+_ : Nat Nat -> Nat`. */
export function referenceKey({ name, domain, range }: OperatorReference): string {
  return `${name} : ${domain.join(' ')} -> ${range}`;
}
