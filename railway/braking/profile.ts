// Gradients and curves along a line, as the accelerations that they give a train.

import { InputError } from '../../io/diagnostic.js';
import type { Input } from '../../io/files.js';
import { FOOT, GRAVITY, magnitudeOf, type Measured, optionValue, quantityOf } from '../../io/quantities.js';
import { readMeasurements } from '../../io/tables/measurements.js';
import type { Values } from './formulas/names.js';

type Knot = readonly [position: number, value: number];

export interface Profile {
  readonly bounds: Pick<Values, 'slope' | 'climb' | 'gradeChange' | 'curveChange'>;
  /** For a train with its front there. */
  at(position: number): Pick<Values, 'grade' | 'curve'>;
}

export interface ProfileOptions {
  readonly profile?: Input;
  readonly gradient?: string;
  /** A bound for the controller, where it is more than the profile's. */
  readonly steepest?: string;
}

/** 0.8 lb a ton for each degree of curve, which is the angle of a 100 ft arc. Divided by the radius. */
const CURVE_RESISTANCE = ((GRAVITY * 0.8) / 2000) * ((100 * FOOT * 180) / Math.PI);
/** Stands for the rate of change at a step. */
const SUDDEN = 1e9;

/** Straight between its knots and level beyond them, and averaged over the `length` before a position. */
class Curve {
  readonly low: number;
  readonly high: number;
  readonly mostChange: number;
  private readonly areas: number[];

  constructor(
    private readonly knots: readonly Knot[],
    private readonly length: number,
  ) {
    const values = knots.map(([, value]) => value);
    [this.low, this.high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
    const spans = knots.map(([to, after], index) => {
      const [from, before] = knots[index - 1] ?? [to, after];
      return { area: ((to - from) * (before + after)) / 2, change: Math.abs(after - before) / (to - from) || 0 };
    });
    let area = 0;
    this.areas = spans.map((span) => (area += span.area));
    const steepest = spans.reduce((most, { change }) => Math.max(most, change), 0);
    this.mostChange = Math.min(SUDDEN, steepest, (this.high - this.low) / length || 0);
  }

  at(position: number): number {
    const front = this.upTo(position);
    return this.length === 0 ? front.value : (front.area - this.upTo(position - this.length).area) / this.length;
  }

  private upTo(position: number): { value: number; area: number } {
    const { knots } = this;
    let [low, high] = [0, knots.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle][0] <= position) low = middle;
      else high = middle;
    }
    const [from, before] = knots[low];
    const [to, after] = position < from ? [] : (knots[low + 1] ?? []);
    const value =
      to === undefined || after === undefined ? before : before + ((after - before) * (position - from)) / (to - from);
    return { value, area: this.areas[low] + ((position - from) * (before + value)) / 2 };
  }
}

/** From accelerations by position. */
export function profileOf(grades: readonly Knot[], curves: readonly Knot[], length = 0, steepest = 0): Profile {
  const [grade, curve] = [grades, curves].map((knots) => new Curve(knots, length));
  const bound = GRAVITY * steepest;
  return {
    bounds: {
      slope: Math.max(bound, grade.high),
      climb: Math.max(bound, -grade.low) - curve.low,
      gradeChange: grade.mostChange,
      curveChange: curve.mostChange,
    },
    at: (position) => ({ grade: grade.at(position), curve: Math.min(0, curve.at(position)) }),
  };
}

function readKnots(input: Input): [grades: Knot[], curves: Knot[]] {
  const columns = {
    position: ['from', 'distance', 'chainage'],
    gradient: ['grade', 'slope'],
    radius: ['curve radius'],
    transition: [],
  };
  const { rows, header, unread } = readMeasurements(input, columns, ['position', 'gradient']);
  if (unread.length > 0)
    throw new InputError(
      `a profile has no place for \`${unread[0]}\``,
      header,
      `The columns are ${Object.keys(columns).join(', ')}.`,
    );
  const knots: [Knot[], Knot[]] = [[], []];
  let reached = -Infinity;
  for (const row of rows) {
    const start = quantityOf('length', row.position as Measured);
    if (start < reached - 1e-6)
      throw new InputError('this row begins before the one above it, or its transition, ends', row.location);
    const from = Math.max(start, reached);
    reached = from + (row.transition ? magnitudeOf('length', row.transition) : 0);
    const radius = row.radius ? Math.abs(quantityOf('length', row.radius)) : 0;
    const values = [
      -GRAVITY * quantityOf('gradient', row.gradient as Measured),
      radius === 0 ? 0 : -CURVE_RESISTANCE / radius,
    ];
    values.forEach((value, index) => knots[index].push([from, knots[index].at(-1)?.[1] ?? value], [reached, value]));
  }
  return knots;
}

export function readProfile({ profile, gradient, steepest = '0' }: ProfileOptions, length = 0): Profile {
  if (profile !== undefined && gradient !== undefined)
    throw new InputError('--profile and --gradient exclude each other');
  const even = (value: number): Knot[] => [[0, value]];
  const [grades, curves] =
    profile === undefined
      ? [even(-GRAVITY * quantityOf('gradient', optionValue('gradient', gradient ?? '0'))), even(0)]
      : readKnots(profile);
  return profileOf(grades, curves, length, magnitudeOf('gradient', optionValue('steepest', steepest)));
}
