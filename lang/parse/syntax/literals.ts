// Reads and writes numbers, strings and quoted identifiers in the form that Maude gives them.

export type LiteralValue =
  | { readonly family: 'integer'; readonly value: bigint }
  | { readonly family: 'float'; readonly value: number }
  /** A string is held as bytes (see `bytesOf`). A quoted identifier is held without its quote. */
  | { readonly family: 'string' | 'qid'; readonly value: string };

const FLOAT = /^[+-]?((\d+\.\d*|\.\d+)([eE][+-]?\d+)?|\d+[eE][+-]?\d+|Infinity)$/;
const STRING = /^"[^"\\]*(?:\\[^][^"\\]*)*"$/;
/** A backslash, and after it up to three octal digits or any one character. */
const ESCAPE_SEQUENCE = /\\([0-7]{1,3}|[^])/g;
/** A quote, a backslash, or a byte that is not printable ASCII. */
const NEEDS_ESCAPE = /["\\]|[^ -~]/g;
/** The control characters that have a letter of their own. */
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Maude's strings are sequences of bytes. This gives a text's UTF-8 bytes, as a string with a character for each. */
export function bytesOf(text: string): string {
  return Buffer.from(text, 'utf8').toString('latin1');
}

export function textFromBytes(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString('utf8');
}

/** The value that a token spells, or undefined if it is not a literal. */
export function readLiteral(text: string): LiteralValue | undefined {
  if (/^-?\d+$/.test(text)) return { family: 'integer', value: BigInt(text) };
  if (FLOAT.test(text)) return { family: 'float', value: Number(text) };
  if (text.startsWith("'")) return { family: 'qid', value: bytesOf(text.slice(1)) };
  if (!STRING.test(text)) return undefined;
  const value = bytesOf(text.slice(1, -1)).replace(ESCAPE_SEQUENCE, (_, code: string) => readEscape(code));
  return { family: 'string', value };
}

/** The byte that a backslash and this code stand for. A backslash at the end of a line stands for nothing. */
function readEscape(code: string): string {
  if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8) % 256);
  if (code === '\n') return '';
  return ESCAPES[code] ?? code;
}

export function writeLiteral(literal: LiteralValue): string {
  switch (literal.family) {
    case 'integer':
      return String(literal.value);
    case 'float':
      return writeFloat(literal.value);
    case 'qid':
      return `'${textFromBytes(literal.value)}`;
    case 'string':
      return `"${literal.value.replace(NEEDS_ESCAPE, writeEscape)}"`;
  }
}

function writeEscape(character: string): string {
  if (character === '"' || character === '\\') return `\\${character}`;
  const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
  if (letter !== undefined) return `\\${letter}`;
  return `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** Maude writes seventeen significant digits without the trailing zeros, and an exponent unless that is 0. */
export function writeFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const [mantissa, exponent] = value.toExponential(16).split('e');
  return mantissa.replace(/(\.\d+?)0*$/, '$1') + (exponent === '+0' ? '' : `e${exponent}`);
}
