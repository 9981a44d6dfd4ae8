// Replays the log of a train's run on the ETCS on-board modules, to show what an on-board unit should have done.
// railway/etcs/log/ turns the log's rows into terms. This file applies them, in order, to one on-board object.

import type { Trace } from '../checker/core/trace.js';
import type { Input } from '../io/files.js';
import { required } from '../io/required.js';
import { positionOf } from '../io/text.js';
import { Context } from '../lang/verify/script/context.js';
import { DrivenObject } from '../lang/verify/traces/driven-object.js';
import type { Version } from '../railway/etcs/codec/variables.js';
import { LogInputs, type OnboardInput, secondsTerm } from '../railway/etcs/log/inputs.js';
import { ReplayRecording, type TimelineEntry } from '../railway/etcs/log/recording.js';
import { type LogRow, readLog } from '../railway/etcs/log/rows.js';
import { onboardModule, type OnboardOptions, onboardStart } from '../railway/etcs/log/setup.js';
import { type CommonOptions, environmentOf } from './inputs/environment.js';
import { newScript, readInputs } from './inputs/specification.js';

export type { TimelineEntry } from '../railway/etcs/log/recording.js';
export { STARTING_MODES } from '../railway/etcs/log/setup.js';

export interface LogOptions extends CommonOptions, OnboardOptions {
  /** The version in which radio messages are read, until the log says another. By default it is the one that fits. */
  readonly systemVersion?: Version;
}

export interface ReplayedLog {
  /** Each event, and each change of mode, level, authority, permitted speed or brake. */
  readonly timeline: readonly TimelineEntry[];
  /** What the log does not show, and was assumed. */
  readonly assumptions: readonly string[];
  /** What the log has, and the modules leave out. */
  readonly notes: readonly string[];
  readonly trace: Trace;
}

export function replayLog(log: Input, options: LogOptions = {}): ReplayedLog {
  const environment = environmentOf(options);
  const { rows, unread } = readLog(log);
  const inputs = new LogInputs(rows, options.systemVersion);
  const module = onboardModule(options);
  const start = onboardStart(rows, inputs, options);

  const script = newScript(environment);
  readInputs(script, { name: 'the on-board unit', text: module.text });
  const context = Context.of(required(script.module, 'the on-board module'));
  const replay = new LogReplay(new DrivenObject(context, start.text, environment), rows[0]);
  for (const input of inputs.all) {
    replay.runUpTo(input.row);
    replay.feed(input);
    environment.budget.poll();
  }

  const { steps, messages, timeline } = replay.recording;
  return {
    timeline,
    assumptions: [start.assumption, module.assumption, ...inputs.assumptions],
    notes: notesOn(inputs, unread),
    trace: { steps, messages },
  };
}

function notesOn({ omissions }: LogInputs, unreadColumns: readonly string[]): string[] {
  const notes = [...omissions].map(
    ([what, { location }]) => `not modelled: ${what}, first on line ${positionOf(location).line}`,
  );
  if (unreadColumns.length > 0) notes.push(`these columns are not read: ${unreadColumns.join(', ')}`);
  return notes;
}

/** The on-board object as it is taken through a log. */
class LogReplay {
  readonly recording: ReplayRecording;

  /** `now` has the time, position and speed that the object has reached. */
  constructor(
    private readonly onboard: DrivenObject,
    private now: LogRow,
  ) {
    this.recording = new ReplayRecording(now.time);
    this.recording.add({ row: now }, onboard.describe());
  }

  /** Moves the train on to a row. A timer that runs out on the way gets a step of its own. */
  runUpTo(row: LogRow): void {
    while (!isSameReading(this.now, row)) {
      const timerEnd = this.now.time + this.millisecondsToNextTimer();
      this.moveTo(timerEnd < row.time ? readingBetween(this.now, row, timerEnd) : row);
    }
  }

  feed(input: OnboardInput): void {
    if (input.term !== undefined) this.onboard.apply('fed', input.term);
    if (input.label !== undefined) this.recording.add(input, this.onboard.describe());
  }

  private moveTo(row: LogRow): void {
    const { now } = this;
    const term = `odometry(${secondsTerm(row.time - now.time)}, ${row.position - now.position}, ${row.speed})`;
    this.onboard.apply('fed', term);
    this.recording.add({ row, term }, this.onboard.describe());
    this.now = row;
  }

  /** The modules give it in seconds, as a fraction. If there is no limit, their answer is a word and this is NaN. */
  private millisecondsToNextTimer(): number {
    const [numerator, denominator = 1] = this.onboard.ask('quiet-time').split('/').map(Number);
    return Math.ceil((1000 * numerator) / denominator);
  }
}

function isSameReading(first: LogRow, second: LogRow): boolean {
  return first.time === second.time && first.position === second.position && first.speed === second.speed;
}

/** The odometer's reading at a time between two rows, by linear interpolation. */
function readingBetween(before: LogRow, after: LogRow, time: number): LogRow {
  const share = (time - before.time) / (after.time - before.time);
  const between = (from: number, to: number): number => Math.round(from + share * (to - from));
  return {
    ...after,
    time,
    position: between(before.position, after.position),
    speed: between(before.speed, after.speed),
  };
}
