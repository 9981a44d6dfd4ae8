// Steps of a circuit in a SAT solver, encoded only as far as a question needs. A gate starts as a free variable, and
// gets its clauses once a model depends on its value: Gupta and Strichman, "Abstraction refinement for bounded model
// checking" (2005). A proof that needs only the gates near a property thus never sees the rest of a large program.
//
// Leaving clauses out can only add models, so `unsatisfiable` is always right. A model is accepted only once it is
// justified all the way down to inputs and latches. test/checker/symbolic.test.ts holds the engines to that.

import {
  type Circuit,
  CONSTANT_NODE,
  isNegated,
  type Literal,
  literalOf,
  negatedIf,
  nodeOf,
} from '../circuit/circuit.js';
import {
  complement,
  complementedIf,
  isNegative,
  negative,
  positive,
  type SolverLiteral,
  varOf,
} from '../sat/literal.js';
import type { Answer, Solver } from '../sat/solver.js';
import type { Supergates } from './supergates.js';

/** The solver's first variable is fixed as false. */
const SOLVER_FALSE = positive(0);
const SOLVER_TRUE = negative(0);
/** How many gates are defined beyond those that a model depends on, the first time. */
const FIRST_WIDENING = 12;
/** What it costs to encode a variable, in the solver's measure of work. */
const WORK_PER_VARIABLE = 100;
const NO_OPERANDS: readonly SolverLiteral[] = [];

// The kinds of variable.
/** The constant, or a variable of the caller's own. */
const OTHER = 0;
/** An input, or a latch in step 0. */
const LEAF = 1;
/** A gate that has no clauses yet. */
const UNDEFINED_GATE = 2;
const CONJUNCTION = 3;
const MUX = 4;

export class Unrolling {
  readonly circuit: Circuit;
  /** By variable: the node that it stands for, and in which step. */
  readonly nodes: number[] = [];
  readonly steps: number[] = [];
  /** After `satisfiable`: true literals of inputs, and of latches in step 0, that are enough to make the goals true. */
  leaves: SolverLiteral[] = [];
  /** The variables through which the last model was followed, from the goals down to the leaves. */
  reached: number[] = [];
  /** By variable. */
  private readonly kinds: number[] = [];
  private readonly operands: (readonly SolverLiteral[])[] = [];
  /** By variable: it is in `reached` if this equals `stamp`. */
  private readonly stamps: number[] = [];
  private stamp = 0;
  /** By step and node: the solver's literal for it. */
  private readonly encoded: Map<number, SolverLiteral>[] = [];
  /** The clauses that every model must justify. */
  private readonly required: (readonly SolverLiteral[])[] = [];
  private widening = FIRST_WIDENING;
  private workTaken: number;

  /** The solver is reset. */
  constructor(
    private readonly supergates: Supergates,
    readonly solver: Solver,
    /** Whether step 0 is the first of a run. If not, it may be in any state. */
    private readonly initialised: boolean,
  ) {
    this.circuit = supergates.circuit;
    solver.reset();
    this.workTaken = solver.visits;
    this.addVariable(CONSTANT_NODE, 0, OTHER);
    solver.addClause([SOLVER_TRUE]);
  }

  /** The solver's literal for a literal of the circuit in a step. It is made if there is none. */
  literalOf(literal: Literal, step: number): SolverLiteral {
    const known = this.find(literal, step);
    if (known !== undefined) return known;
    const { circuit } = this;
    // A latch is the same as its `next` in the step before, so it needs no variable. Go back until something does.
    let source = literal;
    let sourceStep = step;
    let solverLiteral: SolverLiteral | undefined;
    while (solverLiteral === undefined) {
      const node = nodeOf(source);
      const isGate = circuit.isGate(node);
      const latch = isGate ? undefined : circuit.latchAt.get(node);
      if (latch !== undefined && sourceStep > 0) {
        source = negatedIf(latch.next, isNegated(source));
        sourceStep--;
        solverLiteral = this.find(source, sourceStep);
      } else if (this.initialised && latch?.initial !== undefined) {
        solverLiteral = complementedIf(latch.initial ? SOLVER_TRUE : SOLVER_FALSE, isNegated(source));
      } else {
        const variable = this.addVariable(node, sourceStep, isGate ? UNDEFINED_GATE : LEAF);
        solverLiteral = complementedIf(positive(variable), isNegated(source));
        this.remember(source, sourceStep, solverLiteral);
      }
    }
    if (sourceStep !== step) this.remember(literal, step, solverLiteral);
    return solverLiteral;
  }

