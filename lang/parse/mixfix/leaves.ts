import { InputError } from '../../../io/diagnostic.js';
import { apply, integerTerm, type Term } from '../flat/term.js';
import { referenceTo, type Sort } from '../signature/sorts.js';
import type { Token } from '../syntax/lexer.js';
import { readLiteral } from '../syntax/literals.js';
import { escapedName } from '../syntax/names.js';
import type { Input, Leaf } from './chart.js';
import type { Grammar, Production } from './grammar.js';

const MAXIMUM_ITERATIONS = 2_000_000;
const LONGEST_SORT_NAME = 200;

/** What the tokens of a term can stand for, apart from the words of operators. */
export class TokenReadings implements Input {
  readonly words: readonly string[];

  constructor(
    private readonly grammar: Grammar,
    private readonly variables: ReadonlyMap<string, string>,
    private readonly tokens: readonly Token[],
  ) {
    this.words = tokens.map((token) => token.text);
  }

  leavesAt(position: number): Leaf[] {
    const { grammar } = this;
    const { signature } = grammar;
    const word = this.words[position];
    const leaves: Leaf[] = [];
    const add = (value: Term, length = 1): void =>
      void leaves.push({ symbol: signature.kindOf(value).index, length, value });
    const declared = this.variables.get(word);
    if (declared !== undefined) add({ type: 'variable', name: word, sort: declared });
    const constant = this.constant(word);
    if (constant !== undefined) add(constant);
    const colon = word.lastIndexOf(':');
    if (colon > 0 && !/^["']/.test(word)) {
      const name = word.slice(0, colon);
      for (const [sort, length] of this.sortsAt(position, word.slice(colon + 1)))
        add({ type: 'variable', name, sort: referenceTo(sort) }, length);
    }
    const previous = this.words[position - 1];
    if (previous === ':' || previous === '::') {
      for (const [value, length] of this.sortsAt(position, word))
        leaves.push({ symbol: grammar.sortName(value.kind).symbol, length, value });
    } else if (previous === ')' && word.startsWith('.')) {
      for (const [value, length] of this.sortsAt(position, word.slice(1)))
        leaves.push({ symbol: grammar.qualifier(value.kind).symbol, length, value });
    }
    return leaves;
  }

  /** Productions that start with this word, and `f^3(x)` for an operator `f` that is `iter`. */
  productionsAt(position: number): readonly Production[] {
    const { grammar } = this;
    const word = this.words[position];
    const declared = grammar.byFirstWord.get(word) ?? [];
    const [, name, digits] = /^(.+)\^([1-9]\d*)$/.exec(word) ?? [];
    if (name === undefined) return declared;
    const iterated = grammar.signature.operators.filter(
      (operator) => operator.attributes.iter && escapedName(operator.name) === name,
    );
    const iterations = iterated.map((operator) =>
      grammar.prefixForm(operator, [word], ([argument]): Term => {
        let term = argument as Term;
        if (
          operator.builtin === 'successor' &&
          term.type === 'literal' &&
          term.literal.family === 'integer' &&
          term.literal.value >= 0n
        ) {
          return integerTerm(term.literal.value + BigInt(digits));
        }
        if (Number(digits) > MAXIMUM_ITERATIONS) {
          throw new InputError(
            `an operator can be iterated at most ${MAXIMUM_ITERATIONS} times`,
            this.tokens[position],
          );
        }
        for (let i = Number(digits); i > 0; i--) term = apply(operator.reference, term);
        return term;
      }),
    );
    return [...declared, ...iterations];
  }

  private constant(word: string): Term | undefined {
    const { signature } = this.grammar;
    const [, numerator, denominator] = /^(-?\d+)\/(0*[1-9]\d*)$/.exec(word) ?? [];
    if (numerator !== undefined) {
      return (
        signature.builtin('divide') &&
        signature.build('divide', integerTerm(BigInt(numerator)), integerTerm(BigInt(denominator)))
      );
    }
    const literal = readLiteral(word);
    if (literal === undefined || signature.literalOperator(literal.family) === undefined) return undefined;
    return literal.family === 'integer' && word.startsWith('-') && !signature.builtin('negate')
      ? undefined
      : { type: 'literal', literal };
  }

  /** The sorts whose names start with `first` and go on over the following tokens, with how many tokens each takes. */
  private sortsAt(position: number, first: string): [Sort, number][] {
    const found: [Sort, number][] = [];
    let name = first.replace(/`(?=[[\]{},])/g, '');
    for (let length = 1, depth = first === '[' ? 1 : 0; length < LONGEST_SORT_NAME; length++) {
      const sort =
        depth > 0 ? undefined : this.grammar.signature.sorts.find(name.replace(/^(\[[^{,]*(\{.*\})?),.*\]$/, '$1]'));
      if (sort !== undefined) found.push([sort, length]);
      const next = this.words[position + length];
      if (next === undefined || (depth === 0 && next !== (name === '' ? '[' : '{'))) break;
      depth += next === '{' || next === '[' ? 1 : next === '}' || next === ']' ? -1 : 0;
      name += next;
    }
    return found;
  }
}
