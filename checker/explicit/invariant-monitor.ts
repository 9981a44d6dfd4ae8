// Checks the properties that a single state can break: invariants, and freedom from deadlock. They need no automaton,
// so any number of them can watch one search, which shows the monitor each state that it visits.

import type { ExplicitSystem, Path, Transitions } from '../core/system.js';
import { type Formula, isTrue, propositionsOf } from '../ltl/formula.js';
import { CoverageCounts } from '../storage/coverage-counts.js';

/** A formula without temporal operators that is to be true in every state. */
export interface StateCondition {
  /** The place of its property among all of them. */
  readonly index: number;
  readonly formula: Formula;
}

/** What the monitor may ask of a search about the state that it is visiting. */
export interface Explorer {
  expand(state: number): Transitions;
  pathTo(state: number): Path;
}

export class InvariantMonitor {
  readonly coverage: CoverageCounts;

  constructor(
    system: ExplicitSystem,
    /** The conditions that no state has broken so far. */
    private conditions: readonly StateCondition[],
    /** The indexes of the properties that forbid a deadlock, until one is found. */
    private deadlockChecks: readonly number[],
    private readonly onViolated: (indexes: readonly number[], path: Path) => void,
  ) {
    this.coverage = new CoverageCounts(system, propositionsOf(conditions.map(({ formula }) => formula)));
  }

  /** Whether every property has been found to be violated, so that the search can stop. */
  get isFinished(): boolean {
    return this.conditions.length === 0 && this.deadlockChecks.length === 0;
  }

  /** The indexes of the properties that have not been found to be violated, in order. */
  openIndexes(): number[] {
    return [...this.conditions.map(({ index }) => index), ...this.deadlockChecks].sort((a, b) => a - b);
  }

  /**
   * Checks the conditions in a state. Unless that finishes the search, it has the state expanded, and looks for a
   * deadlock.
   */
  inspect(state: number, explorer: Explorer): void {
    const truth = this.coverage.evaluate(state);
    if (!this.allHold(truth)) this.dropBrokenConditions(truth, explorer.pathTo(state));
    if (this.isFinished) return;
    const transitions = explorer.expand(state);
    this.coverage.countTransitions(state, transitions);
    if (transitions.count === 0 && this.deadlockChecks.length > 0) {
      this.onViolated(this.deadlockChecks, explorer.pathTo(state));
      this.deadlockChecks = [];
    }
  }

  private allHold(truth: Uint8Array): boolean {
    for (const { formula } of this.conditions) if (!isTrue(formula, truth)) return false;
    return true;
  }

  private dropBrokenConditions(truth: Uint8Array, path: Path): void {
    const broken = this.conditions.filter(({ formula }) => !isTrue(formula, truth));
    const indexes = broken.map(({ index }) => index);
    this.onViolated(indexes, path);
    this.conditions = this.conditions.filter((condition) => !broken.includes(condition));
  }
}
