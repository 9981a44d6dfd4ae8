// Writes the code for one clause: the matching of its patterns, then its conditions, and innermost its results.

import {
  type ClauseCondition,
  type EqualityCondition,
  lazyVariables,
  type PortionCondition,
  type RewriteClause,
} from '../interpreter/clause.js';
import type { Pattern } from '../matching/pattern.js';
import { Code } from './code.js';
import { planElementCaches } from './element-plans.js';
import { ExpressionWriter } from './expressions.js';
import type { MatchSubject } from './match-writer.js';
import { ClauseMatchWriter } from './matching.js';
import type { CompilationUnit } from './unit.js';

/** What is matched against what. An equation's function may match the arguments of its left side one by one. */
export interface MatchProblem {
  readonly patterns: readonly Pattern[];
  readonly subjects: readonly MatchSubject[];
}

/** Writes a clause. The code that `writeResults` writes runs once for each way to match it and meet its conditions. */
export function writeClause(
  unit: CompilationUnit,
  code: Code,
  original: RewriteClause,
  { patterns, subjects }: MatchProblem,
  writeResults: (expressions: ExpressionWriter, results: readonly Pattern[]) => void,
): void {
  // An element cache calls back into the engine on the JavaScript stack, which a deep unit must not.
  const { clause, plans } = unit.isDeep ? { clause: original, plans: [] } : planElementCaches(original, unit.shapes);
  const matches = new ClauseMatchWriter(unit, code, plans);
  const expressions = new ExpressionWriter(matches, lazyVariables(clause));
  code.block('', () => {
    matches.matchAll(patterns, subjects);
    for (const condition of clause.conditions) {
      if (condition.type === 'portion') writePortionTest(matches, condition, subjects[0]);
      else writeCondition(matches, expressions, condition);
    }
    writeResults(expressions, clause.results);
  });
}

/** The source of a function that has the type `CompiledClause`. */
export function writeClauseFunction(unit: CompilationUnit, clause: RewriteClause): string {
  const code = new Code();
  const subjects = clause.patterns.map((_, i) => code.declare(`subjects[${i}]`));
  writeClause(unit, code, clause, { patterns: clause.patterns, subjects }, (expressions, results) => {
    const values = results.map((result) => expressions.value(result));
    code.line(`if (emit([${values.join(', ')}])) return true;`);
  });
  return `function (subjects, emit) {\n${code}\nreturn false;\n}`;
}

function writePortionTest(matches: ClauseMatchWriter, condition: PortionCondition, subject: MatchSubject): void {
  if (typeof subject !== 'string') throw new Error('a clause with extension must be given its whole subject');
  const { unit, code } = matches;
  const sizeOf = (term: string): string => `store.elementsOf(${unit.object(condition.operator)}, ${term}).length`;
  const outside = condition.extensions.map((extension) => sizeOf(matches.valueOf(extension)));
  code.require(`${sizeOf(subject)} - ${outside.join(' - ')} >= 2`);
}

function writeCondition(
  matches: ClauseMatchWriter,
  expressions: ExpressionWriter,
  condition: Exclude<ClauseCondition, PortionCondition>,
): void {
  const { unit, code } = matches;
  if (condition.type === 'equal') {
    for (const conjunct of conjunctsOf(unit, condition)) {
      const left = expressions.value(conjunct);
      const right = expressions.value(condition.other);
      code.require(`${left} === ${right}`);
    }
    return;
  }
  const value = expressions.value(condition.value);
  if (condition.type === 'sort') {
    code.require(unit.hasSort(value, condition.sort));
  } else if (condition.type === 'match') {
    matches.match(condition.pattern, value);
  } else {
    const reached = code.freshName();
    code.open(`for (const ${reached} of engine.reachable(${value}))`);
    matches.match(condition.pattern, reached);
  }
}

/**
 * The terms that must each equal the condition's other side. Usually that is just its value, but `a and b = true` is
 * split, so that it stops at the first operand that is not true.
 *
 * That is sound if `and` has no equations but the prelude's. test/lang/rewrite/fast-paths.test.ts holds it to that.
 */
function conjunctsOf(unit: CompilationUnit, condition: EqualityCondition): Pattern[] {
  const { value, other } = condition;
  if (value.type !== 'application' || value.operator.builtin !== 'and') return [value];
  if (other.type !== 'application' || other.operator.builtin !== 'true') return [value];
  const prelude = value.operator.location.source;
  const equations = unit.evaluator.theory.equationsOf(value.operator);
  if (equations.some(({ statement }) => statement?.location.source !== prelude)) return [value];
  return value.args.flatMap((operand) => conjunctsOf(unit, { ...condition, value: operand }));
}
