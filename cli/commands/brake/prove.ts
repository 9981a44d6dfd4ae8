// `railcheck brake prove`: proves the safety theorem of each braking model with Z3, or shows a train that overshoots.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { fileError } from '../../../io/files.js';
import { counted } from '../../../io/text.js';
import { UNITS } from '../../../railway/braking/formulas/names.js';
import { MODEL_NAMES } from '../../../railway/braking/models/catalogue.js';
import {
  type ProofOptions,
  type ProofResult,
  prove,
  smtOf,
  type Theorem,
  theoremsOf,
} from '../../../railway/braking/proof/prove.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { parseSeconds } from '../../options/values.js';
import { paintVerdict } from '../../terminal/style.js';
import { Terminal, writeLines } from '../../terminal/terminal.js';
import { headingRow, paragraphs, textTable, titledBlock } from '../../text/table.js';
import { exitStatusOf, jsonDocument } from '../shared/outcome.js';

type Flags = ProofOptions & CommonFlags & { readonly smt2?: string };

export function addBrakeProve(brake: Command): void {
  const command = brake
    .command('prove')
    .description('Prove with Z3 that the controllers are safe, for all real values of their parameters')
    .addOption(new Option('--model <names...>', 'only these').choices(MODEL_NAMES))
    .option('--without-reaction', 'take the braking distance alone as the margin')
    .option('--margin <formula>', "your own margin, such as 'speed^2 / (2 * (brake - slope)) + speed * cycle'")
    .option('--smt2 <folder>', 'write each obligation there, for any solver')
    .option('--timeout <seconds>', 'for everything together (default: 20 for each obligation)', parseSeconds);
  addOutputOptions(command, 'railcheck brake prove --model etcs --without-reaction');
  command.action(runProofs);
}

async function runProofs(flags: Flags): Promise<void> {
  const terminal = new Terminal(flags.quiet);
  try {
    const theorems = theoremsOf(flags);
    if (flags.smt2 !== undefined) writeObligations(theorems, flags.smt2);
    const results = await prove(theorems, flags.timeout, terminal.status);
    if (flags.json) terminal.print(jsonDocument(results));
    else terminal.printLines(proofText(results));
    process.exitCode = exitStatusOf(results);
  } finally {
    terminal.flush();
  }
}

function writeObligations(theorems: readonly Theorem[], folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
  for (const theorem of theorems) {
    for (const obligation of theorem.obligations)
      writeLines([smtOf(theorem, obligation)], join(folder, `${theorem.name}-${obligation.name}.smt2`));
  }
}

function roundToDigits(value: number, significantDigits: number): number {
  return Number(value.toPrecision(significantDigits));
}

/** The quantities that are 0 are left out. */
function counterexampleText({ name, overshoot }: ProofResult): string[] {
  if (overshoot === undefined) return [];
  const unitOf: Readonly<Record<string, string>> = UNITS;
  const rows = Object.entries(overshoot.values)
    .filter(([, value]) => value !== 0)
    .map(([quantity, value]) => [quantity, `${roundToDigits(value, 7)} ${unitOf[quantity]}`]);
  const metres = roundToDigits(overshoot.metres, 4);
  return titledBlock(`Counterexample to ${name}`, [
    ...textTable(rows),
    `The train may drive for one cycle. It then brakes, and overshoots by ${metres} m.`,
  ]);
}

function verdictRow({ verdict, name, theorem, obligations, reason }: ProofResult): string[] {
  const provedCount = obligations.filter((obligation) => obligation.verdict === 'holds').length;
  const grounds = reason ?? `${provedCount} of ${counted(obligations.length, 'obligation')} proved`;
  return [paintVerdict(verdict), name, theorem, grounds];
}

function proofText(results: readonly ProofResult[]): string[] {
  const table = textTable([headingRow(['verdict', 'model', 'theorem', '']), ...results.map(verdictRow)]);
  return paragraphs([...results.map(counterexampleText), table]);
}