  /** As `literalOf`, but undefined if the solver has not met that literal in that step. */
  find(literal: Literal, step: number): SolverLiteral | undefined {
    const node = nodeOf(literal);
    if (node === CONSTANT_NODE) return complementedIf(SOLVER_FALSE, isNegated(literal));
    const ofNode = step < this.encoded.length ? this.encoded[step].get(node) : undefined;
    return ofNode === undefined ? undefined : complementedIf(ofNode, isNegated(literal));
  }

  /** The circuit's literal that a solver's literal stands for, in whichever step. */
  circuitLiteralOf(solverLiteral: SolverLiteral): Literal {
    return negatedIf(literalOf(this.nodes[varOf(solverLiteral)]), isNegative(solverLiteral));
  }

  /** A new variable for the caller's own use. */
  freshLiteral(): SolverLiteral {
    return positive(this.addVariable(CONSTANT_NODE, 0, OTHER));
  }

  /** A new variable that is true exactly when all of the operands are. */
  conjunctionOf(operands: readonly SolverLiteral[]): SolverLiteral {
    const variable = this.addVariable(CONSTANT_NODE, 0, CONJUNCTION);
    this.operands[variable] = operands;
    this.addDefinition(variable);
    return positive(variable);
  }

  /** Defines every gate that has been asked for, and all below them. */
  defineAll(): void {
    this.widening = Infinity;
    this.widen(this.variablesOfKind(UNDEFINED_GATE));
  }

  /** About `size` variables that a literal is defined by, nearest first. */
  neighbourhood(solverLiteral: SolverLiteral, size: number): Set<number> {
    const near = new Set([varOf(solverLiteral)]);
    for (const variable of near) {
      if (near.size >= size) break;
      for (const operand of this.operands[variable]) near.add(varOf(operand));
    }
    return near;
  }

  /** The variables of the inputs, and of the latches in step 0. */
  leafVariables(): number[] {
    return this.variablesOfKind(LEAF);
  }

  /** Adds a clause that models must justify, as they do the assumptions. */
  require(clause: readonly SolverLiteral[]): void {
    this.required.push(clause);
    this.solver.addClause(clause);
  }

  requireConstraints(step: number): void {
    for (const { literal } of this.circuit.constraints) this.require([this.literalOf(literal, step)]);
  }

  /**
   * The answer is `satisfiable` only for a model in which the assumptions and the required clauses follow from
   * `leaves`. `amend` may look at each model first, and says whether it has added clauses against it.
   */
  solve(assumptions: readonly SolverLiteral[], patience = Infinity, amend?: () => boolean): Answer {
    for (;;) {
      const answer = this.solver.solve(assumptions, patience);
      if (answer !== 'satisfiable') return answer;
      const frontier = this.justify(assumptions);
      const wasAmended = amend?.() ?? false;
      if (wasAmended) continue;
      if (frontier.length === 0) return answer;
      this.widen(frontier);
    }
  }

  /** The work done since the last call, in the solver's measure. */
  takeWork(): number {
    const total = this.solver.visits + WORK_PER_VARIABLE * this.nodes.length;
    const work = WORK_PER_VARIABLE + total - this.workTaken;
    this.workTaken = total;
    return work;
  }

  /**
   * Follows the model down from the goals, through just the operands that explain each gate's value, and fills
   * `reached` and `leaves`. Returns the frontier: the undefined gates at which the walk had to stop.
   */
  private justify(goals: readonly SolverLiteral[]): number[] {
    this.stamp++;
    this.leaves = [];
    this.reached = [];
    for (const goal of goals) this.reach(goal);
    for (const clause of this.required) this.reach(this.bestReason(clause, true));
    const { reached } = this;
    const frontier: number[] = [];
    // Any false operand explains a false conjunction. The choice is put off, since other work may reach one anyway.
    const falseConjunctions: number[] = [];
    let explained = 0;
    for (;;) {
      for (; explained < reached.length; explained++) this.explain(reached[explained], frontier, falseConjunctions);
      const conjunction = falseConjunctions.pop();
      if (conjunction === undefined) return frontier;
      this.reach(this.bestReason(this.operands[conjunction], false));
    }
  }

