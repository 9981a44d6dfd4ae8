// A seeded random number generator, MT19937: Matsumoto and Nishimura, "Mersenne Twister: a 623-dimensionally
// equidistributed uniform pseudo-random number generator" (1998), with the seeding of 2002. Maude's `random` gives this
// sequence, so no other generator would do. test/checker/random.test.ts compares it with a published value.

// All of the constants in this file are the paper's.
const STATE_WORDS = 624;
const MIDDLE_OFFSET = 397;
const TWIST_MATRIX = 0x9908b0df;
const SEED_MULTIPLIER = 1812433253;

/** Combines the top bit of one word of the state with the other bits of the next. */
function twist(word: number, nextWord: number): number {
  const joined = (word & 0x80000000) | (nextWord & 0x7fffffff);
  return (joined >>> 1) ^ (joined & 1 ? TWIST_MATRIX : 0);
}

/** Mixes the bits of a word of the state, to make an output of it. */
function temper(word: number): number {
  let value = word ^ (word >>> 11);
  value ^= (value << 7) & 0x9d2c5680;
  value ^= (value << 15) & 0xefc60000;
  return (value ^ (value >>> 18)) >>> 0;
}

export class Random {
  private readonly words = new Uint32Array(STATE_WORDS);
  private index = 0;

  constructor(seed: number) {
    const { words } = this;
    words[0] = seed;
    for (let i = 1; i < STATE_WORDS; i++) {
      const previous = words[i - 1];
      words[i] = Math.imul(SEED_MULTIPLIER, previous ^ (previous >>> 30)) + i;
    }
  }

  /** The next number from 0 to 2^32 - 1. */
  next(): number {
    const { words, index } = this;
    const nextIndex = (index + 1) % STATE_WORDS;
    words[index] = words[(index + MIDDLE_OFFSET) % STATE_WORDS] ^ twist(words[index], words[nextIndex]);
    this.index = nextIndex;
    return temper(words[index]);
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    return Math.floor((this.next() / 2 ** 32) * bound);
  }
}
