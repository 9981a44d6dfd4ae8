// The profile of a line: its gradients and curves, as the accelerations that they give a train at each position. It is
// read from a table or from one gradient, and also gives the bounds that a controller has to allow for.

import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { FOOT, GRAVITY, magnitudeOf, type Measured, optionValue, quantityOf } from '../../io/quantities.js';
import { required } from '../../io/required.js';
import { readMeasurements } from '../../io/tables/measurements.js';
import type { Values } from './formulas/names.js';

/** An acceleration at a position. From one knot to the next it changes linearly. */
export interface Knot {
  readonly position: number;
  readonly value: number;
}

export interface Profile {
  readonly bounds: Pick<Values, 'slope' | 'climb' | 'gradeChange' | 'curveChange'>;
  /** The accelerations of a train whose front is at a position. */
  at(position: number): Pick<Values, 'grade' | 'curve'>;
}

export interface ProfileOptions {
  /** A table of gradients and curves. */
  readonly profile?: Input;
  /** One gradient for the whole line, in place of a table. */
  readonly gradient?: string;
  /** A gradient for the controller to allow for, where it is more than the profile has. */
  readonly steepest?: string;
}

interface LineKnots {
  readonly grades: Knot[];
  readonly curves: Knot[];
}

/** The columns of a profile's table, each with its other names. */
const COLUMNS = {
  position: ['from', 'distance', 'chainage'],
  gradient: ['grade', 'slope'],
  radius: ['curve radius'],
  transition: [],
};

/**
 * Divided by a radius, this is the curve's deceleration. It is 0.8 lb a ton for each degree of curve, and the degree
 * of a curve is the angle of a 100 ft arc.
 */
const CURVE_RESISTANCE = ((GRAVITY * 0.8) / 2000) * ((100 * FOOT * 180) / Math.PI);
/** Stands for the rate of change at a jump, which would be infinite. */
const SUDDEN_CHANGE = 1e9;
/** By how many metres a row may begin too early, through rounding. */
const POSITION_TOLERANCE = 1e-6;

/** An acceleration along the line, averaged over the length of the train. It is constant beyond the outer knots. */
class AveragedAcceleration {
  readonly lowest: number;
  readonly highest: number;
  /** The most that the average changes in a metre. */
  readonly maxChange: number;
  /** The integral from the first knot to each knot. An average is then a difference of two integrals. */
  private readonly areas = [0];

  constructor(
    private readonly knots: readonly Knot[],
    private readonly trainLength: number,
  ) {
    this.lowest = knots.reduce((least, { value }) => Math.min(least, value), Infinity);
    this.highest = knots.reduce((most, { value }) => Math.max(most, value), -Infinity);
    let maxChangeOfTrack = 0;
    for (let index = 1; index < knots.length; index++) {
      const before = knots[index - 1];
      const after = knots[index];
      const distance = after.position - before.position;
      this.areas.push(this.areas[index - 1] + (distance * (before.value + after.value)) / 2);
      maxChangeOfTrack = Math.max(maxChangeOfTrack, rateOf(Math.abs(after.value - before.value), distance));
    }
    // Averaging spreads even a jump over the length of the train.
    this.maxChange = Math.min(SUDDEN_CHANGE, maxChangeOfTrack, rateOf(this.highest - this.lowest, trainLength));
  }

  /** The average for a train whose front is at a position. */
  at(position: number): number {
    const front = this.sample(position);
    if (this.trainLength === 0) return front.value;
    const rear = this.sample(position - this.trainLength);
    return (front.area - rear.area) / this.trainLength;
  }

  /** The value at one point, and the integral up to there. */
  private sample(position: number): { value: number; area: number } {
    const index = this.lastKnotUpTo(position);
    const before = this.knots[index];
    const distance = position - before.position;
    let { value } = before;
    if (distance >= 0 && index + 1 < this.knots.length) {
      const after = this.knots[index + 1];
      value += ((after.value - before.value) * distance) / (after.position - before.position);
    }
    return { value, area: this.areas[index] + (distance * (before.value + value)) / 2 };
  }

