import { InputError } from '../../../io/diagnostic.js';
import { abridge, type Location } from '../../../io/text.js';
import { endOf, isPunctuation, type Token } from './lexer.js';

/** Syntax trees are walked recursively; terms in commands are not, and may be far deeper. */
export const MAX_NESTING = 500;

export function bracketChange(token: Token): number {
  return token.text.length > 1 ? 0 : '([{'.includes(token.text) ? 1 : ')]}'.includes(token.text) ? -1 : 0;
}

/** The first place outside all brackets where the words stand in a row, or -1. */
export function findWords(tokens: readonly Token[], ...words: string[]): number {
  for (let index = 0, depth = 0; index < tokens.length; depth += bracketChange(tokens[index++])) {
    if (depth === 0 && words.every((word, i) => tokens[index + i]?.text === word)) return index;
  }
  return -1;
}

/** Reads a list of tokens from the left. */
export class Cursor {
  index = 0;

  /** `start` is where to point if there are no tokens. */
  constructor(
    readonly tokens: readonly Token[],
    private readonly start: Location,
  ) {}

  get atEnd(): boolean {
    return this.index >= this.tokens.length;
  }

  get location(): Location {
    const last = this.tokens.at(-1);
    return this.tokens[this.index] ?? (last === undefined ? this.start : endOf(last));
  }

  peek(ahead = 0): string | undefined {
    return this.tokens[this.index + ahead]?.text;
  }

  /** Takes the words if they all come next. */
  accept(...words: string[]): boolean {
    if (!words.every((word, i) => this.peek(i) === word)) return false;
    this.index += words.length;
    return true;
  }

  expect(...words: string[]): void {
    if (!this.accept(...words)) throw this.expected(`\`${words.join(' ')}\``);
  }

  expectEnd(): void {
    if (!this.atEnd) throw this.expected('a full stop');
  }

  word(what: string): Token {
    if (this.atEnd || isPunctuation(this.tokens[this.index].text)) throw this.expected(what);
    return this.tokens[this.index++];
  }

  natural(what: string): number {
    if (!/^\d+$/.test(this.peek() ?? '')) throw this.expected(what);
    return Number(this.tokens[this.index++].text);
  }

  /** The tokens inside the brackets that come next. */
  bracketed(open: string, close: string): readonly Token[] {
    const opening = this.location;
    this.expect(open);
    const first = this.index;
    for (let depth = 1; depth > 0; this.index++) {
      if (this.atEnd) throw new InputError(`this \`${open}\` is never closed`, opening);
      depth += this.peek() === open ? 1 : this.peek() === close ? -1 : 0;
    }
    return this.tokens.slice(first, this.index - 1);
  }

  /** The tokens up to the first place outside brackets where `stops` is true, or else all that are left. */
  until(stops: () => boolean): readonly Token[] {
    const first = this.index;
    for (let depth = 0; !this.atEnd && !(depth === 0 && stops()); this.index++) {
      depth += bracketChange(this.tokens[this.index]);
    }
    return this.tokens.slice(first, this.index);
  }

  rest(): readonly Token[] {
    return this.until(() => false);
  }

  commaSeparated<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.accept(',')) items.push(read());
    return items;
  }

  checkNesting(depth: number): void {
    if (depth > MAX_NESTING) throw new InputError(`this is nested more than ${MAX_NESTING} deep`, this.location);
  }

  expected(what: string, hint?: string): InputError {
    const found = this.atEnd ? 'nothing more' : `\`${abridge(this.tokens[this.index].text, 40)}\``;
    return new InputError(`expected ${what}, but found ${found}`, this.location, hint);
  }
}
