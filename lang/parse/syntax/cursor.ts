// A cursor over the tokens of one sentence, with the small steps from which the readers of declarations and commands
// are made. A step that does not find what it expects throws an error that points at the place.

import { InputError } from '../../../io/diagnostic.js';
import { abridge, type Location } from '../../../io/text.js';
import { bracketChange, depthChange, endOf, isPunctuation, type Token } from './lexer.js';

/** A bound on what is read or walked by recursion, so that the stack cannot overflow. */
export const MAX_NESTING = 500;

/** The first index outside all brackets at which the words stand in a row, or -1. */
export function findWords(tokens: readonly Token[], ...words: string[]): number {
  let depth = 0;
  for (let index = 0; index < tokens.length; index++) {
    if (depth === 0 && words.every((word, i) => tokens[index + i]?.text === word)) return index;
    depth += bracketChange(tokens[index].text);
  }
  return -1;
}

/** Reads a list of tokens from the left. */
export class Cursor {
  /** The index of the next token. */
  index = 0;

  /** `start` is where errors point if there are no tokens. */
  constructor(
    readonly tokens: readonly Token[],
    private readonly start: Location,
  ) {}

  get atEnd(): boolean {
    return this.index >= this.tokens.length;
  }

  /** The place of the next token, or the end of the last one if none is left. */
  get location(): Location {
    const last = this.tokens.at(-1);
    return this.tokens[this.index] ?? (last === undefined ? this.start : endOf(last));
  }

  /** The text of a token that is still to come, without taking it. */
  peek(ahead = 0): string | undefined {
    return this.tokens[this.index + ahead]?.text;
  }

  /** Takes the words if they all come next. */
  accept(...words: string[]): boolean {
    if (!words.every((word, i) => this.peek(i) === word)) return false;
    this.index += words.length;
    return true;
  }

  /** Takes the words, which must come next. */
  expect(...words: string[]): void {
    if (!this.accept(...words)) throw this.expected(`\`${words.join(' ')}\``);
  }

  expectEnd(): void {
    if (!this.atEnd) throw this.expected('a full stop');
  }

  /** Takes a token that is not punctuation. `what` describes it for the error. */
  word(what: string): Token {
    if (this.atEnd || isPunctuation(this.tokens[this.index].text)) throw this.expected(what);
    return this.take();
  }

  /** Takes a natural number. */
  natural(what: string): number {
    if (!/^\d+$/.test(this.peek() ?? '')) throw this.expected(what);
    return Number(this.take().text);
  }

  skipString(): void {
    if (!this.peek()?.startsWith('"')) throw this.expected('a string');
    this.index++;
  }

  /** Takes the brackets that come next, and gives the tokens inside them. */
  bracketed(open: string, close: string): readonly Token[] {
    const opening = this.location;
    this.expect(open);
    const first = this.index;
    let depth = 1;
    while (depth > 0) {
      if (this.atEnd) throw new InputError(`this \`${open}\` is never closed`, opening);
      depth += depthChange(this.take().text, open, close);
    }
    return this.tokens.slice(first, this.index - 1);
  }

  /** Takes the tokens up to the first place outside brackets where `stops` is true, or else all that are left. */
  until(stops: () => boolean): readonly Token[] {
    const first = this.index;
    let depth = 0;
    while (!this.atEnd) {
      if (depth === 0 && stops()) break;
      depth += bracketChange(this.take().text);
    }
    return this.tokens.slice(first, this.index);
  }

  /** Takes all the tokens that are left. */
  rest(): readonly Token[] {
    return this.until(() => false);
  }

  /** Reads one or more items with commas between them. */
  commaSeparated<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.accept(',')) items.push(read());
    return items;
  }

  checkNesting(depth: number): void {
    if (depth > MAX_NESTING) throw new InputError(`this is nested more than ${MAX_NESTING} deep`, this.location);
  }

  /** The error for finding something other than `what` here. */
  expected(what: string, hint?: string): InputError {
    const found = this.atEnd ? 'nothing more' : `\`${abridge(this.tokens[this.index].text, 40)}\``;
    return new InputError(`expected ${what}, but found ${found}`, this.location, hint);
  }

  private take(): Token {
    const token = this.tokens[this.index];
    this.index++;
    return token;
  }
}
