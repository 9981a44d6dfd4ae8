import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { Cursor } from './cursor.js';
import { unsupported } from './keywords.js';
import type { Token } from './lexer.js';

const FLAGS = {
  assoc: 'assoc',
  associative: 'assoc',
  comm: 'comm',
  commutative: 'comm',
  idem: 'idem',
  idempotent: 'idem',
  iter: 'iter',
  iterated: 'iter',
  ditto: 'ditto',
  object: 'object',
  obj: 'object',
  msg: 'message',
  message: 'message',
  config: 'configuration',
  configuration: 'configuration',
} as const;

/** Accepted, with nothing to do: all results are remembered, and constructors need no marking. */
const IDLE_FLAGS = ['ctor', 'constructor', 'memo', 'portal'];
const WITH_VALUE = 'id: identity: left right prec precedence gather format strat strategy frozen poly polymorphic';
const OPERATOR_ATTRIBUTES = [
  ...Object.keys(FLAGS),
  ...IDLE_FLAGS,
  ...WITH_VALUE.split(' '),
  'metadata',
  'special',
  'builtin',
];

export type OperatorAttributes = { [Flag in (typeof FLAGS)[keyof typeof FLAGS]]?: true } & {
  identitySide?: 'left' | 'right' | 'both';
  precedence?: number;
  gather?: readonly string[];
  format?: readonly string[];
  strategy?: readonly number[];
  /** Argument positions from 1. Empty stands for all. */
  frozen?: readonly number[];
  polymorphic?: readonly number[];
  /** What implements it, for an operator of the prelude. */
  builtin?: string;
};

export interface WrittenAttributes {
  readonly attributes: OperatorAttributes;
  readonly identity?: readonly Token[];
}

/** Reads `[assoc comm id: none]`, if a bracket comes next. */
export function readOperatorAttributes(outer: Cursor, inPrelude = false): WrittenAttributes {
  const attributes: OperatorAttributes = {};
  let identity: readonly Token[] | undefined;
  if (outer.peek() !== '[') return { attributes };
  const cursor = new Cursor(outer.bracketed('[', ']'), outer.location);
  while (!cursor.atEnd) {
    const token = cursor.word('an attribute');
    const word = token.text;
    if (Object.hasOwn(FLAGS, word)) attributes[FLAGS[word as keyof typeof FLAGS]] = true;
    else if (IDLE_FLAGS.includes(word)) continue;
    else if (['left', 'right', 'id:', 'identity:'].includes(word)) {
      attributes.identitySide = word === 'left' || word === 'right' ? word : 'both';
      if (attributes.identitySide !== 'both' && !cursor.accept('identity:')) cursor.expect('id:');
      const first = cursor.index;
      identity = cursor.until(() => cursor.index > first && OPERATOR_ATTRIBUTES.includes(cursor.peek() ?? ''));
    } else if (word === 'prec' || word === 'precedence') attributes.precedence = cursor.natural('a precedence');
    else if (word === 'gather')
      attributes.gather = readWords(cursor, /^[eE&]+$/, '`e`, `E` or `&`').flatMap((each) => [...each]);
    else if (word === 'format') attributes.format = readWords(cursor, /./, 'a format word');
    else if (word === 'strat' || word === 'strategy') attributes.strategy = readPositions(cursor);
    else if (word === 'frozen') attributes.frozen = cursor.peek() === '(' ? readPositions(cursor) : [];
    else if (word === 'poly' || word === 'polymorphic') attributes.polymorphic = readPositions(cursor);
    else if (word === 'metadata') readString(cursor);
    else if (word === 'builtin' && inPrelude) attributes.builtin = cursor.word('a name').text;
    else if (word === 'special') throw unsupported(word, "the hooks into Maude's own code", token);
    else
      throw new InputError(
        `\`${word}\` is not an attribute of operators`,
        token,
        didYouMean(word, OPERATOR_ATTRIBUTES.slice(0, -1)),
      );
  }
  return { attributes, identity };
}

function readWords(cursor: Cursor, pattern: RegExp, what: string): string[] {
  return cursor.bracketed('(', ')').map((token) => {
    if (!pattern.test(token.text)) throw new InputError(`expected ${what}, but found \`${token.text}\``, token);
    return token.text;
  });
}

function readPositions(cursor: Cursor): number[] {
  return readWords(cursor, /^\d+$/, 'the position of an argument').map(Number);
}

function readString(cursor: Cursor): void {
  if (!cursor.peek()?.startsWith('"')) throw cursor.expected('a string');
  cursor.index++;
}

const STATEMENT_ATTRIBUTES = [
  'owise',
  'otherwise',
  'nonexec',
  'label',
  'metadata',
  'print',
  'variant',
  'narrowing',
  'dnt',
];

export interface StatementParts {
  readonly body: readonly Token[];
  readonly label?: string;
  readonly owise: boolean;
  readonly nonexec: boolean;
  /** Exempt from the completion of objects. */
  readonly verbatim: boolean;
}

/** Takes `[label] :` off the front of a statement, and `[owise]` and the like off its end. */
export function splitStatement(tokens: readonly Token[]): StatementParts {
  const labelled = tokens[0]?.text === '[' && tokens[2]?.text === ']' && tokens[3]?.text === ':' && tokens.length > 5;
  let label = labelled ? tokens[1].text : undefined;
  const start = tokens.findLastIndex((token) => token.text === '[');
  const attributed = tokens.at(-1)?.text === ']' && start > 0 && STATEMENT_ATTRIBUTES.includes(tokens[start + 1].text);
  const cursor = new Cursor(attributed ? tokens.slice(start + 1, -1) : [], tokens[0]);
  const flags = new Set<string>();
  while (!cursor.atEnd) {
    const token = cursor.word('an attribute');
    if (token.text === 'label') label = cursor.word('a label').text;
    else if (token.text === 'metadata') readString(cursor);
    else if (token.text === 'print') cursor.until(() => STATEMENT_ATTRIBUTES.includes(cursor.peek() ?? ''));
    else if (STATEMENT_ATTRIBUTES.includes(token.text)) flags.add(token.text);
    else
      throw new InputError(
        `\`${token.text}\` is not an attribute of statements`,
        token,
        didYouMean(token.text, STATEMENT_ATTRIBUTES),
      );
  }
  const body = tokens.slice(labelled ? 4 : 0, attributed ? start : undefined);
  return {
    body,
    label,
    owise: flags.has('owise') || flags.has('otherwise'),
    nonexec: flags.has('nonexec'),
    verbatim: flags.has('dnt'),
  };
}