  /** Finds the index by binary search. It is 0 for a position before the first knot. */
  private lastKnotUpTo(position: number): number {
    let low = 0;
    let high = this.knots.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.knots[middle].position <= position) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** No change has the rate 0, even over no distance. */
function rateOf(change: number, distance: number): number {
  return change / distance || 0;
}

/** The knots of an acceleration that is the same everywhere. */
export function constantKnots(value: number): Knot[] {
  return [{ position: 0, value }];
}

/** Makes a profile from knots in the order of their positions. `steepest` is a gradient to allow for in any case. */
export function profileOf(grades: readonly Knot[], curves: readonly Knot[], trainLength = 0, steepest = 0): Profile {
  const grade = new AveragedAcceleration(grades, trainLength);
  const curve = new AveragedAcceleration(curves, trainLength);
  const allowance = GRAVITY * steepest;
  return {
    bounds: {
      slope: Math.max(allowance, grade.highest),
      climb: Math.max(allowance, -grade.lowest) - curve.lowest,
      gradeChange: grade.maxChange,
      curveChange: curve.maxChange,
    },
    at: (position) => ({ grade: grade.at(position), curve: Math.min(0, curve.at(position)) }),
  };
}

/** The acceleration that a gradient gives. An uphill gradient is positive, and holds the train back. */
export function gradeOf(gradient: Measured): number {
  return -GRAVITY * quantityOf('gradient', gradient);
}

export function readProfile({ profile, gradient, steepest = '0' }: ProfileOptions, trainLength = 0): Profile {
  if (profile !== undefined && gradient !== undefined)
    throw new InputError(`${optionName('profile')} and ${optionName('gradient')} exclude each other`);
  const { grades, curves } = profile === undefined ? evenLine(gradient) : readKnots(profile);
  return profileOf(grades, curves, trainLength, magnitudeOf('gradient', optionValue('steepest', steepest)));
}

function evenLine(gradient = '0'): LineKnots {
  return { grades: constantKnots(gradeOf(optionValue('gradient', gradient))), curves: constantKnots(0) };
}

/** Each row gives a new gradient and radius. They are reached over the length of its transition, or else at once. */
function readKnots(input: Input): LineKnots {
  const { rows, header, unread } = readMeasurements(input, COLUMNS, ['position', 'gradient']);
  if (unread.length > 0) {
    const hint = `The columns are ${Object.keys(COLUMNS).join(', ')}.`;
    throw new InputError(`a profile has no place for \`${unread[0]}\``, header, hint);
  }
  const grades: Knot[] = [];
  const curves: Knot[] = [];
  let transitionEnd = -Infinity;
  for (const row of rows) {
    const position = quantityOf('length', required(row.position, "a row's position"));
    if (position < transitionEnd - POSITION_TOLERANCE)
      throw new InputError('this row begins before the one above it, or its transition, ends', row.location);
    const transitionStart = Math.max(position, transitionEnd);
    transitionEnd = transitionStart + (row.transition ? magnitudeOf('length', row.transition) : 0);
    addTransition(curves, transitionStart, transitionEnd, curveOf(row.radius));
    addTransition(grades, transitionStart, transitionEnd, gradeOf(required(row.gradient, "a row's gradient")));
  }
  return { grades, curves };
}

/** The acceleration that a curve gives. Straight track has no radius, or a radius of 0. */
function curveOf(radius: Measured | undefined): number {
  const metres = radius ? Math.abs(quantityOf('length', radius)) : 0;
  return metres === 0 ? 0 : -CURVE_RESISTANCE / metres;
}

function addTransition(knots: Knot[], start: number, end: number, value: number): void {
  const previous = knots.at(-1)?.value ?? value;
  knots.push({ position: start, value: previous }, { position: end, value });
}
