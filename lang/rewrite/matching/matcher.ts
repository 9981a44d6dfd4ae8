// Complete matching modulo any mix of associativity, commutativity, identity and idempotence, by backtracking.
// The order of work in a multiset is that of Eker, "Associative-commutative rewriting on large terms" (2003).

import type { Operator } from '../../parse/signature/operator.js';
import { NO_TERM } from '../terms/node.js';
import type { TermStore } from '../terms/store.js';
import { isStable, type Pattern, type PatternApplication } from './pattern.js';
import type { Shapes } from './shapes.js';

export type Bindings = (number | undefined)[];

/** Yields once for each solution, which is in the bindings until the next is asked for. */
export type Solutions = Generator<void, void, void>;

interface Multiset {
  readonly operator: Operator;
  readonly elements: readonly number[];
  /** How many of each are still to be given out. */
  readonly counts: number[];
}

/** A pattern of a multiset, and how often it occurs there. */
type Share = readonly [Pattern, number];

export class Matcher {
  private steps = 0;

  constructor(
    private readonly store: TermStore,
    private readonly shapes: Shapes,
  ) {}

  *match(pattern: Pattern, subject: number, bindings: Bindings): Solutions {
    const { store } = this;
    if ((++this.steps & 1023) === 0) store.budget.poll();
    if (pattern.type === 'literal') {
      if (subject === store.literal(pattern.literal)) yield;
    } else if (pattern.type === 'application') {
      const { operator, args } = pattern;
      if (operator.assoc)
        yield* operator.comm ? this.multiset(pattern, subject, bindings) : this.list(pattern, subject, bindings);
      else for (const parts of this.decompositions(operator, subject)) yield* this.matchAll(args, parts, bindings);
    } else if (bindings[pattern.index] !== undefined) {
      if (bindings[pattern.index] === subject) yield;
    } else if (
      pattern.extension ||
      store.signature.sorts.leq(store.signature.sorts.all[store.sortOf(subject)], pattern.sort)
    ) {
      bindings[pattern.index] = subject;
      yield;
      bindings[pattern.index] = undefined;
    }
  }

  *matchAll(patterns: readonly Pattern[], subjects: readonly number[], bindings: Bindings, from = 0): Solutions {
    if (from === patterns.length) return yield;
    const solutions = this.match(patterns[from], subjects[from], bindings);
    while (!solutions.next().done) yield* this.matchAll(patterns, subjects, bindings, from + 1);
  }

  /** The argument lists from which an operator that is not associative makes the subject. */
  private decompositions(operator: Operator, subject: number): number[][] {
    const { store } = this;
    const found = store.operatorOf(subject) === operator ? [store.argumentsOf(subject)] : [];
    if (operator.isFree) return found;
    const identity = store.identities[operator.id];
    if (operator.comm && found.length > 0) found.push(found[0].toReversed());
    if (operator.leftIdentity) found.push([identity, subject]);
    if (operator.rightIdentity) found.push([subject, identity]);
    if (operator.attributes.idem) found.push([subject, subject]);
    return found.filter(
      ([left, right], i) => found.findIndex((other) => other[0] === left && other[1] === right) === i,
    );
  }

  private *list({ operator, args }: PatternApplication, subject: number, bindings: Bindings): Solutions {
    const { store, shapes } = this;
    const elements = store.elementsOf(operator, subject);
    const identity = store.identities[operator.id];
    const oneSided = operator.leftIdentity !== operator.rightIdentity;
    const least = args.map((pattern): number =>
      isExtension(pattern) || shapes.mayBeIdentity(operator, pattern) ? 0 : 1,
    );
    const values: number[] = [];
    const place = function* (this: Matcher, index: number, from: number): Solutions {
      // An identity on one side only vanishes in some places; rebuilding the list is the simplest test.
      if (index === args.length) return !oneSided || store.make(operator, values) === subject ? yield : undefined;
      const pattern = args[index];
      const room = elements.length - from - least.slice(index + 1).reduce((a, b) => a + b, 0);
      const most = Math.min(room, isExtension(pattern) || shapes.mayBeList(operator, pattern) ? room : 1);
      for (let length = Math.max(least[index], index === args.length - 1 ? room : 0); length <= most; length++) {
        const slice = elements.slice(from, from + length);
        const padded = operator.leftIdentity ? [...slice, identity] : [identity, ...slice];
        const candidates = [
          this.join(operator, slice, pattern),
          ...(oneSided && !isExtension(pattern) ? [store.make(operator, padded)] : []),
        ];
        for (const value of new Set(candidates)) {
          values[index] = value;
          const solutions = this.match(pattern, value, bindings);
          while (!solutions.next().done) yield* place.call(this, index + 1, from + length);
        }
      }
    };
    yield* place.call(this, 0, 0);
  }

