// Earley, "An efficient context-free parsing algorithm" (1970), with prediction done by left corners: a production
// is started only once its first part has been found. There is no recursion, so brackets may nest to any depth.

import type { Grammar, Hole, Production, Value } from './grammar.js';

/** Something that tokens stand for on their own: a variable, a literal, the name of a sort. */
export interface Leaf {
  readonly symbol: number;
  readonly length: number;
  readonly value: Value;
}

/** A production matched as far as `dot`. */
export interface Item {
  readonly production: Production;
  readonly dot: number;
  readonly start: number;
  readonly previous?: Item;
  readonly child?: Phrase;
  /** A second way to get here. */
  rival?: Item;
}

/** A stretch of tokens that makes up one symbol. */
export interface Phrase {
  readonly symbol: number;
  readonly precedence: number;
  readonly start: number;
  readonly end: number;
  readonly item?: Item;
  readonly value?: Value;
  rival?: Phrase;
}

/** What may start at a position. */
interface Prediction {
  /** For each symbol, the highest precedence wanted, or -1. */
  readonly precedences: number[];
  readonly corners: Set<Production>;
}

interface Column {
  readonly items: Item[];
  readonly phrases: Phrase[];
  prediction?: Prediction;
}

export interface Input {
  readonly words: readonly string[];
  leavesAt(position: number): readonly Leaf[];
  productionsAt(position: number): readonly Production[];
}

export interface Chart {
  /** Goals that span the whole input. */
  readonly parses: readonly Phrase[];
  /** How many words could be read, and the productions under way there. */
  readonly reached: number;
  readonly open: readonly Item[];
}

export const GOAL = -1;

/** Beyond this many words, it pays to predict only operators that occur. */
const LONG_INPUT = 200;
/** Ambiguity makes the work cubic. */
const [MAX_STEPS, STEPS_PER_WORD] = [15_000_000, 200];

/** The input could be read only as far as `position`. */
export class TooAmbiguous extends Error {
  constructor(readonly position: number) {
    super();
  }
}

export class ChartParser {
  private readonly predictions = new Map<string, Prediction>();
  private readonly numbers = new WeakMap<Production, number>();
  private numbered = 0;
  private steps = 0;

  constructor(private readonly grammar: Grammar) {}

  parse(input: Input, goals: readonly Production[]): Chart {
    const { words } = input;
    const columns: Column[] = [];
    const columnAt = (position: number): Column => (columns[position] ??= { items: [], phrases: [] });
    const parses: Phrase[] = [];
    const vocabulary = words.length > LONG_INPUT ? new Set(words) : undefined;
    const predictions = vocabulary === undefined ? this.predictions : new Map<string, Prediction>();
    this.steps = 0;
    let [reached, open]: [number, readonly Item[]] = [0, []];
    for (const production of goals) columnAt(0).items.push({ production, dot: 0, start: 0 });
    for (let position = 0; position <= words.length; position++) {
      if (columns[position] === undefined) continue;
      if (this.steps > MAX_STEPS + STEPS_PER_WORD * position) throw new TooAmbiguous(position - 1);
      const { waiting, scanning, finished } = this.complete(columns, position, words[position]);
      [reached, open] = [position, [...columns[position].items]];
      if (position === words.length) for (const phrase of finished) parses.push(phrase);
      const prediction = this.predict(waiting, predictions, vocabulary);
      columns[position] = { items: waiting, phrases: [], prediction };
      if (position === words.length) break;
      for (const item of scanning)
        columnAt(position + 1).items.push({
          production: item.production,
          dot: item.dot + 1,
          start: item.start,
          previous: item,
        });
      for (const production of input.productionsAt(position)) {
        if (prediction.precedences[production.symbol] >= production.precedence)
          columnAt(position + 1).items.push({ production, dot: 1, start: position });
      }
      for (const { symbol, length, value } of input.leavesAt(position)) {
        if (prediction.precedences[symbol] < 0) continue;
        columnAt(position + length).phrases.push({
          symbol,
          precedence: 0,
          start: position,
          end: position + length,
          value,
        });
      }
    }
    return { parses, reached, open };
  }

