import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import type { Fragment, Term } from '../flat/term.js';
import type { Signature } from '../signature/signature.js';
import { type Kind, referenceTo, type Sort } from '../signature/sorts.js';
import { findWords } from '../syntax/cursor.js';
import type { Token } from '../syntax/lexer.js';
import { foldTree } from '../syntax/tree.js';
import { type Chart, ChartParser, childrenOf, GOAL, type Phrase, TooAmbiguous } from './chart.js';
import { ambiguity, type Attempt, noParse, unbalancedBracket, unknownWord } from './explain.js';
import { Grammar, type GrammarOptions, type Production, type Value } from './grammar.js';
import { TokenReadings } from './leaves.js';

type Form = Production['parts'];

/** Parses terms, statements and conditions in the syntax of one module. `place` is blamed if there are no tokens. */
export class TermParser {
  private readonly grammar: Grammar;
  private readonly chartParser: ChartParser;

  constructor(
    readonly signature: Signature,
    private readonly variables: ReadonlyMap<string, string>,
    options?: GrammarOptions,
  ) {
    this.grammar = new Grammar(signature, options);
    this.chartParser = new ChartParser(this.grammar);
  }

  /** A term of one of the kinds; of any if none is given. */
  term(tokens: readonly Token[], place: Location, ...kinds: Kind[]): Term {
    const explain = (): InputError | undefined => {
      const actual = this.kindsOf(tokens);
      const wanted = kinds.map((kind) => kind.name).join(' or ');
      return actual === undefined
        ? undefined
        : new InputError(`this term is of kind ${actual}, but one of kind ${wanted} is needed`, tokens[0]);
    };
    return this.parse(tokens, place, this.termForms(kinds), explain)[0] as Term;
  }

  isTerm(tokens: readonly Token[], ...kinds: Kind[]): boolean {
    return this.attempt(tokens, this.termForms(kinds)).chart.parses.length > 0;
  }

  /** Two terms of one kind with a word between them, and if `conditional`, `if` and a condition. */
  pair(
    tokens: readonly Token[],
    place: Location,
    word: string,
    conditional = false,
  ): { left: Term; right: Term; condition: Fragment[] } {
    const forms = this.signature.sorts.kinds.map((kind) => [this.grammar.term(kind), word, this.grammar.term(kind)]);
    const explain = (): InputError | undefined => {
      const middle = findWords(tokens, word);
      if (middle === -1) return new InputError(`expected \`${word}\` between two terms`, tokens[0]);
      const [left, right] = [this.kindsOf(tokens.slice(0, middle)), this.kindsOf(tokens.slice(middle + 1))];
      if (left !== undefined && right !== undefined && left !== right) {
        return new InputError(
          `the left side is of kind ${left}, but the right side is of kind ${right}`,
          tokens[middle],
        );
      }
      return this.wrongKeyword(tokens, forms, conditional);
    };
    const [left, right, condition = []] = this.parse(tokens, place, this.withCondition(forms, conditional), explain);
    return { left: left as Term, right: right as Term, condition: condition as Fragment[] };
  }

  membership(tokens: readonly Token[], place: Location, conditional: boolean): [Term, string, Fragment[]] {
    const forms = this.signature.sorts.kinds.map((kind) => [this.grammar.term(kind), ':', this.grammar.sortName(kind)]);
    const explain = (): InputError | undefined => this.wrongKeyword(tokens, forms, conditional);
    const [term, sort, condition = []] = this.parse(tokens, place, this.withCondition(forms, conditional), explain);
    return [term as Term, referenceTo(sort as Sort), condition as Fragment[]];
  }

  condition(tokens: readonly Token[], place: Location): Fragment[] {
    return this.parse(tokens, place, [[{ symbol: this.grammar.condition, precedence: 0 }]])[0] as Fragment[];
  }

  private termForms(kinds: readonly Kind[]): Form[] {
    return (kinds.length > 0 ? [...new Set(kinds)] : this.signature.sorts.kinds).map((kind) => [
      this.grammar.term(kind),
    ]);
  }

  private withCondition(forms: Form[], conditional: boolean): Form[] {
    return conditional
      ? forms.map((form) => [...form, 'if', { symbol: this.grammar.condition, precedence: 0 }])
      : forms;
  }

  private wrongKeyword(tokens: readonly Token[], forms: Form[], conditional: boolean): InputError | undefined {
    if (this.attempt(tokens, this.withCondition(forms, !conditional)).chart.parses.length === 0) return undefined;
    const mend = conditional
      ? 'has no condition, so its keyword takes no `c`'
      : 'has a condition, so it needs `ceq`, `cmb` or `crl`';
    return new InputError(`this statement ${mend}`, tokens[0]);
  }

  private kindsOf(tokens: readonly Token[]): string | undefined {
    const { parses } = this.attempt(tokens, this.termForms([])).chart;
    const names = parses.map((parse) => this.signature.sorts.kinds[childrenOf(parse)[0].symbol].name);
    return names.length > 0 ? names.join(' or ') : undefined;
  }

  private attempt(tokens: readonly Token[], forms: readonly Form[]): Attempt & { chart: Chart } {
    const { grammar, variables } = this;
    const input = new TokenReadings(grammar, variables, tokens);
    const goals = forms.map((parts): Production => ({ symbol: GOAL, precedence: 0, parts, build: (values) => values }));
    try {
      return { grammar, variables, tokens, input, goals, chart: this.chartParser.parse(input, goals) };
    } catch (error) {
      if (!(error instanceof TooAmbiguous)) throw error;
      throw new InputError(
        'there are too many ways to read the term up to here',
        tokens[error.position],
        'Add brackets.',
      );
    }
  }

  private parse(
    tokens: readonly Token[],
    place: Location,
    forms: readonly Form[],
    explain?: () => InputError | undefined,
  ): Value[] {
    if (tokens.length === 0) throw new InputError('a term is missing here', place);
    const attempt = this.attempt(tokens, forms);
    const { parses } = attempt.chart;
    if (parses.length === 0)
      throw unknownWord(attempt) ?? unbalancedBracket(tokens) ?? explain?.() ?? noParse(attempt, attempt.chart);
    const ambiguous = ambiguity(attempt, parses);
    if (ambiguous !== undefined) throw ambiguous;
    return foldTree<Phrase, Value>(
      parses[0],
      childrenOf,
      ({ item, value }, values) => item?.production.build(values) ?? (value as Value),
    ) as Value[];
  }
}
