// The frames of property-directed reachability (see pdr.ts), and the questions that it asks about them.
//
// Frame 0 is the set of initial states. Frame k is a set that includes every state that can be reached in up to k
// steps. It starts as all states, and shrinks as cubes are excluded from it. A cube that is outside a frame is outside
// all earlier ones too, so it is stored only with the last frame that it is known to be outside.

import { required } from '../../io/required.js';
import { type Circuit, isNegated, type Literal, nodeOf, not } from '../circuit/circuit.js';
import { complement, type SolverLiteral } from '../sat/literal.js';
import type { Workshop } from './engine.js';
import { LemmaSupply, supply } from './lemmas.js';
import { Unrolling } from './unrolling.js';

/** The set of states in which all of these literals of latches are true. They are in ascending order. */
export type Cube = readonly Literal[];

/** A cube, and the nodes of the true inputs with which each of its states does what was asked. */
export interface Predecessor {
  readonly cube: Cube;
  readonly inputs: readonly number[];
}

/**
 * A solver that has been asked this often is full of clauses and cones that are no longer of use, and starts afresh.
 */
const QUESTIONS_PER_SOLVER = 400;
const QUESTIONS_PER_POLL = 16;

/** A solver whose step 0 is any state of one frame. */
interface FrameSolver {
  readonly unrolling: Unrolling;
  /** Adds the proved lemmas that the last model breaks, and says whether there were any. */
  readonly addLemmas: () => boolean;
  questions: number;
}

interface Frame {
  /** The cubes that are outside this frame, and not known to be outside the next. */
  cubes: Cube[];
  /** It is made when it is first needed. */
  solver: FrameSolver | undefined;
}

/** Whether every state of `inner` is in `outer`, which is so if `inner` has every literal that `outer` has. */
function contains(outer: Cube, inner: Cube): boolean {
  let matched = 0;
  for (let i = 0; i < inner.length && matched < outer.length && inner[i] <= outer[matched]; i++)
    if (inner[i] === outer[matched]) matched++;
  return matched === outer.length;
}

/** The clause that says that the state in step 0 is not in the cube. */
function clauseAgainst(unrolling: Unrolling, cube: Cube): SolverLiteral[] {
  return cube.map((literal) => unrolling.literalOf(not(literal), 0));
}

export class Frames {
  /** The work that the solvers have done since this was last set to 0. */
  work = 0;
  /** The nodes that the solvers have looked at. It is complete only after `close`. */
  readonly nodes = new Set<number>();
  /** The proved lemmas that the solvers have assumed. */
  readonly lemmas = new Set<number>();
  private readonly frames: Frame[] = [];
  private readonly circuit: Circuit;

  constructor(private readonly workshop: Workshop) {
    this.circuit = workshop.supergates.circuit;
    this.extend();
  }

  /** The level of the last frame. */
  get last(): number {
    return this.frames.length - 1;
  }

  /** Adds a frame from which nothing is excluded yet. */
  extend(): void {
    this.frames.push({ cubes: [], solver: undefined });
  }

  cubesAt(level: number): readonly Cube[] {
    return this.frames[level].cubes;
  }

  /** Whether a literal of a latch is true in some initial state. */
  isInitial(literal: Literal): boolean {
    const initial = this.circuit.latchAt.get(nodeOf(literal))?.initial;
    return initial === undefined || initial === !isNegated(literal);
  }

  /** Whether a cube has an initial state in it. */
  meetsInitial(cube: Cube): boolean {
    return cube.every((literal) => this.isInitial(literal));
  }

  /** The last level, from `from` on, at which an excluded cube contains this one. It is 0 if there is none. */
  excludedUpTo(cube: Cube, from: number): number {
    for (let level = this.last; level >= from; level--)
      if (this.frames[level].cubes.some((excluded) => contains(excluded, cube))) return level;
    return 0;
  }

  /**
   * Takes a cube out of the frames from `from` up to `level`; it must be outside the earlier ones already. The stored
   * cubes that it contains are dropped. That includes its own entry at the level before `from`, if it is moving up.
   */
  exclude(cube: Cube, level: number, from = 1): void {
    for (let each = Math.max(1, from - 1); each <= level; each++) {
      const frame = this.frames[each];
      frame.cubes = frame.cubes.filter((other) => !contains(cube, other));
      if (each < from || frame.solver === undefined) continue;
      const { unrolling } = frame.solver;
      unrolling.solver.addClause(clauseAgainst(unrolling, cube));
    }
    this.frames[level].cubes.push(cube);
  }

