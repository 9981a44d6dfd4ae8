// Checking, running and simulating specification files, with the railway's own modules at hand for `load`.

import { Budget, type Limits, type Progress } from '../checker/budget.js';
import type { Result } from '../checker/result.js';
import type { Retracing, Trace } from '../checker/trace.js';
import { modelCheckOperator } from '../lang/checking/model-check.js';
import {
  defaultStart,
  type Overrides,
  type QuestionOptions,
  questionsOf,
  withConstant,
} from '../lang/checking/questions.js';
import { retrace } from '../lang/checking/retrace.js';
import { type Simulation, simulateRun } from '../lang/checking/simulation.js';
import { type StateGraph, stateGraphOf } from '../lang/checking/state-graph.js';
import { Verification, type VerificationOptions } from '../lang/checking/verification.js';
import type { Command } from '../lang/commands/command.js';
import { Runner } from '../lang/commands/runner.js';
import { Script } from '../lang/commands/script.js';
import type { Environment } from '../lang/rewriting/evaluator.js';
import { asLimit } from '../lang/rewriting/tasks.js';
import { type Input } from '../source/files.js';
import { packagePath } from '../source/package.js';
import { positionOf, sourceText } from '../source/text.js';

export interface CommonOptions extends Limits {
  /** The most equations that may apply one after another at one place in a term. By default 100 million. */
  readonly maxRewrites?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (message: string) => void;
}

export interface CheckOptions extends CommonOptions, QuestionOptions, VerificationOptions {}

export interface SimulateOptions extends CommonOptions, Overrides {
  /** By default 100, or as many as fit in the time bound. */
  readonly steps?: number;
  readonly seed?: number;
}

export interface RunOutput {
  /** Maude's answer lines. */
  readonly lines: readonly string[];
  /** One for each model check, and one for each command that was cut short. */
  readonly results: readonly Result[];
}

const DEFAULT_STEPS = 100;
const MOST_STATES_IN_A_GRAPH = 10_000;
const STEPS_WITHIN_A_TIME_BOUND = 100_000;

export function environmentOf(options: CommonOptions): Environment {
  const given = new Set<string>();
  return {
    budget: new Budget(options, options.onProgress),
    maxRewrites: options.maxRewrites,
    extensions: { 'model-check': modelCheckOperator() },
    warn(message, location) {
      const position = location && positionOf(location);
      const text = `${position ? `${position.file}:${position.line}:${position.column}: ` : ''}warning: ${message}`;
      if (!given.has(text)) options.onWarning?.(text);
      given.add(text);
    },
  };
}

export function newScript({ warn }: Environment): Script {
  return new Script(warn, [packagePath('specs')]);
}

export function readInputs(script: Script, inputs: Input | readonly Input[]): Command[] {
  return [inputs]
    .flat()
    .flatMap((input) =>
      typeof input === 'string' ? script.readFile(input) : script.read(sourceText(input.name ?? 'text', input.text)),
    );
}

export function prepareCheck(
  inputs: Input | readonly Input[],
  options: CheckOptions,
  environment = environmentOf(options),
): Verification {
  const script = newScript(environment);
  return new Verification(
    questionsOf(script, readInputs(script, inputs), options, environment.warn),
    options,
    environment,
  );
}

/** Follows a stored trace once for each command that it may be of. One with no property is a simulation. */
export function prepareRetracing(
  inputs: Input | readonly Input[],
  options: CheckOptions,
  environment = environmentOf(options),
): (stored: Trace & { property?: string } & Pick<Result, 'init' | 'sweep'>, mayDiffer: boolean) => Retracing[] {
  const script = newScript(environment);
  const commands = readInputs(script, inputs);
  return (stored, mayDiffer) => {
    const { property, init, sweep } = stored;
    const named =
      property === undefined
        ? [defaultStart(script, commands, options)]
        : questionsOf(script, commands, options, () => {}).filter(({ name }) => name === property);
    const alike = named.filter(({ initial }) => initial.text === init);
    return (alike.length > 0 ? alike : named).map((start) => {
      const context = sweep ? withConstant(start.context, sweep.name, sweep.value) : start.context;
      return retrace({ ...start, context }, stored, mayDiffer, options, environment);
    });
  };
}

/** The verdict on each model-checking command, or on each formula given. Throws `InputError` on bad input. */
export function check(inputs: Input | readonly Input[], options: CheckOptions = {}): Result[] {
  return prepareCheck(inputs, options).run();
}

/** Runs every command. Throws `InputError` on bad input, before any is run. */
export function run(inputs: Input | readonly Input[], options: CommonOptions = {}): RunOutput {
  const environment = environmentOf(options);
  const lines: string[] = [];
  const runner = new Runner(environment, (line) => void lines.push(line));
  for (const command of readInputs(newScript(environment), inputs)) runner.run(command);
  return { lines, results: runner.results };
}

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

/** Throws `LimitReached` if there are more states than `maxStates`. */
export function stateGraph(input: Input, options: CommonOptions & Overrides): StateGraph {
  const environment = environmentOf({ maxStates: MOST_STATES_IN_A_GRAPH, ...options });
  const script = newScript(environment);
  return stateGraphOf(defaultStart(script, readInputs(script, input), options), environment);
}
