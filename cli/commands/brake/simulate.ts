// `railcheck brake simulate`: runs a train up to its end of authority under several controllers, and compares where it
// stops. The model's own controller comes first in every list, and only it decides the exit status.

import { type Command, Option } from 'commander';
import { InputError } from '../../../io/diagnostic.js';
import { checkDestination } from '../../../io/output-file.js';
import { notingReads, type Reads } from '../../../io/reads.js';
import { logLines } from '../../../railway/braking/monitor.js';
import type { BrakingRun } from '../../../railway/braking/run.js';
import {
  BASE_CONTROLLERS,
  simulateBraking,
  type Simulated,
  type SimulationOptions,
} from '../../../railway/braking/simulation.js';
import type { BrakingTrain } from '../../../railway/braking/train.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { untilInterrupted } from '../../terminal/interrupt.js';
import { type Terminal, withTerminal, writeLines } from '../../terminal/terminal.js';
import { headingRow, paragraphs, textTable } from '../../text/table.js';
import { EXIT_STATUS, jsonDocument } from '../shared/outcome.js';
import { brakingReport } from './report.js';
import { figureTables, objectiveText, summariseSweep } from './tables.js';
import { addTrainOptions, failedAssumptionText, type TrainFlags, trainFromFlags } from './train.js';
import { type DisplayUnits, unitsLike } from './units.js';

interface Flags extends SimulationOptions, TrainFlags, CommonFlags {
  readonly report?: string;
  readonly log?: string;
  readonly logged?: string;
}

export function addBrakeSimulate(brake: Command): void {
  const command = brake
    .command('simulate')
    .description(
      "Run a train up to its end of authority, under a model and under the FRA's base algorithm; this proves nothing",
    )
    .requiredOption('--speed <speed>', 'at position 0; the driver tries to keep it')
    .option('--authority <length>', 'the position of the end of authority')
    .option('--sweep <FROM..TO/STEP>', 'many ends of authority, such as 4000ft..8000ft/10ft')
    .option('--profile <csv>', 'the gradients and curves')
    .option('--euler-step <time>', "of the base algorithm's integration (default: 1s)")
    .option('--offset <length>', 'what the base algorithm adds to its prediction (default: 1000ft)')
    .option('--offset-time <time>', 'it also adds the distance run in this time (default: 10s)')
    .option('--report <file>', 'write the figures and their plots as one HTML file')
    .option('--log <csv>', 'write the run, as `brake monitor` reads it')
    .addOption(new Option('--logged <controller>', "whose run that is, if not the model's").choices(BASE_CONTROLLERS));
  addTrainOptions(command);
  addOutputOptions(
    command,
    'railcheck brake simulate --train examples/braking/freight.yaml --profile examples/braking/trough.csv --speed 60mph --authority 7910ft',
  );
  command.action((flags: Flags) => withTerminal(flags, (terminal) => runSimulation(flags, terminal)));
}

function runSimulation(flags: Flags, terminal: Terminal): void {
  rejectIncompleteLogFlags(flags);
  const reads: Reads = new Map();
  const train = notingReads(reads, () => trainFromFlags(flags));
  const simulated = notingReads(reads, () => untilInterrupted(() => simulateBraking(train, flags)));
  for (const destination of [flags.report, flags.log]) {
    if (destination !== undefined) checkDestination(destination, [...reads.keys()]);
  }

  const units = unitsLike(flags.authority ?? flags.sweep);
  if (flags.json) terminal.print(simulationJson(train, simulated));
  else terminal.printLines(simulationText(train, simulated, units));
  if (flags.log !== undefined) {
    const logged = simulated.runs.find(({ controller }) => controller === flags.logged) ?? simulated.runs[0];
    writeLines(logLines(logged), flags.log);
  }
  if (flags.report !== undefined) writeLines([brakingReport(train, simulated, units, flags, reads)], flags.report);
  process.exitCode = exitStatusOfSimulation(simulated);
}

function rejectIncompleteLogFlags({ log, logged, authority }: Flags): void {
  const lacksLog = logged !== undefined && log === undefined;
  const lacksAuthority = log !== undefined && authority === undefined;
  if (lacksLog || lacksAuthority) throw new InputError('--logged needs --log, and --log needs --authority');
}

function exitStatusOfSimulation({ runs, sweep, failedAssumptions }: Simulated): number {
  const runsOfModel = [...runs.slice(0, 1), ...(sweep[0] ?? [])];
  if (runsOfModel.some(({ outcome }) => outcome === 'overshoot')) return EXIT_STATUS.violated;
  return failedAssumptions.length > 0 ? EXIT_STATUS.unknown : EXIT_STATUS.holds;
}

function simulationJson(train: BrakingTrain, { runs, sweep, objective, failedAssumptions }: Simulated): string {
  const withoutSamples = (run: BrakingRun): object => ({ ...run, samples: undefined });
  return jsonDocument([], {
    model: train.modelName,
    objective,
    failedAssumptions,
    runs: runs.map(withoutSamples),
    sweep: sweep.map((swept) => ({ ...summariseSweep(swept), runs: swept.map(withoutSamples) })),
  });
}

function simulationText(train: BrakingTrain, simulated: Simulated, units: DisplayUnits): string[] {
  const tables = figureTables(simulated, units).map(({ titles, rows }) =>
    textTable([headingRow(titles), ...rows], [1, 2, 3]),
  );
  const closing = [objectiveText(simulated, units), ...failedAssumptionText(train, simulated.failedAssumptions)];
  return paragraphs([...tables, closing]);
}
