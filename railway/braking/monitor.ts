// Checks the log of a recorded run against a train's braking model. Each row is one decision, and gets a robustness:
// a number that is below 0 if the model's controller would not have allowed it. This follows section VII of
// Kabra et al., after Mitsch and Platzer's ModelPlex.

import type { Verdict } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { GRAVITY, type Measured, optionValue, quantityOf } from '../../io/quantities.js';
import { required } from '../../io/required.js';
import { csvLine } from '../../io/tables/csv.js';
import { type Measurements, readMeasurements } from '../../io/tables/measurements.js';
import { positionOf } from '../../io/text.js';
import { decide, effortOf } from './controller.js';
import { evaluateFormula } from './formulas/evaluation.js';
import type { Values } from './formulas/names.js';
import type { BrakingModel } from './models/model.js';
import { constantKnots, gradeOf, type Profile, profileOf, type ProfileOptions, readProfile } from './profile.js';
import type { BrakingRun } from './run.js';
import { type BrakingTrain, failedAssumptions, targetOf } from './train.js';

export interface MonitorOptions extends ProfileOptions {
  /** The end of authority, for a log that does not begin with one. */
  readonly authority?: string;
  readonly targetSpeed?: string;
}

/** One row of the log, in SI units, with the judgement on it. */
export interface JudgedDecision {
  readonly line: number;
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  /** Only its sign has a meaning, since it is the least of quantities with different units. */
  readonly robustness: number;
  /** Why the robustness is below 0, if it is. */
  readonly fault?: string;
}

export interface Monitored {
  /** It is unknown if no decision is unsafe, but the model's theorem does not apply. */
  readonly verdict: Verdict;
  readonly decisions: readonly JudgedDecision[];
  readonly firstUnsafe?: JudgedDecision;
  readonly failedAssumptions: readonly string[];
  readonly unreadColumns: readonly string[];
}

/** The columns of a log, each with its other names. */
const COLUMNS = {
  time: ['t'],
  position: ['distance', 'location'],
  speed: ['velocity'],
  acceleration: ['command'],
  braking: ['brake', 'penalty'],
  authority: ['end of authority', 'eoa'],
  gradient: ['grade', 'slope'],
};

// A log's numbers are rounded, so comparisons allow this much, in seconds and in m/s².
const TIME_TOLERANCE = 1e-3;
const EFFORT_TOLERANCE = 1e-4;

type Cells = Measurements<keyof typeof COLUMNS>['rows'][number];

/** One row of the log, in SI units. */
interface LoggedDecision {
  readonly line: number;
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  readonly acceleration: number;
  readonly authority: number;
  readonly isBraking: boolean;
}

/** The track under a logged run. */
interface LoggedTrack {
  readonly bounds: Profile['bounds'];
  at(rowIndex: number, position: number): Partial<Pick<Values, 'grade' | 'curve'>>;
}

/** A quantity that must not be negative, and what it means if it is. */
interface Requirement {
  readonly slack: number;
  readonly fault: string;
}

export function monitor(log: Input, train: BrakingTrain, options: MonitorOptions): Monitored {
  const { rows, unread } = readMeasurements(log, COLUMNS, ['time', 'position', 'speed', 'acceleration']);
  const track = trackUnder(rows, train, options);
  const values = { ...train.values, ...track.bounds, target: targetOf(train, options.targetSpeed) };
  const judge = new Judge(train, values, track);
  const decisions = readDecisions(rows, options.authority).map((logged, index) => judge.judgeNext(logged, index));
  const firstUnsafe = decisions.find(({ fault }) => fault !== undefined);
  const failures = judge.failedAssumptions();
  const verdictIfSafe = failures.length > 0 ? 'unknown' : 'holds';
  return {
    verdict: firstUnsafe ? 'violated' : verdictIfSafe,
    decisions,
    firstUnsafe,
    failedAssumptions: failures,
    unreadColumns: unread,
  };
}

/** Writes a simulated run as the lines of a log that `monitor` can read. */
export function logLines({ samples, authority }: BrakingRun): string[] {
  const round = (number: number): number => Number(number.toFixed(5));
  return [
    csvLine(['time (s)', 'position (m)', 'speed (m/s)', 'acceleration (m/s2)', 'braking', 'authority (m)']),
    ...samples.map(({ time, position, speed, acceleration, braking }) =>
      [time, position, speed, acceleration, Number(braking), authority].map(round).join(','),
    ),
  ];
}

/** The track comes from the log's own gradients if it has any, and otherwise from the options. */
function trackUnder(rows: readonly Cells[], train: BrakingTrain, options: ProfileOptions): LoggedTrack {
  const hasGradients = rows.some(({ gradient }) => gradient);
  if (hasGradients && (options.profile ?? options.gradient) !== undefined)
    throw new InputError('the log has gradients of its own');
  const given = readProfile(options, train.length);
  if (!hasGradients) return { bounds: given.bounds, at: (_, position) => given.at(position) };

  const grades = rows.map(({ gradient, location }) => gradeOf(gradient ?? { text: '', location }));
  // The log says nothing of the track between its rows. With all the knots in one place, it may change at any rate.
  const knots = grades.map((value) => ({ position: 0, value }));
  const { bounds } = profileOf(knots, constantKnots(0), 0, given.bounds.slope / GRAVITY);
  return { bounds, at: (rowIndex) => ({ grade: grades[rowIndex] }) };
}

