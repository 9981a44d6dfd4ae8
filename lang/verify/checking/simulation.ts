// Simulates a specification: one random run from its initial state.

import { Random } from '../../../checker/core/random.js';
import type { Trace } from '../../../checker/core/trace.js';
import { randomWalk } from '../../../checker/explicit/walk.js';
import type { Environment } from '../../rewrite/interpreter/evaluator.js';
import type { Start } from '../script/command.js';
import { prepareInitialState } from './initial-state.js';
import { Model } from './model.js';
import type { Replay } from './replay.js';

export interface Simulation {
  readonly trace: Trace;
  readonly seed: number;
  /** Why it stopped: it had taken its steps, or no rule applied within the time bound, or none applied at all. */
  readonly end: 'steps' | 'time-bound' | 'deadlock';
}

/** The run has at most `steps` steps. It is replayed on the plain interpreter, as a counterexample would be. */
export function simulateRun(start: Start, steps: number, seed: number, environment: Environment): Simulation {
  const model = new Model(prepareInitialState(start, environment));
  const path = randomWalk(model.space, new Random(seed), steps, environment.budget);
  const replay = model.replay(path);
  return { trace: replay.trace(), seed, end: path.moves.length === steps ? 'steps' : reasonForEarlyEnd(replay) };
}

function reasonForEarlyEnd(replay: Replay): Simulation['end'] {
  return replay.endsAtTimeBound ? 'time-bound' : 'deadlock';
}
