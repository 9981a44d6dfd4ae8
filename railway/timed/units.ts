// The timed model counts in whole numbers: distance in units, and time in ticks. These are their sizes. They are chosen
// so that a change in speed of one unit a tick, in each tick, is 0.5 m/s².

import type { Track } from '../layout/layout.js';

export const METRES_PER_UNIT = 50;
export const SECONDS_PER_TICK = 10;

/** The speed of one unit a tick. */
export const KILOMETRES_PER_HOUR_PER_UNIT = (3.6 * METRES_PER_UNIT) / SECONDS_PER_TICK;

/** A track's length in the model. Even the shortest has one unit. */
export function unitsOf({ length }: Track): number {
  return Math.max(1, Math.round(length / METRES_PER_UNIT));
}
