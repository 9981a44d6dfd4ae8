// How trains come to face a signal other than by a route: they come in over a border, turn up in a berth, or turn back
// there. Each of these waits for the track to be free, so none is a hazard in itself.

import { type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import { groupBy } from '../../../io/groups.js';
import type { DirectedTrack, Points, RouteEnd, Section } from '../../layout/layout.js';
import type { BorderLine } from '../plan/borders.js';
import type { Authorities, Surroundings } from './authorities.js';
import type { Movements } from './movements.js';

export class Arrivals {
  readonly comesIn = new Map<BorderLine, Literal>();
  /** By the way on which the train then stands. */
  readonly turnsUp = new Map<DirectedTrack, Literal>();
  readonly turnsBack = new Map<DirectedTrack, Literal>();
  /** By section, the arrivals of this step so far. An earlier one keeps a later one out. */
  private readonly taken = new Map<Section, Literal>();
  private readonly turned = new Map<Section, Literal>();
  private readonly pointsIn: ReadonlyMap<Section, Points[]>;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly authorities: Authorities,
    private readonly movements: Movements,
  ) {
    const { plan } = surroundings;
    this.pointsIn = groupBy(plan.layout.points, ({ section }) => [section]);
    for (const line of plan.borders.lines) this.bringIn(line);
    for (const { end, berth } of plan.entries.values()) {
      if (berth === undefined) continue;
      this.turnUp(end, berth);
      this.turnBack(end, berth);
    }
  }

  /** Whether the train in a section turns back in this step, and so leaves the ways that it was on. */
  turnsIn(section: Section): Literal {
    return this.turned.get(section) ?? LOW;
  }

  private bringIn(line: BorderLine): void {
    const { circuit, choices } = this.surroundings;
    const isFree = circuit.all(line.sections.map((section) => this.isFree(section)));
    const comesIn = circuit.and(choices.of('comes in', line.border), isFree);
    this.comesIn.set(line, comesIn);
    for (const section of line.sections) this.take(section, comesIn);
  }

  private turnUp(signal: RouteEnd, berth: DirectedTrack): void {
    const { circuit, choices, plan } = this.surroundings;
    const section = plan.layout.sectionOf(berth);
    const turnsUp = circuit.and(choices.of('arrival', signal), this.isFree(section));
    this.turnsUp.set(berth, turnsUp);
    this.take(section, turnsUp);
  }

  private turnBack(signal: RouteEnd, berth: DirectedTrack): void {
    const { circuit, choices, plan, track } = this.surroundings;
    const section = plan.layout.sectionOf(berth);
    const others = (plan.waysIn.get(section) ?? []).filter((way) => way !== berth);
    const stands = circuit.any(
      others.map((way) => circuit.and(track.bit(way, 'front', 'before'), this.movements.isAtRest(way))),
    );
    if (stands === LOW) return;
    const turnsBack = circuit.all([
      choices.of('turns back', signal),
      stands,
      not(track.bit(berth, 'train', 'before')),
      not(this.hangsOutOf(section)),
      this.arePointsSettled(section),
      not(this.turnsIn(section)),
    ]);
    this.turnsBack.set(berth, turnsBack);
    this.turned.set(section, circuit.or(this.turnsIn(section), turnsBack));
  }

  private take(section: Section, arrives: Literal): void {
    this.taken.set(section, this.surroundings.circuit.or(this.taken.get(section) ?? LOW, arrives));
  }

  /** Whether no train is in a section or on its way there, no signal is clear into it, and its points are at rest. */
  private isFree(section: Section): Literal {
    const { circuit, plan, track } = this.surroundings;
    const obstacles = [
      track.occupied(section, 'before'),
      track.awaitsTrain(section, 'before'),
      ...(plan.waysIn.get(section) ?? []).map((way) => this.movements.enters(way)),
      ...(plan.entrances.get(section) ?? []).map((way) => this.authorities.offered(way, 'before')),
      not(this.arePointsSettled(section)),
      this.taken.get(section) ?? LOW,
    ];
    return not(circuit.any(obstacles));
  }

  private arePointsSettled(section: Section): Literal {
    const { circuit, points } = this.surroundings;
    return circuit.all((this.pointsIn.get(section) ?? []).map((each) => points.settled(each, 'before')));
  }

  /** Whether the rear of a train in the section is still in the section before. */
  private hangsOutOf(section: Section): Literal {
    const { circuit, plan, track } = this.surroundings;
    const { layout } = plan;
    const joints = (plan.waysIn.get(section) ?? [])
      .flatMap((way) => layout.connectionsInto(way))
      .filter(({ from }) => layout.sectionOf(from) !== section);
    return circuit.any(joints.map(({ from, to }) => circuit.and(track.bit(to, 'train', 'before'), track.trails(from))));
  }
}
