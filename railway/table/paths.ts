// The ways that trains can take over a layout, and what lies beyond and beside them.

import { InputError } from '../../io/diagnostic.js';
import type { Layout, Connection, RouteEnd, Section, Setting, DirectedTrack } from '../layout/layout.js';

export interface Path {
  readonly ways: readonly DirectedTrack[];
  readonly sections: readonly Section[];
  readonly settings: readonly Setting[];
  /** The passages over points, in the order of `settings`. */
  readonly connections: readonly Connection[];
}

export interface RoutePath extends Path {
  readonly exit: RouteEnd;
}

/** Crossovers in a row double the number of paths with each pair. */
const MAX_STEPS = 1_000_000;

function pathOf(layout: Layout, first: DirectedTrack, taken: readonly Connection[]): Path {
  const ways = [first, ...taken.map(({ to }) => to)];
  const passages = taken.filter(({ setting }) => setting !== undefined);
  return {
    ways,
    sections: [...new Set(ways.map((way) => layout.sectionOf(way)))],
    settings: passages.map(({ setting }) => setting as Setting),
    connections: passages,
  };
}

/** To the next post that faces the train; or, if `exit` is given, to that one, past any other. No track is used twice. */
export function pathsFrom(layout: Layout, entry: RouteEnd, exit?: RouteEnd): RoutePath[] {
  const first = entry.beyond as DirectedTrack;
  const paths: RoutePath[] = [];
  const leading = new Set(exit?.approach === undefined ? [] : [exit.approach]);
  for (const way of leading) for (const { from } of layout.connectionsInto(way)) leading.add(from);
  const taken: Connection[] = [];
  const used = new Set([first >> 1]);
  const pending: { passage?: Connection; depth: number }[] = [{ depth: 0 }];
  for (let steps = 0, next; (next = pending.pop()) !== undefined; steps++) {
    if (steps > MAX_STEPS && exit !== undefined) break;
    if (steps > MAX_STEPS)
      throw new InputError(
        `there are too many ways from \`${entry.name}\` to the next signals`,
        layout.location,
        'Give a control table with --table.',
      );
    while (taken.length > next.depth) used.delete((taken.pop() as Connection).to >> 1);
    if (next.passage !== undefined) used.add(taken[taken.push(next.passage) - 1].to >> 1);
    const way = next.passage?.to ?? first;
    const post = layout.routeEndAt(way);
    if (post !== undefined && (exit === undefined || post === exit))
      paths.push({ ...pathOf(layout, first, taken), exit: post });
    else {
      for (const passage of layout.connectionsFrom(way).toReversed()) {
        const agrees = taken.every(
          ({ setting }) =>
            setting === undefined ||
            setting.points !== passage.setting?.points ||
            setting.reverse === passage.setting.reverse,
        );
        if (!used.has(passage.to >> 1) && agrees && (exit === undefined || leading.has(passage.to)))
          pending.push({ passage, depth: taken.length });
      }
    }
  }
  return paths;
}

/**
 * The track beyond a route's exit signal: one section, or as many as are listed. At facing points it goes as
 * `preferred` has them, and else normal.
 */
export function overlapOf(
  layout: Layout,
  route: RoutePath,
  preferred: readonly Setting[] = [],
  listed: readonly Section[] = [],
): Path | undefined {
  const first = route.exit.kind === 'signal' ? (route.exit.beyond as DirectedTrack) : undefined;
  // On a short ring, what lies beyond is the route itself, or the section in which its train waits.
  const own = [...route.sections, ...layout.connectionsInto(route.ways[0]).map(({ from }) => layout.sectionOf(from))];
  if (first === undefined || own.includes(layout.sectionOf(first))) return undefined;
  const taken: Connection[] = [];
  for (let way = first; ;) {
    const options = layout.connectionsFrom(way);
    const passage =
      options.find(({ setting }) =>
        preferred.some(({ points, reverse }) => points === setting?.points && reverse === setting.reverse),
      ) ?? options[0];
    const section = passage && layout.sectionOf(passage.to);
    const goesOn = section === layout.sectionOf(way) || (listed.includes(section) && !own.includes(section));
    if (!goesOn || passage.to >> 1 === first >> 1 || taken.some(({ to }) => to >> 1 === passage.to >> 1))
      return pathOf(layout, first, taken);
    taken.push(passage);
    way = passage.to;
  }
}

export interface Flank {
  readonly settings: readonly Setting[];
  readonly signals: readonly RouteEnd[];
}

/** Outwards from each track that joins the route, as far as points that can lead trains away or a signal that stops them. */
export function flankOf(layout: Layout, route: Path, overlap: Path | undefined): Flank {
  const own = new Set([...route.ways, ...(overlap?.ways ?? [])].map((way) => way >> 1));
  const fixed = new Set([...route.settings, ...(overlap?.settings ?? [])].map(({ points }) => points));
  const joining = route.ways.slice(1).flatMap((way, index) => layout.waysBeside(route.ways[index], way));
  // Points that would have to lie both ways protect nothing, so the search is made again to go on beyond them.
  for (const useless = new Set<Setting['points']>(); ;) {
    const [settings, signals] = [new Map<Setting['points'], boolean>(), new Set<RouteEnd>()];
    const before = useless.size;
    const ways = new Set(joining);
    for (const way of ways) {
      const passages = layout.connectionsFrom(way);
      if (own.has(way >> 1) || passages.length === 0) continue;
      const [{ setting, to }] = passages;
      const signal = passages.length === 1 ? layout.routeEndAt(to ^ 1) : undefined;
      if (signal !== undefined) signals.add(signal);
      else if (setting !== undefined && fixed.has(setting.points)) continue;
      else if (passages.length > 1 || setting === undefined || useless.has(setting.points))
        for (const passage of passages) ways.add(passage.to);
      else if (settings.get(setting.points) === setting.reverse) useless.add(setting.points);
      else settings.set(setting.points, !setting.reverse);
    }
    if (useless.size === before)
      return { settings: [...settings].map(([points, reverse]) => ({ points, reverse })), signals: [...signals] };
  }
}
