import { Random } from '../../../checker/core/random.js';
import type { Trace } from '../../../checker/core/trace.js';
import { randomWalk } from '../../../checker/explicit/walk.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import type { Start } from '../script/command.js';
import { launch } from './initial-state.js';
import { Model } from './model.js';

export interface Simulation {
  readonly trace: Trace;
  readonly seed: number;
  /** Why it stopped: it had taken its steps, or no rule applied within the time bound, or none applied at all. */
  readonly end: 'steps' | 'time-bound' | 'deadlock';
}

/** One random run, confirmed by the plain interpreter like any counterexample. */
export function simulateRun(start: Start, steps: number, seed: number, environment: Environment): Simulation {
  const { engine, rules, initial, timing } = launch(start, environment);
  const model = new Model(engine, rules, initial, timing);
  const path = randomWalk(model.space, new Random(seed), steps, environment.budget);
  const replay = model.replay(path);
  return {
    trace: replay.trace(),
    seed,
    end: path.moves.length === steps ? 'steps' : replay.reachedDeadline ? 'time-bound' : 'deadlock',
  };
}
