import type { Command as Program } from 'commander';
import { environmentOf } from '../../../api/inputs/environment.js';
import { newScript, readInputs } from '../../../api/inputs/specification.js';
import { InputError } from '../../../io/diagnostic.js';
import { CommandRunner } from '../../../lang/verify/commands/runner.js';
import type { Command } from '../../../lang/verify/script/command.js';
import { addSearchOptions, type CommonFlags, reportingTo } from '../../options/options.js';
import { collectRepeated } from '../../options/values.js';
import { Terminal } from '../../terminal/terminal.js';
import { exitStatusOf, jsonDocument } from '../shared/outcome.js';
import { addRecordOptions, Recorder, type RecordFlags } from '../shared/record.js';
import { prompt } from './prompt.js';
import { runCommands } from './run-commands.js';

/** On the command line, the full stop may be left out. */
function completed(command: string): string {
  return /(\s\.|\s\.\s*\)|\bend[a-z]+\s*\)?)\s*$|^\s*s?load\s/.test(command) ? command : `${command} .`;
}

export function addRun(program: Program): void {
  const command = program
    .command('run')
    .description(
      "Run Maude and Real-Time Maude files, and print Maude's answers; with no file, read commands at a prompt",
    )
    .argument('[files...]')
    .option('-e, --execute <command>', 'a command to run after the files; may be repeated', collectRepeated);
  addSearchOptions(
    addRecordOptions(command),
    "railcheck run examples/pentagon.rtmaude -e 'trew pentagon in time <= 10'",
  ).action(async (files: string[], flags: CommonFlags & RecordFlags & { execute?: string[] }) => {
    const terminal = new Terminal(flags.quiet);
    const options = reportingTo(terminal, flags);
    const execute = flags.execute?.map(completed);
    const inputs = [...files, ...(execute ?? []).map((text) => ({ name: '-e', text }))];
    try {
      if (inputs.length === 0) {
        for (const key of ['json', 'trace', 'report'] as const)
          if (flags[key]) throw new InputError(`--${key} needs a file or -e`);
        process.exitCode = await prompt(terminal, options);
        return;
      }
      const environment = environmentOf(options);
      const lines: string[] = [];
      const runner = new CommandRunner(environment, flags.json ? (line) => void lines.push(line) : terminal.print);
      const recorder = new Recorder(flags, terminal);
      runCommands(
        runner,
        recorder.readInputs(() => readInputs(newScript(environment), inputs)),
      );
      if (flags.json) terminal.print(jsonDocument(runner.results, { lines }));
      recorder.write('specification', files, { execute }, runner);
      process.exitCode = exitStatusOf(runner.results);
    } finally {
      terminal.flush();
    }
  });
}
