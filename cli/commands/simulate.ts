// `railcheck simulate`: shows one random run of a specification.

import type { Command } from 'commander';
import { simulate, type SimulateOptions } from '../../api/simulate.js';
import { addSearchOptions, type CommonFlags, reportingTo } from '../options/options.js';
import { parseWholeNumber } from '../options/values.js';
import { untilInterrupted } from '../terminal/interrupt.js';
import { type Terminal, withTerminal } from '../terminal/terminal.js';
import { traceText } from '../text/trace.js';
import { jsonDocument } from './shared/outcome.js';
import { addRecordOptions, Recorder, type RecordFlags } from './shared/record.js';

type Flags = SimulateOptions & CommonFlags & RecordFlags;

/** By what ended the run. */
const CLOSING_SENTENCES = {
  steps: 'The run could go on.',
  'time-bound': 'The run has reached the time bound.',
  deadlock: 'The run ends in a deadlock.',
};

export function addSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('Show one random run of a specification; this checks nothing')
    .argument('<spec>', 'a Maude or Real-Time Maude file')
    .option('--init <term>', 'the initial state')
    .option('--steps <count>', 'how many steps to take (default: 100, or up to the time bound)', parseWholeNumber)
    .option('--time-bound <time>', 'run up to this elapsed time')
    .option('--seed <number>', 'the same seed gives the same run (default: 1)', parseWholeNumber);
  addRecordOptions(command);
  addSearchOptions(command, 'railcheck simulate examples/pentagon.rtmaude --time-bound 30 --seed 7');
  command.action((path: string, flags: Flags) =>
    withTerminal(flags, (terminal) => runSimulation(path, flags, terminal)),
  );
}

function runSimulation(path: string, flags: Flags, terminal: Terminal): void {
  const options = reportingTo(terminal, flags);
  const recorder = new Recorder(flags, terminal);
  const simulation = recorder.readInputs(() => untilInterrupted(() => simulate(path, options)));
  const { trace, end, seed } = simulation;
  if (flags.json) terminal.print(jsonDocument([], simulation));
  else terminal.printLines([...traceText(trace), '', `${CLOSING_SENTENCES[end]} Its seed is ${seed}.`]);
  recorder.write('specification', [path], flags, { results: [], trace });
}
