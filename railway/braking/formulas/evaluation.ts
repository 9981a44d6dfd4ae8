// Evaluates formulas in floating point. A simulation evaluates the same few formulas millions of times, so each is
// compiled to a JavaScript function when it is first used. That relies on a formula never being changed.
// test/railway/braking.test.ts holds the results to a published table, and to a numerical integration.

import { foldFormula, type RealFormula, type RealOperator } from './formula.js';
import type { Values } from './names.js';

type CompiledFormula = (values: Values) => number | boolean;

const compiledFormulas = new WeakMap<RealFormula, CompiledFormula>();

/** The value of a formula. That of a condition is 1 or 0. */
export function evaluateFormula(formula: RealFormula, values: Values): number {
  let compiled = compiledFormulas.get(formula);
  if (compiled === undefined) {
    compiled = compile(formula);
    compiledFormulas.set(formula, compiled);
  }
  return Number(compiled(values));
}

export function isMet(condition: RealFormula, values: Values): boolean {
  return evaluateFormula(condition, values) === 1;
}

/**
 * Each operation becomes a constant, so a part that is used twice is computed once. A user's text cannot get into the
 * code, which holds only numbers and the known names of quantities.
 */
function compile(formula: RealFormula): CompiledFormula {
  const lines: string[] = [];
  const result = foldFormula<string>(formula, (part, operands) => {
    if ('number' in part) return String(Number(part.number));
    if ('name' in part) return `values.${part.name}`;
    const constant = `part${lines.length}`;
    lines.push(`const ${constant} = ${inJavaScript(part.operator, operands)};`);
    return constant;
  });
  return new Function('values', `${lines.join('\n')} return ${result};`) as CompiledFormula;
}

function inJavaScript(operator: RealOperator, operands: readonly string[]): string {
  const [first, second, third] = operands;
  switch (operator) {
    case 'sealed':
      return first;
    case '!':
      return `!${first}`;
    case '|':
      return `${first} || ${second}`;
    case '&':
      return `${first} && ${second}`;
    case '=':
      return `${first} === ${second}`;
    case 'if':
      return `${first} ? ${second} : ${third}`;
    case 'min':
    case 'max':
    case 'sqrt':
      return `Math.${operator}(${operands.join(', ')})`;
    default:
      return `${first} ${operator} ${second}`;
  }
}
