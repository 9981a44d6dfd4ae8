// A cursor over ladder text, conditions or a formula. After each thing that it takes, it skips spaces and comments.
// A statement ends with its line, so line breaks are skipped only inside brackets and after operators.

import { InputError } from '../../../io/diagnostic.js';
import { abridge, type Location, type SourceText } from '../../../io/text.js';
import { PLAIN_NAME } from '../../model/expression.js';

const BLANKS = /(?:[^\S\n]+|(?:#|\/\/).*)*/y;
/** The repeats are bounded, because the regular expression engine would run out of stack on a very long comment. */
const BLANKS_AND_LINES = /(?:\s+|(?:#|\/\/).*){0,1000}/y;
const QUOTED_NAME = /"([^"#\n]+)"/y;
const WORD_OR_CHARACTER = /[\p{L}\p{N}_]+|./uy;
/** Ways to write the operators that people bring from other languages. */
const FOREIGN_OPERATOR = /(and|or|not)\b|[*+]/iy;

export class Scanner {
  /** While this is above 0, line breaks are skipped like spaces. */
  openBrackets = 0;
  /** Where the next thing starts. */
  private offset = 0;
  /** Where the last thing taken ends. */
  private end = 0;

  constructor(private readonly source: SourceText) {
    this.skipLines();
  }

  get location(): Location {
    return { source: this.source, offset: this.offset };
  }

  get isDone(): boolean {
    return this.offset === this.source.text.length;
  }

  /** Whether a line break was skipped after the last thing taken. */
  get isOnNewLine(): boolean {
    return this.source.text.slice(this.end, this.offset).includes('\n');
  }

  /** All that has been taken since an earlier place, on one line. */
  textFrom({ offset }: Location): string {
    return this.source.text.slice(offset, this.end).replace(/\s+/g, ' ');
  }

  isAt(symbol: string): boolean {
    return this.source.text.startsWith(symbol, this.offset);
  }

  /** Matches a pattern here without moving on. The pattern must be sticky. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.source.text);
  }

  /** Matches a sticky pattern here, and moves past what it matched. */
  match(pattern: RegExp): RegExpExecArray | null {
    const found = this.peek(pattern);
    if (found !== null) this.advance(found[0].length);
    return found;
  }

  /** Moves past a symbol if it comes next, and says whether it did. */
  take(symbol: string): boolean {
    const isThere = this.isAt(symbol);
    if (isThere) this.advance(symbol.length);
    return isThere;
  }

  /** Takes the first of these symbols that comes next. After it, the statement may go on in the next line. */
  takeOperator(...symbols: string[]): boolean {
    const symbol = symbols.find((each) => this.isAt(each));
    if (symbol === undefined) return false;
    this.advance(symbol.length);
    this.skipLines();
    return true;
  }

  /** Takes a plain or quoted name. If there is none, the error says that `what` was expected. */
  takeName(what = 'a name'): string {
    const name = this.match(PLAIN_NAME)?.[0] ?? this.match(QUOTED_NAME)?.[1];
    if (name === undefined) throw this.expected(what);
    return name;
  }

  /** Moves on to the next statement. Only a semicolon or a comment may be left on this line. */
  endStatement(): void {
    this.take(';');
    if (!this.isDone && !this.isAt('\n')) {
      const hint = this.peek(FOREIGN_OPERATOR) ? 'Write `&` for and, `|` for or, and `!` for not.' : undefined;
      throw this.expected('an operator or the end of the line', hint);
    }
    this.skipLines();
  }

  /** The error for when `what` should have come next. */
  expected(what: string, hint?: string): InputError {
    return new InputError(`expected ${what}, but found ${this.describeNext()}`, this.location, hint);
  }

  private describeNext(): string {
    const word = this.peek(WORD_OR_CHARACTER)?.[0];
    if (word !== undefined) return `\`${abridge(word, 30)}\``;
    return this.isDone ? 'the end of the text' : 'the end of the line';
  }

  private advance(length: number): void {
    this.offset += length;
    this.end = this.offset;
    if (this.openBrackets > 0) this.skipLines();
    else this.offset += this.lengthOf(BLANKS);
  }

  private skipLines(): void {
    let skipped: number;
    do {
      skipped = this.lengthOf(BLANKS_AND_LINES);
      this.offset += skipped;
    } while (skipped > 0);
  }

  private lengthOf(pattern: RegExp): number {
    return this.peek(pattern)?.[0].length ?? 0;
  }
}
