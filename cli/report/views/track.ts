// The track diagram, in the manner of a signaller's screen: tracks, points and signals, and on them the routes, trains
// and movement authorities of one scene. Symbols are drawn relative to the track, so they turn with it. All the small
// numbers are in pixels.

import { groupBy } from '../../../io/groups.js';
import type { Diagram, Scene, Stretch, TrainView } from '../../../railway/diagram/diagram.js';
import { distance, lengthOf, partOf, type Point } from '../../../railway/layout/geometry.js';
import { type DirectedTrack, forwardWay, opposite } from '../../../railway/layout/layout.js';
import { type Content, markup, type Markup } from '../html/markup.js';
import { labelWidth, legendKey, legendOf, polylinePath } from '../html/svg.js';
import { LabelPlacer } from './labels.js';
import { lineOfWay } from './ways.js';

const VERTICAL_MARGIN = 55;
const HORIZONTAL_MARGIN = 110;
/** Below this scale labels could not be read, so a wide diagram scrolls. */
const MIN_SCALE = 0.62;
const MAX_SCALE = 1.15;
/** A track's direction at a place is measured over this share of its length on either side. */
const TANGENT_SHARE = 0.02;
const EMPTY_SCENE: Scene = { trains: [], conflicts: [], occupied: [] };

/** Coordinates from a place on the track, facing along a way. Negative ones are behind, and to the right. */
type Frame = (ahead: number, left: number) => Point;
type DrawnPoints = Diagram['points'][number];
type Lie = 'normal' | 'reverse' | 'moving';
type RouteState = 'set' | 'clear';

const LIE_MARKS: Record<Lie, string> = { normal: 'N', reverse: 'R', moving: 'moving' };

/** Places for a label, with its edge each of the `gaps` to the left of the track, or to the right if that is negative. */
function placesBeside(at: Frame, text: string, gaps: readonly number[], ahead = 0): Point[] {
  // Text is always level, so the steeper the track is, the more of the label's width lies across it.
  const steepness = Math.abs(at(0, 1)[0] - at(0, 0)[0]);
  const clearance = (steepness * labelWidth(text)) / 2;
  return gaps.map((gap) => at(ahead, gap + Math.sign(gap) * clearance));
}

/** The legs that the points do not lie for. The leg that both positions use is never among them. */
function unsetLegs({ normal, reverse }: DrawnPoints, lie: Lie): DirectedTrack[] {
  const onlyNormal = normal.filter((way) => !reverse.includes(way));
  const onlyReverse = reverse.filter((way) => !normal.includes(way));
  if (lie === 'normal') return onlyReverse;
  if (lie === 'reverse') return onlyNormal;
  return [...onlyNormal, ...onlyReverse];
}

class TrackDrawing {
  private readonly labels = new LabelPlacer();

  constructor(
    private readonly diagram: Diagram,
    private readonly scene: Scene,
    private readonly colourOf: (train: string) => string,
  ) {}

  /** From the bottom layer to the top one. */
  drawLayers(): Content {
    const { diagram, scene } = this;
    // These have labels, and are drawn in the order in which their labels have the choice of places.
    const posts = diagram.posts.map((post) => this.drawPost(post));
    const points = diagram.points.map((each) => this.drawPoints(each));
    const trains = scene.trains.map((train) => this.drawTrain(train));
    const sectionNames = this.drawSectionNames();
    return [
      scene.conflicts.length > 0 && markup`<path class="conflict" d="${this.pathAlong(scene.conflicts)}"/>`,
      scene.trains.map((train) => this.drawAuthority(train)),
      this.drawTracks(),
      this.drawRoutes('set'),
      this.drawRoutes('clear'),
      points,
      this.drawJoints(),
      posts,
      sectionNames,
      trains,
    ];
  }

  private pathAlong(stretches: readonly Stretch[]): string {
    return stretches.map(([way, from, to]) => polylinePath(partOf(lineOfWay(this.diagram, way), from, to))).join('');
  }

  private frameAt(way: DirectedTrack, fraction: number): Frame {
    const line = lineOfWay(this.diagram, way);
    const [x, y] = partOf(line, fraction, 1)[0];
    const around = partOf(line, fraction - TANGENT_SHARE, fraction + TANGENT_SHARE);
    const from = around[0];
    const to = around[around.length - 1];
    const toUnitLength = 1 / (distance(from, to) || 1);
    const dx = (to[0] - from[0]) * toUnitLength;
    const dy = (to[1] - from[1]) * toUnitLength;
    return (ahead, left) => [x + ahead * dx + left * dy, y + ahead * dy - left * dx];
  }

  /** The frame at the far end of some stretches, if there are any. */
  private frameAtEndOf(stretches: readonly Stretch[]): Frame | undefined {
    const last = stretches.at(-1);
    if (last === undefined) return undefined;
    const [way, , end] = last;
    return this.frameAt(way, end);
  }

