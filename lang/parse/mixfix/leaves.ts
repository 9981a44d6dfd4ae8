// What the tokens of a term can stand for, apart from the words of operators: variables, literals and names of sorts.
// The grammar cannot list these, so the parser asks at each position. A token may have several readings, and the
// parser keeps those that fit.

import { InputError } from '../../../io/diagnostic.js';
import { apply, integerTerm, type Term } from '../flat/term.js';
import type { Operator } from '../signature/operator.js';
import { referenceTo, type Sort } from '../signature/sorts.js';
import type { Token } from '../syntax/lexer.js';
import { readLiteral } from '../syntax/literals.js';
import { escapedName } from '../syntax/names.js';
import type { ChartInput, Leaf } from './chart.js';
import type { Grammar } from './grammar.js';
import { type Production, termFrom } from './production.js';

const MAX_ITERATIONS = 2_000_000;
const MAX_TOKENS_IN_SORT_NAME = 200;

/** As in `s_^3`, for an operator that is applied three times. */
const ITERATED_NAME = /^(.+)\^([1-9]\d*)$/;
const FRACTION = /^(-?\d+)\/(0*[1-9]\d*)$/;
/** A kind that lists several sorts. The group has the opening bracket and the first sort. */
const KIND_OF_SEVERAL_SORTS = /^(\[[^{,]*(\{.*\})?),.*\]$/;

/** A sort whose name takes `length` tokens. */
interface SortReading {
  readonly sort: Sort;
  readonly length: number;
}

export class TokenReadings implements ChartInput {
  readonly words: readonly string[];

  /** `variables` has the sort of each declared variable. */
  constructor(
    private readonly grammar: Grammar,
    private readonly variables: ReadonlyMap<string, string>,
    private readonly tokens: readonly Token[],
  ) {
    this.words = tokens.map((token) => token.text);
  }

  leavesAt(position: number): Leaf[] {
    const word = this.words[position];
    const leaves: Leaf[] = [];
    const sort = this.variables.get(word);
    if (sort !== undefined) leaves.push(this.termLeaf({ type: 'variable', name: word, sort }, 1));
    const constant = this.constant(word);
    if (constant !== undefined) leaves.push(this.termLeaf(constant, 1));
    leaves.push(...this.inlineVariablesAt(position), ...this.sortLeavesAt(position));
    return leaves;
  }

  /** The productions that start with this word, including `f^3(x)` for an operator `f` that is `iter`. */
  productionsAt(position: number): readonly Production[] {
    const { grammar } = this;
    const token = this.tokens[position];
    const declared = grammar.byFirstWord.get(token.text) ?? [];
    const match = ITERATED_NAME.exec(token.text);
    if (match === null) return declared;
    const [, name, digits] = match;
    const iterations = grammar.signature.operators
      .filter((operator) => operator.attributes.iter && escapedName(operator.name) === name)
      .map((operator) =>
        grammar.prefixForm(operator, [token.text], ([term]) =>
          iterate(operator, BigInt(digits), termFrom(term), token),
        ),
      );
    return [...declared, ...iterations];
  }

  private termLeaf(value: Term, length: number): Leaf {
    return { symbol: this.grammar.signature.kindOf(value).index, length, value };
  }

  /** The literal or the fraction that a word spells, if the module has imported such values. */
  private constant(word: string): Term | undefined {
    const { signature } = this.grammar;
    const fraction = FRACTION.exec(word);
    if (fraction !== null) {
      if (signature.builtin('divide') === undefined) return undefined;
      const [, numerator, denominator] = fraction;
      return signature.build('divide', integerTerm(BigInt(numerator)), integerTerm(BigInt(denominator)));
    }
    const literal = readLiteral(word);
    if (literal === undefined || signature.literalOperator(literal.family) === undefined) return undefined;
    const isNegativeInteger = literal.family === 'integer' && word.startsWith('-');
    if (isNegativeInteger && signature.builtin('negate') === undefined) return undefined;
    return { type: 'literal', literal };
  }

  /** Variables that are declared where they are used, as in `N:Nat` and `L:List{Nat}`. */
  private inlineVariablesAt(position: number): Leaf[] {
    const word = this.words[position];
    const colon = word.lastIndexOf(':');
    if (colon <= 0 || /^["']/.test(word)) return [];
    const name = word.slice(0, colon);
    return this.sortsAt(position, word.slice(colon + 1)).map(({ sort, length }) =>
      this.termLeaf({ type: 'variable', name, sort: referenceTo(sort) }, length),
    );
  }

  /** A sort can stand on its own only after `:` or `::`, or as the qualifier in `(term).Sort`. */
  private sortLeavesAt(position: number): Leaf[] {
    const word = this.words[position];
    const previous = this.words[position - 1];
    const isName = previous === ':' || previous === '::';
    const isQualifier = previous === ')' && word.startsWith('.');
    if (!isName && !isQualifier) return [];
    return this.sortsAt(position, isName ? word : word.slice(1)).map(({ sort, length }) => {
      const { symbol } = isName ? this.grammar.sortNameHole(sort.kind) : this.grammar.qualifierHole(sort.kind);
      return { symbol, length, value: sort };
    });
  }

  /**
   * The sorts whose names start with `first`, which is the end of the token at `position`. A name may go on over the
   * following tokens, so `List{Nat}` gives both `List` and `List{Nat}` if the module has both.
   */
  private sortsAt(position: number, first: string): SortReading[] {
    const found: SortReading[] = [];
    let name = first.replace(/`(?=[[\]{},])/g, '');
    let depth = first === '[' ? 1 : 0;
    for (let length = 1; length < MAX_TOKENS_IN_SORT_NAME; length++) {
      const sort = depth > 0 ? undefined : this.findSort(name);
      if (sort !== undefined) found.push({ sort, length });
      const next = this.words.at(position + length);
      // Outside brackets, a name goes on only with its parameters, or with a kind if nothing came after the colon.
      const continuation = name === '' ? '[' : '{';
      if (next === undefined || (depth === 0 && next !== continuation)) break;
      if (next === '{' || next === '[') depth++;
      if (next === '}' || next === ']') depth--;
      name += next;
    }
    return found;
  }

  private findSort(name: string): Sort | undefined {
    return this.grammar.signature.sorts.find(name.replace(KIND_OF_SEVERAL_SORTS, '$1]'));
  }
}

/** Applies an operator `count` times. The successors of a natural number are a number, so they have no limit. */
function iterate(operator: Operator, count: bigint, argument: Term, token: Token): Term {
  if (operator.builtin === 'successor' && argument.type === 'literal') {
    const { family, value } = argument.literal;
    if (family === 'integer' && value >= 0n) return integerTerm(value + count);
  }
  if (count > MAX_ITERATIONS)
    throw new InputError(`an operator can be iterated at most ${MAX_ITERATIONS} times`, token);
  let term = argument;
  for (let left = Number(count); left > 0; left--) term = apply(operator.reference, term);
  return term;
}
