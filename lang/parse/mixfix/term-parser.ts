// The way into this folder: parses tokens as a term, a condition or the body of a statement, in the mixfix syntax of
// one module. The tokens must have exactly one parse. Otherwise the error gives the most likely cause.

import { InputError } from '../../../io/diagnostic.js';
import { required } from '../../../io/required.js';
import type { Location } from '../../../io/text.js';
import type { Fragment, Term } from '../flat/term.js';
import type { Signature } from '../signature/signature.js';
import { type Kind, referenceTo } from '../signature/sorts.js';
import { findWords } from '../syntax/cursor.js';
import type { Token } from '../syntax/lexer.js';
import { foldTree } from '../syntax/tree.js';
import { ambiguity } from './ambiguity.js';
import { childrenOf, GOAL, type Phrase } from './chart.js';
import { EarleyParser, TooAmbiguous } from './earley.js';
import { noParse, type ParseAttempt, unbalancedBracket, unknownWord } from './explain.js';
import { Grammar, type GrammarOptions } from './grammar.js';
import { TokenReadings } from './leaves.js';
import {
  conditionFrom,
  listFrom,
  type ParseValue,
  type Production,
  type ProductionPart,
  sortFrom,
  termFrom,
} from './production.js';

/** One shape that the whole input may have, such as a term of some kind, `=`, and another term of that kind. */
type Form = readonly ProductionPart[];

interface ParsedPair {
  readonly left: Term;
  readonly right: Term;
  readonly condition: Fragment[];
}

interface ParsedMembership {
  readonly left: Term;
  readonly sort: string;
  readonly condition: Fragment[];
}

/** In each method, `place` is where the error points if there are no tokens. */
export class TermParser {
  private readonly grammar: Grammar;
  private readonly earley: EarleyParser;

  /** `variables` has the sort of each declared variable. */
  constructor(
    readonly signature: Signature,
    private readonly variables: ReadonlyMap<string, string>,
    options?: GrammarOptions,
  ) {
    this.grammar = new Grammar(signature, options);
    this.earley = new EarleyParser(this.grammar);
  }

  /** Parses a term of one of the kinds, or of any kind if none is given. */
  term(tokens: readonly Token[], place: Location, ...kinds: Kind[]): Term {
    const [term] = this.parse(tokens, place, this.termForms(kinds), () => this.wrongKind(tokens, kinds));
    return termFrom(term);
  }

  /** Whether the tokens can be read as such a term, in one way or more. */
  isTerm(tokens: readonly Token[], ...kinds: Kind[]): boolean {
    return this.hasParse(tokens, this.termForms(kinds));
  }

  /** Parses two terms of one kind with a word between them. If `conditional`, then `if` and a condition follow. */
  pair(tokens: readonly Token[], place: Location, word: string, conditional = false): ParsedPair {
    const { grammar } = this;
    const forms = this.signature.sorts.kinds.map((kind) => [grammar.termHole(kind), word, grammar.termHole(kind)]);
    const explain = (): InputError | undefined =>
      this.mismatchedSides(tokens, word) ?? this.wrongKeyword(tokens, forms, conditional);
    const [left, right, condition = []] = this.parse(tokens, place, this.withCondition(forms, conditional), explain);
    return { left: termFrom(left), right: termFrom(right), condition: conditionFrom(condition) };
  }

  /** Parses `term : Sort`. If `conditional`, then `if` and a condition follow. */
  membership(tokens: readonly Token[], place: Location, conditional: boolean): ParsedMembership {
    const { grammar } = this;
    const forms = this.signature.sorts.kinds.map((kind) => [grammar.termHole(kind), ':', grammar.sortNameHole(kind)]);
    const explain = (): InputError | undefined => this.wrongKeyword(tokens, forms, conditional);
    const [left, sort, condition = []] = this.parse(tokens, place, this.withCondition(forms, conditional), explain);
    return { left: termFrom(left), sort: referenceTo(sortFrom(sort)), condition: conditionFrom(condition) };
  }

  /** Parses a condition on its own. */
  condition(tokens: readonly Token[], place: Location): Fragment[] {
    const [condition] = this.parse(tokens, place, [[this.grammar.conditionHole]]);
    return conditionFrom(condition);
  }

