// The store of terms for one signature. It builds each term once, in a canonical form modulo the equational
// attributes, and with its least sort. So two terms are equal exactly if they are the same integer.
//
// In the canonical form, nested uses of an associative operator are flattened into one list, identities are dropped,
// and the arguments of a commutative operator are sorted.
//
// `make` builds any application. Code that knows its operator can save the array of arguments: it calls `begin`,
// then `push`, `append` or `insert` for each argument, and then `finish` or `finishList`.

import type { Budget } from '../../../checker/core/budget.js';
import { Fraction } from '../../../checker/core/fraction.js';
import { required } from '../../../io/required.js';
import { argumentsOf, type Term } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Warn } from '../../parse/syntax/lexer.js';
import { bytesOf, type LiteralValue } from '../../parse/syntax/literals.js';
import { foldTree } from '../../parse/syntax/tree.js';
import { ARGUMENTS, COUNT, NO_TERM, SORT } from './node.js';
import { NumberSorts } from './number-sorts.js';
import { decodeSmallInteger, encodeBytes, encodeLiteral, encodeSmallInteger, isSmall, ZERO } from './payload.js';
import { TermReader } from './reader.js';
import { SortDiagram } from './sort-diagram.js';

export class TermStore extends TermReader {
  /** By operator id, its identity or NO_TERM. */
  readonly identities: Int32Array;
  /** By operator id, 1 if memberships may lower the sorts of its terms. Numbers count too, if their sorts vary. */
  readonly hasMemberships: Uint8Array;
  /** The evaluator sets this. It is called once for each new term of such an operator, and calls `lowerSort`. */
  applyMemberships: (term: number) => void = () => undefined;
  private readonly diagram: SortDiagram;
  private readonly numberSorts: NumberSorts;
  /** The sorts of small integers where only the sign matters. */
  private readonly zeroSort: number;
  private readonly positiveSort: number;
  private readonly negativeSort: number;
  /** Otherwise, the sort of each small integer met so far, since it has no node to hold one. */
  private readonly refinedNumberSorts = new Map<number, number>();
  /** Terms that were built unevaluated, and on which memberships have not been tried yet. */
  private readonly awaitingMemberships = new Set<number>();
  private defersMemberships = false;

  constructor(signature: Signature, budget: Budget, warn: Warn, withMemberships: readonly Operator[] = []) {
    super(signature, budget);
    const { operators } = signature;
    this.diagram = new SortDiagram(signature, budget, warn);
    this.numberSorts = new NumberSorts(signature, this.diagram);
    this.zeroSort = this.numberSorts.of(0n);
    this.positiveSort = this.numberSorts.of(1n);
    this.negativeSort = this.numberSorts.of(-1n);
    this.hasMemberships = new Uint8Array(this.variableId + 1);
    for (const { id } of withMemberships) this.hasMemberships[id] = 1;
    if (this.numberSorts.vary) {
      for (const id of [this.zeroId, this.successorId, this.negateId]) this.hasMemberships[id] = 1;
    }
    this.identities = new Int32Array(operators.length);
    for (const { id, identity } of operators) {
      if (identity !== undefined) this.identities[id] = this.fromTree(identity);
    }
    this.pin();
  }

  /** The arguments in a new array. That of 3 is 2, as in `s 2`, and that of -3 is 3. */
  argumentsOf(term: number): number[] {
    const { words } = this;
    if (term < 0 || words[term] === this.largeIntegerId) return this.argumentsOfInteger(term);
    const args: number[] = [];
    if (this.holdsData(words[term])) return args;
    for (let i = 0; i < words[term + COUNT]; i++) args.push(words[term + ARGUMENTS + i]);
    return args;
  }

  /** The term as a list under an associative operator: its arguments, or itself alone, or nothing. */
  elementsOf(operator: Operator, term: number): number[] {
    if (term > 0 && this.words[term] === operator.id) return this.argumentsOf(term);
    const vanishes = term === this.identities[operator.id] && operator.leftIdentity && operator.rightIdentity;
    return term === NO_TERM || vanishes ? [] : [term];
  }

