// Reads the infrastructure of railML 2. It is a set of tracks, each with its signals, detectors and switches at
// positions along it. This file reads each track; railml2-connections.ts joins them to each other.

import type { Xml } from '../../io/xml.js';
import { Draft, type Named } from '../layout/draft.js';
import { type Coordinate, POSITION_TOLERANCE, type ProfileChange, TrackLine } from '../layout/track-line.js';
import { numberIn } from './attributes.js';
import { railml2Coordinates } from './coordinates.js';
import { Railml2Connections } from './railml2-connections.js';

/** The types of signal that give no authority to a train. */
const MINOR_SIGNAL_TYPES = ['distant', 'repeater', 'shunting'];
/** A signal that has no type, and has one of these within it, is only a board beside the track. */
const BOARDS = ['speed', 'milepost', 'levelCrossing', 'catenary', 'line', 'trainRadio', 'braking'];

export function readRailml2(root: Xml, infrastructure: Xml): Draft {
  const draft = new Draft(infrastructure.location);
  const tracks = infrastructure.all('tracks', 'track');
  if (tracks.length === 0) throw infrastructure.error('this infrastructure has no track');
  const { isDrawn, byTrack } = railml2Coordinates(root, tracks);
  draft.isDrawn = isDrawn;
  const connections = new Railml2Connections(draft, infrastructure);
  for (const track of tracks) new TrackReader(draft, connections, track).read(byTrack.get(track) ?? []);
  connections.joinAll();
  const count = (name: string): number => infrastructure.descendants(name).length;
  Object.assign(draft.inventory, {
    tracks: tracks.length,
    switches: count('switch'),
    crossings: count('crossing'),
    signals: count('signal'),
    detectors: count('trainDetector') + count('trackCircuitBorder'),
  });
  return draft;
}

/** Reads one <track>. An element on it has its position in `pos`, and may have its mileage in `absPos`. */
class TrackReader {
  private readonly begin: Xml;
  private readonly end: Xml;
  private readonly startPosition: number;
  private readonly startMileage: number | undefined;
  private readonly line: TrackLine;

  constructor(
    private readonly draft: Draft,
    private readonly connections: Railml2Connections,
    private readonly track: Xml,
  ) {
    const begin = track.first('trackTopology', 'trackBegin');
    const end = track.first('trackTopology', 'trackEnd');
    if (begin === undefined || end === undefined) throw track.error('a track needs a <trackBegin> and a <trackEnd>');
    this.begin = begin;
    this.end = end;
    this.startPosition = numberIn(begin, 'pos') ?? 0;
    this.startMileage = numberIn(begin, 'absPos');
    const length = this.readLength();
    this.line = new TrackLine(draft, this.claimNames('track', track).name, length);
  }

  read(coordinates: readonly Coordinate[]): void {
    this.line.coordinates = coordinates;
    for (const element of this.track.descendants()) this.readElement(element);
    const { start, end } = this.line.cut();
    this.connections.placeTrackEnd(this.begin, start);
    this.connections.placeTrackEnd(this.end, end);
  }

  /** By the positions of the track's ends, or if those give none, by their mileage. */
  private readLength(): number {
    const endPosition = numberIn(this.end, 'pos');
    const byPositions = endPosition === undefined ? 0 : endPosition - this.startPosition;
    const length = byPositions || (this.distanceTo(numberIn(this.end, 'absPos')) ?? 0);
    if (length < 0 || (length === 0 && endPosition === undefined))
      throw this.end.error('the end of this track has no position beyond its beginning');
    return length;
  }

  private readElement(element: Xml): void {
    switch (element.name) {
      case 'speedChange':
        this.line.speeds.push(this.changeOf(element, 'vMax'));
        break;
      case 'gradientChange':
        this.line.gradients.push(this.changeOf(element, 'slope'));
        break;
      case 'trainDetector':
      case 'trackCircuitBorder':
        this.readDetector(element);
        break;
      case 'signal':
        this.readSignal(element);
        break;
      case 'switch':
      case 'crossing':
        this.readSwitchOrCrossing(element);
        break;
      case 'derailer':
        this.draft.reportNotModelled('derailers are not modelled', element.location);
        break;
    }
  }

  private changeOf(element: Xml, attribute: string): ProfileChange {
    return {
      position: (numberIn(element, 'pos') ?? this.startPosition) - this.startPosition,
      value: Number(element.attributes[attribute]) || undefined,
    };
  }

  private readDetector(element: Xml): void {
    const named = this.claimNames('detector', element);
    this.line.markDetector(named, this.positionOf(element, named));
  }

  private readSwitchOrCrossing(element: Xml): void {
    const named = this.claimNames('switch', element);
    this.line.mark(this.positionOf(element, named), (before, after) => {
      if (element.name === 'switch') this.connections.placeSwitch(element, named, before, after);
      else this.connections.placeCrossing(element, named, before, after);
    });
  }

  /** A signal faces `up` if it is for trains that run towards higher positions. */
  private readSignal(element: Xml): void {
    const { draft } = this;
    const { dir, id } = element.attributes;
    if (!isMainSignal(element)) {
      draft.reportNotModelled(`\`${id}\` is not a main signal, so no route begins or ends at it`, element.location);
      return;
    }
    const directions = dir === 'up' || dir === 'down' ? [dir] : ['up', 'down'];
    if (directions.length > 1)
      draft.reportGuess(`the signal \`${id}\` has no one direction, and is taken for one in each`, element.location);
    for (const direction of directions) {
      const named = this.claimNames('signal', element);
      this.line.markSignal(named, this.positionOf(element, named), direction === 'up');
    }
  }

  /** Where on the line an element is. Some files give only its mileage, and some put the mileage in `pos`. */
  private positionOf(element: Xml, named: Named): number {
    const { line } = this;
    const given = numberIn(element, 'pos');
    if (given === undefined) {
      const guess = this.distanceTo(numberIn(element, 'absPos'));
      if (guess !== undefined) return this.placeByMileage(guess, named, 'no position');
    } else if (given - this.startPosition > line.length + POSITION_TOLERANCE) {
      const guess = this.distanceTo(given);
      if (guess !== undefined && guess <= line.length)
        return this.placeByMileage(guess, named, `a position beyond the end of ${line.name}`);
    }
    return line.clamp(Number(element.required('pos')) - this.startPosition, named);
  }

  private placeByMileage(position: number, named: Named, fault: string): number {
    this.draft.reportGuess(`\`${named.name}\` has ${fault}, and is placed by mileage`, named.location);
    return this.line.clamp(position, named);
  }

  /** From the start of the track to a mileage, which may count either way along it. */
  private distanceTo(mileage: number | undefined): number | undefined {
    return mileage === undefined || this.startMileage === undefined ? undefined : Math.abs(mileage - this.startMileage);
  }

  private claimNames(kind: string, { attributes, location }: Xml): Named {
    const { id, name, code } = attributes;
    const aliases = [name, code].filter((alias) => alias !== undefined);
    return { name: this.draft.claimName(kind, id ?? name, location), aliases, location };
  }
}

function isMainSignal({ attributes: { type }, children }: Xml): boolean {
  if (type === undefined) return !children.some(({ name }) => BOARDS.includes(name));
  return !MINOR_SIGNAL_TYPES.includes(type) && !type.startsWith('other:');
}
