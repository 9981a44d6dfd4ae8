import { apply, type Fragment, type Term } from '../flat/term.js';
import { ANY_PRECEDENCE, type Operator } from '../signature/operator.js';
import type { Signature } from '../signature/signature.js';
import { type Kind, referenceTo, type Sort } from '../signature/sorts.js';
import { escapedName, HOLE } from '../syntax/names.js';

/** An argument written `f(here)` may have up to this precedence, so a comma operator needs brackets there. */
export const PREFIX_GATHER = 95;

export type Value = Term | Sort | Fragment | readonly Value[];

export interface Hole {
  /** The index of a kind, or one of the grammar's own symbols. */
  readonly symbol: number;
  readonly precedence: number;
}

export interface Production {
  readonly symbol: number;
  readonly precedence: number;
  readonly parts: readonly (string | Hole)[];
  /** Makes the value from those of the holes. */
  readonly build: (values: Value[]) => Value;
  readonly operator?: Operator;
  /** For a flat list: after an element in hole `from` of at most `precedence`, go back to part `to`. */
  readonly repeat?: { readonly from: number; readonly to: number; readonly precedence: number };
}

export interface GrammarOptions {
  /** Allow `< O : C | >`. */
  readonly emptyObjects?: boolean;
  /** Allow G, F and X for the temporal operators. */
  readonly temporalLetters?: boolean;
}

const TEMPORAL_LETTERS = { always: 'G', eventually: 'F', next: 'X', 'always-within': 'G', 'eventually-within': 'F' };

/** The productions for a signature's terms and conditions. Terms are parsed by kind; sorts come later. */
export class Grammar {
  readonly fragment: number;
  readonly condition: number;
  readonly byFirstWord = new Map<string, Production[]>();
  /** Productions that start with a hole, by the symbol of that hole, and by their own symbol. */
  readonly byFirstHole: Production[][] = [];
  readonly leftRecursive: Production[][] = [];
  readonly words = new Set<string>();

  constructor(
    readonly signature: Signature,
    private readonly options: GrammarOptions = {},
  ) {
    const { kinds } = signature.sorts;
    this.fragment = 3 * kinds.length;
    this.condition = this.fragment + 1;
    for (let symbol = 0; symbol <= this.condition; symbol++) {
      this.byFirstHole.push([]);
      this.leftRecursive.push([]);
    }
    for (const operator of signature.operators) this.addOperator(operator);
    for (const kind of kinds) this.addKind(kind);
    this.addConditions();
  }

  term(kind: Kind, precedence = ANY_PRECEDENCE): Hole {
    return { symbol: kind.index, precedence };
  }

  /** The name of a sort of this kind. */
  sortName(kind: Kind): Hole {
    return { symbol: this.signature.sorts.kinds.length + kind.index, precedence: 0 };
  }

  /** `.Sort`, after a term in brackets. */
  qualifier(kind: Kind): Hole {
    return { symbol: 2 * this.signature.sorts.kinds.length + kind.index, precedence: 0 };
  }

  /** `name(a, b)`, for any operator. An associative one takes any number of arguments. */
  prefixForm(operator: Operator, words: readonly string[], build = applying(operator)): Production {
    const holes = operator.domain.flatMap((kind, i) => [i === 0 ? '(' : ',', this.term(kind, PREFIX_GATHER)]);
    const parts = [...words, ...holes, ')'];
    const repeat = operator.assoc
      ? { from: parts.length - 2, to: parts.length - 3, precedence: PREFIX_GATHER }
      : undefined;
    return { symbol: operator.range.index, precedence: 0, parts, build, operator, repeat };
  }

