// Decides which signals of a circuit are true in every step of every run. Joint induction settles most at once.
// On the rest, the other engines take turns by the work that they have done, so results do not depend on the clock.

import type { Circuit, Clause, Literal } from '../circuit/circuit.js';
import { type Budget, LimitReached } from '../core/budget.js';
import { type SolverName, SOLVERS } from '../sat/satisfy.js';
import { BoundedSearch, tidied } from './bounded.js';
import { Supergates } from './supergates.js';
import { type Attempt, type Proof, WAITING, type Witness, type Workshop } from './engine.js';
import { kInduction } from './induction.js';
import { jointInduction } from './joint-induction.js';
import { Lemmas } from './lemmas.js';
import { Pdr } from './pdr.js';
import { replayWitness } from './simulation.js';

export const ENGINES = ['auto', 'bmc', 'induction', 'pdr'] as const;

export interface ProverOptions {
  readonly engine?: (typeof ENGINES)[number];
  readonly solver?: SolverName;
}

export interface Goals {
  readonly properties: readonly Literal[];
  /** Signals that are proved already. A certificate does not cover what follows from them. */
  readonly known?: readonly Literal[];
  /** Whether each proof must come with an invariant. */
  readonly certified?: boolean;
  /** Whether counterexamples are to have few true inputs. */
  readonly tidy?: boolean;
  /** The work after which to give up on those that are still open. */
  readonly effort?: number;
  /** The further work that is allowed once one of the first properties is violated. */
  readonly afterViolation?: { readonly among: number; readonly effort: number };
}

export type Decision =
  | { readonly verdict: 'holds'; readonly proof: Proof }
  | { readonly verdict: 'violated'; readonly witness: Witness; readonly isShortest: boolean }
  | { readonly verdict: 'unknown'; readonly reason: string; readonly stepsCleared: number };

interface Task {
  readonly property: Literal;
  readonly attempt: Attempt<void>;
  /** Of each turn. */
  readonly share: number;
  /** Whether it is of no use once the property is known to be false. */
  readonly onlyProves: boolean;
  debt: number;
  /** Its work since the property was found to be false. */
  shortening: number;
}

/** Where no depth is given, for the engines that might never end by themselves. */
const DEFAULT_DEPTH = 100;
/** For making sure that a known violation is the shortest: about half a minute. */
const SHORTENING_EFFORT = 1e9;
const WORK_PER_TURN = 20_000;

export class Prover {
  /** If the goals are `certified`, these and the proved properties are together inductive over `depth` steps. */
  readonly strengthening: Clause[] = [];
  depth = 1;
  private readonly workshop: Workshop;
  private readonly decided = new Map<Literal, Decision>();
  /** Violations that may yet be made shorter. */
  private readonly longer = new Map<Literal, Witness>();
  private readonly searches = new Map<Literal, Pdr>();
  private readonly bounded: BoundedSearch;

  constructor(
    private readonly circuit: Circuit,
    private readonly goals: Goals,
    private readonly options: ProverOptions,
    budget: Budget,
  ) {
    const observed = [
      ...goals.properties,
      ...(goals.known ?? []),
      ...circuit.constraints.map(({ literal: signal }) => signal),
    ];
    const newSolver: Workshop['newSolver'] = () => new SOLVERS[options.solver ?? 'cdcl'](budget);
    this.workshop = { cells: new Supergates(circuit, observed), budget, proved: new Lemmas(circuit), newSolver };
    for (const signal of goals.known ?? []) this.workshop.proved.add([signal]);
    this.bounded = new BoundedSearch(this.workshop);
  }

  /** One for each property. */
  run(): Decision[] {
    try {
      return this.decisions(this.work());
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return this.decisions(error.message);
    }
  }

  /** Those so far, and `unknown` for the rest. */
  decisions(reason: string): Decision[] {
    return this.goals.properties.map((property): Decision => {
      const witness = this.longer.get(property);
      const stepsCleared = Math.max(
        this.bounded.stepsCleared(property),
        this.searches.get(property)?.stepsCleared ?? 0,
      );
      return (
        this.decided.get(property) ??
        (witness ? { verdict: 'violated', witness, isShortest: false } : { verdict: 'unknown', reason, stepsCleared })
      );
    });
  }

