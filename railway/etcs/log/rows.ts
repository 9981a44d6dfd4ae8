// Reads the log of a train's run. It is a table with a row for each reading of the odometer and for each event, such as
// a balise telegram, a radio message or an action of the driver.

import { InputError } from '../../../io/diagnostic.js';
import type { Input } from '../../../io/files.js';
import { quantityOf } from '../../../io/quantities.js';
import { required } from '../../../io/required.js';
import { didYouMean } from '../../../io/spelling.js';
import { type Measurements, readMeasurements } from '../../../io/tables/measurements.js';
import type { Location } from '../../../io/text.js';

const EVENTS = ['odometry', 'balise', 'radio', 'sent', 'driver', 'clock'] as const;

/** A row in whole numbers. A position or a speed that it leaves out is taken from the readings around it. */
export interface LogRow {
  readonly location: Location;
  /** In milliseconds. */
  readonly time: number;
  /** In metres. */
  readonly position: number;
  /** In km/h, and negative if the train moves backwards. */
  readonly speed: number;
  readonly event: (typeof EVENTS)[number];
  /** The event's bits in hexadecimal, or its words. It is empty for a mere reading of the odometer. */
  readonly data: string;
  /** The NID_RBC of the radio block centre that a message is from. */
  readonly centre?: number;
}

/** The columns of a log, each with its other names. */
const COLUMNS = {
  time: ['t'],
  position: ['odometer', 'distance'],
  speed: ['velocity'],
  event: ['kind', 'type'],
  data: ['hex', 'value'],
  rbc: ['nid rbc'],
};

type Cells = Measurements<keyof typeof COLUMNS>['rows'][number];

/** Gives the rows, and the headings of the columns that it does not know. */
export function readLog(log: Input): { rows: LogRow[]; unread: readonly string[] } {
  const { rows: table, unread } = readMeasurements(log, COLUMNS, ['time']);
  const times = table.map(({ time }) => Math.round(1000 * quantityOf('time', required(time, "a row's time"))));
  const { positions, speeds } = readOdometry(table, times);
  const rows = table.map((cells, index): LogRow => {
    const { location } = cells;
    const event = readEvent(cells);
    if (index > 0 && times[index] < times[index - 1])
      throw new InputError('this row is earlier than the one above it', location);
    const goesBack = speeds[index] < 0 || (index > 0 && positions[index] < positions[index - 1]);
    return {
      location,
      time: times[index],
      position: Math.round(positions[index]),
      speed: wholeSpeed(speeds[index], goesBack),
      event,
      data: cells.data?.text ?? '',
      centre: readCentre(cells),
    };
  });
  return { rows, unread };
}

/** A position in metres and a speed in km/h for every row. */
function readOdometry(table: readonly Cells[], times: readonly number[]): { positions: number[]; speeds: number[] } {
  const positions = table.map(({ position }) => position && quantityOf('length', position));
  const speeds = table.map(({ speed }) => speed && 3.6 * quantityOf('speed', speed));
  if (table.some(({ speed }) => speed) !== table.some(({ position }) => position))
    throw new InputError('odometry needs both a position and a speed', table[0].location);
  return { positions: interpolate(times, positions), speeds: interpolate(times, speeds) };
}

/** Fills the gaps linearly between the readings that there are, and with the nearest one beyond them. With none, it is 0. */
function interpolate(times: readonly number[], readings: readonly (number | undefined)[]): number[] {
  const known = readings.flatMap((reading, index) => (reading === undefined ? [] : { time: times[index], reading }));
  if (known.length === 0) return readings.map(() => 0);
  let passed = 0;
  return readings.map((reading, index) => {
    if (reading !== undefined) {
      passed++;
      return reading;
    }
    const before = known[Math.max(0, passed - 1)];
    const after = known[Math.min(passed, known.length - 1)];
    if (after.time === before.time) return before.reading;
    const share = (times[index] - before.time) / (after.time - before.time);
    return before.reading + share * (after.reading - before.reading);
  });
}

/** Rounds the size of a speed up, which is the safe side, but not for a mere error of conversion. */
function wholeSpeed(speed: number, goesBack: boolean): number {
  const size = Math.ceil(Math.abs(speed) - 1e-6);
  if (size === 0) return 0;
  return goesBack ? -size : size;
}

function readEvent({ event: named, data, location }: Cells): LogRow['event'] {
  const word = named?.text.toLowerCase() ?? 'odometry';
  const event = EVENTS.find((each) => each === word);
  if (event === undefined) {
    const hint = didYouMean(word, EVENTS) ?? `The events are ${EVENTS.join(', ')}.`;
    throw new InputError(`\`${word}\` is not an event`, location, hint);
  }
  if (event === 'odometry' && data !== undefined) throw new InputError('this row has data, but no event', location);
  if (event !== 'odometry' && data === undefined) throw new InputError('this event has no data', location);
  return event;
}

function readCentre({ rbc, location }: Cells): number | undefined {
  if (rbc === undefined) return undefined;
  if (!/^\d{1,5}$/.test(rbc.text)) throw new InputError(`\`${rbc.text}\` is not a NID_RBC`, location);
  return Number(rbc.text);
}

/** Where a row's data is in the log, so that an error can point into it. */
export function locationOfData({ location: { source, offset }, data }: LogRow): Location {
  return { source, offset: Math.max(offset, source.text.indexOf(data, offset)) };
}
