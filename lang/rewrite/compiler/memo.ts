// Remembers the results of function calls, in direct-mapped tables: a new entry simply replaces the one in its place.
// Generated code reads and writes the tables itself, with the source that this file gives it.
//
// That is sound because a normal form depends on nothing but the term, as long as entries that mention a collected
// term are dropped. test/lang/rewrite/engine.test.ts checks results across collections.
//
// An entry is the operator's id plus one, then the arguments, and in its last word the result. An empty one starts
// with 0. Calls with few arguments have narrow entries, and the wide entries follow those in the same array.

interface Section {
  /** Where the section starts in the array. */
  readonly start: number;
  /** It has 2^indexBits entries. */
  readonly indexBits: number;
  readonly entryWords: number;
}

const NARROW: Section = { start: 0, indexBits: 15, entryWords: 4 };
const WIDE: Section = { start: endOf(NARROW), indexBits: 14, entryWords: 8 };

/** One for each word of a key, as signed 32-bit integers. */
const HASH_MULTIPLIERS = Int32Array.of(
  0x9e3779b1,
  0x85ebca6b,
  0xc2b2ae35,
  0x27d4eb2f,
  0x165667b1,
  0x2545f491,
  0x61c88647,
);

const LOG_LENGTH = 4096;

/**
 * A function is memoised only for as long as that pays. Its credit falls by one with each call, and rises by `reward`
 * with each result found, up to about `full`. Without credit it neither looks up nor stores. When the credit has
 * fallen to `rested`, it is set to `retry`, and the function gets another chance.
 */
const CREDIT = { full: 1 << 14, reward: 9, rested: -(1 << 15), retry: 1 << 11 };

function endOf({ start, indexBits, entryWords }: Section): number {
  return start + (entryWords << indexBits);
}

function entryWordsAt(entry: number): number {
  return entry < WIDE.start ? NARROW.entryWords : WIDE.entryWords;
}

export class Memo {
  readonly table = new Int32Array(endOf(WIDE));
  /**
   * A count, and then the entries written since the last collection, which spares a scan of the whole table.
   * A count over LOG_LENGTH means that there were too many.
   */
  readonly log = new Int32Array(LOG_LENGTH + 1);
  /** By operator id. */
  readonly credits: Int32Array;
  /** No entry outside the log mentions a term from here up. */
  private cleanFrom = 0;

  constructor(operatorCount: number) {
    this.credits = new Int32Array(operatorCount).fill(CREDIT.full);
  }

  /** Drops the entries that mention a term from `mark` up. */
  forget(mark: number): void {
    const { log, table } = this;
    const logged = log[0];
    if (logged <= LOG_LENGTH && mark >= this.cleanFrom) {
      for (let i = 1; i <= logged; i++) this.dropIfStale(log[i], mark);
    } else {
      for (let entry = 0; entry < table.length; entry += entryWordsAt(entry)) {
        if (table[entry] !== 0) this.dropIfStale(entry, mark);
      }
    }
    log[0] = 0;
    this.cleanFrom = mark;
  }

  private dropIfStale(entry: number, mark: number): void {
    const { table } = this;
    const end = entry + entryWordsAt(entry);
    let word = entry + 1;
    while (word < end && table[word] < mark) word++;
    if (word === end) return;
    // For so few words, a loop is quicker than a call of `fill`.
    for (let i = entry; i < end; i++) table[i] = 0;
  }
}

/** The source with which a memoised function starts, and with which it ends once its `result` is known. */
export interface MemoSource {
  readonly lookUp: string;
  readonly store: string;
}

/** The memo is used only for calls where the test `when` passes, and not at all if the arguments are too many. */
export function memoSource(operator: string, args: readonly string[], when = 'true'): MemoSource {
  const key = [`${operator} + 1`, ...args];
  const section = [NARROW, WIDE].find(({ entryWords }) => key.length < entryWords);
  if (section === undefined) return { lookUp: '', store: '' };
  const { start, indexBits, entryWords } = section;

  // The key is copied to k0, k1 and so on, since a loop of tail calls overwrites the arguments.
  const copyKey = key.map((word, i) => `k${i} = ${word}`).join(', ');
  const hash = key.map((_, i) => `Math.imul(k${i}, ${HASH_MULTIPLIERS[i]})`).join(' + ');
  const entryHasKey = key.map((_, i) => `memo[entry + ${i}] === k${i}`).join(' && ');
  const writeKey = key.map((_, i) => `memo[entry + ${i}] = k${i};`).join(' ');
  const resultWord = `memo[entry + ${entryWords - 1}]`;
  return {
    lookUp: `const ${copyKey};
      const entry = ${start} + ((${hash}) >>> ${32 - indexBits}) * ${entryWords};
      let remembers = ${when};
      if (remembers) {
        const credit = --credits[${operator}];
        remembers = credit > 0;
        if (remembers && ${entryHasKey}) {
          if (credit < ${CREDIT.full}) credits[${operator}] = credit + ${CREDIT.reward};
          return ${resultWord};
        }
        if (credit < ${CREDIT.rested}) credits[${operator}] = ${CREDIT.retry};
      }`,
    store: `if (remembers) {
        ${writeKey}
        ${resultWord} = result;
        if (memoLog[0] < ${LOG_LENGTH}) memoLog[++memoLog[0]] = entry;
        else memoLog[0] = ${LOG_LENGTH + 1};
      }`,
  };
}
