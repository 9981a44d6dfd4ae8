import type { Operator } from '../../parse/signature/operator.js';
import type { Sort, SortOrder } from '../../parse/signature/sorts.js';
import { type RewriteClause, type OpenClause, countOccurrences } from '../../rewrite/interpreter/clause.js';
import type { RuleSet } from '../../rewrite/interpreter/rules.js';
import { patternElements, type Pattern } from '../../rewrite/matching/pattern.js';
import type { Shapes } from '../../rewrite/matching/shapes.js';
import type { Frame } from './shape.js';

/** A rule that replaces a few elements of the body, and neither reads nor changes anything else. */
export interface LocalRule {
  readonly label: number;
  /** The frame that its left side starts at; the number of frames if it starts at the body. */
  readonly level: number;
  /** Has a pattern for each element. */
  readonly clause: RewriteClause;
  /** For `{a b REST} => {c REST}`: the sort that all other elements must have. */
  readonly restSort?: Sort;
}

export function localRulesOf(
  rules: RuleSet,
  frames: readonly Frame[],
  body: Operator,
  shapes: Shapes,
  sorts: SortOrder,
): LocalRule[] {
  const isElement = (pattern: Pattern): boolean => shapes.isElement(body, pattern);

  function wrapped(draft: OpenClause, label: number, level: number): LocalRule | undefined {
    let [[left], [right]] = [draft.patterns, draft.results];
    for (const { operator } of frames.slice(level)) {
      if (operator.arity !== 1 || left.type !== 'application' || right.type !== 'application') return undefined;
      if (left.operator !== operator || right.operator !== operator) return undefined;
      [[left], [right]] = [left.args, right.args];
    }
    const [before, after] = [patternElements(body, left), patternElements(body, right)];
    const [rest, ...otherRests] = before.filter((pattern) => !isElement(pattern));
    if (
      rest?.type !== 'variable' ||
      otherRests.length > 0 ||
      before.length < 2 ||
      !after.includes(rest) ||
      countOccurrences(draft, rest) !== 2
    )
      return undefined;
    const takesAll =
      shapes.isElementwise(body, rest.sort) && body.ranks.every(({ range }) => sorts.leq(range, rest.sort));
    if (!takesAll || !shapes.includesIdentity(body, rest.sort)) return undefined;
    const results = [
      draft.builder.apply(
        body,
        after.filter((pattern) => pattern !== rest),
      ),
    ];
    return { label, level, restSort: rest.sort, clause: { ...draft, patterns: before.filter(isElement), results } };
  }

  return rules.clauses.flatMap((draft, label): LocalRule[] => {
    if (draft.results.length > 1) return [];
    const elements = patternElements(body, draft.patterns[0]);
    if (elements.length > 1 && elements.every(isElement))
      return [{ label, level: frames.length, clause: { ...draft, patterns: elements } }];
    return frames.flatMap((_, level) => wrapped(draft, label, level) ?? []);
  });
}
