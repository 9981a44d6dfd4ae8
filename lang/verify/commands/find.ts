// `find earliest` and `find latest`. Both explore the clocked states that come before the goal is first met.

import { LimitReached } from '../../../checker/core/budget.js';
import { Fraction } from '../../../checker/core/fraction.js';
import { Transitions } from '../../../checker/core/system.js';
import { BreadthFirstSearch, DONE } from '../../../checker/explicit/breadth-first.js';
import { PagedArray } from '../../../checker/storage/paged-array.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import { withElapsed } from '../../search/time/clock.js';
import { Model } from '../checking/model.js';
import { Answers } from './answers.js';
import type { FindCommand } from '../script/command.js';
import { goalClause, launch } from '../checking/initial-state.js';

export function find(command: FindCommand, environment: Environment): string {
  const { engine, rules, initial, timing } = launch(command, environment, command.which === 'latest');
  const model = new Model(engine, rules, initial, timing);
  const { propositions, space } = model;
  const goal = propositions.literal({
    name: command.goal.text,
    goal: goalClause(engine.theory.signature, command.goal).clause,
  });
  let alwaysReached = true;
  model.decide(
    command.which === 'latest' ? [propositions.formulas.eventually(goal)] : [],
    {},
    (_, { verdict, reason }) => {
      if (verdict === 'unknown') throw new LimitReached(reason);
      alwaysReached = verdict === 'holds';
    },
  );
  if (!alwaysReached) return 'No solution: there is a run that never reaches the pattern.';
  const state = command.which === 'earliest' ? earliest(model) : latest(model);
  if (state === undefined) return 'No solution.';
  return new Answers(engine).result(withElapsed(engine, space.termOf(state), timeAt(model, state)));
}

function timeAt({ space }: Model, state: number): Fraction {
  return space.elapsedAt(state) ?? Fraction.ZERO;
}

/** Visits states in the order of their elapsed time. */
function earliest(model: Model): number | undefined {
  const { space } = model;
  const { budget } = model.engine.store;
  const transitions = new Transitions();
  const depths = new PagedArray();
  const instants = [{ time: Fraction.ZERO, states: [0] }];
  budget.beginSearch();
  budget.countState();
  depths.set(0, 1);
  for (; instants.length > 0; instants.shift()) {
    for (const state of instants[0].states) {
      if (space.holds(state, 0)) return state;
      space.successors(state, transitions);
      for (const target of transitions.targets.slice(0, transitions.count)) {
        if (depths.get(target) !== 0) continue;
        if (depths.get(state) > budget.maxDepth) throw budget.depthLimit();
        budget.countState();
        depths.set(target, depths.get(state) + 1);
        const time = timeAt(model, target);
        const place = instants.findLastIndex((instant) => instant.time.compare(time) <= 0);
        if (instants[place].time.compare(time) === 0) instants[place].states.push(target);
        else instants.splice(place + 1, 0, { time, states: [target] });
      }
    }
  }
  return undefined;
}

/** Every run is known to meet the goal, so this ends. */
function latest(model: Model): number | undefined {
  const { budget } = model.engine.store;
  const search = new BreadthFirstSearch(model.space, budget);
  let best: number | undefined;
  for (let state = search.next(); state !== DONE; state = search.next()) {
    if (!model.space.holds(state, 0)) search.expand(state);
    else if (best === undefined || timeAt(model, state).compare(timeAt(model, best)) > 0) best = state;
  }
  if (search.truncated) throw budget.depthLimit();
  return best;
}