  /** Gives the reason why any is left open. */
  private work(): string {
    const { engine = 'auto' } = this.options;
    const { budget } = this.workshop;
    const { afterViolation } = this.goals;
    let { effort = Infinity } = this.goals;
    const properties = [...new Set(this.goals.properties)];
    if (engine === 'auto' || engine === 'induction') {
      const proofs = jointInduction(
        this.workshop,
        properties.map((property) => [property]),
      );
      proofs.forEach((proof, index) => proof && this.accept(properties[index], proof));
    }
    const usesPdr = engine === 'auto' || engine === 'pdr';
    const mostSteps = budget.maxDepth === Infinity && !usesPdr ? DEFAULT_DEPTH : budget.maxDepth;
    let tasks = properties.flatMap((property) => this.tasksFor(property, mostSteps));
    for (let spent = 0; tasks.length > 0;) {
      for (const task of tasks) {
        budget.activity = `${this.decided.size} of ${properties.length} decided`;
        if (spent > effort)
          return afterViolation ? 'it was set aside, since another property is violated' : 'it would take too long';
        for (task.debt -= task.share * WORK_PER_TURN; task.debt < 0 && !this.decided.has(task.property);) {
          const { done, value } = task.attempt.next();
          task.debt = done ? Infinity : value === WAITING ? 0 : task.debt + value;
          spent += value ?? 0;
          if (this.longer.has(task.property) && (task.shortening += value ?? 0) > SHORTENING_EFFORT)
            task.debt = Infinity;
        }
      }
      if (
        afterViolation &&
        this.goals.properties
          .slice(0, afterViolation.among)
          .some((each) => this.decided.get(each)?.verdict === 'violated')
      )
        effort = Math.min(effort, spent + afterViolation.effort);
      tasks = tasks.filter(
        ({ property, debt, onlyProves }) =>
          debt < Infinity && !this.decided.has(property) && !(onlyProves && this.longer.has(property)),
      );
    }
    return `the depth limit of ${mostSteps} steps was reached`;
  }

  private tasksFor(property: Literal, mostSteps: number): Task[] {
    const { engine = 'auto' } = this.options;
    const task = (attempt: Attempt<void>, share: number, onlyProves = false): Task => ({
      property,
      attempt,
      share,
      onlyProves,
      debt: 0,
      shortening: 0,
    });
    if (this.decided.has(property)) return [];
    if (engine === 'pdr') return [task(this.searchByPdr(property, mostSteps), 1)];
    return [
      task(this.searchBounded(property, mostSteps), 1),
      ...(engine === 'bmc' ? [] : [task(this.proveByInduction(property, mostSteps), 0.2, true)]),
      ...(engine === 'auto' ? [task(this.searchByPdr(property, mostSteps), 2.5)] : []),
    ];
  }

  private *searchBounded(property: Literal, mostSteps: number): Attempt<void> {
    const { bounded, workshop } = this;
    while (bounded.stepsCleared(property) < mostSteps) {
      const known = this.longer.get(property);
      const isKnownShortest = known?.inputs.length === bounded.stepsCleared(property) + 1;
      const witness = isKnownShortest ? known : yield* bounded.deepen(property);
      workshop.budget.depth = bounded.stepsCleared(property);
      if (witness === undefined) continue;
      const shown = this.confirmed(property, this.goals.tidy ? tidied(workshop, property, witness) : witness);
      this.decided.set(property, { verdict: 'violated', witness: shown, isShortest: true });
      return;
    }
  }

  private *proveByInduction(property: Literal, mostSteps: number): Attempt<void> {
    const proof = yield* kInduction(this.workshop, this.bounded, property, mostSteps);
    if (proof === undefined) return;
    if (proof.strengthening !== undefined || !this.goals.certified) this.accept(property, proof);
    else if (this.options.engine === 'induction') yield* this.searchByPdr(property, Infinity);
  }

  private *searchByPdr(property: Literal, mostSteps: number): Attempt<void> {
    const search = new Pdr(this.workshop, property);
    this.searches.set(property, search);
    const outcome = yield* search.decide(mostSteps);
    if (outcome === undefined) return;
    this.searches.delete(property);
    if ('engine' in outcome) return this.accept(property, outcome);
    if (outcome.inputs.length <= mostSteps) this.longer.set(property, this.confirmed(property, outcome));
    if (this.options.engine === 'pdr') yield* this.searchBounded(property, mostSteps);
  }

  private confirmed(property: Literal, witness: Witness): Witness {
    if (!replayWitness(this.circuit, witness, property))
      throw new Error('a counterexample does not replay on the circuit');
    return witness;
  }

  private accept(property: Literal, proof: Proof): void {
    for (const clause of proof.strengthening ?? []) {
      this.strengthening.push(clause);
      this.workshop.proved.add(clause);
    }
    this.workshop.proved.add([property]);
    this.depth = Math.max(this.depth, proof.depth);
    this.decided.set(property, { verdict: 'holds', proof });
    this.searches.delete(property);
  }
}
