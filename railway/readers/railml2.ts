// The infrastructure of railML 2: tracks with positions on them, joined by pairs of connections.

import type { Xml } from '../../io/xml.js';
import { Draft, type End, Line, type Named } from '../layout/draft.js';
import { railml2Coordinates, type Railml2Coordinates } from './coordinates.js';

const NOT_MAIN = ['distant', 'repeater', 'shunting'];
const BOARDS = ['speed', 'milepost', 'levelCrossing', 'catenary', 'line', 'trainRadio', 'braking'];

export function numberIn(element: Xml | undefined, attribute: string): number | undefined {
  const text = element?.attributes[attribute]?.trim();
  if (element === undefined || text === undefined) return undefined;
  if (text === '' || !Number.isFinite(Number(text))) throw element.error(`\`${attribute}\` is not a number`);
  return Number(text);
}

class Railml2 {
  readonly draft: Draft;
  /** Each connection, with the end that it leaves open; or in a crossing that lies on two tracks, the ends of its own. */
  private readonly open = new Map<Xml, End[]>();
  private readonly connections = new Map<string, Xml>();
  private readonly inCrossings = new Set<Xml>();

  private readonly coordinates: Railml2Coordinates;

  constructor(root: Xml, infrastructure: Xml) {
    const draft = (this.draft = new Draft(infrastructure.location));
    const tracks = infrastructure.all('tracks', 'track');
    if (tracks.length === 0) throw infrastructure.error('this infrastructure has no track');
    this.coordinates = railml2Coordinates(root, tracks);
    draft.isDrawn = this.coordinates.isDrawn;
    for (const connection of infrastructure.descendants('connection')) {
      const id = connection.required('id');
      if (this.connections.has(id))
        throw connection.error(`another connection has the id \`${id}\`, so the track cannot be joined`);
      this.connections.set(id, connection);
    }
    for (const crossing of infrastructure.descendants('crossing'))
      for (const connection of crossing.all('connection')) this.inCrossings.add(connection);
    for (const track of tracks) this.readTrack(track);
    this.join();
    const count = (...names: string[]): number =>
      names.reduce((sum, name) => sum + infrastructure.descendants(name).length, 0);
    Object.assign(draft.inventory, {
      tracks: tracks.length,
      switches: count('switch'),
      crossings: count('crossing'),
      signals: count('signal'),
      detectors: count('trainDetector', 'trackCircuitBorder'),
    });
  }

  private named(kind: string, { attributes, location }: Xml): Named {
    const { id, name, code } = attributes;
    return {
      name: this.draft.uniqueName(kind, id ?? name, location),
      aliases: [name ?? [], code ?? []].flat(),
      location,
    };
  }

  private readTrack(track: Xml): void {
    const { draft } = this;
    const [begin, end] = ['trackBegin', 'trackEnd'].map((name) => track.first('trackTopology', name));
    if (begin === undefined || end === undefined) throw track.error('a track needs a <trackBegin> and a <trackEnd>');
    const [start, mileage] = [numberIn(begin, 'pos') ?? 0, numberIn(begin, 'absPos')];
    const byMileage = (value: number | undefined): number | undefined =>
      value === undefined || mileage === undefined ? undefined : Math.abs(value - mileage);
    const length = (numberIn(end, 'pos') ?? NaN) - start || (byMileage(numberIn(end, 'absPos')) ?? 0);
    if (length < 0 || (length === 0 && end.attributes.pos === undefined))
      throw end.error('the end of this track has no position beyond its beginning');
    const line = new Line(draft, this.named('track', track).name, length);
    line.coordinates = this.coordinates.byTrack.get(track) ?? [];
    const positionOf = (element: Xml, named: Named): number => {
      const position = numberIn(element, 'pos');
      const isBeyond = position !== undefined && position - start > length + 0.5;
      const guess = byMileage(position === undefined ? numberIn(element, 'absPos') : isBeyond ? position : undefined);
      if (guess === undefined || (isBeyond && guess > length))
        return line.within((position ?? Number(element.required('pos'))) - start, named);
      draft.report(
        'guessed',
        'warning',
        `\`${named.name}\` has ${isBeyond ? `a position beyond the end of ${line.name}` : 'no position'}, and is placed by mileage`,
        named.location,
      );
      return line.within(guess, named);
    };
    for (const element of track.descendants()) {
      const { name } = element;
      const change = (attribute: string): Line['speeds'][number] => ({
        position: (numberIn(element, 'pos') ?? start) - start,
        value: Number(element.attributes[attribute]) || undefined,
      });
      if (name === 'speedChange') line.speeds.push(change('vMax'));
      else if (name === 'gradientChange') line.gradients.push(change('slope'));
      else if (name === 'trainDetector' || name === 'trackCircuitBorder') {
        const named = this.named('detector', element);
        line.detector(named, positionOf(element, named));
      } else if (name === 'signal') this.readSignal(element, line, positionOf);
      else if (name === 'switch' || name === 'crossing') {
        const named = this.named('switch', element);
        line.mark(positionOf(element, named), (before, after) =>
          this[name === 'switch' ? 'placeSwitch' : 'placeCrossing'](element, named, before, after),
        );
      } else if (name === 'derailer')
        draft.report('not-modelled', 'note', 'derailers are not modelled', element.location);
    }
    line.cut().forEach((own, side) => this.closeEnd(side === 0 ? begin : end, own));
  }

