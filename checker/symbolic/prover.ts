// Decides which literals of a circuit are true in every step of every run. Joint induction settles most of them at
// once. On each of the rest, bounded search, k-induction and PDR take turns. A turn is measured in the solver's work
// and not in time, so the results do not depend on the machine.

import type { Circuit, Clause, Literal } from '../circuit/circuit.js';
import { type Budget, LimitReached } from '../core/budget.js';
import { type SolverName, SOLVERS } from '../sat/satisfy.js';
import { BoundedSearch, tidied } from './bounded.js';
import { type Attempt, type Proof, WAITING, type Witness, type Workshop } from './engine.js';
import { kInduction } from './induction.js';
import { jointInduction } from './joint-induction.js';
import { Lemmas } from './lemmas.js';
import { Pdr } from './pdr.js';
import { replayWitness } from './simulation.js';
import { Supergates } from './supergates.js';

export const ENGINES = ['auto', 'bmc', 'induction', 'pdr'] as const;
type EngineName = (typeof ENGINES)[number];

export interface ProverOptions {
  readonly engine?: EngineName;
  readonly solver?: SolverName;
}

export interface Goals {
  readonly properties: readonly Literal[];
  /** Clauses that are proved already. They are not repeated in `strengthening`. */
  readonly known?: readonly Clause[];
  /** By property, a violation that is known already. The search then looks only for a shorter one. */
  readonly violations?: ReadonlyMap<Literal, Witness>;
  /** Whether each proof must come with an invariant. */
  readonly certified?: boolean;
  /** Whether counterexamples are to have few true inputs. */
  readonly tidy?: boolean;
  /** The work after which to give up on the properties that are still open. */
  readonly effort?: number;
}

export type Decision =
  | { readonly verdict: 'holds'; readonly proof: Proof }
  | { readonly verdict: 'violated'; readonly witness: Witness; readonly isShortest: boolean }
  | { readonly verdict: 'unknown'; readonly reason: string; readonly stepsCleared: number };

/** One engine at work on one property. */
interface Task {
  readonly property: Literal;
  readonly attempt: Attempt<void>;
  /** The length of its turns, as a multiple of WORK_PER_TURN. */
  readonly share: number;
  /** Whether it is of no use once the property is known to be false. */
  readonly onlyProves: boolean;
  /** The work that it may still do. An engine cannot stop at once, so what it overdraws comes off its next turn. */
  credit: number;
  /** The work that it has done since the property was found to be false. */
  shorteningWork: number;
  isOver: boolean;
}

/** The depth limit if none is given, for the engines that might never end by themselves. */
const DEFAULT_DEPTH = 100;
/** The work that may go into making sure that a known violation is the shortest: about half a minute. */
const SHORTENING_EFFORT = 1e9;
const WORK_PER_TURN = 20_000;
const INDUCTION_SHARE = 0.2;
const PDR_SHARE = 2.5;

function newTask(property: Literal, attempt: Attempt<void>, { share = 1, onlyProves = false } = {}): Task {
  return { property, attempt, share, onlyProves, credit: 0, shorteningWork: 0, isOver: false };
}

export class Prover {
  /** If the goals are `certified`, these and the proved properties are together inductive over `depth` steps. */
  readonly strengthening: Clause[] = [];
  depth = 1;
  /** The limit of the budget that ended the run, if one did. */
  limit?: LimitReached;
  /** Whether the run ended since every engine had gone as deep as it may. */
  hasReachedDepthLimit = false;
  private readonly engine: EngineName;
  private readonly workshop: Workshop;
  private readonly bounded: BoundedSearch;
  private readonly decided = new Map<Literal, Decision>();
  /** By property: a violation that PDR has found, and that bounded search may yet make shorter. */
  private readonly provisional: Map<Literal, Witness>;
  /** By property: its PDR search, for as long as that has no outcome. */
  private readonly pdrSearches = new Map<Literal, Pdr>();

  constructor(
    private readonly circuit: Circuit,
    private readonly goals: Goals,
    { engine = 'auto', solver }: ProverOptions,
    budget: Budget,
  ) {
    const known = goals.known ?? [];
    const observed = [...goals.properties, ...known.flat(), ...circuit.constraints.map(({ literal }) => literal)];
    this.engine = engine;
    this.provisional = new Map(goals.violations);
    this.workshop = {
      supergates: new Supergates(circuit, observed),
      budget,
      proved: new Lemmas(circuit),
      newSolver: () => new SOLVERS[solver ?? 'cdcl'](budget),
    };
    for (const clause of known) this.workshop.proved.add(clause);
    this.bounded = new BoundedSearch(this.workshop);
  }

  /** Returns a decision for each property. Those that are open when a limit is reached are `unknown`. */
  run(): Decision[] {
    try {
      const reasonForRest = this.decideAll();
      return this.decisions(reasonForRest);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      this.limit = error;
      return this.decisions(error.message);
    }
  }

  /** The decisions so far. The other properties are `unknown`, for the reason given. */
  decisions(reason: string): Decision[] {
    return this.goals.properties.map((property) => this.decided.get(property) ?? this.bestSoFar(property, reason));
  }

  private bestSoFar(property: Literal, reason: string): Decision {
    const witness = this.provisional.get(property);
    if (witness !== undefined) return { verdict: 'violated', witness, isShortest: false };
    const clearedByPdr = this.pdrSearches.get(property)?.stepsCleared ?? 0;
    return { verdict: 'unknown', reason, stepsCleared: Math.max(this.bounded.stepsCleared(property), clearedByPdr) };
  }

