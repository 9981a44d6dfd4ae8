// The entry point for simulating a specification: one run, in which each step is chosen at random.

import type { Input } from '../io/files.js';
import { asLimit } from '../lang/rewrite/interpreter/tasks.js';
import { defaultStart, type Overrides } from '../lang/verify/checking/questions.js';
import { simulateRun, type Simulation } from '../lang/verify/checking/simulation.js';
import { type CommonOptions, environmentOf } from './inputs/environment.js';
import { newScript, readInputs } from './inputs/specification.js';

export interface SimulateOptions extends CommonOptions, Overrides {
  /** By default 100, or as many as fit in the time bound. */
  readonly steps?: number;
  /** The same seed gives the same run. By default 1. */
  readonly seed?: number;
}

const DEFAULT_STEPS = 100;
/** With a time bound, the bound should end the run. This only stops one in which time does not pass. */
const STEPS_WITHIN_A_TIME_BOUND = 100_000;

/** One seeded random run. It checks nothing. Throws `LimitReached` if a limit ends it. */
export function simulate(inputs: Input | readonly Input[], options: SimulateOptions = {}): Simulation {
  const environment = environmentOf(options);
  const script = newScript(environment);
  const start = defaultStart(script, readInputs(script, inputs), options);
  const steps = options.steps ?? (options.timeBound === undefined ? DEFAULT_STEPS : STEPS_WITHIN_A_TIME_BOUND);
  try {
    return simulateRun(start, Math.min(steps, environment.budget.maxDepth), options.seed ?? 1, environment);
  } catch (error) {
    throw asLimit(error);
  }
}
