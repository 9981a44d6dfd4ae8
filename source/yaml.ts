import type * as Yaml from 'yaml';
import { InputError } from './diagnostic.js';
import { library } from './libraries.js';
import { type Locate, validate } from './schema.js';
import type { SourceText } from './text.js';

export interface YamlDocument<Value> {
  readonly value: Value;
  readonly locate: Locate;
}

/** Parsing more than this only to find a place would keep an error waiting. */
const MOST_CHARACTERS_LOCATED = 2 ** 21;

function parsed(source: SourceText): { document: Yaml.Document; locate: Locate } {
  const yaml = library<typeof Yaml>('yaml');
  // Editors leave tabs and no-break spaces where YAML allows only spaces.
  const document = yaml.parseDocument(source.text.replace(/[\t\u00a0]/g, ' '), {
    schema: 'failsafe',
    prettyErrors: false,
  });
  const locate: Locate = (...path) => {
    let [node, offset]: [unknown, number] = [document.contents, 0];
    for (const key of path) {
      const pair = yaml.isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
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
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    throw new InputError((error as Error).message, locate());
  }
  validate(value, schemaName, locate, true);
  return { value: value as Value, locate };
}

/** For JSON that a program wrote, which may be large. `recognise` sees it before the schema does, and may throw. */
export function readJson<Value>(
  source: SourceText,
  schemaName: string,
  recognise?: (value: unknown, locate: Locate) => void,
): YamlDocument<Value> {
  const start = { source, offset: 0 };
  const locate: Locate = (...path) =>
    source.text.length > MOST_CHARACTERS_LOCATED ? start : parsed(source).locate(...path);
  try {
    // Between tokens, a no-break space is what an editor made of a space.
    const text = source.text.includes('\u00a0')
      ? source.text.replace(/"(?:[^"\\]|\\.)*"|\u00a0/g, (each) => (each.length > 1 ? each : ' '))
      : source.text;
    const value: unknown = JSON.parse(text);
    recognise?.(value, locate);
    validate(value, schemaName, locate, false);
    return { value: value as Value, locate };
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('values are nested too deeply', start);
    if (!(error instanceof SyntaxError)) throw error;
    const offset = Number(
      /position (\d+)/.exec(error.message)?.[1] ?? (/end of/.test(error.message) ? source.text.length : 0),
    );
    throw new InputError(`this is not well-formed JSON: ${error.message.split(/ in JSON|, /)[0]}`, { source, offset });
  }
}
