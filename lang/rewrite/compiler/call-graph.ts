import { isLiteralOperator, type Operator } from '../../parse/signature/operator.js';
import type { Builtins } from '../builtins/builtins.js';
import { patternsOfCondition, type RewriteClause } from '../interpreter/clause.js';
import type { Theory } from '../interpreter/theory.js';
import { partsOf, type Pattern, type PatternApplication } from '../matching/pattern.js';

/** Operators that evaluate a later argument only for one value of the first. They compile to branches. */
export const BRANCHES = ['if', 'and-then', 'or-else'];
const CONNECTIVES = ['and', 'or', 'xor', 'not', 'implies'];

/** In arithmetic operations. */
const CHEAP = 16;
const BUILDING = 12;

export interface Fold {
  readonly position: number;
  /** Of the multiset. */
  readonly operator: Operator;
}

function evaluatedParts({ results, conditions }: RewriteClause): PatternApplication[] {
  const tested = conditions.flatMap((condition) =>
    'pattern' in condition ? [condition.value] : patternsOfCondition(condition),
  );
  return [...results, ...tested].flatMap(partsOf).filter((part) => part.type === 'application');
}

/** Which operators become functions, and how those call each other. */
export class CallGraph {
  private readonly groups = new Map<Operator, readonly Operator[]>();
  private readonly costs = new Map<Operator, number>();
  private readonly folds = new Map<Operator, Fold | undefined>();
  private readonly knownCallees = new Map<Operator, readonly Operator[]>();
  private readonly knownTailCallees = new Map<Operator, ReadonlySet<Operator>>();

  constructor(
    private readonly theory: Theory,
    private readonly builtins: Builtins,
  ) {}

  /** Whether applying it may do more than build a term. */
  isDefined(operator: Operator): boolean {
    return (
      this.theory.equationsOf(operator).length > 0 ||
      this.builtins.computes(operator) ||
      operator.strategy !== undefined
    );
  }

  /** Whether generated code calls its function directly. The others are needed too rarely to compile ahead. */
  isCalled(operator: Operator): boolean {
    const isInline = [...BRANCHES, ...CONNECTIVES].includes(operator.builtin ?? '');
    return !isInline && operator.strategy === undefined && this.theory.equationsOf(operator).length > 0;
  }

  /** Whether its function takes the whole term. If not, it takes the arguments, and the term is never built. */
  takesTerm(operator: Operator): boolean {
    const isOwn = ({ patterns: [left] }: RewriteClause): boolean =>
      left.type === 'application' && left.operator === operator;
    return (
      !operator.isFree ||
      operator.strategy !== undefined ||
      isLiteralOperator(operator) ||
      this.builtins.computes(operator) ||
      !this.theory.equationsOf(operator).every(isOwn)
    );
  }

  parameterCount(operator: Operator): number {
    return this.takesTerm(operator) ? 1 : operator.arity + (this.foldOf(operator) === undefined ? 0 : 1);
  }

  /** An argument that it takes apart as a multiset; if it recurses on one, that one. Its function also takes a mask. */
  foldOf(operator: Operator): Fold | undefined {
    if (!this.folds.has(operator))
      this.folds.set(operator, this.takesTerm(operator) ? undefined : this.findFold(operator));
    return this.folds.get(operator);
  }

  calleesOfClauses(clauses: readonly RewriteClause[]): Operator[] {
    return [...new Set(clauses.flatMap(evaluatedParts).map((part) => part.operator))].filter((operator) =>
      this.isCalled(operator),
    );
  }

  calleesOf(operator: Operator): readonly Operator[] {
    const callees = this.knownCallees.get(operator) ?? this.calleesOfClauses(this.theory.equationsOf(operator));
    this.knownCallees.set(operator, callees);
    return callees;
  }

  /** Operators that can tail-call each other share one function, so that their calls become a loop. */
  groupOf(operator: Operator): readonly Operator[] {
    let group = this.groups.get(operator);
    if (group === undefined) {
      group = [...this.tailReachable(operator)].filter((other) => this.tailReachable(other).has(operator));
      for (const member of group) this.groups.set(member, group);
    }
    return group;
  }

  /** Whether it is quicker to run again than to look up: a few tests and sums, with no recursion. */
  isCheap(operator: Operator): boolean {
    return this.costOf(operator) <= CHEAP;
  }

  private costOf(operator: Operator): number {
    if (this.costs.has(operator)) return this.costs.get(operator) as number;
    this.costs.set(operator, Infinity);
    const costOfPart = ({ operator: used }: PatternApplication): number => {
      if (this.isCalled(used)) return this.costOf(used);
      if (used.builtin === undefined || used.builtin === 'attributes')
        return used.arity === 0 ? 0 : used.isFree && used.strategy === undefined ? BUILDING : Infinity;
      return used.builtin === 'model-check' ? Infinity : 1;
    };
    let cost = this.takesTerm(operator) ? Infinity : 0;
    for (const equation of this.theory.equationsOf(operator)) {
      const matched = [
        ...equation.patterns,
        ...equation.conditions.flatMap((condition) => ('pattern' in condition ? [condition.pattern] : [])),
      ];
      if (matched.flatMap(partsOf).some((part) => part.type === 'application' && !part.operator.isFree))
        cost = Infinity;
      for (const part of evaluatedParts(equation)) if (cost <= CHEAP) cost += costOfPart(part);
    }
    this.costs.set(operator, cost);
    return cost;
  }

  private findFold(operator: Operator): Fold | undefined {
    let fold: Fold | undefined;
    for (const equation of this.theory.equationsOf(operator)) {
      const calls = evaluatedParts(equation).filter((part) => part.operator === operator);
      for (const [position, argument] of (equation.patterns[0] as PatternApplication).args.entries()) {
        if (argument.type !== 'application' || !argument.operator.assoc || !argument.operator.comm) continue;
        if (calls.some((call) => argument.args.includes(call.args[position])))
          return { position, operator: argument.operator };
        fold ??= { position, operator: argument.operator };
      }
    }
    return fold;
  }

  private tailReachable(start: Operator): ReadonlySet<Operator> {
    const known = this.knownTailCallees.get(start);
    if (known !== undefined) return known;
    const inTail = (pattern: Pattern): Operator[] => {
      if (pattern.type !== 'application') return [];
      if (BRANCHES.includes(pattern.operator.builtin ?? '')) return pattern.args.slice(1).flatMap(inTail);
      return this.isCalled(pattern.operator) ? [pattern.operator] : [];
    };
    const reached = new Set([start]);
    for (const operator of reached) {
      for (const equation of this.theory.equationsOf(operator))
        inTail(equation.results[0]).forEach((callee) => reached.add(callee));
    }
    this.knownTailCallees.set(start, reached);
    return reached;
  }
}
