// `railcheck brake distance`: says how far before its end of authority a train must begin to brake.

import type { Command } from 'commander';
import { FOOT } from '../../../io/quantities.js';
import { brakingDistances, type DistanceOptions, type Distances } from '../../../railway/braking/distance.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { formatCount } from '../../terminal/style.js';
import { type Terminal, withTerminal } from '../../terminal/terminal.js';
import { textTable } from '../../text/table.js';
import { EXIT_STATUS, jsonDocument } from '../shared/outcome.js';
import { addTrainOptions, failedAssumptionText, trainFromFlags, type TrainFlags } from './train.js';

type Flags = DistanceOptions & TrainFlags & CommonFlags;

export const BRAKE_DISTANCE_EXAMPLE =
  'railcheck brake distance --train examples/braking/passenger.yaml --speed 100km/h --gradient=-5‰';

export function addBrakeDistance(brake: Command): void {
  const command = brake
    .command('distance')
    .description('How far before its end of authority a train must begin to brake')
    .requiredOption('--speed <speed>', 'the speed of the train')
    .option('--acceleration <acceleration>', 'what the driver asks for in this cycle (default: the maximum)');
  addTrainOptions(command);
  addOutputOptions(command, BRAKE_DISTANCE_EXAMPLE);
  command.action((flags: Flags) => withTerminal(flags, (terminal) => printDistances(flags, terminal)));
}

function printDistances(flags: Flags, terminal: Terminal): void {
  const train = trainFromFlags(flags);
  const distances = brakingDistances(train, flags);
  const failures = failedAssumptionText(train, distances.failedAssumptions);
  if (flags.json) {
    for (const failure of failures) terminal.warn(failure);
    terminal.print(jsonDocument(undefined, { model: train.modelName, ...distances }));
  } else {
    terminal.printLines([...distanceTable(distances), ...failures]);
  }
  process.exitCode = distances.metres === undefined ? EXIT_STATUS.unknown : EXIT_STATUS.holds;
}

/** A row for each distance that the model gives, in metres and in feet. */
function distanceTable(distances: Distances): string[] {
  const rows: string[][] = [];
  const addRow = (metres: number | undefined, meaning: string): void => {
    if (metres !== undefined) rows.push([`${metres.toFixed(1)} m`, `${formatCount(metres / FOOT)} ft`, meaning]);
  };
  addRow(distances.metres, 'before the end of authority, braking must begin');
  addRow(distances.controllable, 'is the least authority that can be kept to');
  addRow(distances.service, 'is the same with the service brake alone');
  addRow(distances.earliness, 'early at the most, the penalty brake has done its work');
  return textTable(rows, [0, 1]);
}