  private drawTracks(): Markup[] {
    return this.diagram.tracks.map(({ section, line }) => {
      const className = this.scene.occupied.includes(section) ? 'track occupied' : 'track';
      return markup`<path class="${className}" data-name="${section}" d="${polylinePath(line)}"><title>${section}</title></path>`;
    });
  }

  private routesThatAre(state: RouteState): Diagram['routes'] {
    return this.diagram.routes.filter(({ id }) => this.scene[state]?.includes(id));
  }

  private drawRoutes(state: RouteState): Markup[] {
    return this.routesThatAre(state).map(({ id, ways }) => {
      const path = this.pathAlong(ways.map((way) => [way, 0, 1]));
      return markup`<path class="route ${state}" data-name="${id}" d="${path}"><title>${id} ${state}</title></path>`;
    });
  }

  /** A short stroke across the track wherever two sections meet. */
  private drawJoints(): Markup {
    const strokes = this.diagram.joints.map((way) => {
      const at = this.frameAt(way, 0);
      return polylinePath([at(0, 5), at(0, -5)]);
    });
    return markup`<path class="joint" d="${strokes.join('')}"/>`;
  }

  private drawPost({ name, kind, way }: Diagram['posts'][number]): Markup {
    const at = this.frameAt(way, 0);
    if (kind === 'buffer') return this.drawBufferStop(name, at);
    if (kind === 'border') return this.drawBorder(name, at);
    return this.drawSignal(name, at);
  }

  private drawBufferStop(name: string, at: Frame): Markup {
    const bracket = polylinePath([at(-5, 7), at(0, 7), at(0, -7), at(-5, -7)]);
    return markup`<path class="buffer" d="${bracket}"><title>${name}</title></path>`;
  }

  /** Where the line leaves the layout, it is drawn on a little way. */
  private drawBorder(name: string, at: Frame): Markup {
    const label = this.labels.place(name, placesBeside(at, name, [-13, 13], -10), 'note');
    return markup`<g><path class="border" d="${polylinePath([at(0, 0), at(-22, 0)])}"/>${label}</g>`;
  }

  /** A signal stands to the left of the track. Its name goes behind it if there is room, or else further out. */
  private drawSignal(name: string, at: Frame): Markup {
    const aspect = this.routesThatAre('clear').some(({ signal }) => signal === name) ? 'clear' : 'danger';
    const lampCentre = at(14, 13);
    this.labels.reserve(lampCentre, 14);
    const behind = placesBeside(at, name, [14], -6 - labelWidth(name) / 2);
    const furtherOut = placesBeside(at, name, [26, 37], 8);
    const parts = [
      markup`<path d="${polylinePath([at(0, 5), at(0, 13), at(9, 13)])}"/>`,
      markup`<circle cx="${lampCentre[0]}" cy="${lampCentre[1]}" r="5"/>`,
      this.labels.place(name, [...behind, ...furtherOut]),
    ];
    return markup`<g class="signal ${aspect}" data-name="${name}">${parts}</g>`;
  }

  private lieOf({ name }: DrawnPoints): Lie {
    if (this.scene.moving?.includes(name)) return 'moving';
    return this.scene.reversed?.includes(name) ? 'reverse' : 'normal';
  }

  /** The stretch near the start of a leg that is painted over, to show that the points do not lie for it. */
  private gapIn(leg: DirectedTrack): Stretch {
    const length = lengthOf(lineOfWay(this.diagram, leg));
    return [leg, 6 / length, Math.min(0.9, 17 / length)];
  }

  /** Above and below the centre of some points. The side away from the diverging leg comes first. */
  private placesAround({ normal, reverse }: DrawnPoints, [x, y]: Point): Point[] {
    const divergingLeg = reverse.find((way) => !normal.includes(way)) ?? 0;
    const [, divergingY] = this.frameAt(divergingLeg, 0.9)(0, 0);
    const away = Math.sign(y - divergingY) || 1;
    return [13, 25, -13].map((offset) => [x, y + offset * away]);
  }

  /** Without a scene that says how the points lie, they have no gap and no mark. */
  private drawPoints(points: DrawnPoints): Markup {
    const { name, normal, reverse } = points;
    const lie = this.lieOf(points);
    const isLieKnown = this.scene.reversed !== undefined;
    const gaps = isLieKnown ? unsetLegs(points, lie).map((leg) => this.gapIn(leg)) : [];
    const centre = this.frameAt(normal[0] ?? reverse[0] ?? 0, 0)(0, 0);
    const parts = [
      markup`<path d="${this.pathAlong(gaps)}"/>`,
      markup`<circle cx="${centre[0]}" cy="${centre[1]}" r="3"/>`,
      this.labels.place(isLieKnown ? `${name} ${LIE_MARKS[lie]}` : name, this.placesAround(points, centre)),
    ];
    return markup`<g class="points ${lie}" data-name="${name}">${parts}</g>`;
  }

