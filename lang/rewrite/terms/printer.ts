import { LimitReached } from '../../../checker/core/budget.js';
import { PREFIX_GATHER } from '../../parse/mixfix/grammar.js';
import { ANY_PRECEDENCE, type Operator } from '../../parse/signature/operator.js';
import type { Kind } from '../../parse/signature/sorts.js';
import { isPunctuation } from '../../parse/syntax/lexer.js';
import { type LiteralValue, readLiteral, writeLiteral } from '../../parse/syntax/literals.js';
import { HOLE } from '../../parse/syntax/names.js';
import type { TermStore } from './store.js';

/** An operator beside the term that would take the term's outer argument if there were no brackets. */
interface Neighbour {
  readonly precedence: number;
  readonly kind: Kind;
}

interface Place {
  readonly term: number;
  readonly precedence: number;
  readonly kindKnown: boolean;
  readonly left?: Neighbour;
  readonly right?: Neighbour;
}

type Piece = string | Place;

const LONGEST_TEXT = 2 ** 28;

/**
 * Writes terms so that they parse back. The `maude` style is Maude's own, `format` attributes included;
 * the `plain` style keeps to one line and leaves out the sorts that tell overloaded constants apart.
 */
export class Printer {
  private readonly namesakes = new Map<string, Operator[]>();
  private indent = 0;

  constructor(
    private readonly store: TermStore,
    private readonly style: 'maude' | 'plain',
    private readonly decimalNumbers = true,
  ) {
    for (const operator of store.signature.operators) {
      if (operator.attributes.polymorphic !== undefined || style === 'plain') continue;
      const key = `${operator.name} ${operator.arity}`;
      this.namesakes.set(key, [...(this.namesakes.get(key) ?? []), operator]);
    }
  }

  sortOf(term: number): string {
    return this.store.signature.sorts.all[this.store.sortOf(term)].name;
  }

  /** Stops soon after `limit` characters, if one is given: shared subterms can make a text vast. */
  print(term: number, limit?: number): string {
    const chunks: string[] = [];
    let words: string[] = [];
    let length = 0;
    const pending: Piece[] = [{ term, precedence: ANY_PRECEDENCE, kindKnown: false }];
    this.indent = 0;
    for (let piece = pending.pop(); piece !== undefined && length <= (limit ?? Infinity); piece = pending.pop()) {
      if (typeof piece !== 'string') {
        const pieces = this.expand(piece);
        for (let i = pieces.length - 1; i >= 0; i--) pending.push(pieces[i]);
        continue;
      }
      const text = piece.charCodeAt(0) === 0 ? this.layout(piece) : piece;
      length += text.length;
      if (words.push(text) < 4096) continue;
      if (length > LONGEST_TEXT)
        throw new LimitReached(`the term is too long to print: over ${LONGEST_TEXT} characters`);
      this.store.budget.poll();
      chunks.push(words.join(''));
      words = [];
    }
    const text = chunks.join('') + words.join('');
    return limit !== undefined && length > limit ? `${text.slice(0, limit)}…` : text;
  }

  private expand(place: Place): Piece[] {
    const { store } = this;
    const { term } = place;
    const operator = store.operatorOf(term);
    if (operator === undefined) return [`${store.variableOf(term)?.name}:${this.sortOf(term)}`];
    const constant = this.constantText(term, operator);
    const namesakes =
      this.namesakes.get(constant === undefined ? `${operator.name} ${operator.arity}` : `${constant} 0`) ?? [];
    const others =
      namesakes.length === 1 && namesakes[0] === operator ? [] : namesakes.filter((other) => other !== operator);
    const qualified =
      !place.kindKnown && (constant === undefined ? this.isAmbiguous(operator, others) : others.length > 0);
    const kindKnown =
      others.length === 0 ||
      ((place.kindKnown || qualified) && others.every((other) => other.range !== operator.range));
    const pieces =
      constant !== undefined
        ? [constant]
        : this.application(qualified ? { term, precedence: ANY_PRECEDENCE, kindKnown } : place, operator, kindKnown);
    return qualified ? ['(', ...pieces, `).${this.sortOf(term)}`] : pieces;
  }

