// What an audit is about: a ladder program with its conditions, or an AIGER circuit.

import { createHash } from 'node:crypto';
import type { Claim } from '../../checker/certificates/certificate.js';
import { aigerBytes, type AigerModel, readAiger } from '../../checker/circuit/aiger.js';
import { not } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import { InputError } from '../../io/diagnostic.js';
import { decodeSource, type Input, readBytes, readInput } from '../../io/files.js';
import { sourceText, type SourceText } from '../../io/text.js';
import { parseDuration } from '../../ladder/model/duration.js';
import type { Program, Requirements } from '../../ladder/model/program.js';
import type { ReadOptions } from '../../ladder/readers/common/builder.js';
import { readProgram } from '../../ladder/readers/read.js';
import { type ConditionSources, readRequirements } from '../../ladder/readers/text/conditions.js';

type OneOrMore<Item> = Item | readonly Item[];

export interface ProgramOptions extends Omit<ReadOptions, 'scanTime'> {
  /** Such as `100ms`. With it, timers are exact. */
  readonly scanTime?: string;
}

export interface AuditInputOptions extends ProgramOptions {
  readonly conditions?: OneOrMore<Input>;
  /** Conditions, each as one expression. */
  readonly always?: OneOrMore<string>;
  /** Assumptions about inputs, each as one expression. */
  readonly assume?: OneOrMore<string>;
}

export interface LadderInput {
  readonly program: Program;
  readonly requirements: Requirements;
  readonly sources: ConditionSources;
}

export function optionTexts(option: string, texts: OneOrMore<string> = []): SourceText[] {
  return [texts].flat().map((text) => sourceText(`--${option}`, text));
}

export function programOf(source: SourceText, options: ProgramOptions): Program {
  const scanTime = options.scanTime === undefined ? undefined : parseDuration(options.scanTime);
  if (options.scanTime !== undefined && !scanTime)
    throw new InputError(`--scan-time: \`${options.scanTime}\` is not a time above 0 with a unit, such as 100ms`);
  return readProgram(source, { ...options, scanTime });
}

export function readAuditInput(
  input: Input,
  options: AuditInputOptions,
  budget: Budget,
  moreConditions?: (program: Program) => SourceText,
): LadderInput | AigerModel {
  const [name, bytes] =
    typeof input === 'string' ? [input, readBytes(input)] : [input.name ?? 'text', Buffer.from(input.text)];
  const source = /^aig \d/.test(bytes.toString('latin1', 0, 5)) ? undefined : decodeSource(name, bytes);
  if (source === undefined || /^\s*aag\s+\d/.test(source.text) || /\.a[ai]g$/i.test(name)) {
    const stray = (['conditions', 'always', 'assume', 'scanTime', 'program', 'input'] as const).find(
      (key) => [options[key] ?? []].flat().length > 0,
    );
    if (stray !== undefined)
      throw new InputError(
        `--${stray.replace('T', '-t')} is for ladder programs; an AIGER file has its own properties`,
      );
    return readAiger(name, bytes, budget);
  }
  const program = programOf(source, options);
  const files = [options.conditions ?? []]
    .flat()
    .map(readInput)
    .concat(moreConditions?.(program) ?? []);
  const sources = {
    files,
    always: optionTexts('always', options.always),
    assume: optionTexts('assume', options.assume),
  };
  return { program, requirements: readRequirements(program, sources), sources };
}

export function claimOf({ circuit, bad }: AigerModel): Claim {
  const properties = bad.map(({ name, literal: signal }) => ({ name, literal: not(signal) }));
  return {
    circuit,
    properties,
    get digest() {
      return createHash('sha256')
        .update(aigerBytes(circuit, bad, true))
        .digest('hex');
    },
  };
}
