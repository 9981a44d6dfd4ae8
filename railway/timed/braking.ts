// A braking model as a table for the timed model, rounded so that the train never brakes later than the model would.

import { InputError } from '../../io/diagnostic.js';
import { evaluateFormula } from '../braking/formulas/evaluation.js';
import { valuesOn } from '../braking/routes.js';
import { failedAssumptions, type BrakingTrain } from '../braking/train.js';
import type { Layout, DirectedTrack } from '../layout/layout.js';
import { METRES_PER_UNIT, SECONDS_PER_TICK, unitsOf } from './units.js';

const MAX_UNITS = 10_000;

/** The least real length of 1, 2, 3... units in a row. A track that was rounded up is shorter than it seems. */
function* shortestRuns(layout: Layout, ways: readonly DirectedTrack[]): Generator<number> {
  const cells = ways.flatMap((way) =>
    Array.from({ length: unitsOf(layout.trackOf(way)) }, (_, index) => ({ way, index })),
  );
  const firsts = new Map(cells.flatMap(({ way, index }, cell) => (index === 0 ? [[way, cell]] : [])));
  const graph = cells.map(({ way, index }, cell) => {
    const [track, isLast] = [layout.trackOf(way), cells[cell + 1]?.index !== index + 1];
    return {
      metres: track.length / unitsOf(track),
      next: isLast ? layout.connectionsFrom(way).flatMap(({ to }) => firsts.get(to) ?? []) : [cell + 1],
    };
  });
  let lengths = graph.map(() => 0);
  for (let count = 0; count < MAX_UNITS; count++) {
    const before = lengths;
    lengths = graph.map(
      ({ metres, next }) => metres + Math.min(count * METRES_PER_UNIT, ...next.map((cell) => before[cell])),
    );
    yield lengths.reduce((a, b) => Math.min(a, b));
  }
}

/** By speed in units: the units needed to take a tick at that speed, and still be outside the model's margin. */
export function roomsNeeded(
  layout: Layout,
  ways: readonly DirectedTrack[],
  train: BrakingTrain,
  topSpeed: number,
): number[] {
  const values = valuesOn(layout, ways, train);
  for (const { failure } of failedAssumptions(train, values))
    throw new InputError(`${train.model.theorem} does not cover this train on this layout: ${failure}`);
  const runs = shortestRuns(layout, ways);
  // At the lowest speed the train stands for one that creeps up to its end of authority.
  const rooms = [0, 1];
  let [units, metres] = [0, 0];
  for (let speed = 2; speed <= topSpeed; speed++) {
    const margin = evaluateFormula(train.model.margin, {
      ...values,
      speed: (speed * METRES_PER_UNIT) / SECONDS_PER_TICK,
    });
    for (; metres <= margin; units++) {
      const next = runs.next();
      if (next.done)
        throw new InputError(`the train needs ${Math.ceil(margin)} m to stop, which is too far for the timed model`);
      metres = next.value;
    }
    rooms.push(speed + units);
  }
  return rooms;
}
