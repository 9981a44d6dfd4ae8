import { type Pattern, type PatternApplication, type PatternVariable, patternVariables } from '../matching/pattern.js';
import { ARGUMENTS, CACHE_ROW } from '../terms/node.js';
import { ZERO } from '../terms/payload.js';
import type { Code } from './code.js';
import { Digest, type DigestPlan } from './element-plans.js';
import { matchList } from './list-matching.js';
import type { Binding, MatchWriter, Subject } from './match-writer.js';
import { matchMultiset } from './multiset-matching.js';
import { build, type Remainder } from './remainder.js';
import type { Target } from './unit.js';

/**
 * Writes matching as nested tests and loops: the code that follows runs once for each solution.
 * The usual shapes get code of their own, and the complete matcher takes the rest.
 */
export class ClauseMatchWriter implements MatchWriter {
  readonly bindings = new Map<PatternVariable, Binding>();

  constructor(
    readonly target: Target,
    readonly code: Code,
    private readonly digests: readonly DigestPlan[],
  ) {}

  valueOf(variable: PatternVariable): string {
    return (this.bindings.get(variable) as Binding).value();
  }

  /** An array with the value of each bound variable of the pattern at its index. */
  bindingsOf(pattern: Pattern): string {
    const values: string[] = [];
    for (const variable of new Set(patternVariables(pattern)))
      if (this.bindings.has(variable)) values[variable.index] = this.valueOf(variable);
    return `[${Array.from(values, (value) => value ?? 'undefined').join(', ')}]`;
  }

  /** Parts that can match in several ways go last, when the others have bound what they can. */
  matchAll(patterns: readonly Pattern[], subjects: readonly Subject[]): void {
    const choices: [PatternApplication, string][] = [];
    patterns.forEach((pattern, i) => typeof subjects[i] === 'string' && this.matchFixed(pattern, subjects[i], choices));
    patterns.forEach((pattern, i) => typeof subjects[i] !== 'string' && this.matchRemainder(pattern, subjects[i]));
    for (const [pattern, subject] of choices) this.matchModulo(pattern, subject);
  }

  match(pattern: Pattern, subject: string): void {
    this.matchAll([pattern], [subject]);
  }

  /** Matches an element of a multiset, through its digest if it has one. */
  matchElement(pattern: Pattern, element: string): void {
    const { code, target } = this;
    const plan = this.digests.find((each) => each.element === pattern);
    if (plan === undefined) return this.match(pattern, element);
    const digest = new Digest(target.evaluator, target.evaluator.notes, plan);
    const [self, way] = [target.object(digest), code.name()];
    const noted = (column: number): string => `D[H[${element} + ${CACHE_ROW}] + ${digest.column + column}]`;
    const ways = code.declare(`~(${noted(0)} || ${self}.count(${element}))`);
    code.open(`for (let ${way} = 0; ${way} < ${ways}; ${way}++)`);
    for (const [index, [, variable]] of plan.values.entries()) {
      const value = (): string =>
        code.declare(`(${way} === 0 ? ${noted(1 + index)} : 0) || ${self}.value(${element}, ${way}, ${index})`);
      if (this.bindings.has(variable)) code.require(`${value()} === ${this.valueOf(variable)}`);
      else this.bindings.set(variable, { value });
    }
  }

  /** For a value that costs something to build, and may never be needed. */
  onDemand(write: () => string): () => string {
    const { code } = this;
    const name = code.declare(0);
    return () => {
      code.enclose(() => {
        code.require(`${name} === 0`);
        code.line(`${name} = ${write()};`);
      });
      return name;
    };
  }

  bindRemainder(variable: PatternVariable, remainder: Remainder): void {
    const value = this.onDemand(() => build(this.code, remainder));
    this.bindings.set(variable, { value, elements: { operator: remainder.operator, remainder: () => remainder } });
  }

  private matchRemainder(pattern: Pattern, remainder: Remainder): void {
    const { code, target } = this;
    const { operator, term, mask } = remainder;
    if (!target.shapes.mayBeList(operator, pattern)) {
      code.require(`${mask} === 0`);
      return this.match(pattern, term);
    }
    if (pattern.type === 'application' && pattern.operator === operator && matchMultiset(this, pattern, term, mask))
      return;
    if (
      pattern.type !== 'variable' ||
      this.bindings.has(pattern) ||
      !target.shapes.isElementwise(operator, pattern.sort)
    )
      return this.match(pattern, build(code, remainder));
    const fits = code.declare(target.hasSort(term, pattern.sort));
    code.enclose(() => {
      code.require(`!${fits} && ${mask} !== 0`);
      code.line(`${fits} = ${target.hasSort(build(code, remainder), pattern.sort)};`);
    });
    code.require(fits);
    this.bindRemainder(pattern, remainder);
  }

  private matchFixed(pattern: Pattern, subject: string, choices: [PatternApplication, string][]): void {
    const { code, target } = this;
    if (pattern.type === 'variable') {
      if (this.bindings.has(pattern)) return code.require(`${subject} === ${this.valueOf(pattern)}`);
      code.require(target.hasSort(subject, pattern.sort));
      return void this.bindings.set(pattern, { value: () => subject });
    }
    const constant = target.constant(pattern);
    if (constant !== undefined) return code.require(`${subject} === ${constant}`);
    if (pattern.type === 'literal') return code.require(`${subject} === S.literal(${target.object(pattern.literal)})`);
    const { operator, args } = pattern;
    if (!operator.isFree) return void choices.push([pattern, subject]);
    if (operator.builtin === 'successor') {
      code.require(`${subject} < 0 ? ${subject} > ${ZERO} : ${target.hasOperator(subject, operator)}`);
      return this.matchFixed(
        args[0],
        code.declare(`${subject} < 0 ? ${subject} - 1 : S.argumentsOf(${subject})[0]`),
        choices,
      );
    }
    code.require(target.hasOperator(subject, operator));
    for (const [i, argument] of args.entries()) {
      const value = operator.builtin === 'negate' ? `S.argumentsOf(${subject})[0]` : `H[${subject} + ${ARGUMENTS + i}]`;
      this.matchFixed(argument, code.declare(value), choices);
    }
  }

  private matchModulo(pattern: PatternApplication, subject: string): void {
    const { code, target } = this;
    const { operator, args } = pattern;
    if (operator.assoc) {
      if (!(operator.comm ? matchMultiset : matchList)(this, pattern, subject)) this.matchCompletely(pattern, subject);
    } else if (operator.collapses) this.matchCompletely(pattern, subject);
    else {
      code.require(target.hasOperator(subject, operator));
      const [side, first] = [code.name(), `${subject} + ${ARGUMENTS}`];
      code.open(`for (let ${side} = 0; ${side} < (H[${first}] === H[${first} + 1] ? 1 : 2); ${side}++)`);
      this.matchAll(args, [code.declare(`H[${first} + ${side}]`), code.declare(`H[${first} + 1 - ${side}]`)]);
    }
  }

  private matchCompletely(pattern: Pattern, subject: string): void {
    const { code } = this;
    const bindings = code.declare(this.bindingsOf(pattern));
    const solutions = code.declare(`E.matcher.match(${this.target.object(pattern)}, ${subject}, ${bindings})`);
    code.open(`while (!${solutions}.next().done)`);
    for (const variable of patternVariables(pattern)) {
      if (!this.bindings.has(variable)) this.bindings.set(variable, { value: () => `${bindings}[${variable.index}]` });
    }
  }
}