  private addOperator(operator: Operator): void {
    const { builtin = '', syntax, precedence } = operator;
    if (['zero', 'floats', 'strings', 'qids'].includes(builtin)) return;
    if (builtin === 'sort-test') return this.addSortTest(operator);
    if (operator.arity > 0) {
      this.add(this.prefixForm(operator, operator.isMixfix ? [escapedName(operator.name)] : syntax));
      if (!operator.isMixfix) return;
    }
    let argument = 0;
    const parts = syntax.map((part) =>
      part === HOLE ? this.term(operator.domain[argument], operator.gather[argument++]) : part,
    );
    const [left, right] = operator.gather;
    const isList =
      operator.assoc && syntax[0] === HOLE && syntax.at(-1) === HOLE && left < precedence && right === precedence;
    const repeat = isList ? { from: parts.length - 1, to: 1, precedence: left } : undefined;
    const production = { symbol: operator.range.index, precedence, parts, build: applying(operator), operator, repeat };
    this.add(production);
    if (operator.arity === 0 && parts.length > 1) this.add({ ...production, parts: [escapedName(operator.name)] });
    if (this.options.temporalLetters && Object.hasOwn(TEMPORAL_LETTERS, builtin)) {
      const letter = TEMPORAL_LETTERS[builtin as keyof typeof TEMPORAL_LETTERS];
      this.add({ ...production, parts: [letter, ...parts.slice(syntax[0] === '[' ? 2 : 1)] });
    }
    if (this.options.emptyObjects && builtin === 'object') {
      const build = (values: Value[]): Term => production.build([...values, this.signature.build('no-attributes')]);
      this.add({ ...production, parts: parts.toSpliced(-2, 1), build });
    }
  }

  /** One production serves all the sorts of a kind. */
  private addSortTest(operator: Operator): void {
    const [kind] = operator.domain;
    if (operator.ranks[0].domain[0] !== kind) return;
    const build = ([term, sort]: Value[]): Term =>
      apply({ ...operator.reference, domain: [referenceTo(sort as Sort)] }, term as Term);
    const parts = [this.term(kind, operator.precedence), '::', this.sortName(kind)];
    this.add({ symbol: operator.range.index, precedence: operator.precedence, parts, build });
  }

  private addKind(kind: Kind): void {
    const term = this.term(kind);
    const first = ([value]: Value[]): Value => value;
    this.add({ symbol: kind.index, precedence: 0, parts: ['(', term, ')'], build: first });
    this.add({ symbol: kind.index, precedence: 0, parts: ['(', term, ')', this.qualifier(kind)], build: first });
    for (const [word, type] of [
      ['=', 'equal'],
      [':=', 'match'],
      ['=>', 'rewrite'],
    ] as const) {
      this.addFragment([term, word, term], ([left, right]) => ({ type, left: left as Term, right: right as Term }));
    }
    this.addFragment([term, ':', this.sortName(kind)], ([left, sort]) => ({
      type: 'sort',
      left: left as Term,
      sort: referenceTo(sort as Sort),
    }));
  }

  private addConditions(): void {
    const truth = this.signature.builtin('true');
    if (truth !== undefined) {
      this.addFragment([this.term(truth.range)], ([left]) => ({
        type: 'equal',
        left: left as Term,
        right: apply(truth.reference),
      }));
    }
    const fragment = { symbol: this.fragment, precedence: 0 };
    const condition = { symbol: this.condition, precedence: 0 };
    this.add({ ...condition, parts: [fragment], build: (values) => values });
    this.add({
      ...condition,
      parts: [condition, '/\\', fragment],
      build: ([others, last]) => [...(others as Value[]), last],
    });
  }

  private addFragment(parts: Production['parts'], build: (values: Value[]) => Fragment): void {
    this.add({ symbol: this.fragment, precedence: 0, parts, build });
  }

  private add(production: Production): void {
    const [first] = production.parts;
    for (const part of production.parts) if (typeof part === 'string') this.words.add(part);
    if (typeof first !== 'string') {
      this.byFirstHole[first.symbol].push(production);
      this.leftRecursive[production.symbol].push(production);
    } else if (this.byFirstWord.get(first)?.push(production) === undefined) this.byFirstWord.set(first, [production]);
  }
}

function applying({ reference }: Operator): (values: Value[]) => Term {
  return (values) => ({ type: 'application', operator: reference, args: values as Term[] });
}
