// What trains and points may choose to do in a step. A choice is a wish: it has no effect where the rules forbid it.

import type { DirectedTrack, Points, RouteEnd } from '../../layout/layout.js';

/** For each kind of choice, what it is about. */
export interface ChoiceSubjects {
  /** A train turns up at this entry: in its berth, or outside the layout if it has none. */
  arrival: RouteEnd;
  /** The train that waits outside this entry, and is committed to it, comes in. */
  enters: RouteEnd;
  /** The train that is committed to this entry manages to stop, if the signal is at danger. */
  stop: RouteEnd;
  /** The approach timer of this entry runs out, if no train is committed to it. */
  timer: RouteEnd;
  /** A train that stands wholly in the berth section of this signal turns to face it. */
  'turns back': RouteEnd;
  /** A train comes in over this border, if the line is free. */
  'comes in': RouteEnd;
  /** The front of the train on this way moves on to the next. */
  advances: DirectedTrack;
  /** The train that stands at the signal at the end of this way is taken away, front first. */
  withdraws: DirectedTrack;
  /** The rear of a train leaves this way. */
  clears: DirectedTrack;
  /** These points get to where they are called. */
  finishes: Points;
}

export type ChoiceKind = keyof ChoiceSubjects;

/** Says whether a choice is made in the step at hand. */
export type Chooser = <Kind extends ChoiceKind>(kind: Kind, subject: ChoiceSubjects[Kind]) => boolean;
