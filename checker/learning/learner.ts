// Finds an inductive invariant from a circuit's behaviour, with no knowledge of what its latches mean.
//
// To prove a goal, it asks for a state from which one step breaks it. A lemma rules that state out (see blocking.ts),
// and the lemma is a goal in its turn. A proof is complete when every lemma that it rests on follows, after a step,
// from lemmas that it rests on.
//
// Samples only choose the lemmas. Each is proved by induction, so poor samples cost time, and never give a wrong proof.
// Guessed lemmas that are dropped when they fail are from Flanagan and Leino, "Houdini, an annotation assistant for
// ESC/Java" (2001). test/checker/learning.test.ts compares the verdicts with explicit search.

import { type Circuit, type Clause, type Literal, literalOf, nodeOf, not } from '../circuit/circuit.js';
import { StateLogic } from '../circuit/state-logic.js';
import type { Budget } from '../core/budget.js';
import type { Witness } from '../symbolic/engine.js';
import type { CircuitSimulator } from '../symbolic/simulation.js';
import { Blocker } from './blocking.js';
import { ClueFinder } from './clues.js';
import { RandomExplorer, type RunBatch, type RunStep, type StepListener } from './explorer.js';
import { Goal, Lemma, LemmaStore } from './goals.js';
import { quietStep } from './quiet-step.js';
import { lowestBit, Samples } from './samples.js';
import { StepSolver } from './step-solver.js';
import type { InputPatterns } from './stimuli.js';

export interface LearningTask {
  /** Each is some literals that are to be true in every step. */
  readonly properties: readonly (readonly Literal[])[];
  /** Clauses about the state that are likely to be invariant. */
  readonly guesses: readonly Clause[];
  /** Facts about the state, beyond its latches, that learnt lemmas may speak of. */
  readonly features: readonly Literal[];
  /** Below 1 for the literals that a lemma had better not rule out, since its proof would tend to be long. */
  readonly weights: ReadonlyMap<Literal, number>;
  readonly inputs: InputPatterns;
}

const CONFLICTS_PER_QUESTION = 20_000;
/** A gate's evaluation, or the reading of a word of samples, beside the solver's visit to a clause. */
const WORK_PER_WORD = 0.25;
const PATIENCE_OF_A_GUESS = 48;
/** One batch in so many starts afresh. The others go on from rare states. */
const BATCHES_PER_FRESH_START = 3;

/** Lemmas that fail show that the samples are too few. So there is another batch each time that so many have. */
const DROPS_PER_BATCH = 8;
const STEPS_IN_A_LATE_BATCH = 128;
const LATEST_LEADS = 8;

/** Thrown when the effort that was granted has been spent. */
class OutOfEffort extends Error {}

export class InvariantLearner {
  private readonly logic: StateLogic;
  private readonly samples: Samples;
  private readonly explorer: RandomExplorer;
  private readonly quiet: CircuitSimulator;
  private readonly lemmas: LemmaStore;
  /** By property. */
  private readonly goals: readonly Goal[][];
  private readonly violations: (RunStep | undefined)[];
  /** These are not made until they are needed, since simulation alone finds most faults. */
  private solver?: StepSolver;
  private blocker?: Blocker;
  private batches = 0;
  private passes = 0;
  private dropsAtLastBatch = 0;
  /** The samples in which a guess first failed. Where guesses fail, a property often does soon after. */
  private readonly leads: { readonly place: number; readonly runs: number }[] = [];
  private leadsFollowed = 0;
  private workLimit = Infinity;

  /** The circuit must have no constraints, and must not change afterwards. */
  constructor(
    private readonly circuit: Circuit,
    private readonly task: LearningTask,
    private readonly budget: Budget,
  ) {
    this.logic = new StateLogic(circuit, [...task.guesses.flat(), ...task.features]);
    const features = task.features.filter(
      (literal) => circuit.isGate(nodeOf(literal)) && this.logic.isOfState(literal),
    );
    const nodes = new Set([...circuit.latches.map(({ node }) => node), ...features.map(nodeOf)]);
    this.samples = new Samples([...nodes], circuit.size);
    this.quiet = quietStep(circuit, task.inputs.groups);
    this.lemmas = new LemmaStore(this.logic, this.quiet);
    const listener: StepListener = {
      onStep: (simulation, batch, step) => this.noteViolations(simulation, batch, step),
      onSample: (simulation) => this.testLemmas(simulation),
    };
    this.explorer = new RandomExplorer(circuit, task.inputs, this.samples, listener, budget);
    this.goals = task.properties.map((parts) => parts.map((part) => new Goal([not(part)], PATIENCE_OF_A_GUESS)));
    this.violations = task.properties.map(() => undefined);
    for (const guess of task.guesses) this.lemmas.add(guess, PATIENCE_OF_A_GUESS);
  }

  /** In the solver's visits to clauses. */
  get work(): number {
    return (this.solver?.visits ?? 0) + WORK_PER_WORD * (this.explorer.work + this.samples.work);
  }

  /** The proved lemmas. Together they are inductive, and they imply the proved properties. */
  get invariant(): readonly Clause[] {
    return this.lemmas.proved;
  }

  /** Makes more random runs, of `steps` steps in all. */
  simulate(steps: number): void {
    if (this.batches % BATCHES_PER_FRESH_START === 0) this.explorer.exploreFromStart(steps);
    else {
      this.explorer.exploreFromRareStates(steps / 2);
      this.explorer.exploreFromRareStates(steps / 2);
    }
    this.batches++;
    if (this.leads.length > this.leadsFollowed) this.followLeads(steps / 2);
    this.dropsAtLastBatch = this.lemmas.drops;
  }

