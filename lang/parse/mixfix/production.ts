// The productions of a mixfix grammar, and the values that they build.

import type { Fragment, Term } from '../flat/term.js';
import type { Operator } from '../signature/operator.js';
import type { Sort } from '../signature/sorts.js';

/** A place in a production that is filled by a phrase, such as an argument of an operator. */
export interface Hole {
  /** The nonterminal that is wanted here. `Grammar` says how they are numbered. */
  readonly symbol: number;
  /** The highest precedence that the phrase may have. */
  readonly precedence: number;
}

/** A word that must stand there, or a hole. */
export type ProductionPart = string | Hole;

/** A loop in a production, by which it reads `a ; b ; c` as one flat list and not as nested pairs. */
export interface Repetition {
  /** The index of the hole after which the production may loop. */
  readonly from: number;
  /** The index of the part that it goes back to. */
  readonly to: number;
  /** The highest precedence of an element that another may follow. */
  readonly precedence: number;
}

export interface Production {
  /** The nonterminal that it makes. */
  readonly symbol: number;
  readonly precedence: number;
  readonly parts: readonly ProductionPart[];
  /** Makes the value of the whole from the values of the holes. */
  readonly build: (values: ParseValue[]) => ParseValue;
  readonly operator?: Operator;
  readonly repeat?: Repetition;
}

/** The hole that is known to be at an index. */
export function holeAt(production: Production, index: number): Hole {
  const part = production.parts[index];
  if (typeof part === 'string') throw new Error(`a production has the word \`${part}\` where a hole was expected`);
  return part;
}

/**
 * What a phrase stands for. Its symbol decides which of these it is, which the type system cannot follow, so the
 * functions below check it.
 */
export type ParseValue = Term | Sort | Fragment | ParseValue[];

export function isTermValue(value: ParseValue): value is Term {
  return 'type' in value && (value.type === 'application' || value.type === 'variable' || value.type === 'literal');
}

export function termFrom(value: ParseValue): Term {
  if (isTermValue(value)) return value;
  throw wrongValue('a term');
}

export function termsFrom(values: ParseValue[]): Term[] {
  if (values.every(isTermValue)) return values;
  throw wrongValue('a term');
}

export function sortFrom(value: ParseValue): Sort {
  if ('kind' in value) return value;
  throw wrongValue('a sort');
}

export function listFrom(value: ParseValue): ParseValue[] {
  if (Array.isArray(value)) return value;
  throw wrongValue('a list');
}

export function conditionFrom(value: ParseValue): Fragment[] {
  const fragments = listFrom(value);
  if (fragments.every((each) => 'left' in each)) return fragments;
  throw wrongValue('a condition');
}

function wrongValue(expected: string): Error {
  return new Error(`the grammar made something else where ${expected} was expected`);
}
