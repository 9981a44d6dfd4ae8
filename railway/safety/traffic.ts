// The circuit knows only which ways have a train. This tells the trains apart, by following their fronts.

import type { Literal } from '../../checker/circuit/circuit.js';
import type { RouteEnd, DirectedTrack } from '../layout/layout.js';
import type { Railway } from './railway.js';

export interface Train {
  readonly name: string;
  /** From the rear. */
  under: DirectedTrack[];
  ahead: DirectedTrack[];
  front?: DirectedTrack;
}

export class Traffic {
  trains: Train[] = [];
  private count = 0;

  constructor(private readonly railway: Railway) {}

  /** The one that waits at a signal. */
  at(post: RouteEnd): Train | undefined {
    const berth = this.railway.berthOf(post);
    return berth === undefined ? undefined : this.trains.find(({ front }) => front === berth);
  }

  /** The first on a way of a section. */
  in(section: string): Train | undefined {
    return this.trains.find(({ under }) => under.some((way) => this.railway.layout.sectionOf(way).name === section));
  }

  step(isTrue: (signal: Literal) => boolean): void {
    const { railway } = this;
    const is = (way: DirectedTrack, part: 'front' | 'train' | 'ahead'): boolean =>
      isTrue(railway.state(way, part, 'after'));
    const shown = [...railway.shown].filter(([, { next }]) => isTrue(next)).map(([route]) => route);
    const moves = [
      ...railway.crossings,
      ...[...railway.appears].map(([to, signal]) => ({ from: undefined, to, signal })),
    ]
      .filter(({ signal }) => isTrue(signal))
      .map(({ from, to }) => ({ to, train: this.trains.find(({ front }) => from !== undefined && front === from) }));
    for (const { to, train = this.arrival(to) } of moves) train.under.push((train.front = to));
    for (const train of this.trains) {
      if (train.front !== undefined && !is(train.front, 'front')) train.front = undefined;
      train.under = train.under.filter((way) => is(way, 'train'));
      const offered = shown.filter(({ entry }) => this.at(entry) === train).flatMap(({ path }) => path.ways);
      train.ahead = [...new Set([...train.ahead.filter((way) => is(way, 'ahead')), ...offered])];
    }
    this.trains = this.trains.filter(({ under }) => under.length > 0);
  }

  /** One that comes from outside has been shown its route there. */
  private arrival(way: DirectedTrack): Train {
    const ahead = this.railway.routes.flatMap(({ entry, path }) =>
      entry.beyond === way && this.railway.berthOf(entry) === undefined ? path.ways : [],
    );
    return this.trains[this.trains.push({ name: `train ${++this.count}`, under: [], ahead }) - 1];
  }
}
