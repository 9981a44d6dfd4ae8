// The completion step of the Earley parser: draws all the consequences of what ends at one position. An item that is
// finished becomes a phrase. A phrase advances the items that were waiting for it, which may finish them in turn.

import { awaitsListElement, type EarleyItem, GOAL, type Phrase, type ProductionNumbers } from './chart.js';
import type { Grammar } from './grammar.js';
import type { Prediction } from './prediction.js';
import type { Production, ProductionPart } from './production.js';

/** The items and phrases that end at one position. Completion adds to both lists as it works through them. */
export interface Agenda {
  readonly items: EarleyItem[];
  readonly phrases: Phrase[];
}

/** What is kept of a position that the parser has passed, for the phrases that start there. */
export interface ChartColumn {
  /** The items that have a hole next. */
  readonly waiting: readonly EarleyItem[];
  readonly prediction: Prediction;
}

export class Completion {
  /** The items that have a hole next. */
  readonly waiting: EarleyItem[] = [];
  /** The items whose next part is the next word of the input. */
  readonly scanning: EarleyItem[] = [];
  /** The goals that end here. */
  readonly goals: Phrase[] = [];
  /** How many times a phrase was tried against an item, as a measure of the work done. */
  steps = 0;
  private readonly knownItems = new Map<string, EarleyItem>();
  private readonly knownPhrases = new Map<string, Phrase>();

  constructor(
    private readonly grammar: Grammar,
    private readonly numbers: ProductionNumbers,
    private readonly columns: readonly ChartColumn[],
    private readonly agenda: Agenda,
    private readonly position: number,
    private readonly nextWord: string | undefined,
  ) {}

  run(): void {
    const { items, phrases } = this.agenda;
    let itemsDone = 0;
    let phrasesDone = 0;
    while (itemsDone < items.length || phrasesDone < phrases.length) {
      if (itemsDone < items.length) {
        this.classify(items[itemsDone]);
        itemsDone++;
      } else {
        this.usePhrase(phrases[phrasesDone]);
        phrasesDone++;
      }
    }
  }

  /** Files an item by what it needs next. One that needs a word other than the next is dropped. */
  private classify(item: EarleyItem): void {
    const { symbol, precedence, parts } = item.production;
    const part = parts[item.dot];
    if (part === undefined) {
      const phrase = { symbol, precedence, start: item.start, end: this.position, item };
      if (symbol === GOAL) this.goals.push(phrase);
      else this.agenda.phrases.push(phrase);
    } else if (typeof part !== 'string') {
      this.waiting.push(item);
    } else if (part === this.nextWord) {
      this.scanning.push(item);
    }
  }

  /** Of phrases that fit exactly the same holes, only the first is used. A second is noted as its rival. */
  private usePhrase(phrase: Phrase): void {
    const maker = phrase.item?.production;
    const list = maker?.repeat ? this.numbers.of(maker) : '';
    const key = `${phrase.symbol} ${phrase.precedence} ${phrase.start} ${list}`;
    const known = this.knownPhrases.get(key);
    if (known !== undefined) {
      known.rival ??= phrase;
      return;
    }
    this.knownPhrases.set(key, phrase);
    const origin = this.columns[phrase.start];
    this.advanceWaitingItems(origin.waiting, phrase);
    this.startLeftCorners(origin.prediction, phrase);
  }

  private advanceWaitingItems(waiting: readonly EarleyItem[], phrase: Phrase): void {
    const maker = phrase.item?.production;
    this.steps += waiting.length;
    for (const item of waiting) {
      const { production, dot, start } = item;
      if (!fits(phrase, production.parts[dot])) continue;
      // An element of a flat list is not itself such a list. That keeps the work linear in the length of the list.
      if (maker === production && awaitsListElement(item)) continue;
      this.addItem({ production, dot: dot + 1, start, previous: item, child: phrase });
      const { repeat } = production;
      if (repeat?.from === dot && phrase.precedence <= repeat.precedence) {
        this.addItem({ production, dot: repeat.to, start, previous: item, child: phrase });
      }
    }
  }

  /** Starts the predicted productions whose first hole the phrase fills, unless the next word rules them out. */
  private startLeftCorners(prediction: Prediction, phrase: Phrase): void {
    for (const production of this.grammar.byFirstHole[phrase.symbol]) {
      if (fits(phrase, production.parts[0]) && prediction.corners.has(production) && this.canGoOn(production)) {
        this.addItem({ production, dot: 1, start: phrase.start, previous: undefined, child: phrase });
      }
    }
  }

  private canGoOn(production: Production): boolean {
    const second = production.parts[1];
    return typeof second !== 'string' || second === this.nextWord;
  }

  /** Of items at the same point of the same match, only the first is used. A second is noted as its rival. */
  private addItem(item: EarleyItem): void {
    const key = `${this.numbers.of(item.production)} ${item.dot} ${item.start}`;
    const known = this.knownItems.get(key);
    if (known === undefined) {
      this.knownItems.set(key, item);
      this.agenda.items.push(item);
    } else {
      known.rival ??= item;
    }
  }
}

function fits(phrase: Phrase, part: ProductionPart): boolean {
  return typeof part !== 'string' && phrase.symbol === part.symbol && phrase.precedence <= part.precedence;
}
