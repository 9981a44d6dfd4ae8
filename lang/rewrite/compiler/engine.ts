// The compiled engine. It evaluates terms by compiling equations and rules to JavaScript, each when it is first needed.
//
// Equations are compiled to plain functions. When those have nearly used up the JavaScript stack, the same equations
// are compiled again as tasks, and the call goes on with those. So the depth of recursion is not bounded by the stack.
// test/lang/rewrite/engine.test.ts compares the engine with the interpreter, and takes it a million calls deep.

import type { Operator } from '../../parse/signature/operator.js';
import type { CompiledClause, RewriteClause } from '../interpreter/clause.js';
import { type Environment, Evaluator } from '../interpreter/evaluator.js';
import { runTask, type Task } from '../interpreter/tasks.js';
import type { Theory } from '../interpreter/theory.js';
import { CallGraph } from './call-graph.js';
import { writeClauseFunction } from './clauses.js';
import { FunctionWriter } from './functions.js';
import { Memo } from './memo.js';
import { MAX_STACK_WORDS, Runtime } from './runtime.js';
import { TermCache } from './term-cache.js';
import { CompilationUnit } from './unit.js';

/** The stack taken by the frames between generated code and the generated code that it reaches through a task. */
const TASK_STACK_WORDS = 300;

/** Calls an operator's function with the arguments in an array. */
type Entry<Outcome> = (args: readonly number[]) => Outcome;

/** One compiled form of the equations: plain functions that give a term, or deep ones that give a task. */
interface Variant<Outcome> {
  readonly isDeep: boolean;
  /** By the id of a group's leader. A later unit finds here the functions of earlier ones. */
  readonly functions: unknown[];
  /** By operator id. */
  readonly entries: Entry<Outcome>[];
}

/** How an operator is applied: by just building its term, or by giving its function the arguments or the term. */
type CallingConvention = 'build' | 'arguments' | 'term';

export class Engine extends Evaluator {
  private readonly graph: CallGraph;
  private readonly runtime: Runtime;
  private readonly memo: Memo;
  private termCacheIfMade: TermCache | undefined;
  private readonly direct: Variant<number> = { isDeep: false, functions: [], entries: [] };
  private readonly deep: Variant<Task> = { isDeep: true, functions: [], entries: [] };
  /** By operator id. */
  private readonly conventions: CallingConvention[];

  constructor(theory: Theory, environment: Environment) {
    super(theory, environment);
    this.graph = new CallGraph(theory, this.builtins);
    this.memo = new Memo(theory.signature.operators.length);
    this.runtime = new Runtime(this.store, environment.maxRewrites);
    this.conventions = theory.signature.operators.map((operator) => this.conventionOf(operator));
    this.store.onCollection((mark) => this.memo.forget(mark));
  }

  /** It is large, so it is made only for a module that needs it. */
  get termCache(): TermCache {
    this.termCacheIfMade ??= new TermCache(this.store);
    return this.termCacheIfMade;
  }

  apply(operator: Operator, args: readonly number[]): number {
    if (this.conventions[operator.id] === 'arguments') return this.entryOf(this.direct, operator)(args);
    const normalForm = this.applyWithoutEquations(operator, args);
    if (normalForm !== undefined) return normalForm;
    const term = this.construct(operator, args);
    if (this.store.operatorOf(term) === operator) return this.entryOf(this.direct, operator)([term]);
    // The term collapsed to one of its arguments, which is in normal form unless it was lazy.
    return operator.strategy === undefined ? term : this.normalize(term);
  }

  normalize(term: number): number {
    return this.run(this.normalizeTask(term));
  }

  /** Generated code calls this when the stack is nearly used up, to make its call again as a task. */
  continueAsTask(operatorId: number, args: readonly number[]): number {
    const task = this.entryOf(this.deep, this.theory.signature.operators[operatorId])(args);
    const result = this.runtime.blameOnLimit(undefined, () => this.run(task));
    this.runtime.equation = undefined;
    return result;
  }

  /** `apply` as a task. It uses the plain functions while there is stack to spare. */
  *applyTask(operator: Operator, args: readonly number[]): Task {
    if (this.hasStackToSpare()) return this.apply(operator, args);
    if (this.conventions[operator.id] === 'arguments') return yield this.entryOf(this.deep, operator)(args);
    const normalForm = this.applyWithoutEquations(operator, args);
    if (normalForm !== undefined) return normalForm;
    const term = this.construct(operator, args);
    if (this.store.operatorOf(term) === operator) return yield this.entryOf(this.deep, operator)([term]);
    return operator.strategy === undefined ? term : yield this.normalizeTask(term);
  }

