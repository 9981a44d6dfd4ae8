import type { Operator } from '../../parse/signature/operator.js';
import { isExtension, type Pattern, type PatternApplication } from '../matching/pattern.js';
import { ARGUMENTS, COUNT, NO_TERM } from '../terms/node.js';
import type { MatchWriter } from './match-writer.js';
import type { Remainder } from './remainder.js';

/** Some of a subject's elements, that one pattern is to match. */
export interface Portion {
  readonly size: string;
  /** Writes code that adds them to the list being built. */
  push(): void;
  /** Writes a loop over them. */
  each(write: (element: string) => void): void;
  /** The same as a term and a mask, and when that form can be used. */
  readonly masked?: { readonly term: string; readonly mask: string; readonly when: string };
}

/** Generated code's view of a subject as the elements under an associative operator, however few they are. */
export class ListView {
  /** The index after the last element, and how many of the elements are not gone. */
  readonly end: string;
  readonly size: string;
  private readonly operator: Operator;
  /** Whether the subject has the operator on top, and is not a lone element or the identity. */
  private readonly isList: string;

  /** Writes the test that there are enough elements for the pattern. */
  constructor(
    private readonly writer: MatchWriter,
    { operator, args }: PatternApplication,
    private readonly subject: string,
    goneCount = '0',
  ) {
    const { code, target } = writer;
    this.operator = operator;
    const least = args.filter((argument) => !this.mayBeEmpty(argument)).length;
    if (least >= 2) code.require(target.hasOperator(subject, operator));
    this.isList = least >= 2 ? 'true' : code.declare(target.hasOperator(subject, operator));
    this.end = code.declare(
      this.either(`H[${subject} + ${COUNT}]`, `${subject} === ${target.identityOf(operator)} ? 0 : 1`),
    );
    this.size = code.declare(`${this.end} - ${goneCount}`);
    code.require(`${this.size} ${args.every((argument) => this.isElement(argument)) ? '===' : '>='} ${least}`);
  }

  at(index: string): string {
    return this.either(`H[${this.subject} + ${ARGUMENTS} + ${index}]`, this.subject);
  }

  isElement(pattern: Pattern): boolean {
    return !isExtension(pattern) && this.writer.target.shapes.isElement(this.operator, pattern);
  }

  mayBeEmpty(pattern: Pattern): boolean {
    return isExtension(pattern) || this.writer.target.shapes.mayBeIdentity(this.operator, pattern);
  }

  /** Matches a pattern against a portion, without building that if its sort can be told from its elements. */
  matchPortion(pattern: Pattern, portion: Portion): void {
    const { writer, operator } = this;
    const { code, target } = writer;
    const build = (): string => {
      code.line('S.begin();');
      portion.push();
      return `${portion.size} === 0 && ${isExtension(pattern)} ? ${NO_TERM} : S.finishList(${operator.id})`;
    };
    if (
      pattern.type !== 'variable' ||
      writer.bindings.has(pattern) ||
      !target.shapes.isElementwise(operator, pattern.sort)
    ) {
      return writer.match(pattern, code.declare(build()));
    }
    if (pattern.sort !== pattern.sort.kind) {
      const fits = code.declare('true');
      code.enclose(() => {
        code.require(`!(${target.hasSort(this.subject, pattern.sort)})`);
        portion.each((element) => code.line(`if (!(${target.hasSort(element, pattern.sort)})) ${fits} = false;`));
      });
      const emptyFits = target.shapes.includesIdentity(operator, pattern.sort) || operator.identity === undefined;
      code.require(
        emptyFits
          ? fits
          : `${fits} && (${portion.size} > 0 || ${target.hasSort(target.identityOf(operator), pattern.sort)})`,
      );
    }
    const { masked } = portion;
    const value = writer.onDemand(build);
    const remainder =
      masked &&
      ((): Remainder => {
        const [term, mask] = [code.declare(masked.term), code.declare(0)];
        code.line(`if (${masked.when}) ${mask} = ${masked.mask};`);
        code.enclose(() => {
          code.open('else');
          code.line(`${term} = ${value()};`);
        });
        return { operator, term, mask };
      });
    writer.bindings.set(pattern, { value, elements: { operator, push: portion.push, remainder } });
  }

  private either(forList: string, otherwise: string): string {
    return this.isList === 'true' ? forList : `(${this.isList} ? ${forList} : ${otherwise})`;
  }
}
