// A control table as a ladder program, which does what the table says and no more.

import { groupBy } from '../../io/groups.js';
import { quoted } from '../../ladder/model/expression.js';
import type { Layout, Section, Setting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { settingsOf } from '../table/table.js';
import type { SubRoute, SubRoutes } from './sub-routes.js';
import { inLadderText, type Naming, type Role } from './naming.js';

const all = (terms: readonly string[]): string => [...new Set(terms)].join(' & ') || 'true';
const any = (terms: readonly string[]): string => (terms.length > 1 ? `(${terms.join(' | ')})` : (terms[0] ?? 'false'));

export const lockName = ({ name }: Pick<SubRoute, 'name'>): string => inLadderText(name);

export function interlockingText(layout: Layout, routes: readonly Route[], locks: SubRoutes, naming: Naming): string {
  const name = (role: Role, id: string): string => quoted(naming(role, id));
  const coil = (lock: Pick<SubRoute, 'name'>): string => quoted(lockName(lock));
  const occupied = (section: Section): string => name('occupied', section.name);
  const clear = ({ sections, overlap }: Route): string[] =>
    [...sections, ...overlap].map((section) => `!${occupied(section)}`);
  const called = ({ points, reverse }: Setting): string => `${reverse ? '' : '!'}${name('reverse', points.name)}`;

  // One coil stands for all the locks of one kind on a section, where a route tests them all.
  const groups = groupBy(locks.all, ({ kind, section }) =>
    section ? [`${section.name}_${kind === 'route' ? 'locked' : 'overlapped'}`] : [],
  );
  const summaries = new Map(
    [...groups]
      .filter(([, members]) => members.length > 1)
      .flatMap(([group, members]) => members.map((lock) => [lock, { name: group, members }] as const)),
  );
  const usedSummaries = new Set<string>();

  const release = (lock: SubRoute): string => {
    const keepers = locks.precedingSubRoutes(lock).map((keeper) => `prev(${coil(keeper)})`);
    const sets = lock.routes.map(({ id }) => name('set', id));
    const { kind, section, previous } = lock;
    const holders = previous === undefined ? sets : keepers;
    // An overlap is held until the train is in the last section of its route.
    const kept =
      kind === 'route'
        ? any([...holders, occupied(section as Section)])
        : kind === 'overlap' && previous
          ? any([...sets, `${any(keepers)} & !${occupied(previous)}`])
          : any(holders);
    return `${coil(lock)} := ${coil(lock)} & ${kept}`;
  };

  const byId = new Map(routes.map((route) => [route.id, route]));
  const availability = (route: Route): string => {
    const obstacles = locks.obstaclesTo(route);
    const isWhole = new Map<string, boolean>();
    const tests = [...obstacles].map((lock) => {
      const summary = summaries.get(lock);
      if (summary !== undefined && !isWhole.has(summary.name))
        isWhole.set(
          summary.name,
          summary.members.every((each) => obstacles.has(each)),
        );
      if (summary === undefined || !isWhole.get(summary.name)) return `!${coil(lock)}`;
      usedSummaries.add(summary.name);
      return `!${coil(summary)}`;
    });
    // A listed route with which it has no section and no points in common counts until it is wholly released.
    const apart = route.row.conflicts
      .map((id) => byId.get(id) as Route)
      .filter((other) => !locks.byRoute.get(other)?.some((lock) => obstacles.has(lock)));
    const others = apart.map(
      (other) =>
        locks.byRoute.get(other)?.findLast(({ kind }) => kind === 'route') ?? { name: naming('set', other.id) },
    );
    const movable = route.flankPoints.map((setting) => `(!${occupied(setting.points.section)} | ${called(setting)})`);
    return all([
      name('request', route.id),
      `!${name('set', route.id)}`,
      ...clear(route),
      ...tests,
      ...others.map((other) => `!${coil(other)}`),
      ...movable,
    ]);
  };

  const conditions = routes.map(availability);
  const setting = routes.map((route, index) => {
    const own = locks.byRoute.get(route) as SubRoute[];
    const sums = own.flatMap((lock) =>
      usedSummaries.has(summaries.get(lock)?.name ?? '') ? (summaries.get(lock) ?? []) : [],
    );
    const calls = settingsOf(route).map(
      ({ points, reverse }) => `${reverse ? 'set' : 'reset'} ${name('reverse', points.name)}`,
    );
    return `${[...new Set([`set ${name('set', route.id)}`, ...[...own, ...sums].map((each) => `set ${coil(each)}`), ...calls])].join(', ')} :=\n  ${conditions[index]}`;
  });

  const unsetting = ({ id, entry, sections }: Route): string => {
    const isSafe = any([
      name('stopped', entry.name),
      ...(entry.kind === 'signal' && entry.approach !== undefined
        ? [`!${occupied(layout.sectionOf(entry.approach))}`]
        : []),
    ]);
    return `reset ${name('set', id)} := ${[...sections.slice(0, 1).map(occupied), `${name('cancel', id)} & ${isSafe}`].join(' | ')}`;
  };
  const signalling = (route: Route): string => {
    const detected = settingsOf(route).map(({ points, reverse }) =>
      name(reverse ? 'detected-reverse' : 'detected-normal', points.name),
    );
    return `${name('green', route.id)} := ${all([name('set', route.id), `!${name('cancel', route.id)}`, ...detected, ...clear(route)])}`;
  };
  const moved = [...new Set(routes.flatMap((route) => settingsOf(route).map(({ points }) => points.name)))];
  const declare = (keyword: string, roles: readonly Role[], ids: Iterable<string>): string[] =>
    [...new Set(ids)].map((id) => `${keyword} ${roles.map((role) => name(role, id)).join(', ')}`);
  const ids = routes.map(({ id }) => id);
  const parts: [string, string[]][] = [
    [
      'An interlocking, written by railcheck from a control table.',
      [
        ...declare('input', ['request', 'cancel'], ids),
        ...declare(
          'input',
          ['occupied'],
          layout.sections.map((section) => section.name),
        ),
        ...declare('input', ['detected-normal', 'detected-reverse'], moved),
        ...declare(
          'input',
          ['stopped'],
          routes.map(({ entry }) => entry.name),
        ),
        ...declare('output', ['green'], ids),
        ...declare('output', ['reverse'], moved),
      ],
    ],
    ['Sequential release. A section is unlocked once the one before it is, and it is clear.', locks.all.map(release)],
    [
      'Whether any route holds a section.',
      [...groups].flatMap(([group, members]) =>
        usedSummaries.has(group) ? `${coil({ name: group })} := ${members.map(coil).join(' | ')}` : [],
      ),
    ],
    ['Route setting. A route takes its locks at once, so that one lower down sees them in the same scan.', setting],
    [
      'A route is over when a train enters it. It can be cancelled only if no train is running up to its signal.',
      routes.map(unsetting),
    ],
    ['Signals.', routes.map(signalling)],
  ];
  return parts
    .filter(([, lines]) => lines.length > 0)
    .map(([comment, lines]) => `# ${comment}\n${lines.join('\n')}\n`)
    .join('\n');
}
