// Compiles the evaluation of a pattern, such as the right side of an equation, once its variables have been matched.
// The code computes the normal form from the inside out, and computes a repeated subterm only once.

import { isNumberOperator, type Operator } from '../../parse/signature/operator.js';
import {
  partsOf,
  type Pattern,
  type PatternApplication,
  patternKey,
  type PatternVariable,
} from '../matching/pattern.js';
import { isBranch } from './call-graph.js';
import type { Code } from './code.js';
import type { UnbuiltElements } from './match-writer.js';
import type { ClauseMatchWriter } from './matching.js';
import { type FastPath, fastPathOf, truthSource } from './primitives.js';
import type { CompilationUnit } from './unit.js';

/** Where a value goes. */
export interface ValueDestination {
  /** Writes the code that takes the value there. */
  deliver(value: string): void;
  /** For a tail position: writes the call as a jump if it can, and says whether it did. */
  tryJump?(operator: Operator, args: readonly string[]): boolean;
}

export class ExpressionWriter {
  private readonly code: Code;
  private readonly unit: CompilationUnit;
  /** By the key of a pattern, the name of its value, if that is known at the point that the code has reached. */
  private computed = new Map<string, string>();

  /** The values of the `lazy` variables may not be in normal form. */
  constructor(
    private readonly matches: ClauseMatchWriter,
    private readonly lazy: ReadonlySet<PatternVariable>,
  ) {
    this.code = matches.code;
    this.unit = matches.unit;
  }

  /** Writes code that computes the normal form, and gives a name or a number for it. */
  value(pattern: Pattern): string {
    const known = this.knownValue(pattern);
    if (known !== undefined) return known;
    let name: string;
    if (pattern.type === 'variable' && !this.lazy.has(pattern)) {
      name = this.matches.valueOf(pattern);
    } else {
      name = this.code.declare(0);
      this.write(pattern, { deliver: (result) => this.code.line(`${name} = ${result};`) });
    }
    this.computed.set(patternKey(pattern), name);
    return name;
  }

  /** Writes code that computes the normal form, and takes it to the destination. */
  write(pattern: Pattern, destination: ValueDestination): void {
    const { unit } = this;
    const known = this.knownValue(pattern);
    if (known !== undefined) {
      destination.deliver(known);
    } else if (pattern.type === 'literal') {
      destination.deliver(unit.normalize(`store.literal(${unit.object(pattern.literal)})`));
    } else if (pattern.type === 'variable') {
      const value = this.matches.valueOf(pattern);
      destination.deliver(this.lazy.has(pattern) ? unit.normalize(value) : value);
    } else if (isBranch(pattern.operator)) {
      this.writeBranch(pattern, destination);
    } else {
      this.writeApplication(pattern, destination);
    }
  }

  private values(patterns: readonly Pattern[]): string[] {
    return patterns.map((pattern) => this.value(pattern));
  }

  /** A value that takes no code: it has been computed already, or is a constant to which no equation can apply. */
  private knownValue(pattern: Pattern): string | undefined {
    const computed = this.computed.get(patternKey(pattern));
    if (computed !== undefined) return computed;
    return partsOf(pattern).every((part) => this.isIrreducible(part)) ? this.unit.constant(pattern) : undefined;
  }

  private isIrreducible(part: Pattern): boolean {
    if (part.type === 'application') return !this.unit.graph.isDefined(part.operator);
    return part.type === 'literal' && !this.unit.evaluator.theory.literalsReduce;
  }

  private writeApplication(pattern: PatternApplication, destination: ValueDestination): void {
    const { unit } = this;
    const { operator, args } = pattern;
    if (operator.strategy !== undefined) {
      const values = args.map((argument, i) =>
        operator.isLazy(i) ? this.unevaluated(argument) : this.value(argument),
      );
      destination.deliver(unit.apply(operator, values));
      return;
    }
    const inlined = this.inlineBuiltin(pattern);
    if (inlined !== undefined) destination.deliver(inlined);
    else if (!unit.graph.isDefined(operator)) destination.deliver(this.construct(pattern));
    else if (!unit.graph.isCalledDirectly(operator)) destination.deliver(unit.apply(operator, this.values(args)));
    else if (unit.graph.takesTerm(operator)) this.writeCallOnTerm(pattern, destination);
    else this.writeCall(operator, this.callArguments(pattern), destination);
  }

  private writeCall(operator: Operator, args: readonly string[], destination: ValueDestination): void {
    const hasJumped = destination.tryJump?.(operator, args);
    if (!hasJumped) destination.deliver(this.unit.call(operator, args));
  }

  /** The term may collapse to one of its arguments when it is built, and is then in normal form already. */
  private writeCallOnTerm(pattern: PatternApplication, destination: ValueDestination): void {
    const { operator } = pattern;
    const term = this.code.declare(this.construct(pattern));
    this.block(`if (${this.unit.hasOperator(term, operator)})`, () => this.writeCall(operator, [term], destination));
    this.block('else', () => destination.deliver(term));
  }

  /** The arguments for an operator's function. A fold is given part of a multiset as the whole and a mask. */
  private callArguments({ operator, args }: PatternApplication): string[] {
    const fold = this.unit.graph.foldOf(operator);
    if (fold === undefined) return this.values(args);
    const remainder = this.unbuiltElements(args[fold.position], fold.operator)?.remainder?.();
    if (remainder === undefined) return this.values(args);
    const values = args.map((argument, i) => (i === fold.position ? remainder.term : this.value(argument)));
    return [...values, remainder.mask];
  }

