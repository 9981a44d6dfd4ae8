import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { fileError } from '../../../io/files.js';
import { counted } from '../../../io/text.js';
import { UNITS, type Values } from '../../../railway/braking/formulas/names.js';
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
import { colours, paintVerdict } from '../../terminal/style.js';
import { Terminal, writeLines } from '../../terminal/terminal.js';
import { indented, paragraphs, textTable } from '../../text/table.js';
import { exitStatusOf, jsonDocument } from '../shared/outcome.js';

function writeObligations(theorems: readonly Theorem[], folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError('write', folder, error);
  }
  for (const theorem of theorems)
    for (const obligation of theorem.obligations)
      writeLines([smtOf(theorem, obligation)], join(folder, `${theorem.name}-${obligation.name}.smt2`));
}

function proofText(results: readonly ProofResult[]): string[] {
  const counterexamples = results.map(({ name, overshoot }) =>
    overshoot === undefined
      ? []
      : [
          colours.bold(`Counterexample to ${name}`),
          ...indented([
            ...textTable(
              Object.entries(overshoot.values)
                .filter(([, value]) => value !== 0)
                .map(([key, value]) => [key, `${Number(value.toPrecision(7))} ${UNITS[key as keyof Values]}`]),
            ),
            `The train may drive for one cycle. It then brakes, and overshoots by ${Number(overshoot.metres.toPrecision(4))} m.`,
          ]),
        ],
  );
  const rows = results.map(({ verdict, name, theorem, obligations, reason }) => [
    paintVerdict(verdict),
    name,
    theorem,
    reason ??
      `${obligations.filter((each) => each.verdict === 'holds').length} of ${counted(obligations.length, 'obligation')} proved`,
  ]);
  return paragraphs([
    ...counterexamples,
    textTable([['verdict', 'model', 'theorem', ''].map((title) => colours.dim(title)), ...rows]),
  ]);
}

export function addProve(brake: Command): void {
  const command = brake
    .command('prove')
    .description('Prove with Z3 that the controllers are safe, for all real values of their parameters')
    .addOption(new Option('--model <names...>', 'only these').choices(MODEL_NAMES))
    .option('--without-reaction', 'take the braking distance alone as the margin')
    .option('--margin <formula>', "your own margin, such as 'speed^2 / (2 * (brake - slope)) + speed * cycle'")
    .option('--smt2 <folder>', 'write each obligation there, for any solver')
    .option('--timeout <seconds>', 'for everything together (default: 20 for each obligation)', parseSeconds);
  addOutputOptions(command, 'railcheck brake prove --model etcs --without-reaction').action(
    async (flags: ProofOptions & CommonFlags & { smt2?: string }) => {
      const terminal = new Terminal(flags.quiet);
      try {
        const theorems = theoremsOf(flags);
        if (flags.smt2 !== undefined) writeObligations(theorems, flags.smt2);
        const results = await prove(theorems, flags.timeout, terminal.status);
        for (const line of flags.json ? [jsonDocument(results)] : proofText(results)) terminal.print(line);
        process.exitCode = exitStatusOf(results);
      } finally {
        terminal.flush();
      }
    },
  );
}
