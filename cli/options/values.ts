// Parsers for the values of options. Commander calls each with the text that was typed and, if the option is repeated,
// with what the parser gave for the earlier ones.

import { InvalidArgumentError } from 'commander';
import type { CheckOptions } from '../../api/inputs/specification.js';

/** Underscores may separate the digits. */
export function parseWholeNumber(text: string): number {
  const value = Number(text.replaceAll('_', ''));
  if (!/^\d/.test(text) || !Number.isSafeInteger(value)) throw new InvalidArgumentError('Expected a whole number.');
  return value;
}

export function parsePositiveNumber(text: string): number {
  const value = parseWholeNumber(text);
  if (value === 0) throw new InvalidArgumentError('Expected a number from 1 up.');
  return value;
}

export function parseSeconds(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) === 0)
    throw new InvalidArgumentError('Expected a number of seconds above 0.');
  return Number(text);
}

const BYTES_PER_UNIT: Readonly<Record<string, number>> = { k: 1024, m: 1024 ** 2, g: 1024 ** 3, t: 1024 ** 4 };

/** Gives bytes, from a size such as `500M`, `4 GB` or `4GiB`. A bare number is in megabytes. */
export function parseMemorySize(text: string): number {
  const [, amount, unit = 'm'] = /^(\d*\.?\d+) ?(?:([kmgt])(?:i?b)?)?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Expected megabytes, or a size such as 500M or 4G.');
  return Number(amount) * BYTES_PER_UNIT[unit.toLowerCase()];
}

export function parseSweep(text: string): CheckOptions['sweep'] {
  const [, name, from, to] = /^(.+)=(-?\d+)\.\.(-?\d+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected NAME=A..B, such as margin=0..10.');
  return { name, from: Number(from), to: Number(to) };
}

export function collectRepeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function collectCommaSeparated(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

/** Gathers the values of `--name` into a pattern for each role. */
export function collectNamePatterns(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, role, pattern] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (role === undefined) throw new InvalidArgumentError("Expected ROLE=PATTERN, such as 'occupied=T{section}'.");
  return { ...earlier, [role]: pattern };
}

/** The parsers of the options that may be given more than once. */
export const COLLECTING_PARSERS: ReadonlySet<unknown> = new Set([
  collectRepeated,
  collectCommaSeparated,
  collectNamePatterns,
]);
