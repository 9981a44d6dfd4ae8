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
import { type Lexer, type Token, UnfinishedInput } from './lexer.js';

const TOP_LEVEL_KEYWORDS = [...CLOSING_KEYWORDS.keys(), ...COMMAND_KEYWORDS, ...LOAD_KEYWORDS, ...QUIT_KEYWORDS, 'eof'];

/** The next module, view or command, with or without Full Maude's outer brackets. */
export function readItem(lexer: Lexer): Item | undefined {
  const first = lexer.next();
  if (first === undefined || first.text === 'eof') return undefined;
  if (QUIT_KEYWORDS.has(first.text)) return { type: 'quit' };
  if (LOAD_KEYWORDS.has(first.text)) return { type: 'load', keyword: first, path: readPath(lexer, first) };
  const bracket = first.text === '(' ? first : undefined;
  const keyword = bracket === undefined ? first : lexer.next();
  if (keyword === undefined) throw new UnfinishedInput('this `(` is never closed', first);
  if (CLOSING_KEYWORDS.has(keyword.text)) {
    const unit = readUnit(lexer, keyword);
    if (bracket !== undefined && lexer.next()?.text !== ')')
      throw new UnfinishedInput('this `(` is never closed', bracket);
    return unit;
  }
  if (!COMMAND_KEYWORDS.has(keyword.text)) throw unknownKeyword(keyword, 'a module or a command', TOP_LEVEL_KEYWORDS);
  const tokens = bracket === undefined ? readCommand(lexer, keyword) : readBracketedCommand(lexer, keyword, bracket);
  return { type: 'command', keyword, tokens };
}

function readPath(lexer: Lexer, keyword: Token): string {
  const line = lexer.restOfLine().trim();
  const path = /^"(.*?)"/.exec(line)?.[1] ?? line.replace(/\s+(\*\*\*|---).*/, '').replace(/\s+\.$/, '');
  if (path === '') throw new InputError(`\`${keyword.text}\` needs the name of a file`, keyword);
  return path;
}

function readCommand(lexer: Lexer, keyword: Token): Token[] {
  const tokens: Token[] = [];
  for (let token = lexer.next(); token !== undefined; token = lexer.next()) {
    const following = token.text === '.' ? lexer.peek() : token;
    const ends = following === undefined || following.startsLine || COMMAND_KEYWORDS.has(following.text);
    if (token.text === '.' && ends) return tokens;
    tokens.push(token);
  }
  const error = misplacedBoundary({ keyword, tokens }) ?? gluedFullStop(tokens.at(-1));
  throw error ?? missingFullStop({ keyword, tokens }, UnfinishedInput);
}

function readBracketedCommand(lexer: Lexer, keyword: Token, bracket: Token): Token[] {
  const tokens: Token[] = [];
  for (let depth = 1; ;) {
    const token = lexer.next();
    if (token === undefined) throw new UnfinishedInput('this `(` is never closed', bracket);
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (depth > 0) tokens.push(token);
    else if (tokens.at(-1)?.text === '.') return tokens.slice(0, -1);
    else throw gluedFullStop(tokens.at(-1)) ?? missingFullStop({ keyword, tokens });
  }
}

function readUnit(lexer: Lexer, keyword: Token): Unit {
  const closer = CLOSING_KEYWORDS.get(keyword.text);
  const next = (): Token => {
    const token = lexer.next();
    if (token === undefined) throw new UnfinishedInput(`this \`${keyword.text}\` has no \`${closer}\``, keyword);
    return token;
  };
  const name = next();
  const header: Token[] = [];
  for (let token = next(); token.text !== 'is'; token = next()) {
    if (token.text === '.' || CLOSERS.has(token.text))
      throw new InputError(`expected \`is\` after \`${name.text}\``, header[0] ?? token);
    header.push(token);
  }
  const sentences: Sentence[] = [];
  let token = next();
  for (; !CLOSERS.has(token.text); token = next()) {
    if (!STATEMENT_KEYWORDS.has(token.text)) throw unknownKeyword(token, 'a statement', STATEMENT_KEYWORDS);
    sentences.push(readStatement(lexer, token, next));
  }
  if (token.text !== closer)
    throw new InputError(`\`${keyword.text}\` ends with \`${closer}\`, not \`${token.text}\``, token);
  return { type: 'unit', keyword, name, header, sentences };
}

/** A full stop may be an operator too; it ends the statement only if a keyword follows it. */
function readStatement(lexer: Lexer, keyword: Token, next: () => Token): Sentence {
  const tokens: Token[] = [];
  for (let token = next(); ; token = next()) {
    const following = token.text === '.' ? (lexer.peek()?.text ?? '') : '';
    if (STATEMENT_KEYWORDS.has(following) || CLOSERS.has(following)) return { keyword, tokens };
    if (CLOSERS.has(token.text)) {
      const sentence = { keyword, tokens };
      throw misplacedBoundary(sentence) ?? gluedFullStop(tokens.at(-1)) ?? missingFullStop(sentence);
    }
    tokens.push(token);
  }
}
