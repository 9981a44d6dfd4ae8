// Reads the attributes in square brackets after an operator's declaration, such as `[assoc comm id: none prec 40]`.

import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import { Cursor } from './cursor.js';
import { unsupported } from './keywords.js';
import type { Token } from './lexer.js';

/** An attribute that is either present or absent. */
type Flag = 'assoc' | 'comm' | 'idem' | 'iter' | 'ditto' | 'object' | 'message' | 'configuration';

export type OperatorAttributes = { [Name in Flag]?: true } & {
  /** The side on which the identity element vanishes, if there is one. */
  identitySide?: 'left' | 'right' | 'both';
  precedence?: number;
  /** One of the letters `e`, `E` and `&` for each argument. */
  gather?: readonly string[];
  format?: readonly string[];
  /** The arguments to evaluate, in order and counting from 1. A 0 stands for trying the equations. */
  strategy?: readonly number[];
  /** The arguments that rules may not rewrite, counting from 1. An empty list stands for all of them. */
  frozen?: readonly number[];
  /** The arguments that may be of any kind, counting from 1. A 0 stands for the result. */
  polymorphic?: readonly number[];
  /** For an operator of the prelude, the name by which railcheck's own code knows it. */
  builtin?: string;
};

export interface WrittenAttributes {
  readonly attributes: OperatorAttributes;
  /** The identity element is a term, so it stays as tokens until the module's grammar is known. */
  readonly identity?: readonly Token[];
}

const FLAG_SPELLINGS: ReadonlyMap<string, Flag> = new Map([
  ['assoc', 'assoc'],
  ['associative', 'assoc'],
  ['comm', 'comm'],
  ['commutative', 'comm'],
  ['idem', 'idem'],
  ['idempotent', 'idem'],
  ['iter', 'iter'],
  ['iterated', 'iter'],
  ['ditto', 'ditto'],
  ['object', 'object'],
  ['obj', 'object'],
  ['msg', 'message'],
  ['message', 'message'],
  ['config', 'configuration'],
  ['configuration', 'configuration'],
]);

/** These are accepted and have no effect: the engine decides what to memoise, and constructors need no marking. */
const IGNORED_FLAGS = ['ctor', 'constructor', 'memo', 'portal'];

/** The words that start an attribute which gives an identity element. */
const IDENTITY_WORDS = ['id:', 'identity:', 'left', 'right'];

/** Every word that can start an attribute in a user's module. */
const ATTRIBUTE_WORDS = [
  ...FLAG_SPELLINGS.keys(),
  ...IGNORED_FLAGS,
  ...IDENTITY_WORDS,
  ...'prec precedence gather format strat strategy frozen poly polymorphic metadata special'.split(' '),
];

/** Reads a list of attributes, if a square bracket comes next. Only the prelude may use `builtin`. */
export function readOperatorAttributes(outer: Cursor, inPrelude = false): WrittenAttributes {
  const attributes: OperatorAttributes = {};
  if (outer.peek() !== '[') return { attributes };
  const cursor = new Cursor(outer.bracketed('[', ']'), outer.location);
  let identity: readonly Token[] | undefined;
  while (!cursor.atEnd) {
    const token = cursor.word('an attribute');
    const flag = FLAG_SPELLINGS.get(token.text);
    if (flag !== undefined) {
      attributes[flag] = true;
    } else if (IDENTITY_WORDS.includes(token.text)) {
      attributes.identitySide = readIdentitySide(token, cursor);
      identity = readIdentityElement(cursor);
    } else if (token.text === 'builtin' && inPrelude) {
      attributes.builtin = cursor.word('a name').text;
    } else if (!IGNORED_FLAGS.includes(token.text)) {
      Object.assign(attributes, readValuedAttribute(token, cursor));
    }
  }
  return { attributes, identity };
}

/** Reads the rest of `id:`, `left id:` or `right id:`, whose first word has been taken. */
function readIdentitySide({ text }: Token, cursor: Cursor): OperatorAttributes['identitySide'] {
  if (text !== 'left' && text !== 'right') return 'both';
  if (!cursor.accept('identity:')) cursor.expect('id:');
  return text;
}

/** The identity element runs up to the next attribute. Its first token is taken whatever it is. */
function readIdentityElement(cursor: Cursor): readonly Token[] {
  const first = cursor.index;
  const startsAttribute = (word = ''): boolean => word === 'builtin' || ATTRIBUTE_WORDS.includes(word);
  return cursor.until(() => cursor.index > first && startsAttribute(cursor.peek()));
}

/** Reads the value that follows the name of an attribute. */
function readValuedAttribute(name: Token, cursor: Cursor): OperatorAttributes {
  switch (name.text) {
    case 'prec':
    case 'precedence':
      return { precedence: cursor.natural('a precedence') };
    case 'gather':
      return { gather: readWords(cursor, /^[eE&]+$/, '`e`, `E` or `&`').flatMap((letters) => [...letters]) };
    case 'format':
      return { format: readWords(cursor, /./, 'a format word') };
    case 'strat':
    case 'strategy':
      return { strategy: readPositions(cursor) };
    case 'frozen':
      return { frozen: cursor.peek() === '(' ? readPositions(cursor) : [] };
    case 'poly':
    case 'polymorphic':
      return { polymorphic: readPositions(cursor) };
    case 'metadata':
      cursor.skipString();
      return {};
    case 'special':
      throw unsupported(name.text, "the hooks into Maude's own code", name);
    default: {
      const hint = didYouMean(name.text, ATTRIBUTE_WORDS);
      throw new InputError(`\`${name.text}\` is not an attribute of operators`, name, hint);
    }
  }
}

/** Reads a list in round brackets, each of whose words must fit the pattern. */
function readWords(cursor: Cursor, pattern: RegExp, what: string): string[] {
  return cursor.bracketed('(', ')').map((token) => {
    if (!pattern.test(token.text)) throw new InputError(`expected ${what}, but found \`${token.text}\``, token);
    return token.text;
  });
}

function readPositions(cursor: Cursor): number[] {
  return readWords(cursor, /^\d+$/, 'the position of an argument').map(Number);
}
