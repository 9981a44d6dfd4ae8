// `railcheck brake`: the group of commands that show that a train can stop within its movement authority.

import type { Command } from 'commander';
import { addExample } from '../../options/options.js';
import { addBrakeDistance, BRAKE_DISTANCE_EXAMPLE } from './distance.js';
import { addBrakeMonitor } from './monitor.js';
import { addBrakeProve } from './prove.js';
import { addBrakeSimulate } from './simulate.js';

export function addBrake(program: Command): void {
  const brake = program.command('brake').description('Show that a train can keep within its authority');
  addExample(brake, BRAKE_DISTANCE_EXAMPLE);
  addBrakeDistance(brake);
  addBrakeSimulate(brake);
  addBrakeMonitor(brake);
  addBrakeProve(brake);
}
