// The semantics of equations, written out plainly: no generated code, no collection, no special cases for speed.
// Counterexamples are replayed here before they are shown, and the compiled engine is tested against it.
//
// The methods are tasks (see tasks.ts), so read `yield this.something(...)` as a recursive call.

import { required } from '../../../io/required.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Bindings } from '../matching/matcher.js';
import type { Pattern, PatternVariable } from '../matching/pattern.js';
import {
  type CompiledClause,
  lazyVariables,
  NO_MORE_SOLUTIONS,
  type PortionCondition,
  type RewriteClause,
  type SolutionHandler,
} from './clause.js';
import { Evaluator } from './evaluator.js';
import { equationsAtStep, remainingStrategy, TRY_EQUATIONS } from './strategy.js';
import { runTask, type Task } from './tasks.js';

/** How a task that looks for the solutions of a clause ended: it ran out of them, or its handler had enough. */
const EXHAUSTED = 0;
const STOPPED = 1;

/** A Map cannot hold many more entries than this. */
const MAX_REMEMBERED = 2 ** 23;

/** One attempt at one clause. */
interface Attempt {
  readonly clause: RewriteClause;
  readonly subjects: readonly number[];
  readonly bindings: Bindings;
  /** The variables whose values must be evaluated before they are used. */
  readonly lazy: ReadonlySet<PatternVariable>;
  readonly emit: SolutionHandler;
}

export class Interpreter extends Evaluator {
  private readonly normalForms = new Map<number, number>();
  private readonly lazyVariables = new Map<RewriteClause, ReadonlySet<PatternVariable>>();

  apply(operator: Operator, args: readonly number[]): number {
    return runTask(this.applyTask(operator, args), this.store.budget);
  }

  normalize(term: number): number {
    return runTask(this.normalizeTask(term), this.store.budget);
  }

  protected prepareClause(clause: RewriteClause): CompiledClause {
    return (subjects, emit) => runTask(this.solve(clause, subjects, emit), this.store.budget) === STOPPED;
  }

  private *normalizeTask(term: number): Task {
    const { store } = this;
    const operator = store.operatorOf(term);
    if (operator === undefined) return term;
    if (store.isLiteral(term)) {
      if (!this.theory.literalsReduce) return term;
      // Such a literal cannot be built again from its operator and its arguments.
      if (operator.arity === 0) return yield this.reduceAtTop(operator, term);
    }
    const args = store.argumentsOf(term);
    for (const i of args.keys()) {
      if (!operator.isLazy(i)) args[i] = yield this.normalizeTask(args[i]);
    }
    return yield this.applyTask(operator, args);
  }

  private *applyTask(operator: Operator, args: readonly number[]): Task {
    const term = this.construct(operator, args);
    const hasCollapsed = this.store.operatorOf(term) !== operator;
    // A term that collapsed is one of the arguments, which is in normal form unless it was lazy.
    if (hasCollapsed) return operator.strategy === undefined ? term : yield this.normalizeTask(term);
    const normalForm = this.normalForms.get(term) ?? (yield this.reduceAtTop(operator, term));
    if (this.normalForms.size < MAX_REMEMBERED) this.normalForms.set(term, normalForm);
    return normalForm;
  }

  /** The normal form of a term whose eager arguments are in normal form. It follows the rest of the strategy. */
  private *reduceAtTop(operator: Operator, term: number): Task {
    const { store, builtins } = this;
    const steps = remainingStrategy(operator);
    for (const [position, step] of steps.entries()) {
      const args = store.argumentsOf(term);
      if (step !== TRY_EQUATIONS) {
        for (const i of operator.argumentsAt(step, args.length)) args[i] = yield this.normalizeTask(args[i]);
        term = store.make(operator, args);
        if (store.operatorOf(term) !== operator) return yield this.normalizeTask(term);
        continue;
      }
      const computed = builtins.evaluate(operator, args);
      if (computed !== undefined && computed !== term) {
        return builtins.isFinal(operator, computed) ? computed : yield this.normalizeTask(computed);
      }
      let result = term;
      const keepFirst: SolutionHandler = ([rightSide]) => {
        result = rightSide;
        return NO_MORE_SOLUTIONS;
      };
      for (const equation of equationsAtStep(this.theory.equationsOf(operator), steps, position)) {
        const outcome = yield this.solve(equation, [term], keepFirst);
        if (outcome === STOPPED) return result;
      }
    }
    // A term that was built unevaluated is built again, so that memberships are tried on it.
    return operator.strategy === undefined ? term : store.make(operator, store.argumentsOf(term));
  }

