import type { Budget } from '../../../checker/core/budget.js';
import { Fraction } from '../../../checker/core/fraction.js';
import { argumentsOf, type Term, type TermVariable } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import { referenceTo } from '../../parse/signature/sorts.js';
import type { Warn } from '../../parse/syntax/lexer.js';
import { bytesOf, type LiteralValue, textFromBytes } from '../../parse/syntax/literals.js';
import { foldTree } from '../../parse/syntax/tree.js';
import { Heap } from './heap.js';
import { ARGUMENTS, COUNT, NO_TERM, SORT } from './node.js';
import { NumberSorts } from './number-sorts.js';
import { compareBytes, decode, decodeBytes, encode, encodeBytes, isSmall, ZERO } from './payload.js';
import { SortDiagram } from './sort-diagram.js';

/**
 * The terms of one signature. Each is kept once, in a canonical form modulo the equational attributes,
 * with its least sort: so equality is `===`. Numbers count as `0`, `s N` and `- N`, but are kept as numbers.
 */
export class TermStore extends Heap {
  /** Each operator's identity, or NO_TERM. */
  readonly identities: Int32Array;
  /** Operators whose terms memberships may give a lower sort; also those of numbers, if their sorts vary. */
  readonly hasMemberships: Uint8Array;
  /** Called once for each new term of such an operator; it answers through `lowerSort`. */
  applyMemberships: (term: number) => void = () => undefined;
  /** The operators of the nodes for large integers and for variables, which no module declares. */
  readonly largeInteger: number;
  private readonly variable: number;
  private readonly operators: readonly Operator[];
  private readonly diagram: SortDiagram;
  private readonly families: (LiteralValue['family'] | undefined)[] = [];
  /** For 0, the positive and the negative numbers: their operators, and their sorts. */
  private readonly numberOperators: number[];
  private readonly usualNumberSorts: number[];
  private readonly numberSorts: NumberSorts;
  private readonly refinedNumbers = new Map<number, number>();
  private readonly firstNonConstant: number;
  /** Terms built unevaluated, on which memberships have not been tried. */
  private readonly unsettled = new Set<number>();
  private buildingUnevaluated = false;

  constructor(
    readonly signature: Signature,
    budget: Budget,
    warn: Warn,
    withMemberships: readonly Operator[] = [],
  ) {
    super(budget, signature.operators.length + 2);
    const operators = (this.operators = signature.operators);
    this.diagram = new SortDiagram(signature, budget, warn);
    this.largeInteger = operators.length;
    this.variable = operators.length + 1;
    this.firstNonConstant = operators.findLastIndex((operator) => operator.arity === 0) + 1;
    this.families[this.largeInteger] = 'integer';
    for (const family of ['float', 'string', 'qid'] as const) {
      const operator = signature.literalOperator(family);
      if (operator !== undefined) this.families[operator.id] = family;
    }
    const numberOperators = ['zero', 'successor', 'negate'].map((name) => signature.builtin(name));
    this.numberOperators = numberOperators.map((operator) => operator?.id ?? -1);
    this.numberSorts = new NumberSorts(signature, this.diagram);
    this.usualNumberSorts = [0n, 1n, -1n].map((value) => this.numberSorts.of(value));
    this.hasMemberships = new Uint8Array(operators.length + 2);
    for (const { id } of withMemberships) this.hasMemberships[id] = 1;
    if (this.numberSorts.vary) for (const id of this.numberOperators) this.hasMemberships[id] = 1;
    this.identities = new Int32Array(operators.length);
    for (const { id, identity } of operators) if (identity !== undefined) this.identities[id] = this.fromTree(identity);
    this.pin();
  }

  /** Undefined for a variable. */
  operatorOf(term: number): Operator | undefined {
    return this.operators[this.operatorIdOf(term)];
  }

  operatorIdOf(term: number): number {
    if (term < 0) return this.numberOperators[term > ZERO ? 1 : term === ZERO ? 0 : 2];
    const operator = this.words[term];
    return operator === this.largeInteger ? this.numberOperators[this.words[term + ARGUMENTS] > 0 ? 1 : 2] : operator;
  }

