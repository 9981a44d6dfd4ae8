import type { Operator } from '../../parse/signature/operator.js';
import { NO_TERM } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';
import type { CompiledClause, RewriteClause } from './clause.js';
import type { IndexedRule, RuleSet } from './rules.js';

/** Receives one rewrite, and returns true to stop. `duration` is NO_TERM for an instantaneous rule. */
export type Emit = (successor: number, label: number, duration: number) => boolean;

/** A subterm, with the way back to the top. */
export interface SubtermPosition {
  readonly term: number;
  readonly parent?: SubtermPosition;
  readonly index: number;
}

/** What a stepper needs of an evaluator. */
interface Reducer {
  readonly store: TermStore;
  apply(operator: Operator, args: readonly number[]): number;
  compileClause(clause: RewriteClause): CompiledClause;
}

/** Applies rules, one step at a time, at any place in a term. */
export class Stepper {
  private readonly solvers: (CompiledClause | undefined)[];

  constructor(
    private readonly evaluator: Reducer,
    readonly rules: RuleSet,
  ) {
    this.solvers = new Array<undefined>(rules.size).fill(undefined);
  }

  /** Every one-step rewrite, in Maude's order: outer places first, and at each place the rules as written. */
  rewrite(term: number, emit: Emit): boolean {
    return this.rewriteFrom({ term, index: 0 }, emit);
  }

  /** The rewrites at and below one position. */
  rewriteFrom(start: SubtermPosition, emit: Emit): boolean {
    const positions = [start];
    for (const position of positions) {
      if (this.rewriteAt(position, this.rules.at(this.evaluator.store.operatorOf(position.term)), emit)) return true;
      this.addChildren(position, positions);
    }
    return false;
  }

  rewriteAt(position: SubtermPosition, rules: readonly IndexedRule[], emit: Emit): boolean {
    for (let i = 0; i < rules.length; i++) {
      const { index, label, clause } = rules[i];
      const solver = (this.solvers[index] ??= this.evaluator.compileClause(clause));
      if (
        solver([position.term], (results) =>
          emit(this.replace(position, results[0]), label, results.length > 1 ? results[1] : NO_TERM),
        )
      )
        return true;
    }
    return false;
  }

  /** Adds the arguments in which a rule may apply. Equal arguments of a commutative operator are `twins`. */
  addChildren(parent: SubtermPosition, positions: SubtermPosition[], twins = false): void {
    const { store } = this.evaluator;
    const operator = store.operatorOf(parent.term);
    if (operator === undefined || !this.rules.mayRewriteBelow(operator)) return;
    if (store.isLiteral(parent.term) && !this.rules.rewritesNumbers) return;
    const args = store.argumentsOf(parent.term);
    for (const [index, term] of args.entries()) {
      const kind = operator.domain[operator.assoc ? 0 : index];
      if (
        operator.isFrozen(index) ||
        !this.rules.mayRewrite(kind) ||
        (!twins && operator.comm && term === args[index - 1])
      )
        continue;
      positions.push({ term, parent, index });
    }
  }

  /** The whole term, in normal form, with a replacement at one position. */
  replace(position: SubtermPosition, replacement: number): number {
    const { evaluator } = this;
    for (let { parent, index } = position; parent !== undefined; { parent, index } = parent) {
      const args = evaluator.store.argumentsOf(parent.term);
      args[index] = replacement;
      replacement = evaluator.apply(evaluator.store.operatorOf(parent.term) as Operator, args);
    }
    return replacement;
  }
}