  /** Runs the engines, and returns the reason why any property is left open. */
  private decideAll(): string {
    const { engine } = this;
    const { budget } = this.workshop;
    const properties = [...new Set(this.goals.properties)];
    if (engine === 'auto' || engine === 'induction') this.proveJointly(properties);
    const usesPdr = engine === 'auto' || engine === 'pdr';
    const maxSteps = budget.maxDepth === Infinity && !usesPdr ? DEFAULT_DEPTH : budget.maxDepth;
    let tasks = properties.flatMap((property) => this.tasksFor(property, maxSteps));
    const maxWork = this.goals.effort ?? Infinity;
    let work = 0;
    while (tasks.length > 0) {
      for (const task of tasks) {
        budget.activity = `${this.decided.size} of ${properties.length} decided`;
        if (work > maxWork) return 'it would take too long';
        work += this.takeTurn(task);
      }
      tasks = tasks.filter((task) => this.isOfUse(task));
    }
    this.hasReachedDepthLimit = true;
    return `the depth limit of ${maxSteps} steps was reached`;
  }

  private proveJointly(properties: readonly Literal[]): void {
    const clauses = properties.map((property) => [property]);
    for (const [index, proof] of jointInduction(this.workshop, clauses).entries())
      if (proof !== undefined) this.accept(properties[index], proof);
  }

  private tasksFor(property: Literal, maxSteps: number): Task[] {
    const { engine } = this;
    if (this.decided.has(property)) return [];
    if (engine === 'pdr') return [newTask(property, this.searchByPdr(property, maxSteps))];
    const tasks = [newTask(property, this.searchBounded(property, maxSteps))];
    if (engine !== 'bmc') {
      const attempt = this.proveByInduction(property, maxSteps);
      tasks.push(newTask(property, attempt, { share: INDUCTION_SHARE, onlyProves: true }));
    }
    if (engine === 'auto') tasks.push(newTask(property, this.searchByPdr(property, maxSteps), { share: PDR_SHARE }));
    return tasks;
  }

  /** Lets a task run until its credit is used up, and returns the work that it did. */
  private takeTurn(task: Task): number {
    let workInTurn = 0;
    task.credit += task.share * WORK_PER_TURN;
    while (task.credit > 0 && !task.isOver && !this.decided.has(task.property)) {
      const pause = task.attempt.next();
      if (pause.done) {
        task.isOver = true;
        break;
      }
      const work = pause.value;
      workInTurn += work;
      task.credit = work === WAITING ? 0 : task.credit - work;
      if (this.provisional.has(task.property)) task.shorteningWork += work;
      if (task.shorteningWork > SHORTENING_EFFORT) task.isOver = true;
    }
    return workInTurn;
  }

  private isOfUse({ property, isOver, onlyProves }: Task): boolean {
    if (isOver || this.decided.has(property)) return false;
    return !(onlyProves && this.provisional.has(property));
  }

  private *searchBounded(property: Literal, maxSteps: number): Attempt<void> {
    const { bounded, workshop } = this;
    while (bounded.stepsCleared(property) < maxSteps) {
      // Once every shorter run is ruled out, a violation that PDR has found need not be found again.
      const known = this.provisional.get(property);
      const isKnownShortest = known?.inputs.length === bounded.stepsCleared(property) + 1;
      const found = isKnownShortest ? known : yield* bounded.deepen(property);
      workshop.budget.depth = bounded.stepsCleared(property);
      if (found === undefined) continue;
      const witness = this.goals.tidy ? tidied(workshop, property, found) : found;
      this.confirm(property, witness);
      this.decided.set(property, { verdict: 'violated', witness, isShortest: true });
      return;
    }
  }

  private *proveByInduction(property: Literal, maxSteps: number): Attempt<void> {
    const proof = yield* kInduction(this.workshop, this.bounded, property, maxSteps);
    if (proof === undefined) return;
    const lacksInvariant = this.goals.certified && proof.strengthening === undefined;
    if (!lacksInvariant) this.accept(property, proof);
    // PDR will find the invariant. With the `auto` engine, it has a task of its own.
    else if (this.engine === 'induction') yield* this.searchByPdr(property, Infinity);
  }

  private *searchByPdr(property: Literal, maxSteps: number): Attempt<void> {
    const search = new Pdr(this.workshop, property);
    this.pdrSearches.set(property, search);
    const outcome = yield* search.decide(maxSteps);
    if (outcome === undefined) return;
    this.pdrSearches.delete(property);
    if ('engine' in outcome) {
      this.accept(property, outcome);
      return;
    }
    if (outcome.inputs.length <= maxSteps) {
      this.confirm(property, outcome);
      this.provisional.set(property, outcome);
    }
    // Bounded search will find the shortest violation. With the `auto` engine, it has a task of its own.
    if (this.engine === 'pdr') yield* this.searchBounded(property, maxSteps);
  }

  /** Checks a counterexample by simulation, which shares no code with the solver. */
  private confirm(property: Literal, witness: Witness): void {
    if (!replayWitness(this.circuit, witness, property))
      throw new Error('a counterexample does not replay on the circuit');
  }

  /** Records a proof, and lets later proofs assume the property and its invariant. */
  private accept(property: Literal, proof: Proof): void {
    for (const clause of proof.strengthening ?? []) {
      this.strengthening.push(clause);
      this.workshop.proved.add(clause);
    }
    this.workshop.proved.add([property]);
    this.depth = Math.max(this.depth, proof.depth);
    this.decided.set(property, { verdict: 'holds', proof });
    this.pdrSearches.delete(property);
  }
}
