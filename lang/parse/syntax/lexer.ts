// Splits the text of a specification into tokens, by Maude's rules. Brackets and commas are tokens of their own, and
// everything else runs on to the next space: `1+2` is a single token. What a token means is decided later.

import { InputError } from '../../../io/diagnostic.js';
import type { Location, SourceText } from '../../../io/text.js';

export interface Token extends Location {
  readonly text: string;
  /** Whether it is the first token on its line. */
  readonly startsLine: boolean;
}

/** Reports something that is allowed but is probably a mistake. */
export type Warn = (message: string, location?: Location) => void;

/** The text stops in the middle of something. At a prompt this is no mistake, as more lines may follow. */
export class UnfinishedInput extends InputError {}

const PUNCTUATION = '()[]{},';
const MAX_BRACKET_DEPTH = 100_000;
const MAX_TOKENS = 10_000_000;

const SPACE = /\s*/y;
/** A comment starts with `***` or `---`. The group matches if a round bracket comes next on the line. */
const COMMENT_START = /(?:\*\*\*|---)([^\S\n]*\()?/y;
/** A word is made of runs of ordinary characters, characters escaped by a backquote, and strings. */
const WORD_PART = /[^\s()[\]{},"`]+|`[^\s"]?|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"/y;

export function isPunctuation(text: string): boolean {
  return text.length === 1 && PUNCTUATION.includes(text);
}

/** How a token changes the depth of brackets of any shape: 1 if it opens one, -1 if it closes one, and otherwise 0. */
export function bracketChange(text: string): number {
  if (text === '(' || text === '[' || text === '{') return 1;
  return text === ')' || text === ']' || text === '}' ? -1 : 0;
}

/** The same, counting only one shape of bracket. */
export function depthChange(text: string, open: string, close: string): number {
  if (text === open) return 1;
  return text === close ? -1 : 0;
}

/** The place just after a token. */
export function endOf(token: Token): Location {
  return { source: token.source, offset: token.offset + token.text.length };
}

/** Whether the second token follows the first with no space between them. */
export function areAdjacent(first: Token, second: Token): boolean {
  return endOf(first).offset === second.offset;
}

/** The tokens as they were written, with each run of blanks and comments made one space. */
export function textOf(tokens: readonly Token[]): string {
  const hasGapBefore = (index: number): boolean => index > 0 && endOf(tokens[index - 1]).offset < tokens[index].offset;
  return tokens.map(({ text }, index) => (hasGapBefore(index) ? ` ${text}` : text)).join('');
}

/** Splits text into tokens on demand, so that nothing after `eof` is looked at. */
export class Lexer {
  /** The token that has been peeked at but not yet taken. */
  private ahead: Token | undefined;
  private bracketDepth = 0;
  private tokenCount = 0;

  constructor(
    readonly source: SourceText,
    private readonly warn: Warn = () => undefined,
    private offset = 0,
  ) {}

  peek(): Token | undefined {
    this.ahead ??= this.scan();
    return this.ahead;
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
    const first = source.text[offset];
    this.countAgainstLimits(first);
    if (isPunctuation(first)) this.offset++;
    else this.skipWord();
    const startsLine = previousEnd === 0 || source.text.slice(previousEnd, offset).includes('\n');
    return { source, offset, text: source.text.slice(offset, this.offset), startsLine };
  }

  /** Counts the token that starts here with the given character. */
  private countAgainstLimits(character: string): void {
    this.tokenCount++;
    if (this.tokenCount > MAX_TOKENS) throw this.errorHere(`a text may have at most ${MAX_TOKENS} tokens`);
    this.bracketDepth += bracketChange(character);
    if (this.bracketDepth > MAX_BRACKET_DEPTH) {
      throw this.errorHere(`brackets are nested more than ${MAX_BRACKET_DEPTH} deep`);
    }
  }

  private skipWord(): void {
    let part = this.take(WORD_PART);
    while (part !== null) part = this.take(WORD_PART);
    // A whole string would have been taken as a part of the word.
    if (this.source.text[this.offset] === '"') throw this.errorHere('this string has no closing quote on its line');
  }

  /** Moves past spaces and comments. */
  private skipBlanks(): void {
    for (;;) {
      this.take(SPACE);
      const start = this.offset;
      const comment = this.take(COMMENT_START);
      if (comment === null) return;
      const bracket = comment[1];
      if (bracket === undefined) this.offset = this.endOfLine(start);
      else this.skipBlockComment(start, bracket !== '(');
    }
  }

  /**
   * Moves past a comment that runs to the matching bracket. With a space before its bracket, as in `--- (a) first`, it
   * was probably meant to end with its line, so there is a warning if it does not.
   */
  private skipBlockComment(start: number, looksLikeLineComment: boolean): void {
    const { source } = this;
    const location = { source, offset: start };
    for (let depth = 1; depth > 0; this.offset++) {
      const character = source.text[this.offset];
      if (character === undefined) {
        const hint = 'A bracket just after `***` or `---` opens a comment that runs to the matching bracket.';
        throw new UnfinishedInput('this comment is never closed', location, hint);
      }
      // A backquote escapes the character after it.
      if (character === '`') this.offset++;
      else depth += depthChange(character, '(', ')');
    }
    if (looksLikeLineComment && this.offset > this.endOfLine(start)) {
      this.warn('as in Maude, this comment runs on over the next lines, to its closing bracket', location);
    }
  }

  /** Moves past the pattern if it matches here. */
  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.source.text);
    if (match !== null) this.offset = pattern.lastIndex;
    return match;
  }

  private errorHere(message: string): InputError {
    return new InputError(message, { source: this.source, offset: this.offset });
  }

  private endOfLine(offset: number): number {
    const end = this.source.text.indexOf('\n', offset);
    return end === -1 ? this.source.text.length : end;
  }
}

/** All the tokens of a text at once. */
export function tokenize(source: SourceText): Token[] {
  const lexer = new Lexer(source);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token !== undefined; token = lexer.next()) tokens.push(token);
  return tokens;
}
