// The signalling plan of a station and its interlocking, from which the railway's circuit is made.

import type { Input } from '../../io/files.js';
import { readTrain } from '../../railway/braking/train.js';
import { SignallingPlan } from '../../railway/safety/plan/plan.js';
import type { Interlocking } from './interlocking.js';

/** `revision` is that of the model, and by default today's. */
export function planOf(
  interlocking: Interlocking,
  { train }: { readonly train?: Input },
  revision?: number,
): SignallingPlan {
  const { station, routes } = interlocking;
  const binding = interlocking.bind();
  const brakingTrain = train === undefined ? undefined : readTrain(train);
  return new SignallingPlan(station.layout, routes, binding, brakingTrain, revision);
}
