// The movements of all trains in one step. The trains that are there move first. Then new ones arrive where the track
// is free, and trains at rest turn back.

import type { DirectedTrack, Section } from '../../layout/layout.js';
import type { BorderLine } from '../plan/borders.js';
import type { Chooser } from '../plan/choices.js';
import type { SignallingPlan } from '../plan/plan.js';
import { TrainDriver, type TrainMove } from './driver.js';
import type { SimulatedTrain, Situation } from './situation.js';

function trainOn(way: DirectedTrack, authority: Iterable<DirectedTrack> = []): SimulatedTrain {
  return { ways: [way], front: way, authority: new Set(authority), commitments: new Map() };
}

/** A train outside the layout is of interest only while it is committed to come in. */
function isPresent({ ways, commitments }: SimulatedTrain): boolean {
  return ways.length > 0 || commitments.size > 0;
}

export class TrainMovements {
  /** What each driver does, unless the train turns back instead. */
  readonly moves: readonly TrainMove[];
  /** The trains after the step. */
  readonly trains: readonly SimulatedTrain[];
  private readonly plan: SignallingPlan;
  private readonly arrived: SimulatedTrain[] = [];
  private readonly takenSections = new Set<Section>();
  /** For each train that turns back, the berth that it turns on to. */
  private readonly turned = new Map<SimulatedTrain, DirectedTrack>();

  constructor(
    private readonly before: Situation,
    chooser: Chooser,
  ) {
    this.plan = before.plan;
    const candidates = [...before.trains, ...this.newTrainsOutside()];
    this.moves = candidates.map((train) => new TrainDriver(before, train, chooser).drive());
    for (const line of this.plan.borders.lines) {
      if (chooser('comes in', line.border)) this.comeIn(line);
    }
    for (const { end, berth } of this.plan.entries.values()) {
      if (berth === undefined) continue;
      if (chooser('arrival', end)) this.arriveOn(berth);
      if (chooser('turns back', end)) this.turnOnTo(berth);
    }
    this.trains = [...this.moves.map((move) => this.outcomeOf(move)), ...this.arrived].filter(isPresent);
  }

  /** A train that may approach each entry with no berth, where none is waiting yet. */
  private newTrainsOutside(): SimulatedTrain[] {
    return [...this.plan.entries.values()]
      .filter((entry) => entry.berth === undefined && !this.before.trains.some((train) => train.waitsOutside === entry))
      .map((entry) => ({ ways: [], waitsOutside: entry, authority: new Set(), commitments: new Map() }));
  }

  private comeIn({ ways, sections }: BorderLine): void {
    if (!sections.every((section) => this.isFree(section))) return;
    for (const section of sections) this.takenSections.add(section);
    this.arrived.push(trainOn(ways[0], ways.slice(1)));
  }

  private arriveOn(berth: DirectedTrack): void {
    const section = this.plan.layout.sectionOf(berth);
    if (!this.isFree(section)) return;
    this.takenSections.add(section);
    this.arrived.push(trainOn(berth));
  }

  private isFree(section: Section): boolean {
    const { before } = this;
    if (this.takenSections.has(section) || before.isOccupied(section) || !before.isSettled(section)) return false;
    if (this.moves.some(({ entered }) => this.isIn(section, entered))) return false;
    const entrances = this.plan.entrances.get(section) ?? [];
    return !entrances.some((way) => before.isAuthorised(way) || before.isPromised(way));
  }

  private turnOnTo(berth: DirectedTrack): void {
    const section = this.plan.layout.sectionOf(berth);
    const train = this.moves.find(({ before, isAtRest }) => isAtRest && this.isIn(section, before.front))?.before;
    if (train === undefined || this.turned.has(train)) return;
    if (this.before.hasTrainOn(berth) || !this.before.isSettled(section)) return;
    const tails = train.ways.flatMap((way) => this.before.tailsBefore(way));
    const isWhollyInSection = tails.every((way) => this.isIn(section, way));
    if (isWhollyInSection) this.turned.set(train, berth);
  }

  private outcomeOf({ before, after }: TrainMove): SimulatedTrain {
    const berth = this.turned.get(before);
    return berth === undefined ? after : trainOn(berth, after.authority);
  }

  private isIn(section: Section, way: DirectedTrack | undefined): boolean {
    return way !== undefined && this.plan.layout.sectionOf(way) === section;
  }
}
