// Makes a context-free grammar from a signature. Each operator gives productions for its mixfix and prefix forms, and
// each kind gives productions for brackets and conditions. Terms are parsed by kind; their sorts are worked out later.

import { apply, type Fragment, type Term } from '../flat/term.js';
import type { Operator } from '../signature/operator.js';
import { ANY_PRECEDENCE } from '../signature/precedence.js';
import type { Signature } from '../signature/signature.js';
import { type Kind, referenceTo } from '../signature/sorts.js';
import { escapedName, HOLE } from '../syntax/names.js';
import {
  type Hole,
  listFrom,
  type ParseValue,
  type Production,
  type ProductionPart,
  type Repetition,
  sortFrom,
  termFrom,
  termsFrom,
} from './production.js';

/** An argument written `f(here)` may have up to this precedence, so a comma operator needs brackets there. */
export const PREFIX_GATHER = 95;

export interface GrammarOptions {
  /** Allow an object with no attributes, `< O : C | >`. */
  readonly emptyObjects?: boolean;
  /** Allow G, F and X for the temporal operators. */
  readonly temporalLetters?: boolean;
}

/** The letter of each temporal operator that has one, by its `builtin` name. */
const TEMPORAL_LETTERS: ReadonlyMap<string, string> = new Map([
  ['always', 'G'],
  ['eventually', 'F'],
  ['next', 'X'],
  ['always-within', 'G'],
  ['eventually-within', 'F'],
]);

/** These operators stand for literals, which are single tokens and need no production. */
const LITERAL_BUILTINS = ['zero', 'floats', 'strings', 'qids'];

/** The fragments of a condition that have two terms, with the word between those. */
const RELATIONS = [
  { word: '=', type: 'equal' },
  { word: ':=', type: 'match' },
  { word: '=>', type: 'rewrite' },
] as const;

/**
 * The nonterminals are numbers, called symbols. There are three for each kind: first come the terms of every kind, then
 * the names of sorts, and then the qualifiers. The last two symbols are a fragment of a condition, and a condition.
 */
export class Grammar {
  readonly symbolCount: number;
  readonly conditionHole: Hole;
  private readonly fragmentHole: Hole;
  /** The productions that start with a word, by that word. */
  readonly byFirstWord = new Map<string, Production[]>();
  /** The productions that start with a hole, by the symbol of that hole. */
  readonly byFirstHole: Production[][];
  /** The same productions, by the symbol that they make. */
  readonly holeFirstBySymbol: Production[][];
  /** Every word of every production. */
  readonly words = new Set<string>();

  constructor(
    readonly signature: Signature,
    private readonly options: GrammarOptions = {},
  ) {
    const { kinds } = signature.sorts;
    this.fragmentHole = { symbol: 3 * kinds.length, precedence: 0 };
    this.conditionHole = { symbol: 3 * kinds.length + 1, precedence: 0 };
    this.symbolCount = 3 * kinds.length + 2;
    this.byFirstHole = Array.from({ length: this.symbolCount }, () => []);
    this.holeFirstBySymbol = Array.from({ length: this.symbolCount }, () => []);
    for (const operator of signature.operators) this.addOperator(operator);
    for (const kind of kinds) {
      this.addBrackets(kind);
      this.addFragments(kind);
    }
    this.addBooleanFragment();
    this.addConjunctions();
  }

  /** A place for a term of this kind. */
  termHole(kind: Kind, precedence = ANY_PRECEDENCE): Hole {
    return { symbol: kind.index, precedence };
  }

  /** A place for the name of a sort of this kind. */
  sortNameHole(kind: Kind): Hole {
    return { symbol: this.signature.sorts.kinds.length + kind.index, precedence: 0 };
  }

  /** A place for the `.Sort` of `(term).Sort`, which says in which kind the term is to be read. */
  qualifierHole(kind: Kind): Hole {
    return { symbol: 2 * this.signature.sorts.kinds.length + kind.index, precedence: 0 };
  }

  /** The kind of the terms that a symbol stands for. Undefined if it stands for something else. */
  kindOfSymbol(symbol: number): Kind | undefined {
    return this.signature.sorts.kinds[symbol];
  }

  /** The production `name(a, b)`, which any operator has. An associative one takes any number of arguments. */
  prefixForm(operator: Operator, name: readonly string[], build = applicationOf(operator)): Production {
    const argumentParts = operator.domain.flatMap((kind, i) => [
      i === 0 ? '(' : ',',
      this.termHole(kind, PREFIX_GATHER),
    ]);
    const parts = [...name, ...argumentParts, ')'];
    const lastHole = parts.length - 2;
    const lastComma = parts.length - 3;
    const repeat = operator.assoc ? { from: lastHole, to: lastComma, precedence: PREFIX_GATHER } : undefined;
    return { symbol: operator.range.index, precedence: 0, parts, build, operator, repeat };
  }

  private addOperator(operator: Operator): void {
    if (LITERAL_BUILTINS.includes(operator.builtin ?? '')) return;
    if (operator.builtin === 'sort-test') {
      this.addSortTest(operator);
    } else if (operator.arity === 0) {
      this.addMixfixForms(operator);
    } else if (operator.isMixfix) {
      this.add(this.prefixForm(operator, [escapedName(operator.name)]));
      this.addMixfixForms(operator);
    } else {
      this.add(this.prefixForm(operator, operator.syntax));
    }
  }

