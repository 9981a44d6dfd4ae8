// Results of function calls, in tables of fixed size where a new entry simply replaces the one in its place.

const NARROW = { bits: 15, words: 4 };
const WIDE = { bits: 14, words: 8 };
const WIDE_START = NARROW.words << NARROW.bits;
const MULTIPLIERS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x165667b1, 0x2545f491, 0x61c88647].map(
  (each) => each | 0,
);

const LOG_LENGTH = 4096;

/**
 * A function's credit falls with each call and rises with each result found. Without credit it neither looks up
 * nor stores, until after a rest it gets a little more.
 */
const CREDIT = { full: 1 << 14, reward: 9, rest: -(1 << 15), retry: 1 << 11 };

/**
 * An entry is the operator plus one, the arguments, and in its last word the result.
 * The narrow entries come first in the table, and the wide ones after them.
 */
export class Memo {
  readonly table = new Int32Array(WIDE_START + (WIDE.words << WIDE.bits));
  /** A count, and then the entries written since the last collection, unless there were too many. */
  readonly log = new Int32Array(LOG_LENGTH + 1);
  /** No entry outside the log mentions a term from here up. */
  private cleanFrom = 0;

  /** By operator. */
  readonly credits: Int32Array;

  constructor(operatorCount: number) {
    this.credits = new Int32Array(operatorCount).fill(CREDIT.full);
  }

  /** Drops the entries that mention a term from `mark` up. */
  forget(mark: number): void {
    const { log, table } = this;
    if (log[0] <= LOG_LENGTH && mark >= this.cleanFrom) for (let i = 1; i <= log[0]; i++) this.vet(log[i], mark);
    else
      for (let entry = 0; entry < table.length; entry += wordsAt(entry)) if (table[entry] !== 0) this.vet(entry, mark);
    log[0] = 0;
    this.cleanFrom = mark;
  }

  private vet(entry: number, mark: number): void {
    const { table } = this;
    const end = entry + wordsAt(entry);
    let at = entry + 1;
    while (at < end && table[at] < mark) at++;
    if (at < end) for (at = entry; at < end; at++) table[at] = 0;
  }
}

function wordsAt(entry: number): number {
  return entry < WIDE_START ? NARROW.words : WIDE.words;
}

/** The code that a function starts and ends with. The arguments are copied, since a loop overwrites them. */
export function memoAccess(
  operator: string,
  args: readonly string[],
  when = 'true',
): { lookUp: string; store: string } {
  if (args.length > WIDE.words - 2) return { lookUp: '', store: '' };
  const [start, { bits, words }] = args.length <= NARROW.words - 2 ? [0, NARROW] : [WIDE_START, WIDE];
  const keys = [`${operator} + 1`, ...args];
  const hash = keys.map((_, i) => `Math.imul(k${i}, ${MULTIPLIERS[i]})`).join(' + ');
  return {
    lookUp: `const ${keys.map((key, i) => `k${i} = ${key}`).join(', ')};
      const entry = ${start} + ((${hash}) >>> ${32 - bits}) * ${words};
      let remembers = ${when};
      if (remembers) {
        const credit = --C[${operator}];
        remembers = credit > 0;
        if (remembers && ${keys.map((_, i) => `M[entry + ${i}] === k${i}`).join(' && ')}) {
          if (credit < ${CREDIT.full}) C[${operator}] = credit + ${CREDIT.reward};
          return M[entry + ${words - 1}];
        }
        if (credit < ${CREDIT.rest}) C[${operator}] = ${CREDIT.retry};
      }`,
    store: `if (remembers) {
        ${keys.map((_, i) => `M[entry + ${i}] = k${i};`).join(' ')} M[entry + ${words - 1}] = result;
        if (N[0] < ${LOG_LENGTH}) N[++N[0]] = entry; else N[0] = ${LOG_LENGTH + 1};
      }`,
  };
}
