import { type Command, Option } from 'commander';
import { InputError } from '../../../io/diagnostic.js';
import { checkDestination } from '../../../io/output-file.js';
import { notingReads, type Reads } from '../../../io/reads.js';
import { logLines } from '../../../railway/braking/monitor.js';
import { BASE_CONTROLLERS, simulateBraking, type SimulationOptions } from '../../../railway/braking/simulation.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { untilInterrupted } from '../../terminal/interrupt.js';
import { colours } from '../../terminal/style.js';
import { withTerminal, writeLines } from '../../terminal/terminal.js';
import { paragraphs, textTable } from '../../text/table.js';
import { EXIT_STATUS, jsonDocument } from '../shared/outcome.js';
import { addTrainOptions, assumptionLines, type TrainFlags, trainOf, Units } from './options.js';
import { brakingReport } from './report.js';
import { objectiveText, summaryOf, tablesOf } from './tables.js';

type Flags = SimulationOptions & TrainFlags & CommonFlags & { report?: string; log?: string; logged?: string };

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
  addOutputOptions(
    addTrainOptions(command),
    'railcheck brake simulate --train examples/braking/freight.yaml --profile examples/braking/trough.csv --speed 60mph --authority 7910ft',
  ).action((flags: Flags) =>
    withTerminal(flags, (terminal) => {
      if (flags.log === undefined ? flags.logged : flags.authority === undefined)
        throw new InputError('--logged needs --log, and --log needs --authority');
      const reads: Reads = new Map();
      const train = notingReads(reads, () => trainOf(flags));
      const simulated = notingReads(reads, () => untilInterrupted(() => simulateBraking(train, flags)));
      for (const path of [flags.report, flags.log]) if (path !== undefined) checkDestination(path, [...reads.keys()]);
      const { runs, sweep, objective, failedAssumptions } = simulated;
      const units = new Units(flags.authority, flags.sweep);
      const bare = (run: object): object => ({ ...run, samples: undefined });
      const document = {
        model: train.modelName,
        objective,
        failedAssumptions,
        runs: runs.map(bare),
        sweep: sweep.map((own) => ({ ...summaryOf(own), runs: own.map(bare) })),
      };
      const tables = tablesOf(simulated, units).map(([heading, ...rows]) =>
        textTable([heading.map((title) => colours.dim(title)), ...rows], [1, 2, 3]),
      );
      const closing = [objectiveText(simulated, units), ...assumptionLines(train, failedAssumptions)];
      for (const line of flags.json ? [jsonDocument([], document)] : paragraphs([...tables, closing]))
        terminal.print(line);
      if (flags.log !== undefined)
        writeLines(logLines(runs.find(({ controller }) => controller === flags.logged) ?? runs[0]), flags.log);
      if (flags.report !== undefined) writeLines([brakingReport(train, simulated, units, flags, reads)], flags.report);
      const overshoots = [runs[0], ...(sweep[0] ?? [])].some((run) => run?.outcome === 'overshoot');
      process.exitCode = overshoots ? EXIT_STATUS.violated : failedAssumptions.length > 0 ? EXIT_STATUS.unknown : 0;
    }),
  );
}
