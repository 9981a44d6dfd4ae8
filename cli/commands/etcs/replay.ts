// `railcheck etcs replay`: feeds the log of a run to the model of the on-board unit, and shows what that makes of each line.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { type LogOptions, replayLog, STARTING_MODES, type TimelineEntry } from '../../../api/etcs-replay.js';
import { depictRing } from '../../../railway/diagram/ring.js';
import { addBasicOptions, type CommonFlags, reportingTo } from '../../options/options.js';
import { parsePositiveNumber } from '../../options/values.js';
import { untilInterrupted } from '../../terminal/interrupt.js';
import { colours } from '../../terminal/style.js';
import { type Terminal, withTerminal } from '../../terminal/terminal.js';
import { headingRow, paragraphs, textTable } from '../../text/table.js';
import { jsonDocument } from '../shared/outcome.js';
import { addRecordOptions, Recorder, type RecordFlags } from '../shared/record.js';
import { systemVersionOption } from './options.js';

type Flags = LogOptions & CommonFlags & RecordFlags;

interface Column {
  readonly title: string;
  readonly isNumeric?: boolean;
  readonly cellOf: (entry: TimelineEntry) => string | number | undefined;
}

const TIMELINE_COLUMNS: readonly Column[] = [
  { title: 'line', isNumeric: true, cellOf: ({ line }) => line },
  { title: 'time s', isNumeric: true, cellOf: ({ time }) => time },
  { title: 'at m', isNumeric: true, cellOf: ({ position }) => position },
  { title: 'km/h', isNumeric: true, cellOf: ({ speed }) => speed },
  { title: 'mode', cellOf: ({ mode, cause }) => (cause ? `${mode} [${cause}]` : mode) },
  { title: 'level', isNumeric: true, cellOf: ({ level }) => level },
  { title: 'end m', isNumeric: true, cellOf: ({ authority }) => authority },
  { title: 'limit', isNumeric: true, cellOf: ({ permitted }) => permitted },
  { title: 'brake', cellOf: ({ brake }) => (brake === 'released' ? '' : brake) },
  { title: 'event', cellOf: eventText },
];

export function addEtcsReplay(etcs: Command): void {
  const mode = new Option('--mode <mode>', 'at the start (default: SB if the log has a start of mission)');
  const command = etcs
    .command('replay')
    .description('Feed a log to the on-board modules, and show mode, authority and brakes; this checks nothing')
    .argument('<log>', 'a table with the columns time, position, speed, event, data, and perhaps rbc')
    .addOption(mode.choices(STARTING_MODES))
    .option('--level <level>', 'at the start (default: 2 if the log has radio messages, or else 1)', parseLevel)
    .addOption(systemVersionOption())
    .option('--train-length <metres>', '(default: 200)', parsePositiveNumber)
    .option('--max-speed <speed>', '(default: 200km/h)')
    .option('--deceleration <acceleration>', 'that the supervision counts on (default: 0.7m/s2)')
    .option('--odometer-error <share>', 'of the distance from the last balise group (default: 5%)');
  addRecordOptions(command);
  addBasicOptions(command, 'railcheck etcs replay examples/radio/run.csv');
  command.action((log: string, flags: Flags) => withTerminal(flags, (terminal) => runLog(log, flags, terminal)));
}

function parseLevel(text: string): number {
  if (!/^[0-3]$/.test(text)) throw new InvalidArgumentError('Expected 0, 1, 2 or 3.');
  return Number(text);
}

function runLog(log: string, flags: Flags, terminal: Terminal): void {
  const options = reportingTo(terminal, flags);
  const recorder = new Recorder(flags, terminal);
  const replayed = recorder.readInputs(() => untilInterrupted(() => replayLog(log, options)));
  const { timeline, assumptions, notes, trace } = replayed;
  for (const note of notes) terminal.warn(`warning: ${note}`);
  if (flags.json) {
    terminal.print(jsonDocument([], replayed));
  } else {
    const assumed = assumptions.map((assumption) => `assuming: ${assumption}`);
    terminal.printLines(paragraphs([timelineTable(timeline), assumed]));
  }
  recorder.write('log', [log], flags, {
    results: [],
    trace,
    assumptions,
    notes,
    depict: () => depictRing(trace, true),
  });
}

function eventText({ event, rejected }: TimelineEntry): string {
  const parts = event ? [event] : [];
  if (rejected.length > 0) parts.push(colours.red(`rejected: ${rejected.join('; ')}`));
  return parts.join('; ');
}

function timelineTable(timeline: readonly TimelineEntry[]): string[] {
  const heading = headingRow(TIMELINE_COLUMNS.map(({ title }) => title));
  const rows = timeline.map((entry) => TIMELINE_COLUMNS.map(({ cellOf }) => String(cellOf(entry) ?? '')));
  const rightAligned = [...TIMELINE_COLUMNS.keys()].filter((index) => TIMELINE_COLUMNS[index].isNumeric);
  return textTable([heading, ...rows], rightAligned);
}
