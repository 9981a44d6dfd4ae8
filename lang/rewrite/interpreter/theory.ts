// A module made ready to run: its executable statements as clauses, indexed by the top operators of the terms that
// they may apply to. A theory holds no terms, so several evaluators can share one.

import { InputError } from '../../../io/diagnostic.js';
import type { Module, Statement } from '../../parse/flat/module.js';
import { isLiteralOperator, type Operator } from '../../parse/signature/operator.js';
import { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { Shapes } from '../matching/shapes.js';
import { buildClause, extendClause, type OpenClause, type RewriteClause, withoutIdleVariables } from './clause.js';
import { RuleSet } from './rules.js';

/** A term that satisfies the clause has the sort. */
export interface Membership {
  readonly clause: RewriteClause;
  readonly sort: Sort;
}

export class Theory {
  readonly shapes: Shapes;
  /** Each operator's memberships, with those that give the lowest sorts first. */
  readonly memberships = new Map<Operator, Membership[]>();
  /** The rules as Maude's own commands see them: a tick rule is just a rule. */
  readonly rules: RuleSet;
  /** Whether equations apply to numbers or other literals themselves. */
  readonly literalsReduce: boolean;
  private readonly equations = new Map<Operator, RewriteClause[]>();

  constructor(
    readonly module: Module,
    readonly signature = new Signature(module),
  ) {
    rejectIdempotentLists(signature);
    const executable = module.statements.filter((statement) => !statement.nonexec);
    // Memberships come first, since they change what the declarations tell about sorts.
    this.indexMemberships(executable);
    this.shapes = new Shapes(signature, (operator) => this.memberships.get(operator)?.map(({ sort }) => sort) ?? []);
    this.indexEquations(executable);
    const rules = executable.filter((statement) => statement.type === 'rule').map((rule) => this.clauseOf(rule));
    this.rules = new RuleSet(this, rules);
    this.literalsReduce = [...this.equations.keys()].some(isLiteralOperator);
  }

  /** An operator's equations in the order in which they are tried: as written, but `owise` last. */
  equationsOf(operator: Operator): readonly RewriteClause[] {
    return this.equations.get(operator) ?? [];
  }

  private clauseOf(statement: Statement): OpenClause {
    const { left, condition } = statement;
    if (statement.type === 'membership') return buildClause(this.signature, left, condition, [], statement);
    const clause = buildClause(this.signature, left, condition, [statement.right], statement);
    return statement.owise ? clause : withoutIdleVariables(clause, this.shapes);
  }

  private indexEquations(statements: readonly Statement[]): void {
    const equations = statements.filter((statement) => statement.type === 'equation');
    const ordinary = equations.filter(({ owise }) => !owise);
    const otherwise = equations.filter(({ owise }) => owise);
    for (const equation of [...ordinary, ...otherwise]) {
      const clause = this.clauseOf(equation);
      for (const operator of this.shapes.topsOf(clause.patterns[0])) {
        addToIndex(this.equations, operator, extendClause(clause, operator, this.shapes));
      }
    }
  }

  private indexMemberships(statements: readonly Statement[]): void {
    const { sorts } = this.signature;
    const memberships = statements.flatMap((statement) =>
      statement.type === 'membership' ? [{ clause: this.clauseOf(statement), sort: sorts.get(statement.sort) }] : [],
    );
    const countSubsorts = (sort: Sort): number => sort.kind.sorts.filter((other) => sorts.leq(other, sort)).length;
    memberships.sort((a, b) => countSubsorts(a.sort) - countSubsorts(b.sort));
    // Which operators they apply to is not known yet, so suppose that any operator may get any of their sorts.
    const shapes = new Shapes(this.signature, () => memberships.map(({ sort }) => sort));
    for (const membership of memberships) {
      for (const operator of shapes.topsOf(membership.clause.patterns[0])) {
        addToIndex(this.memberships, operator, membership);
      }
    }
  }
}

function addToIndex<Entry>(index: Map<Operator, Entry[]>, operator: Operator, entry: Entry): void {
  const entries = index.get(operator);
  if (entries === undefined) index.set(operator, [entry]);
  else entries.push(entry);
}

function rejectIdempotentLists(signature: Signature): void {
  const operator = signature.operators.find(({ assoc, attributes }) => assoc && attributes.idem);
  if (operator === undefined) return;
  const hint = 'Maude ignores `idem` here. Leave it out, or write an equation for it.';
  throw new InputError(`\`${operator.name}\` cannot be both \`assoc\` and \`idem\``, operator.location, hint);
}
