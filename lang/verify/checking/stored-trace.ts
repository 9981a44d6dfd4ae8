// Follows a stored trace in a specification, which may have changed since the trace was written.
//
// A trace names the rule of each step, but a rule may apply in several ways. So all the ways of following the trace are
// kept, as branches, and each step extends those that it can.

import { Fraction } from '../../../checker/core/fraction.js';
import { type Move, type Path, statesOf, STUTTER, Transitions } from '../../../checker/core/system.js';
import { NOT_VIOLATED, type Retracing, type Step, type Trace } from '../../../checker/core/trace.js';
import { NO_DEADLOCK, type Property } from '../../../checker/explicit/decide.js';
import { violates } from '../../../checker/ltl/evaluate.js';
import { type Fairness, isFair } from '../../../checker/ltl/fairness.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { INITIAL_STATE } from '../../search/states/state-space.js';
import { NO_TIME } from '../../search/time/clock.js';
import type { Question, Start } from '../script/command.js';
import { prepareInitialState } from './initial-state.js';
import { Model } from './model.js';
import { propertyOf } from './properties.js';
import { DEADLOCK_RULE } from './replay.js';
import { fairnessOf, type FairnessOptions } from './rule-fairness.js';

/** One way to follow the trace so far, known by its end. */
interface Branch {
  readonly state: number;
  /** The state at which it entered the trace's loop, once it has. */
  readonly loopState?: number;
  /** Absent before the first step. */
  readonly lastStep?: Extension;
}

/** A branch, and a move from its end. */
interface Extension {
  readonly branch: Branch;
  readonly move: Move;
}

/** Whether a step must reach the very state that the trace shows, or only take the same rule at the same time. */
type Fidelity = 'same-states' | 'same-rules';

/** If the start asks no question, the trace is a simulation. With `mayDiffer`, it may pass through other states. */
export function followStoredTrace(
  start: Start | Question,
  stored: Trace,
  mayDiffer: boolean,
  options: FairnessOptions,
  environment: Environment,
): Retracing {
  const isQuestion = 'property' in start;
  const model = new Model(prepareInitialState(start, environment, { loopsAtTimeBound: isQuestion }));
  const property = isQuestion ? propertyOf(start, model) : undefined;
  model.prepareTests();
  const follower = new TraceFollower(model, stored, property, fairnessOf(model.space.rules, options));
  const exact = follower.follow('same-states');
  return exact.obstacle !== undefined && mayDiffer ? follower.follow('same-rules') : exact;
}

class TraceFollower {
  constructor(
    private readonly model: Model,
    private readonly stored: Trace,
    private readonly property: Property | undefined,
    private readonly fairness: readonly Fairness[],
  ) {}

  follow(fidelity: Fidelity): Retracing {
    const { steps, loop } = this.stored;
    let branches: Branch[] = [{ state: INITIAL_STATE, loopState: loop === 0 ? INITIAL_STATE : undefined }];
    let now = Fraction.ZERO;
    for (let index = 1; index < steps.length; index++) {
      const outcome = this.extensionsBy(steps[index], branches, now, fidelity);
      if ('obstacle' in outcome) {
        // A changed specification may violate the property sooner than the trace did, and that is as good.
        const mayEndEarly = fidelity === 'same-rules' && loop === undefined;
        const earlyViolation = mayEndEarly ? this.violationAmong(branches) : undefined;
        return earlyViolation ?? this.stopAt(branches[0], outcome.obstacle);
      }
      now = now.plus(this.model.space.timeOf(outcome.extensions[0].move.duration));
      branches = branchesAfter(outcome.extensions, index === loop);
    }
    return this.conclude(branches);
  }

