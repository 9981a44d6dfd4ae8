// The log of a run, as a table with a row for each reading of the odometer and for each event.

import { InputError } from '../../../io/diagnostic.js';
import type { Input } from '../../../io/files.js';
import { type Measured, quantityOf } from '../../../io/quantities.js';
import { didYouMean } from '../../../io/spelling.js';
import { readMeasurements } from '../../../io/tables/measurements.js';
import type { Location } from '../../../io/text.js';

const EVENTS = ['odometry', 'balise', 'radio', 'sent', 'driver', 'clock'] as const;

export interface LogRow {
  readonly location: Location;
  /** In milliseconds, metres and km/h. What a row leaves out is taken from the readings around it. */
  readonly time: number;
  readonly position: number;
  readonly speed: number;
  readonly event: (typeof EVENTS)[number];
  readonly data: string;
  readonly centre?: number;
}

const COLUMNS = {
  time: ['t'],
  position: ['odometer', 'distance'],
  speed: ['velocity'],
  event: ['kind', 'type'],
  data: ['hex', 'value'],
  rbc: ['nid rbc'],
};

/** Straight between the readings that there are, and level beyond them. With none, 0. */
function filledIn(times: readonly number[], readings: readonly (number | undefined)[]): number[] {
  const known = readings.flatMap((reading, index) => (reading === undefined ? [] : [{ index, reading }]));
  let next = 0;
  return readings.map((own, index) => {
    while (next < known.length && known[next].index <= index) next++;
    const [before, after] = [known[next - 1] ?? known[0], known[next] ?? known[next - 1]];
    if (own !== undefined || known.length === 0) return own ?? 0;
    const share = (times[index] - times[before.index]) / (times[after.index] - times[before.index]);
    return before.reading + (Number.isFinite(share) ? share * (after.reading - before.reading) : 0);
  });
}

export function readLog(log: Input): { rows: LogRow[]; unread: readonly string[] } {
  const { rows, unread } = readMeasurements(log, COLUMNS, ['time']);
  const times = rows.map(({ time }) => Math.round(1000 * quantityOf('time', time as Measured)));
  const positions = filledIn(
    times,
    rows.map(({ position }) => position && quantityOf('length', position)),
  );
  const speeds = filledIn(
    times,
    rows.map(({ speed }) => speed && 3.6 * quantityOf('speed', speed)),
  );
  const hasSpeeds = rows.some(({ speed }) => speed);
  if (hasSpeeds !== rows.some(({ position }) => position))
    throw new InputError('odometry needs both a position and a speed', rows[0].location);
  const filled = rows.map(({ location, event: named, data, rbc }, index): LogRow => {
    const word = named?.text.toLowerCase() ?? 'odometry';
    const event = EVENTS.find((each) => each === word);
    if (event === undefined)
      throw new InputError(
        `\`${word}\` is not an event`,
        location,
        didYouMean(word, EVENTS) ?? `The events are ${EVENTS.join(', ')}.`,
      );
    if ((event === 'odometry') !== (data === undefined))
      throw new InputError(data ? 'this row has data, but no event' : 'this event has no data', location);
    if (times[index] < times[index - 1]) throw new InputError('this row is earlier than the one above it', location);
    if (rbc && !/^\d{1,5}$/.test(rbc.text)) throw new InputError(`\`${rbc.text}\` is not a NID_RBC`, location);
    const goesBack = speeds[index] < 0 || positions[index] < positions[index - 1];
    const speed = Math.ceil(Math.abs(speeds[index]) - 1e-6) * (goesBack ? -1 : 1) + 0;
    return {
      location,
      time: times[index],
      position: Math.round(positions[index]),
      speed,
      event,
      data: data?.text ?? '',
      centre: rbc && Number(rbc.text),
    };
  });
  return { rows: filled, unread };
}
