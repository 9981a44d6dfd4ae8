// Reads quantities such as `160 km/h` or `1000ft`, in metric or US units, and converts them to SI units.

import { InputError } from './diagnostic.js';
import { optionName } from './option-names.js';
import type { Location } from './text.js';

/** Standard gravity, in metres per second squared. */
export const GRAVITY = 9.80665;

// US units, in metres, kilograms, metres per second and newtons.
export const FOOT = 0.3048;
export const POUND = 0.45359237;
export const MILE_PER_HOUR = 0.44704;
export const POUND_FORCE = POUND * GRAVITY;

const SPEEDS = { 'm/s': 1, 'km/h': 1 / 3.6, kmh: 1 / 3.6, kph: 1 / 3.6, mph: MILE_PER_HOUR, 'ft/s': FOOT };
const FORCES = { N: 1, daN: 10, kN: 1e3, MN: 1e6, lbf: POUND_FORCE, klbf: 1e3 * POUND_FORCE, kip: 1e3 * POUND_FORCE };

/** The units of the coefficients of running resistance, such as `N/(km/h)` and `lbf/mph2`. */
function forcesBySpeed(power: 1 | 2): Record<string, number> {
  const exponent = power === 2 ? '2' : '';
  const units: Record<string, number> = {};
  for (const [force, newtons] of Object.entries(FORCES)) {
    for (const speed of ['m/s', 'km/h', 'mph'] as const) {
      const divisor = speed.includes('/') ? `(${speed})` : speed;
      units[`${force}/${divisor}${exponent}`] = newtons / SPEEDS[speed] ** power;
    }
  }
  return units;
}

/** For each dimension, the size of each of its units in SI units. */
const UNITS = {
  length: { m: 1, km: 1e3, ft: FOOT, yd: 3 * FOOT, mi: 5280 * FOOT },
  time: { s: 1, ms: 1e-3, min: 60 },
  mass: { t: 1e3, kg: 1, lb: POUND, klb: 1e3 * POUND, 'short-ton': 2000 * POUND, 'long-ton': 2240 * POUND },
  speed: SPEEDS,
  acceleration: { 'm/s2': 1, 'ft/s2': FOOT, 'km/h/s': 1 / 3.6, 'mph/s': MILE_PER_HOUR, 'mph/min': MILE_PER_HOUR / 60 },
  force: FORCES,
  gradient: { '%': 1e-2, '‰': 1e-3, permille: 1e-3, 'mm/m': 1e-3 },
  'force by speed': forcesBySpeed(1),
  'force by speed squared': forcesBySpeed(2),
} satisfies Record<string, Record<string, number>>;

export type Dimension = keyof typeof UNITS;

const MAX_MAGNITUDE = 1e12;
const MAX_UNITS_IN_HINT = 9;

/** A number with a decimal point or comma, and after it perhaps a unit. */
const QUANTITY = /^([-+]?(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d+)?)([^\d.,].*)?$/i;
/** A number such as `1,500`, whose mark could be one of thousands or of decimals. */
const THOUSANDS_OR_DECIMALS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** A quantity as it was written, in a file or in an option. */
export interface Measured {
  readonly text: string;
  readonly location?: Location;
  /** The unit of a bare number, as from a column's heading. */
  readonly unit?: string;
  /** Whether a comma is known to be a decimal mark. */
  readonly hasDecimalComma?: boolean;
}

/** The value of a quantity in SI units. Only zero may be written without a unit. */
export function quantityOf(dimension: Dimension, measured: Measured): number {
  const { text, location } = measured;
  const match = QUANTITY.exec(text.trim().replace('−', '-'));
  if (match === null) throw new InputError(`\`${text}\` is not a number with a unit`, location, unitsHint(dimension));
  const [, digits, writtenUnit] = match;
  checkDecimalMark(digits, measured);
  const number = Number(digits.replace(',', '.'));
  const unit = (writtenUnit ?? measured.unit ?? '').replace(/[\s^]/g, '').replace('²', '2');
  if (unit === '') {
    if (number === 0) return 0;
    throw new InputError(`\`${text}\` needs a unit`, location, unitsHint(dimension));
  }
  const value = number * sizeOfUnit(unit, dimension, location);
  if (Math.abs(value) > MAX_MAGNITUDE) throw new InputError(`\`${text}\` is too large`, location);
  // This turns a negative zero into a plain one.
  return value === 0 ? 0 : value;
}

/** Refuses `1,500` where decimals are written with a point, and `1.500` where they are written with a comma. */
function checkDecimalMark(digits: string, { text, location, hasDecimalComma }: Measured): void {
  if (!THOUSANDS_OR_DECIMALS.test(digits)) return;
  const written = digits.includes(',') ? 'comma' : 'point';
  const usual = hasDecimalComma ? 'comma' : 'point';
  if (written === usual) return;
  const message = `the ${written} in \`${text}\` could mark thousands or decimals`;
  throw new InputError(message, location, `Leave it out, or write a ${usual}.`);
}

function sizeOfUnit(unit: string, dimension: Dimension, location: Location | undefined): number {
  // Case does not matter, except that a millinewton is not a meganewton.
  if (!unit.startsWith('mN')) {
    for (const [name, size] of Object.entries(UNITS[dimension])) {
      if (name.toLowerCase() === unit.toLowerCase()) return size;
    }
  }
  const isTon = dimension === 'mass' && /^tons?$/i.test(unit);
  const message = isTon ? 'a ton could be metric, short or long' : `\`${unit}\` is not a unit of ${dimension}`;
  throw new InputError(message, location, unitsHint(dimension));
}

function unitsHint(dimension: Dimension): string {
  return `The units of ${dimension} are ${Object.keys(UNITS[dimension]).slice(0, MAX_UNITS_IN_HINT).join(', ')}.`;
}

/** Like `quantityOf`, for a quantity that cannot be negative. */
export function magnitudeOf(dimension: Dimension, measured: Measured, mayBeZero = true): number {
  const value = quantityOf(dimension, measured);
  if (value < 0 || (value === 0 && !mayBeZero)) {
    throw new InputError(`\`${measured.text}\` must be ${mayBeZero ? 'at least' : 'above'} 0`, measured.location);
  }
  return value;
}

/** The value of an option as a little text of its own, named after the option, so that an error can point at it. */
export function optionValue(key: string, text: string): Measured {
  return { text, location: { source: { name: optionName(key), text }, offset: 0 } };
}
