// The track diagram.

import { groupBy } from '../../../io/groups.js';
import type { Diagram, Scene, Stretch } from '../../../railway/diagram/diagram.js';
import { between, distance, lengthOf, partOf, type Point } from '../../../railway/layout/geometry.js';
import { markup, type Markup, pathOf, widthOf } from '../html/markup.js';

const MARGIN = 55;
/** Below this, labels could not be read, so a wide diagram scrolls. */
const SMALLEST_SCALE = 0.62;
const NO_SCENE: Scene = { trains: [], conflicts: [], occupied: [] };

/** A place on the track, and from it a point so far ahead and so far to the left. */
type Frame = (ahead: number, left: number) => Point;

class Drawing {
  private readonly labels: { x: number; y: number; half: number }[] = [];

  constructor(
    private readonly diagram: Diagram,
    private readonly scene: Scene,
  ) {}

  lineOf(way: number): readonly Point[] {
    const { line } = this.diagram.tracks[way >> 1];
    return way & 1 ? line.toReversed() : line;
  }

  path(stretches: readonly Stretch[]): string {
    return stretches.map(([way, from, to]) => pathOf(partOf(this.lineOf(way), from, to))).join('');
  }

  frameAt(way: number, fraction: number): Frame {
    const line = this.lineOf(way);
    const [[x, y]] = partOf(line, fraction, 1);
    const around = partOf(line, fraction - 0.02, fraction + 0.02);
    const [from, to] = [around[0], around[around.length - 1]];
    const [dx, dy] = between([0, 0], [to[0] - from[0], to[1] - from[1]], 1 / (distance(from, to) || 1));
    return (ahead, left) => [x + ahead * dx + left * dy, y + ahead * dy - left * dx];
  }

  /** At the first of some places where it meets no other. */
  label(name: string, text: string, places: readonly Point[]): Markup {
    const half = widthOf(text) / 2;
    const isFree = ([x, y]: Point): boolean =>
      this.labels.every((other) => Math.abs(other.y - y) >= 11 || Math.abs(other.x - x) >= other.half + half);
    const [x, y] = places.find(isFree) ?? places[0];
    this.labels.push({ x, y, half });
    return markup`<text class="${name}" x="${x}" y="${y + 4}">${text}</text>`;
  }

  /** Clear of the track, on either side. */
  beside(frame: Frame, text: string, gaps: readonly number[], ahead = 0): Point[] {
    const sideways = (Math.abs(frame(0, 1)[0] - frame(0, 0)[0]) * widthOf(text)) / 2;
    return gaps.map((gap) => frame(ahead, gap + Math.sign(gap) * sideways));
  }

  posts(): Markup[] {
    const { routes, posts } = this.diagram;
    const clear = new Set(routes.filter(({ id }) => this.scene.clear?.includes(id)).map(({ signal }) => signal));
    return posts.map(({ name, kind, way }) => {
      const at = this.frameAt(way, 0);
      if (kind === 'buffer')
        return markup`<path class="buffer" d="${pathOf([at(-5, 7), at(0, 7), at(0, -7), at(-5, -7)])}"><title>${name}</title></path>`;
      if (kind === 'border')
        return markup`<g><path class="border" d="${pathOf([at(0, 0), at(-22, 0)])}"/>${this.label('note', name, this.beside(at, name, [-13, 13], -10))}</g>`;
      const [x, y] = at(14, 13);
      this.labels.push({ x, y, half: 14 });
      const places = [...this.beside(at, name, [14], -6 - widthOf(name) / 2), ...this.beside(at, name, [26, 37], 8)];
      return markup`<g class="signal ${clear.has(name) ? 'clear' : 'danger'}" data-name="${name}"><path d="${pathOf([at(0, 5), at(0, 13), at(9, 13)])}"/><circle cx="${x}" cy="${y}" r="5"/>${this.label('', name, places)}</g>`;
    });
  }

  /** As on a signaller's screen, the leg that they do not lie for has a gap. */
  points(): Markup[] {
    const { reversed, moving } = this.scene;
    return this.diagram.points.map(({ name, normal, reverse }) => {
      const lie = moving?.includes(name) ? 'moving' : reversed?.includes(name) ? 'reverse' : 'normal';
      const legs = [...new Set([...normal, ...reverse])];
      const unset = legs.filter(
        (way) =>
          normal.includes(way) !== reverse.includes(way) &&
          !{ normal, reverse, moving: [] as number[] }[lie].includes(way),
      );
      const gap = (way: number): Stretch => [
        way,
        6 / lengthOf(this.lineOf(way)),
        Math.min(0.9, 17 / lengthOf(this.lineOf(way))),
      ];
      const [x, y] = this.frameAt(legs[0] ?? 0, 0)(0, 0);
      const away = Math.sign(y - this.frameAt(reverse.find((way) => !normal.includes(way)) ?? 0, 0.9)(0, 0)[1]) || 1;
      const text = reversed === undefined ? name : `${name} ${{ normal: 'N', reverse: 'R', moving: 'moving' }[lie]}`;
      const places = [13, 25, -13].map((offset): Point => [x, y + offset * away]);
      return markup`<g class="points ${lie}" data-name="${name}"><path d="${reversed && this.path(unset.map(gap))}"/><circle cx="${x}" cy="${y}" r="3"/>${this.label('', text, places)}</g>`;
    });
  }

