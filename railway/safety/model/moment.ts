// The two moments at which the state of the railway circuit can be read.

import { type Latch, type Literal, LOW } from '../../../checker/circuit/circuit.js';

/** The state as a step begins, or as it ends. */
export type Moment = 'before' | 'after';

/** Where there is no latch, as for a way that no train can reach, the value is false. */
export function latchValue(latch: Latch | undefined, moment: Moment): Literal {
  if (latch === undefined) return LOW;
  return moment === 'before' ? latch.current : latch.next;
}
