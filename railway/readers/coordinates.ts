// Reads where a railML file puts its track, on a map or in a drawing. No verdict depends on this, so what is incomplete
// is left aside, and the diagram is then laid out without it.

import type { Xml } from '../../io/xml.js';
import { lengthOf, type Point } from '../layout/geometry.js';
import { byPosition, type Coordinate, type TrackLine } from '../layout/track-line.js';

export interface Railml2Coordinates {
  /** Whether they are those of a drawing. If not, they are those of a map. */
  readonly isDrawn: boolean;
  readonly byTrack: ReadonlyMap<Xml, readonly Coordinate[]>;
}

/** The file's drawing if it has a usable one for every track, and otherwise its geographic coordinates. */
export function railml2Coordinates(root: Xml, tracks: readonly Xml[]): Railml2Coordinates {
  const drawnPoints = new Map(
    root.descendants('trackElementVis').map((each) => [each.attributes.ref, drawnPoint(each.first('position'))]),
  );
  if (drawnPoints.size > 0) {
    const pointOf = ({ attributes }: Xml): Point | undefined => drawnPoints.get(attributes.id);
    const drawn = new Map(tracks.map((track) => [track, coordinatesAlong(track, pointOf)]));
    if ([...drawn.values()].every(runsOneWay)) return { isDrawn: true, byTrack: drawn };
  }
  return { isDrawn: false, byTrack: new Map(tracks.map((track) => [track, coordinatesAlong(track, mapPoint)])) };
}

/** Gives each line the shape that the file's drawing has for it, but only if all have one. Says whether they do. */
export function drawRailml3(root: Xml, linesById: ReadonlyMap<string, TrackLine>): boolean {
  const shapes = new Map<string | undefined, Point[]>();
  for (const projection of root.descendants('linearElementProjection')) {
    const points = projection.all('coordinate').map(drawnPoint);
    shapes.set(
      projection.attributes.refersToElement,
      points.filter((point) => point !== undefined),
    );
  }
  const drawings = [...linesById].map(([id, line]) => ({ line, shape: shapes.get(id) ?? [] }));
  if (!drawings.every(({ shape }) => lengthOf(shape) > 0)) return false;
  for (const { line, shape } of drawings) {
    const scale = line.length / lengthOf(shape);
    line.coordinates = shape.map((point, index) => ({ point, position: scale * lengthOf(shape.slice(0, index + 1)) }));
  }
  return true;
}

/** One for each element on a track of railML 2 that has both a position and a point, in order. */
function coordinatesAlong(track: Xml, pointOf: (element: Xml) => Point | undefined): Coordinate[] {
  const start = Number(track.first('trackTopology', 'trackBegin')?.attributes.pos ?? 0);
  const coordinates = track.descendants().flatMap((element) => {
    const position = Number(element.attributes.pos) - start;
    const point = pointOf(element);
    return point === undefined || Number.isNaN(position) ? [] : { position, point };
  });
  return coordinates.sort(byPosition);
}

/** Some editors write drawings in which one track runs to and fro across the page. Those are of no use. */
function runsOneWay(coordinates: readonly Coordinate[]): boolean {
  const xs = coordinates.map(({ point: [x] }) => x);
  const directions = xs.slice(1).map((x, index) => Math.sign(x - xs[index]));
  return coordinates.length > 1 && !(directions.includes(1) && directions.includes(-1));
}

function drawnPoint(element: Xml | undefined): Point | undefined {
  return parsePoint(element?.attributes.x, element?.attributes.y);
}

function mapPoint(element: Xml): Point | undefined {
  const [x, y] = element.first('geoCoord')?.attributes.coord?.trim().split(/\s+/) ?? [];
  return parsePoint(x, y);
}

function parsePoint(xText: string | undefined, yText: string | undefined): Point | undefined {
  const x = Number(xText);
  const y = Number(yText);
  return Number.isFinite(x + y) ? [x, y] : undefined;
}
