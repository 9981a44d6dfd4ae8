// A log of a run, fed to the on-board modules.

import { elementsOf, type Message, type Step, type Trace, type Value } from '../checker/core/trace.js';
import type { Input as File } from '../io/files.js';
import { magnitudeOf, optionValue } from '../io/quantities.js';
import { positionOf } from '../io/text.js';
import type { Module } from '../lang/parse/flat/module.js';
import { DrivenObject } from '../lang/verify/traces/driven-object.js';
import { Context } from '../lang/verify/script/context.js';
import { fieldValue } from '../railway/etcs/codec/grammar.js';
import type { Version } from '../railway/etcs/codec/variables.js';
import { type OnboardInput, LogInputs, secondsTerm } from '../railway/etcs/log/inputs.js';
import { readLog, type LogRow } from '../railway/etcs/log/rows.js';
import { type CommonOptions, environmentOf } from './inputs/environment.js';
import { newScript, readInputs } from './inputs/specification.js';

export const STARTING_MODES = ['SB', 'SR', 'SH', 'UN'] as const;

export interface LogOptions extends CommonOptions {
  readonly mode?: (typeof STARTING_MODES)[number];
  readonly level?: number;
  readonly systemVersion?: Version;
  /** In metres. */
  readonly trainLength?: number;
  /** With their units. */
  readonly maxSpeed?: string;
  readonly deceleration?: string;
  readonly odometerError?: string;
}

/** In seconds, metres and km/h. */
export interface TimelineEntry {
  readonly line: number;
  /** Its index in the trace. */
  readonly step: number;
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  readonly event: string;
  readonly mode: string;
  /** The number of the condition, where the mode has just changed. */
  readonly cause?: number;
  readonly level: number;
  readonly authority?: number;
  readonly permitted?: number;
  readonly brake: string;
  readonly rejected: readonly string[];
}

export interface ReplayedLog {
  /** Each event, and each change of mode, level, authority, permitted speed or brake. */
  readonly timeline: readonly TimelineEntry[];
  readonly assumptions: readonly string[];
  /** What the log has, and the modules leave out. */
  readonly notes: readonly string[];
  readonly trace: Trace;
}

const TRAIN = 'train(1)';
const SHOWN = ['mode', 'level', 'authority', 'permitted', 'brake'];

