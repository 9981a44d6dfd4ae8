// The semantics written out plainly: no generated code, no collection, no special cases for speed.
// Counterexamples are replayed here before they are shown, and the compiled engine is tested against it.

import type { Operator } from '../../parse/signature/operator.js';
import type { Bindings } from '../matching/matcher.js';
import type { Pattern, PatternVariable } from '../matching/pattern.js';
import { type CompiledClause, lazyVariables, type RewriteClause } from './clause.js';
import { Evaluator } from './evaluator.js';
import { runTask, type Task } from './tasks.js';

const [GO_ON, STOP] = [0, 1];

/** One attempt at one clause. */
interface Attempt {
  readonly clause: RewriteClause;
  readonly subjects: readonly number[];
  readonly bindings: Bindings;
  readonly lazy: ReadonlySet<PatternVariable>;
  readonly emit: (results: readonly number[]) => boolean;
}

export class Interpreter extends Evaluator {
  private readonly normalForms = new Map<number, number>();
  private readonly lazyVariables = new Map<RewriteClause, ReadonlySet<PatternVariable>>();

  apply(operator: Operator, args: readonly number[]): number {
    return runTask(this.applying(operator, args), this.store.budget);
  }

  normalize(term: number): number {
    return runTask(this.normalizing(term), this.store.budget);
  }

  protected makeSolver(clause: RewriteClause): CompiledClause {
    return (subjects, emit) => runTask(this.solving(clause, subjects, emit), this.store.budget) === STOP;
  }

  private *normalizing(term: number): Task {
    const { store } = this;
    const operator = store.operatorOf(term);
    if (operator === undefined || (store.isLiteral(term) && !this.theory.literalsReduce)) return term;
    if (store.isLiteral(term) && operator.arity === 0) return yield this.reducing(operator, term);
    const args = store.argumentsOf(term);
    for (const i of args.keys()) if (!operator.isLazy(i)) args[i] = yield this.normalizing(args[i]);
    return yield this.applying(operator, args);
  }

  private *applying(operator: Operator, args: readonly number[]): Task {
    const { store } = this;
    const term =
      operator.strategy === undefined
        ? store.make(operator, args)
        : store.unevaluated(() => store.make(operator, args));
    if (store.operatorOf(term) !== operator)
      return operator.strategy === undefined ? term : yield this.normalizing(term);
    const normalForm = this.normalForms.get(term) ?? (yield this.reducing(operator, term));
    if (this.normalForms.size < 2 ** 23) this.normalForms.set(term, normalForm);
    return normalForm;
  }

  /** Follows the operator's strategy from its first attempt at the equations. */
  private *reducing(operator: Operator, term: number): Task {
    const { store } = this;
    const steps = operator.strategy?.slice(operator.strategy.indexOf(0)) ?? [0];
    for (const [position, step] of steps.entries()) {
      const args = store.argumentsOf(term);
      if (step !== 0) {
        for (const i of operator.argumentsAt(step, args.length)) args[i] = yield this.normalizing(args[i]);
        term = store.make(operator, args);
        if (store.operatorOf(term) !== operator) return yield this.normalizing(term);
        continue;
      }
      const computed = this.builtins.evaluate(operator, args);
      if (computed !== undefined && computed !== term)
        return this.builtins.isFinal(operator, computed) ? computed : yield this.normalizing(computed);
      for (const equation of this.theory.equationsOf(operator)) {
        if (equation.statement?.owise && position < steps.length - 1) continue;
        let result = term;
        const keep = ([right]: readonly number[]): boolean => ((result = right), true);
        if ((yield this.solving(equation, [term], keep)) === STOP) return result;
      }
    }
    return operator.strategy === undefined ? term : store.make(operator, store.argumentsOf(term));
  }

  private *solving(clause: RewriteClause, subjects: readonly number[], emit: Attempt['emit']): Task {
    const lazy = this.lazyVariables.get(clause) ?? lazyVariables(clause);
    this.lazyVariables.set(clause, lazy);
    const attempt = { clause, subjects, bindings: [], lazy, emit };
    const solutions = this.matcher.matchAll(clause.patterns, subjects, attempt.bindings);
    while (!solutions.next().done) if ((yield this.testing(attempt, 0)) === STOP) return STOP;
    return GO_ON;
  }

  /** Works through the conditions from `index` on, and emits the results of each way to meet them. */
  private *testing(attempt: Attempt, index: number): Task {
    const { store } = this;
    const { clause, bindings } = attempt;
    const condition = clause.conditions[index];
    if (condition === undefined) {
      const results: number[] = [];
      for (const result of clause.results) results.push(yield this.evaluating(result, attempt));
      return attempt.emit(results) ? STOP : GO_ON;
    }
    let met: boolean;
    if (condition.type === 'portion') {
      const size = (term: number | undefined): number => store.elementsOf(condition.operator, term as number).length;
      met =
        condition.extensions.reduce(
          (left, { index: each }) => left - size(bindings[each]),
          size(attempt.subjects[0]),
        ) >= 2;
    } else {
      const value = yield this.evaluating(condition.value, attempt);
      if (condition.type === 'equal') met = value === (yield this.evaluating(condition.other, attempt));
      else if (condition.type === 'sort')
        met = store.signature.sorts.leq(store.signature.sorts.all[store.sortOf(value)], condition.sort);
      else {
        for (const subject of condition.type === 'match' ? [value] : this.reachable(value)) {
          const solutions = this.matcher.match(condition.pattern, subject, bindings);
          while (!solutions.next().done) if ((yield this.testing(attempt, index + 1)) === STOP) return STOP;
        }
        met = false;
      }
    }
    return met ? yield this.testing(attempt, index + 1) : GO_ON;
  }

  private *evaluating(pattern: Pattern, attempt: Attempt): Task {
    if (pattern.type === 'literal') return yield this.normalizing(this.store.literal(pattern.literal));
    if (pattern.type === 'variable') {
      const value = attempt.bindings[pattern.index] as number;
      return attempt.lazy.has(pattern) ? yield this.normalizing(value) : value;
    }
    const args: number[] = [];
    for (const [i, argument] of pattern.args.entries()) {
      args.push(
        pattern.operator.isLazy(i)
          ? this.instantiate(argument, attempt.bindings)
          : yield this.evaluating(argument, attempt),
      );
    }
    return yield this.applying(pattern.operator, args);
  }
}
