import type { Budget } from '../../../checker/core/budget.js';
import type { Term } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Warn } from '../../parse/syntax/lexer.js';
import { Builtins, type TermComputation } from '../builtins/builtins.js';
import { Matcher } from '../matching/matcher.js';
import type { Pattern } from '../matching/pattern.js';
import { Printer } from '../terms/printer.js';
import { TermStore } from '../terms/store.js';
import type { CompiledClause, RewriteClause } from './clause.js';
import { Stepper } from './stepper.js';
import type { Theory } from './theory.js';

/** A built-in operator that a later stage supplies. It gives undefined to leave the term as it is. */
export type BuiltinHook = (evaluator: Evaluator, args: readonly number[]) => number | undefined;

export interface Environment {
  readonly budget: Budget;
  readonly warn: Warn;
  /** The most equations that may apply one after another at one place in a term. */
  readonly maxRewrites?: number;
  /** False after `set print number off`. */
  readonly decimalNumbers?: boolean;
  /** Built-in operators that need more than terms, such as `modelCheck`. */
  readonly extensions?: Readonly<Record<string, BuiltinHook>>;
}

/** Computes normal forms. The compiled engine and the plain interpreter that checks it are both of this form. */
export abstract class Evaluator {
  readonly store: TermStore;
  readonly matcher: Matcher;
  readonly builtins: Builtins;
  private readonly solvers = new Map<RewriteClause, CompiledClause>();
  private stepper: Stepper | undefined;
  private plainPrinter: Printer | undefined;

  constructor(
    readonly theory: Theory,
    readonly environment: Environment,
  ) {
    this.store = new TermStore(theory.signature, environment.budget, environment.warn, [...theory.memberships.keys()]);
    this.store.applyMemberships = (term) => this.applyMemberships(term);
    this.matcher = new Matcher(this.store, theory.shapes);
    const hooks: Record<string, TermComputation> = {};
    for (const [name, hook] of Object.entries(environment.extensions ?? {}))
      hooks[name] = (_, args) => hook(this, args);
    this.builtins = new Builtins(this.store, theory.literalsReduce, hooks);
  }

  /** The normal form of an application whose arguments, except lazy ones, are in normal form. */
  abstract apply(operator: Operator, args: readonly number[]): number;

  /** The normal form of any term. */
  abstract normalize(term: number): number;

  protected abstract makeSolver(clause: RewriteClause): CompiledClause;

  get printer(): Printer {
    return (this.plainPrinter ??= new Printer(this.store, 'plain'));
  }

  reduce(term: Term): number {
    // Identities are built before memberships can be run, and handed out later without being built again.
    if (this.theory.memberships.size > 0)
      for (const identity of this.store.identities) if (identity > 0) this.normalize(identity);
    return this.normalize(this.store.fromTree(term));
  }

  compileClause(clause: RewriteClause): CompiledClause {
    let solver = this.solvers.get(clause);
    if (solver === undefined) this.solvers.set(clause, (solver = this.makeSolver(clause)));
    return solver;
  }

  /** An instance of a pattern, with no equation applied. */
  instantiate(pattern: Pattern, bindings: readonly (number | undefined)[]): number {
    const { store } = this;
    const build = (part: Pattern): number =>
      part.type === 'variable'
        ? (bindings[part.index] as number)
        : part.type === 'literal'
          ? store.literal(part.literal)
          : store.make(part.operator, part.args.map(build));
    return store.unevaluated(() => build(pattern));
  }

  /** For a rewrite condition: the term, and then all that it rewrites to, the nearest first. */
  *reachable(term: number): Generator<number> {
    const stepper = (this.stepper ??= new Stepper(this, this.theory.rules));
    const reached = new Set([term]);
    for (const each of reached) {
      yield each;
      this.store.budget.poll();
      stepper.rewrite(each, (successor) => !reached.add(successor));
    }
  }

  private applyMemberships(term: number): void {
    const { store } = this;
    const { sorts } = this.theory.signature;
    const memberships = this.theory.memberships.get(store.operatorOf(term) as Operator) ?? [];
    for (;;) {
      const current = sorts.all[store.sortOf(term)];
      const lower = memberships.find(
        ({ clause, sort }) =>
          sort !== current && sorts.leq(sort, current) && this.compileClause(clause)([term], () => true),
      );
      if (lower === undefined) return;
      store.lowerSort(term, lower.sort.id);
    }
  }
}
