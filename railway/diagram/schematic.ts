// Draws a layout as on a signalling plan: straight lines with short diagonals, and lengths not to scale.
// The stages are those of Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical system structures" (1981).

import { groupBy } from '../../io/groups.js';
import { between, distance, partByMeasure, type Point } from '../layout/geometry.js';
import type { Layout, DirectedTrack } from '../layout/layout.js';
import { type Chain, Skeleton } from './skeleton.js';
import { levelsOf, type Link, type Row } from './stacking.js';

const LEVEL = 64;
const DIAGONAL = 40;
/** Level track at the end of a branch, for a signal to stand by. */
const LEAD = 22;
/** A small layout is stretched towards this width. */
const [FULL_WIDTH, MAX_STRETCH] = [1000, 2];
const ROUNDS = 300;
/** In metres. A longer connection between two lines gets a level of its own. */
const LONGEST_CROSSOVER = 300;

function widthOf(layout: Layout, way: DirectedTrack): number {
  const isBranch = [way, way ^ 1].some((each) => layout.connectionsFrom(each)[0]?.setting?.reverse);
  return Math.min(150, Math.max(isBranch ? DIAGONAL + LEAD : 22, 5 * Math.sqrt(layout.trackOf(way).length)));
}

/** By place: as far left as it can be, and then eased so that the slack is shared out. */
function abscissasOf(skeleton: Skeleton): Map<number, number> {
  const { layout, rightward, starts } = skeleton;
  const xs = new Map(starts.map((place) => [place, 0]));
  const xOf = (place: number): number => xs.get(place) as number;
  const springs = rightward.map((way) => ({ from: starts[way], to: skeleton.endOf(way), width: widthOf(layout, way) }));
  for (const { from, to, width } of springs) xs.set(to, Math.max(xOf(to), xOf(from) + width));
  const byPlace = [...groupBy(springs, ({ from, to }) => [from, to])];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [place, own] of byPlace.reverse()) {
      let [low, high, sum, weight] = [-Infinity, Infinity, 0, 0];
      for (const { from, to, width } of own) {
        const wanted = to === place ? xOf(from) + width : xOf(to) - width;
        if (to === place) low = Math.max(low, wanted);
        else high = Math.min(high, wanted);
        sum += wanted / width ** 2;
        weight += 1 / width ** 2;
      }
      xs.set(place, Math.max(low, Math.min(high, sum / weight)));
    }
  }
  const [left, right] = [Math.min, Math.max].map((pick) => [...xs.values()].reduce((a, b) => pick(a, b)));
  const stretch = Math.max(1, Math.min(MAX_STRETCH, FULL_WIDTH / (right - left)));
  return new Map([...xs].map(([place, x]) => [place, (x - left) * stretch]));
}

function surveyOf(layout: Layout, chain: Chain): Point[] {
  return chain.flatMap((way) => (way & 1 ? layout.trackOf(way).shape?.toReversed() : layout.trackOf(way).shape) ?? []);
}

/** To the right of a line, on a map with north at the top. */
function offsetFrom(line: readonly Point[], point: Point): number {
  let nearest = 0;
  let least = Infinity;
  for (let index = 1; index < line.length; index++) {
    const [from, to] = [line[index - 1], line[index]];
    const [dx, dy, px, py] = [to[0] - from[0], to[1] - from[1], point[0] - from[0], point[1] - from[1]];
    const gap = distance(point, between(from, to, Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)))));
    if (gap < least) [least, nearest] = [gap, gap * Math.sign(px * dy - py * dx)];
  }
  return nearest;
}

/** A line for each track. */
export function schematicOf(layout: Layout): Point[][] {
  const skeleton = new Skeleton(layout);
  const { chains, owners, starts } = skeleton;
  const xs = abscissasOf(skeleton);
  const xOf = (place: number): number => xs.get(place) as number;
  const owning = (chain: Chain): Chain[] => skeleton.endsOf(chain).map((place) => owners.get(place) as Chain);
  const isCrossover = (chain: Chain): boolean =>
    new Set([chain, ...owning(chain)]).size === 3 &&
    chain.reduce((sum, way) => sum + layout.trackOf(way).length, 0) <= LONGEST_CROSSOVER &&
    chain
      .slice(1)
      .every((way) => layout.pointsAfter(way ^ 1) === undefined && layout.connectionsFrom(way ^ 1).length === 1) &&
    !chains.some((other) => other !== chain && owning(other).includes(chain));
  const main = surveyOf(layout, chains[0] ?? []);
  const rows = new Map(
    chains
      .filter((chain) => !isCrossover(chain))
      .map((chain): [Chain, Row] => {
        const [left, right] = skeleton.endsOf(chain).map(xOf);
        const offsets = surveyOf(layout, chain).map((point) => offsetFrom(main, point));
        return [chain, { left, right, offset: offsets.sort((a, b) => a - b)[offsets.length >> 1] }];
      }),
  );
  const rowAt = (place: number): Row => rows.get(owners.get(place) as Chain) as Row;
  const branches = chains.flatMap((chain) => {
    const ends = skeleton.endsOf(chain);
    return ends.map((place, side) => ({ place, side, row: rows.get(chain) ?? rowAt(ends[1 - side]) }));
  });
  const links = branches.flatMap(({ place, row }): Link[] =>
    row === rowAt(place) ? [] : [{ rows: [rowAt(place), row], x: xOf(place) }],
  );
  const across = [...groupBy(branches, ({ place }) => [place])].flatMap(([place, [first, second]]) =>
    second && new Set([first.row, rowAt(place), second.row]).size === 3
      ? [[first.row, rowAt(place), second.row] as const]
      : [],
  );
  const levels = levelsOf([...rows.values()], links, across);
  const pointAt = (place: number): Point => [xOf(place), LEVEL * (levels.get(rowAt(place)) ?? 0)];

  const lines: Point[][] = [];
  const put = (way: DirectedTrack, line: Point[]): unknown => (lines[way >> 1] = way & 1 ? line.reverse() : line);
  for (const chain of chains) {
    const [start, end] = skeleton.endsOf(chain).map(pointAt);
    const y = LEVEL * (levels.get(rows.get(chain) as Row) ?? NaN);
    const reach = (way: DirectedTrack, [, from]: Point): number =>
      Math.min(
        Math.max(LEAD / 2, xOf(skeleton.endOf(way)) - xOf(starts[way]) - LEAD) / (chain.length === 1 ? 2 : 1),
        (DIAGONAL * Math.abs(y - from)) / LEVEL,
      );
    const corners: Point[] = rows.has(chain)
      ? [start, [start[0] + reach(chain[0], start), y], [end[0] - reach(chain[chain.length - 1], end), y], end]
      : [start, end];
    const measures = corners.map(([x]) => x);
    for (const way of chain) put(way, partByMeasure(corners, measures, xOf(starts[way]), xOf(skeleton.endOf(way))));
  }
  let floor = LEVEL * [...levels.values()].reduce((a, b) => Math.max(a, b), 0);
  for (const way of skeleton.returning) {
    const [from, to] = [starts[way], skeleton.endOf(way)].map(pointAt);
    const [right, left] = [from[0] + DIAGONAL, to[0] - DIAGONAL];
    floor += LEVEL;
    put(way, [from, [right, from[1] + DIAGONAL], [right, floor], [left, floor], [left, to[1] + DIAGONAL], to]);
  }
  return lines;
}
