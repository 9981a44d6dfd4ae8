// Turns a train's braking model into a table for the timed model: for each speed, the room that the train needs ahead.
// The model's units are coarse, so the table is rounded in such a way that the train never brakes later than it should.

import { InputError } from '../../io/diagnostic.js';
import { evaluateFormula } from '../braking/formulas/evaluation.js';
import { valuesOn } from '../braking/routes.js';
import { failedAssumptions, type BrakingTrain } from '../braking/train.js';
import type { DirectedTrack, Layout } from '../layout/layout.js';
import { METRES_PER_UNIT, SECONDS_PER_TICK, unitsOf } from './units.js';

const MAX_UNITS = 10_000;

/** One unit of a way. */
interface Cell {
  /** Its real length. On a track whose length was rounded up, that is less than a unit's. */
  readonly metres: number;
  /** The indexes of the cells that a train can go on to. */
  readonly next: readonly number[];
}

/** By speed in units: the units needed to take a tick at that speed, and still be outside the model's margin. */
export function roomsNeeded(
  layout: Layout,
  ways: readonly DirectedTrack[],
  train: BrakingTrain,
  topSpeed: number,
): number[] {
  const values = valuesOn(layout, ways, train);
  const [failed] = failedAssumptions(train, values);
  if (failed !== undefined)
    throw new InputError(`${train.model.theorem} does not cover this train on this layout: ${failed.failure}`);
  const runs = shortestRuns(cellsAlong(layout, ways));
  // At the lowest speed the train stands for one that creeps up to its end of authority.
  const rooms = [0, 1];
  // Any `units` units in a row are at least `metres` long.
  let units = 0;
  let metres = 0;
  for (let speed = 2; speed <= topSpeed; speed++) {
    const margin = evaluateFormula(train.model.margin, {
      ...values,
      speed: (speed * METRES_PER_UNIT) / SECONDS_PER_TICK,
    });
    while (metres <= margin) {
      const longer = runs.next();
      if (longer.done)
        throw new InputError(`the train needs ${Math.ceil(margin)} m to stop, which is too far for the timed model`);
      metres = longer.value;
      units++;
    }
    rooms.push(speed + units);
  }
  return rooms;
}

function cellsAlong(layout: Layout, ways: readonly DirectedTrack[]): Cell[] {
  const firstCells = new Map<DirectedTrack, number>();
  let count = 0;
  for (const way of ways) {
    firstCells.set(way, count);
    count += unitsOf(layout.trackOf(way));
  }
  const cells: Cell[] = [];
  for (const way of ways) {
    const track = layout.trackOf(way);
    const units = unitsOf(track);
    const metres = track.length / units;
    for (let unit = 1; unit < units; unit++) cells.push({ metres, next: [cells.length + 1] });
    cells.push({ metres, next: layout.connectionsFrom(way).flatMap(({ to }) => firstCells.get(to) ?? []) });
  }
  return cells;
}

/** Yields the least real length that 1, 2, 3... units in a row can have. Beyond the cells, a unit has its full length. */
function* shortestRuns(cells: readonly Cell[]): Generator<number> {
  // For each cell, the length of the shortest run of `count` units that starts there.
  let lengths = cells.map(() => 0);
  for (let count = 0; count < MAX_UNITS; count++) {
    const shorter = lengths;
    lengths = cells.map(
      ({ metres, next }) => metres + Math.min(count * METRES_PER_UNIT, ...next.map((cell) => shorter[cell])),
    );
    yield lengths.reduce((least, length) => Math.min(least, length));
  }
}
