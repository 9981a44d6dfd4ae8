// The options that the `etcs` commands share.

import { InvalidArgumentError, Option } from 'commander';
import { KINDS, type TransmissionKind } from '../../../railway/etcs/codec/grammar.js';
import type { Version } from '../../../railway/etcs/codec/variables.js';

/** What bits are to be read or written as. */
export interface CodingFlags {
  readonly as?: TransmissionKind;
  readonly systemVersion?: Version;
}

/** A minor version, as in 2.1, is accepted and ignored. */
function parseSystemVersion(text: string): number {
  if (!/^[12](\.\d)?$/.test(text)) throw new InvalidArgumentError('Expected 1 or 2.');
  return parseInt(text);
}

export function systemVersionOption(): Option {
  return new Option('--system-version <version>', '1 or 2 (default: the one that fits)').argParser(parseSystemVersion);
}

export function transmissionKindOption(): Option {
  return new Option('--as <kind>', 'what it is; a packet goes from the track to the train').choices(KINDS);
}
