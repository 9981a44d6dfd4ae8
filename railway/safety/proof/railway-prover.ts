// Decides claims about a railway. A control table is tried first with guesses about the locks of its own program.
// Anything else, and whatever that leaves open, goes to the search that knows no names: simulation, which finds most
// faults; the learning of an invariant; and the general engines. Those take turns, with more effort in each round.

import type { Clause, Literal } from '../../../checker/circuit/circuit.js';
import type { Budget } from '../../../checker/core/budget.js';
import { definitionsOf } from '../../../checker/learning/definitions.js';
import { InvariantLearner } from '../../../checker/learning/learner.js';
import { shrinkWitness } from '../../../checker/learning/shrinking.js';
import { findStages } from '../../../checker/learning/stages.js';
import type { InputPatterns } from '../../../checker/learning/stimuli.js';
import type { Witness } from '../../../checker/symbolic/engine.js';
import { proveGuesses } from '../../../checker/symbolic/guessed-invariants.js';
import { Prover } from '../../../checker/symbolic/prover.js';
import type { SubRoutes } from '../../interlocking/sub-routes.js';
import type { Railway } from '../model/railway.js';
import { addHistory } from './history.js';
import { tableGuesses } from './table-guesses.js';
import { buttons, trafficPatterns } from './traffic-patterns.js';
import { trainGuesses } from './train-guesses.js';
import { railwayFeatures, weightsOfTrainFacts } from './vocabulary.js';

/** Something that is to be true in every step. */
export interface RailwayClaim {
  /** It is true when all its parts are. */
  readonly parts: readonly Literal[];
  readonly whole: Literal;
  /** The other claims say that a route can never be used, and there a counterexample is what is hoped for. */
  readonly isOfSafety: boolean;
}

export type Ruling =
  | { readonly verdict: 'holds'; readonly engine: string; readonly inductionDepth: number }
  | { readonly verdict: 'violated'; readonly engine: string; readonly witness: Witness; readonly isShortest: boolean };

export interface RailwayProverOptions {
  /** The sub-routes of the table, if the program is the one that was made from it. */
  readonly subRoutes?: SubRoutes;
  readonly stopsAtFirstViolation?: boolean;
  /** Whether each proof must come with an invariant. */
  readonly isCertified?: boolean;
}

// Effort is counted in the solvers' visits to clauses, so results do not depend on the machine. 1e8 is a few seconds.
const STEPS_IN_A_RUN = 128;
const FIRST_BATCHES = 24;
/** Samples take memory, so later rounds add no more than this many batches each. */
const MAX_BATCHES = 96;
const LEARNING_EFFORT_PER_GATE = 30_000;
const EFFORT_BETWEEN_LOOKS = 2e7;
const FIRST_ENGINE_EFFORT = 3e7;
/** Once something is violated, the rest matters less. This is for each of learning and the general engines. */
const EFFORT_AFTER_A_VIOLATION = 6e7;
const SHORTENING_EFFORT = 1e7;

const BY_INDUCTION: Ruling = { verdict: 'holds', engine: 'induction', inductionDepth: 1 };
const SET_ASIDE = 'it was set aside, since another property is violated';

export class RailwayProver {
  readonly rulings = new Map<RailwayClaim, Ruling>();
  /** With the claims that hold, these clauses are inductive over `depth` steps. */
  readonly strengthening = new Set<Clause>();
  depth = 1;
  /** By claim, the steps from the start within which it is known to be true. */
  readonly stepsCleared = new Map<RailwayClaim, number>();
  private readonly inputs: InputPatterns;

  constructor(
    private readonly railway: Railway,
    private readonly claims: readonly RailwayClaim[],
    private readonly options: RailwayProverOptions,
    private readonly budget: Budget,
  ) {
    railway.interlocking.scan.connectLatches();
    this.inputs = trafficPatterns(railway);
  }

