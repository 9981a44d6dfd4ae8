// The locks that a control table calls for. Routes share a lock on a section, a sub-route, if they use it alike and the
// table treats them alike. A route tests only the locks of the routes that it lists.

import { groupBy } from '../../io/groups.js';
import { type Section, type Setting, showSetting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { settingsOf } from '../table/table.js';

export interface SubRoute {
  readonly name: string;
  /** `aside` holds points that are in none of a route's sections, such as those on its flank. */
  readonly kind: 'route' | 'overlap' | 'aside';
  /** The same for locks whose routes go the same way through the section. */
  readonly use: string;
  readonly section?: Section;
  /** In the table's order. */
  readonly previous?: Section;
  readonly next?: Section;
  readonly settings: readonly Setting[];
  readonly routes: Route[];
  /** The routes over its section that do not list its routes, and so take no notice of it. */
  readonly ignoredBy: ReadonlySet<Route>;
}

export class SubRoutes {
  readonly all: SubRoute[] = [];
  readonly byRoute = new Map<Route, SubRoute[]>();
  readonly bySection: ReadonlyMap<Section, SubRoute[]>;
  private readonly bySetting: ReadonlyMap<string, SubRoute[]>;

  constructor(routes: readonly Route[]) {
    const users = groupBy(routes, (route) => new Set([...route.sections, ...route.overlap]));
    const byKey = new Map<string, SubRoute>();
    const listed = new Map(routes.map((route) => [route, new Set(route.row.conflicts)]));
    const counts = new Map<string, number>();
    for (const route of routes) {
      const own: SubRoute[] = [];
      const add = (
        kind: SubRoute['kind'],
        settings: readonly Setting[],
        section?: Section,
        previous?: Section,
        next?: Section,
      ): void => {
        const ignoredBy = section
          ? (users.get(section) as Route[]).filter((other) => other !== route && !listed.get(other)?.has(route.id))
          : [];
        const ends = [previous?.name ?? `from ${route.entry.name}`, next?.name ?? `to ${route.path.exit.name}`];
        const use = JSON.stringify([kind, section?.name ?? route.id, ends, settings.map(showSetting).sort()]);
        const key = use + JSON.stringify(ignoredBy.map(({ id }) => id));
        if (!byKey.has(key)) {
          const stem =
            section === undefined ? `${route.id}_aside` : `${section.name}_${kind === 'route' ? 'lock' : 'overlap'}`;
          counts.set(stem, (counts.get(stem) ?? 0) + 1);
          const lock = {
            name: `${stem}${counts.get(stem)}`,
            kind,
            use,
            section,
            previous,
            next,
            settings,
            routes: [],
            ignoredBy: new Set(ignoredBy),
          };
          byKey.set(key, this.all[this.all.push(lock) - 1]);
        }
        own[own.push(byKey.get(key) as SubRoute) - 1].routes.push(route);
      };
      const { sections, overlap } = route;
      const settings = settingsOf(route);
      const within = (section: Section): Setting[] => settings.filter(({ points }) => points.section === section);
      sections.forEach((section, index) =>
        add('route', within(section), section, sections[index - 1], sections[index + 1]),
      );
      for (const section of overlap) add('overlap', within(section), section, sections.at(-1));
      const aside = settings.filter(
        ({ points }) => !sections.includes(points.section) && !overlap.includes(points.section),
      );
      if (aside.length > 0) add('aside', aside, undefined, sections.at(-1));
      this.byRoute.set(route, own);
    }
    this.bySection = groupBy(this.all, ({ section }) => (section ? [section] : []));
    this.bySetting = groupBy(this.all, ({ settings }) => settings.map(showSetting));
  }

  /** Those that keep a lock from being released: the ones before it on its routes. */
  precedingSubRoutes({ kind, section, previous, routes }: SubRoute): SubRoute[] {
    const before = (previous && this.bySection.get(previous)) ?? [];
    if (kind === 'route') return before.filter((lock) => lock.kind === 'route' && lock.next === section);
    return before.filter(
      (lock) => lock.kind === 'route' && routes.some((route) => this.byRoute.get(route)?.includes(lock)),
    );
  }

  /** Those that keep a route from being set: its own, those of the routes that it lists, and any on its points. */
  obstaclesTo(route: Route): Set<SubRoute> {
    const own = this.byRoute.get(route) as SubRoute[];
    const listed = own
      .flatMap(({ section }) => (section && this.bySection.get(section)) ?? [])
      .filter((lock) => !lock.ignoredBy.has(route));
    const opposite = own
      .flatMap(({ settings }) => settings)
      .flatMap(({ points, reverse }) => this.bySetting.get(showSetting({ points, reverse: !reverse })) ?? []);
    return new Set([...listed, ...opposite]);
  }
}
