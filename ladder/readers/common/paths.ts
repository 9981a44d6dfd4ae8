// The operands of the XML formats. A path names a variable or a part of one, such as `points[3].lock` or `word.5`.

/** The path that every variable lies within. */
export const EVERYTHING = '';

/** A name, its members, and perhaps indexes and more members. An index may hold any expression. */
const PATH = /^[\\%]?[\p{L}_][\p{L}\p{N}_:]*(?:\.[\p{L}\p{N}_]+)*(?:\.?\[.+\](?:\.[\p{L}\p{N}_]+)*)?$/u;
const ONLY_NAMES = /^[\\%\p{L}\p{N}_:.\]]+$/u;
const SPACE_BESIDE_PUNCTUATION = /(?<!\s)\s+(?=[.,[\]])|(?<=[.,[\]])\s+/g;
const LEADING_ZEROS = /(?<=[.,[])0+(?=\d)/g;
/** From `.[` or from an index that is not all digits, to the end. */
const FROM_COMPUTED_INDEX = /(\.\[|\[(?![\d,]+\])).*/s;
const INTEGER = /^(?:[a-z]+#)?([+-]?)(?:(2|8|16)#)?([\da-f]+)$/i;

/** A path in its one normal spelling, so that `a [01]` is `a[1]`. Undefined if the text is not a path. */
export function asPath(text: string): string | undefined {
  const path = text.replace(SPACE_BESIDE_PUNCTUATION, '').trim().replace(LEADING_ZEROS, '');
  // `PATH` alone would take `a[1] + b[2]` for `a` with one long index.
  return PATH.test(path) && ONLY_NAMES.test(withoutIndexes(path)) ? path : undefined;
}

/** Leaves only the closing bracket of each index. */
function withoutIndexes(path: string): string {
  let outside = '';
  let depth = 0;
  for (const character of path) {
    if (character === '[') depth++;
    else if (character === ']') depth--;
    if (depth === 0) outside += character;
  }
  return outside;
}

/** Splits `points[3].lock` into the variable's name, `points`, and the rest, `[3].lock`. */
export function splitPath(path: string): { name: string; rest: string } {
  const end = path.search(/[.[]|$/);
  return { name: path.slice(0, end), rest: path.slice(end) };
}

/** The part of a path before its first index that is computed as the program runs: `a[1].b` of `a[1].b[i].c`. */
export function fixedPart(path: string): string {
  return path.replace(FROM_COMPUTED_INDEX, '');
}

/** Whether a path names the same variable in every scan. */
export function isFixedPath(path: string): boolean {
  return fixedPart(path) === path;
}

/** A path and all that it lies within. `a.b[1]` lies within everything, `a` and `a.b`. */
export function enclosingPaths(path: string): string[] {
  const prefixes = [...path.matchAll(/[.[]/g)].map(({ index }) => path.slice(0, index));
  return [EVERYTHING, ...prefixes, path];
}

/** Reads `-5`, `16#ff` or `INT#3`. Gives undefined if the text is not an integer. */
export function parseInteger(text: string): number | undefined {
  const match = INTEGER.exec(text.replace(/[\s_]/g, ''));
  if (match === null) return undefined;
  const [, sign, base = '10', digits] = match;
  const radix = Number(base);
  if ([...digits].some((digit) => parseInt(digit, 16) >= radix)) return undefined;
  const value = parseInt(sign + digits, radix);
  return Number.isSafeInteger(value) ? value : undefined;
}