  /** The value of an integer, or of a quotient of integers with a positive denominator. */
  fractionOf(term: number): Fraction | undefined {
    if (this.operatorOf(term)?.builtin !== 'divide') {
      const value = this.integerOf(term);
      return value === undefined ? undefined : new Fraction(value, 1n);
    }
    const [numerator, denominator] = this.argumentsOf(term).map((argument) => this.integerOf(argument));
    if (numerator === undefined || denominator === undefined || denominator <= 0n) return undefined;
    return new Fraction(numerator, denominator);
  }

  /** The id of the term's least sort. */
  sortOf(term: number): number {
    return term >= 0 ? this.words[term + SORT] : this.sortOfSmallInteger(term);
  }

  /** Records the sort that a membership gives to a term. */
  lowerSort(term: number, sort: number): void {
    if (term < 0) this.refinedNumberSorts.set(term, sort);
    else this.words[term + SORT] = sort;
  }

  integer(value: bigint): number {
    if (isSmall(value)) return encodeSmallInteger(value);
    const data = encodeLiteral({ family: 'integer', value });
    return this.makeDataNode(this.largeIntegerId, data, this.numberSorts.of(value));
  }

  fraction({ numerator, denominator }: Fraction): number {
    if (denominator === 1n) return this.integer(numerator);
    const divide = this.signature.requireBuiltin('divide');
    return this.make(divide, [this.integer(numerator), this.integer(denominator)]);
  }

  literal(literal: LiteralValue): number {
    if (literal.family === 'integer') return this.integer(literal.value);
    const { id, ranks } = required(this.signature.literalOperator(literal.family), 'the operator of a literal');
    // The narrower sort, Char or FiniteFloat, is declared first.
    const isNarrow = literal.family === 'float' ? Number.isFinite(literal.value) : literal.value.length === 1;
    const { range } = ranks[isNarrow ? 0 : ranks.length - 1];
    return this.makeDataNode(id, encodeLiteral(literal), range.id);
  }

  /** The term as it was written, with no equation applied. */
  fromTree(tree: Term): number {
    const build = (node: Term, args: readonly number[]): number => {
      if (node.type === 'application') return this.make(this.signature.resolve(node.operator), args);
      if (node.type === 'literal') return this.literal(node.literal);
      const sort = this.signature.sorts.get(node.sort).id;
      return this.makeDataNode(this.variableId, [sort, ...encodeBytes(bytesOf(node.name))], sort);
    };
    return this.unevaluated(() => foldTree<Term, number>(tree, argumentsOf, build));
  }

  /** Copies a term from another store of this signature. A shared subterm is visited once. */
  copyFrom(other: TermStore, term: number): number {
    const copies = new Map<number, number>();
    const childrenOf = (node: number): number[] =>
      copies.has(node) || other.isLiteral(node) ? [] : other.argumentsOf(node);
    return foldTree<number, number>(term, childrenOf, (node, args) => {
      const copy = copies.get(node) ?? this.copyNode(other, node, args);
      copies.set(node, copy);
      return copy;
    });
  }

  /**
   * Runs `build`, which makes terms that may not be in normal form. The condition of a membership could loop on such
   * a term, so memberships wait until it is built again in the ordinary way.
   */
  unevaluated(build: () => number): number {
    this.defersMemberships = this.hasMemberships.includes(1);
    try {
      return build();
    } finally {
      // The terms that wait are known by their offsets, so they must not move.
      if (this.defersMemberships) this.pin();
      this.defersMemberships = false;
    }
  }

  /** Applies an operator, and tries no equation. An identity may make the result one of the arguments. */
  make(operator: Operator, args: readonly number[]): number {
    const { id } = operator;
    if (id === this.zeroId) return ZERO;
    if (id === this.successorId || id === this.negateId) {
      const number = this.makeNumber(id, args[0]);
      if (number !== NO_TERM) return number;
    }
    if (operator.assoc) return this.makeList(operator, args);
    if (!operator.isFree) return this.makePair(operator, args[0], args[1]);
    this.begin();
    for (const argument of args) this.push(argument);
    return this.finish(id);
  }

