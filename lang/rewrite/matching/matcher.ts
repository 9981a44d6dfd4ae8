// The complete matcher: it finds every match modulo any mix of associativity, commutativity, identity and
// idempotence, by backtracking. The interpreter always uses it, and the compiled engine falls back on it.
// The order of work in a multiset is that of Eker, "Associative-commutative rewriting on large terms" (2003).
// test/lang/rewrite/matching.test.ts compares it with brute force.

import type { Operator } from '../../parse/signature/operator.js';
import { NO_TERM } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';
import { isExtension, isStable, type Pattern, type PatternApplication, type PatternVariable } from './pattern.js';
import { portionsWithin } from './portions.js';
import type { Shapes } from './shapes.js';

/** By the index of a variable, its value if it is bound. */
export type Bindings = (number | undefined)[];

/** Yields once for each solution, which stays in the bindings until the next is asked for. */
export type Solutions = Generator<void, void, void>;

const STEPS_BETWEEN_POLLS = 1024;

/** A match in progress under an operator that is associative, but not commutative. */
interface ListProblem {
  readonly operator: Operator;
  readonly patterns: readonly Pattern[];
  readonly subject: number;
  readonly elements: readonly number[];
  /** For each pattern, the fewest elements that it can take: 0 or 1. */
  readonly minLengths: readonly number[];
  /** For each pattern that has been placed, the term that it matched. */
  readonly values: number[];
}

/** The subject of a match in progress under an associative and commutative operator. */
interface Multiset {
  readonly operator: Operator;
  /** The distinct elements. */
  readonly elements: readonly number[];
  /** How many of each are still to be given out. */
  readonly counts: number[];
}

/** An argument of a multiset pattern, and how often it occurs there. */
interface Share {
  readonly pattern: Pattern;
  readonly times: number;
}

/** The order in which the arguments of a multiset pattern are served. Those with the fewest choices go first. */
const TURN = { bound: 0, stable: 1, oneElement: 2, repeated: 3, anyPortion: 4, extension: 5 };

export class Matcher {
  private steps = 0;

  constructor(
    private readonly store: TermStore,
    private readonly shapes: Shapes,
  ) {}

  /** Extends the bindings in each way that makes the pattern equal to the subject, and at the end restores them. */
  *match(pattern: Pattern, subject: number, bindings: Bindings): Solutions {
    this.countStep();
    if (pattern.type === 'literal') {
      if (subject === this.store.literal(pattern.literal)) yield;
    } else if (pattern.type === 'application') {
      const { operator, args } = pattern;
      if (operator.assoc && operator.comm) yield* this.matchMultiset(pattern, subject, bindings);
      else if (operator.assoc) yield* this.matchList(pattern, subject, bindings);
      else for (const parts of this.decompositions(operator, subject)) yield* this.matchAll(args, parts, bindings);
    } else if (bindings[pattern.index] !== undefined) {
      if (bindings[pattern.index] === subject) yield;
    } else if (this.canBind(pattern, subject)) {
      bindings[pattern.index] = subject;
      yield;
      bindings[pattern.index] = undefined;
    }
  }

  /** Matches each pattern, from index `from` on, against the subject at the same index. */
  *matchAll(patterns: readonly Pattern[], subjects: readonly number[], bindings: Bindings, from = 0): Solutions {
    if (from === patterns.length) {
      yield;
      return;
    }
    const solutions = this.match(patterns[from], subjects[from], bindings);
    while (!solutions.next().done) yield* this.matchAll(patterns, subjects, bindings, from + 1);
  }

  private countStep(): void {
    this.steps++;
    if (this.steps < STEPS_BETWEEN_POLLS) return;
    this.steps = 0;
    this.store.budget.poll();
  }

  private canBind(variable: PatternVariable, subject: number): boolean {
    if (variable.extension) return true;
    const { sorts } = this.store.signature;
    return sorts.leq(sorts.all[this.store.sortOf(subject)], variable.sort);
  }

