// How the fronts of the trains that are already on the layout move in a step. They follow the track and the points, and
// know nothing of the table.

import { HIGH, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import { groupBy } from '../../../io/groups.js';
import type { Connection, DirectedTrack } from '../../layout/layout.js';
import type { Authorities, Surroundings } from './authorities.js';

/** A front that moves on to a way. */
export interface FrontMove {
  /** Undefined for a train that comes from outside the layout. */
  readonly from?: DirectedTrack;
  readonly to: DirectedTrack;
  readonly happens: Literal;
}

export class Movements {
  readonly moves: FrontMove[] = [];
  private readonly leavings = new Map<DirectedTrack, Literal>();
  private readonly movesInto: ReadonlyMap<DirectedTrack, FrontMove[]>;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly authorities: Authorities,
  ) {
    const { plan } = surroundings;
    for (const { end, berth } of plan.entries.values()) {
      if (berth === undefined) this.moves.push({ to: end.beyond, happens: authorities.passes(end) });
    }
    for (const way of plan.ways) this.moveFront(way);
    this.movesInto = groupBy(this.moves, ({ to }) => [to]);
  }

  /** Whether a front leaves a way at its end. At a buffer stop or a border, it leaves the layout. */
  leaves(way: DirectedTrack): Literal {
    return this.leavings.get(way) ?? LOW;
  }

  enters(way: DirectedTrack): Literal {
    return this.surroundings.circuit.any((this.movesInto.get(way) ?? []).map(({ happens }) => happens));
  }

  /** Whether a front on this way would be at the end of its authority, with no signal seen clear. */
  isAtRest(way: DirectedTrack): Literal {
    const { circuit, plan } = this.surroundings;
    const stop = plan.stopAt(way);
    if (stop === undefined) return LOW;
    if (stop.kind !== 'signal') return HIGH;
    return not(circuit.or(this.mayLeave(way), this.authorities.committed(stop, 'after')));
  }

  private mayLeave(way: DirectedTrack): Literal {
    const { circuit, plan, track } = this.surroundings;
    const stop = plan.stopAt(way);
    if (stop?.kind !== 'signal') return HIGH;
    return circuit.or(this.authorities.committed(stop, 'before'), track.runsPastSignal(way));
  }

  private moveFront(way: DirectedTrack): void {
    const { circuit, plan, choices, points, track } = this.surroundings;
    const leaves = circuit.all([track.bit(way, 'front', 'before'), choices.of('advances', way), this.mayLeave(way)]);
    this.leavings.set(way, leaves);
    const connections = plan.layout.connectionsFrom(way);
    // Trailing points do not steer a train: it runs through them.
    const isTaken = ({ setting }: Connection): Literal =>
      setting === undefined || connections.length === 1 ? HIGH : points.leads(setting, 'before');
    for (const connection of connections)
      this.moves.push({ from: way, to: connection.to, happens: circuit.and(leaves, isTaken(connection)) });
  }
}
