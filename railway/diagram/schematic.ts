// Draws a layout as on a signalling plan: straight lines with short diagonals, and lengths not to scale.
// The stages are those of Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical system
// structures" (1981). skeleton.ts directs the tracks and cuts them into chains, spacing.ts places the nodes from left to
// right, and stacking.ts gives each chain a level. This file joins those stages, and draws the lines.

import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import { between, distance, partByMeasure, type Point } from '../layout/geometry.js';
import { type DirectedTrack, isBackward, type Layout, opposite, trackIndexOf } from '../layout/layout.js';
import { type NodeId, Skeleton, type TrackChain } from './skeleton.js';
import { DIAGONAL_WIDTH, LEAD_WIDTH, NodeSpacing } from './spacing.js';
import { type Lane, type LaneLink, type LaneTriple, levelsOf } from './stacking.js';

/** The pixels from one level to the next. */
const LEVEL_HEIGHT = 64;
/** In metres. A longer connection between two lines gets a level of its own. */
const MAX_CROSSOVER_LENGTH = 300;

/** One end of a chain: its node, and the lane that the track from that node leads to. */
interface ChainEnd {
  readonly node: NodeId;
  readonly lane: Lane;
}

/** A line for each track, from its start to its end. */
export function schematicOf(layout: Layout): Point[][] {
  return new Schematic(layout).draw();
}

class Schematic {
  private readonly skeleton: Skeleton;
  private readonly spacing: NodeSpacing;
  /** Every chain has a lane, but for the crossovers. Those are drawn as one diagonal between two lanes. */
  private readonly lanes: ReadonlyMap<TrackChain, Lane>;
  private readonly levels: ReadonlyMap<Lane, number>;
  /** By the index of a track. */
  private readonly lines: Point[][] = [];

  constructor(private readonly layout: Layout) {
    this.skeleton = new Skeleton(layout);
    this.spacing = new NodeSpacing(this.skeleton);
    this.lanes = this.makeLanes();
    const ends = this.skeleton.chains.flatMap((chain) => this.chainEndsOf(chain));
    this.levels = levelsOf([...this.lanes.values()], this.linksAt(ends), this.crossingsAt(ends));
  }

  draw(): Point[][] {
    for (const chain of this.skeleton.chains) this.drawChain(chain);
    // Each returning way gets a level to itself, below all the others.
    let level = [...this.levels.values()].reduce((lowest, each) => Math.max(lowest, each), 0);
    for (const way of this.skeleton.returning) {
      level++;
      this.drawReturning(way, LEVEL_HEIGHT * level);
    }
    return this.lines;
  }

  private makeLanes(): Map<TrackChain, Lane> {
    const { layout, skeleton } = this;
    const mainLine = surveyedLineOf(layout, skeleton.chains[0] ?? []);
    const lanes = new Map<TrackChain, Lane>();
    for (const chain of skeleton.chains) {
      if (this.isCrossover(chain)) continue;
      const [left, right] = skeleton.endsOf(chain).map((node) => this.spacing.xOf(node));
      const offsets = surveyedLineOf(layout, chain).map((point) => offsetFrom(mainLine, point));
      lanes.set(chain, { left, right, offset: medianOf(offsets) });
    }
    return lanes;
  }

  /** A crossover is a short chain of plain track between two other chains, at which no further chain ends. */
  private isCrossover(chain: TrackChain): boolean {
    const { layout, skeleton } = this;
    const ownersAtEnds = (of: TrackChain): unknown[] => skeleton.endsOf(of).map((node) => skeleton.owners.get(node));
    const startsAtPlainJoint = (way: DirectedTrack): boolean =>
      layout.pointsAfter(opposite(way)) === undefined && layout.connectionsFrom(opposite(way)).length === 1;
    return (
      areDistinct(chain, ...ownersAtEnds(chain)) &&
      skeleton.lengthOf(chain) <= MAX_CROSSOVER_LENGTH &&
      chain.slice(1).every(startsAtPlainJoint) &&
      !skeleton.chains.some((other) => other !== chain && ownersAtEnds(other).includes(chain))
    );
  }

  /** The lane that a node lies on. The end of a chain always has one. */
  private laneAt(node: NodeId): Lane | undefined {
    const owner = this.skeleton.owners.get(node);
    return owner && this.lanes.get(owner);
  }

  private laneAtChainEnd(node: NodeId): Lane {
    return required(this.laneAt(node), 'the lane at the end of a chain');
  }

  /** A crossover has no lane, so each of its ends leads to the lane at its other end. */
  private chainEndsOf(chain: TrackChain): ChainEnd[] {
    const [left, right] = this.skeleton.endsOf(chain);
    const own = this.lanes.get(chain);
    return [
      { node: left, lane: own ?? this.laneAtChainEnd(right) },
      { node: right, lane: own ?? this.laneAtChainEnd(left) },
    ];
  }

  /** There is a link wherever a chain ends on another lane than the one it leads to. */
  private linksAt(ends: readonly ChainEnd[]): LaneLink[] {
    return ends.flatMap(({ node, lane }): LaneLink[] => {
      const through = this.laneAtChainEnd(node);
      return lane === through ? [] : [{ lanes: [through, lane], x: this.spacing.xOf(node) }];
    });
  }

