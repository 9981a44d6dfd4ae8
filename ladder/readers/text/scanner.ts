import { InputError } from '../../../io/diagnostic.js';
import { abridge, type Location, type SourceText } from '../../../io/text.js';
import { PLAIN_NAME } from '../../model/expression.js';

const BLANKS = /(?:[^\S\n]+|(?:#|\/\/).*)*/y;
const BLANKS_AND_LINES = /(?:\s+|(?:#|\/\/).*){0,1000}/y;
const QUOTED_NAME = /"([^"#\n]+)"/y;

/** Reads ladder text, conditions and formulas. A statement ends with its line, unless a bracket is open. */
export class Scanner {
  offset = 0;
  /** Where the last thing taken ends. */
  end = 0;
  openBrackets = 0;

  constructor(readonly source: SourceText) {
    this.skipLines();
  }

  get location(): Location {
    return { source: this.source, offset: this.offset };
  }

  get isDone(): boolean {
    return this.offset === this.source.text.length;
  }

  textFrom({ offset }: Location): string {
    return this.source.text.slice(offset, this.end).replace(/\s+/g, ' ');
  }

  /** `pattern` must be sticky. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.source.text);
  }

  match(pattern: RegExp): RegExpExecArray | null {
    const found = this.peek(pattern);
    if (found !== null) this.advance(found[0].length);
    return found;
  }

  take(symbol: string): boolean {
    const isThere = this.source.text.startsWith(symbol, this.offset);
    if (isThere) this.advance(symbol.length);
    return isThere;
  }

  /** After an operator, an expression may go on in the next line. */
  takeOperator(...symbols: string[]): boolean {
    if (!symbols.some((symbol) => this.take(symbol))) return false;
    this.skipLines();
    return true;
  }

  name(what = 'a name'): string {
    const name = this.match(PLAIN_NAME)?.[0] ?? this.match(QUOTED_NAME)?.[1];
    if (name === undefined) throw this.expected(what);
    return name;
  }

  endStatement(): void {
    this.take(';');
    if (!this.isDone && this.source.text[this.offset] !== '\n') {
      const hint = this.peek(/(and|or|not)\b|[*+]/iy) ? 'Write `&` for and, `|` for or, and `!` for not.' : undefined;
      throw this.expected('an operator or the end of the line', hint);
    }
    this.skipLines();
  }

  expected(what: string, hint?: string): InputError {
    const word = this.peek(/[\p{L}\p{N}_]+|./uy)?.[0];
    const found = word === undefined ? `the end of the ${this.isDone ? 'text' : 'line'}` : `\`${abridge(word, 30)}\``;
    return new InputError(`expected ${what}, but found ${found}`, this.location, hint);
  }

  skipLines(): void {
    for (let length; (length = this.peek(BLANKS_AND_LINES)?.[0].length);) this.offset += length;
  }

  private advance(length: number): void {
    this.end = this.offset += length;
    if (this.openBrackets > 0) this.skipLines();
    else this.offset += this.peek(BLANKS)?.[0].length ?? 0;
  }
}
