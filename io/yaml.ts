// Reads YAML that a person wrote, such as a layout or a project, and checks it against a schema. JSON is read too, as
// it is a part of YAML. With the value comes a way to find the place of any part of it, for later errors.

import type * as Yaml from 'yaml';
import { InputError, messageOfError } from './diagnostic.js';
import { loadLibrary } from './libraries.js';
import { type Locate, validate } from './schema.js';
import type { SourceText } from './text.js';

export interface YamlDocument<Value> {
  readonly value: Value;
  readonly locate: Locate;
}

const MAX_MEGABYTES = 16;
const MAX_DEPTH = 100;
/** How many times an anchor may be expanded in all. Aliases of aliases can otherwise grow exponentially. */
const MAX_EXPANSIONS = 10_000;

const loadYaml = (): typeof Yaml => loadLibrary<typeof Yaml>('yaml');

/**
 * Reads a file that must fit one of our schemas. A scalar is text unless the schema wants a number, so 007 stays 007.
 */
export function readYaml<Value>(source: SourceText, schemaName: string): YamlDocument<Value> {
  const document = parseDocument(source);
  checkSyntax(document, source);
  checkKeys(document, source);
  const locate = locatorIn(document, source);
  const value = validate<Value>(expandAliases(document, source), schemaName, locate);
  return { value, locate };
}

/** Finds places in a text whose value has been read by other means. */
export function locatorOf(source: SourceText): Locate {
  return locatorIn(parseDocument(source), source);
}

function parseDocument(source: SourceText): Yaml.Document {
  if (source.text.length > MAX_MEGABYTES * 2 ** 20) {
    throw new InputError(`YAML may be at most ${MAX_MEGABYTES} MB long`, { source, offset: 0 });
  }
  const yaml = loadYaml();
  // The failsafe schema keeps every scalar as text. Repeated keys are left to `checkKeys`.
  const composer = new yaml.Composer({ schema: 'failsafe', uniqueKeys: false });
  const [document, another] = composer.compose(parseTokens(source), true, source.text.length);
  if (another !== undefined)
    throw new InputError('there is a second document here', { source, offset: another.range[0] });
  return document;
}

/** Feeds the parser one lexeme at a time, so that it can be stopped when values are nested too deeply. */
function parseTokens(source: SourceText): Yaml.CST.Token[] {
  const yaml = loadYaml();
  const parser = new yaml.Parser();
  const tokens: Yaml.CST.Token[] = [];
  // Editors leave tabs and no-break spaces where YAML allows only spaces.
  const text = source.text.replace(/[\t\u00a0]/g, ' ');
  for (const lexeme of new yaml.Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > MAX_DEPTH) {
      throw new InputError(`values are nested more than ${MAX_DEPTH} deep`, { source, offset: parser.offset - 1 });
    }
  }
  return [...tokens, ...parser.end()];
}

function checkSyntax(document: Yaml.Document, source: SourceText): void {
  const error = document.errors.at(0);
  if (error === undefined) return;
  const message = error.message.replace(/^./, (first) => first.toLowerCase());
  throw new InputError(message, { source, offset: error.pos[0] });
}

/** Keys must be plain text, and unique in their map. The library can check the latter, but takes quadratic time. */
function checkKeys(document: Yaml.Document, source: SourceText): void {
  const yaml = loadYaml();
  yaml.visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        const range = yaml.isNode(key) ? key.range : map.range;
        const location = { source, offset: range?.[0] ?? 0 };
        if (!yaml.isScalar(key)) throw new InputError('a key must be plain text', location);
        const name = String(key);
        if (seen.has(name)) throw new InputError(`map keys must be unique, and \`${name}\` comes twice`, location);
        seen.add(name);
      }
    },
  });
}

/** The document as plain objects, arrays and strings. */
function expandAliases(document: Yaml.Document, source: SourceText): unknown {
  try {
    return document.toJS({ maxAliasCount: MAX_EXPANSIONS });
  } catch (error) {
    const reason = messageOfError(error);
    const message = reason.startsWith('Excessive') ? `aliases expand more than ${MAX_EXPANSIONS} times` : reason;
    throw new InputError(message, { source, offset: 0 });
  }
}

/** An entry of a map is located at its key, and an element of a list at itself. */
function locatorIn(document: Yaml.Document, source: SourceText): Locate {
  const yaml = loadYaml();
  // A reader may locate every entry of a large map, so each map is indexed once. That needs the document to stay as it
  // is. test/io/text.test.ts checks the places.
  const indexes = new WeakMap<Yaml.YAMLMap, Map<string, Yaml.Pair>>();
  const entryOf = (map: Yaml.YAMLMap, key: string): Yaml.Pair | undefined => {
    const index = indexes.get(map) ?? new Map(map.items.map((entry) => [String(entry.key), entry]));
    indexes.set(map, index);
    return index.get(key);
  };
  return (...path) => {
    let node: unknown = document.contents;
    let offset = 0;
    for (const key of path) {
      const entry = yaml.isMap(node) ? entryOf(node, String(key)) : undefined;
      node = yaml.isSeq(node) ? node.items[Number(key)] : entry?.value;
      const located = entry?.key ?? node;
      if (yaml.isNode(located)) offset = located.range?.[0] ?? offset;
    }
    return { source, offset };
  };
}