  /** Draws all the consequences of what ends at `position`, and sorts the items by what they need next. */
  private complete(
    columns: readonly Column[],
    position: number,
    nextWord: string | undefined,
  ): { waiting: Item[]; scanning: Item[]; finished: Phrase[] } {
    const { items, phrases } = columns[position];
    const [waiting, scanning, finished]: [Item[], Item[], Phrase[]] = [[], [], []];
    const [knownItems, knownPhrases] = [new Map<string, Item>(), new Map<string, Phrase>()];
    const advance = (
      production: Production,
      dot: number,
      start: number,
      previous: Item | undefined,
      child: Phrase,
    ): void => {
      const part = production.parts[dot];
      if (previous === undefined && typeof part === 'string' && part !== nextWord) return;
      const item = { production, dot, start, previous, child };
      const key = `${this.numberOf(production)} ${dot} ${start}`;
      const known = knownItems.get(key);
      if (known !== undefined) known.rival ??= item;
      else knownItems.set(key, items[items.push(item) - 1]);
    };
    for (let nextItem = 0, nextPhrase = 0; nextItem < items.length || nextPhrase < phrases.length;) {
      if (nextItem < items.length) {
        const item = items[nextItem++];
        const { symbol, precedence, parts } = item.production;
        const part = parts[item.dot];
        if (part === undefined)
          (symbol === GOAL ? finished : phrases).push({ symbol, precedence, start: item.start, end: position, item });
        else if (typeof part !== 'string') waiting.push(item);
        else if (part === nextWord) scanning.push(item);
        continue;
      }
      const phrase = phrases[nextPhrase++];
      const maker = phrase.item?.production;
      const key = `${phrase.symbol} ${phrase.precedence} ${phrase.start} ${maker?.repeat ? this.numberOf(maker) : ''}`;
      const known = knownPhrases.get(key);
      if (known !== undefined) {
        known.rival ??= phrase;
        continue;
      }
      knownPhrases.set(key, phrase);
      const origin = columns[phrase.start];
      this.steps += origin.items.length;
      for (const item of origin.items) {
        const { production, dot, start } = item;
        if (!fits(phrase, production.parts[dot] as Hole) || (maker === production && endsList(item))) continue;
        advance(production, dot + 1, start, item, phrase);
        if (production.repeat?.from === dot && phrase.precedence <= production.repeat.precedence)
          advance(production, production.repeat.to, start, item, phrase);
      }
      for (const production of this.grammar.byFirstHole[phrase.symbol]) {
        if (fits(phrase, production.parts[0] as Hole) && origin.prediction?.corners.has(production))
          advance(production, 1, phrase.start, undefined, phrase);
      }
    }
    return { waiting, scanning, finished };
  }

  private predict(waiting: readonly Item[], known: Map<string, Prediction>, vocabulary?: Set<string>): Prediction {
    const wants = waiting.map((item) => ({
      hole: item.production.parts[item.dot] as Hole,
      except: endsList(item) ? item.production : undefined,
    }));
    const key = [
      ...new Set(
        wants.map(({ hole, except }) => `${hole.symbol} ${hole.precedence} ${except ? this.numberOf(except) : ''}`),
      ),
    ]
      .sort()
      .join();
    let prediction = known.get(key);
    if (prediction !== undefined) return prediction;
    prediction = { precedences: new Array<number>(this.grammar.condition + 1).fill(-1), corners: new Set() };
    const explored = [...prediction.precedences];
    for (const { hole, except } of wants) {
      if (hole.precedence <= explored[hole.symbol]) continue;
      if (except === undefined) explored[hole.symbol] = hole.precedence;
      prediction.precedences[hole.symbol] = Math.max(prediction.precedences[hole.symbol], hole.precedence);
      for (const production of this.grammar.leftRecursive[hole.symbol]) {
        if (production === except || production.precedence > hole.precedence || prediction.corners.has(production))
          continue;
        if (vocabulary && production.parts.some((part) => typeof part === 'string' && !vocabulary.has(part))) continue;
        prediction.corners.add(production);
        wants.push({ hole: production.parts[0] as Hole, except: undefined });
      }
    }
    known.set(key, prediction);
    return prediction;
  }

  private numberOf(production: Production): number {
    let number = this.numbers.get(production);
    if (number === undefined) this.numbers.set(production, (number = this.numbered++));
    return number;
  }
}

function fits(phrase: Phrase, hole: Hole): boolean {
  return phrase.symbol === hole.symbol && phrase.precedence <= hole.precedence;
}

/** The last element of a flat list is not itself such a list: that keeps parsing linear in its length. */
function endsList({ production, dot }: Item): boolean {
  return production.repeat?.from === dot && dot === production.parts.length - 1;
}

/** The chain of items that led to this one, the first first. */
export function historyOf(last: Item | undefined): Item[] {
  const items: Item[] = [];
  for (let item = last; item !== undefined; item = item.previous) items.push(item);
  return items.reverse();
}

export function childrenOf(phrase: Phrase): Phrase[] {
  return historyOf(phrase.item).flatMap((item) => item.child ?? []);
}
