// Arithmetic as data, so that a controller evaluates the very expression that is proved.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { sourceText, type SourceText } from '../../../io/text.js';
import { type QuantityName, NAMES } from './names.js';

/** From loosest to tightest. */
const INFIXES = [['|'], ['&'], ['<=', '<', '>=', '>', '='], ['+', '-'], ['*', '/']] as const;
/** `sealed` changes no value. It marks a part that a proof may treat as one unknown. */
const ARITIES = { min: 2, max: 2, sqrt: 1, if: 3, sealed: 1 } as const;
const MAX_TOKENS = 500;

export type RealOperator = (typeof INFIXES)[number][number] | keyof typeof ARITIES | '!';

/** A number is kept as its decimal digits, which a solver reads exactly. */
export type RealFormula =
  | { readonly number: string }
  | { readonly name: QuantityName }
  | { readonly operator: RealOperator; readonly operands: readonly RealFormula[] };

const applied = (operator: RealOperator, ...operands: RealFormula[]): RealFormula => ({ operator, operands });

export function isCondition(formula: RealFormula): boolean {
  return 'operator' in formula && /[|&<>=!]/.test(formula.operator);
}

/** `$0`, `$1` and so on stand for `parts`. */
export function parseRealFormula(
  source: SourceText,
  names: readonly QuantityName[],
  parts: readonly RealFormula[] = [],
): RealFormula {
  const tokens = [...source.text.matchAll(/\$\d+|\d+(?:\.\d+)?|[a-z]+|[<>]=|\S/gi)];
  let next = 0;
  const fail = (message: string, hint?: string): InputError =>
    new InputError(message, { source, offset: tokens[next]?.index ?? source.text.length }, hint);
  const accept = <Word extends string>(...words: readonly Word[]): Word | undefined =>
    words.includes(tokens[next]?.[0] as Word) ? (tokens[next++][0] as Word) : undefined;
  const expect = (word: string): void => {
    if (!accept(word)) throw fail(`expected \`${word}\``);
  };
  const checked = (operator: RealOperator, ...operands: RealFormula[]): RealFormula => {
    const wantsCondition = (index: number): boolean => '|&!'.includes(operator) || (operator === 'if' && index === 0);
    if (operands.some((operand, index) => isCondition(operand) !== wantsCondition(index)))
      throw fail(`\`${operator}\` has a number where it needs a condition, or the reverse`);
    return applied(operator, ...operands);
  };
  const atom = (): RealFormula => {
    if (accept('(')) return [infix(0), expect(')')][0] as RealFormula;
    const call = accept(...(Object.keys(ARITIES) as (keyof typeof ARITIES)[]));
    if (call !== undefined) {
      const operands = Array.from({ length: ARITIES[call] }, (_, index) => (expect(index === 0 ? '(' : ','), infix(0)));
      expect(')');
      return checked(call, ...operands);
    }
    const word = tokens[next]?.[0] ?? '';
    const found = /^\d/.test(word)
      ? { number: word }
      : names.includes(word as QuantityName)
        ? { name: word as QuantityName }
        : parts[Number(/^\$(\d+)/.exec(word)?.[1])];
    if (found === undefined)
      throw fail(
        'expected a number or a quantity',
        didYouMean(word, names) ?? `The quantities are ${names.join(', ')}.`,
      );
    next++;
    return found;
  };
  const power = (): RealFormula => {
    if (accept('-')) return checked('-', { number: '0' }, power());
    if (accept('!')) return checked('!', power());
    const base = atom();
    if (!accept('^')) return base;
    const exponent = accept('2', '3', '4');
    if (exponent === undefined) throw fail('expected the exponent 2, 3 or 4');
    return Array<RealFormula>(Number(exponent))
      .fill(base)
      .reduce((product, factor) => checked('*', product, factor));
  };
  const infix = (level: number): RealFormula => {
    if (level === INFIXES.length) return power();
    let left = infix(level + 1);
    for (let operator; (operator = accept<RealOperator>(...INFIXES[level]));)
      left = checked(operator, left, infix(level + 1));
    return left;
  };
  if (tokens.length > MAX_TOKENS) throw fail(`a formula may have at most ${MAX_TOKENS} words and signs`);
  const whole = infix(0);
  if (next < tokens.length) throw fail('expected an operator');
  return whole;
}

export function formula(template: TemplateStringsArray, ...parts: RealFormula[]): RealFormula {
  return parseRealFormula(
    sourceText(
      'formula',
      template.reduce((text, piece, index) => `${text}$${index - 1} ${piece}`),
    ),
    NAMES,
    parts,
  );
}

/** From the leaves up, and once for a part that occurs several times. */
export function foldFormula<Result>(
  top: RealFormula,
  combine: (part: RealFormula, operands: Result[]) => Result,
): Result {
  const known = new Map<RealFormula, Result>();
  const visit = (part: RealFormula): Result => {
    if (!known.has(part)) known.set(part, combine(part, 'operator' in part ? part.operands.map(visit) : []));
    return known.get(part) as Result;
  };
  return visit(top);
}

export function substituteIn(top: RealFormula, values: Partial<Record<QuantityName, RealFormula>>): RealFormula {
  return foldFormula<RealFormula>(top, (part, operands) =>
    'operator' in part ? applied(part.operator, ...operands) : ('name' in part && values[part.name]) || part,
  );
}

export function quantitiesIn(top: RealFormula): Set<QuantityName> {
  const names = new Set<QuantityName>();
  foldFormula(top, (part) => 'name' in part && names.add(part.name));
  return names;
}

export function allOf(conditions: readonly RealFormula[]): RealFormula {
  return conditions.reduce((first, second) => applied('&', first, second));
}
