import { type ClauseCondition, lazyVariables, type RewriteClause } from '../interpreter/clause.js';
import type { Pattern } from '../matching/pattern.js';
import type { Code } from './code.js';
import { planDigests } from './element-plans.js';
import { ExpressionWriter } from './expressions.js';
import type { Subject } from './match-writer.js';
import { ClauseMatchWriter } from './matching.js';
import type { Target } from './unit.js';

/** Writes a clause. The code that `finish` writes runs once for each way to match it and meet its conditions. */
export function writeClause(
  target: Target,
  code: Code,
  written: RewriteClause,
  [patterns, subjects]: [readonly Pattern[], readonly Subject[]],
  finish: (expressions: ExpressionWriter, results: readonly Pattern[]) => void,
): void {
  // A digest calls back on the JavaScript stack, which a deep batch must not.
  const { clause, plans } = target.deep ? { clause: written, plans: [] } : planDigests(written, target.shapes);
  const matches = new ClauseMatchWriter(target, code, plans);
  const expressions = new ExpressionWriter(matches, lazyVariables(clause));

  function writeCondition(condition: ClauseCondition): void {
    if (condition.type === 'portion') {
      const size = (term: string): string => `S.elementsOf(${target.object(condition.operator)}, ${term}).length`;
      const outside = condition.extensions.map((extension) => size(matches.valueOf(extension)));
      return code.require(`${[size(subjects[0] as string), ...outside].join(' - ')} >= 2`);
    }
    if (condition.type === 'equal' && isConjunction(target, condition)) {
      return condition.value.args.forEach((value) => writeCondition({ ...condition, value }));
    }
    const value = expressions.value(condition.value);
    if (condition.type === 'equal') code.require(`${value} === ${expressions.value(condition.other)}`);
    else if (condition.type === 'sort') code.require(target.hasSort(value, condition.sort));
    else if (condition.type === 'match') matches.match(condition.pattern, value);
    else {
      const reached = code.name();
      code.open(`for (const ${reached} of E.reachable(${value}))`);
      matches.match(condition.pattern, reached);
    }
  }

  code.enclose(() => {
    code.open('');
    matches.matchAll(patterns, subjects);
    clause.conditions.forEach(writeCondition);
    finish(expressions, clause.results);
  });
}

/** `a and b = true` can stop at the first operand that is not true, unless the user has equations for `and`. */
function isConjunction(
  target: Target,
  condition: ClauseCondition & { type: 'equal' },
): condition is typeof condition & { value: { type: 'application' } } {
  const { value, other } = condition;
  if (
    value.type !== 'application' ||
    value.operator.builtin !== 'and' ||
    other.type !== 'application' ||
    other.operator.builtin !== 'true'
  )
    return false;
  return target.evaluator.theory
    .equationsOf(value.operator)
    .every(({ statement }) => statement?.location.source === value.operator.location.source);
}
