// Decides which operators become JavaScript functions, what those functions take, and how they call each other.

import { isLiteralOperator, type Operator } from '../../parse/signature/operator.js';
import type { Builtins } from '../builtins/builtins.js';
import { matchedPatterns, patternsOfCondition, type RewriteClause } from '../interpreter/clause.js';
import type { Theory } from '../interpreter/theory.js';
import { partsOf, type Pattern, type PatternApplication } from '../matching/pattern.js';

const BRANCHES = ['if', 'and-then', 'or-else'];
const CONNECTIVES = ['and', 'or', 'xor', 'not', 'implies'];

/** Costs are counted in arithmetic operations. This is the most that a function may cost and still be cheap. */
const MAX_CHEAP_COST = 16;
const COST_OF_BUILDING = 12;

/** The argument that a function takes apart as a multiset. See remainder.ts. */
export interface MultisetFold {
  readonly position: number;
  /** The operator of the multiset. */
  readonly operator: Operator;
}

/** Whether the operator evaluates a later argument only for one value of the first. It compiles to an `if`. */
export function isBranch({ builtin }: Operator): boolean {
  return builtin !== undefined && BRANCHES.includes(builtin);
}

/** The arguments on the left of an equation, for an operator whose function does not take the whole term. */
export function leftArguments({ patterns: [left] }: RewriteClause): readonly Pattern[] {
  if (left.type !== 'application') throw new Error('the left side of the equation has no arguments');
  return left.args;
}

/** The applications that a clause evaluates, in its results and in its conditions. */
function evaluatedParts({ results, conditions }: RewriteClause): PatternApplication[] {
  const tested = conditions.flatMap((condition) =>
    'pattern' in condition ? [condition.value] : patternsOfCondition(condition),
  );
  return [...results, ...tested].flatMap(partsOf).filter((part) => part.type === 'application');
}

/** Whether a clause has to match modulo equational attributes, which takes a search. */
function matchesModuloAxioms(clause: RewriteClause): boolean {
  const parts = matchedPatterns(clause).flatMap(partsOf);
  return parts.some((part) => part.type === 'application' && !part.operator.isFree);
}

export class CallGraph {
  private readonly groups = new Map<Operator, readonly Operator[]>();
  private readonly costs = new Map<Operator, number>();
  private readonly folds = new Map<Operator, MultisetFold | undefined>();
  private readonly callees = new Map<Operator, readonly Operator[]>();
  private readonly tailClosures = new Map<Operator, ReadonlySet<Operator>>();

  constructor(
    private readonly theory: Theory,
    private readonly builtins: Builtins,
  ) {}

  /** Whether applying the operator may do more than build a term. */
  isDefined(operator: Operator): boolean {
    return this.hasEquations(operator) || this.builtins.computes(operator) || operator.strategy !== undefined;
  }

  /** Whether generated code calls the operator's function directly. The others are too rare to compile ahead. */
  isCalledDirectly(operator: Operator): boolean {
    const isInlined = isBranch(operator) || CONNECTIVES.includes(operator.builtin ?? '');
    return !isInlined && operator.strategy === undefined && this.hasEquations(operator);
  }

  /**
   * Whether the operator's function takes the whole term. If not, it takes the arguments, and the term is built only
   * if no equation applies. That needs a free operator, and equations that all have it on top.
   */
  takesTerm(operator: Operator): boolean {
    const hasOperatorOnTop = ({ patterns: [left] }: RewriteClause): boolean =>
      left.type === 'application' && left.operator === operator;
    return (
      !operator.isFree ||
      operator.strategy !== undefined ||
      isLiteralOperator(operator) ||
      this.builtins.computes(operator) ||
      !this.theory.equationsOf(operator).every(hasOperatorOnTop)
    );
  }

  /** The function of a fold takes a mask after the operator's own arguments. */
  parameterCount(operator: Operator): number {
    if (this.takesTerm(operator)) return 1;
    return this.foldOf(operator) === undefined ? operator.arity : operator.arity + 1;
  }

  /** The function that a group shares has as many parameters as any of its members needs. */
  groupParameterCount(group: readonly Operator[]): number {
    return Math.max(...group.map((member) => this.parameterCount(member)));
  }