  /** The ways in which the branches can take a step of the trace, or else the reason why there is none. */
  private extensionsBy(
    { rule, time, state }: Step,
    branches: readonly Branch[],
    now: Fraction,
    fidelity: Fidelity,
  ): { extensions: Extension[] } | { obstacle: string } {
    const { space, engine } = this.model;
    const byRule = branches.flatMap((branch) => this.movesFrom(branch.state, rule).map((move) => ({ branch, move })));
    if (byRule.length === 0) return { obstacle: `the rule \`${rule}\` does not apply` };

    const onTime = byRule.filter(({ move }) => now.plus(space.timeOf(move.duration)).toNumber() === (time ?? 0));
    if (onTime.length === 0) return { obstacle: `the rule \`${rule}\` ends at another time` };
    if (fidelity === 'same-rules') return { extensions: onTime };

    const toState = onTime.filter(({ move }) => engine.printer.print(space.termOf(move.target)) === state);
    return toState.length === 0 ? { obstacle: `the rule \`${rule}\` gives another state` } : { extensions: toState };
  }

  /** Looks among the branches that have taken every step for one that closes the loop, is fair, and is a violation. */
  private conclude(branches: readonly Branch[]): Retracing {
    const { model } = this;
    const { loop } = this.stored;
    const closed = branches.filter(({ state, loopState }) => loop === undefined || state === loopState);
    if (closed.length === 0) return this.stopAt(branches[0], 'the loop does not close');
    const fair = closed.filter((branch) => isFair(model.space, pathOf(branch, loop), this.fairness));
    if (fair.length === 0) return this.stopAt(closed[0], 'the loop is not fair');
    if (this.property === undefined) return { trace: model.replay(pathOf(fair[0], loop)).trace() };
    return this.violationAmong(fair, loop) ?? this.stopAt(fair[0], NOT_VIOLATED);
  }

  /** The moves from a state by the rules of this name. */
  private movesFrom(state: number, rule: string | undefined): Move[] {
    const { space, engine } = this.model;
    const transitions = new Transitions();
    engine.store.budget.poll();
    space.successors(state, transitions);
    if (transitions.count === 0) {
      return rule === DEADLOCK_RULE ? [{ label: STUTTER, duration: NO_TIME, target: state }] : [];
    }
    const moves = Array.from({ length: transitions.count }, (_, index) => transitions.moveAt(index));
    return moves.filter(({ label }) => space.rules.nameOf(label) === rule);
  }

  /** The trace of the first branch that violates the property, if any does. */
  private violationAmong(branches: readonly Branch[], loop?: number): Retracing | undefined {
    const { model, property } = this;
    if (property === undefined) return undefined;
    const found = branches.find((branch) => this.isViolation(branch, loop, property));
    return found && { trace: model.confirmOnInterpreter(pathOf(found, loop), property).trace() };
  }

  private isViolation(branch: Branch, loop: number | undefined, property: Property): boolean {
    if (property === NO_DEADLOCK) {
      return this.movesFrom(branch.state, DEADLOCK_RULE).some(({ label }) => label === STUTTER);
    }
    const { space, propositions } = this.model;
    const path = pathOf(branch);
    const truths = statesOf(path).map((state) =>
      Uint8Array.from(propositions.all, (_, index) => Number(space.holds(state, index))),
    );
    const delays = path.moves.map(({ duration }) => space.timeOf(duration));
    return violates({ truths, delays, loop }, propositions.formulas, property);
  }

  /** The trace as far as a branch has followed it, with the reason why it goes no further. */
  private stopAt(branch: Branch, obstacle: string): Retracing {
    const { propositions } = this.model;
    const replay = this.model.replay(pathOf(branch));
    replay.evaluatePropositions(propositions, [...propositions.all.keys()]);
    return { trace: replay.trace(), obstacle };
  }
}

/** Only one branch is kept of those that end in the same state and entered the loop at the same state. */
function branchesAfter(extensions: readonly Extension[], entersLoop: boolean): Branch[] {
  const distinct = new Map<string, Branch>();
  for (const lastStep of extensions) {
    const state = lastStep.move.target;
    const loopState = entersLoop ? state : lastStep.branch.loopState;
    distinct.set(`${state} ${loopState}`, { state, loopState, lastStep });
  }
  return [...distinct.values()];
}

function pathOf(branch: Branch, loop?: number): Path {
  const moves: Move[] = [];
  for (let step = branch.lastStep; step !== undefined; step = step.branch.lastStep) moves.push(step.move);
  return { start: INITIAL_STATE, moves: moves.reverse(), loop };
}