  private constantText(term: number, operator: Operator): string | undefined {
    const { store } = this;
    const value = this.decimalNumbers ? undefined : store.integerOf(term);
    if (value !== undefined && value !== 0n) return value > 1n ? `${operator.name}^${value}(0)` : undefined;
    if (store.isLiteral(term)) return writeLiteral(store.literalOf(term) as LiteralValue);
    if (operator.builtin !== 'divide') return undefined;
    const fraction = store.fractionOf(term);
    return fraction !== undefined && fraction.sign !== 0
      ? store
          .argumentsOf(term)
          .map((each) => store.integerOf(each))
          .join('/')
      : undefined;
  }

  private isAmbiguous(operator: Operator, others: readonly Operator[]): boolean {
    if (others.some((other) => other.domain.every((kind, i) => kind === operator.domain[i]))) return true;
    const family = operator.arity === 0 && this.style === 'maude' ? readLiteral(operator.name)?.family : undefined;
    return family !== undefined && this.store.signature.literalOperator(family) !== undefined;
  }

  private application(place: Place, operator: Operator, kindKnown: boolean): Piece[] {
    const { store } = this;
    let args = store.argumentsOf(place.term);
    let iterations = 1;
    for (; operator.attributes.iter && store.operatorOf(args[0]) === operator; iterations++)
      args = store.argumentsOf(args[0]);
    if (operator.arity > 0 && (!operator.isMixfix || iterations > 1)) {
      const pieces: Piece[] = [`${operator.name}${iterations > 1 ? `^${iterations}` : ''}(`];
      for (const term of args) pieces.push({ term, precedence: PREFIX_GATHER, kindKnown }, ', ');
      pieces[pieces.length - 1] = ')';
      return pieces;
    }
    const { syntax, gather, domain, precedence } = operator;
    const [opensLeft, opensRight] = [syntax[0] === HOLE, syntax.at(-1) === HOLE];
    const captures = (neighbour: Neighbour | undefined, index: number): boolean =>
      neighbour !== undefined && neighbour.precedence <= gather[index] && neighbour.kind === domain[index];
    const bracketed =
      place.precedence < precedence ||
      (opensLeft && captures(place.left, 0)) ||
      (opensRight && captures(place.right, operator.arity - 1));
    const outside = bracketed ? undefined : place;
    const pieces: Piece[] = bracketed ? ['('] : [];
    const closing: Piece[] = [];
    // A flattened term is written as if it nested to the right.
    for (let first = 0; first === 0 || first + 1 < args.length; first += operator.assoc ? 1 : args.length + 1) {
      let target = pieces;
      let argument = 0;
      for (const [position, part] of syntax.entries()) {
        target.push(this.gap(operator, position));
        if (part !== HOLE) target.push(part);
        else if (operator.assoc && argument === 1 && first + 2 < args.length) target = closing;
        else {
          const self = { precedence, kind: operator.range };
          const left =
            position === 0 ? (first === 0 ? outside?.left : self) : position === syntax.length - 1 ? self : undefined;
          const right = position === 0 ? self : position === syntax.length - 1 ? outside?.right : undefined;
          const between = operator.assoc && position === 0 && first > 0;
          target.push({
            term: args[first + argument],
            precedence: gather[argument++],
            kindKnown,
            left: between ? undefined : left,
            right,
          });
        }
      }
      target.push(this.gap(operator, syntax.length));
    }
    return pieces.concat(closing, bracketed ? [')'] : []);
  }

  /** What goes before part `position` of an operator. A format word is passed on, marked with a NUL. */
  private gap(operator: Operator, position: number): string {
    const { syntax } = operator;
    const [before, after] = [syntax[position - 1], syntax[position]];
    if (before === ',' && this.style === 'plain') return ' ';
    const usual =
      before === undefined || after === undefined || isPunctuation(before) || isPunctuation(after) ? '' : ' ';
    const word = this.style === 'maude' ? operator.attributes.format?.[position] : undefined;
    if (word === undefined) return usual;
    return `\0${/[stn]/.test(word) ? word : word + (usual === '' || (word.includes('i') && this.indent > 0) ? '' : 's')}`;
  }

  private layout(word: string): string {
    let text = '';
    for (const letter of word) {
      if (letter === '+' || letter === '-') this.indent = Math.max(0, this.indent + (letter === '+' ? 1 : -1));
      else text += { s: ' ', t: '\t', n: '\n', i: ' '.repeat(this.indent) }[letter] ?? '';
    }
    return text;
  }
}