  /** The argument that the operator takes apart as a multiset, if there is one. */
  foldOf(operator: Operator): MultisetFold | undefined {
    if (!this.folds.has(operator)) {
      this.folds.set(operator, this.takesTerm(operator) ? undefined : this.findFold(operator));
    }
    return this.folds.get(operator);
  }

  /** The operators whose functions the code of these clauses calls directly. */
  calleesOfClauses(clauses: readonly RewriteClause[]): Operator[] {
    const used = new Set(clauses.flatMap(evaluatedParts).map((part) => part.operator));
    return [...used].filter((operator) => this.isCalledDirectly(operator));
  }

  calleesOf(operator: Operator): readonly Operator[] {
    const callees = this.callees.get(operator) ?? this.calleesOfClauses(this.theory.equationsOf(operator));
    this.callees.set(operator, callees);
    return callees;
  }

  /**
   * The operator's strongly connected component in the graph of tail calls. Such a group shares one function, so that
   * its calls become a loop. The function is named after the first member, the group's leader.
   */
  groupOf(operator: Operator): readonly Operator[] {
    let group = this.groups.get(operator);
    if (group === undefined) {
      group = [...this.tailClosureOf(operator)].filter((other) => this.tailClosureOf(other).has(operator));
      for (const member of group) this.groups.set(member, group);
    }
    return group;
  }

  leaderOf(operator: Operator): Operator {
    return this.groupOf(operator)[0];
  }

  /** Whether it is quicker to run the function again than to look its result up: a few sums, and no recursion. */
  isCheap(operator: Operator): boolean {
    return this.costOf(operator) <= MAX_CHEAP_COST;
  }

  private hasEquations(operator: Operator): boolean {
    return this.theory.equationsOf(operator).length > 0;
  }

  /** An estimate, which stops counting once the operator is no longer cheap. */
  private costOf(operator: Operator): number {
    const known = this.costs.get(operator);
    if (known !== undefined) return known;
    // A recursive call will find this, and so recursion is never cheap.
    this.costs.set(operator, Infinity);
    let cost = this.takesTerm(operator) ? Infinity : 0;
    for (const equation of this.theory.equationsOf(operator)) {
      if (matchesModuloAxioms(equation)) cost = Infinity;
      for (const part of evaluatedParts(equation)) {
        if (cost <= MAX_CHEAP_COST) cost += this.costOfUsing(part.operator);
      }
    }
    this.costs.set(operator, cost);
    return cost;
  }

  private costOfUsing(operator: Operator): number {
    if (this.isCalledDirectly(operator)) return this.costOf(operator);
    const isConstructor = operator.builtin === undefined || operator.builtin === 'attributes';
    if (!isConstructor) return operator.builtin === 'model-check' ? Infinity : 1;
    if (operator.arity === 0) return 0;
    return operator.isFree && operator.strategy === undefined ? COST_OF_BUILDING : Infinity;
  }

  /** The first multiset argument on which the operator recurses, or else the first that it matches at all. */
  private findFold(operator: Operator): MultisetFold | undefined {
    let firstMatched: MultisetFold | undefined;
    for (const equation of this.theory.equationsOf(operator)) {
      const recursiveCalls = evaluatedParts(equation).filter((part) => part.operator === operator);
      for (const [position, argument] of leftArguments(equation).entries()) {
        if (argument.type !== 'application' || !argument.operator.assoc || !argument.operator.comm) continue;
        const fold = { position, operator: argument.operator };
        if (recursiveCalls.some((call) => argument.args.includes(call.args[position]))) return fold;
        firstMatched ??= fold;
      }
    }
    return firstMatched;
  }

  /** The operator itself, and all that it reaches by tail calls. */
  private tailClosureOf(start: Operator): ReadonlySet<Operator> {
    const known = this.tailClosures.get(start);
    if (known !== undefined) return known;
    const reached = new Set([start]);
    // The set grows while it is walked.
    for (const operator of reached) {
      for (const equation of this.theory.equationsOf(operator)) {
        for (const callee of this.tailCallsIn(equation.results[0])) reached.add(callee);
      }
    }
    this.tailClosures.set(start, reached);
    return reached;
  }

  private tailCallsIn(result: Pattern): Operator[] {
    if (result.type !== 'application') return [];
    if (isBranch(result.operator)) return result.args.slice(1).flatMap((branch) => this.tailCallsIn(branch));
    return this.isCalledDirectly(result.operator) ? [result.operator] : [];
  }
}
