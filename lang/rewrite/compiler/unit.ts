// What generated code can name: S the store, H its words, L the order of sorts, R the runtime, E the evaluator,
// X a table of objects, M the remembered results, N their log, C their credits, D the notes on terms.

import { isNumberOperator, type Operator } from '../../parse/signature/operator.js';
import type { Kind, Sort } from '../../parse/signature/sorts.js';
import type { Evaluator } from '../interpreter/evaluator.js';
import { partsOf, type Pattern } from '../matching/pattern.js';
import type { Shapes } from '../matching/shapes.js';
import { SORT } from '../terms/node.js';
import { ZERO } from '../terms/payload.js';
import type { TermStore } from '../terms/store.js';
import type { CallGraph } from './call-graph.js';
import type { Notes } from './term-cache.js';

/** The expressions of one batch of generated functions. */
export class Target {
  readonly store: TermStore;
  readonly shapes: Shapes;
  readonly objects: unknown[] = [];
  /** The groups that the batch calls, each by its first operator. */
  readonly called = new Set<Operator>();
  private readonly numberKind: Kind | undefined;

  /** In a `deep` batch the functions are generators, whose calls go on the heap. */
  constructor(
    readonly evaluator: Evaluator & { readonly notes: Notes },
    readonly graph: CallGraph,

    readonly deep: boolean,
  ) {
    this.store = evaluator.store;
    this.shapes = evaluator.theory.shapes;
    this.numberKind = this.store.signature.builtin('zero')?.range;
  }

  object(value: unknown): string {
    const index = this.objects.indexOf(value);
    return `X[${index === -1 ? this.objects.push(value) - 1 : index}]`;
  }

  /** The term for a pattern with no variable in it, if that can be built now. */
  constant(pattern: Pattern): string | undefined {
    const isFixed = (part: Pattern): boolean =>
      part.type !== 'variable' && this.shapes.topsOf(part).every(({ id }) => this.store.hasMemberships[id] === 0);
    if (!partsOf(pattern).every(isFixed)) return undefined;
    const term = this.evaluator.instantiate(pattern, []);
    this.store.pin();
    return `(${term})`;
  }

  identityOf(operator: Operator): string {
    return `(${this.store.identities[operator.id]})`;
  }

  mayBeNumber(kind: Kind): boolean {
    return kind === this.numberKind;
  }

  hasOperator(term: string, operator: Operator): string {
    if (isNumberOperator(operator)) return `S.operatorIdOf(${term}) === ${operator.id}`;
    return `${this.mayBeNumber(operator.range) ? `${term} > 0 && ` : ''}H[${term}] === ${operator.id}`;
  }

  hasSort(term: string, sort: Sort): string {
    if (sort === sort.kind) return 'true';
    const { store } = this;
    const { sorts } = store.signature;
    const row = sort.id * sorts.all.length;
    const ofNode = `L[${row} + H[${term} + ${SORT}]] === 1`;
    if (!this.mayBeNumber(sort.kind)) return ofNode;
    const numberOperators = ['negate', 'zero', 'successor'].map((name) => store.signature.builtin(name));
    if (numberOperators.some((operator) => operator && store.hasMemberships[operator.id] === 1))
      return `L[${row} + S.sortOf(${term})] === 1`;
    const fits = numberOperators.map(
      (operator, i) => operator && sorts.leq(sorts.all[store.sortOf(ZERO + i - 1)], sort),
    );
    const signs = ['<', '===', '>'].filter((_, i) => fits[i]).map((relation) => `${term} ${relation} ${ZERO}`);
    const ofNumber = fits.every((fit) => fit !== false) ? 'true' : signs.join(' || ') || 'false';
    return `(${term} < 0 ? ${ofNumber} : ${ofNode})`;
  }

  functionName(operator: Operator): string {
    return `f${this.graph.groupOf(operator)[0].id}`;
  }

  /** Starts the operator's function. In a deep batch, that only makes its generator. */
  start(operator: Operator, args: readonly string[]): string {
    const { graph } = this;
    const group = graph.groupOf(operator);
    this.called.add(group[0]);
    const padded = Array.from(
      { length: Math.max(...group.map((member) => graph.parameterCount(member))) },
      (_, i) => args[i] ?? '0',
    );
    return `${this.functionName(operator)}(${[...(group.length > 1 ? [operator.id] : []), ...padded].join(', ')})`;
  }

  call(operator: Operator, args: readonly string[]): string {
    return this.deep ? `(yield ${this.start(operator, args)})` : this.start(operator, args);
  }

  /** Applies an operator through the evaluator, which compiles it when it is first needed. */
  apply(operator: Operator, args: readonly string[]): string {
    const call = `(${this.object(operator)}, [${args.join(', ')}])`;
    return this.deep ? `(yield E.applying${call})` : `E.apply${call}`;
  }

  normalize(term: string): string {
    return this.deep ? `(yield E.normalizing(${term}))` : `E.normalize(${term})`;
  }
}
