import { type Location, positionOf } from './text.js';

const EXCERPT_RADIUS = 70;

/** Input that was not understood. No verdict is ever given beside one. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The offending line, and under it a caret. */
  readonly excerpt?: string;
  /** The likely mend. */
  readonly hint?: string;

  constructor(message: string, location?: Location, hint?: string) {
    super(message);
    this.hint = hint;
    if (location === undefined) return;
    const position = positionOf(location);
    this.file = position.file;
    this.line = position.line;
    this.column = position.column;
    this.excerpt = excerptAt(location, position.column);
  }

  override toString(): string {
    const place = this.file === undefined ? '' : `${this.file}:${this.line}:${this.column}: `;
    const details = [this.excerpt, this.hint].flatMap((detail) => detail?.split('\n') ?? []);
    return [`${place}error: ${this.message}`, ...details.map((line) => `  ${line}`)].join('\n');
  }
}

function excerptAt({ source, offset }: Location, column: number): string {
  const clipped = column - 1 > EXCERPT_RADIUS;
  const before = (clipped ? '…' : '') + source.text.slice(offset - Math.min(column - 1, EXCERPT_RADIUS), offset);
  const after = source.text.slice(offset, offset + EXCERPT_RADIUS).split('\n')[0];
  // Control characters would move the caret, or drive the terminal.
  return `${(before + after).replace(/\p{Cc}/gu, ' ')}\n${' '.repeat(before.length)}^`;
}