  /** Where two chains end at one node of a third, they look like one line that crosses it if they lie on either side. */
  private crossingsAt(ends: readonly ChainEnd[]): LaneTriple[] {
    const crossings: LaneTriple[] = [];
    for (const [node, meeting] of groupBy(ends, (end) => [end.node])) {
      if (meeting.length < 2) continue;
      const [first, last] = meeting.map(({ lane }) => lane);
      const middle = this.laneAtChainEnd(node);
      if (areDistinct(first, middle, last)) crossings.push({ first, middle, last });
    }
    return crossings;
  }

  private yOf(lane: Lane): number {
    return LEVEL_HEIGHT * required(this.levels.get(lane), "a lane's level");
  }

  private pointAt(node: NodeId): Point {
    const lane = this.laneAt(node);
    return [this.spacing.xOf(node), lane === undefined ? 0 : this.yOf(lane)];
  }

  /** Draws the whole chain as one line, and gives each track the part between its nodes. */
  private drawChain(chain: TrackChain): void {
    const { skeleton, spacing } = this;
    const corners = this.cornersOf(chain);
    const xs = corners.map(([x]) => x);
    for (const way of chain) {
      const left = spacing.xOf(skeleton.startOf(way));
      const right = spacing.xOf(skeleton.endOf(way));
      this.setLine(way, partByMeasure(corners, xs, left, right));
    }
  }

  /** A chain goes diagonally from its left node to its lane, along that, and diagonally to its right node. */
  private cornersOf(chain: TrackChain): Point[] {
    const [start, end] = this.skeleton.endsOf(chain).map((node) => this.pointAt(node));
    const lane = this.lanes.get(chain);
    if (lane === undefined) return [start, end];
    const [startX, startY] = start;
    const [endX, endY] = end;
    const y = this.yOf(lane);
    const leftDiagonal = this.diagonalWidth(chain, chain[0], y - startY);
    const rightDiagonal = this.diagonalWidth(chain, chain[chain.length - 1], y - endY);
    return [start, [startX + leftDiagonal, y], [endX - rightDiagonal, y], end];
  }

  /** A diagonal has the usual slope, unless it must be steeper to leave some of its track level. */
  private diagonalWidth(chain: TrackChain, way: DirectedTrack, rise: number): number {
    const { skeleton, spacing } = this;
    const trackWidth = spacing.xOf(skeleton.endOf(way)) - spacing.xOf(skeleton.startOf(way));
    const diagonalsOnTrack = chain.length === 1 ? 2 : 1;
    const available = Math.max(LEAD_WIDTH / 2, trackWidth - LEAD_WIDTH) / diagonalsOnTrack;
    return Math.min(available, (DIAGONAL_WIDTH * Math.abs(rise)) / LEVEL_HEIGHT);
  }

  /** A way that closes a cycle swings out to the right, runs back at the height `y`, and comes in from the left. */
  private drawReturning(way: DirectedTrack, y: number): void {
    const start = this.pointAt(this.skeleton.startOf(way));
    const end = this.pointAt(this.skeleton.endOf(way));
    const [startX, startY] = start;
    const [endX, endY] = end;
    const right = startX + DIAGONAL_WIDTH;
    const left = endX - DIAGONAL_WIDTH;
    const swingOut: Point = [right, startY + DIAGONAL_WIDTH];
    const swingIn: Point = [left, endY + DIAGONAL_WIDTH];
    this.setLine(way, [start, swingOut, [right, y], [left, y], swingIn, end]);
  }

  private setLine(way: DirectedTrack, line: Point[]): void {
    this.lines[trackIndexOf(way)] = isBackward(way) ? line.toReversed() : line;
  }
}

function areDistinct(...items: unknown[]): boolean {
  return new Set(items).size === items.length;
}

function medianOf(numbers: readonly number[]): number | undefined {
  return numbers.toSorted((first, second) => first - second).at(Math.floor(numbers.length / 2));
}

/** A chain's course on the map, as far as the layout's file gives coordinates. */
function surveyedLineOf(layout: Layout, chain: TrackChain): Point[] {
  return chain.flatMap((way) => {
    const { shape = [] } = layout.trackOf(way);
    return isBackward(way) ? shape.toReversed() : shape;
  });
}

/** The distance from a line to a point. It is positive to the right of the line, on a map with north at the top. */
function offsetFrom(line: readonly Point[], point: Point): number {
  let offset = 0;
  let leastDistance = Infinity;
  for (let index = 1; index < line.length; index++) {
    const candidate = offsetFromSegment(line[index - 1], line[index], point);
    if (candidate.distance < leastDistance) {
      leastDistance = candidate.distance;
      offset = candidate.distance * candidate.side;
    }
  }
  return offset;
}

/** `side` is 1 to the right of the segment, -1 to its left, and 0 in line with it. */
function offsetFromSegment(from: Point, to: Point, point: Point): { distance: number; side: number } {
  const segmentX = to[0] - from[0];
  const segmentY = to[1] - from[1];
  const pointX = point[0] - from[0];
  const pointY = point[1] - from[1];
  const projection = (pointX * segmentX + pointY * segmentY) / (segmentX * segmentX + segmentY * segmentY);
  const nearest = between(from, to, Math.max(0, Math.min(1, projection)));
  return { distance: distance(point, nearest), side: Math.sign(pointX * segmentY - pointY * segmentX) };
}