  /** If the pattern is a variable that matched part of a list of this operator, the ways to use that part unbuilt. */
  private unbuiltElements(pattern: Pattern, operator: Operator): UnbuiltElements | undefined {
    if (pattern.type !== 'variable' || this.lazy.has(pattern)) return undefined;
    const elements = this.matches.bindings.get(pattern)?.elements;
    return elements?.operator === operator ? elements : undefined;
  }

  /** The instance of a pattern, with no equation applied. */
  private unevaluated(pattern: Pattern): string {
    if (pattern.type === 'variable') return this.matches.valueOf(pattern);
    return this.code.declare(`engine.instantiate(${this.unit.object(pattern)}, ${this.matches.bindingsOf(pattern)})`);
  }

  /** If the test is neither true nor false, as in an open term, the engine's general code takes the whole term. */
  private writeBranch(pattern: PatternApplication, destination: ValueDestination): void {
    const { builtins } = this.unit.evaluator;
    const test = this.value(pattern.args[0]);
    const { ifTrue, ifFalse } = branchesOf(pattern);
    this.block(`if (${test} === ${builtins.true})`, () => this.write(ifTrue, destination));
    this.block(`else if (${test} === ${builtins.false})`, () => this.write(ifFalse, destination));
    this.block('else', () => destination.deliver(this.unit.normalize(this.unevaluated(pattern))));
  }

  /** What is computed inside a block is not known after it. */
  private block(head: string, write: () => void): void {
    const computedOutside = new Map(this.computed);
    this.code.block(head, write);
    this.computed = computedOutside;
  }

  /** Computes a built-in operator in place, if it has code of its own. */
  private inlineBuiltin({ operator, args }: PatternApplication): string | undefined {
    const { unit } = this;
    const { builtins, theory } = unit.evaluator;
    if (operator.builtin === 'equal') return truthSource(this.values(args).join(' === '), builtins);
    if (operator.builtin === 'unequal') return truthSource(this.values(args).join(' !== '), builtins);
    if (operator.builtin === 'sort-test') {
      const testedSort = operator.ranks[0].domain[0];
      return truthSource(unit.hasSort(this.value(args[0]), testedSort), builtins);
    }
    const fastPath = fastPathOf(operator);
    if (fastPath === undefined || theory.literalsReduce) return undefined;
    const operands = this.values(args);
    if (operands.length === 1) return this.writeFastPath(operator, fastPath, operands);
    return operands.reduce((left, right) => this.writeFastPath(operator, fastPath, [left, right]));
  }

  /** Tries the fast path on one or two operands, and falls back on the engine. Gives the name of the result. */
  private writeFastPath(operator: Operator, fastPath: FastPath, operands: readonly string[]): string {
    const { code, unit } = this;
    const [left, right = left] = operands;
    const result = code.declare(fastPath.formula(left, right, unit.evaluator.builtins));
    // The `| 0` tells V8 that the result is an integer again, even if the formula went through a float.
    code.line(`${result} = ${fastPath.hasFailed(result)} ? ${unit.apply(operator, operands)} : ${result} | 0;`);
    return result;
  }

  /**
   * Builds a term from the normal forms of its arguments, and tries no equation on it. The expression that is given
   * back finishes the node, so it must be used at once.
   */
  private construct(pattern: PatternApplication): string {
    const { code, unit } = this;
    const { operator, args } = pattern;
    if (operator.assoc && operator.leftIdentity === operator.rightIdentity) {
      return operator.comm ? this.constructMultiset(pattern) : this.constructList(pattern);
    }
    if (!operator.isFree || isNumberOperator(operator)) {
      return `store.make(${unit.object(operator)}, [${this.values(args).join(', ')}])`;
    }
    // Nothing else may be built once a node is begun, so here and below the arguments are computed first.
    const values = this.values(args);
    code.line('store.begin();');
    for (const value of values) code.line(`store.push(${value});`);
    return `store.finish(${operator.id})`;
  }

  /** A sublist that was matched is copied straight from its subject. */
  private constructList({ operator, args }: PatternApplication): string {
    const { code } = this;
    const additions = args.map((argument) => {
      const push = this.unbuiltElements(argument, operator)?.push;
      if (push !== undefined) return push;
      const value = this.value(argument);
      return () => code.line(`store.append(${operator.id}, ${value});`);
    });
    code.line('store.begin();');
    for (const writeAddition of additions) writeAddition();
    return `store.finishList(${operator.id})`;
  }

  /**
   * One matched part can be copied in first without comparing, since it is sorted already. The other arguments are
   * inserted in the order in which they are likely to end up, so that few elements have to move.
   */
  private constructMultiset({ operator, args }: PatternApplication): string {
    const { code } = this;
    const pushes = args.map((argument) => this.unbuiltElements(argument, operator)?.push);
    const copied = pushes.findIndex((push) => push !== undefined);
    const likelyPlace = (argument: Pattern): number => (argument.type === 'application' ? argument.operator.id : -1);
    const inserted = args.filter((_, i) => i !== copied).sort((a, b) => likelyPlace(a) - likelyPlace(b));
    const values = this.values(inserted);
    code.line('store.begin();');
    pushes[copied]?.();
    for (const value of values) code.line(`store.insert(${operator.id}, ${value});`);
    return `store.finishList(${operator.id})`;
  }
}

/** What `if`, `and-then` or `or-else` gives for each value of its first argument. */
function branchesOf({ operator, args }: PatternApplication): { ifTrue: Pattern; ifFalse: Pattern } {
  if (operator.builtin === 'and-then') return { ifTrue: args[1], ifFalse: args[0] };
  if (operator.builtin === 'or-else') return { ifTrue: args[0], ifFalse: args[1] };
  return { ifTrue: args[1], ifFalse: args[2] };
}