  /** Adds the form that the operator's name spells out, and the other spellings of that form. */
  private addMixfixForms(operator: Operator): void {
    const production = this.mixfixForm(operator);
    const { parts } = production;
    this.add(production);

    const isConstantOfSeveralWords = operator.arity === 0 && parts.length > 1;
    if (isConstantOfSeveralWords) this.add({ ...production, parts: [escapedName(operator.name)] });

    const letter = this.options.temporalLetters ? TEMPORAL_LETTERS.get(operator.builtin ?? '') : undefined;
    if (letter !== undefined) {
      // The letter replaces `<>` or `O`, which are one token, or `[]`, which is two.
      const replaced = operator.syntax[0] === '[' ? 2 : 1;
      this.add({ ...production, parts: [letter, ...parts.slice(replaced)] });
    }

    if (this.options.emptyObjects && operator.builtin === 'object') {
      const withoutAttributes = parts.toSpliced(-2, 1);
      const build: Production['build'] = (values) =>
        production.build([...values, this.signature.build('no-attributes')]);
      this.add({ ...production, parts: withoutAttributes, build });
    }
  }

  private mixfixForm(operator: Operator): Production {
    const parts: ProductionPart[] = [];
    let argument = 0;
    for (const part of operator.syntax) {
      if (part === HOLE) {
        parts.push(this.termHole(operator.domain[argument], operator.gather[argument]));
        argument++;
      } else {
        parts.push(part);
      }
    }
    const { range, precedence } = operator;
    const repeat = listRepetition(operator);
    return { symbol: range.index, precedence, parts, build: applicationOf(operator), operator, repeat };
  }

  /** The signature has a `term :: Sort` operator for each sort, but one production serves all those of a kind. */
  private addSortTest(operator: Operator): void {
    const [kind] = operator.domain;
    const testsForWholeKind = operator.ranks[0].domain[0] === kind;
    if (!testsForWholeKind) return;
    const build = ([term, sort]: ParseValue[]): Term =>
      apply({ ...operator.reference, domain: [referenceTo(sortFrom(sort))] }, termFrom(term));
    const parts = [this.termHole(kind, operator.precedence), '::', this.sortNameHole(kind)];
    this.add({ symbol: operator.range.index, precedence: operator.precedence, parts, build });
  }

  /** Adds `(term)` and `(term).Sort`. */
  private addBrackets(kind: Kind): void {
    const parts = ['(', this.termHole(kind), ')'];
    const build = ([term]: ParseValue[]): ParseValue => term;
    this.add({ symbol: kind.index, precedence: 0, parts, build });
    this.add({ symbol: kind.index, precedence: 0, parts: [...parts, this.qualifierHole(kind)], build });
  }

  private addFragments(kind: Kind): void {
    const term = this.termHole(kind);
    for (const { word, type } of RELATIONS) {
      this.addFragment([term, word, term], ([left, right]) => ({ type, left: termFrom(left), right: termFrom(right) }));
    }
    this.addFragment([term, ':', this.sortNameHole(kind)], ([left, sort]) => ({
      type: 'sort',
      left: termFrom(left),
      sort: referenceTo(sortFrom(sort)),
    }));
  }

  /** In a condition, a Boolean term `b` is short for `b = true`. */
  private addBooleanFragment(): void {
    const truth = this.signature.builtin('true');
    if (truth === undefined) return;
    this.addFragment([this.termHole(truth.range)], ([left]) => ({
      type: 'equal',
      left: termFrom(left),
      right: apply(truth.reference),
    }));
  }

  /** A condition is one fragment, or several joined by `/\`. Its value is the list of them. */
  private addConjunctions(): void {
    const { conditionHole, fragmentHole } = this;
    const { symbol } = conditionHole;
    this.add({ symbol, precedence: 0, parts: [fragmentHole], build: (fragments) => fragments });
    this.add({
      symbol,
      precedence: 0,
      parts: [conditionHole, '/\\', fragmentHole],
      build: ([earlier, last]) => [...listFrom(earlier), last],
    });
  }

  private addFragment(parts: readonly ProductionPart[], build: (values: ParseValue[]) => Fragment): void {
    this.add({ symbol: this.fragmentHole.symbol, precedence: 0, parts, build });
  }

  private add(production: Production): void {
    for (const part of production.parts) {
      if (typeof part === 'string') this.words.add(part);
    }
    const [first] = production.parts;
    if (typeof first === 'string') {
      const others = this.byFirstWord.get(first);
      if (others === undefined) this.byFirstWord.set(first, [production]);
      else others.push(production);
    } else {
      this.byFirstHole[first.symbol].push(production);
      this.holeFirstBySymbol[production.symbol].push(production);
    }
  }
}

/**
 * The loop by which a chain `a ; b ; c` is read as one flat list. The operator must be associative and infix, and must
 * group to the right, so that the chain has only one parse. test/lang/parse/parsing.test.ts checks the cases.
 */
function listRepetition({ assoc, syntax, gather, precedence }: Operator): Repetition | undefined {
  const [left, right] = gather;
  const isInfix = syntax[0] === HOLE && syntax.at(-1) === HOLE;
  const groupsRight = left < precedence && right === precedence;
  return assoc && isInfix && groupsRight ? { from: syntax.length - 1, to: 1, precedence: left } : undefined;
}

function applicationOf({ reference }: Operator): Production['build'] {
  return (values) => ({ type: 'application', operator: reference, args: termsFrom(values) });
}