  private *multiset({ operator, args }: PatternApplication, subject: number, bindings: Bindings): Solutions {
    const [elements, counts]: number[][] = [[], []];
    for (const element of this.store.elementsOf(operator, subject)) {
      if (element === elements.at(-1)) counts[counts.length - 1]++;
      else counts[elements.push(element) - 1] = 1;
    }
    const shares = new Map<Pattern, number>();
    for (const pattern of args) shares.set(pattern, (shares.get(pattern) ?? 0) + 1);
    const lateness = ([pattern, times]: Share): number => {
      if (pattern.type === 'variable' && bindings[pattern.index] !== undefined) return 0;
      return isExtension(pattern)
        ? 5
        : isStable(pattern)
          ? 1
          : this.shapes.isElement(operator, pattern)
            ? 2
            : times > 1
              ? 3
              : 4;
    };
    yield* this.shareOut(
      { operator, elements, counts },
      [...shares].sort((a, b) => lateness(a) - lateness(b)),
      bindings,
    );
  }

  private *shareOut(multiset: Multiset, shares: readonly Share[], bindings: Bindings): Solutions {
    const { operator, elements, counts } = multiset;
    if (shares.length === 0) return counts.every((count) => count === 0) ? yield : undefined;
    const [[pattern, times], ...later] = shares;
    for (const portion of this.portions(multiset, shares, bindings)) {
      const taken = portion.map((index) => elements[index]);
      if (taken.length === 0 && !isExtension(pattern) && operator.identity === undefined) continue;
      for (const index of portion) counts[index] -= times;
      if (portion.every((index) => counts[index] >= 0)) {
        const solutions = this.match(pattern, this.join(operator, taken, pattern), bindings);
        while (!solutions.next().done) yield* this.shareOut(multiset, later, bindings);
      }
      for (const index of portion) counts[index] += times;
    }
  }

  /** What the first share may take: indexes of elements, each as often as it is taken. */
  private *portions(
    { operator, elements, counts }: Multiset,
    [[pattern, times], ...later]: readonly Share[],
    bindings: Bindings,
  ): Generator<number[]> {
    const { store, shapes } = this;
    const bound = pattern.type === 'variable' ? bindings[pattern.index] : undefined;
    if (bound !== undefined) {
      const portion = store.elementsOf(operator, bound).map((element) => elements.indexOf(element));
      if (!portion.includes(-1)) yield portion;
      return;
    }
    if (!isExtension(pattern) && !shapes.mayBeList(operator, pattern)) {
      for (const index of elements.keys()) if (counts[index] >= times) yield [index];
      if (shapes.mayBeIdentity(operator, pattern)) yield [];
      return;
    }
    const fits = (taker: Pattern, index: number): boolean =>
      taker.type !== 'variable' || shapes.elementSorts(operator, taker.sort).has(store.sortOf(elements[index]));
    const most = counts.map((count, index) => (fits(pattern, index) ? Math.floor(count / times) : 0));
    const least = counts.map((count, index) =>
      later.some(([taker]) => fits(taker, index)) ? 0 : Math.ceil(count / times),
    );
    if (least.some((count, index) => count > most[index])) return;
    // Before an extension, the most first, as Maude does. Otherwise the fewest first, but none last.
    const greedy = later.length === 1 && isExtension(later[0][0]);
    const [start, stop] = greedy ? [most, least] : [least, most];
    const taken = [...start];
    let noneSkipped = false;
    for (;;) {
      const portion = taken.flatMap((count, index) => new Array<number>(count).fill(index));
      if (portion.length > 0) yield portion;
      else noneSkipped = true;
      const digit = taken.findIndex((count, index) => count !== stop[index]);
      if (digit === -1) break;
      for (let index = 0; index < digit; index++) taken[index] = start[index];
      taken[digit] += greedy ? -1 : 1;
    }
    if (noneSkipped) yield [];
  }

  private join(operator: Operator, elements: readonly number[], pattern: Pattern): number {
    if (elements.length > 0) return elements.length === 1 ? elements[0] : this.store.make(operator, elements);
    return isExtension(pattern) ? NO_TERM : this.store.identities[operator.id];
  }
}

export function isExtension(pattern: Pattern): boolean {
  return pattern.type === 'variable' && pattern.extension === true;
}
