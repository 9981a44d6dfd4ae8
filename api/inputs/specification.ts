// Reading specification files, with the railway's own modules at hand for `load`.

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
      return followStoredTrace({ ...start, context }, stored, mayDiffer, options, environment);
    });
  };
}
