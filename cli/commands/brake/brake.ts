import type { Command } from 'commander';
import { FOOT } from '../../../io/quantities.js';
import { brakingDistances, type DistanceOptions } from '../../../railway/braking/distance.js';
import { monitor, type MonitorOptions } from '../../../railway/braking/monitor.js';
import { addExample, addOutputOptions, type CommonFlags } from '../../options/options.js';
import { formatCount, paintVerdict } from '../../terminal/style.js';
import { withTerminal } from '../../terminal/terminal.js';
import { textTable } from '../../text/table.js';
import { EXIT_STATUS, jsonDocument } from '../shared/outcome.js';
import { addTrainOptions, assumptionLines, type TrainFlags, trainOf, Units } from './options.js';
import { addProve } from './prove.js';
import { addBrakeSimulate } from './simulate.js';

const DISTANCE_EXAMPLE =
  'railcheck brake distance --train examples/braking/passenger.yaml --speed 100km/h --gradient=-5‰';

function addDistance(brake: Command): void {
  const command = brake
    .command('distance')
    .description('How far before its end of authority a train must begin to brake')
    .requiredOption('--speed <speed>', 'the speed of the train')
    .option('--acceleration <acceleration>', 'what the driver asks for in this cycle (default: the maximum)');
  addOutputOptions(addTrainOptions(command), DISTANCE_EXAMPLE).action(
    (flags: DistanceOptions & TrainFlags & CommonFlags) =>
      withTerminal(flags, (terminal) => {
        const train = trainOf(flags);
        const distances = brakingDistances(train, flags);
        const { metres, controllable, service, earliness, failedAssumptions } = distances;
        const rows = [
          [metres, 'before the end of authority, braking must begin'],
          [controllable, 'is the least authority that can be kept to'],
          [service, 'is the same with the service brake alone'],
          [earliness, 'early at the most, the penalty brake has done its work'],
        ] as const;
        const lines = textTable(
          rows.flatMap(([value, text]) =>
            value === undefined ? [] : [[`${value.toFixed(1)} m`, `${formatCount(value / FOOT)} ft`, text]],
          ),
          [0, 1],
        );
        const failures = assumptionLines(train, failedAssumptions);
        if (flags.json) failures.forEach(terminal.warn);
        for (const line of flags.json
          ? [jsonDocument(undefined, { model: train.modelName, ...distances })]
          : [...lines, ...failures])
          terminal.print(line);
        process.exitCode = metres === undefined ? EXIT_STATUS.unknown : 0;
      }),
  );
}

function addMonitor(brake: Command): void {
  const command = brake
    .command('monitor')
    .description('Judge each decision of a recorded run by a model, and find the first that is unsafe')
    .argument(
      '<log>',
      'CSV with the columns time, position, speed, acceleration, and perhaps braking, authority and gradient',
    )
    .option('--authority <length>', 'the end of authority, where the log has none')
    .option('--profile <csv>', 'the gradients and curves');
  addOutputOptions(
    addTrainOptions(command),
    'railcheck brake monitor examples/braking/late-run.csv --train examples/braking/freight.yaml --profile examples/braking/trough.csv --steepest 1%',
  ).action((log: string, flags: MonitorOptions & TrainFlags & CommonFlags) =>
    withTerminal(flags, (terminal) => {
      const train = trainOf(flags);
      const { verdict, ...monitored } = monitor(log, train, flags);
      const { decisions, firstUnsafe, failedAssumptions, unreadColumns } = monitored;
      const least = decisions.reduce((first, second) => (second.robustness < first.robustness ? second : first));
      const unsafe = decisions.filter(({ fault }) => fault !== undefined).length;
      const result = {
        name: 'decisions-are-safe',
        verdict,
        reason: verdict === 'unknown' ? failedAssumptions[0] : undefined,
        assumptions: [],
        notes: [],
      };
      const lines = [
        ...(firstUnsafe
          ? [
              `${log}:${firstUnsafe.line}: the first unsafe decision, at ${firstUnsafe.time} s and ${new Units(flags.authority).show(firstUnsafe.position)}: ${firstUnsafe.fault}`,
            ]
          : []),
        `${paintVerdict(verdict)}  ${formatCount(unsafe)} of ${formatCount(decisions.length)} decisions are unsafe; the least robustness is ${Number(least.robustness.toPrecision(3))}, on line ${least.line}`,
        ...assumptionLines(train, failedAssumptions),
      ];
      if (unreadColumns.length > 0) terminal.warn(`warning: these columns are not read: ${unreadColumns.join(', ')}`);
      for (const line of flags.json ? [jsonDocument([result], monitored)] : lines) terminal.print(line);
      process.exitCode = EXIT_STATUS[verdict];
    }),
  );
}

export function addBrake(program: Command): void {
  const brake = addExample(
    program.command('brake').description('Show that a train can keep within its authority'),
    DISTANCE_EXAMPLE,
  );
  for (const add of [addDistance, addBrakeSimulate, addMonitor, addProve]) add(brake);
}
