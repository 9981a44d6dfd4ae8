// What the Earley parser of earley.ts reads and what it makes. Items and phrases point to those that they were made
// from, so a phrase that spans the whole input is also its parse tree.

import type { ParseValue, Production } from './production.js';

/** Something that tokens stand for without any production: a variable, a literal or the name of a sort. */
export interface Leaf {
  readonly symbol: number;
  /** How many tokens it takes. */
  readonly length: number;
  readonly value: ParseValue;
}

/** The tokens to be parsed. A position is the index of a token. */
export interface ChartInput {
  readonly words: readonly string[];
  leavesAt(position: number): readonly Leaf[];
  /** The productions whose first part is the word at this position. */
  productionsAt(position: number): readonly Production[];
}

/** A production that has been matched in part. */
export interface EarleyItem {
  readonly production: Production;
  /** The index of the part that comes next. */
  readonly dot: number;
  /** The position at which the match started. */
  readonly start: number;
  /** The item that this one was advanced from, unless this is the first. */
  readonly previous?: EarleyItem;
  /** The phrase that it was advanced over, unless that was a word. */
  readonly child?: Phrase;
  /** A second way to get here, which makes any parse with this item ambiguous. */
  rival?: EarleyItem;
}

/** A stretch of tokens that makes up one symbol. It has either an item or a value. */
export interface Phrase {
  readonly symbol: number;
  readonly precedence: number;
  readonly start: number;
  readonly end: number;
  /** The finished item, if a production made the phrase. */
  readonly item?: EarleyItem;
  /** What it stands for, if it is a leaf. */
  readonly value?: ParseValue;
  /** A second reading of the same tokens, which makes any parse with this phrase ambiguous. */
  rival?: Phrase;
}

/** The outcome of parsing. */
export interface Chart {
  /** The goals that span the whole input. */
  readonly parses: readonly Phrase[];
  /** How many words could be read. */
  readonly reached: number;
  /** The items that were under way at that point. They tell what was expected there. */
  readonly open: readonly EarleyItem[];
}

/** The symbol of the productions that say what the whole input should be. No hole takes it. */
export const GOAL = -1;

/** Whether the item is waiting for a further element of a flat list such as `a ; b ; c`. */
export function awaitsListElement({ production, dot }: EarleyItem): boolean {
  return production.repeat?.from === dot && dot === production.parts.length - 1;
}

/** The chain of items that led to this one, from the earliest to the item itself. */
export function historyOf(last: EarleyItem | undefined): EarleyItem[] {
  const items: EarleyItem[] = [];
  for (let item = last; item !== undefined; item = item.previous) items.push(item);
  return items.reverse();
}

/** The phrases that fill the holes of a phrase's production. */
export function childrenOf(phrase: Phrase): Phrase[] {
  return historyOf(phrase.item).flatMap((item) => item.child ?? []);
}

/** Gives each production a number when it is first seen, so that it can be part of a key. */
export class ProductionNumbers {
  private readonly numbers = new WeakMap<Production, number>();
  private count = 0;

  of(production: Production): number {
    const known = this.numbers.get(production);
    if (known !== undefined) return known;
    const number = this.count;
    this.count++;
    this.numbers.set(production, number);
    return number;
  }
}