  argumentsOf(term: number): number[] {
    const { words } = this;
    if (term < 0 || words[term] === this.largeInteger) {
      const value = this.integerOf(term) as bigint;
      return value === 0n ? [] : [this.integer(value > 0n ? value - 1n : -value)];
    }
    const args: number[] = [];
    if (!this.holdsData(words[term]))
      for (let i = 0; i < words[term + COUNT]; i++) args.push(words[term + ARGUMENTS + i]);
    return args;
  }

  /** The term as a list under an associative operator: its arguments, or itself alone, or nothing. */
  elementsOf(operator: Operator, term: number): number[] {
    if (term > 0 && this.words[term] === operator.id) return this.argumentsOf(term);
    const vanishes = term === this.identities[operator.id] && operator.leftIdentity && operator.rightIdentity;
    return term === NO_TERM || vanishes ? [] : [term];
  }

  sortOf(term: number): number {
    if (term >= 0) return this.words[term + SORT];
    const sign = term > ZERO ? 1 : term === ZERO ? 0 : 2;
    return this.hasMemberships[this.numberOperators[sign]] === 0
      ? this.usualNumberSorts[sign]
      : this.refinedSortOf(term);
  }

  lowerSort(term: number, sort: number): void {
    if (term < 0) this.refinedNumbers.set(term, sort);
    else this.words[term + SORT] = sort;
  }

  literalOf(term: number): LiteralValue | undefined {
    if (term < 0) return { family: 'integer', value: BigInt(term - ZERO) };
    const family = this.families[this.words[term]];
    return family && decode(family, this.dataOf(term));
  }

  isLiteral(term: number): boolean {
    return term < 0 || this.families[this.words[term]] !== undefined;
  }

  integerOf(term: number): bigint | undefined {
    return term < 0 || this.words[term] === this.largeInteger ? (this.literalOf(term)?.value as bigint) : undefined;
  }

  fractionOf(term: number): Fraction | undefined {
    const divided = this.operatorOf(term)?.builtin === 'divide';
    const [numerator, denominator] = divided
      ? this.argumentsOf(term).map((each) => this.integerOf(each))
      : [this.integerOf(term), 1n];
    return numerator === undefined || denominator === undefined || denominator <= 0n
      ? undefined
      : new Fraction(numerator, denominator);
  }

  variableOf(term: number): TermVariable | undefined {
    if (term < 0 || this.words[term] !== this.variable) return undefined;
    const name = textFromBytes(decodeBytes(this.dataOf(term).subarray(1)));
    return { type: 'variable', name, sort: referenceTo(this.signature.sorts.all[this.words[term + SORT]]) };
  }

  integer(value: bigint): number {
    return this.literal({ family: 'integer', value });
  }

  fraction({ numerator, denominator }: Fraction): number {
    if (denominator === 1n) return this.integer(numerator);
    return this.make(this.signature.builtin('divide') as Operator, [
      this.integer(numerator),
      this.integer(denominator),
    ]);
  }

  literal(literal: LiteralValue): number {
    if (literal.family === 'integer') {
      if (isSmall(literal.value)) return Number(literal.value) + ZERO;
      return this.dataNode(this.largeInteger, encode(literal), this.numberSorts.of(literal.value));
    }
    // The narrower sort, Char or FiniteFloat, is declared first.
    const { id, ranks } = this.signature.literalOperator(literal.family) as Operator;
    const narrow = literal.family === 'float' ? Number.isFinite(literal.value) : literal.value.length === 1;
    return this.dataNode(id, encode(literal), ranks[narrow ? 0 : ranks.length - 1].range.id);
  }

  /** The term as it was written, with no equation applied. */
  fromTree(tree: Term): number {
    return this.unevaluated(() =>
      foldTree<Term, number>(tree, argumentsOf, (node, args) => {
        if (node.type === 'application') return this.make(this.signature.resolve(node.operator), args);
        if (node.type === 'literal') return this.literal(node.literal);
        const { id } = this.signature.sorts.get(node.sort);
        return this.dataNode(this.variable, [id, ...encodeBytes(bytesOf(node.name))], id);
      }),
    );
  }

