// The circuit knows only which ways have a train. For a trace, this tells the trains apart by following their fronts.

import type { Literal } from '../../../checker/circuit/circuit.js';
import type { DirectedTrack, RouteEnd, Section } from '../../layout/layout.js';
import type { Railway } from '../model/railway.js';
import type { WayState } from '../model/track-state.js';
import { berthOf } from '../plan/plan.js';

/** Says whether a literal is true in the step at hand. */
export type StepReader = (literal: Literal) => boolean;

export interface TracedTrain {
  readonly name: string;
  /** The ways that it is on, from the rear. */
  under: DirectedTrack[];
  /** The ways that it has authority for, or has been shown. */
  ahead: DirectedTrack[];
  front?: DirectedTrack;
}

export class Traffic {
  trains: TracedTrain[] = [];
  private count = 0;

  constructor(private readonly railway: Railway) {}

  trainAt(signal: RouteEnd): TracedTrain | undefined {
    const berth = berthOf(signal);
    return berth === undefined ? undefined : this.trains.find(({ front }) => front === berth);
  }

  trainIn(section: Section): TracedTrain | undefined {
    return this.trains.find(({ under }) => under.some((way) => this.railway.plan.layout.sectionOf(way) === section));
  }

  step(isTrue: StepReader): void {
    this.moveFronts(isTrue);
    const { plan, track, authorities } = this.railway;
    const has = (way: DirectedTrack, part: keyof WayState): boolean => isTrue(track.bit(way, part, 'after'));
    const shown = plan.routes.filter((route) => isTrue(authorities.shown(route, 'after')));
    for (const train of this.trains) {
      if (train.front !== undefined && !has(train.front, 'front')) train.front = undefined;
      train.under = train.under.filter((way) => has(way, 'train'));
      const offered = shown.filter(({ entry }) => this.trainAt(entry) === train).flatMap(({ path }) => path.ways);
      train.ahead = [...new Set([...train.ahead.filter((way) => has(way, 'ahead')), ...offered])];
    }
    this.trains = this.trains.filter(({ under }) => under.length > 0);
  }

  private moveFronts(isTrue: StepReader): void {
    const { moves, arrivals, plan } = this.railway;
    const frontOn = (way?: DirectedTrack): TracedTrain | undefined =>
      way === undefined ? undefined : this.trains.find(({ front }) => front === way);
    const berthsWhere = (events: ReadonlyMap<DirectedTrack, Literal>): DirectedTrack[] =>
      [...events].flatMap(([berth, happens]) => (isTrue(happens) ? berth : []));
    // Every train is found before any is moved, since one may move on to the way that another leaves.
    const movers = [
      ...moves.filter(({ happens }) => isTrue(happens)).map(({ from, to }) => ({ to, train: frontOn(from) })),
      ...berthsWhere(arrivals.turnsUp).map((to) => ({ to, train: undefined })),
      ...berthsWhere(arrivals.turnsBack).map((to) => ({ to, train: this.trainIn(plan.layout.sectionOf(to)) })),
    ];
    for (const { to, train = this.addTrain(to) } of movers) {
      train.front = to;
      train.under.push(to);
    }
  }

  /** A train that comes from outside has its authority already. What it does not use is dropped again at once. */
  private addTrain(way: DirectedTrack): TracedTrain {
    const { routes, borders } = this.railway.plan;
    const fromOutside = routes.filter(({ entry }) => berthOf(entry) === undefined).map(({ path }) => path);
    const ahead = [...fromOutside, ...borders.lines].flatMap(({ ways }) => (ways[0] === way ? ways : []));
    this.count++;
    const train = { name: `train ${this.count}`, under: [], ahead };
    this.trains.push(train);
    return train;
  }
}
