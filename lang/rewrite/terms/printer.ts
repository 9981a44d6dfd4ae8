// Writes terms in their mixfix syntax, with the brackets and the sort qualifiers that they need to parse back.
// Terms may be a million deep, so the printer keeps a stack of its own and does not recurse.

import { LimitReached } from '../../../checker/core/budget.js';
import { PREFIX_GATHER } from '../../parse/mixfix/grammar.js';
import type { Operator } from '../../parse/signature/operator.js';
import { ANY_PRECEDENCE } from '../../parse/signature/precedence.js';
import type { Kind } from '../../parse/signature/sorts.js';
import { readLiteral, writeLiteral } from '../../parse/syntax/literals.js';
import { HOLE } from '../../parse/syntax/names.js';
import { type Gap, type PrintStyle, Spacing } from './spacing.js';
import type { TermStore } from './store.js';

/** An operator written beside a term. Without brackets, the parser might give it the term's outermost argument. */
interface Neighbour {
  readonly precedence: number;
  readonly kind: Kind;
}

/** A term that is still to be written, with what is known of its surroundings. */
interface Place {
  readonly term: number;
  /** The highest precedence that it may have without brackets. */
  readonly precedence: number;
  /** Whether the parser can tell its kind from the surroundings. */
  readonly kindKnown: boolean;
  readonly left?: Neighbour;
  readonly right?: Neighbour;
}

type Piece = Gap | Place;

/** An application in mixfix form that is being cut into pieces. */
interface Mixfix {
  readonly operator: Operator;
  readonly args: readonly number[];
  /** Whether the parser can tell the kinds of the arguments. */
  readonly kindKnown: boolean;
  /** The place of the whole, unless brackets cut it off from its neighbours. */
  readonly outside: Place | undefined;
}

const MAX_TEXT_LENGTH = 2 ** 28;
/** After this many pieces of text, they are joined and the limits are checked. */
const PIECES_PER_CHUNK = 4096;

export class Printer {
  /** By name and arity, the operators that are written alike. The plain style does not tell them apart. */
  private readonly namesakes = new Map<string, Operator[]>();
  private readonly spacing: Spacing;

  /** Without `decimalNumbers`, 3 is written as `s_^3(0)`. */
  constructor(
    private readonly store: TermStore,
    private readonly style: PrintStyle,
    private readonly decimalNumbers = true,
  ) {
    this.spacing = new Spacing(style);
    if (style === 'plain') return;
    for (const operator of store.signature.operators) {
      if (operator.attributes.polymorphic !== undefined) continue;
      const key = namesakeKey(operator.name, operator.arity);
      this.namesakes.set(key, [...(this.namesakes.get(key) ?? []), operator]);
    }
  }

  /** The name of the term's least sort. */
  sortOf(term: number): string {
    return this.store.signature.sorts.all[this.store.sortOf(term)].name;
  }

  /** Cuts the text off after `limit` characters, if one is given: shared subterms can make a text vast. */
  print(term: number, limit = Infinity): string {
    const chunks: string[] = [];
    let texts: string[] = [];
    let length = 0;
    const pending: Piece[] = [{ term, precedence: ANY_PRECEDENCE, kindKnown: false }];
    this.spacing.reset();
    for (let piece = pending.pop(); piece !== undefined && length <= limit; piece = pending.pop()) {
      if (typeof piece !== 'string' && 'term' in piece) {
        const pieces = this.expand(piece);
        for (let i = pieces.length - 1; i >= 0; i--) pending.push(pieces[i]);
        continue;
      }
      const text = typeof piece === 'string' ? piece : this.spacing.render(piece);
      texts.push(text);
      length += text.length;
      if (texts.length === PIECES_PER_CHUNK) {
        this.checkLimits(length);
        chunks.push(texts.join(''));
        texts = [];
      }
    }
    const whole = chunks.join('') + texts.join('');
    return length > limit ? `${whole.slice(0, limit)}…` : whole;
  }

  private checkLimits(length: number): void {
    if (length > MAX_TEXT_LENGTH) {
      throw new LimitReached(`the term is too long to print: over ${MAX_TEXT_LENGTH} characters`);
    }
    this.store.budget.poll();
  }

  /** Cuts a term into its own tokens and the places of its arguments. An ambiguous one becomes `(term).Sort`. */
  private expand(place: Place): Piece[] {
    const { term } = place;
    const operator = this.store.operatorOf(term);
    if (operator === undefined) return [`${this.store.variableOf(term)?.name}:${this.sortOf(term)}`];

    const literal = this.literalText(term, operator);
    if (literal !== undefined) {
      const isAmbiguous = !place.kindKnown && this.rivalsOf(operator, literal, 0).length > 0;
      return isAmbiguous ? this.qualify([literal], term) : [literal];
    }

    const rivals = this.rivalsOf(operator, operator.name, operator.arity);
    const isQualified = !place.kindKnown && this.isAmbiguous(operator, rivals);
    // The kinds of the arguments are known if the operator is: by its name alone, or by the kind of its result.
    const kindKnown =
      rivals.length === 0 ||
      ((place.kindKnown || isQualified) && rivals.every((rival) => rival.range !== operator.range));
    if (!isQualified) return this.expandApplication(place, operator, kindKnown);
    const inBrackets = { term, precedence: ANY_PRECEDENCE, kindKnown };
    return this.qualify(this.expandApplication(inBrackets, operator, kindKnown), term);
  }

