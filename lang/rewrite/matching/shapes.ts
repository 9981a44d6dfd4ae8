import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import { type Pattern, PatternBuilder } from './pattern.js';

/** What the declarations tell about the terms that a sort or a pattern can stand for. "May" errs towards yes. */
export class Shapes {
  private readonly knownElementSorts = new Map<string, Set<number>>();

  /** `lowered` gives the sorts that memberships can add to an operator's terms. */
  constructor(
    private readonly signature: Signature,
    private readonly lowered: (operator: Operator) => readonly Sort[],
  ) {}

  mayHaveSort(operator: Operator, sort: Sort): boolean {
    const { sorts } = this.signature;
    return (
      sorts.leq(operator.range, sort) ||
      operator.ranks.some(({ range }) => sorts.leq(range, sort)) ||
      this.lowered(operator).some((each) => sorts.leq(each, sort))
    );
  }

  /** The top operators of the terms that the pattern may match. */
  topsOf(pattern: Pattern): Operator[] {
    const { signature } = this;
    if (pattern.type === 'variable')
      return signature.operators.filter(
        (operator) => operator.range === pattern.sort.kind && this.mayHaveSort(operator, pattern.sort),
      );
    if (pattern.type === 'literal') {
      const { family, value } = pattern.literal;
      const isNonzero = typeof value === 'bigint' && value !== 0n;
      return [
        (isNonzero
          ? signature.builtin(value > 0n ? 'successor' : 'negate')
          : signature.literalOperator(family)) as Operator,
      ];
    }
    const { operator, args } = pattern;
    if (!operator.collapses) return [operator];
    const solid = args.filter((argument) => !this.mayBeIdentity(operator, argument));
    const survivors = operator.attributes.idem || solid.length === 0 ? args : solid.length === 1 ? solid : [];
    return [...new Set([operator, ...survivors.flatMap((survivor) => this.topsOf(survivor))])];
  }

  mayBeIdentity(operator: Operator, pattern: Pattern): boolean {
    if (operator.identity === undefined) return false;
    const [top] = this.topsOf(new PatternBuilder(this.signature).build(operator.identity));
    return pattern.type === 'variable' ? this.mayHaveSort(top, pattern.sort) : this.topsOf(pattern).includes(top);
  }

  /** Whether the operator's identity is sure to be of this sort. */
  includesIdentity(operator: Operator, sort: Sort): boolean {
    if (operator.identity === undefined) return false;
    const [top] = this.topsOf(new PatternBuilder(this.signature).build(operator.identity));
    const fitting = top.ranks.filter(({ range }) => this.signature.sorts.leq(range, sort));
    return operator.identity.type === 'application' && top.arity === 0 ? fitting.length > 0 : sort === sort.kind;
  }

  /** Whether, in a list under `operator`, the pattern may stand for several elements. */
  mayBeList(operator: Operator, pattern: Pattern): boolean {
    return pattern.type === 'variable'
      ? this.mayHaveSort(operator, pattern.sort)
      : this.topsOf(pattern).includes(operator);
  }

  /** Whether it always stands for exactly one element. */
  isElement(operator: Operator, pattern: Pattern): boolean {
    return !this.mayBeList(operator, pattern) && !this.mayBeIdentity(operator, pattern);
  }

  /** The ids of the sorts that an element of a list of this sort may have. */
  elementSorts(operator: Operator, sort: Sort): ReadonlySet<number> {
    const key = `${operator.id} ${sort.id}`;
    let ids = this.knownElementSorts.get(key);
    if (ids === undefined) {
      const { sorts } = this.signature;
      const bounds = new Set([this.lowered(operator).length > 0 ? sort.kind : sort]);
      for (const bound of bounds) {
        for (const { domain, range } of operator.ranks)
          if (sorts.leq(range, bound)) domain.forEach((each) => bounds.add(each));
      }
      ids = new Set(
        sorts.all.filter((each) => [...bounds].some((bound) => sorts.leq(each, bound))).map(({ id }) => id),
      );
      this.knownElementSorts.set(key, ids);
    }
    return ids;
  }

  /** Whether a list is of this sort if each of its elements is. */
  isClosed(operator: Operator, sort: Sort): boolean {
    const { sorts } = this.signature;
    return (
      sort === sort.kind ||
      operator.ranks.some(
        ({ domain, range }) => sorts.leq(range, sort) && domain.every((each) => sorts.leq(sort, each)),
      )
    );
  }

  /** Whether it is so only then. */
  isElementwise(operator: Operator, sort: Sort): boolean {
    const { sorts } = this.signature;
    return (
      this.isClosed(operator, sort) &&
      [...this.elementSorts(operator, sort)].every((id) => sorts.leq(sorts.all[id], sort))
    );
  }
}
