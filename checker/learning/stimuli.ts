// Seeded random inputs for a circuit, for 32 runs at once: one for each bit of a word.
//
// Even chances for every input would keep a system in a few shallow states, as when each route is cancelled as soon as
// it is set. So inputs come in groups, and each batch of runs draws anew how often the inputs of each group are active.
// Things that need much of the system to themselves, as a long route does, would still lose every race. So in most
// batches, each run keeps to a few themes at a time, and the inputs of all other themes rest.

import { isNegated, type Literal, nodeOf } from '../circuit/circuit.js';
import { ALL_RUNS } from '../symbolic/simulation.js';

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

/** How to drive a circuit. */
export interface InputPatterns {
  /** Every input must be in a group. */
  readonly groups: readonly InputGroup[];
  /** Each is some inputs that bring something about together. They are given as in their groups. */
  readonly themes: readonly (readonly Literal[])[];
}

const STEPS_PER_PAUSE = 16;
/** A batch draws one of these as the number of steps for which a run keeps to its themes. Some systems are slow. */
const THEME_LENGTHS = [32, 32, 256];
/** Batches take these in turn as the chance that a run takes up a theme. With 0 it has no themes. */
const THEME_CHANCES = [1 / 16, 0, 1 / 8, 1 / 32, 1 / 4, 0, 1 / 8];
/** A batch draws one of these as the chance that an input of a theme that has been taken up is active in a step. */
const THEME_RATES = [1 / 2, 1 / 4, 1 / 8];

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
  private readonly themes: InputPatterns['themes'];
  private readonly themeChance: number;
  private readonly themeRate: number;
  private readonly themeLength: number;
  /** By theme, the runs that have taken it up. */
  private readonly takenUp: Int32Array;
  private step = 0;

  constructor({ groups, themes }: InputPatterns, seed: number) {
    this.random = new RandomWords(seed);
    this.groups = groups.map((group) => this.drawChances(group));
    this.themeChance = THEME_CHANCES[seed % THEME_CHANCES.length];
    this.themeRate = this.random.pick(THEME_RATES);
    this.themeLength = this.random.pick(THEME_LENGTHS);
    this.themes = this.themeChance === 0 ? [] : themes;
    this.takenUp = new Int32Array(this.themes.length);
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
    this.followThemes(words);
    this.step++;
  }

  /** Overrules what the groups have drawn for the inputs of themes. */
  private followThemes(words: Int32Array): void {
    const { random, step, themes, takenUp } = this;
    for (const theme of themes) for (const input of theme) words[nodeOf(input)] = isNegated(input) ? ALL_RUNS : 0;
    for (let index = 0; index < themes.length; index++) {
      if (step === 0 || (step + index) % this.themeLength === 0) takenUp[index] = random.withChance(this.themeChance);
      if (takenUp[index] === 0) continue;
      for (const input of themes[index]) {
        const active = takenUp[index] & random.withChance(this.themeRate);
        if (isNegated(input)) words[nodeOf(input)] &= ~active;
        else words[nodeOf(input)] |= active;
      }
    }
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
