// Compiles the matching of a clause's patterns into nested tests and loops.
//
// Free operators become plain tests. The usual shapes of lists and multisets get loops of their own, and the complete
// matcher is called for the rest. test/lang/rewrite/matching.test.ts compares the outcome with brute force.

import { required } from '../../../io/required.js';
import { type Pattern, type PatternApplication, type PatternVariable, patternVariables } from '../matching/pattern.js';
import { ARGUMENTS } from '../terms/node.js';
import { ZERO } from '../terms/payload.js';
import type { Code } from './code.js';
import { ElementMatchCache } from './element-cache.js';
import type { ElementPlan } from './element-plans.js';
import { tryMatchList } from './list-matching.js';
import type { MatchSubject, MatchWriter, VariableBinding } from './match-writer.js';
import { tryMatchMultiset } from './multiset-matching.js';
import { buildRemainder, NO_MASK, type Remainder } from './remainder.js';
import type { CompilationUnit } from './unit.js';

/** A match under an operator with equational attributes. It may have several solutions, so it is put off. */
interface DeferredMatch {
  readonly pattern: PatternApplication;
  readonly subject: string;
}

export class ClauseMatchWriter implements MatchWriter {
  readonly bindings = new Map<PatternVariable, VariableBinding>();

  constructor(
    readonly unit: CompilationUnit,
    readonly code: Code,
    private readonly plans: readonly ElementPlan[],
  ) {}

  /** An expression for the value of a bound variable. This may write code. */
  valueOf(variable: PatternVariable): string {
    return required(this.bindings.get(variable), `the value of the variable ${variable.name}`).value();
  }

  /** An expression for the `Bindings` of those variables of the pattern that are bound. */
  bindingsOf(pattern: Pattern): string {
    const values: (string | undefined)[] = [];
    for (const variable of new Set(patternVariables(pattern))) {
      if (this.bindings.has(variable)) values[variable.index] = this.valueOf(variable);
    }
    return `[${Array.from(values, (value) => value ?? 'undefined').join(', ')}]`;
  }

  /** The parts that can match in several ways go last, when the others have bound what they can. */
  matchAll(patterns: readonly Pattern[], subjects: readonly MatchSubject[]): void {
    const deferred: DeferredMatch[] = [];
    for (const [i, pattern] of patterns.entries()) {
      const subject = subjects[i];
      if (typeof subject === 'string') this.matchFree(pattern, subject, deferred);
    }
    for (const [i, pattern] of patterns.entries()) {
      const subject = subjects[i];
      if (typeof subject !== 'string') this.matchRemainder(pattern, subject);
    }
    for (const { pattern, subject } of deferred) this.matchModuloAxioms(pattern, subject);
  }

  match(pattern: Pattern, subject: string): void {
    this.matchAll([pattern], [subject]);
  }

  matchElement(pattern: Pattern, element: string): void {
    const plan = this.plans.find((candidate) => candidate.element === pattern);
    if (plan === undefined) this.match(pattern, element);
    else this.matchThroughCache(plan, element);
  }

  onDemand(build: () => string): () => string {
    const { code } = this;
    const name = code.declare(0);
    return () => {
      code.block(`if (${name} === 0)`, () => code.line(`${name} = ${build()};`));
      return name;
    };
  }

  bindRemainder(variable: PatternVariable, remainder: Remainder): void {
    const value = this.onDemand(() => buildRemainder(this.code, remainder));
    this.bindings.set(variable, { value, elements: { operator: remainder.operator, remainder: () => remainder } });
  }

  /** Loops over the ways in which the element matches. Each value of the plan is fetched where it is used. */
  private matchThroughCache(plan: ElementPlan, element: string): void {
    const { code, unit } = this;
    const cache = new ElementMatchCache(unit.evaluator, unit.evaluator.termCache, plan);
    const cacheName = unit.object(cache);
    const way = code.freshName();
    const wayCount = code.declare(cache.countSource(cacheName, element));
    code.openLoop(way, '0', wayCount);
    for (const [index, { variable }] of plan.values.entries()) {
      const value = (): string => code.declare(cache.valueSource(cacheName, element, way, index));
      if (this.bindings.has(variable)) code.require(`${value()} === ${this.valueOf(variable)}`);
      else this.bindings.set(variable, { value });
    }
  }

  /** Matches what is left of a multiset, and builds that only if the pattern cannot work with the mask. */
  private matchRemainder(pattern: Pattern, remainder: Remainder): void {
    const { code } = this;
    const { shapes } = this.unit;
    const { operator, term, mask } = remainder;
    if (!shapes.mayBeList(operator, pattern)) {
      // A remainder with a mask has at least two elements, so it cannot match.
      code.require(`${mask} === 0`);
      this.match(pattern, term);
      return;
    }
    if (pattern.type === 'application' && pattern.operator === operator) {
      const isWritten = tryMatchMultiset(this, pattern, remainder);
      if (isWritten) return;
    }
    if (pattern.type === 'variable' && !this.bindings.has(pattern) && shapes.isElementwise(operator, pattern.sort)) {
      this.matchVariableToRemainder(pattern, remainder);
    } else {
      this.match(pattern, buildRemainder(code, remainder));
    }
  }