  /** Adds a term to the end of the list being built, flattening it and dropping an identity. */
  append(operator: number, term: number): void {
    if (term > 0 && this.words[term] === operator) this.appendSlice(operator, term, 0, this.words[term + COUNT]);
    else if (term !== this.identities[operator] && term !== NO_TERM) this.push(term);
  }

  /** Adds the elements of a list from `from` up to but not including `to`. The list may be a lone element. */
  appendSlice(operator: number, term: number, from: number, to: number): void {
    if (term < 0 || this.words[term] !== operator) {
      if (from < to) this.push(term);
      return;
    }
    this.reserve(to - from);
    const { words } = this;
    let { end } = this;
    for (let i = term + ARGUMENTS + from; i < term + ARGUMENTS + to; i++) {
      words[end] = words[i];
      end++;
    }
    this.end = end;
  }

  /** Adds a term to the multiset being built, and keeps that sorted. The term may be a multiset itself. */
  insert(operator: number, term: number): void {
    if (term === this.identities[operator] || term === NO_TERM) return;
    const isMultiset = term > 0 && this.words[term] === operator;
    const count = isMultiset ? this.words[term + COUNT] : 1;
    this.reserve(count);
    const { words } = this;
    const first = this.top + ARGUMENTS;
    // The two sorted runs are merged in place, from the back. `last` is the last old element that has not moved.
    let last = this.end - 1;
    this.end += count;
    for (let i = count - 1; i >= 0; i--) {
      const element = isMultiset ? words[term + ARGUMENTS + i] : term;
      while (last >= first && this.compare(words[last], element) > 0) {
        words[last + i + 1] = words[last];
        last--;
      }
      words[last + i + 1] = element;
    }
  }

  /** Finishes a list or a multiset. With one element it is that element, and with none it is the identity. */
  finishList(operator: number): number {
    const count = this.end - this.top - ARGUMENTS;
    if (count > 1) return this.finish(operator);
    return count === 1 ? this.words[this.end - 1] : this.identities[operator];
  }

  /** Finishes the node being built, whose arguments must already be in canonical form and order. */
  finish(operator: number): number {
    const { top } = this;
    const term = this.intern(operator);
    const isNew = term === top;
    if (isNew) this.assignSort(term, this.declaredSortOf(term));
    else if (this.awaitingMemberships.size > 0) this.catchUpOnMemberships(term);
    return term;
  }

  private argumentsOfInteger(term: number): number[] {
    const value = required(this.integerOf(term), 'the value of an integer');
    if (value === 0n) return [];
    return [this.integer(value > 0n ? value - 1n : -value)];
  }

  private copyNode(other: TermStore, node: number, copiedArguments: readonly number[]): number {
    const literal = other.literalOf(node);
    if (literal !== undefined) return this.literal(literal);
    const operator = other.operatorOf(node);
    if (operator !== undefined) return this.make(operator, copiedArguments);
    return this.fromTree(required(other.variableOf(node), 'the variable to copy'));
  }

  /** The integer for `s N` with a natural N, or for `- N` with a positive N. Otherwise NO_TERM. */
  private makeNumber(operator: number, argument: number): number {
    const value = this.integerOf(argument);
    if (value === undefined) return NO_TERM;
    if (operator === this.successorId) return value >= 0n ? this.integer(value + 1n) : NO_TERM;
    return value > 0n ? this.integer(-value) : NO_TERM;
  }

  private makeList(operator: Operator, args: readonly number[]): number {
    const { id } = operator;
    if (operator.leftIdentity !== operator.rightIdentity) return this.makeListWithOneSidedIdentity(operator, args);
    this.begin();
    for (const argument of args) {
      if (operator.comm) this.insert(id, argument);
      else this.append(id, argument);
    }
    return this.finishList(id);
  }

