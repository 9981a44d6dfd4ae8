// The prediction step of the Earley parser: which phrases may start at a position, given the items that wait there.
//
// Earley's algorithm adds an item for every production that may start. With hundreds of operators that is costly, so
// here a prediction is only a filter. A production is started once its first part, its left corner, has been found,
// and only if the prediction for that position allows it.

import { awaitsListElement, type EarleyItem, type ProductionNumbers } from './chart.js';
import type { Grammar } from './grammar.js';
import { type Hole, holeAt, type Production } from './production.js';

/** Lower than any precedence. */
export const NOT_WANTED = -1;

/** What may start at a position. */
export interface Prediction {
  /** For each symbol, the highest precedence that is wanted, or NOT_WANTED. */
  readonly precedences: number[];
  /** Of the productions that start with a hole, those that may start here. */
  readonly corners: Set<Production>;
}

/** A hole that is to be filled from this position. */
interface Want {
  readonly hole: Hole;
  /** For an element of a flat list, the list's own production, which must not start again inside the list. */
  readonly except: Production | undefined;
}

export class Predictor {
  /**
   * A prediction depends only on the set of wants, so it is cached by that set and serves for later terms too.
   * test/lang/parse/parsing.test.ts checks that a term parses alike whatever was parsed before it.
   */
  private readonly cache = new Map<string, Prediction>();

  /**
   * With a `vocabulary`, productions that need a word outside it are left out. It must hold every word of the input,
   * so such a predictor serves for only one input. The same test file compares parses with and without it.
   */
  constructor(
    private readonly grammar: Grammar,
    private readonly numbers: ProductionNumbers,
    private readonly vocabulary?: ReadonlySet<string>,
  ) {}

  /** Each of the `waiting` items must have a hole next. */
  predict(waiting: readonly EarleyItem[]): Prediction {
    const wants = waiting.map((item) => ({
      hole: holeAt(item.production, item.dot),
      except: awaitsListElement(item) ? item.production : undefined,
    }));
    const key = this.keyOf(wants);
    const cached = this.cache.get(key);
    if (cached !== undefined) return cached;
    const prediction = this.closeUnderLeftCorners(wants);
    this.cache.set(key, prediction);
    return prediction;
  }

  private keyOf(wants: readonly Want[]): string {
    const keys = wants.map(
      ({ hole, except }) => `${hole.symbol} ${hole.precedence} ${except ? this.numbers.of(except) : ''}`,
    );
    return [...new Set(keys)].sort().join();
  }

  /** If a production that starts with a hole could fill a wanted hole, then its own first hole is wanted too. */
  private closeUnderLeftCorners(initial: readonly Want[]): Prediction {
    const precedences = new Array<number>(this.grammar.symbolCount).fill(NOT_WANTED);
    const corners = new Set<Production>();
    // For each symbol, the precedence up to which all its productions have been looked at.
    const explored = [...precedences];
    // The loop also visits the wants that it adds.
    const wants = [...initial];
    for (const { hole, except } of wants) {
      if (hole.precedence <= explored[hole.symbol]) continue;
      if (except === undefined) explored[hole.symbol] = hole.precedence;
      precedences[hole.symbol] = Math.max(precedences[hole.symbol], hole.precedence);
      for (const production of this.grammar.holeFirstBySymbol[hole.symbol]) {
        const fillsHole = production !== except && production.precedence <= hole.precedence;
        if (!fillsHole || corners.has(production) || this.needsAbsentWord(production)) continue;
        corners.add(production);
        wants.push({ hole: holeAt(production, 0), except: undefined });
      }
    }
    return { precedences, corners };
  }

  private needsAbsentWord({ parts }: Production): boolean {
    const { vocabulary } = this;
    return vocabulary !== undefined && parts.some((part) => typeof part === 'string' && !vocabulary.has(part));
  }
}