  /** One that is named after its points goes without. */
  sectionNames(): Markup[] {
    const { tracks, points } = this.diagram;
    const named = new Set(points.flatMap(({ name }) => [name, `T_${name}`]));
    return [...groupBy(tracks.keys(), (track) => [tracks[track].section])].flatMap(([name, own]) => {
      const longest = own.reduce((a, b) => (lengthOf(tracks[b].line) > lengthOf(tracks[a].line) ? b : a));
      const { line } = tracks[longest];
      const at = this.frameAt(2 * longest + Number(points.length > 0 && line[0][0] > line[line.length - 1][0]), 0.5);
      return named.has(name) ? [] : this.label('note', name, this.beside(at, name, [-15, 15, -26]));
    });
  }

  trains(colourOf: (name: string) => string): Markup[] {
    return this.scene.trains.flatMap(({ name, body }) => {
      const [way, , front] = body[body.length - 1] ?? [];
      if (way === undefined) return [];
      const at = this.frameAt(way, front);
      const head = pathOf([at(5, 0), at(-3, 7), at(-16, 7), at(-16, -7), at(-3, -7)]);
      return markup`<g class="train ${colourOf(name)}" data-name="${name}"><path class="body" d="${this.path(body)}"/><path class="head" d="${head}Z"/>${this.label('', name, this.beside(at, name, [20, -20, 32, -32, 44], -8))}</g>`;
    });
  }

  authorities(colourOf: (name: string) => string): Markup[] {
    return this.scene.trains.flatMap(({ name, authority }) => {
      const [way, , end] = authority[authority.length - 1] ?? [];
      if (way === undefined) return [];
      const at = this.frameAt(way, end);
      return markup`<g class="authority ${colourOf(name)}" data-name="${name}"><path class="band" d="${this.path(authority)}"/><path class="end" d="${pathOf([at(0, 13), at(0, -13)])}"/></g>`;
    });
  }
}

export function trackDiagram(
  diagram: Diagram,
  scene = NO_SCENE,
  colourOf: (train: string) => string = () => '',
): Markup {
  const drawing = new Drawing(diagram, scene);
  const corners = diagram.tracks.flatMap(({ line }) => line);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    corners.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const [width, height] = [right - left + 4 * MARGIN, bottom - top + 2 * MARGIN];
  const tracks = diagram.tracks.map(
    ({ section, line }) =>
      markup`<path class="track${scene.occupied.includes(section) && ' occupied'}" data-name="${section}" d="${pathOf(line)}"><title>${section}</title></path>`,
  );
  const routes = (['set', 'clear'] as const).map((state) =>
    diagram.routes
      .filter(({ id }) => scene[state]?.includes(id))
      .map(
        ({ id, ways }) =>
          markup`<path class="route ${state}" data-name="${id}" d="${drawing.path(ways.map((way) => [way, 0, 1]))}"><title>${id} ${state}</title></path>`,
      ),
  );
  const joints = diagram.joints.map((way) => pathOf([5, -5].map((side) => drawing.frameAt(way, 0)(0, side))));
  const conflicts = scene.conflicts.length > 0 && markup`<path class="conflict" d="${drawing.path(scene.conflicts)}"/>`;
  const [posts, points, trains, names] = [
    drawing.posts(),
    drawing.points(),
    drawing.trains(colourOf),
    drawing.sectionNames(),
  ];
  const layers = [
    conflicts,
    drawing.authorities(colourOf),
    tracks,
    routes,
    points,
    markup`<path class="joint" d="${joints.join('')}"/>`,
    posts,
    names,
    trains,
  ];
  return markup`<svg class="diagram" role="img" aria-label="Track diagram" viewBox="${left - 2 * MARGIN} ${top - MARGIN} ${width} ${height}" style="--least:${width * SMALLEST_SCALE}px;max-width:${width * 1.15}px">${layers}</svg>`;
}

export function trackLegend({ routes }: Diagram, scene = NO_SCENE): Markup {
  const key = (name: string, text: string): Markup =>
    markup`<span><svg width="28" height="14"><path class="${name}" d="M2 7H26"/></svg>${text}</span>`;
  const listed = (state: 'set' | 'clear', text: string): string =>
    `${text}${scene[state]?.length ? `: ${scene[state].join(', ')}` : ''}`;
  return markup`<p class="legend">${[
    key('band colour-0', 'authority'),
    key('track occupied', 'occupied'),
    routes.length > 0 && [
      key('route set', listed('set', 'route locked')),
      key('route clear', listed('clear', 'route locked, signal clear')),
    ],
    key('danger-zone', 'conflict'),
  ]}</p>`;
}
