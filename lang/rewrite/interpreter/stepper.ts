// Applies rules, one step at a time, at any position in a term. After each step the whole term is in normal form again.

import { required } from '../../../io/required.js';
import type { Operator } from '../../parse/signature/operator.js';
import { NO_TERM } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';
import type { CompiledClause, RewriteClause } from './clause.js';
import type { IndexedRule, RuleSet } from './rules.js';

/** Receives one rewrite, and returns true to stop. `duration` is NO_TERM for an instantaneous rule. */
export type RewriteHandler = (successor: number, label: number, duration: number) => boolean;

/** A subterm, with the way back to the top. */
export interface SubtermPosition {
  readonly term: number;
  readonly parent?: SubtermPosition;
  /** Which argument of its parent it is. */
  readonly index: number;
}

/** What a stepper needs of an evaluator. */
interface Reducer {
  readonly store: TermStore;
  apply(operator: Operator, args: readonly number[]): number;
  compileClause(clause: RewriteClause): CompiledClause;
}

/** The methods that take a handler return whether it told them to stop. */
export class Stepper {
  /** By the index of a rule, its clause once that has been needed. */
  private readonly compiled: (CompiledClause | undefined)[];

  constructor(
    private readonly evaluator: Reducer,
    readonly rules: RuleSet,
  ) {
    this.compiled = new Array<undefined>(rules.size).fill(undefined);
  }

  /** Emits every one-step rewrite, in Maude's order: outer positions first, and at each the rules as written. */
  rewrite(term: number, emit: RewriteHandler): boolean {
    return this.rewriteFrom({ term, index: 0 }, emit);
  }

  /** Emits the rewrites at and below one position, breadth first. */
  rewriteFrom(start: SubtermPosition, emit: RewriteHandler): boolean {
    const positions = [start];
    // The list grows while it is walked.
    for (const position of positions) {
      const rules = this.rules.at(this.evaluator.store.operatorOf(position.term));
      if (this.rewriteAt(position, rules, emit)) return true;
      this.addChildren(position, positions);
    }
    return false;
  }

  /** Emits the rewrites by the given rules at exactly one position. */
  rewriteAt(position: SubtermPosition, rules: readonly IndexedRule[], emit: RewriteHandler): boolean {
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      const { label } = rule;
      const stopped = this.compile(rule)([position.term], (results) => {
        const duration = results.length > 1 ? results[1] : NO_TERM;
        return emit(this.replace(position, results[0]), label, duration);
      });
      if (stopped) return true;
    }
    return false;
  }

  /**
   * Adds to `positions` the arguments in which a rule may apply. Equal arguments of a commutative operator give the
   * same rewrites, so only the first of them is added, unless `withRepeats` is set.
   */
  addChildren(parent: SubtermPosition, positions: SubtermPosition[], withRepeats = false): void {
    const { store } = this.evaluator;
    const operator = store.operatorOf(parent.term);
    if (operator === undefined || !this.rules.mayRewriteBelow(operator)) return;
    if (store.isLiteral(parent.term) && !this.rules.rewritesNumbers) return;
    const args = store.argumentsOf(parent.term);
    for (const [index, term] of args.entries()) {
      const kind = operator.domain[operator.assoc ? 0 : index];
      if (operator.isFrozen(index) || !this.rules.mayRewrite(kind)) continue;
      if (!withRepeats && operator.comm && term === args[index - 1]) continue;
      positions.push({ term, parent, index });
    }
  }

  /** The whole term, in normal form, with a replacement at one position. */
  replace(position: SubtermPosition, replacement: number): number {
    const { evaluator } = this;
    const { store } = evaluator;
    let term = replacement;
    for (let child = position; child.parent !== undefined; child = child.parent) {
      const operator = required(store.operatorOf(child.parent.term), 'the operator above a subterm');
      const args = store.argumentsOf(child.parent.term);
      args[child.index] = term;
      term = evaluator.apply(operator, args);
    }
    return term;
  }

  private compile(rule: IndexedRule): CompiledClause {
    let compiled = this.compiled[rule.index];
    if (compiled === undefined) {
      compiled = this.evaluator.compileClause(rule.clause);
      this.compiled[rule.index] = compiled;
    }
    return compiled;
  }
}
