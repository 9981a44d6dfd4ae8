import { type Command, InvalidArgumentError, Option } from 'commander';
import { type LogOptions, type TimelineEntry, replayLog, STARTING_MODES } from '../../../api/etcs-replay.js';
import { depictRing } from '../../../railway/diagram/ring.js';
import { addBasicOptions, addExample, type CommonFlags, reportingTo } from '../../options/options.js';
import { parsePositiveNumber } from '../../options/values.js';
import { untilInterrupted } from '../../terminal/interrupt.js';
import { colours } from '../../terminal/style.js';
import { withTerminal } from '../../terminal/terminal.js';
import { paragraphs, textTable } from '../../text/table.js';
import { jsonDocument } from '../shared/outcome.js';
import { addRecordOptions, Recorder, type RecordFlags } from '../shared/record.js';
import { addDecode, addEncode, DECODE_EXAMPLE, versionOption } from './coding.js';

function level(text: string): number {
  if (!/^[0-3]$/.test(text)) throw new InvalidArgumentError('Expected 0, 1, 2 or 3.');
  return Number(text);
}

function timelineText(timeline: readonly TimelineEntry[]): string[] {
  const heading = ['line', 'time s', 'at m', 'km/h', 'mode', 'level', 'end m', 'limit', 'brake', 'event'];
  const rows = timeline.map(
    ({ line, time, position, speed, mode, cause, level, authority, permitted, brake, event, rejected }) => [
      ...[
        line,
        time,
        position,
        speed,
        cause ? `${mode} [${cause}]` : mode,
        level,
        authority ?? '',
        permitted ?? '',
      ].map(String),
      brake === 'released' ? '' : brake,
      [event, rejected.length > 0 && colours.red(`rejected: ${rejected.join('; ')}`)].filter(Boolean).join('; '),
    ],
  );
  return textTable([heading.map((title) => colours.dim(title)), ...rows], [0, 1, 2, 3, 5, 6, 7]);
}

function addLogReplay(etcs: Command): void {
  const command = etcs
    .command('replay')
    .description('Feed a log to the on-board modules, and show mode, authority and brakes; this checks nothing')
    .argument('<log>', 'a table with the columns time, position, speed, event, data, and perhaps rbc')
    .addOption(
      new Option('--mode <mode>', 'at the start (default: SB if the log has a start of mission)').choices(
        STARTING_MODES,
      ),
    )
    .option('--level <level>', 'at the start (default: 2 if the log has radio messages, or else 1)', level)
    .addOption(versionOption())
    .option('--train-length <metres>', '(default: 200)', parsePositiveNumber)
    .option('--max-speed <speed>', '(default: 200km/h)')
    .option('--deceleration <acceleration>', 'that the supervision counts on (default: 0.7m/s2)')
    .option('--odometer-error <share>', 'of the distance from the last balise group (default: 5%)');
  addBasicOptions(addRecordOptions(command), 'railcheck etcs replay examples/radio/run.csv').action(
    (log: string, flags: LogOptions & CommonFlags & RecordFlags) =>
      withTerminal(flags, (terminal) => {
        const recorder = new Recorder(flags, terminal);
        const replayed = recorder.readInputs(() =>
          untilInterrupted(() => replayLog(log, reportingTo(terminal, flags))),
        );
        const { timeline, assumptions, notes, trace } = replayed;
        for (const note of notes) terminal.warn(`warning: ${note}`);
        for (const line of flags.json
          ? [jsonDocument([], replayed)]
          : paragraphs([timelineText(timeline), assumptions.map((each) => `assuming: ${each}`)]))
          terminal.print(line);
        recorder.write('log', [log], flags, {
          results: [],
          trace,
          assumptions,
          notes,
          depict: () => depictRing(trace, true),
        });
      }),
  );
}

export function addEtcs(program: Command): void {
  const etcs = addExample(
    program.command('etcs').description('Decode, encode and replay ETCS telegrams and messages'),
    DECODE_EXAMPLE,
  );
  for (const add of [addDecode, addEncode, addLogReplay]) add(etcs);
}
