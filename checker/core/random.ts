// Matsumoto and Nishimura, "Mersenne Twister: a 623-dimensionally equidistributed uniform pseudo-random
// number generator" (1998), with the seeding of 2002. Maude's `random` is this sequence, so it has to be this one.

const SIZE = 624;
const SHIFT = 397;

export class Random {
  private readonly words = new Uint32Array(SIZE);
  private index = 0;

  constructor(seed: number) {
    const { words } = this;
    words[0] = seed;
    for (let i = 1; i < SIZE; i++) words[i] = Math.imul(1812433253, words[i - 1] ^ (words[i - 1] >>> 30)) + i;
  }

  /** The next number from 0 to 2^32 - 1. */
  next(): number {
    const { words, index } = this;
    this.index = (index + 1) % SIZE;
    const joined = (words[index] & 0x80000000) | (words[this.index] & 0x7fffffff);
    words[index] = words[(index + SHIFT) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let value = words[index];
    value ^= value >>> 11;
    value ^= (value << 7) & 0x9d2c5680;
    value ^= (value << 15) & 0xefc60000;
    return (value ^ (value >>> 18)) >>> 0;
  }

  below(bound: number): number {
    return Math.floor((this.next() / 2 ** 32) * bound);
  }
}
