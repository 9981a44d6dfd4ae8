// Reads formulas from text, by recursive descent. It serves both the models, which are written with the `formula` tag,
// and a margin that the user gives. The notation is the usual one, with `|`, `&` and `!` for or, and and not.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { sourceText, type SourceText } from '../../../io/text.js';
import { isCondition, isLogicalOperator, type RealFormula, type RealOperator } from './formula.js';
import { NAMES, type QuantityName } from './names.js';

/** The infix operators by precedence, from the loosest to the tightest. All associate to the left. */
const INFIX_LEVELS: readonly (readonly RealOperator[])[] = [
  ['|'],
  ['&'],
  ['<=', '<', '>=', '>', '='],
  ['+', '-'],
  ['*', '/'],
];
const FUNCTIONS = ['min', 'max', 'sqrt', 'if', 'sealed'] as const;
type FunctionName = (typeof FUNCTIONS)[number];
const ARITIES: Record<FunctionName, number> = { min: 2, max: 2, sqrt: 1, if: 3, sealed: 1 };

/** A placeholder such as `$0`, a number, a word, or a sign. */
const TOKEN = /\$\d+|\d+(?:\.\d+)?|[a-z]+|[<>]=|\S/gi;
/** This also bounds the depth of the recursion. */
const MAX_TOKENS = 500;

/** Reads a formula over the given quantities. The placeholders `$0`, `$1` and so on stand for `parts`. */
export function parseRealFormula(
  source: SourceText,
  names: readonly QuantityName[],
  parts: readonly RealFormula[] = [],
): RealFormula {
  return new FormulaParser(source, names, parts).parse();
}

/** A template tag for writing formulas in the source. Each formula that is put in acts as if it were in brackets. */
export function formula(template: TemplateStringsArray, ...parts: RealFormula[]): RealFormula {
  const text = template.map((piece, index) => (index === 0 ? piece : `$${index - 1} ${piece}`)).join('');
  return parseRealFormula(sourceText('formula', text), NAMES, parts);
}

class FormulaParser {
  private readonly tokens: readonly { readonly text: string; readonly offset: number }[];
  private next = 0;

  constructor(
    private readonly source: SourceText,
    private readonly names: readonly QuantityName[],
    private readonly parts: readonly RealFormula[],
  ) {
    this.tokens = [...source.text.matchAll(TOKEN)].map((match) => ({ text: match[0], offset: match.index }));
  }

  parse(): RealFormula {
    if (this.tokens.length > MAX_TOKENS) throw this.error(`a formula may have at most ${MAX_TOKENS} words and signs`);
    const whole = this.parseInfix(0);
    if (this.next < this.tokens.length) throw this.error('expected an operator');
    return whole;
  }

  /** Reads operands that are joined by the operators of one level, or of tighter ones. */
  private parseInfix(level: number): RealFormula {
    if (level === INFIX_LEVELS.length) return this.parseFactor();
    let left = this.parseInfix(level + 1);
    for (;;) {
      const operator = this.accept(...INFIX_LEVELS[level]);
      if (operator === undefined) return left;
      left = this.build(operator, [left, this.parseInfix(level + 1)]);
    }
  }

  /** A negative is made a difference from 0, and a power a product, so that neither needs an operator. */
  private parseFactor(): RealFormula {
    if (this.accept('-')) return this.build('-', [{ number: '0' }, this.parseFactor()]);
    if (this.accept('!')) return this.build('!', [this.parseFactor()]);
    const base = this.parseAtom();
    if (!this.accept('^')) return base;
    const exponent = this.accept('2', '3', '4');
    if (exponent === undefined) throw this.error('expected the exponent 2, 3 or 4');
    let product = base;
    for (let factors = 1; factors < Number(exponent); factors++) product = this.build('*', [product, base]);
    return product;
  }

  private parseAtom(): RealFormula {
    if (this.accept('(')) {
      const inner = this.parseInfix(0);
      this.expect(')');
      return inner;
    }
    const called = this.accept(...FUNCTIONS);
    return called === undefined ? this.parseLeaf() : this.parseCall(called);
  }

  private parseCall(name: FunctionName): RealFormula {
    this.expect('(');
    const operands = [this.parseInfix(0)];
    while (operands.length < ARITIES[name]) {
      this.expect(',');
      operands.push(this.parseInfix(0));
    }
    this.expect(')');
    return this.build(name, operands);
  }

  private parseLeaf(): RealFormula {
    const word = this.tokens.at(this.next)?.text ?? '';
    const leaf = this.leafFor(word);
    if (leaf === undefined) {
      const hint = didYouMean(word, this.names) ?? `The quantities are ${this.names.join(', ')}.`;
      throw this.error('expected a number or a quantity', hint);
    }
    this.next++;
    return leaf;
  }

  private leafFor(word: string): RealFormula | undefined {
    if (/^\d/.test(word)) return { number: word };
    if (/^\$\d/.test(word)) return this.parts.at(Number(word.slice(1)));
    const name = this.names.find((each) => each === word);
    return name && { name };
  }

  /** Applies an operator, after checking that each operand is a number or a condition as it should be. */
  private build(operator: RealOperator, operands: RealFormula[]): RealFormula {
    const needsCondition = (index: number): boolean =>
      isLogicalOperator(operator) || (operator === 'if' && index === 0);
    if (operands.some((operand, index) => isCondition(operand) !== needsCondition(index)))
      throw this.error(`\`${operator}\` has a number where it needs a condition, or the reverse`);
    return { operator, operands };
  }

  /** Takes the next token if it is one of some words, and says which. */
  private accept<Word extends string>(...words: readonly Word[]): Word | undefined {
    const text = this.tokens.at(this.next)?.text;
    const word = words.find((each) => each === text);
    if (word !== undefined) this.next++;
    return word;
  }

  private expect(word: string): void {
    if (!this.accept(word)) throw this.error(`expected \`${word}\``);
  }

  /** An error that points at the next token. */
  private error(message: string, hint?: string): InputError {
    const { source } = this;
    const offset = this.tokens.at(this.next)?.offset ?? source.text.length;
    return new InputError(message, { source, offset }, hint);
  }
}
