// Follows a stored trace in a specification, which may have changed since.

import { Fraction } from '../../../checker/core/fraction.js';
import { type Move, type Path, statesOf, STUTTER, Transitions } from '../../../checker/core/system.js';
import { NOT_VIOLATED, type Retracing, type Trace } from '../../../checker/core/trace.js';
import { NO_DEADLOCK, type Property } from '../../../checker/explicit/decide.js';
import { violates } from '../../../checker/ltl/evaluate.js';
import { type Fairness, isFair } from '../../../checker/ltl/fairness.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import type { Question, Start } from '../script/command.js';
import { launch } from './initial-state.js';
import { propertyOf } from './claims.js';
import { Model } from './model.js';
import { fairnessOf, type VerificationOptions } from './verification.js';

/** The end of one way to follow the first steps. */
interface Branch {
  readonly state: number;
  readonly loopState?: number;
  readonly earlier?: { readonly branch: Branch; readonly move: Move };
}

function pathOf(end: Branch, loop?: number): Path {
  const moves: Move[] = [];
  for (let { earlier } = end; earlier !== undefined; { earlier } = earlier.branch) moves.push(earlier.move);
  return { start: 0, moves: moves.reverse(), loop };
}

class Follower {
  constructor(
    private readonly model: Model,
    private readonly stored: Trace,
    private readonly property: Property | undefined,
    private readonly fairness: readonly Fairness[],
  ) {}

  /** Takes the same rules at the same times. If `exactly`, through the same states too. */
  follow(exactly: boolean): Retracing {
    const { model, stored } = this;
    const { steps, loop } = stored;
    let branches: Branch[] = [{ state: 0, loopState: loop === 0 ? 0 : undefined }];
    let now = Fraction.ZERO;
    for (let index = 1; index < steps.length; index++) {
      const { rule, time, state } = steps[index];
      const named = branches.flatMap((branch) => this.movesFrom(branch.state, rule).map((move) => ({ branch, move })));
      const timely = named.filter(({ move }) => now.plus(model.space.timeOf(move.duration)).toNumber() === (time ?? 0));
      const fitting = timely.filter(
        ({ move }) => !exactly || model.engine.printer.print(model.space.termOf(move.target)) === state,
      );
      if (fitting.length === 0) {
        const problem =
          named.length === 0 ? 'does not apply' : timely.length === 0 ? 'ends at another time' : 'gives another state';
        const early = exactly || loop !== undefined ? undefined : this.violationAmong(branches, undefined);
        return early ?? this.stopped(branches[0], `the rule \`${rule}\` ${problem}`);
      }
      now = now.plus(model.space.timeOf(fitting[0].move.duration));
      const next = fitting.map((earlier): Branch => {
        const { target } = earlier.move;
        return { state: target, loopState: index === loop ? target : earlier.branch.loopState, earlier };
      });
      branches = [...new Map(next.map((branch) => [`${branch.state} ${branch.loopState}`, branch])).values()];
    }
    const closed = branches.filter(({ state, loopState }) => loop === undefined || state === loopState);
    if (closed.length === 0) return this.stopped(branches[0], 'the loop does not close');
    const fair = closed.filter((branch) => isFair(model.space, pathOf(branch, loop), this.fairness));
    if (fair.length === 0) return this.stopped(closed[0], 'the loop is not fair');
    if (this.property === undefined) return { trace: model.replay(pathOf(fair[0], loop)).trace() };
    return this.violationAmong(fair, loop) ?? this.stopped(fair[0], NOT_VIOLATED);
  }

  private movesFrom(state: number, rule: string | undefined): Move[] {
    const { space, engine } = this.model;
    const transitions = new Transitions();
    engine.store.budget.poll();
    space.successors(state, transitions);
    if (transitions.count === 0) return rule === 'deadlock' ? [{ label: STUTTER, duration: 0, target: state }] : [];
    return Array.from({ length: transitions.count }, (_, i) => transitions.moveAt(i)).filter(
      ({ label }) => space.rules.nameOf(label) === rule,
    );
  }

  private violationAmong(branches: readonly Branch[], loop: number | undefined): Retracing | undefined {
    const { model, property } = this;
    if (property === undefined) return undefined;
    const { space, propositions } = model;
    const isViolation = (branch: Branch): boolean => {
      if (property === NO_DEADLOCK) return this.movesFrom(branch.state, 'deadlock')[0]?.label === STUTTER;
      const path = pathOf(branch);
      const truths = statesOf(path).map((state) =>
        Uint8Array.from(propositions.all, (_, index) => Number(space.holds(state, index))),
      );
      const delays = path.moves.map(({ duration }) => space.timeOf(duration));
      return violates({ truths, delays, loop }, propositions.formulas, property);
    };
    const found = branches.find(isViolation);
    return found && { trace: model.confirm(pathOf(found, loop), property).trace() };
  }

  private stopped(branch: Branch, obstacle: string): Retracing {
    const { propositions } = this.model;
    const replay = this.model.replay(pathOf(branch));
    replay.run(propositions, [...propositions.all.keys()]);
    return { trace: replay.trace(), obstacle };
  }
}

/** With no claim, the trace is a simulation. With `mayDiffer`, the same rules through other states are enough. */
export function followStoredTrace(
  start: Start | Question,
  stored: Trace,
  mayDiffer: boolean,
  options: VerificationOptions,
  environment: Environment,
): Retracing {
  const { engine, rules, initial, timing } = launch(start, environment, 'claim' in start);
  const model = new Model(engine, rules, initial, timing);
  const property = 'claim' in start ? propertyOf(start, model) : undefined;
  model.prepareTests();
  const follower = new Follower(model, stored, property, fairnessOf(rules, options));
  const exact = follower.follow(true);
  return exact.obstacle === undefined || !mayDiffer ? exact : follower.follow(false);
}
