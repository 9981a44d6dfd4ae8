// The order in which the CDCL solver decides variables: those first that took part in the most conflicts, with recent
// conflicts counting for more. The variables are kept in a binary heap by that activity.

import { lengthened } from '../storage/typed-arrays.js';

const FIRST_INCREMENT = 1.5;
/** When the increment reaches this, everything is scaled down, so that nothing overflows. */
const MAX_INCREMENT = 1e100;
const NOT_IN_HEAP = -1;

export class ActivityOrder {
  /** How many variables are in the heap. */
  size = 0;
  /** By variable. */
  private activities = new Float64Array(0);
  /** The children of place p are at 2p + 1 and 2p + 2, and neither is more active than their parent. */
  private heap = new Int32Array(0);
  /** By variable: its place in the heap. */
  private places = new Int32Array(0);
  /** What a bump adds. Raising it has the effect of lowering every activity. */
  private increment = FIRST_INCREMENT;

  /** Makes room for this many variables. */
  reserve(variables: number): void {
    this.activities = lengthened(this.activities, variables);
    this.heap = lengthened(this.heap, variables);
    this.places = lengthened(this.places, variables);
  }

  reset(): void {
    this.size = 0;
    this.increment = FIRST_INCREMENT;
  }

  addNew(variable: number): void {
    this.activities[variable] = 0;
    this.insert(variable);
  }

  /** Puts a variable back, if it has been taken. */
  restore(variable: number): void {
    if (this.places[variable] === NOT_IN_HEAP) this.insert(variable);
  }

  /** Makes a variable more active. */
  bump(variable: number): void {
    this.activities[variable] += this.increment;
    const place = this.places[variable];
    if (place !== NOT_IN_HEAP) this.siftUp(variable, place);
  }

  /** Makes the bumps so far count for only `factor` of those to come. */
  decay(factor: number): void {
    this.increment /= factor;
    if (this.increment < MAX_INCREMENT) return;
    for (let variable = 0; variable < this.activities.length; variable++) this.activities[variable] /= MAX_INCREMENT;
    this.increment /= MAX_INCREMENT;
  }

  /** Removes the most active variable, and returns it. */
  takeFirst(): number {
    const first = this.heap[0];
    this.size--;
    this.siftDownFromTop(this.heap[this.size]);
    this.places[first] = NOT_IN_HEAP;
    return first;
  }

  private insert(variable: number): void {
    this.siftUp(variable, this.size);
    this.size++;
  }

  /** Puts a variable at `start` or above it, moving down the less active ones on the way. */
  private siftUp(variable: number, start: number): void {
    const { heap, places, activities } = this;
    const activity = activities[variable];
    let place = start;
    while (place > 0) {
      const parentPlace = (place - 1) >> 1;
      const parent = heap[parentPlace];
      if (activities[parent] >= activity) break;
      heap[place] = parent;
      places[parent] = place;
      place = parentPlace;
    }
    heap[place] = variable;
    places[variable] = place;
  }

  /** Puts a variable at the top or below it, moving up the more active ones on the way. */
  private siftDownFromTop(variable: number): void {
    const { heap, places, activities, size } = this;
    const activity = activities[variable];
    let place = 0;
    for (let childPlace = 1; childPlace < size; childPlace = 2 * place + 1) {
      if (childPlace + 1 < size && activities[heap[childPlace + 1]] > activities[heap[childPlace]]) childPlace++;
      const child = heap[childPlace];
      if (activities[child] <= activity) break;
      heap[place] = child;
      places[child] = place;
      place = childPlace;
    }
    heap[place] = variable;
    places[variable] = place;
  }
}