/** The model's text and its first state. What the log does not show is assumed, and said. */
function setUp(
  rows: readonly LogRow[],
  { all }: LogInputs,
  options: LogOptions,
): { text: string; initial: string; assumptions: string[] } {
  const { trainLength = 200, maxSpeed = '200km/h', deceleration = '0.7m/s2', odometerError = '5%' } = options;
  const millionths = (value: number): string => `${Math.max(1, Math.round(1e6 * value))} / 1000000`;
  const topSpeed = Math.round(3.6 * magnitudeOf('speed', optionValue('max-speed', maxSpeed), false));
  const error = magnitudeOf('gradient', optionValue('odometer-error', odometerError));
  const text = `load etcs/log
(omod REPLAY is including ONBOARD-LOG .
  eq train-length = ${trainLength} .  eq top-speed = ${topSpeed} .  eq odometer-error = ${error && millionths(error)} .
  eq deceleration = ${millionths(magnitudeOf('acceleration', optionValue('deceleration', deceleration), false))} .
endom)`;
  const hasRadio = rows.some(({ event }) => event === 'radio');
  const hasData = !all.some(({ term }) => term === 'enters-data');
  const hasSession =
    hasRadio && !all.some(({ message }) => message && fieldValue(message.header, 'NID_MESSAGE') === 32);
  const {
    level = hasRadio ? 2 : 1,
    mode = !hasData || all.some(({ term }) => term === 'presses-start') ? 'SB' : level === 0 ? 'UN' : 'SR',
  } = options;
  const ordered = all.map(({ term = '' }) => /open-order\(rbc\((\d+)/.exec(term)?.[1]).find(Boolean);
  const centre = rows.find((row) => row.centre !== undefined)?.centre ?? ordered ?? 0;
  const possessions = [...(hasData ? ['valid train data'] : []), ...(hasSession ? ['an open session'] : [])].join(
    ' and ',
  );
  return {
    text,
    initial: `begins(${mode}, ${level}, ${rows[0].position}, ${rows[0].speed}, rbc(${centre}), ${hasSession}, ${hasData})`,
    assumptions: [
      `the train starts in ${mode} and level ${level}${possessions && `, with ${possessions}`}`,
      `it is ${trainLength} m long, runs at up to ${topSpeed} km/h, and brakes at ${deceleration} on any gradient; its odometer is right to ${odometerError}`,
    ],
  };
}

class Recording {
  readonly steps: Step[] = [];
  readonly messages: Message[] = [];
  readonly timeline: TimelineEntry[] = [];
  private readonly values = new Map<string, Value | undefined>();

  constructor(
    private readonly train: DrivenObject,
    private readonly start: number,
  ) {}

  add({ row, text, faults = [] }: OnboardInput, time: number, isFed: boolean): void {
    const { values, steps } = this;
    const step = steps.length;
    const described = this.train.describe();
    const peer = row.centre === undefined ? String(values.get('rbc')) : `rbc(${row.centre})`;
    const changed = (described.updates ?? []).map(({ attribute, value }) => (values.set(attribute, value), attribute));
    const listed = (attribute: string): string[] => (isFed ? elementsOf(values.get(attribute)).map(String) : []);
    const number = (attribute: string): number | undefined =>
      [values.get(attribute)].find((value) => typeof value === 'number');
    const rejected = faults.length > 0 ? faults : listed('rejected').map((reason) => reason.replaceAll('-', ' '));
    const rule = step === 0 ? undefined : text === '' ? 'odometry' : text.replace(/,.*/, '');
    steps.push({
      rule,
      time: (time - this.start) / 1000,
      propositions: rejected.map((reason) => `rejected: ${reason}`),
      ...described,
    });
    if (text !== '' && row.event !== 'sent')
      this.messages.push({
        text,
        from: { radio: peer, balise: 'track' }[row.event as string] ?? 'driver',
        to: TRAIN,
        sent: step,
        received: step,
      });
    for (const [, to, content] of listed('outbox').map((letter) => /^to\((rbc\(\d+\)), (.*)\)$/.exec(letter) ?? []))
      this.messages.push({ text: content, from: TRAIN, to, sent: step, received: step });
    if (text === '' && rejected.length === 0 && !changed.some((attribute) => SHOWN.includes(attribute))) return;
    const [position = 0, speed = 0, level = 0, authority, permitted, cause] = [
      'position',
      'speed',
      'level',
      'authority',
      'permitted',
      'cause',
    ].map(number);
    const [mode, brake] = ['mode', 'brake'].map((attribute) => String(values.get(attribute)));
    const { line } = positionOf(row.location);
    this.timeline.push({
      line,
      step,
      time: time / 1000,
      position,
      speed,
      event: text,
      mode,
      cause: step > 0 && changed.includes('mode') ? cause : undefined,
      level,
      authority,
      permitted,
      brake,
      rejected,
    });
  }
}

export function replayLog(log: File, options: LogOptions = {}): ReplayedLog {
  const environment = environmentOf(options);
  const { rows, unread } = readLog(log);
  const inputs = new LogInputs(rows, options.systemVersion);
  const { text, initial, assumptions } = setUp(rows, inputs, options);
  const script = newScript(environment);
  readInputs(script, { name: 'the on-board unit', text });
  const train = new DrivenObject(Context.of(script.module as Module), initial, environment);
  let now = rows[0];
  const recording = new Recording(train, now.time);
  recording.add({ row: now, text: '' }, now.time, false);
  const advance = (next: LogRow): void => {
    train.apply(
      'fed',
      `odometry(${secondsTerm(next.time - now.time)}, ${next.position - now.position}, ${next.speed})`,
    );
    recording.add({ row: next, text: '' }, next.time, true);
    now = next;
  };
  for (const input of inputs.all) {
    const { row, term } = input;
    while (now.time !== row.time || now.position !== row.position || now.speed !== row.speed) {
      // A timer that runs out between two rows gets a step of its own.
      const [numerator, denominator = 1] = train.ask('quiet-time').split('/').map(Number);
      const time = now.time + Math.ceil((1000 * numerator) / denominator);
      const share = (time - now.time) / (row.time - now.time);
      const [position, speed] = (['position', 'speed'] as const).map((key) =>
        Math.round(now[key] + share * (row[key] - now[key])),
      );
      advance(time < row.time ? { ...row, time, position, speed } : row);
    }
    if (term !== undefined) train.apply('fed', term);
    if (input.text !== '') recording.add(input, row.time, term !== undefined);
    environment.budget.poll();
  }
  const { steps, messages, timeline } = recording;
  const notes = [
    ...[...inputs.omissions].map(
      ([what, { location }]) => `not modelled: ${what}, first on line ${positionOf(location).line}`,
    ),
    ...(unread.length > 0 ? [`these columns are not read: ${unread.join(', ')}`] : []),
  ];
  return { timeline, assumptions: [...assumptions, ...inputs.assumptions], notes, trace: { steps, messages } };
}
