import { InputError } from '../../../io/diagnostic.js';
import type { Location, SourceText } from '../../../io/text.js';

export interface Token extends Location {
  readonly text: string;
  /** Whether it is the first token on its line. */
  readonly startsLine: boolean;
}

export type Warn = (message: string, location?: Location) => void;

/** The text stops in the middle of something. At a prompt, more may follow. */
export class UnfinishedInput extends InputError {}

const PUNCTUATION = '()[]{},';
const DEEPEST_BRACKETS = 100_000;
const MAX_TOKENS = 10_000_000;
const SPACE = /\s*/y;
const COMMENT = /(?:\*\*\*|---)([^\S\n]*\()?/y;
const WORD_PART = /[^\s()[\]{},"`]+|`[^\s"]?|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"/y;

export function isPunctuation(text: string): boolean {
  return text.length === 1 && PUNCTUATION.includes(text);
}

export function endOf(token: Token): Location {
  return { source: token.source, offset: token.offset + token.text.length };
}

/** The tokens as they were written, with each run of blanks and comments made one space. */
export function textOf(tokens: readonly Token[]): string {
  return tokens
    .map((token, i) => (i > 0 && endOf(tokens[i - 1]).offset < token.offset ? ' ' : '') + token.text)
    .join('');
}

/** Splits text into tokens on demand, so that nothing after `eof` is looked at. */
export class Lexer {
  private ahead: Token | undefined;
  private depth = 0;
  private count = 0;

  constructor(
    readonly source: SourceText,
    private readonly warn: Warn = () => undefined,
    private offset = 0,
  ) {}

  peek(): Token | undefined {
    return (this.ahead ??= this.scan());
  }

  next(): Token | undefined {
    const token = this.peek();
    this.ahead = undefined;
    return token;
  }

  /** The rest of the line after the token last taken, as it stands. */
  restOfLine(): string {
    const end = this.endOfLine(this.offset);
    const rest = this.source.text.slice(this.offset, end);
    this.offset = end;
    return rest;
  }

  private scan(): Token | undefined {
    const { source } = this;
    const previousEnd = this.offset;
    this.skipBlanks();
    const { offset } = this;
    if (offset >= source.text.length) return undefined;
    if (++this.count > MAX_TOKENS)
      throw new InputError(`a text may have at most ${MAX_TOKENS} tokens`, { source, offset });
    if (')]}'.includes(source.text[offset])) this.depth--;
    if ('([{'.includes(source.text[offset]) && ++this.depth > DEEPEST_BRACKETS)
      throw new InputError(`brackets are nested more than ${DEEPEST_BRACKETS} deep`, { source, offset });
    if (isPunctuation(source.text[offset])) this.offset++;
    else while (this.take(WORD_PART) !== null);
    if (source.text[this.offset] === '"' && !isPunctuation(source.text[offset])) {
      throw new InputError('this string has no closing quote on its line', { source, offset: this.offset });
    }
    const startsLine = previousEnd === 0 || source.text.slice(previousEnd, offset).includes('\n');
    return { source, offset, text: source.text.slice(offset, this.offset), startsLine };
  }

  private skipBlanks(): void {
    for (;;) {
      this.take(SPACE);
      const start = this.offset;
      const comment = this.take(COMMENT);
      if (comment === null) return;
      if (comment[1] === undefined) this.offset = this.endOfLine(start);
      else this.skipBlockComment(start, comment[1] !== '(');
    }
  }

  private skipBlockComment(start: number, looksLikeLineComment: boolean): void {
    const { source } = this;
    const location = { source, offset: start };
    for (let depth = 1; depth > 0; this.offset++) {
      const character = source.text[this.offset];
      if (character === undefined) {
        const hint = 'A bracket just after `***` or `---` opens a comment that runs to the matching bracket.';
        throw new UnfinishedInput('this comment is never closed', location, hint);
      }
      if (character === '`') this.offset++;
      else if (character === '(') depth++;
      else if (character === ')') depth--;
    }
    if (looksLikeLineComment && this.offset > this.endOfLine(start)) {
      this.warn('as in Maude, this comment runs on over the next lines, to its closing bracket', location);
    }
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.source.text);
    if (match !== null) this.offset = pattern.lastIndex;
    return match;
  }

  private endOfLine(offset: number): number {
    const end = this.source.text.indexOf('\n', offset);
    return end === -1 ? this.source.text.length : end;
  }
}

export function tokenize(source: SourceText): Token[] {
  const lexer = new Lexer(source);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token !== undefined; token = lexer.next()) tokens.push(token);
  return tokens;
}