  /** The way along which a section's name is written: its longest track and, in a station, from left to right. */
  private wayToName(trackIndexes: readonly number[]): DirectedTrack {
    const { tracks, points } = this.diagram;
    const longest = trackIndexes.reduce((best, index) =>
      lengthOf(tracks[index].line) > lengthOf(tracks[best].line) ? index : best,
    );
    const { line } = tracks[longest];
    const runsLeftwards = line[0][0] > line[line.length - 1][0];
    return points.length > 0 && runsLeftwards ? opposite(forwardWay(longest)) : forwardWay(longest);
  }

  /** A section that is named after its points needs no label of its own. */
  private drawSectionNames(): Markup[] {
    const { tracks, points } = this.diagram;
    const namedAfterPoints = new Set(points.flatMap(({ name }) => [name, `T_${name}`]));
    const tracksBySection = groupBy(tracks.keys(), (index) => [tracks[index].section]);
    return [...tracksBySection]
      .filter(([name]) => !namedAfterPoints.has(name))
      .map(([name, trackIndexes]) => {
        const middle = this.frameAt(this.wayToName(trackIndexes), 0.5);
        return this.labels.place(name, placesBeside(middle, name, [-15, 15, -26]), 'note');
      });
  }

  private drawTrain({ name, body }: TrainView): Content {
    const at = this.frameAtEndOf(body);
    if (at === undefined) return undefined;
    const head = polylinePath([at(5, 0), at(-3, 7), at(-16, 7), at(-16, -7), at(-3, -7)]);
    const parts = [
      markup`<path class="body" d="${this.pathAlong(body)}"/>`,
      markup`<path class="head" d="${head}Z"/>`,
      this.labels.place(name, placesBeside(at, name, [20, -20, 32, -32, 44], -8)),
    ];
    return markup`<g class="train ${this.colourOf(name)}" data-name="${name}">${parts}</g>`;
  }

  /** A band along the track, with a bar at the end of authority. */
  private drawAuthority({ name, authority }: TrainView): Content {
    const at = this.frameAtEndOf(authority);
    if (at === undefined) return undefined;
    const band = markup`<path class="band" d="${this.pathAlong(authority)}"/>`;
    const bar = markup`<path class="end" d="${polylinePath([at(0, 13), at(0, -13)])}"/>`;
    return markup`<g class="authority ${this.colourOf(name)}" data-name="${name}">${band}${bar}</g>`;
  }
}

/** The range of some coordinates, with a margin at both ends. */
function extentOf(coordinates: readonly number[], margin: number): { start: number; size: number } {
  const low = coordinates.reduce((least, each) => Math.min(least, each), Infinity);
  const high = coordinates.reduce((most, each) => Math.max(most, each), -Infinity);
  return { start: low - margin, size: high - low + 2 * margin };
}

/** `colourOf` gives the class of a train's colour. */
export function trackDiagram(
  diagram: Diagram,
  scene = EMPTY_SCENE,
  colourOf: (train: string) => string = () => '',
): Markup {
  const corners = diagram.tracks.flatMap(({ line }) => line);
  const xs = corners.map(([x]) => x);
  const ys = corners.map(([, y]) => y);
  const { start: left, size: width } = extentOf(xs, HORIZONTAL_MARGIN);
  const { start: top, size: height } = extentOf(ys, VERTICAL_MARGIN);
  const viewBox = markup`${left} ${top} ${width} ${height}`;
  const style = markup`--least:${width * MIN_SCALE}px;max-width:${width * MAX_SCALE}px`;
  const layers = new TrackDrawing(diagram, scene, colourOf).drawLayers();
  return markup`<svg class="diagram" role="img" aria-label="Track diagram" viewBox="${viewBox}" style="${style}">${layers}</svg>`;
}

/** The keys of the routes also list the routes that are set or clear. */
export function trackLegend({ routes }: Diagram, scene = EMPTY_SCENE): Markup {
  const routeKey = (state: RouteState, meaning: string): Markup => {
    const ids = scene[state] ?? [];
    return legendKey(`route ${state}`, ids.length > 0 ? `${meaning}: ${ids.join(', ')}` : meaning);
  };
  return legendOf([
    legendKey('band colour-0', 'authority'),
    legendKey('track occupied', 'occupied'),
    routes.length > 0 && [routeKey('set', 'route locked'), routeKey('clear', 'route locked, signal clear')],
    legendKey('danger-zone', 'conflict'),
  ]);
}
