import { folded, type Formula, type Operator } from './formula.js';
import type { Values } from './names.js';

type Compiled = (values: Values) => number | boolean;

const IN_JAVASCRIPT: Partial<Record<Operator, string>> = { '|': '||', '&': '&&', '=': '===' };
const compiled = new WeakMap<Formula, Compiled>();

/** The source holds only numbers and known names. */
function compile(formula: Formula): Compiled {
  const lines: string[] = [];
  const result = folded<string>(formula, (part, [first, second, third]) => {
    if ('number' in part) return String(Number(part.number));
    if ('name' in part) return `values.${part.name}`;
    const { operator } = part;
    const special: Partial<Record<Operator, string>> = {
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

export function valueOf(formula: Formula, values: Values): number {
  if (!compiled.has(formula)) compiled.set(formula, compile(formula));
  return Number((compiled.get(formula) as Compiled)(values));
}

export function isMet(condition: Formula, values: Values): boolean {
  return valueOf(condition, values) === 1;
}
