// The frames of PDR: frame k holds every state that k steps can reach, and frame 0 only the initial ones.

import type { Circuit, Literal } from '../circuit/circuit.js';
import type { Workshop } from './engine.js';
import { LemmaSupply, supply } from './lemmas.js';
import { Unrolling } from './unrolling.js';

/** The states in which all of these latch signals are true, in ascending order. */
export type Cube = readonly Literal[];

/** A cube, and the true inputs that take each of its states where it is to go. */
export interface Predecessor {
  readonly cube: Cube;
  readonly inputs: readonly number[];
}

/** A solver that has been asked this often is full of clauses and cones that are no longer of use. */
const QUESTIONS_PER_SOLVER = 400;

interface Frame {
  /** The cubes that are outside this frame and not known to be outside the next. */
  cubes: Cube[];
  unrolling?: Unrolling;
  amend?: () => boolean;
  questions: number;
}

function contains(outer: Cube, inner: Cube): boolean {
  let matched = 0;
  for (let i = 0; i < inner.length && matched < outer.length && inner[i] <= outer[matched]; i++)
    if (inner[i] === outer[matched]) matched++;
  return matched === outer.length;
}

export class Frames {
  /** Since it was last set to 0. */
  work = 0;
  readonly nodes = new Set<number>();
  readonly lemmas = new Set<number>();
  private readonly frames: Frame[] = [{ cubes: [], questions: 0 }];
  private readonly circuit: Circuit;

  constructor(private readonly workshop: Workshop) {
    this.circuit = workshop.cells.circuit;
  }

  get last(): number {
    return this.frames.length - 1;
  }

  extend(): void {
    this.frames.push({ cubes: [], questions: 0 });
  }

  cubesAt(level: number): readonly Cube[] {
    return this.frames[level].cubes;
  }

  isInitial(signal: Literal): boolean {
    return this.circuit.latchAt.get(signal >> 1)?.initial !== ((signal & 1) === 1);
  }

  meetsInitial(cube: Cube): boolean {
    return cube.every((signal) => this.isInitial(signal));
  }

  /** The last frame that a cube is plainly outside of, or 0. */
  excludedUpTo(cube: Cube, from: number): number {
    for (let level = this.last; level >= from; level--)
      if (this.frames[level].cubes.some((each) => contains(each, cube))) return level;
    return 0;
  }

  /** Takes a cube out of the frames up to `level`. Those before `from` are without it already. */
  exclude(cube: Cube, level: number, from = 1): void {
    for (let each = from === 1 ? 1 : from - 1; each <= level; each++) {
      const frame = this.frames[each];
      frame.cubes = frame.cubes.filter((other) => !contains(cube, other));
      if (each >= from && frame.unrolling !== undefined) this.addClause(frame.unrolling, cube);
    }
    this.frames[level].cubes.push(cube);
  }

  /** A state of the last frame in which a signal can be true. */
  stateWith(signal: Literal): Predecessor | undefined {
    const unrolling = this.unrollingAt(this.last);
    return this.ask(this.last, [unrolling.literalOf(signal, 0)]) ? this.predecessorAt(this.last) : undefined;
  }

  /**
   * If no step leads from the frame, outside the cube, into the cube: a cube around it of which that is true too,
   * and which has no initial state either. Otherwise `predecessorAt` tells of such a step.
   */
  unreachablePart(cube: Cube, level: number, isOutside = false): Cube | undefined {
    const unrolling = this.unrollingAt(level);
    const targets = cube.map((signal) => unrolling.literalOf(signal, 1));
    const switched = isOutside || level === 0 ? undefined : unrolling.freshLiteral();
    if (switched !== undefined) this.addClause(unrolling, cube, switched ^ 1);
    const isReached = this.ask(level, switched === undefined ? targets : [switched, ...targets]);
    const { core } = unrolling.solver;
    if (switched !== undefined) unrolling.solver.addClause([switched ^ 1]);
    if (isReached) return undefined;
    const part = cube.filter((_, i) => core.includes(targets[i]));
    if (!this.meetsInitial(part)) return part;
    const needed = cube.find((signal) => !this.isInitial(signal));
    return cube.filter((signal) => signal === needed || part.includes(signal));
  }

  predecessorAt(level: number): Predecessor {
    const { leaves, nodes } = this.frames[level].unrolling as Unrolling;
    const cube: Literal[] = [];
    const inputs: number[] = [];
    for (const literal of leaves) {
      const node = nodes[literal >> 1];
      if (this.circuit.latchAt.has(node)) cube.push(2 * node + (literal & 1));
      else if ((literal & 1) === 0) inputs.push(node);
    }
    return { cube: cube.sort((first, second) => first - second), inputs };
  }

  /** Completes `nodes`. */
  close(): void {
    for (const frame of this.frames) this.retire(frame);
  }

  private ask(level: number, assumptions: readonly number[]): boolean {
    const frame = this.frames[level];
    const unrolling = frame.unrolling as Unrolling;

    if ((++frame.questions & 15) === 0) this.workshop.budget.poll();
    const answer = unrolling.solve(assumptions, Infinity, frame.amend);
    this.work += unrolling.takeWork();
    return answer === 'satisfiable';
  }

  private addClause(unrolling: Unrolling, cube: Cube, more?: number): void {
    const clause = cube.map((signal) => unrolling.literalOf(signal ^ 1, 0));
    if (more !== undefined) clause.push(more);
    unrolling.solver.addClause(clause);
  }

  private retire(frame: Frame): void {
    for (const node of frame.unrolling?.nodes ?? []) this.nodes.add(node);
    frame.unrolling = undefined;
    frame.questions = 0;
  }

  private unrollingAt(level: number): Unrolling {
    const frame = this.frames[level];
    if (frame.unrolling !== undefined && frame.questions < QUESTIONS_PER_SOLVER) return frame.unrolling;
    const solver = frame.unrolling?.solver ?? this.workshop.newSolver();
    this.retire(frame);
    const unrolling = (frame.unrolling = new Unrolling(this.workshop.cells, solver, level === 0));
    const lemmas = new LemmaSupply(this.workshop.proved, unrolling, false, this.lemmas);
    frame.amend = () => supply(lemmas.wanted(1));
    unrolling.requireConstraints(0);
    if (level > 0)
      for (const { cubes } of this.frames.slice(level)) for (const cube of cubes) this.addClause(unrolling, cube);
    return unrolling;
  }
}
