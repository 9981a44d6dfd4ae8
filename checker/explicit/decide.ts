// Decides properties of a system by visiting its states one by one. Invariants and freedom from deadlock share one
// breadth-first search, and each other formula gets a search of its own by the LTL checker. Either kind can be checked
// on random walks instead, which may find a violation but can prove nothing.

import { type Budget, LimitReached } from '../core/budget.js';
import { Random } from '../core/random.js';
import type { Verdict } from '../core/result.js';
import { type ExplicitSystem, type Path, statesOf, Transitions } from '../core/system.js';
import type { Fairness } from '../ltl/fairness.js';
import { type Formula, type Formulas, invariantConditionOf, propositionsOf } from '../ltl/formula.js';
import type { Restriction } from '../ltl/product.js';
import { findViolation } from '../ltl/search.js';
import { CoverageCounts } from '../storage/coverage-counts.js';
import { PagedArray } from '../storage/paged-array.js';
import { ABSENT, PairTable } from '../storage/pair-table.js';
import { BreadthFirstSearch, DONE } from './breadth-first.js';
import { CachedSystem } from './cached-system.js';
import { type Explorer, InvariantMonitor, type StateCondition } from './invariant-monitor.js';
import { randomWalk } from './walk.js';

/** The property that every state has a successor. */
export const NO_DEADLOCK = 'no-deadlock';
export type Property = Formula | typeof NO_DEADLOCK;

export interface ExplicitDecision {
  readonly verdict: Verdict;
  /** How far the search had got when it decided. */
  readonly states: number;
  readonly depth: number;
  readonly coverage: CoverageCounts;
  /** Why the verdict is `unknown`. */
  readonly reason?: string;
  /** The counterexample, if the verdict is `violated`. */
  readonly path?: Path;
}

interface Walks {
  readonly count: number;
  readonly seed: number;
}

export interface Strategy {
  readonly fairness?: readonly Fairness[];
  /** Sample random runs in place of a search. */
  readonly walks?: Walks;
}

type Report = (index: number, decision: ExplicitDecision) => void;

const DEFAULT_WALK_LENGTH = 1000;

/** Decides properties of one system. It says `holds` only at the end of a search that nothing cut short. */
export class ExplicitChecker {
  /** For the temporal searches, which meet a state once for each state of their automata. */
  private readonly cached: CachedSystem;

  constructor(
    private readonly system: ExplicitSystem,
    private readonly formulas: Formulas,
    private readonly budget: Budget,
    private readonly strategy: Strategy = {},
  ) {
    this.cached = new CachedSystem(system);
  }

  /** Calls `report` once for each property, as soon as it is decided. */
  decide(properties: readonly Property[], report: Report): void {
    const conditions: StateCondition[] = [];
    const deadlockChecks: number[] = [];
    const temporal = new Map<number, Formula>();
    for (const [index, property] of properties.entries()) {
      if (property === NO_DEADLOCK) {
        deadlockChecks.push(index);
        continue;
      }
      const formula = invariantConditionOf(property);
      if (formula === undefined) temporal.set(index, property);
      else conditions.push({ index, formula });
    }
    if (conditions.length + deadlockChecks.length > 0) this.decideInvariants(conditions, deadlockChecks, report);
    for (const [index, formula] of temporal) report(index, this.decideTemporal(formula));
  }

  private decideInvariants(conditions: StateCondition[], deadlockChecks: number[], report: Report): void {
    const monitor: InvariantMonitor = new InvariantMonitor(this.system, conditions, deadlockChecks, (indexes, path) => {
      const decision = this.violated(monitor.coverage, path);
      for (const index of indexes) report(index, decision);
    });
    const { walks } = this.strategy;
    const limit = limitReachedBy(() => {
      if (walks === undefined) this.monitorSearch(monitor);
      else this.monitorWalks(monitor, walks);
    });
    for (const index of monitor.openIndexes()) report(index, this.notViolated(monitor.coverage, limit));
  }

  private monitorSearch(monitor: InvariantMonitor): void {
    const search = new BreadthFirstSearch(this.system, this.budget);
    for (let state = search.next(); state !== DONE; state = search.next()) {
      monitor.inspect(state, search);
      if (monitor.isFinished) return;
    }
    if (search.truncated) throw this.budget.depthLimit();
  }

