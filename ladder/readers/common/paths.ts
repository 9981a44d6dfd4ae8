// Names of parts of variables, such as `points[3].lock` and `word.5`.

/** The path that every variable lies within. */
export const EVERYTHING = '';

const PATH = /^[\\%]?[\p{L}_][\p{L}\p{N}_:]*(?:\.[\p{L}\p{N}_]+)*(?:\.?\[.+\](?:\.[\p{L}\p{N}_]+)*)?$/u;

/** The one way of writing it, or undefined if the text is not a path. */
export function asPath(text: string): string | undefined {
  const path = text
    .replace(/(?<!\s)\s+(?=[.,[\]])|(?<=[.,[\]])\s+/g, '')
    .trim()
    .replace(/(?<=[.,[])0+(?=\d)/g, '');
  let depth = 0;
  const outside = [...path].filter((character) => (depth += character === '[' ? 1 : character === ']' ? -1 : 0) === 0);
  return PATH.test(path) && /^[\\%\p{L}\p{N}_:.\]]+$/u.test(outside.join('')) ? path : undefined;
}

/** The variable, and the rest. */
export function splitPath(path: string): [string, string] {
  const end = path.search(/[.[]|$/);
  return [path.slice(0, end), path.slice(end)];
}

/** What is before the first index that is computed as the program runs. */
export function fixedPart(path: string): string {
  return path.replace(/(\.\[|\[(?![\d,]+\])).*/s, '');
}

/** `-5`, `16#ff`, `INT#3`. */
export function parseInteger(text: string): number | undefined {
  const [, sign, radix = '10', digits] =
    /^(?:[a-z]+#)?([+-]?)(?:(2|8|16)#)?([\da-f]+)$/i.exec(text.replace(/[\s_]/g, '')) ?? [];
  if (digits === undefined || [...digits].some((digit) => parseInt(digit, 16) >= Number(radix))) return undefined;
  const value = parseInt(sign + digits, Number(radix));
  return Number.isSafeInteger(value) ? value : undefined;
}
