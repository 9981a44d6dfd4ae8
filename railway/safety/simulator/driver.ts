// What the driver of one train does in one step: which signals the train is committed to, and where its front goes.
// All of it is decided from the situation at the start of the step.

import type { Connection, DirectedTrack } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { Approach } from '../plan/approaches.js';
import type { Chooser } from '../plan/choices.js';
import type { Entry } from '../plan/plan.js';
import type { SimulatedTrain, Situation } from './situation.js';

export interface TrainMove {
  readonly before: SimulatedTrain;
  readonly after: SimulatedTrain;
  /** The way that its front has moved on to. */
  readonly entered?: DirectedTrack;
  /** Whether it had no authority for that way. */
  readonly isOffRoute: boolean;
  /** Whether its front stood where it could go no further, so that the train may turn back instead. */
  readonly isAtRest: boolean;
}

export class TrainDriver {
  constructor(
    private readonly situation: Situation,
    private readonly train: SimulatedTrain,
    private readonly chooser: Chooser,
  ) {}

  drive(): TrainMove {
    const { train } = this;
    const entered = this.wayEntered();
    const commitments = this.nextCommitments(entered !== undefined);
    const isAtRest = this.isAtRest(commitments);
    const authority = new Set([...train.authority, ...this.waysGranted()]);
    const ways = train.ways.filter((way) => !this.clears(way));
    if (entered === undefined) {
      const front = isAtRest && this.frontLeavesLayout() ? undefined : train.front;
      return { before: train, after: { ...train, ways, front, authority, commitments }, isOffRoute: false, isAtRest };
    }
    const isOffRoute = !authority.has(entered);
    authority.delete(entered);
    const after = { ways: [...ways, entered], front: entered, authority, commitments };
    return { before: train, after, entered, isOffRoute, isAtRest };
  }

  /** The way that the front moves on to, if it does. */
  private wayEntered(): DirectedTrack | undefined {
    const { situation, train } = this;
    const { front, waitsOutside } = train;
    if (waitsOutside !== undefined) return this.passes(waitsOutside) ? waitsOutside.end.beyond : undefined;
    if (front === undefined || !this.chooser('advances', front)) return undefined;
    const onward = situation.plan.layout.connectionsFrom(front).find((each) => situation.steersAlong(each));
    return onward !== undefined && this.mayRunOver(onward) ? onward.to : undefined;
  }

  /** Whether no stop signal holds the train at the start of a connection. */
  private mayRunOver({ from, to }: Connection): boolean {
    const { plan } = this.situation;
    const stop = plan.stopAt(from);
    if (stop === undefined || this.train.authority.has(to)) return true;
    const entry = plan.entries.get(stop);
    return entry !== undefined && this.train.commitments.has(entry) && !this.halts(entry);
  }

  private passes(entry: Entry): boolean {
    if (!this.train.commitments.has(entry)) return false;
    if (entry.berth === undefined) return this.chooser('enters', entry.end);
    return this.train.front === entry.berth && this.chooser('advances', entry.berth);
  }

  private halts(entry: Entry): boolean {
    return !this.passes(entry) && !this.situation.isClear(entry) && this.chooser('stop', entry.end);
  }

  /** The ways of all the routes that the train was shown at the entry that it passes. */
  private waysGranted(): DirectedTrack[] {
    const routes = [...this.train.commitments].flatMap(([entry, shown]) => (this.passes(entry) ? [...shown] : []));
    return routes.flatMap(({ path }) => path.ways);
  }

  private approaches(entry: Entry): boolean {
    if (entry.approach !== undefined) return this.runsDown(entry.approach);
    return this.train.waitsOutside === entry && this.chooser('arrival', entry.end);
  }

  /** Whether the front is in a tree of track, with nothing to stop it or turn it aside before the root. */
  private runsDown({ way, before }: Approach): boolean {
    if (way === this.train.front) return true;
    return before.some(
      ({ connection, approach }) =>
        this.runsDown(approach) && this.situation.leadsAlong(connection) && this.mayRunOver(connection),
    );
  }

  private nextCommitments(frontMoves: boolean): Map<Entry, ReadonlySet<Route>> {
    const { situation, train } = this;
    const commitments = new Map<Entry, ReadonlySet<Route>>();
    for (const entry of situation.plan.entries.values()) {
      const isNext = entry.berth === undefined ? train.waitsOutside === entry : train.front === entry.berth;
      if (isNext && frontMoves) continue;
      const shown = train.commitments.get(entry);
      const approaches = this.approaches(entry);
      if (approaches && situation.isClear(entry)) {
        const green = entry.routes.filter((route) => situation.isGreen(route));
        commitments.set(entry, new Set([...(shown ?? []), ...green]));
      } else if (shown !== undefined && (approaches || isNext) && !this.halts(entry)) {
        commitments.set(entry, shown);
      }
    }
    return commitments;
  }

  private isAtRest(nextCommitments: SimulatedTrain['commitments']): boolean {
    const { plan } = this.situation;
    const { front, commitments, authority } = this.train;
    const stop = front === undefined ? undefined : plan.stopAt(front);
    if (stop === undefined) return false;
    if (stop.kind !== 'signal') return true;
    const entry = plan.entries.get(stop);
    const isCommitted = entry !== undefined && (commitments.has(entry) || nextCommitments.has(entry));
    return !isCommitted && !authority.has(stop.beyond);
  }

  /** Whether a front at rest is taken away at its signal, or runs out at its buffer stop or border. */
  private frontLeavesLayout(): boolean {
    const { front } = this.train;
    if (front === undefined) return false;
    const isAtSignal = this.situation.plan.stopAt(front)?.kind === 'signal';
    return this.chooser(isAtSignal ? 'withdraws' : 'advances', front);
  }

  private clears(way: DirectedTrack): boolean {
    return way !== this.train.front && this.chooser('clears', way) && this.situation.tailsBefore(way).length === 0;
  }
}
