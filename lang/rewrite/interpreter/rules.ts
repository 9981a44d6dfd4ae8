import { fileAndLine } from '../../../io/text.js';
import type { Statement } from '../../parse/flat/module.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Kind } from '../../parse/signature/sorts.js';
import type { Shapes } from '../matching/shapes.js';
import { type RewriteClause, type OpenClause, extendClause } from './clause.js';

/** A rule at one top operator. Its label is its place in the set. A second result is its duration. */
export interface IndexedRule {
  /** Its place among all these. */
  readonly index: number;
  readonly label: number;
  readonly clause: RewriteClause;
}

const ALWAYS_REDUCED = ['equal', 'unequal', 'sort-test'];

export class RuleSet {
  /** The number of indexed rules. */
  size = 0;
  /** Whether a rule may apply to a number, and so inside a larger one. */
  readonly rewritesNumbers: boolean;
  private readonly byOperator: IndexedRule[][];
  private readonly open: boolean[];
  private readonly rewritable = new Set<Kind>();

  constructor(
    theory: { readonly signature: Signature; readonly shapes: Shapes },
    readonly clauses: readonly OpenClause[],
  ) {
    this.byOperator = theory.signature.operators.map(() => []);
    for (const [label, draft] of clauses.entries()) {
      for (const operator of theory.shapes.topsOf(draft.patterns[0])) {
        this.byOperator[operator.id].push({
          index: this.size++,
          label,
          clause: extendClause(draft, operator, theory.shapes),
        });
        this.rewritable.add(operator.range);
      }
    }
    const counter = theory.signature.builtin('counter');
    if (counter !== undefined) this.rewritable.add(counter.range);
    this.rewritesNumbers = ['zero', 'successor'].some((name) => this.at(theory.signature.builtin(name)).length > 0);
    for (const kind of this.rewritable) {
      for (const operator of theory.signature.operators) {
        const isOpen = operator.domain.some((each, i) => each === kind && !operator.isFrozen(i));
        if (isOpen && !ALWAYS_REDUCED.includes(operator.builtin ?? '')) this.rewritable.add(operator.range);
      }
    }
    this.open = theory.signature.operators.map((operator) =>
      operator.domain.some((kind, i) => this.mayRewrite(kind) && !operator.isFrozen(i)),
    );
  }

  at(operator: Operator | undefined): readonly IndexedRule[] {
    return operator === undefined ? [] : this.byOperator[operator.id];
  }

  mayRewriteBelow(operator: Operator): boolean {
    return this.open[operator.id];
  }

  /** Whether a rule may apply anywhere in a term of this kind. */
  mayRewrite(kind: Kind): boolean {
    return this.rewritable.has(kind);
  }

  statementOf(label: number): Statement {
    return this.clauses[label].statement as Statement;
  }

  nameOf(label: number): string {
    return ruleName(this.statementOf(label));
  }
}

export function ruleName(rule: Statement): string {
  return rule.label ?? `the rule at ${fileAndLine(rule.location)}`;
}
