// The entry point for running the commands of specification files, as Maude would.

import type { Result } from '../checker/core/result.js';
import type { Input } from '../io/files.js';
import { CommandRunner } from '../lang/verify/commands/runner.js';
import { type CommonOptions, environmentOf } from './inputs/environment.js';
import { newScript, readInputs } from './inputs/specification.js';

export interface RunOutput {
  /** Maude's answer lines. */
  readonly lines: readonly string[];
  /** One for each model check, and one for each command that was cut short. */
  readonly results: readonly Result[];
}

/** Runs every command. Throws `InputError` on bad input, before any is run. */
export function run(inputs: Input | readonly Input[], options: CommonOptions = {}): RunOutput {
  const environment = environmentOf(options);
  const lines: string[] = [];
  const runner = new CommandRunner(environment, (line) => {
    lines.push(line);
  });
  for (const command of readInputs(newScript(environment), inputs)) runner.run(command);
  return { lines, results: runner.results };
}
