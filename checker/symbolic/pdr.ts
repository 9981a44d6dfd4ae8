// Property-directed reachability (PDR, or IC3): Bradley, "SAT-based model checking without unrolling" (2011), in the
// form of Eén, Mishchenko and Brayton, "Efficient implementation of property directed reachability" (2011).
//
// It keeps a sequence of frames (see frames.ts), and excludes from the last one every state that breaks the property.
// To exclude a state, it must first exclude its predecessors from the frame before. If that leads back to an initial
// state, it has found a counterexample. If two frames become equal, they are an inductive invariant.

import { isNegated, type Literal, nodeOf, not } from '../circuit/circuit.js';
import type { Attempt, Proof, Witness, Workshop } from './engine.js';
import { type Cube, Frames, type Predecessor } from './frames.js';

/** A proof obligation: states that lead to a violation, and so must be shown unreachable. */
interface Obligation extends Predecessor {
  /** Where its inputs take it. Absent if the violation is in this very step. */
  readonly successor?: Obligation;
}

/** After this many literals in a row that cannot be dropped from a cube, the rest are kept. */
const MAX_FAILURES = 4;
/** In place of a level. Nothing is ever excluded from frame 0. */
const NOT_EXCLUDED = 0;

/** The run along a chain of obligations, the first of which has an initial state. */
function runFrom(first: Obligation): Witness {
  const inputs: (readonly number[])[] = [];
  for (let step: Obligation | undefined = first; step !== undefined; step = step.successor) inputs.push(step.inputs);
  const start = first.cube.filter((literal) => !isNegated(literal)).map(nodeOf);
  return { start, inputs };
}

export class Pdr {
  private readonly frames: Frames;
  /** By the node of a latch: in how many excluded cubes it has been. The least used are dropped from a cube first. */
  private readonly uses = new Map<number, number>();

  constructor(
    workshop: Workshop,
    private readonly property: Literal,
  ) {
    this.frames = new Frames(workshop);
  }

  /** The property is known to be true in this many first steps of every run. */
  get stepsCleared(): number {
    return this.frames.last;
  }

  /** Finds a proof or a counterexample, which need not be the shortest. It gives up once `maxSteps` are cleared. */
  *decide(maxSteps: number): Attempt<Proof | Witness | undefined> {
    const { frames } = this;
    while (frames.last < maxSteps) {
      const bad = frames.stateWith(not(this.property));
      if (bad !== undefined) {
        const start = yield* this.block(bad);
        if (start !== undefined) return runFrom(start);
      } else {
        frames.extend();
        const proof = yield* this.propagate();
        if (proof !== undefined) return proof;
      }
    }
    return undefined;
  }

  private takeWork(): number {
    const { work } = this.frames;
    this.frames.work = 0;
    return work;
  }

  /** Excludes a bad cube from the last frame. If that cannot be done, returns an obligation with an initial state. */
  private *block(bad: Obligation): Attempt<Obligation | undefined> {
    const { frames } = this;
    const { last } = frames;
    if (frames.meetsInitial(bad.cube)) return bad;
    /** By level: the obligations to exclude from that frame. The lowest level is served first. */
    const pending = Array.from({ length: last + 1 }, (): Obligation[] => []);
    pending[last].push(bad);
    let level = last;
    while (level <= last) {
      const obligation = pending[level].pop();
      if (obligation === undefined) {
        level++;
        continue;
      }
      const excludedUpTo = this.tryToExclude(obligation.cube, level);
      if (excludedUpTo === NOT_EXCLUDED) {
        const predecessor = { ...frames.predecessorAt(level - 1), successor: obligation };
        if (frames.meetsInitial(predecessor.cube)) return predecessor;
        pending[level].push(obligation);
        level--;
        pending[level].push(predecessor);
      } else if (excludedUpTo < last) {
        // These states lead to a violation whenever they are reached, so the later frames must be rid of them too.
        pending[excludedUpTo + 1].push(obligation);
      }
      yield this.takeWork();
    }
    return undefined;
  }

  /** Returns the last level that the states are now outside, or NOT_EXCLUDED if the frame before leads into them. */
  private tryToExclude(states: Cube, level: number): number {
    const { frames } = this;
    const knownLevel = frames.excludedUpTo(states, level);
    if (knownLevel !== NOT_EXCLUDED) return knownLevel;
    const unreachable = frames.unreachablePart(states, level - 1);
    if (unreachable === undefined) return NOT_EXCLUDED;
    let cube = this.generalise(unreachable, level - 1);
    let highest = level;
    while (highest < frames.last) {
      const part = frames.unreachablePart(cube, highest);
      if (part === undefined) break;
      cube = part;
      highest++;
    }
    for (const literal of cube) this.uses.set(nodeOf(literal), this.usesOf(literal) + 1);
    frames.exclude(cube, highest);
    return highest;
  }

  private usesOf(literal: Literal): number {
    return this.uses.get(nodeOf(literal)) ?? 0;
  }

  /** Drops literals from a cube that the frame does not lead into, for as long as that stays so. */
  private generalise(original: Cube, level: number): Cube {
    const { frames } = this;
    let cube = original;
    let failures = 0;
    for (const literal of original.toSorted((first, second) => this.usesOf(first) - this.usesOf(second))) {
      const rest = cube.filter((other) => other !== literal);
      const isDroppedAlready = rest.length === cube.length;
      if (isDroppedAlready || frames.meetsInitial(rest)) continue;
      const part = frames.unreachablePart(rest, level);
      if (part === undefined) {
        failures++;
        if (failures === MAX_FAILURES) break;
      } else {
        failures = 0;
        cube = part;
      }
    }
    return cube;
  }

  /** Moves cubes on to later frames where it can. A level that is left with none equals the next, which is a proof. */
  private *propagate(): Attempt<Proof | undefined> {
    const { frames } = this;
    for (let level = 1; level < frames.last; level++) {
      for (const cube of frames.cubesAt(level)) {
        // A cube that moved on earlier in this loop may have made this one redundant.
        if (!frames.cubesAt(level).includes(cube)) continue;
        const part = frames.unreachablePart(cube, level, true);
        if (part === undefined) continue;
        // A cube that has lost literals has gained states, which the earlier frames have not excluded yet.
        const firstLevel = part.length < cube.length ? 1 : level + 1;
        frames.exclude(part, level + 1, firstLevel);
      }
      if (frames.cubesAt(level).length === 0) return this.proofFrom(level);
      yield this.takeWork();
    }
    return undefined;
  }

  /** The proof by the frame at a level, which is inductive. */
  private proofFrom(level: number): Proof {
    const { frames } = this;
    const strengthening: Literal[][] = [];
    for (let each = level; each <= frames.last; each++)
      for (const cube of frames.cubesAt(each)) strengthening.push(cube.map(not));
    frames.close();
    return { engine: 'pdr', depth: 1, strengthening, nodes: [...frames.nodes], lemmas: frames.lemmas.size };
  }
}
