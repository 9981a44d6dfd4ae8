// A parser for any grammar that a module's operators may give, after Earley, "An efficient context-free parsing
// algorithm" (1970). It goes through the input once, keeping every match that is still possible. At each position it
// completes what ends there (completion.ts), predicts what may start there (prediction.ts), and scans the next word.
// There is no recursion, so brackets may nest to any depth.

import { type Chart, type ChartInput, type EarleyItem, ProductionNumbers } from './chart.js';
import { type Agenda, type ChartColumn, Completion } from './completion.js';
import type { Grammar } from './grammar.js';
import { NOT_WANTED, type Prediction, Predictor } from './prediction.js';
import type { Production } from './production.js';

/** Beyond this many words, it pays to predict only the operators whose words occur in the input. */
const LONG_INPUT = 200;

/** Ambiguity makes the work cubic, so it is limited to a fixed amount and an allowance for each word read. */
const MAX_STEPS = 15_000_000;
const STEPS_PER_WORD = 200;

/** The limit on work was reached when the input had been read as far as `position`. */
export class TooAmbiguous extends Error {
  constructor(readonly position: number) {
    super();
  }
}

export class EarleyParser {
  private readonly numbers = new ProductionNumbers();
  private readonly sharedPredictor: Predictor;

  constructor(private readonly grammar: Grammar) {
    this.sharedPredictor = new Predictor(grammar, this.numbers);
  }

  /** Finds the ways in which the whole input matches one of the `goals`. */
  parse(input: ChartInput, goals: readonly Production[]): Chart {
    const { words } = input;
    const predictor = this.predictorFor(words);
    const columns: ChartColumn[] = [];
    const agendas = new Agendas();
    for (const production of goals) agendas.at(0).items.push({ production, dot: 0, start: 0 });

    let steps = 0;
    let reached = 0;
    let open: readonly EarleyItem[] = [];
    for (let position = 0; position <= words.length; position++) {
      const agenda = agendas.take(position);
      if (agenda === undefined) continue;
      if (steps > MAX_STEPS + STEPS_PER_WORD * position) throw new TooAmbiguous(position - 1);
      const completion = new Completion(this.grammar, this.numbers, columns, agenda, position, words[position]);
      completion.run();
      steps += completion.steps;
      reached = position;
      open = agenda.items;
      if (position === words.length) return { parses: completion.goals, reached, open };

      const prediction = predictor.predict(completion.waiting);
      columns[position] = { waiting: completion.waiting, prediction };
      scanWord(completion.scanning, position, agendas);
      startAtWord(input, prediction, position, agendas);
    }
    return { parses: [], reached, open };
  }

  private predictorFor(words: readonly string[]): Predictor {
    if (words.length <= LONG_INPUT) return this.sharedPredictor;
    return new Predictor(this.grammar, this.numbers, new Set(words));
  }
}

/** Moves the items that need the word at `position` past it. */
function scanWord(items: readonly EarleyItem[], position: number, agendas: Agendas): void {
  for (const previous of items) {
    const { production, dot, start } = previous;
    agendas.at(position + 1).items.push({ production, dot: dot + 1, start, previous });
  }
}

/** Starts the productions and the leaves that begin with the word at `position`, if they are predicted there. */
function startAtWord(input: ChartInput, { precedences }: Prediction, position: number, agendas: Agendas): void {
  for (const production of input.productionsAt(position)) {
    if (production.precedence > precedences[production.symbol]) continue;
    agendas.at(position + 1).items.push({ production, dot: 1, start: position });
  }
  for (const { symbol, length, value } of input.leavesAt(position)) {
    if (precedences[symbol] === NOT_WANTED) continue;
    const end = position + length;
    agendas.at(end).phrases.push({ symbol, precedence: 0, start: position, end, value });
  }
}

/** The agendas of the positions that lie ahead. A position at which nothing ends has none. */
class Agendas {
  private readonly byPosition: (Agenda | undefined)[] = [];

  at(position: number): Agenda {
    const agenda = this.byPosition[position] ?? { items: [], phrases: [] };
    this.byPosition[position] = agenda;
    return agenda;
  }

  /** Gives up an agenda, so that the items in it that lead nowhere can be collected as garbage. */
  take(position: number): Agenda | undefined {
    const agenda = this.byPosition[position];
    this.byPosition[position] = undefined;
    return agenda;
  }
}