  /** Reaches the operands that account for a variable's value in the model, or puts it on the list where it belongs. */
  private explain(variable: number, frontier: number[], falseConjunctions: number[]): void {
    const { solver } = this;
    const kind = this.kinds[variable];
    const operands = this.operands[variable];
    const isTrue = solver.isTrue(positive(variable));
    if (kind === LEAF) this.leaves.push(isTrue ? positive(variable) : negative(variable));
    else if (kind === UNDEFINED_GATE) frontier.push(variable);
    else if (kind === MUX) {
      const selector = operands[0];
      this.reach(selector);
      this.reach(solver.isTrue(selector) ? operands[1] : operands[2]);
    } else if (kind === CONJUNCTION) {
      if (!isTrue) falseConjunctions.push(variable);
      else for (let i = 0; i < operands.length; i++) this.reach(operands[i]);
    }
  }

  private reach(solverLiteral: SolverLiteral): void {
    const variable = varOf(solverLiteral);
    if (this.stamps[variable] === this.stamp) return;
    this.stamps[variable] = this.stamp;
    this.reached.push(variable);
  }

  /** Among the candidates that have a given value in the model: one that is reached already, or else the cheapest. */
  private bestReason(candidates: readonly SolverLiteral[], value: boolean): SolverLiteral {
    let best = SOLVER_FALSE;
    let bestCost = Infinity;
    for (let i = 0; i < candidates.length; i++) {
      const reason = complementedIf(candidates[i], !value);
      if (!this.solver.isTrue(reason)) continue;
      if (this.stamps[varOf(reason)] === this.stamp) return reason;
      const cost = this.supergates.costs[this.circuitLiteralOf(reason)];
      if (cost >= bestCost) continue;
      best = reason;
      bestCost = cost;
    }
    return best;
  }

  /**
   * Defines the frontier, and some gates below it, breadth first. It takes more each time, so that there are few
   * rounds.
   */
  private widen(frontier: readonly number[]): void {
    const { kinds, operands } = this;
    const queue = [...frontier];
    const defined: number[] = [];
    const maxDefined = frontier.length + this.widening;
    for (let i = 0; i < queue.length && defined.length < maxDefined; i++) {
      const variable = queue[i];
      if (kinds[variable] !== UNDEFINED_GATE) continue;
      const supergate = this.supergates.at(this.nodes[variable]);
      kinds[variable] = supergate.isMux ? MUX : CONJUNCTION;
      operands[variable] = supergate.operands.map((literal) => this.literalOf(literal, this.steps[variable]));
      for (const operand of operands[variable]) queue.push(varOf(operand));
      defined.push(variable);
    }
    this.widening += defined.length >> 1;
    for (let i = defined.length - 1; i >= 0; i--) this.addDefinition(defined[i]);
  }

  /** Adds the clauses that tie a variable to its operands. */
  private addDefinition(variable: number): void {
    const output = positive(variable);
    const operands = this.operands[variable];
    if (this.kinds[variable] === MUX) {
      const selector = operands[0];
      this.equateWhen(selector, operands[1], output);
      this.equateWhen(complement(selector), operands[2], output);
      return;
    }
    const trueIfAllAre = [output];
    for (const operand of operands) {
      this.solver.addClause([complement(output), operand]);
      trueIfAllAre.push(complement(operand));
    }
    this.solver.addClause(trueIfAllAre);
  }

  private equateWhen(condition: SolverLiteral, first: SolverLiteral, second: SolverLiteral): void {
    this.solver.addClause([complement(condition), first, complement(second)]);
    this.solver.addClause([complement(condition), complement(first), second]);
  }

  private variablesOfKind(kind: number): number[] {
    return [...this.kinds.keys()].filter((variable) => this.kinds[variable] === kind);
  }

  private remember(literal: Literal, step: number, solverLiteral: SolverLiteral): void {
    while (this.encoded.length <= step) this.encoded.push(new Map());
    this.encoded[step].set(nodeOf(literal), complementedIf(solverLiteral, isNegated(literal)));
  }

  private addVariable(node: number, step: number, kind: number): number {
    this.nodes.push(node);
    this.steps.push(step);
    this.kinds.push(kind);
    this.operands.push(NO_OPERANDS);
    this.stamps.push(0);
    return this.solver.newVariable();
  }
}