  /** The distinct argument lists from which an operator that is not associative makes the subject. */
  private decompositions(operator: Operator, subject: number): number[][] {
    const { store } = this;
    const found = store.operatorOf(subject) === operator ? [store.argumentsOf(subject)] : [];
    if (operator.isFree) return found;
    const identity = store.identities[operator.id];
    if (operator.comm && found.length > 0) found.push(found[0].toReversed());
    if (operator.leftIdentity) found.push([identity, subject]);
    if (operator.rightIdentity) found.push([subject, identity]);
    if (operator.attributes.idem) found.push([subject, subject]);
    const firstIndexOf = ([left, right]: number[]): number =>
      found.findIndex(([otherLeft, otherRight]) => otherLeft === left && otherRight === right);
    return found.filter((pair, i) => firstIndexOf(pair) === i);
  }

  private matchList({ operator, args }: PatternApplication, subject: number, bindings: Bindings): Solutions {
    const elements = this.store.elementsOf(operator, subject);
    const minLengths = args.map((pattern) =>
      isExtension(pattern) || this.shapes.mayBeIdentity(operator, pattern) ? 0 : 1,
    );
    return this.placeInList({ operator, patterns: args, subject, elements, minLengths, values: [] }, 0, 0, bindings);
  }

  /** Gives the elements from `from` on to the patterns from `index` on. Each pattern tries its shortest run first. */
  private *placeInList(list: ListProblem, index: number, from: number, bindings: Bindings): Solutions {
    const { operator, patterns, elements, minLengths, values } = list;
    if (index === patterns.length) {
      // A one-sided identity vanishes only in some places. Rebuilding the list is the simplest test that it did.
      if (!hasOneSidedIdentity(operator) || this.store.make(operator, values) === list.subject) yield;
      return;
    }
    const pattern = patterns[index];
    const neededLater = minLengths.slice(index + 1).reduce((sum, length) => sum + length, 0);
    const room = elements.length - from - neededLater;
    const mayBeSeveral = isExtension(pattern) || this.shapes.mayBeList(operator, pattern);
    const isLast = index === patterns.length - 1;
    const minLength = Math.max(minLengths[index], isLast ? room : 0);
    const maxLength = mayBeSeveral ? room : Math.min(room, 1);
    for (let length = minLength; length <= maxLength; length++) {
      for (const value of this.valuesOfRun(operator, elements.slice(from, from + length), pattern)) {
        values[index] = value;
        const solutions = this.match(pattern, value, bindings);
        while (!solutions.next().done) yield* this.placeInList(list, index + 1, from + length, bindings);
      }
    }
  }

  /** The terms that a run of elements may have come from. One may have held a one-sided identity that vanished. */
  private valuesOfRun(operator: Operator, run: readonly number[], pattern: Pattern): number[] {
    const joined = this.join(operator, run, pattern);
    if (!hasOneSidedIdentity(operator) || isExtension(pattern)) return [joined];
    const identity = this.store.identities[operator.id];
    const padded = this.store.make(operator, operator.leftIdentity ? [...run, identity] : [identity, ...run]);
    return padded === joined ? [joined] : [joined, padded];
  }

  private matchMultiset({ operator, args }: PatternApplication, subject: number, bindings: Bindings): Solutions {
    const occurrences = new Map<Pattern, number>();
    for (const pattern of args) occurrences.set(pattern, (occurrences.get(pattern) ?? 0) + 1);
    const shares: Share[] = [];
    for (const [pattern, times] of occurrences) shares.push({ pattern, times });
    shares.sort((a, b) => this.turnOf(operator, a, bindings) - this.turnOf(operator, b, bindings));
    return this.shareOut(this.multisetOf(operator, subject), shares, bindings);
  }

  private multisetOf(operator: Operator, subject: number): Multiset {
    const elements: number[] = [];
    const counts: number[] = [];
    // The elements are sorted, so equal ones lie together.
    for (const element of this.store.elementsOf(operator, subject)) {
      if (element === elements.at(-1)) {
        counts[counts.length - 1]++;
      } else {
        elements.push(element);
        counts.push(1);
      }
    }
    return { operator, elements, counts };
  }