  /** Fills in `rulings`, and gives the reason why any claim has none. Throws `LimitReached`. */
  run(): string {
    const { subRoutes } = this.options;
    if (subRoutes !== undefined) this.proveByGuesses(subRoutes);
    if (this.openClaims().length === 0) return '';
    const reason = this.search(this.newLearner());
    this.shortenViolations();
    return reason;
  }

  private openClaims(): RailwayClaim[] {
    return this.claims.filter((claim) => !this.rulings.has(claim));
  }

  private hasViolation(): boolean {
    return this.claims.some((claim) => claim.isOfSafety && this.rulings.get(claim)?.verdict === 'violated');
  }

  private mustStop(): boolean {
    return this.openClaims().length === 0 || (this.options.stopsAtFirstViolation === true && this.hasViolation());
  }

  private newLearner(): InvariantLearner {
    const { railway, inputs, budget } = this;
    const { circuit, interlocking } = railway;
    budget.activity = 'simulation';
    const stages = findStages(circuit, interlocking.scan.latches, inputs, budget);
    const guesses = [
      ...this.strengthening,
      ...trainGuesses(railway),
      ...stages.guesses,
      ...addHistory(railway),
      ...definitionsOf(circuit, interlocking.scan.latches),
    ];
    const features = [...stages.features, ...railwayFeatures(railway)];
    const properties = this.claims.map(({ parts }) => parts);
    const weights = weightsOfTrainFacts(railway);
    interlocking.scan.connectLatches();
    return new InvariantLearner(circuit, { properties, guesses, features, weights, inputs }, budget);
  }

  private proveByGuesses(subRoutes: SubRoutes): void {
    const { railway, budget } = this;
    const guesses = tableGuesses(railway, subRoutes);
    railway.interlocking.scan.connectLatches();
    const ofSafety = this.claims.filter(({ isOfSafety }) => isOfSafety);
    const allParts = ofSafety.flatMap(({ parts }) => parts);
    const { clauses, consequences } = proveGuesses(railway.circuit, guesses, allParts, budget);
    for (const clause of clauses) this.strengthening.add(clause);
    for (const claim of ofSafety) {
      if (claim.parts.every((part) => consequences.has(part))) this.rulings.set(claim, BY_INDUCTION);
    }
  }

  private search(learner: InvariantLearner): string {
    for (let round = 0; ; round++) {
      const scale = 2 ** round;
      this.simulate(learner, Math.min(MAX_BATCHES, scale * FIRST_BATCHES));
      this.learn(learner, scale * LEARNING_EFFORT_PER_GATE * this.railway.circuit.size);
      const wasViolated = this.hasViolation();
      if (wasViolated) this.followUpViolation(learner);
      const reachedDepthLimit = this.runEngines(wasViolated ? EFFORT_AFTER_A_VIOLATION : scale * FIRST_ENGINE_EFFORT);
      if (this.mustStop() || wasViolated) return SET_ASIDE;
      if (reachedDepthLimit) return this.budget.depthLimit().message;
      learner.tryHarder();
    }
  }

  private simulate(learner: InvariantLearner, batches: number): void {
    for (let batch = 0; batch < batches && !this.mustStop(); batch++) {
      this.budget.activity = `simulation, ${batches - batch} to go`;
      learner.simulate(STEPS_IN_A_RUN);
      this.collect(learner);
    }
  }

  /** One hazard mostly leads on to the others. */
  private followUpViolation(learner: InvariantLearner): void {
    for (let batch = 0; batch < FIRST_BATCHES && !this.mustStop(); batch++) {
      learner.followLeads(STEPS_IN_A_RUN);
      this.collect(learner);
    }
  }