  /** Emits the results of each solution of a clause. Gives STOPPED or EXHAUSTED. */
  private *solve(clause: RewriteClause, subjects: readonly number[], emit: SolutionHandler): Task {
    const lazy = this.lazyVariables.get(clause) ?? lazyVariables(clause);
    this.lazyVariables.set(clause, lazy);
    const attempt: Attempt = { clause, subjects, bindings: [], lazy, emit };
    const matches = this.matcher.matchAll(clause.patterns, subjects, attempt.bindings);
    while (!matches.next().done) {
      const outcome = yield this.solveConditions(attempt, 0);
      if (outcome === STOPPED) return STOPPED;
    }
    return EXHAUSTED;
  }

  /** Works through the conditions from `index` on, and emits the results of each way to meet them. */
  private *solveConditions(attempt: Attempt, index: number): Task {
    const { conditions } = attempt.clause;
    if (index === conditions.length) return yield* this.emitResults(attempt);
    const condition = conditions[index];
    if (condition.type === 'portion') {
      return this.portionSize(condition, attempt) >= 2 ? yield this.solveConditions(attempt, index + 1) : EXHAUSTED;
    }
    const value = yield this.evaluate(condition.value, attempt);
    if (condition.type === 'equal') {
      const other = yield this.evaluate(condition.other, attempt);
      return value === other ? yield this.solveConditions(attempt, index + 1) : EXHAUSTED;
    }
    if (condition.type === 'sort') {
      const { sorts } = this.store.signature;
      const hasSort = sorts.leq(sorts.all[this.store.sortOf(value)], condition.sort);
      return hasSort ? yield this.solveConditions(attempt, index + 1) : EXHAUSTED;
    }
    const candidates = condition.type === 'match' ? [value] : this.reachable(value);
    for (const candidate of candidates) {
      const matches = this.matcher.match(condition.pattern, candidate, attempt.bindings);
      while (!matches.next().done) {
        const outcome = yield this.solveConditions(attempt, index + 1);
        if (outcome === STOPPED) return STOPPED;
      }
    }
    return EXHAUSTED;
  }

  private *emitResults(attempt: Attempt): Task {
    const results: number[] = [];
    for (const result of attempt.clause.results) results.push(yield this.evaluate(result, attempt));
    return attempt.emit(results) ? STOPPED : EXHAUSTED;
  }

  /** How many elements of the subject were not taken by the extension variables. */
  private portionSize({ operator, extensions }: PortionCondition, { subjects, bindings }: Attempt): number {
    let size = this.store.elementsOf(operator, subjects[0]).length;
    for (const { index } of extensions) {
      size -= this.store.elementsOf(operator, required(bindings[index], 'the value of an extension')).length;
    }
    return size;
  }

  /** The normal form of a pattern's instance. */
  private *evaluate(pattern: Pattern, attempt: Attempt): Task {
    if (pattern.type === 'literal') return yield this.normalizeTask(this.store.literal(pattern.literal));
    if (pattern.type === 'variable') {
      const value = required(attempt.bindings[pattern.index], 'the value of a variable');
      return attempt.lazy.has(pattern) ? yield this.normalizeTask(value) : value;
    }
    const args: number[] = [];
    for (const [i, argument] of pattern.args.entries()) {
      if (pattern.operator.isLazy(i)) args.push(this.instantiate(argument, attempt.bindings));
      else args.push(yield this.evaluate(argument, attempt));
    }
    return yield this.applyTask(pattern.operator, args);
  }
}
