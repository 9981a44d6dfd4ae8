// LTL over the inputs and coils of a program, in Maude's notation or with letters, written out again as Maude reads it.

import type { SourceText } from '../../../io/text.js';
import type { Expression, Program } from '../../model/program.js';
import { vocabularyOf } from './conditions.js';
import { ExpressionReader } from './expressions.js';
import { Scanner } from './scanner.js';

export type Temporal =
  Expression | { readonly kind: 'operator'; readonly symbol: string; readonly operands: readonly Temporal[] };

/** From loosest to tightest, as in Maude. Each groups to the right. */
const LEVELS = [/<->|->/y, /\|->|[URW](?=[\s(])/y, /\\\/|\|(?!->)\|?/y, /\/\\|&&?/y];
/** A letter is an operator only if an operand follows, so a coil may be called G. */
const PREFIX = /\[\]|<>|[!~]|[GFXO](?=\s*[(!~["]|\s*<>|\s+(?![URW]\s)[\p{L}\p{N}_%])/uy;
const IN_MAUDE: Readonly<Record<string, string>> = {
  G: '[]',
  F: '<>',
  X: 'O',
  '!': '~',
  '|': '\\/',
  '||': '\\/',
  '&': '/\\',
  '&&': '/\\',
};

export function readTemporal(source: SourceText, program: Program): Temporal {
  const scanner = new Scanner(source);
  const reader = new ExpressionReader(scanner, vocabularyOf(program));
  const applied = (symbol: string, ...operands: Temporal[]): Temporal => ({
    kind: 'operator',
    symbol: IN_MAUDE[symbol] ?? symbol,
    operands,
  });
  const read = (level: number): Temporal => {
    if (level < LEVELS.length) {
      const left = read(level + 1);
      const symbol = scanner.match(LEVELS[level])?.[0];
      return symbol === undefined
        ? left
        : applied(
            symbol,
            left,
            reader.nested(() => read(level)),
          );
    }
    const symbol = scanner.match(PREFIX)?.[0];
    if (symbol !== undefined)
      return applied(
        symbol,
        reader.nested(() => read(level)),
      );
    return scanner.peek(/\(/y) ? reader.bracketed(() => read(0)) : reader.atom();
  };
  const formula = read(0);
  if (!scanner.isDone) throw scanner.expected('an operator or the end of the formula');
  return formula;
}
