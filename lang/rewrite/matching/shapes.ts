// A static analysis of a signature: what its declarations tell about the terms that a sort or a pattern can stand
// for. Statements are indexed by it, and the matchers use it to skip cases that cannot arise.
//
// The answers are approximate, but safe. A method that starts with `may` errs towards yes, and the other tests err
// towards no.

import { required } from '../../../io/required.js';
import type { Term } from '../../parse/flat/term.js';
import type { Operator } from '../../parse/signature/operator.js';
import type { Signature } from '../../parse/signature/signature.js';
import type { Sort } from '../../parse/signature/sorts.js';
import type { LiteralValue } from '../../parse/syntax/literals.js';
import { type Pattern, type PatternApplication, PatternBuilder } from './pattern.js';

export class Shapes {
  private readonly knownElementSorts = new Map<string, ReadonlySet<number>>();

  /** `membershipSorts` gives the sorts that memberships can add to an operator's terms. */
  constructor(
    private readonly signature: Signature,
    private readonly membershipSorts: (operator: Operator) => readonly Sort[],
  ) {}

  /** Whether a term with this operator on top may be of this sort. */
  mayHaveSort(operator: Operator, sort: Sort): boolean {
    const { sorts } = this.signature;
    return (
      sorts.leq(operator.range, sort) ||
      operator.ranks.some(({ range }) => sorts.leq(range, sort)) ||
      this.membershipSorts(operator).some((added) => sorts.leq(added, sort))
    );
  }

  /** The top operators of the terms that the pattern may match. */
  topsOf(pattern: Pattern): Operator[] {
    if (pattern.type === 'literal') return [required(this.topOfLiteral(pattern.literal), 'the operator of a literal')];
    if (pattern.type === 'variable') {
      const { sort } = pattern;
      return this.signature.operators.filter((top) => top.range === sort.kind && this.mayHaveSort(top, sort));
    }
    if (!pattern.operator.collapses) return [pattern.operator];
    const collapsedTops = this.collapseTargets(pattern).flatMap((argument) => this.topsOf(argument));
    return [...new Set([pattern.operator, ...collapsedTops])];
  }

  /** Whether the pattern may match the operator's identity. */
  mayBeIdentity(operator: Operator, pattern: Pattern): boolean {
    if (operator.identity === undefined) return false;
    const top = this.topOfIdentity(operator.identity);
    return pattern.type === 'variable' ? this.mayHaveSort(top, pattern.sort) : this.topsOf(pattern).includes(top);
  }

  /** Whether the operator's identity is sure to be of this sort. */
  includesIdentity({ identity }: Operator, sort: Sort): boolean {
    if (identity === undefined) return false;
    const top = this.topOfIdentity(identity);
    const isConstant = identity.type === 'application' && top.arity === 0;
    if (!isConstant) return sort === sort.kind;
    return top.ranks.some(({ range }) => this.signature.sorts.leq(range, sort));
  }

  /** Whether, in a list under `operator`, the pattern may stand for several elements. */
  mayBeList(operator: Operator, pattern: Pattern): boolean {
    if (pattern.type === 'variable') return this.mayHaveSort(operator, pattern.sort);
    return this.topsOf(pattern).includes(operator);
  }

  /** Whether, in a list under `operator`, the pattern always stands for exactly one element. */
  isElement(operator: Operator, pattern: Pattern): boolean {
    return !this.mayBeList(operator, pattern) && !this.mayBeIdentity(operator, pattern);
  }

  /** The ids of the sorts that an element of a list of this sort may have. */
  elementSorts(operator: Operator, sort: Sort): ReadonlySet<number> {
    const key = `${operator.id} ${sort.id}`;
    let ids = this.knownElementSorts.get(key);
    if (ids === undefined) {
      ids = this.findElementSorts(operator, sort);
      this.knownElementSorts.set(key, ids);
    }
    return ids;
  }

  /** Whether a list is of this sort if each of its elements is. */
  isClosed(operator: Operator, sort: Sort): boolean {
    if (sort === sort.kind) return true;
    const { sorts } = this.signature;
    return operator.ranks.some(
      ({ domain, range }) => sorts.leq(range, sort) && domain.every((argument) => sorts.leq(sort, argument)),
    );
  }

  /** Whether a list is of this sort if, and only if, each of its elements is. */
  isElementwise(operator: Operator, sort: Sort): boolean {
    if (!this.isClosed(operator, sort)) return false;
    const { sorts } = this.signature;
    return [...this.elementSorts(operator, sort)].every((id) => sorts.leq(sorts.all[id], sort));
  }

  private topOfLiteral({ family, value }: LiteralValue): Operator | undefined {
    if (typeof value !== 'bigint' || value === 0n) return this.signature.literalOperator(family);
    return this.signature.builtin(value > 0n ? 'successor' : 'negate');
  }

  private topOfIdentity(identity: Term): Operator {
    return this.topsOf(new PatternBuilder(this.signature).build(identity))[0];
  }

  /** The arguments that may be all that is left of an instance, once identity and idempotence have been applied. */
  private collapseTargets({ operator, args }: PatternApplication): readonly Pattern[] {
    const neverVanishing = args.filter((argument) => !this.mayBeIdentity(operator, argument));
    if (operator.attributes.idem || neverVanishing.length === 0) return args;
    return neverVanishing.length === 1 ? neverVanishing : [];
  }

  /** Works back from the sort of the list, through the declarations that can give it, to their argument sorts. */
  private findElementSorts(operator: Operator, sort: Sort): Set<number> {
    const { sorts } = this.signature;
    // A membership can give the sort to a list of any elements at all.
    const hasMemberships = this.membershipSorts(operator).length > 0;
    const upperBounds = new Set([hasMemberships ? sort.kind : sort]);
    // The set grows while it is walked.
    for (const bound of upperBounds) {
      for (const { domain, range } of operator.ranks) {
        if (sorts.leq(range, bound)) domain.forEach((argument) => upperBounds.add(argument));
      }
    }
    const isBelowBound = (candidate: Sort): boolean => [...upperBounds].some((bound) => sorts.leq(candidate, bound));
    return new Set(sorts.all.filter(isBelowBound).map(({ id }) => id));
  }
}
