// Cuts a file's tokens into modules, views and commands, and those into sentences. No term is parsed here: that needs
// the operators that the module declares. So the end of a sentence is found from full stops and keywords alone.

import { InputError } from '../../../io/diagnostic.js';
import { gluedFullStop, misplacedBoundary, missingFullStop } from './boundaries.js';
import type { Item, Sentence, Unit } from './items.js';
import {
  CLOSERS,
  CLOSING_KEYWORDS,
  COMMAND_KEYWORDS,
  LOAD_KEYWORDS,
  QUIT_KEYWORDS,
  STATEMENT_KEYWORDS,
  unknownKeyword,
} from './keywords.js';
import { depthChange, type Lexer, type Token, UnfinishedInput } from './lexer.js';

const TOP_LEVEL_KEYWORDS = [...CLOSING_KEYWORDS.keys(), ...COMMAND_KEYWORDS, ...LOAD_KEYWORDS, ...QUIT_KEYWORDS, 'eof'];

/** Reads the next module, view or command. Undefined at the end of the text, or at the word `eof`. */
export function readItem(lexer: Lexer): Item | undefined {
  const first = lexer.next();
  if (first === undefined || first.text === 'eof') return undefined;
  if (QUIT_KEYWORDS.has(first.text)) return { type: 'quit' };
  if (LOAD_KEYWORDS.has(first.text)) return { type: 'load', keyword: first, path: readPath(lexer, first) };
  if (first.text === '(') return readBracketedItem(lexer, first);
  if (CLOSING_KEYWORDS.has(first.text)) return new UnitReader(lexer, first).read();
  checkCommandKeyword(first);
  return { type: 'command', keyword: first, tokens: readCommand(lexer, first) };
}

/** Full Maude puts each module and command in round brackets. */
function readBracketedItem(lexer: Lexer, bracket: Token): Item {
  const keyword = lexer.next();
  if (keyword === undefined) throw unclosedBracket(bracket);
  if (CLOSING_KEYWORDS.has(keyword.text)) {
    const unit = new UnitReader(lexer, keyword).read();
    if (lexer.next()?.text !== ')') throw unclosedBracket(bracket);
    return unit;
  }
  checkCommandKeyword(keyword);
  const tokens = readToClosingBracket(lexer, bracket);
  const last = tokens.at(-1);
  if (last?.text !== '.') throw gluedFullStop(last) ?? missingFullStop({ keyword, tokens });
  return { type: 'command', keyword, tokens: tokens.slice(0, -1) };
}

function readToClosingBracket(lexer: Lexer, bracket: Token): Token[] {
  const tokens: Token[] = [];
  let depth = 1;
  for (let token = lexer.next(); token !== undefined; token = lexer.next()) {
    depth += depthChange(token.text, '(', ')');
    if (depth === 0) return tokens;
    tokens.push(token);
  }
  throw unclosedBracket(bracket);
}

function unclosedBracket(bracket: Token): UnfinishedInput {
  return new UnfinishedInput('this `(` is never closed', bracket);
}

function checkCommandKeyword(keyword: Token): void {
  if (!COMMAND_KEYWORDS.has(keyword.text)) throw unknownKeyword(keyword, 'a module or a command', TOP_LEVEL_KEYWORDS);
}

/** The path after `load` is in quotes, or else is the rest of the line without any comment or full stop. */
function readPath(lexer: Lexer, keyword: Token): string {
  const line = lexer.restOfLine().trim();
  const inQuotes = /^"(.*?)"/.exec(line)?.[1];
  const path = inQuotes ?? line.replace(/\s+(\*\*\*|---).*/, '').replace(/\s+\.$/, '');
  if (path === '') throw new InputError(`\`${keyword.text}\` needs the name of a file`, keyword);
  return path;
}

/** Reads a command up to its full stop. */
function readCommand(lexer: Lexer, keyword: Token): Token[] {
  const tokens: Token[] = [];
  for (let token = lexer.next(); token !== undefined; token = lexer.next()) {
    if (token.text === '.' && canFollowCommand(lexer.peek())) return tokens;
    tokens.push(token);
  }
  const sentence = { keyword, tokens };
  throw misplacedBoundary(sentence) ?? gluedFullStop(tokens.at(-1)) ?? missingFullStop(sentence, UnfinishedInput);
}

/** A full stop may be an operator too. It ends a command only at the end of a line, or before another command. */
function canFollowCommand(next: Token | undefined): boolean {
  return next === undefined || next.startsLine || COMMAND_KEYWORDS.has(next.text);
}

/** Reads one module, theory or view, whose opening keyword has been taken. */
class UnitReader {
  private readonly closer: string | undefined;

  constructor(
    private readonly lexer: Lexer,
    private readonly keyword: Token,
  ) {
    this.closer = CLOSING_KEYWORDS.get(keyword.text);
  }

  read(): Unit {
    const name = this.next();
    const header = this.readHeader(name);
    const sentences = this.readBody();
    return { type: 'unit', keyword: this.keyword, name, header, sentences };
  }

  private readHeader(name: Token): Token[] {
    const header: Token[] = [];
    for (let token = this.next(); token.text !== 'is'; token = this.next()) {
      if (token.text === '.' || CLOSERS.has(token.text)) {
        throw new InputError(`expected \`is\` after \`${name.text}\``, header[0] ?? token);
      }
      header.push(token);
    }
    return header;
  }

  /** Reads the statements, and the keyword that closes the unit. */
  private readBody(): Sentence[] {
    const sentences: Sentence[] = [];
    let token = this.next();
    while (!CLOSERS.has(token.text)) {
      if (!STATEMENT_KEYWORDS.has(token.text)) throw unknownKeyword(token, 'a statement', STATEMENT_KEYWORDS);
      sentences.push(this.readSentence(token));
      token = this.next();
    }
    if (token.text !== this.closer) {
      throw new InputError(`\`${this.keyword.text}\` ends with \`${this.closer}\`, not \`${token.text}\``, token);
    }
    return sentences;
  }

  private readSentence(keyword: Token): Sentence {
    const tokens: Token[] = [];
    const sentence = { keyword, tokens };
    for (let token = this.next(); !this.endsSentence(token); token = this.next()) {
      if (CLOSERS.has(token.text)) {
        throw misplacedBoundary(sentence) ?? gluedFullStop(tokens.at(-1)) ?? missingFullStop(sentence);
      }
      tokens.push(token);
    }
    return sentence;
  }

  /** A full stop may be an operator too. It ends a statement only if a keyword follows it. */
  private endsSentence(token: Token): boolean {
    if (token.text !== '.') return false;
    const following = this.lexer.peek()?.text ?? '';
    return STATEMENT_KEYWORDS.has(following) || CLOSERS.has(following);
  }

  private next(): Token {
    const token = this.lexer.next();
    if (token !== undefined) return token;
    throw new UnfinishedInput(`this \`${this.keyword.text}\` has no \`${this.closer}\``, this.keyword);
  }
}
