// One step of a circuit, from any state, in a local solver. Each node is the solver's variable of the same number.

import { type Circuit, HIGH, isNegated, type Literal, literalOf, nodeOf, not } from '../circuit/circuit.js';
import type { Budget } from '../core/budget.js';
import type { CircuitSimulator } from '../symbolic/simulation.js';
import { type Supergate, Supergates } from '../symbolic/supergates.js';
import { LocalSolver } from './local-solver.js';

/** States from which a step goes wrong, and the inputs with which it does. */
export interface StepPredecessor {
  /** Literals of latches. Every state in which they are all true will do. */
  readonly cube: readonly Literal[];
  /** Literals of inputs. The other inputs do not matter. */
  readonly inputs: readonly Literal[];
}

/** Without repeats. Undefined if it has a literal and its negation, and so is always true. */
export function normalClause(literals: readonly Literal[]): Literal[] | undefined {
  const distinct = new Set(literals);
  return distinct.has(HIGH) || literals.some((literal) => distinct.has(not(literal))) ? undefined : [...distinct];
}

function definitionOf(output: Literal, { isMux, operands }: Supergate): Literal[][] {
  if (!isMux) return [...operands.map((operand) => [not(output), operand]), [output, ...operands.map(not)]];
  const [selector, then, otherwise] = operands;
  return [
    [not(selector), then, not(output)],
    [not(selector), not(then), output],
    [selector, otherwise, not(output)],
    [selector, not(otherwise), output],
  ];
}

export class StepSolver extends LocalSolver {
  private readonly supergates: Supergates;
  /** By node: the last call of `predecessor` that has given a reason for its value. */
  private readonly explained: Int32Array;
  private call = 0;

  constructor(
    private readonly circuit: Circuit,
    /** All that questions and hypotheses will speak of. */
    observed: readonly Literal[],
    /** The values of all nodes in one step, in its first run. Every hypothesis must be true there. */
    base: CircuitSimulator,
    budget: Budget,
  ) {
    const supergates = new Supergates(circuit, observed);
    const baseValues = new Uint8Array(2 * circuit.size);
    for (let literal = 0; literal < baseValues.length; literal++) baseValues[literal] = base.wordOf(literal) & 1;
    super(baseValues, budget);
    this.supergates = supergates;
    this.explained = new Int32Array(circuit.size);
    this.addClause([HIGH]);
    this.define(observed, budget);
  }

  /** After `satisfiable`: as little of the model as is enough to make some of its literals true. */
  predecessor(goals: readonly Literal[]): StepPredecessor {
    const { circuit, explained } = this;
    this.call++;
    const cube: Literal[] = [];
    const inputs: Literal[] = [];
    const pending = [...goals];
    // A false conjunction needs just one false operand. The choice waits, since other reasons may bring one along.
    const choices: Supergate[] = [];
    for (
      let literal = this.nextReason(pending, choices);
      literal !== undefined;
      literal = this.nextReason(pending, choices)
    ) {
      const node = nodeOf(literal);
      if (explained[node] === this.call || literal === HIGH) continue;
      explained[node] = this.call;
      if (!circuit.isGate(node)) {
        (circuit.latchAt.has(node) ? cube : inputs).push(literal);
        continue;
      }
      const supergate = this.supergates.at(node);
      const [selector, then, otherwise] = supergate.operands;
      if (supergate.isMux) pending.push(this.asTrue(selector), this.asTrue(this.isTrue(selector) ? then : otherwise));
      else if (isNegated(literal)) choices.push(supergate);
      else pending.push(...supergate.operands);
    }
    return { cube, inputs };
  }

  private asTrue(literal: Literal): Literal {
    return this.isTrue(literal) ? literal : not(literal);
  }

  private nextReason(pending: Literal[], choices: Supergate[]): Literal | undefined {
    if (pending.length > 0) return pending.pop();
    const conjunction = choices.pop();
    if (conjunction === undefined) return undefined;
    const costOf = (literal: Literal): number =>
      this.explained[nodeOf(literal)] === this.call ? -1 : this.supergates.costs[literal];
    let best: Literal | undefined;
    for (const operand of conjunction.operands) {
      if (this.isTrue(operand)) continue;
      if (best === undefined || costOf(not(operand)) < costOf(best)) best = not(operand);
    }
    return best;
  }

  /** Gives the solver every gate that the observed literals depend on. */
  private define(observed: readonly Literal[], budget: Budget): void {
    const isNeeded = new Uint8Array(this.circuit.size);
    for (const literal of observed) isNeeded[nodeOf(literal)] = 1;
    // A gate comes after all that it reads, so one pass downwards finds them all.
    for (let node = this.circuit.size - 1; node > 0; node--) {
      if (isNeeded[node] === 0 || !this.circuit.isGate(node)) continue;
      if (node % 1024 === 0) budget.poll();
      const supergate = this.supergates.at(node);
      for (const operand of supergate.operands) isNeeded[nodeOf(operand)] = 1;
      for (const literals of definitionOf(literalOf(node), supergate)) {
        const clause = literals.length === 2 ? literals : normalClause(literals);
        if (clause !== undefined) this.addClause(clause);
      }
    }
  }
}
