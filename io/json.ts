// Reads JSON that a program wrote, such as a stored trace. It may be large, so it goes through the native parser. That
// keeps no places, so when an error needs one, the text is parsed again as YAML.

import { InputError, messageOfError } from './diagnostic.js';
import { type Locate, validate } from './schema.js';
import type { SourceText } from './text.js';
import { locatorOf } from './yaml.js';

/** In a longer text, errors point at the start. To parse it again only to find a place would take too long. */
const MAX_CHARACTERS_LOCATED = 2 ** 21;

const NO_BREAK_SPACE = '\u00a0';
const STRING_OR_NO_BREAK_SPACE = /"[^"\\]*(?:\\.[^"\\]*)*"|\u00a0/g;

export function parseJson(source: SourceText): unknown {
  const text = withPlainSpaces(source.text);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The native parser gives the reason and the place only in the words of its message.
    const message = messageOfError(error);
    const [reason] = message.split(/ in JSON|, /);
    throw new InputError(`this is not well-formed JSON: ${reason}`, { source, offset: offsetIn(message, text) });
  }
}

/** An editor may have turned the spaces between tokens into no-break spaces. Those inside strings are left alone. */
function withPlainSpaces(text: string): string {
  if (!text.includes(NO_BREAK_SPACE)) return text;
  return text.replace(STRING_OR_NO_BREAK_SPACE, (match) => (match === NO_BREAK_SPACE ? ' ' : match));
}

/** The place that a message of the native parser speaks of, or the start if it names none. */
function offsetIn(message: string, text: string): number {
  const position = /position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return Number(position);
  return message.includes('end of') ? text.length : 0;
}

/**
 * Reads JSON that must fit one of our schemas. `recognise` sees the value first, and can throw a better error than the
 * schema would, as for a file of another format or version.
 */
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
    return { value: validate<Value>(value, schemaName, locate), locate };
  } catch (error) {
    // A RangeError here is an overflow of the stack.
    if (error instanceof RangeError) throw new InputError('values are nested too deeply', start);
    throw error;
  }
}
