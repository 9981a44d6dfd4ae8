// A model as the explicit engines see it: a labelled transition system whose states, labels, durations and
// propositions are all integers. What the integers stand for is known only to the front end.

import type { Fraction } from './fraction.js';

/** The label of the step by which a deadlocked state repeats for ever. */
export const STUTTER = -1;

/** The transitions out of one state. The arrays are used again for each state, so only `count` entries are valid. */
export class Transitions {
  count = 0;
  readonly targets: number[] = [];
  readonly labels: number[] = [];
  readonly durations: number[] = [];

  add(target: number, label: number, duration: number): void {
    const index = this.count;
    this.count++;
    this.targets[index] = target;
    this.labels[index] = label;
    this.durations[index] = duration;
  }

  moveAt(index: number): Move {
    return { label: this.labels[index], duration: this.durations[index], target: this.targets[index] };
  }
}

/** All that the explicit engines know of a model. States are small integers, handed out as they are met. */
export interface ExplicitSystem {
  readonly initialStates: readonly number[];
  /** Labels are numbered from 0 to below this. */
  readonly labelCount: number;
  /** Replaces the contents of `out`. The same state always gives the same list. */
  successors(state: number, out: Transitions): void;
  /** A hint that the successors of these states will be asked for next, in this order. */
  anticipate?(states: Int32Array): void;
  /** Whether a proposition is true in a state. */
  holds(state: number, proposition: number): boolean;
  /** The length of time that a transition's `duration` stands for. Duration 0 is no time. */
  timeOf(duration: number): Fraction;
}

/** One transition of a path. */
export interface Move {
  readonly label: number;
  readonly duration: number;
  readonly target: number;
}

/** State 0 of a path is `start`, and state i + 1 is the target of move i. */
export interface Path {
  readonly start: number;
  readonly moves: readonly Move[];
  /** If the path is a lasso: the position of the earlier state that its last state repeats. */
  readonly loop?: number;
}

export function statesOf(path: Path): number[] {
  return [path.start, ...path.moves.map((move) => move.target)];
}
