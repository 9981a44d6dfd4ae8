// What the two ways of computing normal forms have in common: the compiled engine, and the plain interpreter that
// checks it. Each evaluator has a store of its own, and applies memberships to the terms that are built there.

import type { Budget } from '../../../checker/core/budget.js';
import { required } from '../../../io/required.js';
import type { Term } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Warn } from '../../parse/syntax/lexer.js';
import { Builtins, type TermComputation } from '../builtins/builtins.js';
import { type Bindings, Matcher } from '../matching/matcher.js';
import type { Pattern } from '../matching/pattern.js';
import { Printer } from '../terms/printer.js';
import { TermStore } from '../terms/store.js';
import { type CompiledClause, NEXT_SOLUTION, NO_MORE_SOLUTIONS, type RewriteClause } from './clause.js';
import { Stepper } from './stepper.js';
import type { Membership, Theory } from './theory.js';

/** A built-in operator that a later stage supplies. It gives undefined to leave the term as it is. */
export type BuiltinHook = (evaluator: Evaluator, args: readonly number[]) => number | undefined;

/** The limits and settings under which terms are evaluated. */
export interface Environment {
  readonly budget: Budget;
  readonly warn: Warn;
  /** The most equations that may apply one after another at one place in a term. */
  readonly maxRewrites?: number;
  /** False after `set print number off`. */
  readonly decimalNumbers?: boolean;
  /** By name, the built-in operators that need more than terms, such as `modelCheck`. */
  readonly extensions?: Readonly<Record<string, BuiltinHook>>;
}

export abstract class Evaluator {
  readonly store: TermStore;
  readonly matcher: Matcher;
  readonly builtins: Builtins;
  private readonly compiledClauses = new Map<RewriteClause, CompiledClause>();
  /** These two are made when they are first needed. */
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
    for (const [name, hook] of Object.entries(environment.extensions ?? {})) {
      hooks[name] = (_builtins, args) => hook(this, args);
    }
    this.builtins = new Builtins(this.store, theory.literalsReduce, hooks);
  }

  /** The normal form of an application whose arguments, except lazy ones, are in normal form. */
  abstract apply(operator: Operator, args: readonly number[]): number;

  /** The normal form of any term. */
  abstract normalize(term: number): number;

  /** Makes a clause ready to run. It is called once for each clause. */
  protected abstract prepareClause(clause: RewriteClause): CompiledClause;

  /** A printer in the plain style. */
  get printer(): Printer {
    this.plainPrinter ??= new Printer(this.store, 'plain');
    return this.plainPrinter;
  }

  /** The normal form of a parsed term. */
  reduce(term: Term): number {
    // Identities are built before memberships can be run, and are handed out later without being built again.
    // Normalising them now gives them their proper sorts.
    if (this.theory.memberships.size > 0) {
      for (const identity of this.store.identities) {
        if (identity > 0) this.normalize(identity);
      }
    }
    return this.normalize(this.store.fromTree(term));
  }

  compileClause(clause: RewriteClause): CompiledClause {
    let compiled = this.compiledClauses.get(clause);
    if (compiled === undefined) {
      compiled = this.prepareClause(clause);
      this.compiledClauses.set(clause, compiled);
    }
    return compiled;
  }

  /** An instance of a pattern, with no equation applied. */
  instantiate(pattern: Pattern, bindings: Readonly<Bindings>): number {
    const { store } = this;
    const build = (part: Pattern): number => {
      if (part.type === 'variable') return required(bindings[part.index], 'the value of a variable');
      if (part.type === 'literal') return store.literal(part.literal);
      return store.make(part.operator, part.args.map(build));
    };
    return store.unevaluated(() => build(pattern));
  }

  /** For a rewrite condition: the term, and then all that it rewrites to, breadth first. */
  *reachable(start: number): Generator<number> {
    this.stepper ??= new Stepper(this, this.theory.rules);
    const reached = new Set([start]);
    // The set grows while it is walked.
    for (const term of reached) {
      yield term;
      this.store.budget.poll();
      this.stepper.rewrite(term, (successor) => {
        reached.add(successor);
        return NEXT_SOLUTION;
      });
    }
  }

  /** Builds an application and tries no equation. Under a strategy, some arguments may still be unevaluated. */
  protected construct(operator: Operator, args: readonly number[]): number {
    const { store } = this;
    if (operator.strategy === undefined) return store.make(operator, args);
    return store.unevaluated(() => store.make(operator, args));
  }

  /** Lowers the sort of a new term for as long as some membership can. */
  private applyMemberships(term: number): void {
    const { store } = this;
    const operator = store.operatorOf(term);
    const memberships = (operator && this.theory.memberships.get(operator)) ?? [];
    for (;;) {
      const membership = this.findLowering(term, memberships);
      if (membership === undefined) return;
      store.lowerSort(term, membership.sort.id);
    }
  }

  /** The first membership that holds of the term, and gives it a lower sort than it has. */
  private findLowering(term: number, memberships: readonly Membership[]): Membership | undefined {
    const { sorts } = this.theory.signature;
    const current = sorts.all[this.store.sortOf(term)];
    for (const membership of memberships) {
      const isLower = membership.sort !== current && sorts.leq(membership.sort, current);
      if (isLower && this.compileClause(membership.clause)([term], () => NO_MORE_SOLUTIONS)) return membership;
    }
    return undefined;
  }
}
