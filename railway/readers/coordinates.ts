// Where a railML file puts its track, on a map or in a drawing. No verdict depends on this, so what is incomplete
// is left aside, and the diagram is then laid out without it.

import type { Xml } from '../../io/xml.js';
import type { Coordinate, Line } from '../layout/draft.js';
import { lengthOf, type Point } from '../layout/geometry.js';

export interface Railml2Coordinates {
  readonly isDrawn: boolean;
  readonly byTrack: ReadonlyMap<Xml, readonly Coordinate[]>;
}

function pointOf(texts: readonly (string | undefined)[]): Point | undefined {
  const [x, y] = texts.map(Number);
  return Number.isFinite(x + y) ? [x, y] : undefined;
}

const drawnPoint = (element?: Xml): Point | undefined => pointOf([element?.attributes.x, element?.attributes.y]);

/** Some editors write positions that run to and fro along one track. */
function runsOneWay(coordinates: readonly Coordinate[]): boolean {
  const signs = coordinates.slice(1).map(({ point }, index) => Math.sign(point[0] - coordinates[index].point[0]));
  return coordinates.length > 1 && !(signs.includes(1) && signs.includes(-1));
}

export function railml2Coordinates(root: Xml, tracks: readonly Xml[]): Railml2Coordinates {
  const along = (pointFor: (element: Xml) => Point | undefined): Map<Xml, Coordinate[]> =>
    new Map(
      tracks.map((track) => {
        const start = Number(track.first('trackTopology', 'trackBegin')?.attributes.pos ?? 0);
        const coordinates = track.descendants().flatMap((element) => {
          const [position, point] = [Number(element.attributes.pos) - start, pointFor(element)];
          return point === undefined || Number.isNaN(position) ? [] : { position, point };
        });
        return [track, coordinates.sort((first, second) => first.position - second.position)];
      }),
    );
  const positions = new Map(
    root.descendants('trackElementVis').map((each) => [each.attributes.ref, drawnPoint(each.first('position'))]),
  );
  const drawn = positions.size > 0 ? along(({ attributes }) => positions.get(attributes.id)) : undefined;
  if (drawn !== undefined && [...drawn.values()].every(runsOneWay)) return { isDrawn: true, byTrack: drawn };
  return {
    isDrawn: false,
    byTrack: along((element) => pointOf(element.first('geoCoord')?.attributes.coord?.trim().split(/\s+/) ?? [])),
  };
}

/** Gives the lines their projections, and says whether all have one. */
export function drawRailml3(root: Xml, lines: ReadonlyMap<string, Line>): boolean {
  const shapes = new Map(
    root.descendants('linearElementProjection').map((each) => [
      each.attributes.refersToElement,
      each
        .all('coordinate')
        .map(drawnPoint)
        .filter((point) => point !== undefined),
    ]),
  );
  if (![...lines.keys()].every((id) => lengthOf(shapes.get(id) ?? []) > 0)) return false;
  for (const [id, line] of lines) {
    const shape = shapes.get(id) as Point[];
    const scale = line.length / lengthOf(shape);
    line.coordinates = shape.map((point, index) => ({ point, position: scale * lengthOf(shape.slice(0, index + 1)) }));
  }
  return true;
}