  /** A left identity vanishes everywhere but at the end of the list, and a right one everywhere but at the start. */
  private makeListWithOneSidedIdentity(operator: Operator, args: readonly number[]): number {
    const elements = args.flatMap((argument) => this.elementsOf(operator, argument));
    const whereIdentityStays = operator.leftIdentity ? elements.length - 1 : 0;
    this.begin();
    for (const [i, element] of elements.entries()) {
      if (element !== this.identities[operator.id] || i === whereIdentityStays) this.push(element);
    }
    return this.finishList(operator.id);
  }

  /** Applies a binary operator that has equational attributes, but is not associative. */
  private makePair(operator: Operator, left: number, right: number): number {
    const identity = this.identities[operator.id];
    if (operator.leftIdentity && left === identity) return right;
    if (operator.rightIdentity && right === identity) return left;
    if (operator.attributes.idem && left === right) return left;
    const isSwapped = operator.comm && this.compare(left, right) > 0;
    this.begin();
    this.push(isSwapped ? right : left);
    this.push(isSwapped ? left : right);
    return this.finish(operator.id);
  }

  private makeDataNode(operator: number, data: readonly number[], sort: number): number {
    this.begin();
    for (const word of data) this.push(word);
    const { top } = this;
    const term = this.intern(operator);
    const isNew = term === top;
    if (isNew) {
      this.words[term + SORT] = sort;
      if (this.hasMemberships[this.operatorIdOf(term)] === 1) this.applyMembershipsToLiteral(term);
    }
    return term;
  }

  /** The least sort that the operator's declarations give to a node. */
  private declaredSortOf(term: number): number {
    const { diagram } = this;
    const operator = this.operators[this.words[term]];
    const first = term + ARGUMENTS;
    const count = this.words[term + COUNT];
    if (count === 0) return diagram.leastRange(operator, operator.ranks).id;
    // `sortOf` may run memberships and so replace `this.words`, which is why that is read afresh each time.
    if (!operator.assoc) {
      let state = operator.id;
      for (let i = 0; i < count; i++) state = diagram.step(state, this.sortOf(this.words[first + i]));
      return state;
    }
    // A flattened list has the sort that it would have if it nested to the left.
    let sort = this.sortOf(this.words[first]);
    for (let i = 1; i < count; i++) {
      const afterLeft = diagram.step(operator.id, sort);
      sort = diagram.step(afterLeft, this.sortOf(this.words[first + i]));
    }
    return sort;
  }

  private assignSort(term: number, declaredSort: number): void {
    this.words[term + SORT] = declaredSort;
    if (this.defersMemberships) this.awaitingMemberships.add(term);
    else if (this.hasMemberships[this.words[term]] === 1) this.applyMemberships(term);
  }

  /** Gives its proper sort to a term that was first built unevaluated, and has now been built in the ordinary way. */
  private catchUpOnMemberships(term: number): void {
    if (this.defersMemberships || !this.awaitingMemberships.has(term)) return;
    this.awaitingMemberships.delete(term);
    this.assignSort(term, this.declaredSortOf(term));
  }

  private sortOfSmallInteger(term: number): number {
    if (this.hasMemberships[this.operatorIdOf(term)] !== 0) return this.refinedSortOf(term);
    if (term > ZERO) return this.positiveSort;
    return term === ZERO ? this.zeroSort : this.negativeSort;
  }

  private refinedSortOf(term: number): number {
    if (!this.refinedNumberSorts.has(term)) {
      this.refinedNumberSorts.set(term, this.numberSorts.of(decodeSmallInteger(term)));
      this.applyMembershipsToLiteral(term);
    }
    return required(this.refinedNumberSorts.get(term), 'the sort of a number');
  }

  /** A literal is as evaluated as it will ever be, so its memberships never wait. */
  private applyMembershipsToLiteral(term: number): void {
    const { defersMemberships } = this;
    this.defersMemberships = false;
    this.applyMemberships(term);
    this.defersMemberships = defersMemberships;
  }
}
