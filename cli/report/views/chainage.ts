// One axis of distance for a network: the tracks that the trains use, laid end to end. Parallel tracks get parts of
// their own, so two bands meet on the graph only if they meet on the ground.

import type { Diagram, Scene, Stretch } from '../../../railway/diagram/diagram.js';
import { distance, type Point } from '../../../railway/layout/geometry.js';

export type Interval = [low: number, high: number];

/** Of the whole, between parts that do not join. */
const GAP = 0.05;
/** The cosine of a turn that only points make. */
const SHARPEST_TURN = -0.6;

function chainsOf({ tracks }: Diagram, used: readonly number[]): number[][] {
  const startOf = (way: number): [Point, Point] => {
    const line = way & 1 ? tracks[way >> 1].line.toReversed() : tracks[way >> 1].line;
    return [line[0], line.find((point) => distance(point, line[0]) > 0) ?? line[0]];
  };
  const follows = (first: number, second: number): boolean => {
    const [[end, before], [start, after]] = [startOf(first ^ 1), startOf(second)];
    const product = (end[0] - before[0]) * (after[0] - start[0]) + (end[1] - before[1]) * (after[1] - start[1]);
    return distance(end, start) < 0.5 && product >= SHARPEST_TURN * distance(end, before) * distance(start, after);
  };
  const left = new Set(used.flatMap((way) => [way, way ^ 1]));
  const onwardFrom = (first: number): number[] => {
    const chain: number[] = [];
    for (
      let way: number | undefined = first;
      way !== undefined;
      way = [...left].find((next) => follows(way as number, next))
    ) {
      chain.push(way);
      for (const each of [way, way ^ 1]) left.delete(each);
    }
    return chain;
  };
  return used.flatMap((way) => {
    if (!left.has(way)) return [];
    const [onward, back] = [onwardFrom(way), onwardFrom(way ^ 1)];
    return [
      [
        ...back
          .slice(1)
          .reverse()
          .map((each) => each ^ 1),
        ...onward,
      ],
    ];
  });
}

export class Chainage {
  readonly length: number;
  /** Each section on the axis. */
  readonly sections: { name: string; interval: Interval }[] = [];
  private readonly places = new Map<number, Interval>();

  constructor(diagram: Diagram, scenes: readonly Scene[]) {
    const { tracks, points } = diagram;
    const travelled = scenes.flatMap(({ trains }) =>
      trains.flatMap(({ body, authority }) => [...body, ...authority].map(([way]) => way)),
    );
    const chains = chainsOf(
      diagram,
      points.length === 0 ? tracks.map((_, track) => 2 * track) : [...new Set(travelled)],
    );
    const gap = GAP * chains.flat().reduce((sum, way) => sum + tracks[way >> 1].length, 0);
    let end = -gap;
    for (const chain of chains) {
      end += gap;
      for (const way of chain) {
        const { section, length } = tracks[way >> 1];
        const [start, last] = [end, this.sections.at(-1)];
        end += length;
        this.places.set(way, [start, end]).set(way ^ 1, [end, start]);
        if (last?.name === section && last.interval[1] === start) last.interval[1] = end;
        else this.sections.push({ name: section, interval: [start, end] });
      }
    }
    this.length = Math.max(0, end);
  }

  /** NaN off the axis. */
  at(way: number, fraction: number): number {
    const [start, end] = this.places.get(way) ?? [NaN, NaN];
    return start + fraction * (end - start);
  }

  /** Those that touch are joined. */
  intervalsOf(stretches: readonly Stretch[]): Interval[] {
    const intervals = stretches
      .map(([way, from, to]) => [this.at(way, from), this.at(way, to)].sort((a, b) => a - b) as Interval)
      .filter(([low]) => !Number.isNaN(low))
      .sort(([first], [second]) => first - second);
    const joined: Interval[] = [];
    for (const interval of intervals) {
      const last = joined.at(-1);
      if (last !== undefined && interval[0] <= last[1] + 1e-6) last[1] = Math.max(last[1], interval[1]);
      else joined.push(interval);
    }
    return joined;
  }
}
