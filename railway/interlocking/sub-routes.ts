// Divides the routes of a control table into sub-routes. A sub-route is the part of a route that lies in one section.
// The interlocking locks them all when it sets the route, and releases them one by one behind the train.
//
// Routes share a sub-route if they use its section alike and the table treats them alike. The table is taken at its
// word: a route tests only the sub-routes of the routes that it lists, so a missing conflict shows up as a hazard.

import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import { type Section, type Setting, showSetting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { settingsOf } from '../table/table.js';

/** What a route holds in one place. */
interface RoutePart {
  /** A `flank` part has no section. It holds the points that lie outside the route and its overlap. */
  readonly kind: 'route' | 'overlap' | 'flank';
  readonly section?: Section;
  /** The sections before and after it, in the table's order. Before an overlap or a flank comes the route's last. */
  readonly previous?: Section;
  readonly next?: Section;
  /** The positions in which it holds points. */
  readonly settings: readonly Setting[];
}

export interface SubRoute extends RoutePart {
  readonly name: string;
  /** A key that is the same for sub-routes whose routes go the same way through the section. */
  readonly use: string;
  /** The routes that share it. */
  readonly routes: Route[];
  /** The routes over its section that do not list its routes as conflicts, and so take no notice of it. */
  readonly ignoredBy: ReadonlySet<Route>;
}

export class SubRoutes {
  readonly all: SubRoute[] = [];
  readonly byRoute = new Map<Route, SubRoute[]>();
  readonly bySection: ReadonlyMap<Section, SubRoute[]>;
  private readonly bySetting: ReadonlyMap<string, SubRoute[]>;
  /** Parts of routes that have the same key are one sub-route. */
  private readonly byKey = new Map<string, SubRoute>();
  private readonly countsByStem = new Map<string, number>();

  constructor(routes: readonly Route[]) {
    const omissions = new Omissions(routes);
    for (const route of routes) {
      const ignorersIn = omissions.of(route);
      const own = partsOf(route).map((part) =>
        this.findOrAdd(route, part, part.section ? ignorersIn(part.section) : []),
      );
      for (const subRoute of own) subRoute.routes.push(route);
      this.byRoute.set(route, own);
    }
    this.bySection = groupBy(this.all, ({ section }) => (section ? [section] : []));
    this.bySetting = groupBy(this.all, ({ settings }) => settings.map(showSetting));
  }

  /** A route's own sub-routes: one for each section in running order, then its overlap, then its flank. */
  of(route: Route): readonly SubRoute[] {
    return required(this.byRoute.get(route), 'the list of sub-routes of a route');
  }

  /** The sub-routes that come just before this one on its routes. It cannot be released while any of them is locked. */
  precedingSubRoutes({ kind, section, previous, routes }: SubRoute): SubRoute[] {
    const before = this.inSection(previous).filter((other) => other.kind === 'route');
    if (kind === 'route') return before.filter((other) => other.next === section);
    return before.filter((other) => routes.some((route) => this.of(route).includes(other)));
  }

  /**
   * The sub-routes that must be free before a route can be set: those in its sections that are its own or belong to a
   * route that it lists, and any that hold its points the other way.
   */
  obstaclesTo(route: Route): Set<SubRoute> {
    const own = this.of(route);
    const obstacles = new Set<SubRoute>();
    for (const { section } of own) {
      for (const other of this.inSection(section)) if (!other.ignoredBy.has(route)) obstacles.add(other);
    }
    for (const { points, reverse } of own.flatMap(({ settings }) => settings)) {
      for (const other of this.bySetting.get(showSetting({ points, reverse: !reverse })) ?? []) obstacles.add(other);
    }
    return obstacles;
  }

  private inSection(section: Section | undefined): readonly SubRoute[] {
    return (section && this.bySection.get(section)) ?? [];
  }

  private findOrAdd(route: Route, part: RoutePart, ignoredBy: readonly Route[]): SubRoute {
    const use = useOf(route, part);
    const key = use + JSON.stringify(ignoredBy.map(({ id }) => id));
    const known = this.byKey.get(key);
    if (known !== undefined) return known;
    const { kind, section, previous, next, settings } = part;
    const name = this.numbered(stemOf(route, part));
    const added = { name, kind, use, section, previous, next, settings, routes: [], ignoredBy: new Set(ignoredBy) };
    this.byKey.set(key, added);
    this.all.push(added);
    return added;
  }

  private numbered(stem: string): string {
    const count = (this.countsByStem.get(stem) ?? 0) + 1;
    this.countsByStem.set(stem, count);
    return `${stem}${count}`;
  }
}

function partsOf(route: Route): RoutePart[] {
  const { sections, overlap } = route;
  const last = sections.at(-1);
  const settings = settingsOf(route);
  const settingsIn = (section: Section): Setting[] => settings.filter(({ points }) => points.section === section);
  const parts = sections.map((section, index): RoutePart => ({
    kind: 'route',
    section,
    previous: sections[index - 1],
    next: sections[index + 1],
    settings: settingsIn(section),
  }));
  for (const section of overlap)
    parts.push({ kind: 'overlap', section, previous: last, settings: settingsIn(section) });
  const outside = settings.filter(
    ({ points }) => !sections.includes(points.section) && !overlap.includes(points.section),
  );
  if (outside.length > 0) parts.push({ kind: 'flank', previous: last, settings: outside });
  return parts;
}

/** A flank has no section, and is keyed by its route, so it is never shared. */
function useOf(route: Route, { kind, section, previous, next, settings }: RoutePart): string {
  const from = previous?.name ?? `from ${route.entry.name}`;
  const to = next?.name ?? `to ${route.path.exit.name}`;
  return JSON.stringify([kind, section?.name ?? route.id, from, to, settings.map(showSetting).sort()]);
}

/** A sub-route's name is this and a number. It appears in the ladder program, and so in stored traces. */
function stemOf(route: Route, { kind, section }: RoutePart): string {
  if (section === undefined) return `${route.id}_aside`;
  return kind === 'route' ? `${section.name}_lock` : `${section.name}_overlap`;
}

/**
 * Finds the routes that share a section with a given route but leave it out of their conflicts. A large table has
 * millions of such pairs to try, so routes are handled by their indexes, and each try is one look at an array.
 * test/railway/sub-routes.test.ts compares the answers with the definition.
 */
class Omissions {
  private readonly usersBySection: ReadonlyMap<Section, number[]>;
  private readonly listersById: ReadonlyMap<string, number[]>;

  constructor(private readonly routes: readonly Route[]) {
    this.usersBySection = groupBy(
      routes.keys(),
      (user) => new Set([...routes[user].sections, ...routes[user].overlap]),
    );
    this.listersById = groupBy(routes.keys(), (lister) => routes[lister].row.conflicts);
  }

  /** Gives, for a section of the route, the other routes over it that do not list this one. */
  of(route: Route): (section: Section) => Route[] {
    const { routes } = this;
    const listsIt = new Uint8Array(routes.length);
    for (const lister of this.listersById.get(route.id) ?? []) listsIt[lister] = 1;
    return (section) =>
      (this.usersBySection.get(section) ?? [])
        .filter((user) => listsIt[user] === 0 && routes[user] !== route)
        .map((user) => routes[user]);
  }
}
