// Sets the on-board modules up for the replay of a log: the train's parameters, and its state before the first row.
// A log may begin in the middle of a mission, so what it does not show is assumed, and each assumption is reported.

import { magnitudeOf, optionValue } from '../../../io/quantities.js';
import { ENTERS_DATA, type LogInputs, PRESSES_START } from './inputs.js';
import type { LogRow } from './rows.js';

export const STARTING_MODES = ['SB', 'SR', 'SH', 'UN'] as const;
type StartingMode = (typeof STARTING_MODES)[number];

export interface OnboardOptions {
  /** The mode and the level at the start. By default they are guessed from the log. */
  readonly mode?: StartingMode;
  readonly level?: number;
  /** In metres. */
  readonly trainLength?: number;
  /** Each of these is a number with its unit. */
  readonly maxSpeed?: string;
  readonly deceleration?: string;
  readonly odometerError?: string;
}

/** A text in the rewriting language, and what it assumes, in words. */
interface AssumedText {
  readonly text: string;
  readonly assumption: string;
}

/** The radio block centre sends this message when a session is being opened. */
const SYSTEM_VERSION_MESSAGE = 32;

/** The module that gives specs/etcs/log.rtmaude the train's parameters. */
export function onboardModule(options: OnboardOptions): AssumedText {
  const { trainLength = 200, maxSpeed = '200km/h', deceleration = '0.7m/s2', odometerError = '5%' } = options;
  const topSpeed = Math.round(3.6 * magnitudeOf('speed', optionValue('maxSpeed', maxSpeed), false));
  // The error is a ratio, and so has the units of a gradient.
  const error = magnitudeOf('gradient', optionValue('odometerError', odometerError));
  const braking = magnitudeOf('acceleration', optionValue('deceleration', deceleration), false);
  const text = `load etcs/log
(omod REPLAY is including ONBOARD-LOG .
  eq train-length = ${trainLength} .  eq top-speed = ${topSpeed} .  eq odometer-error = ${rationalTerm(error)} .
  eq deceleration = ${rationalTerm(braking)} .
endom)`;
  const assumption =
    `it is ${trainLength} m long, runs at up to ${topSpeed} km/h, and brakes at ${deceleration} on any gradient; ` +
    `its odometer is right to ${odometerError}`;
  return { text, assumption };
}

/** A number in millionths, since the modules compute exactly. What is above 0 stays so. */
function rationalTerm(value: number): string {
  return value === 0 ? '0' : `${Math.max(1, Math.round(1e6 * value))} / 1000000`;
}

/** The term for the on-board unit at the first row. It already has whatever the log does not show it getting. */
export function onboardStart(rows: readonly LogRow[], inputs: LogInputs, options: OnboardOptions): AssumedText {
  const driverDoes = (action: string): boolean => inputs.all.some(({ term }) => term === action);
  const hasRadio = rows.some(({ event }) => event === 'radio');
  const hasData = !driverDoes(ENTERS_DATA);
  const hasSession = hasRadio && !inputs.all.some(({ messageNumber }) => messageNumber === SYSTEM_VERSION_MESSAGE);
  const level = options.level ?? (hasRadio ? 2 : 1);
  const mode = options.mode ?? guessMode(driverDoes(ENTERS_DATA) || driverDoes(PRESSES_START), level);
  const centre = rows.find((row) => row.centre !== undefined)?.centre ?? inputs.firstOrderedCentre ?? 0;
  const [{ position, speed }] = rows;

  const possessions: string[] = [];
  if (hasData) possessions.push('valid train data');
  if (hasSession) possessions.push('an open session');
  const withPossessions = possessions.length > 0 ? `, with ${possessions.join(' and ')}` : '';
  return {
    text: `begins(${mode}, ${level}, ${position}, ${speed}, rbc(${centre}), ${hasSession}, ${hasData})`,
    assumption: `the train starts in ${mode} and level ${level}${withPossessions}`,
  };
}

/** A train whose start of mission is in the log is in stand by. Any other is under way, but has no authority yet. */
function guessMode(showsStartOfMission: boolean, level: number): StartingMode {
  if (showsStartOfMission) return 'SB';
  return level === 0 ? 'UN' : 'SR';
}
