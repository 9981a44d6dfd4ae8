// Formulas in SMT-LIB 2, over the reals.

import { foldFormula, type RealFormula, isCondition, quantitiesIn, type RealOperator } from '../formulas/formula.js';

const IN_SMT: Partial<Record<RealOperator, string>> = { '|': 'or', '&': 'and', '!': 'not', if: 'ite' };

/**
 * Satisfiable if the condition can be true. A root or a quotient that is not defined may have any value, and with
 * `isSealed` so may each different sealed part.
 */
export function smtText(title: string, condition: RealFormula, isSealed = false): string {
  const parts = new Map<string, { name: string; lines: string[]; uses: readonly string[] }>();
  const top = foldFormula<string>(condition, (part, operands) => {
    if ('number' in part) return part.number.includes('.') ? part.number : `${part.number}.0`;
    if ('name' in part) return part.name;
    const { operator } = part;
    const [first, second] = operands;
    if (operator === 'sealed' && !isSealed) return first;
    const body =
      operator === 'min' || operator === 'max'
        ? `(ite (${operator === 'min' ? '<=' : '>='} ${first} ${second}) ${first} ${second})`
        : `(${IN_SMT[operator] ?? operator} ${operands.join(' ')})`;
    const name = parts.get(body)?.name ?? `part${parts.size}`;
    const unknown = `(declare-const ${name} Real)`;
    const special: Partial<Record<RealOperator, string[]>> = {
      sealed: [unknown],
      sqrt: [unknown, `(assert (=> (>= ${first} 0.0) (and (>= ${name} 0.0) (= (* ${name} ${name}) ${first}))))`],
    };
    const lines = special[operator] ?? [`(define-fun ${name} () ${isCondition(part) ? 'Bool' : 'Real'} ${body})`];
    parts.set(body, { name, lines, uses: operator === 'sealed' ? [] : operands });
    return name;
  });
  const used = new Set([top]);
  for (const { name, uses } of [...parts.values()].reverse())
    if (used.has(name)) for (const each of uses) used.add(each);
  return [
    `; ${title}`,
    '(set-logic QF_NRA)',
    ...[...quantitiesIn(condition)].map((name) => `(declare-const ${name} Real)`),
    ...[...parts.values()].flatMap(({ name, lines }) => (used.has(name) ? lines : [])),
    `(assert ${top})`,
    '(check-sat)',
  ].join('\n');
}
