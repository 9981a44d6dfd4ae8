// Reads specifications in the rewriting language, and sets up the check of one, or the replay of a stored trace on one.

import type { Result } from '../../checker/core/result.js';
import type { Retracing, Trace } from '../../checker/core/trace.js';
import type { Input } from '../../io/files.js';
import { packagePath } from '../../io/package.js';
import { sourceText } from '../../io/text.js';
import type { Environment } from '../../lang/rewrite/interpreter/evaluator.js';
import { defaultStart, type QuestionOptions, questionsOf } from '../../lang/verify/checking/questions.js';
import { followStoredTrace } from '../../lang/verify/checking/stored-trace.js';
import { withConstant } from '../../lang/verify/checking/sweep.js';
import { Verification, type VerificationOptions } from '../../lang/verify/checking/verification.js';
import type { Command } from '../../lang/verify/script/command.js';
import { Script } from '../../lang/verify/script/script.js';
import { type CommonOptions, environmentOf } from './environment.js';

export interface CheckOptions extends CommonOptions, QuestionOptions, VerificationOptions {}

/** A stored trace, with what tells which command it came from. One with no property is of a simulation. */
type StoredRun = Trace & { property?: string } & Pick<Result, 'init' | 'sweep'>;

/** An empty script, in which `load` also finds the railway modules that come with railcheck. */
export function newScript({ warn }: Environment): Script {
  return new Script(warn, [packagePath('specs')]);
}

/** Adds the modules of the inputs to the script, and gives their commands without running them. */
export function readInputs(script: Script, inputs: Input | readonly Input[]): Command[] {
  return [inputs]
    .flat()
    .flatMap((input) =>
      typeof input === 'string' ? script.readFile(input) : script.read(sourceText(input.name ?? 'text', input.text)),
    );
}

/** Reads the inputs and works out what is to be checked. The search does not start until the result is run. */
export function prepareCheck(
  inputs: Input | readonly Input[],
  options: CheckOptions,
  environment = environmentOf(options),
): Verification {
  const script = newScript(environment);
  const commands = readInputs(script, inputs);
  const questions = questionsOf(script, commands, options, environment.warn);
  return new Verification(questions, options, environment);
}

/** Reads the inputs, and gives a function that follows a stored trace once for each command that it may be from. */
export function prepareRetracing(
  inputs: Input | readonly Input[],
  options: CheckOptions,
  environment = environmentOf(options),
): (stored: StoredRun, mayDiffer: boolean) => Retracing[] {
  const script = newScript(environment);
  const commands = readInputs(script, inputs);
  return (stored, mayDiffer) => {
    const { property, init, sweep } = stored;
    const ignoreWarning = (): void => {};
    const named =
      property === undefined
        ? [defaultStart(script, commands, options)]
        : questionsOf(script, commands, options, ignoreWarning).filter(({ name }) => name === property);
    // Several commands may check one property. Those that start from the trace's initial term are preferred.
    const sameStart = named.filter(({ initial }) => initial.text === init);
    const candidates = sameStart.length > 0 ? sameStart : named;
    return candidates.map((start) => {
      const context = sweep ? withConstant(start.context, sweep.name, sweep.value) : start.context;
      return followStoredTrace({ ...start, context }, stored, mayDiffer, options, environment);
    });
  };
}
