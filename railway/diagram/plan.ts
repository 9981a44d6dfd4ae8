// The diagram of a layout: as its file draws it, or as a polygon if it is one ring, or else as a schematic.

import { lengthOf, type Point, polygon, rounded } from '../layout/geometry.js';
import type { Layout, DirectedTrack } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import type { Diagram } from './diagram.js';
import { schematicOf } from './schematic.js';
import { startsOf } from './skeleton.js';

/** In pixels, on average. */
const DRAWN_TRACK = 125;

/** A track of no length may have no shape, and its neighbours may end a little apart. */
function asDrawn(layout: Layout): Point[][] | undefined {
  if (!layout.isDrawn) return undefined;
  const starts = startsOf(layout);
  const places = new Map<number, Point>();
  for (const [way, place] of starts.entries()) {
    const point = layout.trackOf(way).shape?.at(way & 1 ? -1 : 0);
    if (point !== undefined && !places.has(place)) places.set(place, point);
  }
  if (starts.some((place) => !places.has(place))) return undefined;
  const at = (way: DirectedTrack): Point => places.get(starts[way]) as Point;
  const lines = layout.tracks.map(({ shape = [] }, track) => [at(2 * track), ...shape.slice(1, -1), at(2 * track + 1)]);
  const scale = (DRAWN_TRACK * Math.max(8, lines.length)) / lines.reduce((sum, line) => sum + lengthOf(line), 0);
  const scaled = lines.map((line) => line.map(([x, y]): Point => [x * scale, y * scale]));
  return scale > 0 && scaled.flat(2).every(Number.isFinite) ? scaled : undefined;
}

function asPolygon(layout: Layout): Point[][] | undefined {
  const ring = new Set([0]);
  if (new Set(startsOf(layout)).size !== layout.tracks.length) return undefined;
  for (const way of ring) {
    if (layout.connectionsFrom(way).length !== 1 || layout.pointsAfter(way)) return undefined;
    ring.add(layout.connectionsFrom(way)[0].to);
  }
  if (ring.size !== layout.tracks.length) return undefined;
  const [sides, lines]: Point[][][] = [polygon(ring.size), []];
  [...ring].forEach((way, index) => (lines[way >> 1] = way & 1 ? sides[index].reverse() : sides[index]));
  return lines;
}

export function diagramOf(layout: Layout, routes: readonly Route[]): Diagram {
  const lines = asDrawn(layout) ?? asPolygon(layout) ?? schematicOf(layout);
  const ways = Array.from({ length: 2 * lines.length }, (_, way) => way);
  return {
    tracks: layout.tracks.map(({ section, length }, index) => ({
      section: section.name,
      length,
      line: rounded(lines[index]),
    })),
    joints: ways.filter((way) =>
      layout.connectionsFrom(way ^ 1).some(({ to }) => way < to && layout.sectionOf(to) !== layout.sectionOf(way)),
    ),
    points: layout.points.map((points) => {
      const passages = layout.waysAt(points).flatMap((way) => layout.connectionsFrom(way));
      const legs = (reverse: boolean): DirectedTrack[] => [
        ...new Set(
          passages.flatMap(({ to, setting }) => (setting?.points === points && setting.reverse === reverse ? to : [])),
        ),
      ];
      return { name: points.name, normal: legs(false), reverse: legs(true) };
    }),
    posts: layout.routeEnds.map(({ name, kind, beyond }) => ({ name, kind, way: beyond as DirectedTrack })),
    routes: routes.map(({ id, entry, path }) => ({ id, signal: entry.name, ways: path.ways })),
    metric: true,
  };
}