  private termForms(kinds: readonly Kind[]): Form[] {
    const allowed = kinds.length > 0 ? [...new Set(kinds)] : this.signature.sorts.kinds;
    return allowed.map((kind) => [this.grammar.termHole(kind)]);
  }

  private withCondition(forms: Form[], conditional: boolean): Form[] {
    return conditional ? forms.map((form) => [...form, 'if', this.grammar.conditionHole]) : forms;
  }

  /** The values of the holes in the form that the tokens have. `explain` may know why they have none of the forms. */
  private parse(
    tokens: readonly Token[],
    place: Location,
    forms: readonly Form[],
    explain?: () => InputError | undefined,
  ): ParseValue[] {
    if (tokens.length === 0) throw new InputError('a term is missing here', place);
    const attempt = this.attempt(tokens, forms);
    const { parses } = attempt.chart;
    if (parses.length === 0) throw unknownWord(attempt) ?? unbalancedBracket(tokens) ?? explain?.() ?? noParse(attempt);
    const ambiguous = ambiguity(attempt);
    if (ambiguous !== undefined) throw ambiguous;
    return listFrom(foldTree(parses[0], childrenOf, buildValue));
  }

  private hasParse(tokens: readonly Token[], forms: readonly Form[]): boolean {
    return this.attempt(tokens, forms).chart.parses.length > 0;
  }

  private attempt(tokens: readonly Token[], forms: readonly Form[]): ParseAttempt {
    const { grammar, variables } = this;
    const input = new TokenReadings(grammar, variables, tokens);
    const goals = forms.map((parts): Production => ({ symbol: GOAL, precedence: 0, parts, build: (values) => values }));
    try {
      return { grammar, variables, tokens, input, goals, chart: this.earley.parse(input, goals) };
    } catch (error) {
      if (!(error instanceof TooAmbiguous)) throw error;
      const message = 'there are too many ways to read the term up to here';
      throw new InputError(message, tokens[error.position], 'Add brackets.');
    }
  }

  // The methods below explain a failure by parsing again with other forms.

  /** The error for tokens that are a term, but not of one of the kinds that are wanted. */
  private wrongKind(tokens: readonly Token[], kinds: readonly Kind[]): InputError | undefined {
    const actual = this.describeKinds(tokens);
    if (actual === undefined) return undefined;
    const wanted = kinds.map((kind) => kind.name).join(' or ');
    return new InputError(`this term is of kind ${actual}, but one of kind ${wanted} is needed`, tokens[0]);
  }

  /** The error for a pair that lacks its middle word, or whose sides are terms of different kinds. */
  private mismatchedSides(tokens: readonly Token[], word: string): InputError | undefined {
    const middle = findWords(tokens, word);
    if (middle === -1) return new InputError(`expected \`${word}\` between two terms`, tokens[0]);
    const left = this.describeKinds(tokens.slice(0, middle));
    const right = this.describeKinds(tokens.slice(middle + 1));
    if (left === undefined || right === undefined || left === right) return undefined;
    return new InputError(`the left side is of kind ${left}, but the right side is of kind ${right}`, tokens[middle]);
  }

  /** The error for a statement that would parse with `ceq` in place of `eq`, or the other way round. */
  private wrongKeyword(tokens: readonly Token[], forms: Form[], conditional: boolean): InputError | undefined {
    if (!this.hasParse(tokens, this.withCondition(forms, !conditional))) return undefined;
    const problem = conditional
      ? 'has no condition, so its keyword takes no `c`'
      : 'has a condition, so it needs `ceq`, `cmb` or `crl`';
    return new InputError(`this statement ${problem}`, tokens[0]);
  }

  /** The kinds in which the tokens are a term, as a message gives them. Undefined if they are not a term. */
  private describeKinds(tokens: readonly Token[]): string | undefined {
    const { parses } = this.attempt(tokens, this.termForms([])).chart;
    const kinds = parses.flatMap((goal) => this.grammar.kindOfSymbol(childrenOf(goal)[0].symbol) ?? []);
    return kinds.length > 0 ? kinds.map((kind) => kind.name).join(' or ') : undefined;
  }
}

function buildValue({ item, value }: Phrase, childValues: ParseValue[]): ParseValue {
  return item === undefined ? required(value, 'the value of a leaf') : item.production.build(childValues);
}