  private qualify(pieces: readonly Piece[], term: number): Piece[] {
    return ['(', ...pieces, `).${this.sortOf(term)}`];
  }

  /** The other operators that the parser might read where this one is written with such a name and arity. */
  private rivalsOf(operator: Operator, name: string, arity: number): Operator[] {
    const namesakes = this.namesakes.get(namesakeKey(name, arity)) ?? [];
    return namesakes.filter((other) => other !== operator);
  }

  /** The text of a term that is written as one token: a literal, or a fraction. */
  private literalText(term: number, operator: Operator): string | undefined {
    const { store } = this;
    const literal = store.literalOf(term);
    if (literal?.family === 'integer' && !this.decimalNumbers && literal.value !== 0n) {
      return literal.value > 1n ? `${operator.name}^${literal.value}(0)` : undefined;
    }
    if (literal !== undefined) return writeLiteral(literal);
    if (operator.builtin !== 'divide') return undefined;
    const fraction = store.fractionOf(term);
    if (fraction === undefined || fraction.sign === 0) return undefined;
    // The term may not be in lowest terms, as the fraction is.
    const [numerator, denominator] = store.argumentsOf(term);
    return `${store.integerOf(numerator)}/${store.integerOf(denominator)}`;
  }

  /** Whether a rival takes arguments of the same kinds, or the name of a constant could be read as a literal. */
  private isAmbiguous(operator: Operator, rivals: readonly Operator[]): boolean {
    if (rivals.some((rival) => rival.domain.every((kind, i) => kind === operator.domain[i]))) return true;
    if (operator.arity > 0 || this.style !== 'maude') return false;
    const family = readLiteral(operator.name)?.family;
    return family !== undefined && this.store.signature.literalOperator(family) !== undefined;
  }

  private expandApplication(place: Place, operator: Operator, kindKnown: boolean): Piece[] {
    const { store } = this;
    let args = store.argumentsOf(place.term);
    let iterations = 1;
    while (operator.attributes.iter && store.operatorOf(args[0]) === operator) {
      args = store.argumentsOf(args[0]);
      iterations++;
    }
    if (iterations > 1) return expandPrefix(`${operator.name}^${iterations}`, args, kindKnown);
    if (operator.arity > 0 && !operator.isMixfix) return expandPrefix(operator.name, args, kindKnown);
    if (!needsBrackets(place, operator)) return this.expandMixfix({ operator, args, kindKnown, outside: place });
    return ['(', ...this.expandMixfix({ operator, args, kindKnown, outside: undefined }), ')'];
  }

  /**
   * A flattened list is written as if it nested to the right. The syntax is repeated for each element but the last,
   * and what follows the second argument in each repetition is held back until the end.
   */
  private expandMixfix(mixfix: Mixfix): Piece[] {
    const { operator, args } = mixfix;
    const pieces: Piece[] = [];
    const heldBack: Piece[] = [];
    const repetitions = operator.assoc ? args.length - 1 : 1;
    for (let repetition = 0; repetition < repetitions; repetition++) {
      const nestsFurther = repetition < repetitions - 1;
      let output = pieces;
      let hole = 0;
      for (const [position, part] of operator.syntax.entries()) {
        output.push(this.spacing.gapBefore(operator, position));
        if (part !== HOLE) {
          output.push(part);
        } else if (nestsFurther && hole === 1) {
          output = heldBack;
        } else {
          output.push(placeOfArgument(mixfix, repetition, hole, position));
          hole++;
        }
      }
      output.push(this.spacing.gapBefore(operator, operator.syntax.length));
    }
    return pieces.concat(heldBack);
  }
}

function namesakeKey(name: string, arity: number): string {
  return `${name} ${arity}`;
}

/** The pieces of `name(a, b, c)`. */
function expandPrefix(name: string, args: readonly number[], kindKnown: boolean): Piece[] {
  const pieces: Piece[] = [`${name}(`];
  for (const term of args) {
    if (pieces.length > 1) pieces.push(', ');
    pieces.push({ term, precedence: PREFIX_GATHER, kindKnown });
  }
  pieces.push(')');
  return pieces;
}

/** Whether the operator binds too loosely for its place, or a neighbour could take one of its outer arguments. */
function needsBrackets(place: Place, operator: Operator): boolean {
  if (place.precedence < operator.precedence) return true;
  if (operator.syntax[0] === HOLE && mayCapture(place.left, operator, 0)) return true;
  return operator.syntax.at(-1) === HOLE && mayCapture(place.right, operator, operator.arity - 1);
}

function mayCapture(neighbour: Neighbour | undefined, { gather, domain }: Operator, argument: number): boolean {
  return neighbour !== undefined && neighbour.precedence <= gather[argument] && neighbour.kind === domain[argument];
}

/**
 * The place of the argument for one hole, which is at `position` in the syntax. An argument at either end has the
 * operator itself as its neighbour on the inner side, and the neighbour of the whole on the outer side.
 */
function placeOfArgument(mixfix: Mixfix, repetition: number, hole: number, position: number): Place {
  const { operator, args, kindKnown, outside } = mixfix;
  const itself = { precedence: operator.precedence, kind: operator.range };
  let left: Neighbour | undefined;
  let right: Neighbour | undefined;
  if (position === 0) {
    left = repetition === 0 ? outside?.left : undefined;
    right = itself;
  } else if (position === operator.syntax.length - 1) {
    left = itself;
    right = outside?.right;
  }
  return { term: args[repetition + hole], precedence: operator.gather[hole], kindKnown, left, right };
}
