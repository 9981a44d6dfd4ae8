// Clauses that a proof may assume, such as properties that have been proved already. There may be thousands, and most
// have nothing to do with any one question. So they are indexed by the nodes that they mention, and one is given to a
// solver only when a model suggests that it would help.
//
// Leaving a lemma out can only add models, so it never makes a proof wrong. test/checker/symbolic.test.ts compares the
// engines that use lemmas with explicit search.

import { type Circuit, type Clause, isNegated, type Literal, nodeOf } from '../circuit/circuit.js';
import type { Unrolling } from './unrolling.js';

/** A lemma's own logic is followed through no more than this many gates. */
const MAX_LEMMA_GATES = 500;

/** A truth value, or undefined if it is not known. */
type Truth = boolean | undefined;

/** A set of lemmas. Each is known by its index in `clauses`. */
export class Lemmas {
  readonly clauses: Clause[] = [];
  /** The lemmas that may no longer be assumed. */
  readonly withdrawn = new Set<number>();
  /** By node: 1 if a latch takes its next value from it. A lemma's own logic ends there, and the program's begins. */
  private readonly isNextState: Uint8Array;
  private readonly byNode = new Map<number, number[]>();
  /** How many more gates the present call of `truthOf` may evaluate. */
  private gatesLeft = 0;

  constructor(private readonly circuit: Circuit) {
    this.isNextState = new Uint8Array(circuit.size);
    for (const { next } of circuit.latches) this.isNextState[nodeOf(next)] = 1;
  }

  /** Adds a lemma, files it under every node of its own logic, and returns its index. */
  add(clause: Clause): number {
    const index = this.clauses.length;
    this.clauses.push(clause);
    const nodes = new Set(clause.map(nodeOf));
    // The loop also visits the nodes that it adds.
    for (const node of nodes) {
      const lemmas = this.byNode.get(node);
      if (lemmas === undefined) this.byNode.set(node, [index]);
      else lemmas.push(index);
      if (this.isLemmaGate(node) && nodes.size < MAX_LEMMA_GATES) {
        nodes.add(nodeOf(this.circuit.left[node]));
        nodes.add(nodeOf(this.circuit.right[node]));
      }
    }
    return index;
  }

  /** The lemmas that mention a node. */
  about(node: number): readonly number[] {
    return this.byNode.get(node) ?? [];
  }

  /** A lemma's value in one step of the solver's model, or undefined if the solver has not met enough of its nodes. */
  truthOf(index: number, unrolling: Unrolling, step: number): Truth {
    this.gatesLeft = MAX_LEMMA_GATES;
    let truth: Truth = false;
    for (const literal of this.clauses[index]) {
      const value = this.evaluate(literal, unrolling, step);
      if (value === true) return true;
      if (value === undefined) truth = undefined;
    }
    return truth;
  }

  /**
   * Takes a literal's value from the model or, where the solver has not met it, works it out from the gate's operands.
   */
  private evaluate(literal: Literal, unrolling: Unrolling, step: number): Truth {
    const solverLiteral = unrolling.find(literal, step);
    if (solverLiteral !== undefined) return unrolling.solver.isTrue(solverLiteral);
    const node = nodeOf(literal);
    if (!this.isLemmaGate(node) || this.gatesLeft === 0) return undefined;
    this.gatesLeft--;
    const left = this.evaluate(this.circuit.left[node], unrolling, step);
    if (left === false) return isNegated(literal);
    const right = this.evaluate(this.circuit.right[node], unrolling, step);
    if (right === false) return isNegated(literal);
    if (left === undefined || right === undefined) return undefined;
    return !isNegated(literal);
  }

  private isLemmaGate(node: number): boolean {
    return this.circuit.isGate(node) && this.isNextState[node] === 0;
  }
}

/**
 * Which lemmas to bring in against a model, from the fewest to the most:
 * - `broken`: those that are false in the model, and mention a node through which it was justified;
 * - `covered`: those of which the solver has met enough to tell whether they are true or false;
 * - `adjoining`: those that mention any node that the solver has met.
 */
export type Choice = 'broken' | 'covered' | 'adjoining';

/** Adds one lemma, in one step, to a solver. */
type Addition = () => void;

/** Brings lemmas into one unrolling as its models call for them. */
export class LemmaSupply {
  /** By step: the lemmas that the solver has. */
  private readonly added: (Set<number> | undefined)[] = [];

  constructor(
    private readonly lemmas: Lemmas,
    private readonly unrolling: Unrolling,
    /** Whether a model must justify each lemma, as it must a constraint. */
    private readonly required: boolean,
    /** The lemmas that have been added in any step. */
    readonly used = new Set<number>(),
  ) {}

  /**
   * Picks lemmas for the steps before `end`, going by the last model. The model is lost as soon as a clause is added,
   * so the additions are only returned, for `supply` to make once all the picking is done.
   */
  wanted(end: number, choice: Choice = 'broken'): Addition[] {
    const { lemmas, unrolling } = this;
    const additions: Addition[] = [];
    if (lemmas.clauses.length === 0 || end === 0) return additions;
    const considered = new Set<number>();
    const variables = choice === 'broken' ? unrolling.reached : unrolling.nodes.keys();
    for (const variable of variables) {
      const step = unrolling.steps[variable];
      if (step >= end) continue;
      for (const index of lemmas.about(unrolling.nodes[variable])) {
        const lemmaInStep = index * end + step;
        if (considered.has(lemmaInStep) || this.added[step]?.has(index) || lemmas.withdrawn.has(index)) continue;
        considered.add(lemmaInStep);
        if (this.isChosen(index, step, choice)) additions.push(() => this.add(index, step));
      }
    }
    return additions;
  }

  private isChosen(index: number, step: number, choice: Choice): boolean {
    if (choice === 'adjoining') return true;
    const truth = this.lemmas.truthOf(index, this.unrolling, step);
    return choice === 'covered' ? truth !== undefined : truth === false;
  }

  private add(index: number, step: number): void {
    const { unrolling } = this;
    this.added[step] ??= new Set();
    this.added[step].add(index);
    this.used.add(index);
    const clause = this.lemmas.clauses[index].map((literal) => unrolling.literalOf(literal, step));
    if (this.required) unrolling.require(clause);
    else unrolling.solver.addClause(clause);
  }
}

/** Makes the additions that `wanted` returned, and says whether there were any. */
export function supply(additions: readonly Addition[]): boolean {
  for (const add of additions) add();
  return additions.length > 0;
}
