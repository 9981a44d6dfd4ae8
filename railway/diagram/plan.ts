// Makes the diagram of a layout. The tracks are drawn as the layout's file draws them, if it does. Otherwise a plain
// ring becomes a polygon, and anything else is laid out as a schematic.

import { required } from '../../io/required.js';
import { lengthOf, type Point, polygon, rounded } from '../layout/geometry.js';
import {
  type DirectedTrack,
  forwardWay,
  isBackward,
  type Layout,
  opposite,
  type Points,
  trackIndexOf,
} from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import type { Diagram } from './diagram.js';
import { schematicOf } from './schematic.js';
import { allWaysOf, type NodeId, startNodesOf } from './skeleton.js';

/** A file's own drawing is scaled so that a track is on average this many pixels long. */
const AVERAGE_TRACK_PIXELS = 125;
/** A layout with fewer tracks is drawn as large as one with this many. */
const MIN_TRACKS_FOR_SCALE = 8;

export function diagramOf(layout: Layout, routes: readonly Route[]): Diagram {
  const lines = linesAsDrawn(layout) ?? linesAsPolygon(layout) ?? schematicOf(layout);
  return {
    tracks: layout.tracks.map(({ section, length }, index) => ({
      section: section.name,
      length,
      line: rounded(lines[index]),
    })),
    joints: allWaysOf(layout).filter((way) => startsAtJoint(layout, way)),
    points: layout.points.map((points) => ({
      name: points.name,
      normal: legsOf(layout, points, false),
      reverse: legsOf(layout, points, true),
    })),
    posts: layout.routeEnds.map(({ name, kind, beyond }) => ({
      name,
      kind,
      way: required(beyond, `the way beyond ${name}`),
    })),
    routes: routes.map(({ id, entry, path }) => ({ id, signal: entry.name, ways: path.ways })),
    metric: true,
  };
}

/** Whether another section lies behind the start of a way. Of the two ways that leave a joint, only the lower counts. */
function startsAtJoint(layout: Layout, way: DirectedTrack): boolean {
  return layout
    .connectionsFrom(opposite(way))
    .some(({ to }) => way < to && layout.sectionOf(to) !== layout.sectionOf(way));
}

/** The ways that lead out from some points in one lie. */
function legsOf(layout: Layout, points: Points, reverse: boolean): DirectedTrack[] {
  const connections = layout
    .waysAt(points)
    .flatMap((way) => layout.connectionsFrom(way))
    .filter(({ setting }) => setting?.points === points && setting.reverse === reverse);
  return [...new Set(connections.map(({ to }) => to))];
}

/**
 * A line for each track from the file's own drawing, if that gives every node a position. A track of no length may
 * have no shape, and its neighbours may end a little apart, so each line's ends are moved onto its nodes.
 */
function linesAsDrawn(layout: Layout): Point[][] | undefined {
  if (!layout.isDrawn) return undefined;
  const startNodes = startNodesOf(layout);
  const positions = nodePositions(layout, startNodes);
  if (startNodes.some((node) => !positions.has(node))) return undefined;
  const startOf = (way: DirectedTrack): Point => required(positions.get(startNodes[way]), "a node's position");
  const lines = layout.tracks.map(({ shape = [] }, index) => {
    const way = forwardWay(index);
    return [startOf(way), ...shape.slice(1, -1), startOf(opposite(way))];
  });
  return scaleToPixels(lines);
}

/** A node is put where the first track with a shape touches it. */
function nodePositions(layout: Layout, startNodes: readonly NodeId[]): Map<NodeId, Point> {
  const positions = new Map<NodeId, Point>();
  for (const [way, node] of startNodes.entries()) {
    const start = layout.trackOf(way).shape?.at(isBackward(way) ? -1 : 0);
    if (start !== undefined && !positions.has(node)) positions.set(node, start);
  }
  return positions;
}

/** Gives nothing for a drawing that cannot be scaled, such as one whose points all coincide. */
function scaleToPixels(lines: readonly Point[][]): Point[][] | undefined {
  const totalLength = lines.reduce((sum, line) => sum + lengthOf(line), 0);
  const scale = (AVERAGE_TRACK_PIXELS * Math.max(MIN_TRACKS_FOR_SCALE, lines.length)) / totalLength;
  const scaled = lines.map((line) => line.map(([x, y]): Point => [x * scale, y * scale]));
  return scale > 0 && scaled.flat(2).every(Number.isFinite) ? scaled : undefined;
}

/** A side of a regular polygon for each track, if the layout is a plain ring. */
function linesAsPolygon(layout: Layout): Point[][] | undefined {
  const ring = plainRingOf(layout);
  if (ring === undefined) return undefined;
  const sides = polygon(ring.length);
  const lines: Point[][] = [];
  for (const [index, way] of ring.entries())
    lines[trackIndexOf(way)] = isBackward(way) ? sides[index].toReversed() : sides[index];
  return lines;
}

/** The ways in order, if all the tracks form one ring with no points or crossings. */
function plainRingOf(layout: Layout): DirectedTrack[] | undefined {
  const nodeCount = new Set(startNodesOf(layout)).size;
  if (nodeCount !== layout.tracks.length) return undefined;
  const ring = new Set([forwardWay(0)]);
  // The loop also visits what it adds, and ends when it is back at a way that it has seen.
  for (const way of ring) {
    const onward = layout.connectionsFrom(way);
    if (onward.length !== 1 || layout.pointsAfter(way) !== undefined) return undefined;
    ring.add(onward[0].to);
  }
  return ring.size === layout.tracks.length ? [...ring] : undefined;
}