  private turnOf(operator: Operator, { pattern, times }: Share, bindings: Bindings): number {
    if (pattern.type === 'variable' && bindings[pattern.index] !== undefined) return TURN.bound;
    if (isExtension(pattern)) return TURN.extension;
    if (isStable(pattern)) return TURN.stable;
    if (this.shapes.isElement(operator, pattern)) return TURN.oneElement;
    return times > 1 ? TURN.repeated : TURN.anyPortion;
  }

  /** Gives each share a portion in turn, in every way that leaves nothing over. */
  private *shareOut(multiset: Multiset, shares: readonly Share[], bindings: Bindings): Solutions {
    const { operator, elements, counts } = multiset;
    if (shares.length === 0) {
      if (counts.every((count) => count === 0)) yield;
      return;
    }
    const [share, ...later] = shares;
    const { pattern, times } = share;
    const mayBeEmpty = isExtension(pattern) || operator.identity !== undefined;
    for (const portion of this.portionsFor(multiset, share, later, bindings)) {
      if (portion.length === 0 && !mayBeEmpty) continue;
      for (const index of portion) counts[index] -= times;
      if (portion.every((index) => counts[index] >= 0)) {
        const taken = portion.map((index) => elements[index]);
        const solutions = this.match(pattern, this.join(operator, taken, pattern), bindings);
        while (!solutions.next().done) yield* this.shareOut(multiset, later, bindings);
      }
      for (const index of portion) counts[index] += times;
    }
  }

  /** The portions that a share may take: lists of indexes of elements, each as often as it is taken. */
  private portionsFor(
    multiset: Multiset,
    share: Share,
    later: readonly Share[],
    bindings: Bindings,
  ): Iterable<number[]> {
    const { operator, elements } = multiset;
    const { pattern } = share;
    const value = pattern.type === 'variable' ? bindings[pattern.index] : undefined;
    if (value !== undefined) {
      const portion = this.store.elementsOf(operator, value).map((element) => elements.indexOf(element));
      return portion.includes(-1) ? [] : [portion];
    }
    const mayBeSeveral = isExtension(pattern) || this.shapes.mayBeList(operator, pattern);
    return mayBeSeveral ? this.portionsOfAnySize(multiset, share, later) : this.portionsOfOne(multiset, share);
  }

  private *portionsOfOne({ operator, counts }: Multiset, { pattern, times }: Share): Generator<number[]> {
    for (const index of counts.keys()) {
      if (counts[index] >= times) yield [index];
    }
    if (this.shapes.mayBeIdentity(operator, pattern)) yield [];
  }

  /** A share can take only elements that fit its sort, and must take all those that fit no later share. */
  private portionsOfAnySize(multiset: Multiset, share: Share, later: readonly Share[]): Generator<number[]> {
    const { operator, elements, counts } = multiset;
    const fits = ({ pattern }: Share, index: number): boolean =>
      pattern.type !== 'variable' ||
      this.shapes.elementSorts(operator, pattern.sort).has(this.store.sortOf(elements[index]));
    const max = counts.map((count, index) => (fits(share, index) ? Math.floor(count / share.times) : 0));
    const min = counts.map((count, index) =>
      later.some((other) => fits(other, index)) ? 0 : Math.ceil(count / share.times),
    );
    // Maude leaves as little as it can to an extension.
    const largestFirst = later.length === 1 && isExtension(later[0].pattern);
    return portionsWithin({ min, max }, largestFirst);
  }

  /** The term that a pattern must match if it is to stand for these elements. */
  private join(operator: Operator, elements: readonly number[], pattern: Pattern): number {
    if (elements.length > 1) return this.store.make(operator, elements);
    if (elements.length === 1) return elements[0];
    return isExtension(pattern) ? NO_TERM : this.store.identities[operator.id];
  }
}

function hasOneSidedIdentity(operator: Operator): boolean {
  return operator.leftIdentity !== operator.rightIdentity;
}