  /** All claims share the effort, since they share most of their lemmas. Work on one may also refute another. */
  private learn(learner: InvariantLearner, effort: number): void {
    let end = learner.work + effort;
    for (const claim of this.openClaims()) {
      let isFinished = false;
      while (!isFinished && !this.mustStop() && learner.work < end) {
        isFinished = learner.learnProofOf(this.claims.indexOf(claim), EFFORT_BETWEEN_LOOKS);
        this.collect(learner);
        if (this.hasViolation()) end = Math.min(end, learner.work + EFFORT_AFTER_A_VIOLATION);
      }
    }
  }

  /** Takes over what the learner has decided. */
  private collect(learner: InvariantLearner): void {
    for (const clause of learner.invariant) this.strengthening.add(clause);
    for (const claim of this.openClaims()) {
      const index = this.claims.indexOf(claim);
      if (learner.isProved(index)) this.rulings.set(claim, BY_INDUCTION);
      const found = learner.witnessAgainst(index);
      if (found === undefined) continue;
      const witness = claim.isOfSafety ? this.shrink(claim, found) : found;
      if (claim.isOfSafety && witness.inputs.length > this.budget.maxDepth) continue;
      this.rulings.set(claim, { verdict: 'violated', engine: 'simulation', witness, isShortest: false });
    }
  }

  private shrink({ whole }: RailwayClaim, witness: Witness): Witness {
    const activeInputs = [...buttons(this.railway, 'request'), ...buttons(this.railway, 'cancel')];
    return shrinkWitness(this.railway.circuit, whole, witness, activeInputs, this.budget);
  }

  /** Bounded search, k-induction and PDR, with all that has been proved. Says whether the depth limit ended them. */
  private runEngines(effort: number): boolean {
    if (this.mustStop()) return false;
    const { circuit } = this.railway;
    const open = this.openClaims();
    const proved = this.claims.filter((claim) => this.rulings.get(claim)?.verdict === 'holds');
    const known = [...this.strengthening, ...proved.flatMap(({ parts }) => parts.map((part) => [part]))];
    const goals = { properties: open.map(({ whole }) => whole), known, effort, certified: this.options.isCertified };
    const prover = new Prover(circuit, goals, {}, this.budget);
    const decisions = prover.run();
    for (const clause of prover.strengthening) this.strengthening.add(clause);
    this.depth = Math.max(this.depth, prover.depth);
    for (const [index, claim] of open.entries()) {
      const decision = decisions[index];
      if (decision.verdict === 'unknown') this.stepsCleared.set(claim, decision.stepsCleared);
      else if (decision.verdict === 'holds')
        this.rulings.set(claim, {
          verdict: 'holds',
          engine: decision.proof.engine,
          inductionDepth: decision.proof.depth,
        });
      else if (decision.isShortest) this.rulings.set(claim, { ...decision, engine: 'bmc' });
      else this.rulings.set(claim, { ...decision, engine: 'pdr', witness: this.shrink(claim, decision.witness) });
    }
    if (prover.limit !== undefined) throw prover.limit;
    return prover.hasReachedDepthLimit;
  }

  /** Bounded search looks for a shorter run than each that has been found, for as long as that is cheap. */
  private shortenViolations(): void {
    for (const [claim, ruling] of this.rulings) {
      if (!claim.isOfSafety || ruling.verdict !== 'violated') continue;
      const shortest = ruling.isShortest ? ruling.witness : this.shortestRun(claim, ruling.witness);
      const witness = shortest === undefined ? ruling.witness : this.shrink(claim, shortest);
      const isShortest = shortest !== undefined;
      this.rulings.set(claim, { verdict: 'violated', engine: isShortest ? 'bmc' : ruling.engine, witness, isShortest });
    }
  }

  private shortestRun({ whole }: RailwayClaim, witness: Witness): Witness | undefined {
    const goals = { properties: [whole], effort: SHORTENING_EFFORT, violations: new Map([[whole, witness]]) };
    const [decision] = new Prover(this.railway.circuit, goals, { engine: 'bmc' }, this.budget).run();
    return decision.verdict === 'violated' && decision.isShortest ? decision.witness : undefined;
  }
}
