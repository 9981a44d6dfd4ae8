// Seeded random inputs for a circuit, for 32 runs at once: one for each bit of a word.
//
// Even chances for every input would keep a system in a few shallow states, as when each route is cancelled as soon as
// it is set. So inputs come in groups, and each batch of runs draws anew how often the inputs of each group are active.

import { isNegated, type Literal, nodeOf } from '../circuit/circuit.js';

export interface InputGroup {
  /** Each is true when its input is active. */
  readonly inputs: readonly Literal[];
  /** A batch draws one of these as the chance that an input becomes active in a step. Each is 0, 1, 2^-k or 1 - 2^-k. */
  readonly rates: readonly number[];
  /** The same for the chance that an active input stays so. By default it does not. */
  readonly holds?: readonly number[];
  /** The same for the chance that an input is paused. It then stays inactive for a while, and the others go on. */
  readonly pauses?: readonly number[];
  /** The same for the chance that an input is the other way round for a whole run, where its sense is not known. */
  readonly inversions?: readonly number[];
}

const ALL_RUNS = -1;
const STEPS_PER_PAUSE = 16;

/** Marsaglia, "Xorshift RNGs" (2003). Simulation draws several words for each input and step, so it must be cheap. */
export class RandomWords {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    // The product hides the linear relation between one word and the next.
    const mixed = Math.imul(this.state, 0x2c1b3c6d);
    return mixed ^ (mixed >>> 15);
  }

  /** A word in which each bit is set with that chance. */
  withChance(chance: number): number {
    if (chance > 0.5) return ~this.withChance(1 - chance);
    let word = chance === 0 ? 0 : ALL_RUNS;
    for (let reached = 1; reached > chance && word !== 0; reached /= 2) word &= this.next();
    return word;
  }

  below(bound: number): number {
    return (this.next() >>> 1) % bound;
  }

  pick(chances: readonly number[] = [0]): number {
    return chances[this.below(chances.length)];
  }
}

/** A group with the chances that one batch has drawn for it. The arrays have, by input, a set of runs. */
interface DrawnGroup {
  readonly inputs: readonly Literal[];
  readonly rate: number;
  readonly hold: number;
  readonly pause: number;
  readonly inverted: Int32Array;
  readonly active: Int32Array;
  readonly paused: Int32Array;
}

/** The inputs of one batch, step by step. They depend on nothing but the seed, so any run can be made again. */
export class Stimuli {
  private readonly random: RandomWords;
  private readonly groups: readonly DrawnGroup[];
  private step = 0;

  constructor(groups: readonly InputGroup[], seed: number) {
    this.random = new RandomWords(seed);
    this.groups = groups.map((group) => this.drawChances(group));
  }

  /** Writes the next step's inputs into `words`, by node. */
  draw(words: Int32Array): void {
    const { random, step } = this;
    for (const { inputs, rate, hold, pause, inverted, active, paused } of this.groups) {
      for (let index = 0; index < inputs.length; index++) {
        if (step === 0 || (step + index) % STEPS_PER_PAUSE === 0) paused[index] = random.withChance(pause);
        const held = active[index] === 0 ? 0 : active[index] & random.withChance(hold);
        active[index] = (held | random.withChance(rate)) & ~paused[index];
        words[nodeOf(inputs[index])] = active[index] ^ inverted[index];
      }
    }
    this.step++;
  }

  private drawChances({ inputs, rates, holds, pauses, inversions }: InputGroup): DrawnGroup {
    const { random } = this;
    const inversion = random.pick(inversions);
    return {
      inputs,
      rate: random.pick(rates),
      hold: random.pick(holds),
      pause: random.pick(pauses),
      inverted: Int32Array.from(inputs, (input) => random.withChance(inversion) ^ (isNegated(input) ? ALL_RUNS : 0)),
      active: new Int32Array(inputs.length),
      paused: new Int32Array(inputs.length),
    };
  }
}
