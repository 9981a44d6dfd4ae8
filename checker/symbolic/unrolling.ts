// Steps of a circuit in a solver, encoded only as far as a question needs. A gate starts as a free variable, and gets
// its clauses once a model leans on it: Gupta and Strichman, "Abstraction refinement for bounded model checking"
// (2005). A proof near the surface of a large program thus never sees the rest.

import type { Circuit, Literal } from '../circuit/circuit.js';
import type { Answer, Solver } from '../sat/solver.js';
import type { Supergates } from './supergates.js';

/** The solver's variable 0 is false, so the constants are the same as a circuit's. */
const CONSTANT = 0;
const FIRST_WIDENING = 12;
const WORK_PER_VARIABLE = 100;
const NONE: readonly number[] = [];

/** What a variable stands for. LEAF is an input, or a latch in the first step. */
const [OTHER, LEAF, UNDEFINED_GATE, CONJUNCTION, CHOICE] = [0, 1, 2, 3, 4];

export class Unrolling {
  readonly circuit: Circuit;
  /** By variable. */
  readonly nodes: number[] = [];
  readonly steps: number[] = [];
  /** After `satisfiable`: true literals of inputs and first latches that are enough to make the goals true. */
  leaves: number[] = [];
  /** The variables that the goals' truth was followed through. */
  reached: number[] = [];
  private readonly kinds: number[] = [];
  private readonly operands: (readonly number[])[] = [];
  private readonly stamps: number[] = [];
  private stamp = 0;
  private workTaken: number;

  private widening = FIRST_WIDENING;
  /** By step, from node to literal. */
  private readonly literals: Map<number, number>[] = [];
  /** Clauses that every model must have a reason for. */
  private readonly required: (readonly number[])[] = [];

  constructor(
    private readonly cells: Supergates,
    readonly solver: Solver,
    /** Whether step 0 is the first of a run, or any. */
    private readonly initialised: boolean,
  ) {
    this.circuit = cells.circuit;
    solver.reset();
    this.workTaken = solver.visits;
    solver.addClause([this.addVariable(CONSTANT, 0, OTHER) + 1]);
  }

  literalOf(signal: Literal, step: number): number {
    const known = this.find(signal, step);
    if (known !== undefined) return known;
    const { circuit } = this;
    let source = signal;
    let sourceStep = step;
    let literal: number | undefined;
    while (literal === undefined) {
      const node = source >> 1;
      const latch = circuit.isGate(node) ? undefined : circuit.latchAt.get(node);
      if (latch !== undefined && sourceStep > 0)
        literal = this.find((source = latch.next ^ (source & 1)), --sourceStep);
      else if (this.initialised && latch?.initial !== undefined) literal = Number(latch.initial) ^ (source & 1);
      else {
        literal = this.addVariable(node, sourceStep, circuit.isGate(node) ? UNDEFINED_GATE : LEAF) ^ (source & 1);
        this.remember(source, sourceStep, literal);
      }
    }
    if (sourceStep !== step) this.remember(signal, step, literal);
    return literal;
  }

  /** Undefined if the solver has not met that signal. */
  find(signal: Literal, step: number): number | undefined {
    if (signal >> 1 === CONSTANT) return signal;
    const literal = step < this.literals.length ? this.literals[step].get(signal >> 1) : undefined;
    return literal === undefined ? undefined : literal ^ (signal & 1);
  }

  /** A variable for the caller's own use. */
  freshLiteral(): number {
    return this.addVariable(CONSTANT, 0, OTHER);
  }

  conjunctionOf(literals: readonly number[]): number {
    const own = this.addVariable(CONSTANT, 0, CONJUNCTION);
    this.operands[own >> 1] = literals;
    this.addDefinition(own >> 1);
    return own;
  }

  /** Defines every gate that has been asked for, and all below them. */
  defineAll(): void {
    this.widening = Infinity;
    this.widen([...this.kinds.keys()].filter((variable) => this.kinds[variable] === UNDEFINED_GATE));
  }

  /** About `size` variables, nearest first, that a literal is defined by. */
  neighbourhood(literal: number, size: number): Set<number> {
    const near = new Set([literal >> 1]);
    for (const variable of near)
      if (near.size < size) for (const operand of this.operands[variable]) near.add(operand >> 1);
    return near;
  }

  leafVariables(): number[] {
    return [...this.kinds.keys()].filter((variable) => this.kinds[variable] === LEAF);
  }

  require(clause: readonly number[]): void {
    this.required.push(clause);
    this.solver.addClause(clause);
  }

  requireConstraints(step: number): void {
    for (const { literal: signal } of this.circuit.constraints) this.require([this.literalOf(signal, step)]);
  }

