// `railcheck bindings`: drafts the I/O list of a ladder program. The CSV is to be corrected and given back with
// `--bindings`, so all else goes to standard error.

import type { Command } from 'commander';
import { type BindingsOptions, draftBindings, type DraftRow } from '../../api/bindings.js';
import { withoutSheet } from '../../io/files.js';
import { checkDestination, writeAtomically } from '../../io/output-file.js';
import { counted } from '../../io/text.js';
import { ioListLines } from '../../railway/interlocking/draft/draft.js';
import {
  addNamingOptions,
  addOutputOptions,
  addReadingOptions,
  type CommonFlags,
  type NamingFlags,
  withNaming,
} from '../options/options.js';
import { type Terminal, withTerminal } from '../terminal/terminal.js';
import { findingText } from '../text/finding.js';
import { jsonDocument } from './shared/outcome.js';

interface Flags extends BindingsOptions, NamingFlags, CommonFlags {
  readonly output?: string;
}

export function addBindings(program: Command): void {
  const command = program
    .command('bindings')
    .description('Draft the I/O list that binds a ladder program to a layout, as CSV to be corrected')
    .argument('<layout>', 'a layout in YAML, JSON or railML')
    .requiredOption('--ladder <program>', 'ladder text, PLCopen XML or Rockwell L5X');
  addNamingOptions(command);
  addReadingOptions(command);
  command.option('-o, --output <file>', 'write to a file, and not to standard output');
  addOutputOptions(
    command,
    'railcheck bindings examples/layouts/junction.yaml --ladder examples/interlockings/junction.ladder',
  );
  command.action((path: string, flags: Flags) => withTerminal(flags, (terminal) => printDraft(path, flags, terminal)));
}

function printDraft(path: string, flags: Flags, terminal: Terminal): void {
  const { output, json } = flags;
  const inputs = [path, flags.ladder, flags.table, flags.bindings].filter((input) => typeof input === 'string');
  if (output !== undefined) checkDestination(output, [...inputs, ...inputs.map(withoutSheet)]);
  const draft = draftBindings(path, withNaming(flags));
  const lines = json ? [jsonDocument(undefined, draft)] : ioListLines(draft.bindings);
  if (output === undefined) terminal.printLines(lines);
  else writeAtomically(output, (append) => append(`${lines.join('\n')}\n`));
  if (json) return;
  for (const line of [...findingText(draft.findings), summaryOf(draft.bindings)]) terminal.warn(line);
}

function summaryOf(rows: readonly DraftRow[]): string {
  const count = (wanted: DraftRow['status']): number => rows.filter(({ status }) => status === wanted).length;
  const tally = `${count('guess')} guessed, ${count('missing')} not found, ${count('left-over')} left over`;
  return `Drafted ${counted(rows.length, 'row')}: ${tally}. Check them, and give the list with --bindings.`;
}
