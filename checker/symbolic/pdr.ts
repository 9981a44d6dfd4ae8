// Property-directed reachability: Bradley, "SAT-based model checking without unrolling" (2011), in the form of
// Eén, Mishchenko and Brayton, "Efficient implementation of property directed reachability" (2011).

import { not, type Literal } from '../circuit/circuit.js';
import type { Attempt, Proof, Witness, Workshop } from './engine.js';
import { type Cube, Frames, type Predecessor } from './frames.js';

/** States that lead to a violation, and so must be shown unreachable. */
interface Obligation extends Predecessor {
  readonly successor?: Obligation;
}

/** After this many literals in a row that cannot be dropped from a cube, the rest are kept. */
const MAX_FAILURES = 4;

function runFrom(first: Obligation): Witness {
  const inputs: (readonly number[])[] = [];
  for (let step: Obligation | undefined = first; step !== undefined; step = step.successor) inputs.push(step.inputs);
  return { start: first.cube.filter((signal) => (signal & 1) === 0).map((signal) => signal >> 1), inputs };
}

export class Pdr {
  private readonly frames: Frames;
  /** By latch: in how many excluded cubes it has been. The others are dropped first. */
  private readonly uses = new Map<number, number>();

  constructor(
    workshop: Workshop,
    private readonly property: Literal,
  ) {
    this.frames = new Frames(workshop);
  }

  /** The property is true in this many first steps of every run. */
  get stepsCleared(): number {
    return this.frames.last;
  }

  /** A run that it finds need not be the shortest. */
  *decide(mostSteps: number): Attempt<Proof | Witness | undefined> {
    const { frames } = this;
    while (frames.last < mostSteps) {
      for (let bad; (bad = frames.stateWith(not(this.property))) !== undefined;) {
        const start = yield* this.block(bad);
        if (start !== undefined) return runFrom(start);
      }
      frames.extend();
      for (let level = 1; level < frames.last; level++) {
        for (const cube of frames.cubesAt(level)) {
          if (!frames.cubesAt(level).includes(cube)) continue;
          const part = frames.unreachablePart(cube, level, true);
          if (part !== undefined) frames.exclude(part, level + 1, part.length < cube.length ? 1 : level + 1);
        }
        if (frames.cubesAt(level).length === 0) return this.proofFrom(level);
        yield this.workDone();
      }
    }
    return undefined;
  }

  private workDone(): number {
    const { work } = this.frames;
    this.frames.work = 0;
    return work;
  }

  /** Gives an obligation with an initial state, if the bad one cannot be excluded from the last frame. */
  private *block(bad: Obligation): Attempt<Obligation | undefined> {
    const { frames } = this;
    const { last } = frames;
    if (frames.meetsInitial(bad.cube)) return bad;
    const pending = Array.from({ length: last + 1 }, (_, level): Obligation[] => (level === last ? [bad] : []));
    for (let level = last; level <= last;) {
      const obligation = pending[level].pop();
      if (obligation === undefined) {
        level++;
        continue;
      }
      const excluded = frames.excludedUpTo(obligation.cube, level) || this.tryToExclude(obligation.cube, level);
      if (excluded === 0) {
        const predecessor = { ...frames.predecessorAt(level - 1), successor: obligation };
        if (frames.meetsInitial(predecessor.cube)) return predecessor;
        pending[level].push(obligation);
        pending[--level].push(predecessor);
      } else if (excluded < last) pending[excluded + 1].push(obligation);
      yield this.workDone();
    }
    return undefined;
  }

  /** Gives the last frame that the cube is now outside of, or 0 if the frame before leads into it. */
  private tryToExclude(states: Cube, level: number): number {
    const { frames } = this;
    let cube = frames.unreachablePart(states, level - 1);
    if (cube === undefined) return 0;
    cube = this.generalise(cube, level - 1);
    for (let part; level < frames.last && (part = frames.unreachablePart(cube, level)) !== undefined; level++)
      cube = part;
    for (const signal of cube) this.uses.set(signal >> 1, this.usesOf(signal) + 1);
    frames.exclude(cube, level);
    return level;
  }

  private usesOf(signal: Literal): number {
    return this.uses.get(signal >> 1) ?? 0;
  }

  private generalise(cube: Cube, level: number): Cube {
    const { frames } = this;
    let failures = 0;
    for (const signal of cube.toSorted((first, second) => this.usesOf(first) - this.usesOf(second))) {
      const rest = cube.filter((other) => other !== signal);
      if (rest.length === cube.length || frames.meetsInitial(rest)) continue;
      const part = frames.unreachablePart(rest, level);
      failures = part === undefined ? failures + 1 : 0;
      if (failures === MAX_FAILURES) break;
      cube = part ?? cube;
    }
    return cube;
  }

  private proofFrom(level: number): Proof {
    const { frames } = this;
    const strengthening: Literal[][] = [];
    for (let each = level; each <= frames.last; each++)
      for (const cube of frames.cubesAt(each)) strengthening.push(cube.map(not));
    frames.close();
    return { engine: 'pdr', depth: 1, strengthening, nodes: [...frames.nodes], lemmas: frames.lemmas.size };
  }
}
