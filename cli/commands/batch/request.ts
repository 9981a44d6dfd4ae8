// A check as a project file asks for it. Its options are read by the command line's own definitions, so an option that
// is added to `check`, `audit` or `lint` can be used in a project too.

import { Command, InvalidArgumentError, type Option } from 'commander';
import type { CheckOptions } from '../../../api/inputs/specification.js';
import { InputError } from '../../../io/diagnostic.js';
import { required } from '../../../io/required.js';
import { didYouMean } from '../../../io/spelling.js';
import type { Location } from '../../../io/text.js';
import type { NamingFlags } from '../../options/options.js';
import { COLLECTING_PARSERS } from '../../options/values.js';
import { addAudit, prepareAudit } from '../audit.js';
import { addCheck, prepareAnyCheck } from '../check.js';
import { addLint, prepareLint } from '../lint.js';
import type { PreparedCheck } from '../shared/checking.js';

export const BATCH_COMMANDS = ['check', 'audit', 'lint'] as const;
export type BatchCommand = (typeof BATCH_COMMANDS)[number];

export interface CheckRequest {
  readonly command: BatchCommand;
  readonly file?: string;
  /** By their long names without the dashes, with their values as they would be typed. */
  readonly options: Readonly<Record<string, string | readonly string[]>>;
}

type Flags = Record<string, unknown> & NamingFlags & Pick<CheckOptions, 'sweep'>;

const ADD_COMMAND = { check: addCheck, audit: addAudit, lint: addLint };

/** A job writes no file, and how much memory it may take is for the machine that runs it to say. */
const NOT_FOR_JOBS = ['trace', 'report', 'certificate', 'json', 'quiet', 'max-memory'];

/** Reads a request's inputs as its command does. */
export function prepareRequest({ command, file }: CheckRequest, flags: object): PreparedCheck {
  if (command === 'lint') return prepareLint(file, flags);
  const path = required(file, `the file to ${command}`);
  return command === 'check' ? prepareAnyCheck(path, flags) : prepareAudit(path, flags);
}

/** A switch that is off has no value, as if it had not been given. */
function parseSwitch(text: string): true | undefined {
  if (/^(true|yes)$/i.test(text)) return true;
  if (/^(false|no)$/i.test(text)) return undefined;
  throw new InvalidArgumentError('Expected true or false.');
}

/** The value that Commander would give to an option that was typed once with each of the texts. */
function parseTexts(option: Option, texts: readonly string[]): unknown {
  if (texts.length > 1 && !COLLECTING_PARSERS.has(option.parseArg))
    throw new InvalidArgumentError('Expected one value, and not a list.');
  if (option.isBoolean()) return parseSwitch(texts[0]);
  let value: unknown;
  for (const text of texts) value = option.parseArg?.(text, value) ?? text;
  return value;
}

/** Parses a request's options, and adds the command's defaults. `locate` gives an option's place in the project. */
export function flagsOf({ command, options }: CheckRequest, locate?: (key: string) => Location): Flags {
  const known = ADD_COMMAND[command](new Command()).options;
  const flags: Flags = Object.fromEntries(known.map((option) => [option.attributeName(), option.defaultValue]));
  for (const [key, given] of Object.entries(options)) {
    if (NOT_FOR_JOBS.includes(key)) throw new InputError(`\`${key}\` is not for a check in a batch`, locate?.(key));
    const option = known.find((each) => each.name() === key);
    if (option === undefined) {
      const hint = didYouMean(key, [...known.map((each) => each.name()), 'naming']);
      throw new InputError(`\`${command}\` has no option \`${key}\``, locate?.(key), hint);
    }
    const texts = [given].flat();
    try {
      flags[option.attributeName()] = parseTexts(option, texts);
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      throw new InputError(`\`${key}\` cannot be \`${texts.join(', ')}\``, locate?.(key), error.message);
    }
  }
  return Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
}
