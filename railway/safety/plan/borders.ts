// What a train meets when it comes in over a border, before its first signal. The interlocking cannot stop it there.
// On plain line the model runs it in. Anywhere else nothing protects it, and the place is named instead.

import { findingAt } from '../../../checker/core/result.js';
import { groupBy } from '../../../io/groups.js';
import { listed } from '../../../io/text.js';
import type { DirectedTrack, Layout, LayoutFinding, RouteEnd, Section } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';

/** Plain line from a border to the first signal that faces trains from there. */
export interface BorderLine {
  readonly border: RouteEnd;
  readonly ways: readonly DirectedTrack[];
  readonly sections: readonly Section[];
}

/** A border from which a train would reach points, a crossing or a route's track before any signal. */
export interface OpenBorder {
  readonly border: RouteEnd;
  /** The first such section. */
  readonly section: Section;
  readonly obstacle: 'points' | 'crossing' | 'route';
  /** Whether routes lead out over it and no signal faces the other way, as at the end of a one-way line. */
  readonly isExitOnly: boolean;
}

export interface Borders {
  readonly lines: readonly BorderLine[];
  readonly open: readonly OpenBorder[];
}

class BorderSurvey {
  readonly lines: BorderLine[] = [];
  readonly open: OpenBorder[] = [];
  private readonly routesIn: ReadonlyMap<Section, Route[]>;
  private readonly sectionsWithPoints: ReadonlySet<Section>;
  private readonly entries: ReadonlySet<RouteEnd>;
  private readonly exits: ReadonlySet<RouteEnd>;

  constructor(
    private readonly layout: Layout,
    routes: readonly Route[],
  ) {
    this.routesIn = groupBy(routes, ({ path }) => path.sections);
    this.sectionsWithPoints = new Set(layout.points.map(({ section }) => section));
    this.entries = new Set(routes.map(({ entry }) => entry));
    this.exits = new Set(routes.map(({ path }) => path.exit));
    // Where a route starts at the border itself, trains come in on that route.
    const guarded = new Set([...this.entries].map(({ beyond }) => beyond));
    for (const end of layout.routeEnds) {
      if (end.kind === 'border' && !guarded.has(end.beyond)) this.survey(end, end.beyond);
    }
  }

  private survey(border: RouteEnd, first: DirectedTrack): void {
    const { layout } = this;
    const ways = this.waysBeforeSignals(first);
    const meetsSignal = ways.some((way) => this.isAtSignal(way));
    for (const way of ways) {
      const obstacle = this.obstacleOn(way, layout.sectionOf(first));
      if (obstacle === undefined) continue;
      const isExitOnly = this.exits.has(border) && !meetsSignal;
      this.open.push({ border, section: layout.sectionOf(way), obstacle, isExitOnly });
      return;
    }
    if (meetsSignal)
      this.lines.push({ border, ways, sections: [...new Set(ways.map((way) => layout.sectionOf(way)))] });
  }

  private isAtSignal(way: DirectedTrack): boolean {
    const end = this.layout.routeEndAt(way);
    return end?.kind === 'signal' && (this.entries.has(end) || this.exits.has(end));
  }

  /** Nearest first. */
  private waysBeforeSignals(first: DirectedTrack): DirectedTrack[] {
    const ways = new Set([first]);
    for (const way of ways) {
      if (!this.isAtSignal(way)) for (const { to } of this.layout.connectionsFrom(way)) ways.add(to);
    }
    return [...ways];
  }

  /** A route out to the border is no obstacle: it sees the train as soon as that is in the first section. */
  private obstacleOn(way: DirectedTrack, firstSection: Section): OpenBorder['obstacle'] | undefined {
    const { layout } = this;
    const section = layout.sectionOf(way);
    if (this.sectionsWithPoints.has(section)) return 'points';
    if (layout.connectionsFrom(way).some(({ to }) => layout.waysBeside(way, to).length > 0)) return 'crossing';
    const isBlind = ({ path }: Route): boolean => !path.sections.includes(firstSection);
    return this.routesIn.get(section)?.some(isBlind) ? 'route' : undefined;
  }
}

export function surveyBorders(layout: Layout, routes: readonly Route[]): Borders {
  return new BorderSurvey(layout, routes);
}

/** Such as "the crossing in Cross, from n". */
export function describeOpenBorder({ border, section, obstacle }: OpenBorder): string {
  const what = { points: 'the points', crossing: 'the crossing', route: 'a route' }[obstacle];
  return `${what} in ${section.name}, from ${border.name}`;
}

export function borderFindings(layout: Layout, { open }: Borders): LayoutFinding[] {
  const unprotected = open.filter(({ isExitOnly }) => !isExitOnly);
  if (unprotected.length === 0) return [];
  const places = listed(unprotected.map(describeOpenBorder), Infinity, '; ');
  const message = `a train that comes in over a border reaches these before any signal, so nothing protects them: ${places}`;
  return [{ ...findingAt(layout.location, 'unprotected-entry', 'warning', message), line: undefined, routes: [] }];
}
