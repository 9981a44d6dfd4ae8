import type { Circuit, Clause, Literal } from '../circuit/circuit.js';
import type { Unrolling } from './unrolling.js';

/** Beyond this many gates a clause is not looked into. */
const LARGEST_SURFACE = 500;

/** Clauses that may be assumed, found by what they speak of, so that a proof takes only those that it needs. */
export class Lemmas {
  readonly clauses: Clause[] = [];
  /** Those that have been given up. */
  readonly withdrawn = new Set<number>();
  /** The nodes that stand for the state after a step. A clause's own gates end there. */
  private readonly isNextState: Uint8Array;
  private readonly byNode = new Map<number, number[]>();

  constructor(private readonly circuit: Circuit) {
    this.isNextState = new Uint8Array(circuit.size);
    for (const { next } of circuit.latches) this.isNextState[next >> 1] = 1;
  }

  add(clause: Clause): number {
    const index = this.clauses.push(clause) - 1;
    const surface = new Set(clause.map((signal) => signal >> 1));
    for (const node of surface) {
      const list = this.byNode.get(node);
      if (list === undefined) this.byNode.set(node, [index]);
      else list.push(index);
      if (this.isInside(node) && surface.size < LARGEST_SURFACE)
        surface.add(this.circuit.left[node] >> 1).add(this.circuit.right[node] >> 1);
    }
    return index;
  }

  about(node: number): readonly number[] {
    return this.byNode.get(node) ?? [];
  }

  /** In the solver's model, which may not know enough to tell. */
  truthOf(index: number, unrolling: Unrolling, step: number): boolean | undefined {
    let gates = 0;
    const valueOf = (signal: Literal): boolean | undefined => {
      const literal = unrolling.find(signal, step);
      if (literal !== undefined) return unrolling.solver.isTrue(literal);
      if (!this.isInside(signal >> 1) || ++gates > LARGEST_SURFACE) return undefined;
      const left = valueOf(this.circuit.left[signal >> 1]);
      const right = left === false ? false : valueOf(this.circuit.right[signal >> 1]);
      if (right === false) return (signal & 1) === 1;
      return left && right && (signal & 1) === 0;
    };
    let truth: boolean | undefined = false;
    for (const signal of this.clauses[index]) {
      const value = valueOf(signal);
      if (value) return true;
      if (value === undefined) truth = undefined;
    }
    return truth;
  }

  private isInside(node: number): boolean {
    return this.circuit.isGate(node) && this.isNextState[node] === 0;
  }
}

/** Those that the model's reasons break; those that the solver knows enough to judge; or all that it knows a part of. */
export type Choice = 'broken' | 'covered' | 'adjoining';

/** Brings lemmas into one unrolling as its models break them. */
export class LemmaSupply {
  /** By step. */
  private readonly added: (Set<number> | undefined)[] = [];

  constructor(
    private readonly lemmas: Lemmas,
    private readonly unrolling: Unrolling,
    /** Whether a model must have a reason for each lemma, as it must for a constraint. */
    private readonly required: boolean,
    readonly used = new Set<number>(),
  ) {}

  /**
   * Picks lemmas for the steps before `end` by the last model. It only gives the work to be done,
   * since the first clause added ends the model.
   */
  wanted(end: number, choice: Choice = 'broken'): (() => void)[] {
    const { lemmas, unrolling } = this;
    const work: (() => void)[] = [];
    if (lemmas.clauses.length === 0 || end === 0) return work;
    const seen = new Set<number>();
    for (const variable of choice === 'broken' ? unrolling.reached : unrolling.nodes.keys()) {
      const step = unrolling.steps[variable];
      if (step >= end) continue;
      for (const index of lemmas.about(unrolling.nodes[variable])) {
        const key = step + index * end;
        if (seen.has(key) || this.added[step]?.has(index) || lemmas.withdrawn.has(index)) continue;
        seen.add(key);
        const truth = choice === 'adjoining' ? false : lemmas.truthOf(index, unrolling, step);
        if (truth === false || (truth && choice === 'covered')) work.push(() => this.add(index, step));
      }
    }
    return work;
  }

  private add(index: number, step: number): void {
    const { unrolling } = this;
    (this.added[step] ??= new Set()).add(index);
    this.used.add(index);
    const clause = this.lemmas.clauses[index].map((signal) => unrolling.literalOf(signal, step));
    if (this.required) unrolling.require(clause);
    else unrolling.solver.addClause(clause);
  }
}

/** Does the work that `wanted` gave, and says whether there was any. */
export function supply(work: readonly (() => void)[]): boolean {
  for (const add of work) add();
  return work.length > 0;
}
