// How numbers, strings and quoted identifiers are written.

export type LiteralValue =
  | { readonly family: 'integer'; readonly value: bigint }
  | { readonly family: 'float'; readonly value: number }
  /** As in Maude, a string is bytes: one character here for each. A quoted identifier is kept without its quote. */
  | { readonly family: 'string' | 'qid'; readonly value: string };

const FLOAT = /^[+-]?((\d+\.\d*|\.\d+)([eE][+-]?\d+)?|\d+[eE][+-]?\d+|Infinity)$/;
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

export function bytesOf(text: string): string {
  return Buffer.from(text, 'utf8').toString('latin1');
}

export function textFromBytes(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString('utf8');
}

export function readLiteral(text: string): LiteralValue | undefined {
  if (/^-?\d+$/.test(text)) return { family: 'integer', value: BigInt(text) };
  if (FLOAT.test(text)) return { family: 'float', value: Number(text) };
  if (text.startsWith("'")) return { family: 'qid', value: bytesOf(text.slice(1)) };
  if (!/^"[^"\\]*(?:\\[^][^"\\]*)*"$/.test(text)) return undefined;
  const value = bytesOf(text.slice(1, -1)).replace(/\\([0-7]{1,3}|[^])/g, (_, code: string) => {
    if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8) & 0xff);
    return code === '\n' ? '' : (ESCAPES[code] ?? code);
  });
  return { family: 'string', value };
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
      return `"${literal.value.replace(/["\\]|[^ -~]/g, escape)}"`;
  }
}

function escape(character: string): string {
  const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
  if (letter !== undefined || character === '"' || character === '\\') return `\\${letter ?? character}`;
  return `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** Seventeen digits less trailing zeros, with an exponent unless that is 0: Maude's form. */
export function writeFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const [mantissa, exponent] = value.toExponential(16).split('e');
  return mantissa.replace(/(\.\d+?)0*$/, '$1') + (exponent === '+0' ? '' : `e${exponent}`);
}
