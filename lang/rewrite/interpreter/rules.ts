// A set of rewrite rules, indexed by the top operators of the terms that they may apply to. It also knows the kinds
// in which no rule can apply at any depth, so that a search for rewrites need not look inside their terms.

import { required } from '../../../io/required.js';
import { fileAndLine } from '../../../io/text.js';
import type { Statement } from '../../parse/flat/module.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Kind } from '../../parse/signature/sorts.js';
import type { Shapes } from '../matching/shapes.js';
import { extendClause, type OpenClause, type RewriteClause } from './clause.js';

/** One rule, in its form for one top operator. If its clause has a second result, that is its duration. */
export interface IndexedRule {
  /** Its place among all the indexed rules of the set. */
  readonly index: number;
  /** The place of the rule in the set's `clauses`. */
  readonly label: number;
  readonly clause: RewriteClause;
}

/** Built-in operators that always reduce to a truth value, so that no normal form has them to rewrite under. */
const ALWAYS_REDUCED = ['equal', 'unequal', 'sort-test'];

export class RuleSet {
  /** The number of indexed rules. */
  size = 0;
  /** Whether a rule may apply to a number, and so inside a larger one. */
  readonly rewritesNumbers: boolean;
  private readonly byOperator: IndexedRule[][];
  /** The kinds of the terms that may hold a redex. test/peers/random-modules.test.ts checks that none is missed. */
  private readonly rewritableKinds = new Set<Kind>();
  /** By operator id, whether an argument that is not frozen is of such a kind. */
  private readonly hasRewritableArgument: boolean[];

  constructor(
    { signature, shapes }: { readonly signature: Signature; readonly shapes: Shapes },
    readonly clauses: readonly OpenClause[],
  ) {
    this.byOperator = signature.operators.map(() => []);
    for (const [label, clause] of clauses.entries()) {
      for (const operator of shapes.topsOf(clause.patterns[0])) {
        this.byOperator[operator.id].push({ index: this.size, label, clause: extendClause(clause, operator, shapes) });
        this.size++;
        this.rewritableKinds.add(operator.range);
      }
    }
    // `counter` is rewritten by the commands themselves, and has no rule.
    const counter = signature.builtin('counter');
    if (counter !== undefined) this.rewritableKinds.add(counter.range);
    this.addEnclosingKinds(signature.operators);
    this.rewritesNumbers = [signature.builtin('zero'), signature.builtin('successor')].some(
      (operator) => this.at(operator).length > 0,
    );
    this.hasRewritableArgument = signature.operators.map((operator) =>
      operator.domain.some((kind, i) => this.mayRewrite(kind) && !operator.isFrozen(i)),
    );
  }

  /** The rules that may apply to a term with this top operator, as written. A variable has no operator. */
  at(operator: Operator | undefined): readonly IndexedRule[] {
    return operator === undefined ? [] : this.byOperator[operator.id];
  }

  /** Whether a rule may apply within an argument of this operator. */
  mayRewriteBelow(operator: Operator): boolean {
    return this.hasRewritableArgument[operator.id];
  }

  /** Whether a rule may apply anywhere in a term of this kind. */
  mayRewrite(kind: Kind): boolean {
    return this.rewritableKinds.has(kind);
  }

  statementOf(label: number): Statement {
    return required(this.clauses[label].statement, 'the statement of a rule');
  }

  nameOf(label: number): string {
    return ruleName(this.statementOf(label));
  }

  /** A term is rewritable too if it can hold a rewritable one, in an argument that is not frozen. */
  private addEnclosingKinds(operators: readonly Operator[]): void {
    // The set grows while it is walked.
    for (const kind of this.rewritableKinds) {
      for (const operator of operators) {
        const encloses = operator.domain.some((argument, i) => argument === kind && !operator.isFrozen(i));
        if (encloses && !ALWAYS_REDUCED.includes(operator.builtin ?? '')) this.rewritableKinds.add(operator.range);
      }
    }
  }
}

/** What messages and traces call a rule: its label, or else where it is written. */
export function ruleName(rule: Statement): string {
  return rule.label ?? `the rule at ${fileAndLine(rule.location)}`;
}
