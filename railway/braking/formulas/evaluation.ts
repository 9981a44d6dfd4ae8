import { foldFormula, type RealFormula, type RealOperator } from './formula.js';
import type { Values } from './names.js';

type Compiled = (values: Values) => number | boolean;

const IN_JAVASCRIPT: Partial<Record<RealOperator, string>> = { '|': '||', '&': '&&', '=': '===' };
const compiled = new WeakMap<RealFormula, Compiled>();

/** The source holds only numbers and known names. */
function compile(formula: RealFormula): Compiled {
  const lines: string[] = [];
  const result = foldFormula<string>(formula, (part, [first, second, third]) => {
    if ('number' in part) return String(Number(part.number));
    if ('name' in part) return `values.${part.name}`;
    const { operator } = part;
    const special: Partial<Record<RealOperator, string>> = {
      '!': `!${first}`,
      sealed: first,
      if: `${first} ? ${second} : ${third}`,
      sqrt: `Math.sqrt(${first})`,
      min: `Math.min(${first}, ${second})`,
      max: `Math.max(${first}, ${second})`,
    };
    lines.push(
      `const part${lines.length} = ${special[operator] ?? `${first} ${IN_JAVASCRIPT[operator] ?? operator} ${second}`};`,
    );
    return `part${lines.length - 1}`;
  });
  return new Function('values', `${lines.join('\n')} return ${result};`) as Compiled;
}

export function evaluateFormula(formula: RealFormula, values: Values): number {
  if (!compiled.has(formula)) compiled.set(formula, compile(formula));
  return Number((compiled.get(formula) as Compiled)(values));
}

export function isMet(condition: RealFormula, values: Values): boolean {
  return evaluateFormula(condition, values) === 1;
}
