// The signature of a module: its sorts and operators as objects that are linked to each other. A flat module refers
// to them only by name, and the signature is where those names are looked up.

import { InputError } from '../../../io/diagnostic.js';
import { groupBy } from '../../../io/groups.js';
import type { Location } from '../../../io/text.js';
import type { Contents, OperatorDeclaration } from '../flat/module.js';
import { apply, type OperatorReference, referenceKey, type Term } from '../flat/term.js';
import type { LiteralValue } from '../syntax/literals.js';
import { Operator } from './operator.js';
import { type Kind, referenceTo, type Sort, SortOrder } from './sorts.js';

/** `term :: Sort` is an operator of this name for each sort, told apart by the sort in its domain. */
const SORT_TEST = '_::Sort';

/** For each family of literals, the built-in operator that stands for all of them. */
const LITERAL_BUILTINS = { integer: 'zero', float: 'floats', string: 'strings', qid: 'qids' } as const;

/** A literal or a truth value could belong to either of two copies of these, so a module may have only one. */
const UNIQUE_BUILTINS = ['true', ...Object.values(LITERAL_BUILTINS)];

export class Signature {
  readonly sorts: SortOrder;
  /**
   * Sorted by arity and then in order of declaration, which is how Maude orders the arguments of a commutative
   * operator.
   */
  readonly operators: readonly Operator[];
  private readonly byKey = new Map<string, Operator>();
  private readonly byBuiltin = new Map<string, Operator>();
  /**
   * A cache for `resolve`. References never change, but one may be shared by several modules, so each signature has a
   * cache of its own. test/lang/parse/parsing.test.ts checks this.
   */
  private readonly resolved = new Map<OperatorReference, Operator>();

  constructor(contents: Omit<Contents, 'statements'>) {
    this.sorts = new SortOrder(contents);
    const plain = contents.operators.filter(({ attributes }) => attributes.polymorphic === undefined);
    const polymorphic = contents.operators.filter(({ attributes }) => attributes.polymorphic !== undefined);
    const declarations = [...plain, ...polymorphic.flatMap((each) => this.instancesOf(each))];
    const groups = groupBy(declarations, (declaration) => [this.keyOf(declaration, declaration.location)]);
    for (const [key, group] of groups) this.byKey.set(key, new Operator(group, this.sorts));
    this.operators = [...this.byKey.values()].sort((a, b) => a.arity - b.arity);
    for (const [id, operator] of this.operators.entries()) {
      operator.id = id;
      if (operator.builtin !== undefined) this.registerBuiltin(operator.builtin, operator);
    }
  }

  /** The operator that a reference names, if the module has it. */
  find(reference: OperatorReference): Operator | undefined {
    const known = [...reference.domain, reference.range].every((name) => this.sorts.find(name) !== undefined);
    return known ? this.byKey.get(this.keyOf(reference)) : undefined;
  }

  /** The same, but it is an error in the input if the module does not have it. */
  resolve(reference: OperatorReference): Operator {
    const cached = this.resolved.get(reference);
    if (cached !== undefined) return cached;
    const operator = this.find(reference);
    if (operator === undefined)
      throw new InputError(`the operator \`${referenceKey(reference)}\` is not in the module`);
    this.resolved.set(reference, operator);
    return operator;
  }

  /** The operator of the prelude that is declared with this `builtin` name, whatever it has been renamed to. */
  builtin(name: string): Operator | undefined {
    return this.byBuiltin.get(name);
  }

  /** The same, where the module is known to import the operator. */
  requireBuiltin(name: string): Operator {
    const operator = this.byBuiltin.get(name);
    if (operator === undefined) throw new Error(`the built-in operator \`${name}\` is missing`);
    return operator;
  }

  /** Applies an operator of the prelude that the module is known to have. */
  build(builtin: string, ...args: Term[]): Term {
    return apply(this.requireBuiltin(builtin).reference, ...args);
  }

  /** The operator that stands for all literals of a family. */
  literalOperator(family: LiteralValue['family']): Operator | undefined {
    return this.builtin(LITERAL_BUILTINS[family]);
  }

  kindOf(term: Term): Kind {
    if (term.type === 'variable') return this.sorts.get(term.sort).kind;
    if (term.type === 'literal') return this.requireBuiltin(LITERAL_BUILTINS[term.literal.family]).range;
    return this.resolve(term.operator).range;
  }

  /** Where several operators have one `builtin` name, a look-up by that name finds the first. */
  private registerBuiltin(builtin: string, operator: Operator): void {
    const earlier = this.byBuiltin.get(builtin);
    if (earlier === undefined) {
      this.byBuiltin.set(builtin, operator);
    } else if (UNIQUE_BUILTINS.includes(builtin)) {
      const sort = earlier.ranks[0].range.name;
      const message = `two renamed copies of the built-in sort \`${sort}\` in one module are not supported`;
      throw new InputError(message, operator.location);
    }
  }

  /** Declarations with the same key belong to one operator. An unknown sort is reported at `location`. */
  private keyOf({ name, domain, range }: OperatorReference, location?: Location): string {
    const sorts = [...domain, range].map((each) => this.sorts.get(each, location));
    return `${name} ${sorts.map((sort) => (name === SORT_TEST ? sort.id : sort.kind.id)).join(' ')}`;
  }

  /** A polymorphic declaration stands for one on each kind. Those of `if` and `::` stand for one on each sort. */
  private instancesOf(declaration: OperatorDeclaration): OperatorDeclaration[] {
    const { polymorphic = [], builtin } = declaration.attributes;
    const sorts: readonly Sort[] = builtin === 'if' || builtin === 'sort-test' ? this.sorts.all : this.sorts.kinds;
    return sorts.map((sort) => ({
      ...declaration,
      domain: declaration.domain.map((name, i) => (polymorphic.includes(i + 1) ? referenceTo(sort) : name)),
      range: polymorphic.includes(0) ? referenceTo(sort) : declaration.range,
    }));
  }
}
