import { type Budget, LimitReached } from '../core/budget.js';
import { Random } from '../core/random.js';
import type { Verdict } from '../core/result.js';
import { type ExplicitSystem, type Path, statesOf, Transitions } from '../core/system.js';
import type { Fairness } from '../ltl/fairness.js';
import { type Formula, type Formulas, invariantConditionOf, isTrue, propositionsOf } from '../ltl/formula.js';
import type { Restriction } from '../ltl/product.js';
import { findViolation } from '../ltl/search.js';
import { CoverageCounts } from '../storage/coverage-counts.js';
import { PagedArray } from '../storage/paged-array.js';
import { PairTable } from '../storage/pair-table.js';
import { BreadthFirstSearch, DONE } from './breadth-first.js';
import { CachedSystem } from './cached-system.js';
import { randomWalk } from './walk.js';

export const NO_DEADLOCK = 'no-deadlock';
export type Property = Formula | typeof NO_DEADLOCK;

export interface ExplicitDecision {
  readonly verdict: Verdict;
  readonly states: number;
  readonly depth: number;
  readonly coverage: CoverageCounts;
  readonly reason?: string;
  readonly path?: Path;
}

export interface Strategy {
  readonly fairness?: readonly Fairness[];
  /** Sample runs in place of a search. */
  readonly walks?: { readonly count: number; readonly seed: number };
}

const DEFAULT_WALK_LENGTH = 1000;

/** Decides properties of one system. It says `holds` only at the end of a search that nothing cut short. */
export class ExplicitChecker {
  private readonly remembered: CachedSystem;

  constructor(
    private readonly system: ExplicitSystem,
    private readonly formulas: Formulas,
    private readonly budget: Budget,
    private readonly strategy: Strategy = {},
  ) {
    this.remembered = new CachedSystem(system);
  }

  /** Calls `report` once for each property, as soon as it is decided. Invariants share one search. */
  decide(properties: readonly Property[], report: (index: number, decision: ExplicitDecision) => void): void {
    const invariants = new Map<number, Property>();
    properties.forEach((property, index) => {
      const condition = property === NO_DEADLOCK ? property : invariantConditionOf(property);
      if (condition !== undefined) invariants.set(index, condition);
    });
    const temporal = [...properties.keys()].filter((index) => !invariants.has(index));
    if (invariants.size > 0) this.decideInvariants(invariants, report);
    for (const index of temporal) report(index, this.decideTemporal(properties[index] as Formula));
  }

  private decideInvariants(
    conditions: Map<number, Property>,
    report: (index: number, decision: ExplicitDecision) => void,
  ): void {
    const { system, budget } = this;
    let open = [...conditions].map(([index, condition]) => ({ index, condition }));
    const census = new CoverageCounts(
      system,
      propositionsOf([...conditions.values()].filter((each) => each !== NO_DEADLOCK)),
    );
    /** Looks at a state before its transitions are known, and again after. */
    const refute = (broken: (condition: Property) => boolean, pathThere: () => Path): void => {
      if (!open.some(({ condition }) => broken(condition))) return;
      const decision = this.decision('violated', census, { path: pathThere() });
      for (const { index, condition } of open) if (broken(condition)) report(index, decision);
      open = open.filter(({ condition }) => !broken(condition));
    };
    const isFalse = (condition: Property): boolean => condition !== NO_DEADLOCK && !isTrue(condition, census.truth);
    const inspect = (state: number, expand: () => Transitions, pathThere: () => Path): boolean => {
      census.evaluate(state);
      refute(isFalse, pathThere);
      if (open.length === 0) return false;
      const transitions = expand();
      census.countTransitions(state, transitions);
      if (transitions.count === 0) refute((condition) => condition === NO_DEADLOCK, pathThere);
      return open.length > 0;
    };
    const reason = whyCutShort(() => {
      if (this.strategy.walks !== undefined) return this.inspectWalks(inspect);
      const search = new BreadthFirstSearch(system, budget);
      let state = DONE;
      const [expand, pathThere] = [(): Transitions => search.expand(state), (): Path => search.pathTo(state)];
      while ((state = search.next()) !== DONE && inspect(state, expand, pathThere));
      if (search.truncated) throw budget.depthLimit();
    });
    for (const { index } of open)
      report(index, this.decision(reason === undefined ? 'holds' : 'unknown', census, { reason }));
  }

  private inspectWalks(inspect: (state: number, expand: () => Transitions, pathThere: () => Path) => boolean): void {
    const transitions = new Transitions();
    const seen = new PagedArray();
    this.budget.beginSearch();
    for (const walk of this.walks()) {
      for (const [position, state] of statesOf(walk).entries()) {
        if (seen.get(state) !== 0) continue;
        seen.set(state, 1);
        this.budget.countState();
        const expand = (): Transitions => (this.system.successors(state, transitions), transitions);
        if (!inspect(state, expand, () => ({ start: walk.start, moves: walk.moves.slice(0, position) }))) return;
      }
    }
    throw this.onlySampled();
  }

  private decideTemporal(formula: Formula): ExplicitDecision {
    const { remembered: system, formulas, budget } = this;
    const census = new CoverageCounts(system, propositionsOf([formula]));
    let path: Path | undefined;
    const reason = whyCutShort(() => {
      const confinement = this.confinement();
      let confined = false;
      const allows: Restriction | undefined =
        confinement && ((source, target) => confinement(source, target) || ((confined = true), false));
      budget.beginSearch();
      path = findViolation({
        system,
        formulas,
        formula,
        fairness: this.strategy.fairness ?? [],
        census,
        budget,
        allows,
      });
      if (this.strategy.walks !== undefined) throw this.onlySampled();
      if (confined) throw budget.depthLimit();
    });
    if (path !== undefined) return this.decision('violated', census, { path });
    return this.decision(reason === undefined ? 'holds' : 'unknown', census, { reason });
  }

  /** The transitions that the walks took, or those within the depth limit. */
  private confinement(): Restriction | undefined {
    if (this.strategy.walks !== undefined) {
      const walked = new PairTable(this.budget);
      for (const walk of this.walks()) {
        const states = statesOf(walk);
        walk.moves.forEach((move, position) => walked.set(states[position], move.target, 1));
      }
      return (source, target) => walked.get(source, target) === 1;
    }
    if (this.budget.maxDepth === Infinity) return undefined;
    const search = new BreadthFirstSearch(this.remembered, this.budget);
    for (let state = search.next(); state !== DONE; state = search.next()) search.expand(state);
    return (_, target) => search.hasReached(target);
  }

  private *walks(): Generator<Path> {
    const { count, seed } = this.strategy.walks ?? { count: 0, seed: 0 };
    const random = new Random(seed);
    const length = this.budget.maxDepth === Infinity ? DEFAULT_WALK_LENGTH : this.budget.maxDepth;
    for (let i = 0; i < count; i++) {
      const walk = randomWalk(this.system, random, length, this.budget);
      this.budget.depth = Math.max(this.budget.depth, walk.moves.length);
      yield walk;
    }
  }

  private onlySampled(): LimitReached {
    const { count, seed } = this.strategy.walks ?? {};
    return new LimitReached(`${count} random walks with seed ${seed} found no violation, which proves nothing`);
  }

  private decision(
    verdict: Verdict,
    census: CoverageCounts,
    details: Pick<ExplicitDecision, 'reason' | 'path'>,
  ): ExplicitDecision {
    return { verdict, states: this.budget.states, depth: this.budget.depth, coverage: census, ...details };
  }
}

/** Runs `work`, and returns the limit that stopped it, if one did. */
function whyCutShort(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof LimitReached) return error.message;
    throw error;
  }
}
