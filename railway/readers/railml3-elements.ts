// The net elements of railML 3, which are its lengths of track. Each becomes a line. Everything else in the
// infrastructure says where it stands by a <spotLocation> on one of them.

import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import type { Xml } from '../../io/xml.js';
import type { Draft, Named, PieceEnd } from '../layout/draft.js';
import { type LineEnds, TrackLine } from '../layout/track-line.js';
import { numberIn } from './attributes.js';

/** In metres, for a net element of which the file gives no length. */
const DEFAULT_LENGTH = 500;

/** Where something stands. */
export interface Spot {
  readonly line: TrackLine;
  readonly position: number;
  /** `normal` if it is for trains that run along the line, and `reverse` if for those that run against it. */
  readonly direction?: string;
}

/** An element's id is its name, and its <name> children are aliases. */
export function claimNames(draft: Draft, kind: string, element: Xml): Named {
  const { location } = element;
  return {
    name: draft.claimName(kind, element.attributes.id, location),
    aliases: element.all('name').flatMap(({ attributes }) => attributes.name ?? []),
    location,
  };
}

export class NetElements {
  /** All that the file has, of every level. */
  readonly all: readonly Xml[];
  /** Those of the finest level, by id. */
  readonly lines = new Map<string, TrackLine>();
  private readonly elementsByLine = new Map<TrackLine, Xml>();
  private readonly endsByLine = new Map<TrackLine, LineEnds>();

  constructor(
    infrastructure: Xml,
    private readonly draft: Draft,
  ) {
    this.all = infrastructure.all('topology', 'netElements', 'netElement');
    const tracksById = tracksByNetElement(infrastructure);
    let guessed = 0;
    for (const element of this.all.filter(isOfFinestLevel)) {
      const id = element.required('id');
      if (this.lines.has(id))
        throw element.error(`another net element has the id \`${id}\`, so the track cannot be joined`);
      const given = numberIn(element, 'length') ?? numberIn(tracksById.get(id)?.[0].first('length'), 'value');
      const measured = measuredLength(element);
      const length = given ?? measured ?? DEFAULT_LENGTH;
      if (length < 0) throw element.error('a length cannot be negative');
      if (given === undefined && length === DEFAULT_LENGTH) guessed++;
      const line = new TrackLine(draft, draft.claimName('track', id, element.location), length);
      this.lines.set(id, line);
      this.elementsByLine.set(line, element);
    }
    if (this.lines.size === 0) throw infrastructure.error('this infrastructure has no net element');
    if (guessed > 0)
      draft.reportGuess(
        `${guessed} net elements have no length, and are taken to be ${DEFAULT_LENGTH} m long`,
        infrastructure.location,
      );
  }

  /** The line that a location's `netElementRef` refers to, if that is of the finest level. */
  lineOf({ attributes }: Xml): TrackLine | undefined {
    return this.lines.get(attributes.netElementRef ?? '');
  }

  /** Of an element's <spotLocation>s, the first that is on a line. */
  spotLocationOf(element: Xml): Xml | undefined {
    return element.all('spotLocation').find((spot) => this.lineOf(spot) !== undefined);
  }

  spotOf(element: Xml, named: Named): Spot {
    const spot = this.spotLocationOf(element);
    const line = spot && this.lineOf(spot);
    if (spot === undefined || line === undefined)
      throw element.error(`\`${named.name}\` has no <spotLocation> on a net element of the finest level`);
    const id = spot.required('netElementRef');
    const position = statedPosition(spot, line) ?? this.measuredPosition(spot, line, id, named);
    return { line, position: line.clamp(position, named), direction: spot.attributes.applicationDirection };
  }

  /** Cuts every line at what has been marked on it, and gives all their ends. The next two methods need this first. */
  cutLines(): PieceEnd[] {
    for (const line of this.lines.values()) this.endsByLine.set(line, line.cut());
    return [...this.endsByLine.values()].flatMap(({ start, end }) => [start, end]);
  }

  endsOf(line: TrackLine): LineEnds {
    return required(this.endsByLine.get(line), 'the pair of ends of a net element');
  }

  /** Of the line that an element stands on, the end that is nearer to it. */
  endNearestTo(element: Xml): PieceEnd {
    const { attributes, name, location } = element;
    const { line, position } = this.spotOf(element, { name: attributes.id ?? name, location });
    const { start, end } = this.endsOf(line);
    return position > line.length / 2 ? end : start;
  }

  /** The position of a spot that has only a mileage, found from the mileages of the ends of its net element. */
  private measuredPosition(spot: Xml, line: TrackLine, id: string, { name }: Named): number {
    const coordinate = spot.first('linearCoordinate');
    const element = required(this.elementsByLine.get(line), 'the net element of a line');
    const { start, end } = measuresOf(element, coordinate?.attributes.positioningSystemRef);
    const measure = numberIn(coordinate, 'measure') ?? NaN;
    const position = ((measure - start) / (end - start)) * line.length;
    if (!Number.isFinite(position)) throw spot.error(`the place of \`${name}\` on ${id} is not given`);
    this.draft.reportGuess(`\`${name}\` has no position, and is placed by its linear coordinate`, spot.location);
    return position;
  }
}

/** A net element that is made of others is the same track at a coarser level. */
function isOfFinestLevel({ children }: Xml): boolean {
  return !children.some(({ name }) => name.startsWith('elementCollection'));
}

/** The <track>s that lie on just one net element, by its id. Such a track's length is the element's. */
function tracksByNetElement(infrastructure: Xml): Map<string | undefined, Xml[]> {
  return groupBy(infrastructure.all('functionalInfrastructure', 'tracks', 'track'), (track) => {
    const parts = track.all('linearLocation', 'associatedNetElement');
    return parts.length === 1 ? [parts[0].attributes.netElementRef] : [];
  });
}

/** A spot gives its position in metres, or as a fraction of the length. */
function statedPosition(spot: Xml, line: TrackLine): number | undefined {
  const metres = numberIn(spot, 'pos');
  if (metres !== undefined) return metres;
  const fraction = numberIn(spot, 'intrinsicCoord');
  return fraction === undefined ? undefined : fraction * line.length;
}

/** The distance between the mileages of a net element's ends, if they are given and are at least a metre apart. */
function measuredLength(element: Xml): number | undefined {
  const { start, end } = measuresOf(element);
  const length = Math.abs(end - start);
  return length >= 1 ? length : undefined;
}

/** The mileages of a net element's ends, in one positioning system or in any. One that is not given is NaN. */
function measuresOf(element: Xml, system?: string): { start: number; end: number } {
  const points = element.all('associatedPositioningSystem', 'intrinsicCoordinate');
  const measureAt = (fraction: number): number => {
    const coordinate = points
      .filter((point) => numberIn(point, 'intrinsicCoord') === fraction)
      .flatMap((point) => point.all('linearCoordinate'))
      .find(({ attributes }) => system === undefined || attributes.positioningSystemRef === system);
    return numberIn(coordinate, 'measure') ?? NaN;
  };
  return { start: measureAt(0), end: measureAt(1) };
}
