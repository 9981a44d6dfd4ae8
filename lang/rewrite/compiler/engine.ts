import type { Operator } from '../../parse/signature/operator.js';
import type { CompiledClause, RewriteClause } from '../interpreter/clause.js';
import { type Environment, Evaluator } from '../interpreter/evaluator.js';
import { runTask, type Task } from '../interpreter/tasks.js';
import type { Theory } from '../interpreter/theory.js';
import { CallGraph } from './call-graph.js';
import { FunctionWriter, writeSolver } from './functions.js';
import { Memo } from './memo.js';
import { Notes } from './term-cache.js';
import { Runtime, STACK_WORDS } from './runtime.js';
import { Target } from './unit.js';

/** The frames between generated code and the generated code that it reaches through a task. */
const TASK_WORDS = 300;

/** One compiled form of the equations: plain functions, or generators for when the stack runs short. */
interface Variant<Outcome> {
  readonly deep: boolean;
  /** By the id of the group's first operator. */
  readonly functions: unknown[];
  /** By operator id. Each takes the function's arguments in an array. */
  readonly entries: ((args: readonly number[]) => Outcome)[];
}

/** Evaluates by compiling equations and rules to JavaScript, each when it is first needed. */
export class Engine extends Evaluator {
  private readonly graph: CallGraph;
  private readonly runtime: Runtime;
  private readonly memo: Memo;
  private madeNotes: Notes | undefined;
  private readonly direct: Variant<number> = { deep: false, functions: [], entries: [] };
  private readonly deep: Variant<Task> = { deep: true, functions: [], entries: [] };
  private readonly calling: ('build' | 'arguments' | 'term')[];

  constructor(theory: Theory, environment: Environment) {
    super(theory, environment);
    const graph = (this.graph = new CallGraph(theory, this.builtins));
    this.memo = new Memo(theory.signature.operators.length);
    this.runtime = new Runtime(this.store, environment.maxRewrites);
    this.calling = theory.signature.operators.map((operator) =>
      !graph.isDefined(operator) ? 'build' : graph.takesTerm(operator) ? 'term' : 'arguments',
    );
    this.store.onCollection((mark) => this.memo.forget(mark));
  }

  get notes(): Notes {
    return (this.madeNotes ??= new Notes(this.store));
  }

  apply(operator: Operator, args: readonly number[]): number {
    if (this.calling[operator.id] === 'arguments') return this.entry(this.direct, operator)(args);
    const quick = this.withoutEquations(operator, args);
    if (quick !== undefined) return quick;
    const term = this.build(operator, args);
    if (this.store.operatorOf(term) === operator) return this.entry(this.direct, operator)([term]);
    return operator.strategy === undefined ? term : this.normalize(term);
  }

  normalize(term: number): number {
    return this.run(this.normalizing(term));
  }

  /** For generated code: goes on with a call on the heap, when the stack is nearly used up. */
  descend(operatorId: number, args: readonly number[]): number {
    const task = this.entry(this.deep, this.theory.signature.operators[operatorId])(args);
    const result = this.runtime.blaming(undefined, () => this.run(task));
    this.runtime.equation = undefined;
    return result;
  }

  /** `apply` as a task. */
  *applying(operator: Operator, args: readonly number[]): Task {
    if (this.runtime.depth <= STACK_WORDS) return this.apply(operator, args);
    if (this.calling[operator.id] === 'arguments') return yield this.entry(this.deep, operator)(args);
    const quick = this.withoutEquations(operator, args);
    if (quick !== undefined) return quick;
    const term = this.build(operator, args);
    if (this.store.operatorOf(term) === operator) return yield this.entry(this.deep, operator)([term]);
    return operator.strategy === undefined ? term : yield this.normalizing(term);
  }

