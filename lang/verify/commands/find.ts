// Runs Real-Time Maude's `find earliest` and `find latest`, which ask how soon and how late a goal is first met.
// Both explore only the clocked states that come before the goal.

import { LimitReached } from '../../../checker/core/budget.js';
import { Fraction } from '../../../checker/core/fraction.js';
import { Transitions } from '../../../checker/core/system.js';
import { BreadthFirstSearch, DONE } from '../../../checker/explicit/breadth-first.js';
import type { Formula } from '../../../checker/ltl/formula.js';
import { PagedArray } from '../../../checker/storage/paged-array.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { INITIAL_STATE } from '../../search/states/state-space.js';
import { withElapsed } from '../../search/time/clock.js';
import { prepareInitialState } from '../checking/initial-state.js';
import { Model } from '../checking/model.js';
import type { FindCommand } from '../script/command.js';
import { Answers } from './answers.js';

/** The goal is the model's only proposition, so it has this number. */
const GOAL = 0;

/** Returns the line that answers the command. */
export function runFind(command: FindCommand, environment: Environment): string {
  const isLatest = command.which === 'latest';
  const model = new Model(prepareInitialState(command, environment, { loopsAtTimeBound: isLatest }));
  const goal = model.propositions.formulaOfGoal(command.goal);
  model.prepareTests();
  if (isLatest && !isAlwaysReached(model, goal)) return 'No solution: there is a run that never reaches the pattern.';

  const state = isLatest ? findLatest(model) : findEarliest(model);
  if (state === undefined) return 'No solution.';
  const { engine, space } = model;
  return new Answers(engine).result(withElapsed(engine, space.termOf(state), timeAt(model, state)));
}

function isAlwaysReached(model: Model, goal: Formula): boolean {
  let holds = true;
  model.decide([model.propositions.formulas.eventually(goal)], {}, (_, { verdict, reason }) => {
    if (verdict === 'unknown') throw new LimitReached(reason);
    holds = verdict === 'holds';
  });
  return holds;
}

function timeAt({ space }: Model, state: number): Fraction {
  return space.elapsedAt(state) ?? Fraction.ZERO;
}

/** Visits states in the order of their elapsed time, so the first that meets the goal is the earliest. */
function findEarliest(model: Model): number | undefined {
  const { space } = model;
  const { budget } = model.engine.store;
  const transitions = new Transitions();
  const queue = new TimeQueue();
  // The number of states on the path by which each state was reached, which is 0 until it has been.
  const pathLengths = new PagedArray();
  const reach = (state: number, pathLength: number): void => {
    budget.countState();
    pathLengths.set(state, pathLength);
    queue.add(state, timeAt(model, state));
  };

  budget.beginSearch();
  reach(INITIAL_STATE, 1);
  for (const state of queue.drain()) {
    if (space.holds(state, GOAL)) return state;
    space.successors(state, transitions);
    for (const target of transitions.targets.slice(0, transitions.count)) {
      if (pathLengths.get(target) !== 0) continue;
      if (pathLengths.get(state) > budget.maxDepth) throw budget.depthLimit();
      reach(target, pathLengths.get(state) + 1);
    }
  }
  return undefined;
}

/** Every run must be known to meet the goal. Then the states before it are finitely many, and this ends. */
function findLatest(model: Model): number | undefined {
  const { budget } = model.engine.store;
  const search = new BreadthFirstSearch(model.space, budget);
  let latest: number | undefined;
  for (let state = search.next(); state !== DONE; state = search.next()) {
    if (!model.space.holds(state, GOAL)) search.expand(state);
    else if (latest === undefined || timeAt(model, state).compare(timeAt(model, latest)) > 0) latest = state;
  }
  if (search.truncated) throw budget.depthLimit();
  return latest;
}

/**
 * States that wait to be visited: the earliest first, and those of one instant in the order in which they were added.
 */
class TimeQueue {
  private readonly instants = [{ time: Fraction.ZERO, states: new Array<number>() }];

  /** The time must not be before that of the state last taken out. */
  add(state: number, time: Fraction): void {
    const { instants } = this;
    const place = instants.findLastIndex((instant) => instant.time.compare(time) <= 0);
    if (instants[place].time.compare(time) === 0) instants[place].states.push(state);
    else instants.splice(place + 1, 0, { time, states: [state] });
  }

  /** Takes out every state, including those that are added meanwhile. */
  *drain(): Generator<number> {
    while (this.instants.length > 0) {
      yield* this.instants[0].states;
      this.instants.shift();
    }
  }
}
