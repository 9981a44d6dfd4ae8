// A check as a project writes it. Its options are read by the command line's own definitions.

import { Command, InvalidArgumentError, type Option } from 'commander';
import type { CheckOptions } from '../../../api/inputs/specification.js';
import { InputError } from '../../../io/diagnostic.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Location } from '../../../io/text.js';
import type { Prepared } from '../shared/checking.js';
import { addAudit, prepareAudit } from '../audit.js';
import { addCheck, prepareAnyCheck } from '../check.js';
import { addLint, prepareLint } from '../lint.js';
import { commaSeparated, type NamingFlags, repeated } from '../../options/options.js';

const COMMANDS = {
  check: { add: addCheck, prepare: prepareAnyCheck },
  audit: { add: addAudit, prepare: prepareAudit },
  lint: { add: addLint, prepare: prepareLint },
};
export const COMMAND_NAMES = Object.keys(COMMANDS) as (keyof typeof COMMANDS)[];

/** A job writes no file, and how much memory it may take is for the machine that runs it to say. */
const NOT_FOR_JOBS = ['trace', 'report', 'certificate', 'json', 'quiet', 'max-memory'];

export interface Request {
  readonly command: keyof typeof COMMANDS;
  readonly file?: string;
  /** By their long names without the dashes, with their values as they would be typed. */
  readonly options: Readonly<Record<string, string | readonly string[]>>;
}

type Flags = Record<string, unknown> & NamingFlags & Pick<CheckOptions, 'sweep'>;

export const preparationOf = ({ command }: Request): ((path: string, flags: object) => Prepared) =>
  COMMANDS[command].prepare;

function valueOf(option: Option, texts: readonly string[]): unknown {
  const parse = option.parseArg as ((text: string, earlier: unknown) => unknown) | undefined;
  const isList = option.name() === 'name' || parse === repeated || parse === commaSeparated;
  if (texts.length > 1 && !isList) throw new InvalidArgumentError('Expected one value, and not a list.');
  if (!option.isBoolean()) return texts.reduce<unknown>((value, text) => parse?.(text, value) ?? text, undefined);
  if (!/^(true|yes|false|no)$/i.test(texts[0])) throw new InvalidArgumentError('Expected true or false.');
  return /^[ty]/i.test(texts[0]) || undefined;
}

export function flagsOf({ command, options }: Request, locate?: (key: string) => Location): Flags {
  const known = COMMANDS[command].add(new Command()).options;
  const flags: Flags = Object.fromEntries(known.map((option) => [option.attributeName(), option.defaultValue]));
  for (const [key, given] of Object.entries(options)) {
    if (NOT_FOR_JOBS.includes(key)) throw new InputError(`\`${key}\` is not for a check in a batch`, locate?.(key));
    const option = known.find((each) => each.name() === key);
    const names = [...known.map((each) => each.name()), 'naming'];
    if (option === undefined)
      throw new InputError(`\`${command}\` has no option \`${key}\``, locate?.(key), didYouMean(key, names));
    try {
      flags[option.attributeName()] = valueOf(option, [given].flat());
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      throw new InputError(`\`${key}\` cannot be \`${[given].flat().join(', ')}\``, locate?.(key), error.message);
    }
  }
  return Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
}