  /**
   * `satisfiable` is said only of a model in which the assumptions and what is required follow from `leaves`.
   * `amend` may look at each model first, and says whether it has added clauses against it.
   */
  solve(assumptions: readonly number[], patience = Infinity, amend?: () => boolean): Answer {
    for (;;) {
      const answer = this.solver.solve(assumptions, patience);
      if (answer !== 'satisfiable') return answer;
      const frontier = this.justify(assumptions);
      if (amend?.()) continue;
      if (frontier.length === 0) return answer;
      this.widen(frontier);
    }
  }

  /** The work done since this was last asked, in the solver's measure. */
  takeWork(): number {
    const total = this.solver.visits + WORK_PER_VARIABLE * this.nodes.length;
    const work = WORK_PER_VARIABLE + total - this.workTaken;
    this.workTaken = total;
    return work;
  }

  /** Follows the model from the goals down, and gives the undefined gates at which that ends. */
  private justify(goals: readonly number[]): number[] {
    const { kinds, stamps, solver } = this;
    const stamp = ++this.stamp;
    const frontier: number[] = [];
    const leaves: number[] = (this.leaves = []);
    const reached: number[] = (this.reached = []);
    // A choice of reason is put off for as long as there is other work, which may settle it.
    const choices: number[] = [];
    const reach = (literal: number): void => {
      if (stamps[literal >> 1] === stamp) return;
      stamps[literal >> 1] = stamp;
      reached.push(literal >> 1);
    };
    goals.forEach(reach);
    for (const clause of this.required) reach(this.bestReason(clause, 0));
    for (let next = 0; next < reached.length || choices.length > 0; next++) {
      while (next === reached.length && choices.length > 0)
        reach(this.bestReason(this.operands[choices.pop() as number], 1));
      if (next === reached.length) break;
      const variable = reached[next];
      const operands = this.operands[variable];
      const isTrue = solver.isTrue(2 * variable);
      if (kinds[variable] === LEAF) leaves.push(isTrue ? 2 * variable : 2 * variable + 1);
      else if (kinds[variable] === UNDEFINED_GATE) frontier.push(variable);
      else if (kinds[variable] === CHOICE) {
        reach(operands[0]);
        reach(operands[solver.isTrue(operands[0]) ? 1 : 2]);
      } else if (kinds[variable] === CONJUNCTION) {
        if (isTrue) operands.forEach(reach);
        else choices.push(variable);
      }
    }
    return frontier;
  }

  /** Of the literals that are true (or with `flip`, false), one that is already explained, or else the cheapest. */
  private bestReason(literals: readonly number[], flip: number): number {
    let best = 0;
    let least = Infinity;
    for (let i = 0; i < literals.length; i++) {
      const literal = literals[i] ^ flip;
      if (!this.solver.isTrue(literal)) continue;
      if (this.stamps[literal >> 1] === this.stamp) return literal;
      const cost = this.cells.costs[2 * this.nodes[literal >> 1] + (literal & 1)];
      if (cost >= least) continue;
      best = literal;
      least = cost;
    }
    return best;
  }

  /** Defines the frontier and, breadth first, more each time, so that there are few rounds. */
  private widen(frontier: readonly number[]): void {
    const { kinds, operands } = this;
    const queue = [...frontier];
    const defined: number[] = [];
    for (let i = 0; i < queue.length && defined.length < frontier.length + this.widening; i++) {
      const variable = queue[i];
      if (kinds[variable] !== UNDEFINED_GATE) continue;
      const cell = this.cells.at(this.nodes[variable]);
      kinds[variable] = cell.isMux ? CHOICE : CONJUNCTION;
      operands[variable] = cell.operands.map((signal) => this.literalOf(signal, this.steps[variable]));
      for (const literal of operands[variable]) queue.push(literal >> 1);
      defined.push(variable);
    }
    this.widening += defined.length >> 1;
    for (let i = defined.length - 1; i >= 0; i--) this.addDefinition(defined[i]);
  }

  private addDefinition(variable: number): void {
    const { solver } = this;
    const own = 2 * variable;
    const literals = this.operands[variable];
    if (this.kinds[variable] === CHOICE) {
      for (let side = 0; side < 2; side++) {
        solver.addClause([literals[0] ^ 1 ^ side, literals[1 + side], own + 1]);
        solver.addClause([literals[0] ^ 1 ^ side, literals[1 + side] ^ 1, own]);
      }
      return;
    }
    const last = [own];
    for (const literal of literals) {
      solver.addClause([own + 1, literal]);
      last.push(literal ^ 1);
    }
    solver.addClause(last);
  }

  private remember(signal: Literal, step: number, literal: number): void {
    while (this.literals.length <= step) this.literals.push(new Map());
    this.literals[step].set(signal >> 1, literal ^ (signal & 1));
  }

  private addVariable(node: number, step: number, kind: number): number {
    this.nodes.push(node);
    this.steps.push(step);
    this.kinds.push(kind);
    this.operands.push(NONE);
    this.stamps.push(0);
    return 2 * this.solver.newVariable();
  }
}
