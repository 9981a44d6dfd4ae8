// Writes a condition as a script in SMT-LIB 2, over the reals. Each operation gets a name of its own, so that a part
// that occurs many times is written only once.

import { foldFormula, isCondition, quantitiesIn, type RealFormula, type RealOperator } from '../formulas/formula.js';

/** The operators that SMT-LIB spells differently. */
const SMT_NAMES: Partial<Record<RealOperator, string>> = { '|': 'or', '&': 'and', '!': 'not', if: 'ite' };

/** A named part of the condition. */
interface Definition {
  readonly name: string;
  /** The commands that declare or define it. */
  readonly lines: readonly string[];
  /** The names and numbers that those commands refer to. */
  readonly uses: readonly string[];
}

/**
 * A script that is satisfiable if the condition can be true. A root or a quotient that is not defined may have any
 * value. With `isSealed`, so may each sealed part, but equal ones have the same.
 */
export function smtScript(condition: RealFormula, isSealed: boolean): string {
  // Definitions are kept by their terms, so that equal parts get one name even if they were made separately.
  const definitions = new Map<string, Definition>();
  const whole = foldFormula<string>(condition, (part, operands) => {
    if ('number' in part) return part.number.includes('.') ? part.number : `${part.number}.0`;
    if ('name' in part) return part.name;
    if (part.operator === 'sealed' && !isSealed) return operands[0];
    const term = termOf(part.operator, operands);
    const sort = isCondition(part) ? 'Bool' : 'Real';
    const definition = definitions.get(term) ?? define(`part${definitions.size}`, sort, part.operator, operands);
    definitions.set(term, definition);
    return definition.name;
  });
  return [
    '(set-logic QF_NRA)',
    ...[...quantitiesIn(condition)].map(declarationOf),
    ...neededFor(whole, [...definitions.values()]).flatMap(({ lines }) => lines),
    `(assert ${whole})`,
    '(check-sat)',
  ].join('\n');
}

function declarationOf(name: string): string {
  return `(declare-const ${name} Real)`;
}

function termOf(operator: RealOperator, operands: readonly string[]): string {
  const list = operands.join(' ');
  if (operator === 'min') return `(ite (<= ${list}) ${list})`;
  if (operator === 'max') return `(ite (>= ${list}) ${list})`;
  return `(${SMT_NAMES[operator] ?? operator} ${list})`;
}

/** A sealed part is an unknown. So is a root, but it is tied to its square. */
function define(name: string, sort: string, operator: RealOperator, operands: readonly string[]): Definition {
  if (operator === 'sealed') return { name, lines: [declarationOf(name)], uses: [] };
  if (operator === 'sqrt') {
    const [square] = operands;
    const isRoot = `(and (>= ${name} 0.0) (= (* ${name} ${name}) ${square}))`;
    return { name, lines: [declarationOf(name), `(assert (=> (>= ${square} 0.0) ${isRoot}))`], uses: operands };
  }
  return { name, lines: [`(define-fun ${name} () ${sort} ${termOf(operator, operands)})`], uses: operands };
}

/** Leaves out what occurs only inside sealed parts. A definition uses only earlier ones, so one pass back finds all. */
function neededFor(whole: string, definitions: readonly Definition[]): Definition[] {
  const needed = new Set([whole]);
  for (const { name, uses } of definitions.toReversed()) {
    if (needed.has(name)) for (const used of uses) needed.add(used);
  }
  return definitions.filter(({ name }) => needed.has(name));
}
