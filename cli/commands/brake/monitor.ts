// `railcheck brake monitor`: judges each decision in the log of a run by a braking model, and reports the first unsafe one.

import type { Command } from 'commander';
import type { Outcome } from '../../../checker/core/result.js';
import { monitor, type Monitored, type MonitorOptions } from '../../../railway/braking/monitor.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { formatCount, paintVerdict } from '../../terminal/style.js';
import { type Terminal, withTerminal } from '../../terminal/terminal.js';
import { EXIT_STATUS, jsonDocument } from '../shared/outcome.js';
import { addTrainOptions, failedAssumptionText, trainFromFlags, type TrainFlags } from './train.js';
import { type DisplayUnits, formatLength, unitsLike } from './units.js';

type Flags = MonitorOptions & TrainFlags & CommonFlags;

export function addBrakeMonitor(brake: Command): void {
  const command = brake
    .command('monitor')
    .description('Judge each decision of a recorded run by a model, and find the first that is unsafe')
    .argument(
      '<log>',
      'CSV with the columns time, position, speed, acceleration, and perhaps braking, authority and gradient',
    )
    .option('--authority <length>', 'the end of authority, where the log has none')
    .option('--profile <csv>', 'the gradients and curves');
  addTrainOptions(command);
  addOutputOptions(
    command,
    'railcheck brake monitor examples/braking/late-run.csv --train examples/braking/freight.yaml --profile examples/braking/trough.csv --steepest 1%',
  );
  command.action((log: string, flags: Flags) => withTerminal(flags, (terminal) => judgeLog(log, flags, terminal)));
}

function judgeLog(log: string, flags: Flags, terminal: Terminal): void {
  const train = trainFromFlags(flags);
  const monitored = monitor(log, train, flags);
  const { unreadColumns, failedAssumptions } = monitored;
  if (unreadColumns.length > 0) terminal.warn(`warning: these columns are not read: ${unreadColumns.join(', ')}`);
  if (flags.json) {
    terminal.print(monitorJson(monitored));
  } else {
    terminal.printLines(firstUnsafeText(log, monitored, unitsLike(flags.authority)));
    terminal.print(verdictLine(monitored));
    terminal.printLines(failedAssumptionText(train, failedAssumptions));
  }
  process.exitCode = EXIT_STATUS[monitored.verdict];
}

function monitorJson({ verdict, ...details }: Monitored): string {
  const reason = verdict === 'unknown' ? details.failedAssumptions[0] : undefined;
  const result: Outcome = { name: 'decisions-are-safe', verdict, reason, assumptions: [], notes: [] };
  return jsonDocument([result], details);
}

function firstUnsafeText(log: string, { firstUnsafe }: Monitored, units: DisplayUnits): string[] {
  if (firstUnsafe === undefined) return [];
  const { line, time, position, fault } = firstUnsafe;
  return [`${log}:${line}: the first unsafe decision, at ${time} s and ${formatLength(position, units)}: ${fault}`];
}

function verdictLine({ verdict, decisions }: Monitored): string {
  const unsafeCount = decisions.filter(({ fault }) => fault !== undefined).length;
  const tally = `${formatCount(unsafeCount)} of ${formatCount(decisions.length)} decisions are unsafe`;
  const worst = decisions.reduce((least, decision) => (decision.robustness < least.robustness ? decision : least));
  const robustness = Number(worst.robustness.toPrecision(3));
  return `${paintVerdict(verdict)}  ${tally}; the least robustness is ${robustness}, on line ${worst.line}`;
}
