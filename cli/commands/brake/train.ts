// The options that describe a train and its braking model, which most of the `brake` commands share.

import { type Command, Option } from 'commander';
import { MODEL_NAMES } from '../../../railway/braking/models/catalogue.js';
import { type BrakingTrain, readTrain, TRAIN_QUANTITIES } from '../../../railway/braking/train.js';
import { flagOf } from '../../options/flags.js';
import { parsePositiveNumber } from '../../options/values.js';

/** There is also a flag for each of `TRAIN_QUANTITIES`. */
export interface TrainFlags {
  readonly train?: string;
}

export function addTrainOptions(command: Command): void {
  command
    .option('--train <file>', 'a YAML file with any of the options that describe the train')
    .addOption(new Option('--model <name>', 'the controller').choices(MODEL_NAMES));
  for (const [key, [dimension, description]] of Object.entries(TRAIN_QUANTITIES))
    command.option(`--${key} <${dimension.replaceAll(' ', '-')}>`, description);
  command
    .option('--axles <count>', "gives the first two of Davis's terms the FRA's values", parsePositiveNumber)
    .option('--target-speed <speed>', 'what is allowed at the end of authority (default: 0)')
    .option('--gradient <gradient>', 'uphill, such as 5‰ or -0.5%, and the same throughout')
    .option('--steepest <gradient>', 'what the controller must allow for, uphill and downhill');
}

/** Flags take precedence over the file of `--train`. The library takes them by the file's keys, such as `max-speed`. */
export function trainFromFlags(flags: TrainFlags): BrakingTrain {
  const fileKeyOf = (key: string): string => flagOf(key).slice('--'.length);
  const description = Object.fromEntries(Object.entries(flags).map(([key, value]) => [fileKeyOf(key), value]));
  return readTrain(flags.train, description);
}

/** A line for each assumption of the model's theorem that the train or the track does not meet. */
export function failedAssumptionText({ model }: BrakingTrain, failures: readonly string[]): string[] {
  return failures.map((failure) => `${model.theorem} does not apply: ${failure}`);
}
