// How generated code sees a subject as the elements under an associative operator. The subject may have that operator
// on top, or be a lone element, or be the identity. The matchers for lists and for multisets both work through this.

import type { Operator } from '../../parse/signature/operator.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { isExtension, type Pattern, type PatternApplication } from '../matching/pattern.js';
import { ARGUMENTS, COUNT, NO_TERM } from '../terms/node.js';
import type { MatchWriter } from './match-writer.js';
import type { Remainder } from './remainder.js';

/** A portion of a multiset as the whole term with a mask. */
interface MaskedPortion {
  readonly term: string;
  readonly mask: string;
  /** A test of whether the mask can be used. */
  readonly when: string;
}

/** Some of a subject's elements, which one pattern is to match. */
export interface ListPortion {
  readonly size: string;
  /** Writes code that adds them to the list being built. */
  push(): void;
  /** Writes a loop over them. */
  forEach(write: (element: string) => void): void;
  readonly masked?: MaskedPortion;
}

export class ListView {
  /** The index after the last element. */
  readonly end: string;
  /** The number of elements, less those that a mask says are gone. */
  readonly size: string;
  private readonly operator: Operator;
  /** A test of whether the subject has the operator on top. */
  private readonly isList: string;

  /** Writes the test that the subject has enough elements for the pattern, and no more than it can take. */
  constructor(
    private readonly writer: MatchWriter,
    { operator, args }: PatternApplication,
    private readonly subject: string,
    goneCount = '0',
  ) {
    const { code, unit } = writer;
    this.operator = operator;
    const minSize = this.minSizeOf(args);
    if (minSize >= 2) {
      code.require(unit.hasOperator(subject, operator));
      this.isList = 'true';
    } else {
      this.isList = code.declare(unit.hasOperator(subject, operator));
    }
    const countIfNoList = `${subject} === ${unit.identityOf(operator)} ? 0 : 1`;
    this.end = code.declare(this.ifList(`words[${subject} + ${COUNT}]`, countIfNoList));
    this.size = code.declare(`${this.end} - ${goneCount}`);
    const isExact = args.every((argument) => this.isElement(argument));
    code.require(`${this.size} ${isExact ? '===' : '>='} ${minSize}`);
  }

  at(index: string): string {
    return this.ifList(`words[${this.subject} + ${ARGUMENTS} + ${index}]`, this.subject);
  }

  /** Whether the pattern always takes exactly one element. */
  isElement(pattern: Pattern): boolean {
    return !isExtension(pattern) && this.writer.unit.shapes.isElement(this.operator, pattern);
  }

  /** The fewest elements that these patterns can take together. */
  minSizeOf(patterns: readonly Pattern[]): number {
    const { shapes } = this.writer.unit;
    return patterns.filter((pattern) => !isExtension(pattern) && !shapes.mayBeIdentity(this.operator, pattern)).length;
  }

  /**
   * Matches a pattern against a portion. For an unbound variable whose sort can be told from the elements, the
   * portion is not built until it is needed. test/lang/rewrite/matching.test.ts has variables of both kinds of sort.
   */
  matchPortion(pattern: Pattern, portion: ListPortion): void {
    const { writer, operator } = this;
    const build = (): string => this.buildPortion(pattern, portion);
    const isUnbound = pattern.type === 'variable' && !writer.bindings.has(pattern);
    if (!isUnbound || !writer.unit.shapes.isElementwise(operator, pattern.sort)) {
      writer.match(pattern, writer.code.declare(build()));
      return;
    }
    this.requireSort(portion, pattern.sort);
    const value = writer.onDemand(build);
    const { masked } = portion;
    const remainder = masked && ((): Remainder => this.remainderOf(masked, value));
    writer.bindings.set(pattern, { value, elements: { operator, push: portion.push, remainder } });
  }

  /** Writes the start of the building, and gives the expression that finishes it. */
  private buildPortion(pattern: Pattern, portion: ListPortion): string {
    this.writer.code.line('store.begin();');
    portion.push();
    return `${portion.size} === 0 && ${isExtension(pattern)} ? ${NO_TERM} : store.finishList(${this.operator.id})`;
  }

  /** Tests an elementwise sort. The elements need to be looked at only if the whole subject does not have it. */
  private requireSort(portion: ListPortion, sort: Sort): void {
    if (sort === sort.kind) return;
    const { operator } = this;
    const { code, unit } = this.writer;
    const fits = code.declare('true');
    code.block(`if (!(${unit.hasSort(this.subject, sort)}))`, () => {
      portion.forEach((element) => code.line(`if (!(${unit.hasSort(element, sort)})) ${fits} = false;`));
    });
    // An empty portion is the identity, which must have the sort itself.
    if (operator.identity === undefined || unit.shapes.includesIdentity(operator, sort)) code.require(fits);
    else code.require(`${fits} && (${portion.size} > 0 || ${unit.hasSort(unit.identityOf(operator), sort)})`);
  }

  /** The portion with its mask where that can be used, and otherwise as a term that `build` gives. */
  private remainderOf(masked: MaskedPortion, build: () => string): Remainder {
    const { code } = this.writer;
    const term = code.declare(masked.term);
    const mask = code.declare(0);
    code.line(`if (${masked.when}) ${mask} = ${masked.mask};`);
    code.block('else', () => code.line(`${term} = ${build()};`));
    return { operator: this.operator, term, mask };
  }

  private ifList(forList: string, otherwise: string): string {
    return this.isList === 'true' ? forList : `(${this.isList} ? ${forList} : ${otherwise})`;
  }
}
