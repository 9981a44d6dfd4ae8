import { InputError } from '../../../io/diagnostic.js';
import type { Module, Statement } from '../../parse/flat/module.js';
import { isLiteralOperator, type Operator } from '../../parse/signature/operator.js';
import { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { Shapes } from '../matching/shapes.js';
import { type RewriteClause, type OpenClause, buildClause, extendClause, withoutIdleVariables } from './clause.js';
import { RuleSet } from './rules.js';

export interface Membership {
  readonly clause: RewriteClause;
  readonly sort: Sort;
}

/** A module's executable statements, as clauses, by the top operator of the terms that they may apply to. */
export class Theory {
  readonly shapes: Shapes;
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
    const unsupported = signature.operators.find(({ assoc, attributes }) => assoc && attributes.idem);
    if (unsupported !== undefined) {
      const hint = 'Maude ignores `idem` here. Leave it out, or write an equation for it.';
      throw new InputError(`\`${unsupported.name}\` cannot be both \`assoc\` and \`idem\``, unsupported.location, hint);
    }
    const executable = module.statements.filter((statement) => !statement.nonexec);
    this.indexMemberships(executable);
    this.shapes = new Shapes(signature, (operator) => this.memberships.get(operator)?.map(({ sort }) => sort) ?? []);
    const equations = executable.filter((statement) => statement.type === 'equation');
    for (const equation of [...equations.filter(({ owise }) => !owise), ...equations.filter(({ owise }) => owise)]) {
      const draft = this.draft(equation);
      for (const operator of this.shapes.topsOf(draft.patterns[0])) {
        if (!this.equations.has(operator)) this.equations.set(operator, []);
        this.equations.get(operator)?.push(extendClause(draft, operator, this.shapes));
      }
    }
    this.rules = new RuleSet(
      this,
      executable.filter((statement) => statement.type === 'rule').map((rule) => this.draft(rule)),
    );
    this.literalsReduce = [...this.equations.keys()].some(isLiteralOperator);
  }

  /** In the order in which they are tried: as written, but `owise` last. */
  equationsOf(operator: Operator): readonly RewriteClause[] {
    return this.equations.get(operator) ?? [];
  }

  private draft(statement: Statement): OpenClause {
    const results = statement.type === 'membership' ? [] : [statement.right];
    const draft = buildClause(this.signature, statement.left, statement.condition, results, statement);
    return results.length === 0 || statement.owise ? draft : withoutIdleVariables(draft, this.shapes);
  }

  private indexMemberships(statements: readonly Statement[]): void {
    const { sorts } = this.signature;
    const memberships = statements.flatMap((each) =>
      each.type === 'membership' ? [{ clause: this.draft(each), sort: sorts.get(each.sort) }] : [],
    );
    const below = (sort: Sort): number => sort.kind.sorts.filter((other) => sorts.leq(other, sort)).length;
    memberships.sort((a, b) => below(a.sort) - below(b.sort));
    // Which operators they apply to is not known yet, so suppose that any may get any of their sorts.
    const shapes = new Shapes(this.signature, () => memberships.map(({ sort }) => sort));
    for (const membership of memberships) {
      for (const operator of shapes.topsOf(membership.clause.patterns[0])) {
        this.memberships.set(operator, [...(this.memberships.get(operator) ?? []), membership]);
      }
    }
  }
}
