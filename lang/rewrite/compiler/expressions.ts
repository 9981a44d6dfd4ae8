import { isNumberOperator, type Operator } from '../../parse/signature/operator.js';
import {
  partsOf,
  type Pattern,
  type PatternApplication,
  patternKey,
  type PatternVariable,
} from '../matching/pattern.js';
import { BRANCHES } from './call-graph.js';
import type { Code } from './code.js';
import type { ClauseMatchWriter } from './matching.js';
import { ARITHMETIC, TESTS } from './primitives.js';
import type { Target } from './unit.js';

/** Where a value goes. */
export interface Destination {
  deliver(value: string): void;
  /** Writes a call as a jump, if it can. */
  jump?(operator: Operator, args: readonly string[]): boolean;
}

/** Writes code that computes the normal form of a pattern's instance. A repeated subterm is computed once. */
export class ExpressionWriter {
  private readonly code: Code;
  private readonly target: Target;
  private computed = new Map<string, string>();

  constructor(
    private readonly matches: ClauseMatchWriter,
    private readonly lazy: ReadonlySet<PatternVariable>,
  ) {
    this.code = matches.code;
    this.target = matches.target;
  }

  /** Gives a name or a number. */
  value(pattern: Pattern): string {
    const key = patternKey(pattern);
    let value = this.computed.get(key) ?? this.inertConstant(pattern);
    if (value === undefined && pattern.type === 'variable' && !this.lazy.has(pattern))
      this.computed.set(key, (value = this.matches.valueOf(pattern)));
    if (value === undefined) {
      const name = (value = this.code.declare(0));
      this.write(pattern, { deliver: (result) => this.code.line(`${name} = ${result};`) });
      this.computed.set(key, name);
    }
    return value;
  }

  write(pattern: Pattern, destination: Destination): void {
    const { target } = this;
    const known = this.computed.get(patternKey(pattern)) ?? this.inertConstant(pattern);
    if (known !== undefined) return destination.deliver(known);
    if (pattern.type === 'literal')
      return destination.deliver(target.normalize(`S.literal(${target.object(pattern.literal)})`));
    if (pattern.type === 'variable') {
      const value = this.matches.valueOf(pattern);
      return destination.deliver(this.lazy.has(pattern) ? target.normalize(value) : value);
    }
    const { operator, args } = pattern;
    if (BRANCHES.includes(operator.builtin ?? '')) return this.branch(pattern, destination);
    if (operator.strategy !== undefined) {
      return destination.deliver(
        target.apply(
          operator,
          args.map((argument, i) => (operator.isLazy(i) ? this.unevaluated(argument) : this.value(argument))),
        ),
      );
    }
    const primitive = this.primitive(pattern);
    if (primitive !== undefined) return destination.deliver(primitive);
    const call = (values: readonly string[]): void => {
      if (!destination.jump?.(operator, values)) destination.deliver(target.call(operator, values));
    };
    if (!target.graph.isDefined(operator)) return destination.deliver(this.construct(pattern));
    if (!target.graph.isCalled(operator))
      return destination.deliver(
        target.apply(
          operator,
          args.map((argument) => this.value(argument)),
        ),
      );
    if (!target.graph.takesTerm(operator)) return call(this.argumentsOf(pattern));
    const term = this.code.declare(this.construct(pattern));
    this.block(`if (${target.hasOperator(term, operator)})`, () => call([term]));
    this.block('else', () => destination.deliver(term));
  }

  /** A fold takes part of a multiset as the whole with a mask. */
  private argumentsOf({ operator, args }: PatternApplication): string[] {
    const fold = this.target.graph.foldOf(operator);
    const folded = fold && args[fold.position];
    const elements =
      folded?.type === 'variable' && !this.lazy.has(folded) ? this.matches.bindings.get(folded)?.elements : undefined;
    const remainder = elements?.operator === fold?.operator ? elements?.remainder?.() : undefined;
    if (remainder === undefined) return args.map((argument) => this.value(argument));
    return [
      ...args.map((argument, i) => (i === fold?.position ? remainder.term : this.value(argument))),
      remainder.mask,
    ];
  }

  private inertConstant(pattern: Pattern): string | undefined {
    const { graph, evaluator } = this.target;
    const isInert = (part: Pattern): boolean =>
      part.type === 'application'
        ? !graph.isDefined(part.operator)
        : part.type === 'literal' && !evaluator.theory.literalsReduce;
    return partsOf(pattern).every(isInert) ? this.target.constant(pattern) : undefined;
  }