  /** A cube that meets the last frame, and inputs with which its states make a literal true, if there are any. */
  stateWith(literal: Literal): Predecessor | undefined {
    const solver = this.solverAt(this.last);
    const isPossible = this.ask(solver, [solver.unrolling.literalOf(literal, 0)]);
    return isPossible ? this.predecessorAt(this.last) : undefined;
  }

  /**
   * Asks whether a step leads into the cube from a state of the frame that is outside the cube (relative induction).
   * If one does, the result is undefined, and `predecessorAt` tells where it starts. If none does, the result is some
   * of the cube's literals: a larger cube that no such step leads into either, and that has no initial state.
   * `isOutside` says that the cube is excluded from the frame already.
   */
  unreachablePart(cube: Cube, level: number, isOutside = false): Cube | undefined {
    const solver = this.solverAt(level);
    const { unrolling } = solver;
    const targets = cube.map((literal) => unrolling.literalOf(literal, 1));
    // The clause against the cube is for this question only, so it gets an activation literal that is switched off
    // after.
    const activation = isOutside || level === 0 ? undefined : unrolling.freshLiteral();
    if (activation !== undefined)
      unrolling.solver.addClause([...clauseAgainst(unrolling, cube), complement(activation)]);
    const isReached = this.ask(solver, activation === undefined ? targets : [activation, ...targets]);
    const { core } = unrolling.solver;
    if (activation !== undefined) unrolling.solver.addClause([complement(activation)]);
    if (isReached) return undefined;
    const needed = cube.filter((_, i) => core.includes(targets[i]));
    return this.keepOffInitial(needed, cube);
  }

  /** The cube and the inputs of the last model that was found in a frame. */
  predecessorAt(level: number): Predecessor {
    const { unrolling } = required(this.frames[level].solver, 'the solver of a frame');
    const cube: Literal[] = [];
    const inputs: number[] = [];
    for (const leaf of unrolling.leaves) {
      const literal = unrolling.circuitLiteralOf(leaf);
      if (this.circuit.latchAt.has(nodeOf(literal))) cube.push(literal);
      else if (!isNegated(literal)) inputs.push(nodeOf(literal));
    }
    cube.sort((first, second) => first - second);
    return { cube, inputs };
  }

  /** Gives up the solvers, and so completes `nodes`. */
  close(): void {
    for (const frame of this.frames) this.retireSolver(frame);
  }

  /** If a part of a cube has an initial state, puts back one literal of the cube that rules those out. */
  private keepOffInitial(part: Cube, cube: Cube): Cube {
    if (!this.meetsInitial(part)) return part;
    const notInitial = cube.find((literal) => !this.isInitial(literal));
    return cube.filter((literal) => literal === notInitial || part.includes(literal));
  }

  /** Whether the frame has a state, and a step from it, in which the assumptions are true. */
  private ask(solver: FrameSolver, assumptions: readonly SolverLiteral[]): boolean {
    solver.questions++;
    if (solver.questions % QUESTIONS_PER_POLL === 0) this.workshop.budget.poll();
    const answer = solver.unrolling.solve(assumptions, Infinity, solver.addLemmas);
    this.work += solver.unrolling.takeWork();
    return answer === 'satisfiable';
  }

  private retireSolver(frame: Frame): void {
    for (const node of frame.solver?.unrolling.nodes ?? []) this.nodes.add(node);
    frame.solver = undefined;
  }

  private solverAt(level: number): FrameSolver {
    const frame = this.frames[level];
    if (frame.solver !== undefined && frame.solver.questions < QUESTIONS_PER_SOLVER) return frame.solver;
    const { supergates, proved, newSolver } = this.workshop;
    const satSolver = frame.solver?.unrolling.solver ?? newSolver();
    this.retireSolver(frame);
    const unrolling = new Unrolling(supergates, satSolver, level === 0);
    const lemmas = new LemmaSupply(proved, unrolling, false, this.lemmas);
    unrolling.requireConstraints(0);
    if (level > 0) {
      for (const { cubes } of this.frames.slice(level))
        for (const cube of cubes) satSolver.addClause(clauseAgainst(unrolling, cube));
    }
    frame.solver = { unrolling, addLemmas: () => supply(lemmas.wanted(1)), questions: 0 };
    return frame.solver;
  }
}
