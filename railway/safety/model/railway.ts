// Any number of trains on a layout, worked by a ladder program, as one circuit. In a step, trains and points move as
// the last scan allows, and then the program scans.

import { Circuit, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import type { Budget } from '../../../checker/core/budget.js';
import { detectionRole } from '../../interlocking/roles.js';
import type { DirectedTrack } from '../../layout/layout.js';
import type { SignallingPlan } from '../plan/plan.js';
import { Arrivals } from './arrivals.js';
import { Authorities, type Surroundings } from './authorities.js';
import { ChoiceInputs } from './choice-inputs.js';
import { InterlockingCircuit } from './interlocking.js';
import { type FrontMove, Movements } from './movements.js';
import { PointMachines } from './points.js';
import { Signals } from './signals.js';
import { TrackState, type WayState } from './track-state.js';

export class Railway implements Surroundings {
  readonly circuit: Circuit;
  readonly choices: ChoiceInputs;
  readonly interlocking: InterlockingCircuit;
  readonly track: TrackState;
  readonly points: PointMachines;
  readonly signals: Signals;
  readonly authorities: Authorities;
  readonly movements: Movements;
  readonly arrivals: Arrivals;
  /** Every move of a front, with those of the trains that come in over a border. */
  readonly moves: readonly FrontMove[];
  private readonly authorised = new Map<DirectedTrack, Literal>();

  constructor(
    readonly plan: SignallingPlan,
    budget: Budget,
  ) {
    const circuit = new Circuit(budget);
    this.circuit = circuit;
    this.choices = new ChoiceInputs(circuit, plan.layout);
    this.interlocking = new InterlockingCircuit(circuit, plan);
    this.track = new TrackState(circuit, plan);
    this.points = new PointMachines(circuit, plan, this.interlocking, this.choices);
    this.signals = new Signals(circuit, plan, this.interlocking, this.points);
    this.authorities = new Authorities(this);
    this.movements = new Movements(this, this.authorities);
    this.arrivals = new Arrivals(this, this.authorities, this.movements);
    const fromBorders = [...this.arrivals.comesIn].map(([{ ways }, happens]): FrontMove => ({ to: ways[0], happens }));
    this.moves = [...this.movements.moves, ...fromBorders];
    for (const [way, state] of this.track.ways) this.updateWay(way, state);
    this.feedInputs();
    this.interlocking.runScan();
  }

  /** Whether a train that moves on to a way in this step has the authority to. */
  isAuthorised(way: DirectedTrack): Literal {
    return this.authorised.get(way) ?? LOW;
  }

  private updateWay(way: DirectedTrack, { front, train, ahead }: WayState): void {
    const { circuit, arrivals, movements, plan } = this;
    const lines = [...arrivals.comesIn].filter(([line]) => line.ways.includes(way));
    const comesIn = circuit.any(lines.flatMap(([line, happens]) => (line.ways[0] === way ? happens : [])));
    const isEntered = circuit.or(movements.enters(way), comesIn);
    const frontArrives = circuit.any([isEntered, arrivals.turnsUp.get(way) ?? LOW, arrivals.turnsBack.get(way) ?? LOW]);
    const isTurnedFrom = arrivals.turnsIn(plan.layout.sectionOf(way));
    const frontGoes = circuit.any([movements.leaves(way), this.isWithdrawn(way), isTurnedFrom]);
    const rearGoes = circuit.or(this.isCleared(way), isTurnedFrom);
    const isAuthorised = circuit.any([
      ahead.current,
      this.authorities.grants(way),
      ...lines.map(([, happens]) => happens),
    ]);
    this.authorised.set(way, isAuthorised);
    front.next = circuit.or(frontArrives, circuit.and(front.current, not(frontGoes)));
    train.next = circuit.or(frontArrives, circuit.and(train.current, not(rearGoes)));
    ahead.next = circuit.and(isAuthorised, not(isEntered));
  }

  /** A train that stands at a signal may be taken away. This stands for the shunting that is not modelled. */
  private isWithdrawn(way: DirectedTrack): Literal {
    if (this.plan.stopAt(way)?.kind !== 'signal') return LOW;
    return this.circuit.and(this.movements.isAtRest(way), this.choices.of('withdraws', way));
  }

  /** A train stays whole: it leaves a way only after its front has, and after it has left the way before. */
  private isCleared(way: DirectedTrack): Literal {
    const { circuit, track } = this;
    const isFollowed = circuit.any(this.plan.layout.connectionsInto(way).map(({ from }) => track.trails(from)));
    return circuit.all([this.choices.of('clears', way), not(track.bit(way, 'front', 'before')), not(isFollowed)]);
  }

  private feedInputs(): void {
    const { circuit, interlocking, plan } = this;
    for (const section of plan.layout.sections)
      interlocking.feed('occupied', section, this.track.occupied(section, 'after'));
    for (const points of plan.layout.points) {
      for (const reverse of [false, true])
        interlocking.feed(detectionRole(reverse), points, this.points.lies({ points, reverse }, 'after'));
    }
    for (const end of plan.entries.keys()) {
      const isStopped = not(this.authorities.committed(end, 'after'));
      interlocking.feedTimeOut(end, circuit.and(isStopped, this.choices.of('timer', end)));
    }
  }
}
