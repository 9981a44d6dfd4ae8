// What trains and points may choose to do in a step. A choice is a wish: it has no effect where the rules forbid it.
// The circuit has an input for each choice, and the simulator asks a `Chooser`.
//
// An entry is a place where routes start, and its berth is the track on which a train waits there: see `Entry` in
// plan.ts. A train that has seen an entry's signal clear is committed to it: until it has stopped, it may pass even at
// danger. A way is a track in one direction.

import type { DirectedTrack, Points, RouteEnd } from '../../layout/layout.js';

/** For each kind of choice, what it is about. */
export interface ChoiceSubjects {
  /**
   * A train turns up in the berth of this entry, if that section is free. An entry with no berth has a train
   * approaching it from outside the layout in each step in which this is chosen.
   */
  arrival: RouteEnd;
  /** The train that waits outside this entry, and is committed to it, passes it. In a berth it `advances` instead. */
  enters: RouteEnd;
  /** The train that is committed to this entry manages to stop, if the signal is at danger. */
  stop: RouteEnd;
  /** The approach timer of this entry runs out, if no train is committed to it. */
  timer: RouteEnd;
  /** A train that stands wholly in the berth section of this signal turns to face it. */
  'turns back': RouteEnd;
  /** A train runs in over this border, with no route, if the plain line from there to the first signal is free. */
  'comes in': RouteEnd;
  /** The front of the train on this way moves on to the next, or leaves the layout at a buffer stop or border. */
  advances: DirectedTrack;
  /** The train that stands at the signal at the end of this way is taken away, front first. */
  withdraws: DirectedTrack;
  /** The rear of a train leaves this way. */
  clears: DirectedTrack;
  /** These points finish moving to the position that the interlocking calls for. */
  finishes: Points;
}

export type ChoiceKind = keyof ChoiceSubjects;

/** Says whether a choice is made in the step at hand. */
export type Chooser = <Kind extends ChoiceKind>(kind: Kind, subject: ChoiceSubjects[Kind]) => boolean;
