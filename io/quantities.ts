// Numbers with units, metric or US, as numbers in SI units.

import { InputError } from './diagnostic.js';
import type { Location } from './text.js';

export const GRAVITY = 9.80665;
export const [FOOT, POUND, MILE_PER_HOUR] = [0.3048, 0.45359237, 0.44704];
export const POUND_FORCE = POUND * GRAVITY;

const SPEEDS = { 'm/s': 1, 'km/h': 1 / 3.6, kmh: 1 / 3.6, kph: 1 / 3.6, mph: MILE_PER_HOUR, 'ft/s': FOOT };
const FORCES = { N: 1, daN: 10, kN: 1e3, MN: 1e6, lbf: POUND_FORCE, klbf: 1e3 * POUND_FORCE, kip: 1e3 * POUND_FORCE };

function forcesBySpeed(power: 1 | 2): Record<string, number> {
  return Object.fromEntries(
    Object.entries(FORCES).flatMap(([force, newtons]) =>
      (['m/s', 'km/h', 'mph'] as const).map((speed) => [
        `${force}/${speed === 'mph' ? speed : `(${speed})`}${power === 2 ? 2 : ''}`,
        newtons / SPEEDS[speed] ** power,
      ]),
    ),
  );
}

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

const LARGEST = 1e12;

export interface Measured {
  readonly text: string;
  readonly location?: Location;
  /** The unit of a bare number, as from a column's heading. */
  readonly unit?: string;
  /** Whether a comma is known to be a decimal mark. */
  readonly hasDecimalComma?: boolean;
}

/** Only zero may go without a unit. */
export function quantityOf(
  dimension: Dimension,
  { text, location, unit: usual = '', hasDecimalComma }: Measured,
): number {
  const units = new Map(Object.entries(UNITS[dimension]));
  const hint = `The units of ${dimension} are ${[...units.keys()].slice(0, 9).join(', ')}.`;
  const [, digits, own] =
    /^([-+]?(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d+)?)([^\d.,].*)?$/i.exec(text.trim().replace('−', '-')) ?? [];
  if (digits === undefined) throw new InputError(`\`${text}\` is not a number with a unit`, location, hint);
  if (/^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits) && digits.includes(hasDecimalComma ? '.' : ','))
    throw new InputError(
      `the ${hasDecimalComma ? 'point' : 'comma'} in \`${text}\` could mark thousands or decimals`,
      location,
      `Leave it out, or write a ${hasDecimalComma ? 'comma' : 'point'}.`,
    );
  const number = Number(digits.replace(',', '.'));
  const unit = (own ?? usual).replace(/[\s^]/g, '').replace('²', '2');
  if (unit === '' && number !== 0) throw new InputError(`\`${text}\` needs a unit`, location, hint);
  // Case does not matter, except that a millinewton is not a meganewton.
  const known = [...units.keys()].find((name) => name.toLowerCase() === unit.toLowerCase() && !unit.startsWith('mN'));
  const factor = unit === '' ? 0 : units.get(known ?? unit);
  if (factor === undefined)
    throw new InputError(
      /^tons?$/i.test(unit) && dimension === 'mass'
        ? 'a ton could be metric, short or long'
        : `\`${unit}\` is not a unit of ${dimension}`,
      location,
      hint,
    );
  if (!(Math.abs(number * factor) <= LARGEST)) throw new InputError(`\`${text}\` is too large`, location);
  return number * factor + 0;
}

/** The same, for what cannot be negative. */
export function magnitudeOf(dimension: Dimension, measured: Measured, mayBeZero = true): number {
  const value = quantityOf(dimension, measured);
  if (value < 0 || (value === 0 && !mayBeZero))
    throw new InputError(`\`${measured.text}\` must be ${mayBeZero ? 'at least' : 'above'} 0`, measured.location);
  return value;
}

/** The value of an option, so that an error can point at it. */
export function optionValue(option: string, text: string): Measured {
  return { text, location: { source: { name: `--${option}`, text }, offset: 0 } };
}
