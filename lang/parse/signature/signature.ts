import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Contents, OperatorDeclaration } from '../flat/module.js';
import { apply, type OperatorReference, referenceKey, type Term } from '../flat/term.js';
import type { LiteralValue } from '../syntax/literals.js';
import { Operator } from './operator.js';
import { type Kind, referenceTo, type Sort, SortOrder } from './sorts.js';

/** `term :: Sort` is an operator of this name for each sort, told apart by the sort in its domain. */
const SORT_TEST = '_::Sort';

const LITERAL_BUILTINS = { integer: 'zero', float: 'floats', string: 'strings', qid: 'qids' } as const;

/** The sorts and operators of a module, linked to each other. */
export class Signature {
  readonly sorts: SortOrder;
  /** By arity and then by age, which is how Maude orders the arguments of a commutative operator. */
  readonly operators: readonly Operator[];
  private readonly byKey = new Map<string, Operator>();
  private readonly byBuiltin = new Map<string, Operator>();
  private readonly resolved = new Map<OperatorReference, Operator>();

  constructor(contents: Omit<Contents, 'statements'>) {
    this.sorts = new SortOrder(contents);
    const plain = contents.operators.filter(({ attributes }) => attributes.polymorphic === undefined);
    const polymorphic = contents.operators.filter(({ attributes }) => attributes.polymorphic !== undefined);
    const groups = new Map<string, OperatorDeclaration[]>();
    for (const declaration of [...plain, ...polymorphic.flatMap((each) => this.instancesOf(each))]) {
      const key = this.keyOf(declaration, declaration.location);
      if (groups.get(key)?.push(declaration) === undefined) groups.set(key, [declaration]);
    }
    for (const [key, group] of groups) this.byKey.set(key, new Operator(group, this.sorts));
    this.operators = [...this.byKey.values()].sort((a, b) => a.arity - b.arity);
    for (const [id, operator] of this.operators.entries()) {
      operator.id = id;
      if (operator.builtin !== undefined) this.register(operator.builtin, operator);
    }
  }

  find(reference: OperatorReference): Operator | undefined {
    const known = [...reference.domain, reference.range].every((name) => this.sorts.find(name) !== undefined);
    return known ? this.byKey.get(this.keyOf(reference)) : undefined;
  }

  resolve(reference: OperatorReference): Operator {
    let operator = this.resolved.get(reference);
    if (operator === undefined) {
      operator = this.find(reference);
      if (operator === undefined)
        throw new InputError(`the operator \`${referenceKey(reference)}\` is not in the module`);
      this.resolved.set(reference, operator);
    }
    return operator;
  }

  /** The operator of the prelude that has this job, whatever it has been renamed to. */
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
    return apply((this.byBuiltin.get(builtin) as Operator).reference, ...args);
  }

  /** The operator that stands for all literals of a family. */
  literalOperator(family: LiteralValue['family']): Operator | undefined {
    return this.builtin(LITERAL_BUILTINS[family]);
  }

  kindOf(term: Term): Kind {
    if (term.type === 'variable') return this.sorts.get(term.sort).kind;
    return term.type === 'literal'
      ? (this.literalOperator(term.literal.family) as Operator).range
      : this.resolve(term.operator).range;
  }

  private register(builtin: string, operator: Operator): void {
    const other = this.byBuiltin.get(builtin);
    if (other === undefined) this.byBuiltin.set(builtin, operator);
    else if (['true', ...Object.values(LITERAL_BUILTINS)].includes(builtin)) {
      const message = `two renamed copies of the built-in sort \`${other.ranks[0].range.name}\` in one module are not supported`;
      throw new InputError(message, operator.location);
    }
  }

  private keyOf({ name, domain, range }: OperatorReference, location?: Location): string {
    const sorts = [...domain, range].map((each) => this.sorts.get(each, location));
    return `${name} ${sorts.map((sort) => (name === SORT_TEST ? sort.id : sort.kind.id)).join(' ')}`;
  }

  /** A polymorphic declaration stands for one on each kind; for `if` and `::`, on each sort. */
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
