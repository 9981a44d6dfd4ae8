import type { Track } from '../layout/layout.js';

/** With these, a unit of speed a tick is 0.5 m/s². */
export const [METRES_PER_UNIT, SECONDS_PER_TICK] = [50, 10];
export const KILOMETRES_PER_HOUR_PER_UNIT = (3.6 * METRES_PER_UNIT) / SECONDS_PER_TICK;

export function unitsOf({ length }: Track): number {
  return Math.max(1, Math.round(length / METRES_PER_UNIT));
}
