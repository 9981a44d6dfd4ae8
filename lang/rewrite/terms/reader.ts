// Says what the terms in a heap are: their operators, the literals and variables that they stand for, and their
// order. Nothing here builds a term. store.ts adds that.

import type { Budget } from '../../../checker/core/budget.js';
import type { TermVariable } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import { referenceTo } from '../../parse/signature/sorts.js';
import { type LiteralValue, textFromBytes } from '../../parse/syntax/literals.js';
import { Heap } from './heap.js';
import { ARGUMENTS, COUNT, SORT } from './node.js';
import { compareBytes, decodeBytes, decodeLargeInteger, decodeLiteral, decodeSmallInteger, ZERO } from './payload.js';

/** The id given to a built-in operator that the module does not have. */
const ABSENT = -1;

/** Integers are kept as numbers, but they count as the terms `0`, `s N` and `- N`, and have those operators. */
export abstract class TermReader extends Heap {
  /** The operator ids of the nodes for large integers and for variables. They follow those of the signature. */
  readonly largeIntegerId: number;
  protected readonly variableId: number;
  /** The ids of `0`, `s_` and `-_`. */
  protected readonly zeroId: number;
  protected readonly successorId: number;
  protected readonly negateId: number;
  protected readonly operators: readonly Operator[];
  /** By operator id, the family of literals that its nodes hold, if they hold any. */
  private readonly families: (LiteralValue['family'] | undefined)[] = [];
  /** The place of variables in the order of operators: after the constants, and before all others. */
  private readonly variableRank: number;

  constructor(
    readonly signature: Signature,
    budget: Budget,
  ) {
    super(budget, signature.operators.length + 2);
    const { operators } = signature;
    this.operators = operators;
    this.largeIntegerId = operators.length;
    this.variableId = operators.length + 1;
    this.zeroId = signature.builtin('zero')?.id ?? ABSENT;
    this.successorId = signature.builtin('successor')?.id ?? ABSENT;
    this.negateId = signature.builtin('negate')?.id ?? ABSENT;
    this.variableRank = operators.findLastIndex((operator) => operator.arity === 0) + 0.5;
    this.families[this.largeIntegerId] = 'integer';
    for (const family of ['float', 'string', 'qid'] as const) {
      const operator = signature.literalOperator(family);
      if (operator !== undefined) this.families[operator.id] = family;
    }
  }

  /** The top operator of a term, or undefined for a variable. */
  operatorOf(term: number): Operator | undefined {
    return this.operators[this.operatorIdOf(term)];
  }

  operatorIdOf(term: number): number {
    if (term < 0) {
      if (term > ZERO) return this.successorId;
      return term === ZERO ? this.zeroId : this.negateId;
    }
    const operator = this.words[term];
    if (operator !== this.largeIntegerId) return operator;
    const sign = this.words[term + ARGUMENTS];
    return sign > 0 ? this.successorId : this.negateId;
  }

  isLiteral(term: number): boolean {
    return term < 0 || this.families[this.words[term]] !== undefined;
  }

  literalOf(term: number): LiteralValue | undefined {
    if (term < 0) return { family: 'integer', value: decodeSmallInteger(term) };
    const family = this.families[this.words[term]];
    return family === undefined ? undefined : decodeLiteral(family, this.dataOf(term));
  }

  integerOf(term: number): bigint | undefined {
    if (term < 0) return decodeSmallInteger(term);
    return this.words[term] === this.largeIntegerId ? decodeLargeInteger(this.dataOf(term)) : undefined;
  }

  /** The data of a variable's node is the id of its sort, and then its name. */
  variableOf(term: number): TermVariable | undefined {
    if (term < 0 || this.words[term] !== this.variableId) return undefined;
    const name = textFromBytes(decodeBytes(this.dataOf(term).subarray(1)));
    const sort = this.signature.sorts.all[this.words[term + SORT]];
    return { type: 'variable', name, sort: referenceTo(sort) };
  }

  /**
   * A total order that agrees with Maude's in the usual cases: by operator, then by the number of arguments, then by
   * the first argument that differs. It depends on nothing but the terms, and so not on what was computed before.
   *
   * Building a multiset spends most of its time here, so the usual cases are decided within this one loop.
   */
  compare(first: number, second: number): number {
    const { words } = this;
    while (first !== second) {
      if (first < 0 || second < 0) {
        const areSmallNaturals = first >= ZERO && first < 0 && second >= ZERO && second < 0;
        return areSmallNaturals ? first - second : this.compareLeaves(first, second);
      }
      const operator = words[first];
      if (operator !== words[second]) {
        const areInSignature = operator < this.largeIntegerId && words[second] < this.largeIntegerId;
        return areInSignature ? operator - words[second] : this.compareLeaves(first, second);
      }
      if (this.holdsData(operator)) return this.compareData(first, second);
      // Equal terms are the same node, so these two differ in their count or in an argument.
      let i = COUNT;
      while (words[first + i] === words[second + i]) i++;
      if (i === COUNT) return words[first + COUNT] - words[second + COUNT];
      first = words[first + i];
      second = words[second + i];
    }
    return 0;
  }

  protected holdsData(operator: number): boolean {
    return operator >= this.largeIntegerId || this.families[operator] !== undefined;
  }

  private dataOf(term: number): Int32Array {
    return this.words.subarray(term + ARGUMENTS, term + ARGUMENTS + this.words[term + COUNT]);
  }

  /** Compares two different nodes of one operator that holds data. */
  private compareData(first: number, second: number): number {
    const family = this.families[this.words[first]];
    const isText = family === 'string' || family === 'qid';
    return isText ? compareBytes(this.words, first + ARGUMENTS, second + ARGUMENTS) : this.compareLeaves(first, second);
  }

  /** Compares two different terms, of which at least one is a literal or a variable. */
  private compareLeaves(first: number, second: number): number {
    const byOperator = this.rankOf(first) - this.rankOf(second);
    if (byOperator !== 0) return byOperator;
    const left = this.sortingKeyOf(first);
    const right = this.sortingKeyOf(second);
    // A number comes before an application of the same operator, such as `s N`.
    if (left === undefined) return 1;
    if (right === undefined) return -1;
    return left < right ? -1 : 1;
  }

  private rankOf(term: number): number {
    const operator = this.operatorIdOf(term);
    return operator === this.variableId ? this.variableRank : operator;
  }

  /** What orders the leaves of one operator. A negative integer is `- N`, so it is ordered by N. */
  private sortingKeyOf(term: number): LiteralValue['value'] | undefined {
    const variable = this.variableOf(term);
    if (variable !== undefined) return `${variable.name}:${variable.sort}`;
    const value = this.literalOf(term)?.value;
    return typeof value === 'bigint' && value < 0n ? -value : value;
  }
}
