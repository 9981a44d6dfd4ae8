// JSON that a program wrote, which may be large.

import { InputError } from './diagnostic.js';
import { type Locate, validate } from './schema.js';
import type { SourceText } from './text.js';
import { locatorOf } from './yaml.js';

/** Parsing more than this only to find a place would keep an error waiting. */
const MAX_CHARACTERS_LOCATED = 2 ** 21;

export function parseJson(source: SourceText): unknown {
  // Between tokens, a no-break space is what an editor made of a space.
  const text = source.text.includes('\u00a0')
    ? source.text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\u00a0/g, (each) => (each.length > 1 ? each : ' '))
    : source.text;
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const offset = Number(/position (\d+)/.exec(message)?.[1] ?? (/end of/.test(message) ? text.length : 0));
    throw new InputError(`this is not well-formed JSON: ${message.split(/ in JSON|, /)[0]}`, { source, offset });
  }
}

/** It must fit one of our schemas. `recognise` sees it before the schema does, and may throw. */
export function readJson<Value>(
  source: SourceText,
  schemaName: string,
  recognise?: (value: unknown, locate: Locate) => void,
): { value: Value; locate: Locate } {
  const start = { source, offset: 0 };
  const locate: Locate = (...path) =>
    source.text.length > MAX_CHARACTERS_LOCATED ? start : locatorOf(source)(...path);
  try {
    const value = parseJson(source);
    recognise?.(value, locate);
    validate(value, schemaName, locate);
    return { value: value as Value, locate };
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('values are nested too deeply', start);
    throw error;
  }
}