  private readSignal(element: Xml, line: Line, positionOf: (element: Xml, named: Named) => number): void {
    const { type, dir, id } = element.attributes;
    const isBoard = type === undefined && element.children.some(({ name }) => BOARDS.includes(name));
    if (isBoard || NOT_MAIN.includes(type ?? '') || type?.startsWith('other:'))
      return this.draft.report(
        'not-modelled',
        'note',
        `\`${id}\` is not a main signal, so no route begins or ends at it`,
        element.location,
      );
    if (dir !== 'up' && dir !== 'down')
      this.draft.report(
        'guessed',
        'warning',
        `the signal \`${id}\` has no one direction, and is taken for one in each`,
        element.location,
      );
    for (const direction of dir === 'up' || dir === 'down' ? [dir] : ['up', 'down']) {
      const named = this.named('signal', element);
      line.signal(named, positionOf(element, named), direction === 'up');
    }
  }

  /** A piece of no length, which leaves an end for a connection. */
  private stub(origin: End, connection?: Xml): End {
    const end = this.draft.piece({ ...this.draft.pieces[origin >> 1], length: 0, gradients: [], shape: undefined });
    if (connection !== undefined) this.open.set(connection, [end + 1]);
    return end;
  }

  /** The track itself is the normal way. A three-way switch is two, one after the other. */
  private placeSwitch(element: Xml, named: Named, before: End, after: End): void {
    const connections = element.all('connection');
    if (connections.length === 0) throw element.error('this switch has no <connection>');
    let near = before;
    for (const [index, connection] of connections.entries()) {
      const { orientation } = connection.attributes;
      if (orientation !== 'outgoing' && orientation !== 'incoming')
        throw connection.error('the connection of a switch must be `incoming` or `outgoing`');
      const far = index === connections.length - 1 ? after : this.stub(before);
      const own =
        connections.length === 1
          ? named
          : { ...named, name: this.draft.uniqueName('switch', `${named.name}.${index + 1}`, named.location) };
      const [toe, straight] = orientation === 'outgoing' ? [near, far] : [far, near];
      const branch = this.stub(before, connection);
      const isBranchNormal =
        connections.length === 1 &&
        element.attributes.normalPosition !== undefined &&
        element.attributes.normalPosition === connection.attributes.course;
      this.draft.points(own, toe, isBranchNormal ? branch : straight, isBranchNormal ? straight : branch);
      near = far + 1;
    }
  }

  private placeCrossing(element: Xml, named: Named, before: End, after: End): void {
    const connections = element
      .all('connection')
      .sort(
        (a, b) => Number(b.attributes.orientation === 'incoming') - Number(a.attributes.orientation === 'incoming'),
      );
    const type = element.attributes.type ?? 'simpleCrossing';
    const partner = connections
      .map((each) => this.connections.get(each.required('ref')))
      .find((each) => each && this.inCrossings.has(each));
    if (partner !== undefined && connections.length === 1 && type === 'simpleCrossing') {
      const [first, second] = this.open.get(partner) ?? [];
      if (first === undefined) return void this.open.set(connections[0], [before, after]);
      this.open.delete(partner);
      return void this.draft.crossing(
        named,
        [
          [before, after],
          [first, second],
        ],
        [],
      );
    }
    if (connections.length !== 2)
      throw element.error('a crossing needs two connections, one for each end of the other track');
    const [incoming, outgoing] = connections.map((connection) => this.stub(before, connection));
    if (type === 'simpleSwitchCrossing') {
      this.draft.report(
        'guessed',
        'warning',
        `the file does not say which curve the single slip \`${named.name}\` has, so it is given both`,
        named.location,
      );
    }
    this.draft.crossing(
      named,
      [
        [before, after],
        [incoming, outgoing],
      ],
      type.endsWith('SwitchCrossing')
        ? [
            [before, outgoing],
            [incoming, after],
          ]
        : [],
    );
  }

  private closeEnd(element: Xml, end: End): void {
    const connection = element.first('connection');
    if (connection !== undefined) return void this.open.set(connection, [end]);
    const limit = element.children.find(({ name }) => ['bufferStop', 'openEnd', 'macroscopicNode'].includes(name));
    if (limit === undefined)
      this.draft.report(
        'guessed',
        'warning',
        'this end of a track leads nowhere, and is taken for a buffer stop',
        element.location,
      );
    const kind = limit === undefined || limit.name === 'bufferStop' ? 'buffer' : 'border';
    const id = limit?.attributes.id ?? element.attributes.id;
    this.draft.node(
      kind,
      { name: this.draft.uniqueName(id ? 'signal' : kind, id, element.location), location: element.location },
      [end],
    );
  }

  private join(): void {
    for (const [connection, ends] of this.open) {
      const partner = this.connections.get(connection.required('ref'));
      const others = partner && this.open.get(partner);
      if (partner === undefined) throw connection.error(`there is no connection \`${connection.attributes.ref}\``);
      if (
        partner === connection ||
        partner.attributes.ref !== connection.attributes.id ||
        others?.length !== 1 ||
        ends.length !== 1
      )
        throw connection.error(`the connection \`${connection.attributes.ref}\` does not lead back to this one`);
      this.open.delete(partner);
      this.draft.node('joint', { name: connection.required('id'), location: connection.location }, [
        ends[0],
        others[0],
      ]);
    }
  }
}

export function readRailml2(root: Xml, infrastructure: Xml): Draft {
  return new Railml2(root, infrastructure).draft;
}
