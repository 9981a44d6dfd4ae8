// The error for anything wrong with what the user gave: a file, a term or an option. It carries the place, an excerpt
// and a hint as data, so that each front end can show them in its own way.

import { type Location, positionOf } from './text.js';

/** How many characters an excerpt shows on each side of the caret. */
const EXCERPT_RADIUS = 70;

/** Input that was not understood. No verdict is ever given beside one. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The offending line, and under it a caret. */
  readonly excerpt?: string;
  /** What would probably put it right. */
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
  const charactersBefore = column - 1;
  const ellipsis = charactersBefore > EXCERPT_RADIUS ? '…' : '';
  const before = ellipsis + source.text.slice(offset - Math.min(charactersBefore, EXCERPT_RADIUS), offset);
  const [after] = source.text.slice(offset, offset + EXCERPT_RADIUS).split('\n');
  // Control characters would move the caret, or drive the terminal.
  const line = (before + after).replace(/\p{Cc}/gu, ' ');
  return `${line}\n${' '.repeat(before.length)}^`;
}

/** The message of whatever a library or the system has thrown. */
export function messageOfError(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}