  /** Makes runs that go on from the latest states in which guesses have failed. */
  followLeads(steps: number): void {
    const latest = this.leads.slice(-LATEST_LEADS);
    if (latest.length === 0) return;
    this.leadsFollowed = this.leads.length;
    const samples = { places: latest.map(({ place }) => place), words: latest.map(({ runs }) => runs) };
    this.explorer.exploreFrom(samples, steps, []);
  }

  /** A run that ends in a step that breaks the property, if one has been seen. */
  witnessAgainst(property: number): Witness | undefined {
    const violation = this.violations[property];
    return violation && this.explorer.witnessOf(violation);
  }

  isProved(property: number): boolean {
    return this.goals[property].every(({ status }) => status === 'proved');
  }

  /** Works on a property until it is proved or violated, or the effort is spent. Says false in that last case, and a later call then goes on from there. */
  learnProofOf(property: number, effort: number): boolean {
    this.workLimit = this.work + effort;
    try {
      this.prove(property);
      return true;
    } catch (error) {
      if (!(error instanceof OutOfEffort)) throw error;
      return false;
    }
  }

  /** For another round, after one that has left something open. */
  tryHarder(): void {
    this.blocker?.tryHarder();
  }

  /** Passes over a property's goals and all that they rest on, until a pass drops no lemma. */
  private prove(property: number): void {
    const { lemmas } = this;
    for (;;) {
      const dropsBefore = lemmas.drops;
      const reached: Goal[] = [];
      this.passes++;
      for (const goal of this.goals[property]) {
        if (this.violations[property] !== undefined || !this.supportAllBelow(goal, reached)) return;
      }
      if (lemmas.drops > dropsBefore) continue;
      for (const goal of reached) lemmas.accept(goal);
      return;
    }
  }

  /** Finds support for a goal, and depth first for that support. Says whether the goal itself has any. */
  private supportAllBelow(root: Goal, reached: Goal[]): boolean {
    if (root.status !== 'open') return root.status === 'proved';
    const path = [root];
    root.pass = this.passes;
    reached.push(root);
    for (let goal = path.at(-1); goal !== undefined; goal = path.at(-1)) {
      const dropsBefore = this.lemmas.drops;
      const support = this.supportOf(goal);
      if (support === undefined && goal === root) return false;
      if (this.lemmas.drops > dropsBefore) {
        // What lies below a dropped lemma may no longer be needed.
        const firstDropped = path.findIndex(({ status }) => status === 'dropped');
        if (firstDropped > 0) path.length = firstDropped;
        continue;
      }
      const next = support?.find(({ status, pass }) => status === 'open' && pass !== this.passes);
      if (next === undefined) path.pop();
      else {
        next.pass = this.passes;
        reached.push(next);
        path.push(next);
      }
    }
    return true;
  }

  /** The lemmas from which a goal follows, with new ones learnt as needed. A lemma that has no support is dropped. */
  private supportOf(goal: Goal): readonly Lemma[] | undefined {
    if (goal.support?.every(({ status }) => status !== 'dropped')) return goal.support;
    const solver = this.getSolver();
    const cases = this.casesOf(goal);
    while (goal.status === 'open') {
      if (this.work > this.workLimit) throw new OutOfEffort();
      this.budget.poll();
      if (this.lemmas.drops >= this.dropsAtLastBatch + DROPS_PER_BATCH) {
        this.simulate(STEPS_IN_A_LATE_BATCH);
        continue;
      }
      const answer = solver.solve(goal.failure, CONFLICTS_PER_QUESTION, cases);
      if (answer === 'unsatisfiable') {
        this.lemmas.rest(goal, solver.used);
        return goal.support;
      }
      if (answer === 'undecided') break;
      if (!this.getBlocker().block(goal, solver.predecessor(goal.failure))) break;
    }
    if (goal instanceof Lemma) this.lemmas.drop(goal);
    return undefined;
  }

  /** A lemma's proof mostly goes by which of the things that it keeps apart was there before the step. */
  private casesOf(goal: Goal): Literal[] {
    if (!(goal instanceof Lemma)) return [];
    return goal.clause.map(not).filter((literal) => this.quiet.wordOf(literal) === 0);
  }

  private testLemmas(simulation: CircuitSimulator): void {
    const runs = this.lemmas.dropBrokenIn(simulation);
    if (runs !== 0) this.leads.push({ place: this.samples.length - 1, runs });
  }

  private noteViolations(simulation: CircuitSimulator, batch: RunBatch, step: number): void {
    for (const [property, literals] of this.task.properties.entries()) {
      if (this.violations[property] !== undefined) continue;
      let failing = 0;
      for (const literal of literals) failing |= ~simulation.wordOf(literal);
      if (failing !== 0) this.violations[property] = { batch, step, run: lowestBit(failing) };
    }
  }

  private getSolver(): StepSolver {
    if (this.solver !== undefined) return this.solver;
    const { circuit, logic, samples, lemmas, task } = this;
    const ofState = [...samples.nodes.map(literalOf), ...lemmas.all.flatMap(({ clause }) => clause)];
    const observed = [...ofState, ...ofState.map((literal) => logic.next(literal)), ...task.properties.flat()];
    this.solver = new StepSolver(circuit, observed, this.quiet, this.budget);
    lemmas.shareWith(this.solver);
    return this.solver;
  }

  private getBlocker(): Blocker {
    const { circuit, logic, lemmas, explorer, samples } = this;
    if (this.blocker !== undefined) return this.blocker;
    const clues = new ClueFinder(circuit, samples, this.getSolver(), this.task.weights);
    this.blocker = new Blocker(logic, lemmas, explorer, clues, samples);
    return this.blocker;
  }
}