  /** The variable's sort is elementwise. So if the whole multiset has it, then so has any remainder. */
  private matchVariableToRemainder(variable: PatternVariable, remainder: Remainder): void {
    const { code, unit } = this;
    const fits = code.declare(unit.hasSort(remainder.term, variable.sort));
    code.block(`if (!${fits} && ${remainder.mask} !== 0)`, () => {
      const built = buildRemainder(code, remainder);
      code.line(`${fits} = ${unit.hasSort(built, variable.sort)};`);
    });
    code.require(fits);
    this.bindRemainder(variable, remainder);
  }

  /** Matches as far down as the operators are free, and adds what lies below that to `deferred`. */
  private matchFree(pattern: Pattern, subject: string, deferred: DeferredMatch[]): void {
    const { code, unit } = this;
    if (pattern.type === 'variable') {
      this.matchVariable(pattern, subject);
      return;
    }
    const constant = unit.constant(pattern);
    if (constant !== undefined) code.require(`${subject} === ${constant}`);
    else if (pattern.type === 'literal') code.require(`${subject} === store.literal(${unit.object(pattern.literal)})`);
    else if (!pattern.operator.isFree) deferred.push({ pattern, subject });
    else if (pattern.operator.builtin === 'successor') this.matchSuccessor(pattern, subject, deferred);
    else this.matchFreeApplication(pattern, subject, deferred);
  }

  private matchVariable(variable: PatternVariable, subject: string): void {
    if (this.bindings.has(variable)) {
      this.code.require(`${subject} === ${this.valueOf(variable)}`);
    } else {
      this.code.require(this.unit.hasSort(subject, variable.sort));
      this.bindings.set(variable, { value: () => subject });
    }
  }

  /** `s N` matches a small positive integer, whose predecessor is the term just below it, or else a node. */
  private matchSuccessor({ operator, args }: PatternApplication, subject: string, deferred: DeferredMatch[]): void {
    const { code, unit } = this;
    code.require(`${subject} < 0 ? ${subject} > ${ZERO} : ${unit.hasOperator(subject, operator)}`);
    const predecessor = code.declare(`${subject} < 0 ? ${subject} - 1 : store.argumentsOf(${subject})[0]`);
    this.matchFree(args[0], predecessor, deferred);
  }

  private matchFreeApplication(pattern: PatternApplication, subject: string, deferred: DeferredMatch[]): void {
    const { code, unit } = this;
    code.require(unit.hasOperator(subject, pattern.operator));
    // `- N` may match a negative integer, which has no argument in the heap to read.
    const mayBeInteger = pattern.operator.builtin === 'negate';
    for (const [i, argument] of pattern.args.entries()) {
      const value = mayBeInteger ? `store.argumentsOf(${subject})[0]` : `words[${subject} + ${ARGUMENTS + i}]`;
      this.matchFree(argument, code.declare(value), deferred);
    }
  }

  private matchModuloAxioms(pattern: PatternApplication, subject: string): void {
    const { operator } = pattern;
    if (operator.assoc) {
      const isWritten = operator.comm
        ? tryMatchMultiset(this, pattern, { operator, term: subject, mask: NO_MASK })
        : tryMatchList(this, pattern, subject);
      if (!isWritten) this.callCompleteMatcher(pattern, subject);
    } else if (operator.collapses) {
      this.callCompleteMatcher(pattern, subject);
    } else {
      this.matchCommutative(pattern, subject);
    }
  }

  /** Tries the two arguments both ways round, unless they are equal. */
  private matchCommutative({ operator, args }: PatternApplication, subject: string): void {
    const { code, unit } = this;
    code.require(unit.hasOperator(subject, operator));
    const first = `${subject} + ${ARGUMENTS}`;
    const side = code.freshName();
    code.openLoop(side, '0', `(words[${first}] === words[${first} + 1] ? 1 : 2)`);
    const left = code.declare(`words[${first} + ${side}]`);
    const right = code.declare(`words[${first} + 1 - ${side}]`);
    this.matchAll(args, [left, right]);
  }

  private callCompleteMatcher(pattern: Pattern, subject: string): void {
    const { code, unit } = this;
    const bindings = code.declare(this.bindingsOf(pattern));
    const solutions = code.declare(`engine.matcher.match(${unit.object(pattern)}, ${subject}, ${bindings})`);
    code.open(`while (!${solutions}.next().done)`);
    for (const variable of patternVariables(pattern)) {
      if (!this.bindings.has(variable)) this.bindings.set(variable, { value: () => `${bindings}[${variable.index}]` });
    }
  }
}
