// The robustness of each decision in a recorded run: section VII of Kabra et al., after Mitsch and Platzer's ModelPlex.

import type { Verdict } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { GRAVITY, type Measured, optionValue, quantityOf } from '../../io/quantities.js';
import { csvLine } from '../../io/tables/csv.js';
import { readMeasurements } from '../../io/tables/measurements.js';
import { positionOf } from '../../io/text.js';
import { decide, effortOf } from './controller.js';
import { evaluateFormula } from './formulas/evaluation.js';
import type { Values } from './formulas/names.js';
import { profileOf, type ProfileOptions, readProfile } from './profile.js';
import type { BrakingRun } from './simulation.js';
import { failedAssumptions, targetOf, type BrakingTrain } from './train.js';

export interface MonitorOptions extends ProfileOptions {
  /** For a log that has no such column. */
  readonly authority?: string;
  readonly targetSpeed?: string;
}

export interface Judged {
  readonly line: number;
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  /** Only its sign has a meaning: it is the least of quantities with different units. */
  readonly robustness: number;
  /** Why it is below 0. */
  readonly fault?: string;
}

export interface Monitored {
  readonly verdict: Verdict;
  readonly decisions: readonly Judged[];
  readonly firstUnsafe?: Judged;
  readonly failedAssumptions: readonly string[];
  readonly unreadColumns: readonly string[];
}

const COLUMNS = {
  time: ['t'],
  position: ['distance', 'location'],
  speed: ['velocity'],
  acceleration: ['command'],
  braking: ['brake', 'penalty'],
  authority: ['end of authority', 'eoa'],
  gradient: ['grade', 'slope'],
};
/** A log's numbers are rounded. In seconds, and in m/s². */
const [TIME_TOLERANCE, EFFORT_TOLERANCE] = [1e-3, 1e-4];

export function logLines({ samples, authority }: BrakingRun): string[] {
  const rounded = (number: number): number => Number(number.toFixed(5));
  return [
    csvLine(['time (s)', 'position (m)', 'speed (m/s)', 'acceleration (m/s2)', 'braking', 'authority (m)']),
    ...samples.map(({ time, position, speed, acceleration, braking }) =>
      [time, position, speed, acceleration, Number(braking), authority].map(rounded).join(','),
    ),
  ];
}

function isOn({ text, location }: Measured): boolean {
  if (!/^([01]([.,]0+)?|true|false|yes|no|on|off)$/i.test(text))
    throw new InputError(`\`braking\` must be 1 or 0, and is \`${text}\``, location);
  return /^(1|true|yes|on)/i.test(text);
}

/** Each quantity that must not be negative, with what it means if it is. */
function marginsOf({ model }: BrakingTrain, situation: Values, isBraking: boolean): [number, string][] {
  const { room, speed, target, acceleration, service, traction } = situation;
  const always: [number, string][] = [
    [speed, 'the train runs backwards'],
    [
      target > 0 ? Math.max(room, target - speed) : room < 0 ? room : Infinity,
      'the train is beyond its end of authority',
    ],
  ];
  if (isBraking) return always;
  const decision = decide(model, situation);
  const isMilder =
    (decision === 'service' || decision === 'coast') &&
    acceleration <= effortOf(decision, situation) + EFFORT_TOLERANCE;
  return [
    ...always,
    [
      isMilder ? Infinity : room - evaluateFormula(model.margin, situation),
      'it drives on with too little room to brake',
    ],
    [acceleration + service + EFFORT_TOLERANCE, 'it slows more than the service brake can'],
    [traction - acceleration + EFFORT_TOLERANCE, 'it accelerates more than the train can'],
  ];
}

export function monitor(log: Input, train: BrakingTrain, options: MonitorOptions): Monitored {
  const { rows, unread } = readMeasurements(log, COLUMNS, ['time', 'position', 'speed', 'acceleration']);
  const hasGradients = rows.some(({ gradient }) => gradient);
  if (hasGradients && (options.profile ?? options.gradient) !== undefined)
    throw new InputError('the log has gradients of its own');
  const given = readProfile(options, train.length);
  const grades = hasGradients
    ? rows.map(({ gradient, location }) => -GRAVITY * quantityOf('gradient', gradient ?? { text: '', location }))
    : [];
  // A log's own gradients say nothing of the track between its rows, so they may change at any rate.
  const { bounds } = hasGradients
    ? profileOf(
        grades.map((grade) => [0, grade]),
        [[0, 0]],
        0,
        given.bounds.slope / GRAVITY,
      )
    : given;
  const values = { ...train.values, ...bounds, target: targetOf(train, options.targetSpeed) };
  const failed = failedAssumptions(train, values);
  const isHopeless = failed.some(({ isEssential }) => isEssential);
  const doubts = new Map(failed.map(({ failure }) => [failure, failure]));
  let before: { time: number; authority: number; isBraking: boolean } | undefined;
  const decisions = rows.map((row, index): Judged => {
    const { line } = positionOf(row.location);
    const doubt = (text: string): unknown => doubts.has(text) || doubts.set(text, `${text}, on line ${line}`);
    const [time, position, speed, acceleration] = (
      [
        ['time', 'time'],
        ['position', 'length'],
        ['speed', 'speed'],
        ['acceleration', 'acceleration'],
      ] as const
    ).map(([column, dimension]) => quantityOf(dimension, row[column] as Measured));
    const end =
      row.authority ??
      (before === undefined && options.authority !== undefined
        ? optionValue('authority', options.authority)
        : undefined);
    const authority = end ? quantityOf('length', end) : before?.authority;
    if (authority === undefined)
      throw new InputError(
        'the end of authority is not known',
        row.location,
        'Add a column `authority`, or give --authority.',
      );
    if (before !== undefined && time <= before.time)
      throw new InputError('the time must go up from row to row', row.location);
    const isBraking = row.braking !== undefined && isOn(row.braking);
    const situation = {
      ...values,
      ...(hasGradients ? { grade: grades[index] } : given.at(position)),
      speed,
      room: authority - position,
      acceleration,
    };
    if (before && !before.isBraking && time - before.time > values.cycle + TIME_TOLERANCE)
      doubt('a decision to drive lasts longer than a cycle');
    const canStop =
      isHopeless ||
      decide(train.model, situation) !== 'penalty' ||
      situation.room >= evaluateFormula(train.model.brakingDistance, situation);
    if (authority < (before?.authority ?? Infinity) && !canStop)
      doubt('an authority is given that the train may not be able to keep');
    before = { time, authority, isBraking };
    const [robustness, fault] = marginsOf(train, situation, isBraking || isHopeless).reduce((least, each) =>
      each[0] < least[0] ? each : least,
    );
    return { line, time, position, speed, robustness, fault: robustness < 0 ? fault : undefined };
  });
  const firstUnsafe = decisions.find(({ fault }) => fault !== undefined);
  return {
    verdict: firstUnsafe ? 'violated' : doubts.size > 0 ? 'unknown' : 'holds',
    decisions,
    firstUnsafe,
    failedAssumptions: [...doubts.values()],
    unreadColumns: unread,
  };
}