function readDecisions(rows: readonly Cells[], firstAuthority: string | undefined): LoggedDecision[] {
  const decisions: LoggedDecision[] = [];
  for (const row of rows) {
    const previous = decisions.at(-1);
    const time = quantityOf('time', required(row.time, "a row's time"));
    const position = quantityOf('length', required(row.position, "a row's position"));
    const speed = quantityOf('speed', required(row.speed, "a row's speed"));
    const acceleration = quantityOf('acceleration', required(row.acceleration, "a row's acceleration"));
    const authority = readAuthority(row, previous, firstAuthority);
    if (previous !== undefined && time <= previous.time)
      throw new InputError('the time must go up from row to row', row.location);
    const isBraking = row.braking !== undefined && readBrakeSwitch(row.braking);
    const { line } = positionOf(row.location);
    decisions.push({ line, time, position, speed, acceleration, authority, isBraking });
  }
  return decisions;
}

/** A row that gives no end of authority keeps that of the row before it. */
function readAuthority(row: Cells, previous: LoggedDecision | undefined, firstAuthority: string | undefined): number {
  if (row.authority !== undefined) return quantityOf('length', row.authority);
  if (previous !== undefined) return previous.authority;
  if (firstAuthority !== undefined) return quantityOf('length', optionValue('authority', firstAuthority));
  const hint = `Add a column \`authority\`, or give ${optionName('authority')}.`;
  throw new InputError('the end of authority is not known', row.location, hint);
}

function readBrakeSwitch({ text, location }: Measured): boolean {
  if (/^(1([.,]0+)?|true|yes|on)$/i.test(text)) return true;
  if (/^(0([.,]0+)?|false|no|off)$/i.test(text)) return false;
  throw new InputError(`\`braking\` must be 1 or 0, and is \`${text}\``, location);
}

/** Judges the decisions of one log in turn, and notes the assumptions of the model's theorem that the run breaks. */
class Judge {
  private readonly model: BrakingModel;
  private readonly failuresOfTrain: readonly string[];
  /** If not, an essential assumption fails, and the model's formulas mean nothing. */
  private readonly isModelUsable: boolean;
  /** Each assumption that a row breaks, with the first line that does. */
  private readonly failuresOfRun = new Map<string, number>();
  private previous: LoggedDecision | undefined;

  constructor(
    train: BrakingTrain,
    private readonly values: Values,
    private readonly track: LoggedTrack,
  ) {
    const failed = failedAssumptions(train, values);
    this.model = train.model;
    this.failuresOfTrain = failed.map(({ failure }) => failure);
    this.isModelUsable = !failed.some(({ isEssential }) => isEssential);
  }

  judgeNext(logged: LoggedDecision, rowIndex: number): JudgedDecision {
    const { line, time, position, speed, acceleration, authority, isBraking } = logged;
    const room = authority - position;
    const situation = { ...this.values, ...this.track.at(rowIndex, position), speed, room, acceleration };
    this.checkAssumptions(logged, situation);
    this.previous = logged;

    const requirements = stateRequirements(situation);
    if (!isBraking && this.isModelUsable) requirements.push(...drivingRequirements(this.model, situation));
    const { slack, fault } = requirements.reduce((tightest, each) => (each.slack < tightest.slack ? each : tightest));
    return { line, time, position, speed, robustness: slack, fault: slack < 0 ? fault : undefined };
  }

  failedAssumptions(): string[] {
    const ofRun = [...this.failuresOfRun].map(([failure, line]) => `${failure}, on line ${line}`);
    return [...this.failuresOfTrain, ...ofRun];
  }

  private checkAssumptions({ line, time, authority }: LoggedDecision, situation: Values): void {
    const { previous } = this;
    if (previous && !previous.isBraking && time - previous.time > this.values.cycle + TIME_TOLERANCE)
      this.noteFailure('a decision to drive lasts longer than a cycle', line);
    const isNewOrShortened = authority < (previous?.authority ?? Infinity);
    if (isNewOrShortened && this.isModelUsable && !canKeepAuthority(this.model, situation))
      this.noteFailure('an authority is given that the train may not be able to keep', line);
  }

  private noteFailure(failure: string, line: number): void {
    if (!this.failuresOfRun.has(failure)) this.failuresOfRun.set(failure, line);
  }
}

function canKeepAuthority(model: BrakingModel, situation: Values): boolean {
  return decide(model, situation) !== 'penalty' || situation.room >= evaluateFormula(model.brakingDistance, situation);
}

/** What must hold at every row, whatever is decided there. */
function stateRequirements(situation: Values): Requirement[] {
  return [
    { slack: situation.speed, fault: 'the train runs backwards' },
    { slack: slackOfAuthority(situation), fault: 'the train is beyond its end of authority' },
  ];
}

/** A train may pass its end of authority at the target speed or below, if there is one. */
function slackOfAuthority({ room, speed, target }: Values): number {
  if (target > 0) return Math.max(room, target - speed);
  return room < 0 ? room : Infinity;
}

/** What must hold at a row where the penalty brake is not applied. */
function drivingRequirements(model: BrakingModel, situation: Values): Requirement[] {
  const { room, acceleration, service, traction } = situation;
  // Within the margin, it is still safe to coast or to use the service brake where the controller would.
  const decision = decide(model, situation);
  const isSlowingEnough =
    (decision === 'service' || decision === 'coast') &&
    acceleration <= effortOf(decision, situation) + EFFORT_TOLERANCE;
  const spareRoom = isSlowingEnough ? Infinity : room - evaluateFormula(model.margin, situation);
  return [
    { slack: spareRoom, fault: 'it drives on with too little room to brake' },
    { slack: acceleration + service + EFFORT_TOLERANCE, fault: 'it slows more than the service brake can' },
    { slack: traction - acceleration + EFFORT_TOLERANCE, fault: 'it accelerates more than the train can' },
  ];
}
