// Reads an LTL formula over the inputs and coils of a program. Operators may be written as in Maude (`[]`, `<>`, `O`)
// or with the usual letters (`G`, `F`, `X`). In the result they all have Maude's spelling.

import type { SourceText } from '../../../io/text.js';
import type { Expression, Program } from '../../model/program.js';
import { vocabularyOf } from './conditions.js';
import { ExpressionReader } from './expressions.js';
import { Scanner } from './scanner.js';

/** A formula, whose atoms are expressions on the values after a scan. */
export type LadderFormula =
  Expression | { readonly kind: 'operator'; readonly symbol: string; readonly operands: readonly LadderFormula[] };

const ARROW = /<->|->/y;
const LEADS_TO_OR_UNTIL = /\|->|[URW](?=[\s(])/y;
const OR = /\\\/|\|(?!->)\|?/y;
const AND = /\/\\|&&?/y;
/** The binary operators from loosest to tightest, as in Maude. Each groups to the right. */
const LEVELS = [ARROW, LEADS_TO_OR_UNTIL, OR, AND];
/** A letter is an operator only if an operand follows it, so a coil may be called G. */
const PREFIX = /\[\]|<>|[!~]|[GFXO](?=\s*[(!~["]|\s*<>|\s+(?![URW]\s)[\p{L}\p{N}_%])/uy;

const MAUDE_SPELLINGS: Readonly<Record<string, string>> = {
  G: '[]',
  F: '<>',
  X: 'O',
  '!': '~',
  '|': '\\/',
  '||': '\\/',
  '&': '/\\',
  '&&': '/\\',
};

export function readTemporal(source: SourceText, program: Program): LadderFormula {
  const scanner = new Scanner(source);
  const reader = new ExpressionReader(scanner, vocabularyOf(program));
  const formula = readBinary(scanner, reader, 0);
  if (!scanner.isDone) throw scanner.expected('an operator or the end of the formula');
  return formula;
}

/** Reads a formula whose operators, outside brackets, are at this level or a tighter one. */
function readBinary(scanner: Scanner, reader: ExpressionReader, level: number): LadderFormula {
  if (level === LEVELS.length) return readUnary(scanner, reader);
  const left = readBinary(scanner, reader, level + 1);
  const symbol = scanner.match(LEVELS[level])?.[0];
  if (symbol === undefined) return left;
  const right = reader.nested(() => readBinary(scanner, reader, level));
  return applyOperator(symbol, [left, right]);
}

function readUnary(scanner: Scanner, reader: ExpressionReader): LadderFormula {
  const symbol = scanner.match(PREFIX)?.[0];
  if (symbol !== undefined) return applyOperator(symbol, [reader.nested(() => readUnary(scanner, reader))]);
  if (scanner.isAt('(')) return reader.bracketed(() => readBinary(scanner, reader, 0));
  return reader.readAtom();
}

function applyOperator(symbol: string, operands: readonly LadderFormula[]): LadderFormula {
  return { kind: 'operator', symbol: MAUDE_SPELLINGS[symbol] ?? symbol, operands };
}
