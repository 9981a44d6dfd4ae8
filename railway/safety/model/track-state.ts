// Where trains are. The circuit does not count them or tell them apart: it keeps three bits for each way.

import { type Circuit, type Latch, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import type { DirectedTrack, Points, Section } from '../../layout/layout.js';
import type { SignallingPlan } from '../plan/plan.js';
import { latchValue, type Moment } from './moment.js';

export interface WayState {
  /** The front of a train is on it. */
  readonly front: Latch;
  /** Some part of a train is on it. */
  readonly train: Latch;
  /** A train that has passed its signal has yet to reach it. */
  readonly ahead: Latch;
}

export class TrackState {
  readonly ways = new Map<DirectedTrack, WayState>();

  constructor(
    private readonly circuit: Circuit,
    private readonly plan: SignallingPlan,
  ) {
    for (const way of plan.ways) {
      const latch = (part: string): Latch => circuit.latch(`${plan.layout.nameOf(way)} ${part}`, false);
      this.ways.set(way, { front: latch('front'), train: latch('train'), ahead: latch('ahead') });
    }
  }

  bit(way: DirectedTrack, part: keyof WayState, moment: Moment): Literal {
    return latchValue(this.ways.get(way)?.[part], moment);
  }

  occupied(section: Section, moment: Moment): Literal {
    return this.anyOn(this.plan.waysIn.get(section), 'train', moment);
  }

  /** Whether a train that has passed its signal has yet to enter the section. */
  awaitsTrain(section: Section, moment: Moment): Literal {
    return this.anyOn(this.plan.entrances.get(section), 'ahead', moment);
  }

  /** Whether a train is on any of the tracks that meet at some points. */
  covers(points: Points, moment: Moment): Literal {
    return this.anyOn(this.plan.layout.waysAt(points), 'train', moment);
  }

  /** Whether a way has a part of a train other than its front, as the step begins. */
  trails(way: DirectedTrack): Literal {
    return this.circuit.and(this.bit(way, 'train', 'before'), not(this.bit(way, 'front', 'before')));
  }

  /** Whether the train at the end of a way has an authority that runs past the signal there. */
  runsPastSignal(way: DirectedTrack): Literal {
    if (!this.plan.isRunThrough(way)) return LOW;
    return this.bit(this.plan.layout.connectionsFrom(way)[0].to, 'ahead', 'before');
  }

  private anyOn(ways: readonly DirectedTrack[] = [], part: keyof WayState, moment: Moment): Literal {
    return this.circuit.any(ways.map((way) => this.bit(way, part, moment)));
  }
}
