// `railcheck run`: runs the commands in Maude files and those given with `-e`, and prints the answers as Maude would.
// With neither, it opens the prompt.

import type { Command } from 'commander';
import { environmentOf } from '../../../api/inputs/environment.js';
import { newScript, readInputs } from '../../../api/inputs/specification.js';
import { InputError } from '../../../io/diagnostic.js';
import { CommandRunner } from '../../../lang/verify/commands/runner.js';
import { addSearchOptions, type CommonFlags, reportingTo } from '../../options/options.js';
import { collectRepeated } from '../../options/values.js';
import { Terminal } from '../../terminal/terminal.js';
import { exitStatusOf, jsonDocument } from '../shared/outcome.js';
import { addRecordOptions, Recorder, type RecordFlags } from '../shared/record.js';
import { runPrompt } from './prompt.js';
import { runCommands } from './run-commands.js';

interface Flags extends CommonFlags, RecordFlags {
  readonly execute?: string[];
}

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description(
      "Run Maude and Real-Time Maude files, and print Maude's answers; with no file, read commands at a prompt",
    )
    .argument('[files...]')
    .option('-e, --execute <command>', 'a command to run after the files; may be repeated', collectRepeated);
  addRecordOptions(command);
  addSearchOptions(command, "railcheck run examples/pentagon.rtmaude -e 'trew pentagon in time <= 10'");
  command.action(runFilesOrPrompt);
}

async function runFilesOrPrompt(files: string[], flags: Flags): Promise<void> {
  const terminal = new Terminal(flags.quiet);
  try {
    if (files.length > 0 || flags.execute !== undefined) {
      process.exitCode = runFiles(files, flags, terminal);
    } else {
      rejectFlagsThatNeedFiles(flags);
      process.exitCode = await runPrompt(terminal, reportingTo(terminal, flags));
    }
  } finally {
    terminal.flush();
  }
}

function rejectFlagsThatNeedFiles(flags: Flags): void {
  for (const key of ['json', 'trace', 'report'] as const) {
    if (flags[key]) throw new InputError(`--${key} needs a file or -e`);
  }
}

/** The full stop may be left out of a command that is given with `-e`. A module and a `load` take none. */
function withFullStop(text: string): string {
  const endsCommand = /\s\.\s*\)?\s*$/.test(text);
  const endsModule = /\bend[a-z]+\s*\)?\s*$/.test(text);
  const isLoad = /^\s*s?load\s/.test(text);
  return endsCommand || endsModule || isLoad ? text : `${text} .`;
}

/** Gives the exit status. With `--json`, Maude's answers are gathered into the document. */
function runFiles(files: readonly string[], flags: Flags, terminal: Terminal): number {
  const execute = flags.execute?.map(withFullStop);
  const inputs = [...files, ...(execute ?? []).map((text) => ({ name: '-e', text }))];
  const lines: string[] = [];
  const gather = (line: string): void => {
    lines.push(line);
  };
  const environment = environmentOf(reportingTo(terminal, flags));
  const runner = new CommandRunner(environment, flags.json ? gather : terminal.print);
  const recorder = new Recorder(flags, terminal);
  const commands = recorder.readInputs(() => readInputs(newScript(environment), inputs));
  runCommands(runner, commands);
  if (flags.json) terminal.print(jsonDocument(runner.results, { lines }));
  recorder.write('specification', files, { execute }, runner);
  return exitStatusOf(runner.results);
}