  private monitorWalks(monitor: InvariantMonitor, walks: Walks): void {
    const seen = new PagedArray();
    this.budget.beginSearch();
    for (const walk of this.sample(walks)) {
      const explorer = explorerAlong(this.system, walk);
      for (const state of statesOf(walk)) {
        if (seen.get(state) !== 0) continue;
        seen.set(state, 1);
        this.budget.countState();
        monitor.inspect(state, explorer);
        if (monitor.isFinished) return;
      }
    }
    throw onlySampled(walks);
  }

  private decideTemporal(formula: Formula): ExplicitDecision {
    const coverage = new CoverageCounts(this.cached, propositionsOf([formula]));
    let path: Path | undefined;
    const limit = limitReachedBy(() => {
      path = this.searchTemporal(formula, coverage);
    });
    return path === undefined ? this.notViolated(coverage, limit) : this.violated(coverage, path);
  }

  /** Returns a counterexample, or undefined if there is none. It throws if it finds none but has left something out. */
  private searchTemporal(formula: Formula, coverage: CoverageCounts): Path | undefined {
    const { cached: system, formulas, budget } = this;
    const { walks, fairness = [] } = this.strategy;
    const restriction = walks === undefined ? this.restrictToDepth() : this.restrictToWalks(walks);
    let wasCutOff = false;
    const allows: Restriction | undefined =
      restriction &&
      ((source, target) => {
        const isAllowed = restriction(source, target);
        if (!isAllowed) wasCutOff = true;
        return isAllowed;
      });
    budget.beginSearch();
    const path = findViolation({ system, formulas, formula, fairness, coverage, budget, allows });
    if (path !== undefined) return path;
    if (walks !== undefined) throw onlySampled(walks);
    if (wasCutOff) throw budget.depthLimit();
    return undefined;
  }

  /** Allows only the transitions that the walks take. */
  private restrictToWalks(walks: Walks): Restriction {
    const taken = new PairTable(this.budget);
    for (const walk of this.sample(walks)) {
      const states = statesOf(walk);
      walk.moves.forEach((move, position) => taken.set(states[position], move.target, 1));
    }
    return (source, target) => taken.get(source, target) !== ABSENT;
  }

  /**
   * Allows only the states within the depth limit, if there is one. A depth-first search could not tell which those
   * are.
   */
  private restrictToDepth(): Restriction | undefined {
    if (this.budget.maxDepth === Infinity) return undefined;
    const search = new BreadthFirstSearch(this.cached, this.budget);
    for (let state = search.next(); state !== DONE; state = search.next()) search.expand(state);
    return (_, target) => search.hasReached(target);
  }

  /** Yields the same walks each time that it is called. */
  private *sample({ count, seed }: Walks): Generator<Path> {
    const { system, budget } = this;
    const random = new Random(seed);
    const length = budget.maxDepth === Infinity ? DEFAULT_WALK_LENGTH : budget.maxDepth;
    for (let i = 0; i < count; i++) {
      const walk = randomWalk(system, random, length, budget);
      budget.depth = Math.max(budget.depth, walk.moves.length);
      yield walk;
    }
  }

  private violated(coverage: CoverageCounts, path: Path): ExplicitDecision {
    const { states, depth } = this.budget;
    return { verdict: 'violated', states, depth, coverage, path };
  }

  /** The decision after a search that found no violation, and that a limit may have cut short. */
  private notViolated(coverage: CoverageCounts, limit: LimitReached | undefined): ExplicitDecision {
    const { states, depth } = this.budget;
    return { verdict: limit === undefined ? 'holds' : 'unknown', states, depth, coverage, reason: limit?.message };
  }
}

/** Answers the monitor's questions about the states of one walk. */
function explorerAlong(system: ExplicitSystem, walk: Path): Explorer {
  const transitions = new Transitions();
  return {
    expand(state) {
      system.successors(state, transitions);
      return transitions;
    },
    pathTo: (state) => ({ start: walk.start, moves: walk.moves.slice(0, statesOf(walk).indexOf(state)) }),
  };
}

function onlySampled({ count, seed }: Walks): LimitReached {
  return new LimitReached(`${count} random walks with seed ${seed} found no violation, which proves nothing`);
}

/** Runs `work`, and returns the limit that stopped it, if one did. */
function limitReachedBy(work: () => void): LimitReached | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof LimitReached) return error;
    throw error;
  }
}