  /** `normalize` as a task. `done` keeps shared subterms from being visited again. */
  *normalizing(term: number, done = new Map<number, number>()): Task {
    const { store } = this;
    const operator = store.operatorOf(term);
    const isLiteral = store.isLiteral(term);
    if (operator === undefined || (isLiteral && !this.theory.literalsReduce)) return term;
    if (isLiteral && operator.arity === 0)
      return this.calling[operator.id] === 'build' ? term : this.entry(this.direct, operator)([term]);
    const args = store.argumentsOf(term);
    for (const i of args.keys())
      if (!operator.isLazy(i)) args[i] = done.get(args[i]) ?? (yield this.normalizing(args[i], done));
    const normalForm =
      this.runtime.depth <= STACK_WORDS ? this.apply(operator, args) : yield this.applying(operator, args);
    done.set(term, normalForm);
    return normalForm;
  }

  protected prepareClause(clause: RewriteClause): CompiledClause {
    this.compile(this.direct, this.graph.calleesOfClauses([clause]));
    const target = new Target(this, this.graph, false);
    return this.link(this.direct, target, [], `return ${writeSolver(target, clause)};`) as CompiledClause;
  }

  private run(task: Task): number {
    this.runtime.depth += TASK_WORDS;
    const result = runTask(task, this.store.budget);
    this.runtime.depth -= TASK_WORDS;
    return result;
  }

  private build(operator: Operator, args: readonly number[]): number {
    const { store } = this;
    return operator.strategy === undefined
      ? store.make(operator, args)
      : store.unevaluated(() => store.make(operator, args));
  }

  /** The normal form, if constructing or computing gives it. */
  private withoutEquations(operator: Operator, args: readonly number[]): number | undefined {
    if (this.calling[operator.id] === 'build') return this.store.make(operator, args);
    if (operator.strategy !== undefined || !args.every((term) => this.store.isLiteral(term))) return undefined;
    const computed = this.builtins.evaluate(operator, args);
    return computed !== undefined && this.builtins.isFinal(operator, computed) ? computed : undefined;
  }

  private entry<Outcome>(variant: Variant<Outcome>, operator: Operator): Variant<Outcome>['entries'][number] {
    if (variant.entries[operator.id] === undefined) this.compile(variant, [operator]);
    return variant.entries[operator.id];
  }

  /** Compiles the operators and all that they call, together, so that the calls are direct. */
  private compile<Outcome>(variant: Variant<Outcome>, roots: readonly Operator[]): void {
    const { graph } = this;
    const isNew = (operator: Operator): boolean => variant.entries[operator.id] === undefined;
    const operators = new Set(roots.filter(isNew));
    for (const operator of operators)
      for (const other of [...graph.groupOf(operator), ...graph.calleesOf(operator)])
        if (isNew(other)) operators.add(other);
    if (operators.size === 0) return;
    const target = new Target(this, graph, variant.deep);
    const leaders = [...operators].filter((operator) => graph.groupOf(operator)[0] === operator);
    const source = [
      ...leaders.map(
        (leader) =>
          `${new FunctionWriter(target, graph.groupOf(leader)).write()}\nF[${leader.id}] = ${target.functionName(leader)};`,
      ),
      ...[...operators].map((operator) => {
        const args = Array.from(
          { length: graph.parameterCount(operator) },
          (_, i) => `(args.length > ${i} ? args[${i}] : 0)`,
        );
        return `entries[${operator.id}] = (args) => ${target.start(operator, args)};`;
      }),
    ];
    this.link(variant, target, leaders, source.join('\n'));
  }

  private link<Outcome>(
    variant: Variant<Outcome>,
    target: Target,
    defined: readonly Operator[],
    body: string,
  ): unknown {
    const { store, memo } = this;
    const imports = [...target.called]
      .filter((leader) => !defined.includes(leader))
      .map((leader) => `const ${target.functionName(leader)} = F[${leader.id}];`);
    const scope = {
      S: store,
      L: store.signature.sorts.table,
      R: this.runtime,
      E: this,
      X: target.objects,
      M: memo.table,
      N: memo.log,
      C: memo.credits,
      D: this.madeNotes?.words,
      F: variant.functions,
      entries: variant.entries,
    };
    const source = `'use strict';
      const { ${Object.keys(scope).join(', ')} } = scope;
      var H = S.words;
      S.onGrowth((words) => { H = words; });
      ${imports.join('\n')}
      ${body}`;
    return new Function('scope', source)(scope);
  }
}