  private unevaluated(pattern: Pattern): string {
    if (pattern.type === 'variable') return this.matches.valueOf(pattern);
    return this.code.declare(`E.instantiate(${this.target.object(pattern)}, ${this.matches.bindingsOf(pattern)})`);
  }

  private branch(pattern: PatternApplication, destination: Destination): void {
    const { builtins } = this.target.evaluator;
    const [test, first, second] = pattern.args;
    const value = this.value(test);
    const [ifTrue, ifFalse] = { if: [first, second], 'and-then': [first, test], 'or-else': [test, first] }[
      pattern.operator.builtin as 'if'
    ];
    this.block(`if (${value} === ${builtins.true})`, () => this.write(ifTrue, destination));
    this.block(`else if (${value} === ${builtins.false})`, () => this.write(ifFalse, destination));
    this.block('else', () => destination.deliver(this.target.normalize(this.unevaluated(pattern))));
  }

  /** What is computed inside a block is not known after it. */
  private block(head: string, write: () => void): void {
    const outside = new Map(this.computed);
    this.code.enclose(() => {
      this.code.open(head);
      write();
    });
    this.computed = outside;
  }

  private primitive({ operator, args }: PatternApplication): string | undefined {
    const { code, target } = this;
    const { builtins, theory } = target.evaluator;
    const { builtin = '' } = operator;
    const truthOf = (test: string): string => `(${test} ? ${builtins.true} : ${builtins.false})`;
    if (builtin === 'sort-test') return truthOf(target.hasSort(this.value(args[0]), operator.ranks[0].domain[0]));
    if (builtin === 'equal' || builtin === 'unequal')
      return truthOf(args.map((argument) => this.value(argument)).join(builtin === 'equal' ? ' === ' : ' !== '));
    const compute = ARITHMETIC[builtin] ?? TESTS[builtin];
    if (compute === undefined || theory.literalsReduce) return undefined;
    const step = (...operands: string[]): string => {
      const result = code.declare(compute(operands[0], operands[1] ?? operands[0], builtins));
      const failed = builtin in ARITHMETIC ? `${result} >= 0 || ${result} < ${-(2 ** 31)}` : `${result} === 0`;
      code.line(`${result} = ${failed} ? ${target.apply(operator, operands)} : ${result} | 0;`);
      return result;
    };
    const values = args.map((argument) => this.value(argument));
    return values.length === 1 ? step(values[0]) : values.reduce((left, right) => step(left, right));
  }

  /** Builds the term from normal arguments, and tries no equation on it. */
  private construct({ operator, args }: PatternApplication): string {
    const { code, target } = this;
    const isPlain = operator.assoc
      ? operator.leftIdentity === operator.rightIdentity
      : operator.isFree && !isNumberOperator(operator);
    if (!isPlain)
      return `S.make(${target.object(operator)}, [${args.map((argument) => this.value(argument)).join(', ')}])`;
    const unbuilt = (argument: Pattern): (() => void) | undefined => {
      const elements =
        argument.type === 'variable' && !this.lazy.has(argument)
          ? this.matches.bindings.get(argument)?.elements
          : undefined;
      return elements?.operator === operator ? elements.push : undefined;
    };
    // In a multiset only the first part can be copied without comparing; the rest goes in the likely order.
    const copied = operator.comm ? args.find(unbuilt) : undefined;
    const place = (argument: Pattern): number => (argument.type === 'application' ? argument.operator.id : -1);
    const ordered = operator.comm
      ? args.filter((_, i) => i !== args.indexOf(copied as Pattern)).sort((a, b) => place(a) - place(b))
      : args;
    const writers = ordered.map((argument) => {
      const push = operator.comm ? undefined : unbuilt(argument);
      if (push !== undefined) return push;
      const value = this.value(argument);
      return () =>
        code.line(
          operator.assoc ? `S.${operator.comm ? 'insert' : 'append'}(${operator.id}, ${value});` : `S.push(${value});`,
        );
    });
    code.line('S.begin();');
    if (copied !== undefined) unbuilt(copied)?.();
    for (const write of writers) write();
    return `S.${operator.assoc ? 'finishList' : 'finish'}(${operator.id})`;
  }
}
