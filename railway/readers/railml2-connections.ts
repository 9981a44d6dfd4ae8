// Joins the tracks of railML 2. A <connection> at the end of a track, in a switch or in a crossing refers to another,
// which must refer back. While the tracks are read, each connection leaves the end of a piece open. At the last, the
// open ends are joined in pairs.

import type { Xml } from '../../io/xml.js';
import { type Draft, type EndPair, type Named, otherEndOf, type PieceEnd } from '../layout/draft.js';

const TRACK_LIMITS = ['bufferStop', 'openEnd', 'macroscopicNode'];

export class Railml2Connections {
  private readonly byId = new Map<string, Xml>();
  /** The connections that are the only one in their crossing. Two that refer to each other make a diamond. */
  private readonly halvesOfDiamonds: ReadonlySet<Xml>;
  /** Each connection, with the end that it leaves open; or for the first half of a diamond, the ends of its track. */
  private readonly open = new Map<Xml, PieceEnd[]>();

  constructor(
    private readonly draft: Draft,
    infrastructure: Xml,
  ) {
    for (const connection of infrastructure.descendants('connection')) {
      const id = connection.required('id');
      if (this.byId.has(id))
        throw connection.error(`another connection has the id \`${id}\`, so the track cannot be joined`);
      this.byId.set(id, connection);
    }
    const byCrossing = infrastructure.descendants('crossing').map((crossing) => crossing.all('connection'));
    this.halvesOfDiamonds = new Set(byCrossing.filter((connections) => connections.length === 1).flat());
  }

  /** `element` is a <trackBegin> or a <trackEnd>. Either it has a connection, or the railway ends there. */
  placeTrackEnd(element: Xml, end: PieceEnd): void {
    const { draft } = this;
    const { location } = element;
    const connection = element.first('connection');
    if (connection !== undefined) {
      this.open.set(connection, [end]);
      return;
    }
    const limit = element.children.find(({ name }) => TRACK_LIMITS.includes(name));
    if (limit === undefined)
      draft.reportGuess('this end of a track leads nowhere, and is taken for a buffer stop', location);
    const kind = limit === undefined || limit.name === 'bufferStop' ? 'buffer' : 'border';
    const id = limit?.attributes.id ?? element.attributes.id;
    // A table names these where it names signals, so their ids must differ from the signals' too.
    draft.addNode(kind, { name: draft.claimName(id ? 'signal' : kind, id, location), location }, [end]);
  }

  /** A switch has a connection for each branch. A three-way switch becomes two sets of points, one after the other. */
  placeSwitch(element: Xml, named: Named, before: PieceEnd, after: PieceEnd): void {
    const connections = element.all('connection');
    if (connections.length === 0) throw element.error('this switch has no <connection>');
    const isSimple = connections.length === 1;
    let near = before;
    for (const [index, connection] of connections.entries()) {
      const isOutgoing = isOutgoingBranch(connection);
      const far = index === connections.length - 1 ? after : this.addStub(before);
      const own = isSimple ? named : this.numbered(named, index + 1);
      const toe = isOutgoing ? near : far;
      const through = isOutgoing ? far : near;
      const branch = this.addOpenStub(before, connection);
      // The track that the switch lies on is the normal way, unless the file says that the branch is.
      if (isSimple && isNormalCourse(element, connection)) this.draft.addPoints(own, toe, branch, through);
      else this.draft.addPoints(own, toe, through, branch);
      near = otherEndOf(far);
    }
  }

  /** A crossing lies on one track, and has a connection for each end of the other. */
  placeCrossing(element: Xml, named: Named, before: PieceEnd, after: PieceEnd): void {
    const connections = element.all('connection').sort(incomingFirst);
    const type = element.attributes.type ?? 'simpleCrossing';
    const [partner] = connections.map((connection) => this.partnerOf(connection));
    const refersToHalf = partner !== undefined && this.halvesOfDiamonds.has(partner);
    if (refersToHalf && connections.length === 1 && type === 'simpleCrossing') {
      this.placeHalfOfDiamond(connections[0], partner, named, [before, after]);
      return;
    }
    if (connections.length !== 2)
      throw element.error('a crossing needs two connections, one for each end of the other track');
    const [incoming, outgoing] = connections.map((connection) => this.addOpenStub(before, connection));
    if (type === 'simpleSwitchCrossing')
      this.draft.reportGuess(
        `the file does not say which curve the single slip \`${named.name}\` has, so it is given both`,
        named.location,
      );
    const straight: EndPair[] = [
      [before, after],
      [incoming, outgoing],
    ];
    const curved: EndPair[] = [
      [before, outgoing],
      [incoming, after],
    ];
    this.draft.addCrossing(named, straight, type.endsWith('SwitchCrossing') ? curved : []);
  }

  /** Joins each open end to that of the connection which its own refers to. */
  joinAll(): void {
    for (const [connection, ends] of this.open) {
      const { id, ref } = connection.attributes;
      const partner = this.partnerOf(connection);
      if (partner === undefined) throw connection.error(`there is no connection \`${ref}\``);
      const partnerEnds = this.open.get(partner) ?? [];
      const isMutual = partner !== connection && partner.attributes.ref === id;
      if (!isMutual || ends.length !== 1 || partnerEnds.length !== 1)
        throw connection.error(`the connection \`${ref}\` does not lead back to this one`);
      // This also keeps the loop from coming to the partner.
      this.open.delete(partner);
      const named = { name: connection.required('id'), location: connection.location };
      this.draft.addNode('joint', named, [ends[0], partnerEnds[0]]);
    }
  }

  /** Some files write a diamond as a crossing on each of its tracks. The first that is read waits for the second. */
  private placeHalfOfDiamond(connection: Xml, partner: Xml, named: Named, ends: EndPair): void {
    const waiting = this.open.get(partner);
    if (waiting === undefined) {
      this.open.set(connection, [...ends]);
      return;
    }
    this.open.delete(partner);
    this.draft.addCrossing(named, [ends, [waiting[0], waiting[1]]], []);
  }

  private partnerOf(connection: Xml): Xml | undefined {
    return this.byId.get(connection.required('ref'));
  }

  private numbered(named: Named, number: number): Named {
    return { ...named, name: this.draft.claimName('switch', `${named.name}.${number}`, named.location) };
  }

  /** Adds a piece of no length that belongs to the same track as the end `like`, and gives its near end. */
  private addStub(like: PieceEnd): PieceEnd {
    return this.draft.addPiece({ ...this.draft.pieceAt(like), length: 0, gradients: [], shape: undefined });
  }

  /** Adds a stub whose far end is left open for a connection. */
  private addOpenStub(like: PieceEnd, connection: Xml): PieceEnd {
    const near = this.addStub(like);
    this.open.set(connection, [otherEndOf(near)]);
    return near;
  }
}

/** Whether a switch's branch leaves the track in the direction of higher positions. */
function isOutgoingBranch(connection: Xml): boolean {
  const { orientation } = connection.attributes;
  if (orientation !== 'outgoing' && orientation !== 'incoming')
    throw connection.error('the connection of a switch must be `incoming` or `outgoing`');
  return orientation === 'outgoing';
}

function isNormalCourse(element: Xml, connection: Xml): boolean {
  const { normalPosition } = element.attributes;
  return normalPosition !== undefined && normalPosition === connection.attributes.course;
}

function incomingFirst(first: Xml, second: Xml): number {
  const rank = ({ attributes }: Xml): number => (attributes.orientation === 'incoming' ? 0 : 1);
  return rank(first) - rank(second);
}
