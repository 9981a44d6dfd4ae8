// Reads what is to be audited: a ladder program with its conditions, or an AIGER circuit, which has its own properties.

import { createHash } from 'node:crypto';
import type { Claim } from '../../checker/certificates/certificate.js';
import { aigerBytes, type AigerModel, readAiger } from '../../checker/circuit/aiger.js';
import { not } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import { InputError } from '../../io/diagnostic.js';
import { decodeSource, type Input, readBytes, readInput } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { sourceText, type SourceText } from '../../io/text.js';
import { parseDuration } from '../../ladder/model/duration.js';
import type { Program, Requirements } from '../../ladder/model/program.js';
import type { ReadOptions } from '../../ladder/readers/common/builder.js';
import { readProgram } from '../../ladder/readers/read.js';
import { type ConditionSources, readRequirements } from '../../ladder/readers/text/conditions.js';

type OneOrMore<Item> = Item | readonly Item[];

export interface ProgramOptions extends Omit<ReadOptions, 'scanTime'> {
  /** The time from one scan to the next, such as `100ms`. With it, timers are exact. */
  readonly scanTime?: string;
}

export interface AuditInputOptions extends ProgramOptions {
  /** Files of conditions. */
  readonly conditions?: OneOrMore<Input>;
  /** Conditions, each as one expression. */
  readonly always?: OneOrMore<string>;
  /** Assumptions about inputs, each as one expression. */
  readonly assume?: OneOrMore<string>;
}

export interface LadderInput {
  readonly program: Program;
  readonly requirements: Requirements;
  /** The texts that the requirements were read from. */
  readonly sources: ConditionSources;
}

const LADDER_ONLY_OPTIONS = ['conditions', 'always', 'assume', 'scanTime', 'program', 'input'] as const;

/** `moreConditions` writes a further file of conditions, once the program is known. */
export function readAuditInput(
  input: Input,
  options: AuditInputOptions,
  budget: Budget,
  moreConditions?: (program: Program) => SourceText,
): LadderInput | AigerModel {
  const name = typeof input === 'string' ? input : (input.name ?? 'text');
  const bytes = typeof input === 'string' ? readBytes(input) : Buffer.from(input.text);
  const isBinaryAiger = /^aig \d/.test(bytes.toString('latin1', 0, 5));
  const source = isBinaryAiger ? undefined : decodeSource(name, bytes);
  if (source !== undefined && !isTextAiger(source)) return readLadder(source, options, moreConditions);
  const stray = LADDER_ONLY_OPTIONS.find((key) => listOf(options[key]).length > 0);
  if (stray !== undefined)
    throw new InputError(`${optionName(stray)} is for ladder programs; an AIGER file has its own properties`);
  return readAiger(name, bytes, budget);
}

export function isLadder(input: LadderInput | AigerModel): input is LadderInput {
  return 'program' in input;
}

function isTextAiger({ name, text }: SourceText): boolean {
  return /^\s*aag\s+\d/.test(text) || /\.a[ai]g$/i.test(name);
}

function readLadder(
  source: SourceText,
  options: AuditInputOptions,
  moreConditions?: (program: Program) => SourceText,
): LadderInput {
  const program = programOf(source, options);
  const files = listOf(options.conditions).map(readInput);
  if (moreConditions !== undefined) files.push(moreConditions(program));
  const sources = {
    files,
    always: optionTexts('always', options.always),
    assume: optionTexts('assume', options.assume),
  };
  return { program, requirements: readRequirements(program, sources), sources };
}

/** Reads a ladder program in any of its formats, with the options as the user gives them. */
export function programOf(source: SourceText, options: ProgramOptions): Program {
  const scanTime = options.scanTime === undefined ? undefined : parseDuration(options.scanTime);
  if (options.scanTime !== undefined && !scanTime)
    throw new InputError(
      `${optionName('scanTime')}: \`${options.scanTime}\` is not a time above 0 with a unit, such as 100ms`,
    );
  return readProgram(source, { ...options, scanTime });
}

/** The values of an option that may be absent, single or a list. */
export function listOf<Item>(values: OneOrMore<Item> | undefined): FlatArray<OneOrMore<Item>[], 1>[] {
  const nested: OneOrMore<Item>[] = [values ?? []];
  return nested.flat();
}

/** The values of an option, as texts to be parsed. An error in one gives the option's name in place of a file's. */
export function optionTexts(key: string, texts: OneOrMore<string> | undefined): SourceText[] {
  return listOf(texts).map((text) => sourceText(optionName(key), text));
}

/** What is to be proved of an AIGER circuit: that none of its bad states can be reached. */
export function claimOf({ circuit, bad }: AigerModel): Claim {
  return {
    circuit,
    properties: bad.map(({ name, literal }) => ({ name, literal: not(literal) })),
    // Only a certificate needs the digest, so it is not computed until it is read.
    get digest() {
      return createHash('sha256')
        .update(aigerBytes(circuit, bad, true))
        .digest('hex');
    },
  };
}