  /** `normalize` as a task. `done` has the normal forms found so far, so that a shared subterm is visited once. */
  *normalizeTask(term: number, done = new Map<number, number>()): Task {
    const { store } = this;
    const operator = store.operatorOf(term);
    if (operator === undefined) return term;
    if (store.isLiteral(term)) {
      if (!this.theory.literalsReduce) return term;
      // Such a literal cannot be built again from its operator and its arguments.
      if (operator.arity === 0) {
        return this.conventions[operator.id] === 'build' ? term : this.entryOf(this.direct, operator)([term]);
      }
    }
    const args = store.argumentsOf(term);
    for (const i of args.keys()) {
      if (!operator.isLazy(i)) args[i] = done.get(args[i]) ?? (yield this.normalizeTask(args[i], done));
    }
    const normalForm = this.hasStackToSpare() ? this.apply(operator, args) : yield this.applyTask(operator, args);
    done.set(term, normalForm);
    return normalForm;
  }

  protected prepareClause(clause: RewriteClause): CompiledClause {
    this.compileOperators(this.direct, this.graph.calleesOfClauses([clause]));
    const unit = new CompilationUnit(this, this.graph, false);
    return this.link(this.direct, unit, [], `return ${writeClauseFunction(unit, clause)};`) as CompiledClause;
  }

  private conventionOf(operator: Operator): CallingConvention {
    if (!this.graph.isDefined(operator)) return 'build';
    return this.graph.takesTerm(operator) ? 'term' : 'arguments';
  }

  private hasStackToSpare(): boolean {
    return this.runtime.stackWords <= MAX_STACK_WORDS;
  }

  private run(task: Task): number {
    this.runtime.stackWords += TASK_STACK_WORDS;
    const result = runTask(task, this.store.budget);
    this.runtime.stackWords -= TASK_STACK_WORDS;
    return result;
  }

  /** The normal form, if it is enough to build the term or to compute it from literals. */
  private applyWithoutEquations(operator: Operator, args: readonly number[]): number | undefined {
    if (this.conventions[operator.id] === 'build') return this.store.make(operator, args);
    if (operator.strategy !== undefined || !args.every((term) => this.store.isLiteral(term))) return undefined;
    const computed = this.builtins.evaluate(operator, args);
    return computed !== undefined && this.builtins.isFinal(operator, computed) ? computed : undefined;
  }

  private entryOf<Outcome>(variant: Variant<Outcome>, operator: Operator): Entry<Outcome> {
    if (variant.entries[operator.id] === undefined) this.compileOperators(variant, [operator]);
    return variant.entries[operator.id];
  }

  /** Compiles the operators and all that they call as one unit, so that the calls between them are direct. */
  private compileOperators<Outcome>(variant: Variant<Outcome>, roots: readonly Operator[]): void {
    const { graph } = this;
    const operators = this.uncompiledClosure(variant, roots);
    if (operators.length === 0) return;
    const unit = new CompilationUnit(this, graph, variant.isDeep);
    const leaders = operators.filter((operator) => graph.leaderOf(operator) === operator);
    const source: string[] = [];
    for (const leader of leaders) {
      source.push(new FunctionWriter(unit, graph.groupOf(leader)).write());
      source.push(`functions[${leader.id}] = ${unit.functionName(leader)};`);
    }
    for (const operator of operators) {
      // A caller from outside gives no mask to a fold.
      const argumentAt = (i: number): string => `(args.length > ${i} ? args[${i}] : 0)`;
      const args = Array.from({ length: graph.parameterCount(operator) }, (_, i) => argumentAt(i));
      source.push(`entries[${operator.id}] = (args) => ${unit.invoke(operator, args)};`);
    }
    this.link(variant, unit, leaders, source.join('\n'));
  }

  /** The roots, their groups and all that those call, leaving out what has been compiled already. */
  private uncompiledClosure<Outcome>(variant: Variant<Outcome>, roots: readonly Operator[]): Operator[] {
    const isUncompiled = (operator: Operator): boolean => variant.entries[operator.id] === undefined;
    const operators = new Set(roots.filter(isUncompiled));
    // The set grows while it is walked.
    for (const operator of operators) {
      const needed = [...this.graph.groupOf(operator), ...this.graph.calleesOf(operator)];
      for (const other of needed.filter(isUncompiled)) operators.add(other);
    }
    return [...operators];
  }

  /** Runs the source of a unit with the names that unit.ts lists in scope, and gives what it returns. */
  private link<Outcome>(
    variant: Variant<Outcome>,
    unit: CompilationUnit,
    ownLeaders: readonly Operator[],
    body: string,
  ): unknown {
    const { store, memo } = this;
    const imports = [...unit.calledLeaders]
      .filter((leader) => !ownLeaders.includes(leader))
      .map((leader) => `const ${unit.functionName(leader)} = functions[${leader.id}];`);
    const scope = {
      store,
      sortOrder: store.signature.sorts.table,
      runtime: this.runtime,
      engine: this,
      objects: unit.objects,
      memo: memo.table,
      memoLog: memo.log,
      credits: memo.credits,
      cells: this.termCacheIfMade?.cells,
      functions: variant.functions,
      entries: variant.entries,
    };
    const source = `'use strict';
      const { ${Object.keys(scope).join(', ')} } = scope;
      var words = store.words;
      store.onGrowth((grown) => { words = grown; });
      ${imports.join('\n')}
      ${body}`;
    return new Function('scope', source)(scope);
  }
}
