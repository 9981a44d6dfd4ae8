import { type Command, Option } from 'commander';
import { FOOT, MILE_PER_HOUR } from '../../../io/quantities.js';
import { MODEL_NAMES } from '../../../railway/braking/models/catalogue.js';
import {
  readTrain,
  type BrakingTrain,
  TRAIN_QUANTITIES,
  type TrainDescription,
} from '../../../railway/braking/train.js';
import { flagOf } from '../../options/flags.js';
import { parsePositiveNumber } from '../../options/values.js';
import { formatCount } from '../../terminal/style.js';

export interface TrainFlags {
  readonly train?: string;
}

export function addTrainOptions(command: Command): Command {
  command
    .option('--train <file>', 'a YAML file with any of the options that describe the train')
    .addOption(new Option('--model <name>', 'the controller').choices(MODEL_NAMES));
  for (const [key, [dimension, text]] of Object.entries(TRAIN_QUANTITIES))
    command.option(`--${key} <${dimension.replaceAll(' ', '-')}>`, text);
  return command
    .option('--axles <count>', "gives the first two of Davis's terms the FRA's values", parsePositiveNumber)
    .option('--target-speed <speed>', 'what is allowed at the end of authority (default: 0)')
    .option('--gradient <gradient>', 'uphill, such as 5‰ or -0.5%, and the same throughout')
    .option('--steepest <gradient>', 'what the controller must allow for, uphill and downhill');
}

export function trainOf(flags: TrainFlags): BrakingTrain {
  return readTrain(
    flags.train,
    Object.fromEntries(Object.entries(flags).map(([key, value]) => [flagOf(key).slice(2), value])) as TrainDescription,
  );
}

/** Answers are in US units if the question is. */
export class Units {
  readonly length: readonly [name: string, factor: number];
  readonly speed: readonly [name: string, factor: number];

  constructor(...given: (string | undefined)[]) {
    const isUs = /ft|mi|yd|mph/i.test(given.find((text) => text !== undefined) ?? '');
    [this.length, this.speed] = isUs
      ? [
          ['ft', FOOT],
          ['mph', MILE_PER_HOUR],
        ]
      : [
          ['m', 1],
          ['km/h', 1 / 3.6],
        ];
  }

  readonly show = (metres: number | undefined): string => {
    const [name, factor] = this.length;
    const number = (metres ?? 0) / factor;
    return metres === undefined ? '' : `${Math.abs(number) < 9.95 ? number.toFixed(1) : formatCount(number)} ${name}`;
  };
}

export function assumptionLines({ model }: BrakingTrain, failed: readonly string[]): string[] {
  return failed.map((failure) => `${model.theorem} does not apply: ${failure}`);
}
