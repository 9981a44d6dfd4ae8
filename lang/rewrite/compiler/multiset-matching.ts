// Compiles matching under an associative and commutative operator, for a pattern that is some single elements and at
// most one rest. There is a nested loop for each element, and the rest takes what they leave.
//
// The loops rely on the subject's elements being sorted, first of all by operator: they skip what cannot match, and
// try equal elements only once. test/lang/rewrite/matching.test.ts checks that each solution is still found exactly
// once.

import { isNumberOperator, type Operator } from '../../parse/signature/operator.js';
import { isExtension, type Pattern, type PatternApplication } from '../matching/pattern.js';
import { ARGUMENTS } from '../terms/node.js';
import { ListView } from './list-view.js';
import type { MatchWriter } from './match-writer.js';
import { tryMatchSplit } from './multiset-split.js';
import { canMask, forEachLeft, goneCount, isGone, maskWithout, type Remainder } from './remainder.js';

/** Larger than the id of any operator and the index of any variable. */
const FAR = 2 ** 30;

/** An element of the pattern that has been given an element of the subject. */
interface Placed {
  readonly pattern: Pattern;
  /** The name of its index in the subject. */
  readonly index: string;
  readonly top: Operator | undefined;
}

/** Writes the match and returns true, if the pattern has a shape that has code of its own. */
export function tryMatchMultiset(writer: MatchWriter, pattern: PatternApplication, subject: Remainder): boolean {
  const { operator, args } = pattern;
  const rests = args.filter((argument) => isExtension(argument) || !writer.unit.shapes.isElement(operator, argument));
  if (rests.length > 1) return tryMatchSplit(writer, pattern, subject);
  const elements = args.filter((argument) => !rests.includes(argument));
  const search = new ElementSearch(writer, pattern, subject);
  for (const element of inSearchOrder(writer, elements)) search.place(element);
  if (rests.length === 1) search.matchRest(rests[0]);
  return true;
}

/** The operator by which the element is sorted among the others, if its pattern tells. */
function sortingOperatorOf(element: Pattern): Operator | undefined {
  if (element.type !== 'application' || element.operator.collapses) return undefined;
  return isNumberOperator(element.operator) ? undefined : element.operator;
}

/**
 * Bound variables come first, then the other patterns in the order of their operators, and unbound variables last.
 * The occurrences of one variable come one after another.
 */
function inSearchOrder(writer: MatchWriter, elements: readonly Pattern[]): Pattern[] {
  const rankOf = (element: Pattern): number => {
    if (element.type !== 'variable') return sortingOperatorOf(element)?.id ?? -1;
    return writer.bindings.has(element) ? element.index - FAR : element.index + FAR;
  };
  return elements.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** Writes the nested loops for one multiset, and keeps track of the indexes that the outer ones have taken. */
class ElementSearch {
  private readonly view: ListView;
  private readonly placed: Placed[] = [];

  constructor(
    private readonly writer: MatchWriter,
    pattern: PatternApplication,
    private readonly subject: Remainder,
  ) {
    this.view = new ListView(writer, pattern, subject.term, goneCount(subject));
  }

  /** Writes the search for one element. They must be given in search order. */
  place(pattern: Pattern): void {
    const previous = this.placed.at(-1);
    const isRepeated = pattern.type === 'variable' && previous?.pattern === pattern;
    const top = sortingOperatorOf(pattern);
    const index = isRepeated ? this.takeNext(previous.index) : this.openLoop(top);
    const element = this.writer.code.declare(this.view.at(index));
    if (top !== undefined) this.requireOperator(element, top);
    if (!isRepeated) this.requireFirstFree(index, element, top);
    this.writer.matchElement(pattern, element);
    this.placed.push({ pattern, index, top });
  }

  /** Matches a pattern against all the elements that have not been taken. */
  matchRest(pattern: Pattern): void {
    const { subject } = this;
    const { code } = this.writer;
    const taken = this.placed.map(({ index }) => index);
    const size = `(${this.view.size} - ${taken.length})`;
    const forEach = (write: (element: string) => void): void =>
      code.block(`if (${size} > 0)`, () => {
        forEachLeft(code, subject, (element, index) => {
          code.require(taken.map((other) => `${index} !== ${other}`).join(' && '));
          write(element);
        });
      });
    const push = (): void => forEach((element) => code.line(`store.push(${element});`));
    const masked = { term: subject.term, mask: maskWithout(subject, taken), when: canMask(subject.term, size) };
    this.view.matchPortion(pattern, { size, push, forEach, masked });
  }

  /** Equal elements lie together, so a variable that is repeated can only match the very next one. */
  private takeNext(previousIndex: string): string {
    const { code } = this.writer;
    const index = code.declare(`${previousIndex} + 1`);
    code.require(`${index} < ${this.view.end}`);
    return index;
  }

  /** Opens a loop over the subject, and gives the name of its index. */
  private openLoop(top: Operator | undefined): string {
    const { code } = this.writer;
    const index = code.freshName();
    code.openLoop(index, this.startFor(top), this.view.end);
    return index;
  }

  /** The elements with an operator lie after any with an earlier one, so their search can start past such a match. */
  private startFor(top: Operator | undefined): string {
    if (top === undefined) return '0';
    const earlierTop = this.placed.findLast((other) => other.top !== undefined && other.top.id < top.id)?.top;
    if (earlierTop === undefined) return '0';
    const [earlier] = this.placed.filter((other) => other.top === earlierTop);
    return `${earlier.index} + 1`;
  }

  /** Goes on only with an element that has the operator, and ends the loop at one that has a later operator. */
  private requireOperator(element: string, top: Operator): void {
    const { code, unit } = this.writer;
    // Large integers and variables have the highest ids, but are not sorted by them.
    const operatorId = `words[${element}]`;
    const isPast = `${element} > 0 && ${operatorId} > ${top.id} && ${operatorId} < ${unit.store.largeIntegerId}`;
    code.line(`if (!(${unit.hasOperator(element, top)})) { if (${isPast}) break; }`);
    code.open('else');
  }

  /** Of equal elements, only the first that is free is tried. So the taken ones always lead their run. */
  private requireFirstFree(index: string, element: string, top: Operator | undefined): void {
    const rivals = this.placed.filter((other) => top === undefined || other.top === undefined || other.top === top);
    const isTaken = (at: string): string => {
      const takenByRival = rivals.map((rival) => `${rival.index} === ${at}`);
      return `(${[isGone(this.subject, at), ...takenByRival].join(' || ')})`;
    };
    const previous = `words[${this.subject.term} + ${ARGUMENTS - 1} + ${index}]`;
    const isFirst = `${index} === 0 || ${previous} !== ${element} || ${isTaken(`(${index} - 1)`)}`;
    this.writer.code.require(`!${isTaken(index)} && (${isFirst})`);
  }
}
