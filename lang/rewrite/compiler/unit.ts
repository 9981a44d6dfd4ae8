// A compilation unit is the generated code that is compiled in one go. This file has the small expressions from which
// that code is made. Here and in the other writers, a `string` that stands for a term is the source of an expression.
//
// Generated code can use these names, which engine.ts binds:
//
//   store, words             the term store, and the array of its nodes
//   sortOrder                the table of the subsort relation
//   engine, runtime          the evaluator, and the counters of runtime.ts
//   objects                  what the unit refers to that is not a number, such as operators and patterns
//   memo, memoLog, credits   the tables of memo.ts
//   cells                    the table of term-cache.ts

import { isNumberOperator, type Operator } from '../../parse/signature/operator.js';
import type { Kind, Sort } from '../../parse/signature/sorts.js';
import type { Evaluator } from '../interpreter/evaluator.js';
import { partsOf, type Pattern } from '../matching/pattern.js';
import type { Shapes } from '../matching/shapes.js';
import { SORT } from '../terms/node.js';
import { ZERO } from '../terms/payload.js';
import type { TermStore } from '../terms/store.js';
import type { CallGraph } from './call-graph.js';
import type { TermCache } from './term-cache.js';

/** The three classes of small integers: the operator of each, one of its members, and how they compare with zero. */
const SIGNS = [
  { builtin: 'negate', example: ZERO - 1, relation: '<' },
  { builtin: 'zero', example: ZERO, relation: '===' },
  { builtin: 'successor', example: ZERO + 1, relation: '>' },
] as const;

export class CompilationUnit {
  readonly store: TermStore;
  readonly shapes: Shapes;
  readonly objects: unknown[] = [];
  /** The leaders of the groups whose functions the unit calls. */
  readonly calledLeaders = new Set<Operator>();
  private readonly numberKind: Kind | undefined;

  /** In a deep unit the functions are tasks, whose calls do not use the JavaScript stack. */
  constructor(
    readonly evaluator: Evaluator & { readonly termCache: TermCache },
    readonly graph: CallGraph,
    readonly isDeep: boolean,
  ) {
    this.store = evaluator.store;
    this.shapes = evaluator.theory.shapes;
    this.numberKind = this.store.signature.builtin('zero')?.range;
  }

  /** How generated code names an object. */
  object(value: unknown): string {
    if (!this.objects.includes(value)) this.objects.push(value);
    return `objects[${this.objects.indexOf(value)}]`;
  }

  /**
   * Builds a pattern's term now, pins it, and gives it as a number. That cannot be done if the pattern has a variable,
   * or a part on which memberships would have to be run.
   */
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

  /** A test of the top operator, for a term that is known to be in the operator's kind. */
  hasOperator(term: string, operator: Operator): string {
    if (isNumberOperator(operator)) return `store.operatorIdOf(${term}) === ${operator.id}`;
    const test = `words[${term}] === ${operator.id}`;
    // Only in the kind of numbers can a term be a small integer, which has no node to read.
    return operator.range === this.numberKind ? `${term} > 0 && ${test}` : test;
  }

  /** A test of the sort, for a term that is known to be in the sort's kind. */
  hasSort(term: string, sort: Sort): string {
    if (sort === sort.kind) return 'true';
    const row = sort.id * this.store.signature.sorts.all.length;
    const isSubsort = (sortId: string): string => `sortOrder[${row} + ${sortId}] === 1`;
    const nodeHasSort = isSubsort(`words[${term} + ${SORT}]`);
    if (sort.kind !== this.numberKind) return nodeHasSort;
    if (this.numbersHaveMemberships()) return isSubsort(`store.sortOf(${term})`);
    return `(${term} < 0 ? ${this.smallIntegerHasSort(term, sort)} : ${nodeHasSort})`;
  }

  functionName(operator: Operator): string {
    return `f${this.graph.leaderOf(operator).id}`;
  }

  /**
   * A bare call of the operator's function; in a deep unit, that only makes its task. A function that several
   * operators share is first told which is meant. Parameters that are not needed get 0, which is also the empty mask.
   */
  invoke(operator: Operator, args: readonly string[]): string {
    const group = this.graph.groupOf(operator);
    this.calledLeaders.add(group[0]);
    const padded = Array.from({ length: this.graph.groupParameterCount(group) }, (_, i) => args[i] ?? '0');
    const allArguments = group.length > 1 ? [operator.id, ...padded] : padded;
    return `${this.functionName(operator)}(${allArguments.join(', ')})`;
  }

  /** The result of the operator's function. */
  call(operator: Operator, args: readonly string[]): string {
    const invocation = this.invoke(operator, args);
    return this.isDeep ? `(yield ${invocation})` : invocation;
  }

  /** Applies an operator through the engine, which compiles it when it is first needed. */
  apply(operator: Operator, args: readonly string[]): string {
    const operands = `${this.object(operator)}, [${args.join(', ')}]`;
    return this.isDeep ? `(yield engine.applyTask(${operands}))` : `engine.apply(${operands})`;
  }

  normalize(term: string): string {
    return this.isDeep ? `(yield engine.normalizeTask(${term}))` : `engine.normalize(${term})`;
  }

  private numbersHaveMemberships(): boolean {
    return SIGNS.some(({ builtin }) => {
      const operator = this.store.signature.builtin(builtin);
      return operator !== undefined && this.store.hasMemberships[operator.id] === 1;
    });
  }

  /**
   * Without memberships, the sort of a number depends only on its sign. test/lang/rewrite/reductions.test.ts tries
   * both.
   */
  private smallIntegerHasSort(term: string, sort: Sort): string {
    const { store } = this;
    const { sorts } = store.signature;
    const possible = SIGNS.filter(({ builtin }) => store.signature.builtin(builtin) !== undefined);
    const fitting = possible.filter(({ example }) => sorts.leq(sorts.all[store.sortOf(example)], sort));
    if (fitting.length === possible.length) return 'true';
    if (fitting.length === 0) return 'false';
    return fitting.map(({ relation }) => `${term} ${relation} ${ZERO}`).join(' || ');
  }
}