  /** The same term, from another store of this signature. */
  copyFrom(other: TermStore, term: number): number {
    const copies = new Map<number, number>();
    const childrenOf = (node: number): number[] =>
      copies.has(node) || other.isLiteral(node) ? [] : other.argumentsOf(node);
    return foldTree<number, number>(term, childrenOf, (node, args) => {
      const [operator, literal] = [other.operatorOf(node), other.literalOf(node)];
      const copy =
        copies.get(node) ??
        (literal
          ? this.literal(literal)
          : operator
            ? this.make(operator, args)
            : this.fromTree(other.variableOf(node) as TermVariable));
      copies.set(node, copy);
      return copy;
    });
  }

  /** Builds terms that may not be in normal form. The conditions of memberships could loop on those. */
  unevaluated(build: () => number): number {
    this.buildingUnevaluated = this.hasMemberships.includes(1);
    try {
      return build();
    } finally {
      if (this.buildingUnevaluated) this.pin();
      this.buildingUnevaluated = false;
    }
  }

  make(operator: Operator, args: readonly number[]): number {
    const { id } = operator;
    if (id === this.numberOperators[0]) return ZERO;
    if (id === this.numberOperators[1] || id === this.numberOperators[2]) {
      const value = this.integerOf(args[0]) ?? -1n;
      if (id === this.numberOperators[1] ? value >= 0n : value > 0n)
        return this.integer(id === this.numberOperators[1] ? value + 1n : -value);
    }
    if (!operator.assoc && !operator.isFree) return this.makePair(operator, args[0], args[1]);
    this.begin();
    if (!operator.assoc) for (const argument of args) this.push(argument);
    else if (operator.comm) for (const argument of args) this.insert(id, argument);
    else if (operator.leftIdentity === operator.rightIdentity) for (const argument of args) this.append(id, argument);
    else {
      const elements = args.flatMap((argument) => this.elementsOf(operator, argument));
      const stays = operator.leftIdentity ? elements.length - 1 : 0;
      this.begin();
      for (const [i, element] of elements.entries())
        if (element !== this.identities[id] || i === stays) this.push(element);
    }
    return operator.assoc ? this.finishList(id) : this.finish(id);
  }

  /** Adds a term to the end of the list being built, flattening it and dropping an identity. */
  append(operator: number, term: number): void {
    if (term > 0 && this.words[term] === operator) this.appendSlice(operator, term, 0, this.words[term + COUNT]);
    else if (term !== this.identities[operator] && term !== NO_TERM) this.push(term);
  }

  /** Adds some elements of a list, which may be a lone element. */
  appendSlice(operator: number, term: number, from: number, to: number): void {
    if (term < 0 || this.words[term] !== operator) return from < to ? this.push(term) : undefined;
    this.reserve(to - from);
    const { words } = this;
    let { end } = this;
    for (let i = term + ARGUMENTS + from; i < term + ARGUMENTS + to; i++) words[end++] = words[i];
    this.end = end;
  }

  /** Adds a term to the multiset being built, keeping that sorted. */
  insert(operator: number, term: number): void {
    if (term === this.identities[operator] || term === NO_TERM) return;
    const isList = term > 0 && this.words[term] === operator;
    const count = isList ? this.words[term + COUNT] : 1;
    this.reserve(count);
    const { words } = this;
    const first = this.top + ARGUMENTS;
    let old = this.end - 1;
    this.end += count;
    for (let i = count - 1; i >= 0; i--) {
      const element = isList ? words[term + ARGUMENTS + i] : term;
      for (; old >= first && this.compare(words[old], element) > 0; old--) words[old + i + 1] = words[old];
      words[old + i + 1] = element;
    }
  }

  /** Finishes a list or a multiset, which may be left with one element or none. */
  finishList(operator: number): number {
    const count = this.end - this.top - ARGUMENTS;
    return count > 1 ? this.finish(operator) : count === 1 ? this.words[this.end - 1] : this.identities[operator];
  }

  finish(operator: number): number {
    const { top } = this;
    const term = this.intern(operator);
    if (term === top || (this.unsettled.size > 0 && !this.buildingUnevaluated && this.unsettled.delete(term))) {
      this.settle(term, this.declaredSortOf(term));
    }
    return term;
  }

