// The first step of running any command: an engine is made for its module, and its terms are reduced.

import type { Deadline } from '../../../checker/core/fraction.js';
import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { Engine } from '../../rewrite/compiler/engine.js';
import type { Environment, Evaluator } from '../../rewrite/interpreter/evaluator.js';
import type { RuleSet } from '../../rewrite/interpreter/rules.js';
import { timeValue, type Timing } from '../../search/time/clock.js';
import { type Sampling, timedRules } from '../../search/time/sampling.js';
import type { Start, TimeBound } from '../script/command.js';

/** A reduced initial term, with the engine that holds it and the rules that apply to it. */
export interface InitialState {
  readonly engine: Evaluator;
  readonly term: number;
  readonly rules: RuleSet;
  /** Present for a timed command. */
  readonly timing?: Timing;
  /** A lower bound on the elapsed time of a solution. */
  readonly earliest?: Deadline;
}

/**
 * `loopsAtTimeBound` is for commands that must not mistake the time bound for a deadlock: a tick that would pass the
 * bound then leads from the state to itself.
 */
export function prepareInitialState(
  { context, initial, time, location }: Start,
  environment: Environment,
  { loopsAtTimeBound = false } = {},
): InitialState {
  const { theory } = context;
  const engine = new Engine(theory, environment);
  if (time === undefined) return { engine, term: engine.reduce(initial.term), rules: theory.rules };

  const earliest = time.earliest && evaluateBound(engine, time.earliest, location);
  const timeBound = time.latest && evaluateBound(engine, time.latest, location);
  rejectZeroStep(engine, time.sampling, location);
  const term = engine.reduce(initial.term);
  if (engine.store.operatorOf(term)?.builtin === 'in-time') {
    throw new InputError('a timed command starts at time 0, so its state takes no `in time`', location);
  }
  const timing = { clocked: time.clocked, timeBound, loopsAtTimeBound };
  return { engine, term, rules: timedRules(theory, time.sampling), timing, earliest };
}

function evaluateBound(engine: Evaluator, { limit, strict }: TimeBound, location: Location): Deadline {
  return { limit: timeValue(engine, engine.reduce(limit), 'the time bound', location), strict };
}

function rejectZeroStep(engine: Evaluator, { step }: Sampling, location: Location): void {
  if (step === undefined) return;
  const length = timeValue(engine, engine.reduce(step), 'the length of a tick', location);
  if (length.sign === 0) throw new InputError('`set tick` gives ticks of length 0, so time would never pass', location);
}
