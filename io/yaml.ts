import type * as Yaml from 'yaml';
import { InputError } from './diagnostic.js';
import { loadLibrary } from './libraries.js';
import { type Locate, validate } from './schema.js';
import type { SourceText } from './text.js';

export interface YamlDocument<Value> {
  readonly value: Value;
  readonly locate: Locate;
}

const MAX_CHARACTERS = 2 ** 24;
const DEEPEST = 100;
/** What one anchor may stand for, all told. */
const MAX_EXPANSIONS = 10_000;

/** The parser is fed token by token, so that it can be stopped at a depth. */
function documentOf(source: SourceText, yaml: typeof Yaml): Yaml.Document {
  const refuse = (message: string, offset: number): InputError => new InputError(message, { source, offset });
  if (source.text.length > MAX_CHARACTERS) throw refuse(`YAML may be at most ${MAX_CHARACTERS / 2 ** 20} MB long`, 0);
  const [parser, tokens] = [new yaml.Parser(), [] as Yaml.CST.Token[]];
  // Editors leave tabs and no-break spaces where YAML allows only spaces.
  for (const lexeme of new yaml.Lexer().lex(source.text.replace(/[\t\u00a0]/g, ' '))) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > DEEPEST) throw refuse(`values are nested more than ${DEEPEST} deep`, parser.offset - 1);
  }
  const composer = new yaml.Composer({ schema: 'failsafe', uniqueKeys: false });
  const [document, another] = composer.compose([...tokens, ...parser.end()], true, source.text.length);
  if (another !== undefined) throw refuse('there is a second document here', another.range[0]);
  return document;
}

/** The library's own check is quadratic. */
function checkKeys(document: Yaml.Document, source: SourceText): void {
  const yaml = loadLibrary<typeof Yaml>('yaml');
  yaml.visit(document, {
    Map(_, { items, range }) {
      const seen = new Set<string>();
      for (const { key } of items) {
        const location = { source, offset: (yaml.isNode(key) ? key.range : range)?.[0] ?? 0 };
        if (!yaml.isScalar(key)) throw new InputError('a key must be plain text', location);
        if (seen.has(String(key)))
          throw new InputError(`map keys must be unique, and \`${String(key)}\` comes twice`, location);
        seen.add(String(key));
      }
    },
  });
}

function parsed(source: SourceText): { document: Yaml.Document; locate: Locate } {
  const yaml = loadLibrary<typeof Yaml>('yaml');
  const document = documentOf(source, yaml);
  const indexes = new WeakMap<object, Map<string, Yaml.Pair>>();
  const pairIn = (map: Yaml.YAMLMap, key: string): Yaml.Pair | undefined => {
    if (!indexes.has(map)) indexes.set(map, new Map(map.items.map((item) => [String(item.key), item])));
    return indexes.get(map)?.get(key);
  };
  const locate: Locate = (...path) => {
    let [node, offset]: [unknown, number] = [document.contents, 0];
    for (const key of path) {
      const pair = yaml.isMap(node) ? pairIn(node, String(key)) : undefined;
      node = pair?.value ?? (yaml.isSeq(node) ? node.items[Number(key)] : undefined);
      const marked = pair?.key ?? node;
      if (yaml.isNode(marked)) offset = marked.range?.[0] ?? offset;
    }
    return { source, offset };
  };
  return { document, locate };
}

/** Reads YAML or JSON that must fit one of our schemas. A scalar is text unless the schema wants a number, so 007 stays 007. */
export function readYaml<Value>(source: SourceText, schemaName: string): YamlDocument<Value> {
  const { document, locate } = parsed(source);
  for (const { message, pos } of document.errors)
    throw new InputError(
      message.replace(/^./, (first) => first.toLowerCase()),
      { source, offset: pos[0] },
    );
  checkKeys(document, source);
  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: MAX_EXPANSIONS });
  } catch (error) {
    const { message } = error as Error;
    throw new InputError(
      /^Excessive/.test(message) ? `aliases expand more than ${MAX_EXPANSIONS} times` : message,
      locate(),
    );
  }
  validate(value, schemaName, locate);
  return { value: value as Value, locate };
}

export function locatorOf(source: SourceText): Locate {
  return parsed(source).locate;
}