  /** A total order that depends on nothing but the terms, and agrees with Maude's in the usual cases. */
  compare(first: number, second: number): number {
    const { words } = this;
    while (first !== second) {
      if (first < 0 || second < 0)
        return first >= ZERO && first < 0 && second >= ZERO && second < 0
          ? first - second
          : this.compareLeaves(first, second);
      const operator = words[first];
      if (operator !== words[second]) {
        return operator < this.largeInteger && words[second] < this.largeInteger
          ? operator - words[second]
          : this.compareLeaves(first, second);
      }
      if (this.holdsData(operator)) {
        const isText = this.families[operator] === 'string' || this.families[operator] === 'qid';
        return isText ? compareBytes(words, first + ARGUMENTS, second + ARGUMENTS) : this.compareLeaves(first, second);
      }
      let i = COUNT;
      while (words[first + i] === words[second + i]) i++;
      if (i === COUNT) return words[first + COUNT] - words[second + COUNT];
      first = words[first + i];
      second = words[second + i];
    }
    return 0;
  }

  protected holdsData(operator: number): boolean {
    return operator >= this.largeInteger || this.families[operator] !== undefined;
  }

  private compareLeaves(first: number, second: number): number {
    const [a, b] = [first, second].map((term) =>
      this.variableOf(term) ? this.firstNonConstant - 0.5 : this.operatorIdOf(term),
    );
    if (a !== b) return a - b;
    const [left, right] = [first, second].map((term) => {
      const variable = this.variableOf(term);
      const value = variable ? `${variable.name}:${variable.sort}` : this.literalOf(term)?.value;
      return typeof value === 'bigint' && value < 0n ? -value : value;
    });
    return left === undefined ? 1 : right === undefined || left < right ? -1 : 1;
  }

  private makePair(operator: Operator, left: number, right: number): number {
    const identity = this.identities[operator.id];
    if (operator.leftIdentity && left === identity) return right;
    if ((operator.rightIdentity && right === identity) || (operator.attributes.idem && left === right)) return left;
    const swapped = operator.comm && this.compare(left, right) > 0;
    this.begin();
    this.push(swapped ? right : left);
    this.push(swapped ? left : right);
    return this.finish(operator.id);
  }

  private declaredSortOf(term: number): number {
    const { diagram } = this;
    const operator = this.operators[this.words[term]];
    const first = term + ARGUMENTS;
    const count = this.words[term + COUNT];
    if (count === 0) return diagram.leastRange(operator, operator.ranks).id;
    if (!operator.assoc) {
      let state = operator.id;
      for (let i = 0; i < count; i++) state = diagram.step(state, this.sortOf(this.words[first + i]));
      return state;
    }
    let sort = this.sortOf(this.words[first]);
    for (let i = 1; i < count; i++)
      sort = diagram.step(diagram.step(operator.id, sort), this.sortOf(this.words[first + i]));
    return sort;
  }

  private settle(term: number, declaredSort: number): void {
    this.words[term + SORT] = declaredSort;
    if (this.buildingUnevaluated) this.unsettled.add(term);
    else if (this.hasMemberships[this.operatorIdOf(term)] === 1) this.applyMemberships(term);
  }

  private dataNode(operator: number, data: readonly number[], sort: number): number {
    this.begin();
    for (const word of data) this.push(word);
    const { top } = this;
    const term = this.intern(operator);
    if (term !== top) return term;
    // A literal is as evaluated as it will ever be.
    const { buildingUnevaluated } = this;
    this.buildingUnevaluated = false;
    this.settle(term, sort);
    this.buildingUnevaluated = buildingUnevaluated;
    return term;
  }

  private dataOf(term: number): Int32Array {
    return this.words.subarray(term + ARGUMENTS, term + ARGUMENTS + this.words[term + COUNT]);
  }

  private refinedSortOf(term: number): number {
    if (!this.refinedNumbers.has(term)) {
      const { buildingUnevaluated } = this;
      this.refinedNumbers.set(term, this.numberSorts.of(BigInt(term - ZERO)));
      this.buildingUnevaluated = false;
      this.applyMemberships(term);
      this.buildingUnevaluated = buildingUnevaluated;
    }
    return this.refinedNumbers.get(term) as number;
  }
}
