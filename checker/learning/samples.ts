// States that a circuit has been seen to reach. They are kept by feature, as one bit for each sample, so that whether
// some literals were ever true together is an AND of a few rows.

import { isNegated, type Literal, nodeOf } from '../circuit/circuit.js';
import { lengthened } from '../storage/typed-arrays.js';
import type { RandomWords } from './stimuli.js';

const NOT_KEPT = -1;
const FIRST_CAPACITY = 64;

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** Some of the samples, as the words that have any of them. */
export interface Selection {
  readonly places: readonly number[];
  readonly words: readonly number[];
}

export interface StateSample {
  /** Its word among the samples, and its bit in that. */
  readonly place: number;
  readonly run: number;
}

export function pickSample({ places, words }: Selection, random: RandomWords): StateSample {
  const index = random.below(places.length);
  const turn = random.below(32);
  const turned = (words[index] >>> turn) | (words[index] << (32 - turn));
  return { place: places[index], run: (lowestBit(turned) + turn) % 32 };
}

export function sizeOf({ words }: Selection): number {
  return words.reduce((size, word) => size + countBits(word), 0);
}

export class Samples {
  /** How many words of 32 samples there are. */
  length = 0;
  /** How many words have been read, as a measure of work. */
  work = 0;
  private readonly rows: Int32Array[];
  private readonly rowOfNode: Int32Array;
  /** By row, the samples in which its node is true. */
  private readonly counts: Int32Array;

  constructor(
    readonly nodes: readonly number[],
    circuitSize: number,
  ) {
    this.rows = nodes.map(() => new Int32Array(FIRST_CAPACITY));
    this.counts = new Int32Array(nodes.length);
    this.rowOfNode = new Int32Array(circuitSize).fill(NOT_KEPT);
    for (const [row, node] of nodes.entries()) this.rowOfNode[node] = row;
  }

  get count(): number {
    return 32 * this.length;
  }

  all(): Selection {
    return {
      places: Array.from({ length: this.length }, (_, place) => place),
      words: new Array<number>(this.length).fill(-1),
    };
  }

  has(literal: Literal): boolean {
    return this.rowOfNode[nodeOf(literal)] !== NOT_KEPT;
  }

  /** Keeps the 32 states of a simulation's step, whose words are by node. */
  add(words: Int32Array): void {
    const { rows, nodes, counts } = this;
    if (this.length === rows[0]?.length) {
      for (const [row, old] of rows.entries()) rows[row] = lengthened(old, 2 * this.length);
    }
    for (let row = 0; row < rows.length; row++) {
      const word = words[nodes[row]];
      if (word === 0) continue;
      rows[row][this.length] = word;
      counts[row] += countBits(word);
    }
    this.length++;
  }

  /** A literal's values in up to 32 samples, as one word. */
  gather(literal: Literal, samples: readonly StateSample[]): number {
    const row = this.rows[this.rowOfNode[nodeOf(literal)]];
    let word = 0;
    for (let bit = 0; bit < samples.length; bit++) word |= ((row[samples[bit].place] >>> samples[bit].run) & 1) << bit;
    return isNegated(literal) ? ~word : word;
  }

  /** The share of the samples in which a literal is true. */
  frequencyOf(literal: Literal): number {
    const share = this.counts[this.rowOfNode[nodeOf(literal)]] / (32 * this.length);
    return isNegated(literal) ? 1 - share : share;
  }

  /** The samples in which a literal is true: of all, or of those selected before. */
  select(literal: Literal, among?: Selection): Selection {
    const row = this.rows[this.rowOfNode[nodeOf(literal)]];
    const flip = isNegated(literal) ? -1 : 0;
    const places: number[] = [];
    const words: number[] = [];
    const length = among?.places.length ?? this.length;
    for (let index = 0; index < length; index++) {
      const place = among === undefined ? index : among.places[index];
      const word = (row[place] ^ flip) & (among === undefined ? -1 : among.words[index]);
      if (word === 0) continue;
      places.push(place);
      words.push(word);
    }
    this.work += length;
    return { places, words };
  }

  /** Whether a literal is true in any of the selected samples. */
  isEverTrue(literal: Literal, { places, words }: Selection): boolean {
    const row = this.rows[this.rowOfNode[nodeOf(literal)]];
    const flip = isNegated(literal) ? -1 : 0;
    let index = 0;
    while (index < places.length && ((row[places[index]] ^ flip) & words[index]) === 0) index++;
    this.work += index + 1;
    return index < places.length;
  }
}
