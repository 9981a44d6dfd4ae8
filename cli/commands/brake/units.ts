// The units in which the `brake` commands answer. They are US units if the question is in those, and otherwise metric.

import { FOOT, MILE_PER_HOUR } from '../../../io/quantities.js';
import { formatCount } from '../../terminal/style.js';

interface Unit {
  readonly name: string;
  /** In metres, or in metres a second. */
  readonly size: number;
}

export interface DisplayUnits {
  readonly length: Unit;
  readonly speed: Unit;
}

const METRIC: DisplayUnits = { length: { name: 'm', size: 1 }, speed: { name: 'km/h', size: 1 / 3.6 } };
const US: DisplayUnits = { length: { name: 'ft', size: FOOT }, speed: { name: 'mph', size: MILE_PER_HOUR } };

/** The units that go with a quantity as the user wrote it. */
export function unitsLike(quantity = ''): DisplayUnits {
  return /ft|mi|yd|mph/i.test(quantity) ? US : METRIC;
}

/** A length that rounds to less than 10 has one decimal place. A missing one gives an empty text. */
export function formatLength(metres: number | undefined, { length }: DisplayUnits): string {
  if (metres === undefined) return '';
  const amount = metres / length.size;
  const digits = Math.abs(amount) < 9.95 ? amount.toFixed(1) : formatCount(amount);
  return `${digits} ${length.name}`;
}
