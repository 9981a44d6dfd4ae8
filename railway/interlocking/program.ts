// Writes a control table as a ladder program, which does what the table says and no more. So the checks have only one
// kind of interlocking to deal with, whether the user gives a table or a program.
//
// In each scan the program releases sub-routes behind trains, sets the requested routes that are available, unsets
// those that are entered or cancelled, and then works the signals. Stored traces depend on its names and its order.

import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import { quoted } from '../../ladder/model/expression.js';
import type { Layout, Section, Setting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { settingsOf } from '../table/table.js';
import { inLadderText, type Naming, type Role } from './naming.js';
import type { SubRoute, SubRoutes } from './sub-routes.js';

/** The name of the coil that is true while a sub-route is locked. */
export function lockName({ name }: Pick<SubRoute, 'name'>): string {
  return inLadderText(name);
}

export function interlockingText(
  layout: Layout,
  routes: readonly Route[],
  subRoutes: SubRoutes,
  naming: Naming,
): string {
  return new ProgramWriter(layout, routes, subRoutes, naming).write();
}

/**
 * A coil that is true while any of the sub-routes of one kind in one section is locked. A route that has to test them
 * all tests this instead, which keeps the program small where many routes cross a section.
 */
interface Summary {
  readonly name: string;
  readonly members: readonly SubRoute[];
}

class ProgramWriter {
  private readonly summaries: readonly Summary[];
  private readonly summaryOf = new Map<SubRoute, Summary>();
  /** The summaries that some route tests. Only these are written. */
  private readonly usedSummaries = new Set<Summary>();
  private readonly routesById: ReadonlyMap<string, Route>;
  /**
   * A name is written many times, and spelt only once. That needs `naming` to give the same answer each time it is
   * asked. test/railway/sub-routes.test.ts holds the text to a stored copy.
   */
  private readonly variables = new Map<Role, Map<string, string>>();
  private readonly coils = new Map<string, string>();

  constructor(
    private readonly layout: Layout,
    private readonly routes: readonly Route[],
    private readonly subRoutes: SubRoutes,
    private readonly naming: Naming,
  ) {
    this.routesById = new Map(routes.map((route) => [route.id, route]));
    this.summaries = summariesOf(subRoutes.all);
    for (const summary of this.summaries) {
      for (const member of summary.members) this.summaryOf.set(member, summary);
    }
  }

  write(): string {
    const { routes } = this;
    // The conditions come first, since they decide which summaries are used.
    const conditions = routes.map((route) => this.availability(route));
    const paragraphs = [
      paragraph('An interlocking, written by railcheck from a control table.', this.declarations()),
      paragraph(
        'Sequential release. A section is unlocked once the one before it is, and it is clear.',
        this.subRoutes.all.map((subRoute) => this.releaseRung(subRoute)),
      ),
      paragraph(
        'Whether any route holds a section.',
        this.summaries.filter((each) => this.usedSummaries.has(each)).map((each) => this.summaryRung(each)),
      ),
      paragraph(
        'Route setting. A route takes its locks at once, so that one lower down sees them in the same scan.',
        routes.map((route, index) => this.settingRung(route, conditions[index])),
      ),
      paragraph(
        'A route is over when a train enters it. It can be cancelled only if no train is running up to its signal.',
        routes.map((route) => this.unsettingRung(route)),
      ),
      paragraph(
        'Signals.',
        routes.map((route) => this.signalRung(route)),
      ),
    ];
    return paragraphs.filter((text) => text !== '').join('\n');
  }

  private declarations(): string[] {
    const routeIds = this.routes.map(({ id }) => id);
    const sections = this.layout.sections.map(({ name }) => name);
    const points = this.routes.flatMap((route) => settingsOf(route).map((setting) => setting.points.name));
    const signals = this.routes.map(({ entry }) => entry.name);
    const declare = (keyword: string, roles: readonly Role[], ids: readonly string[]): string[] =>
      distinct(ids).map((id) => `${keyword} ${roles.map((role) => this.variable(role, id)).join(', ')}`);
    return [
      ...declare('input', ['request', 'cancel'], routeIds),
      ...declare('input', ['occupied'], sections),
      ...declare('input', ['detected-normal', 'detected-reverse'], points),
      ...declare('input', ['stopped'], signals),
      ...declare('output', ['green'], routeIds),
      ...declare('output', ['reverse'], points),
    ];
  }

  private releaseRung(subRoute: SubRoute): string {
    const coil = this.coil(subRoute);
    return `${coil} := ${coil} & ${anyOf(this.reasonsToHold(subRoute))}`;
  }

  /** A locked sub-route stays locked while any of these is true. */
  private reasonsToHold(subRoute: SubRoute): string[] {
    const { kind, section, previous, routes } = subRoute;
    const routeIsSet = routes.map(({ id }) => this.variable('set', id));
    const lockedBefore = this.subRoutes.precedingSubRoutes(subRoute).map((each) => `prev(${this.coil(each)})`);
    // An overlap is held until the train is in the last section of its route.
    if (kind === 'overlap' && previous !== undefined)
      return [...routeIsSet, `${anyOf(lockedBefore)} & !${this.occupied(previous)}`];
    const heldFromBehind = previous === undefined ? routeIsSet : lockedBefore;
    return kind === 'route' && section !== undefined ? [...heldFromBehind, this.occupied(section)] : heldFromBehind;
  }

  private summaryRung(summary: Summary): string {
    return `${this.coil(summary)} := ${summary.members.map((member) => this.coil(member)).join(' | ')}`;
  }

  /** The condition on which a route is set. */
  private availability(route: Route): string {
    const obstacles = this.subRoutes.obstaclesTo(route);
    const mustBeFree = [...this.summarise(obstacles), ...this.remoteConflicts(route, obstacles)];
    // Points on the flank cannot be moved under a train, so there they must have been called the right way already.
    const flankIsMovable = route.flankPoints.map(
      (setting) => `(!${this.occupied(setting.points.section)} | ${this.called(setting)})`,
    );
    return allOf([
      this.variable('request', route.id),
      `!${this.variable('set', route.id)}`,
      ...this.sectionsClear(route),
      ...mustBeFree.map((each) => `!${this.coil(each)}`),
      ...flankIsMovable,
    ]);
  }

  /** Puts a summary in place of its members wherever all of them are obstacles, and notes that it is used. */
  private summarise(obstacles: ReadonlySet<SubRoute>): Set<SubRoute | Summary> {
    const tested = new Set<SubRoute | Summary>();
    const isWhole = new Map<Summary, boolean>();
    for (const obstacle of obstacles) {
      const summary = this.summaryOf.get(obstacle);
      if (summary !== undefined && !isWhole.has(summary)) {
        const hasAll = summary.members.every((member) => obstacles.has(member));
        isWhole.set(summary, hasAll);
        if (hasAll) this.usedSummaries.add(summary);
      }
      tested.add(summary !== undefined && isWhole.get(summary) ? summary : obstacle);
    }
    return tested;
  }

  /**
   * A route may list one with which it has no section and no points in common. That one is in its way until it is
   * wholly released, so the coil to test is that of its last section.
   */
  private remoteConflicts(route: Route, obstacles: ReadonlySet<SubRoute>): Pick<SubRoute, 'name'>[] {
    const coils: Pick<SubRoute, 'name'>[] = [];
    for (const id of route.row.conflicts) {
      const theirs = this.subRoutes.of(required(this.routesById.get(id), 'a route that is listed as a conflict'));
      if (theirs.some((subRoute) => obstacles.has(subRoute))) continue;
      coils.push(theirs.findLast(({ kind }) => kind === 'route') ?? { name: this.naming('set', id) });
    }
    return coils;
  }

  /** Setting a route locks its sub-routes, raises their summaries at once, and calls its points. */
  private settingRung(route: Route, condition: string): string {
    const own = this.subRoutes.of(route);
    const summaries = own
      .flatMap((subRoute) => this.summaryOf.get(subRoute) ?? [])
      .filter((summary) => this.usedSummaries.has(summary));
    const actions = [
      `set ${this.variable('set', route.id)}`,
      ...[...own, ...summaries].map((each) => `set ${this.coil(each)}`),
      ...settingsOf(route).map(
        ({ points, reverse }) => `${reverse ? 'set' : 'reset'} ${this.variable('reverse', points.name)}`,
      ),
    ];
    return `${distinct(actions).join(', ')} :=\n  ${condition}`;
  }

  /** Approach locking: to be cancelled, a route needs the track before its signal clear, or the train there stopped. */
  private unsettingRung({ id, entry, sections }: Route): string {
    const safeToCancel = [this.variable('stopped', entry.name)];
    if (entry.kind === 'signal' && entry.approach !== undefined)
      safeToCancel.push(`!${this.occupied(this.layout.sectionOf(entry.approach))}`);
    const entered = sections.slice(0, 1).map((first) => this.occupied(first));
    const cancelled = `${this.variable('cancel', id)} & ${anyOf(safeToCancel)}`;
    return `reset ${this.variable('set', id)} := ${[...entered, cancelled].join(' | ')}`;
  }

  private signalRung(route: Route): string {
    const { id } = route;
    const pointsDetected = settingsOf(route).map(({ points, reverse }) =>
      this.variable(reverse ? 'detected-reverse' : 'detected-normal', points.name),
    );
    const condition = allOf([
      this.variable('set', id),
      `!${this.variable('cancel', id)}`,
      ...pointsDetected,
      ...this.sectionsClear(route),
    ]);
    return `${this.variable('green', id)} := ${condition}`;
  }

  private sectionsClear({ sections, overlap }: Route): string[] {
    return [...sections, ...overlap].map((section) => `!${this.occupied(section)}`);
  }

  private occupied(section: Section): string {
    return this.variable('occupied', section.name);
  }

  private called({ points, reverse }: Setting): string {
    const calledReverse = this.variable('reverse', points.name);
    return reverse ? calledReverse : `!${calledReverse}`;
  }

  /** The variable that has a role for the part of the layout with this id, as it is written in ladder text. */
  private variable(role: Role, id: string): string {
    const spellings = lookUpOrAdd(this.variables, role, () => new Map<string, string>());
    return lookUpOrAdd(spellings, id, () => quoted(this.naming(role, id)));
  }

  /** The coil of a sub-route or a summary, as it is written in ladder text. */
  private coil(lock: Pick<SubRoute, 'name'>): string {
    return lookUpOrAdd(this.coils, lock.name, () => quoted(lockName(lock)));
  }
}

function summariesOf(subRoutes: readonly SubRoute[]): Summary[] {
  const byName = groupBy(subRoutes, ({ kind, section }) => {
    if (section === undefined) return [];
    return kind === 'route' ? [`${section.name}_locked`] : [`${section.name}_overlapped`];
  });
  return [...byName].map(([name, members]) => ({ name, members })).filter(({ members }) => members.length > 1);
}

/** Lines under a comment, or nothing if there are no lines. */
function paragraph(comment: string, lines: readonly string[]): string {
  return lines.length === 0 ? '' : `# ${comment}\n${lines.join('\n')}\n`;
}

function allOf(terms: readonly string[]): string {
  return distinct(terms).join(' & ') || 'true';
}

function anyOf(terms: readonly string[]): string {
  return terms.length > 1 ? `(${terms.join(' | ')})` : (terms[0] ?? 'false');
}

function distinct(texts: readonly string[]): string[] {
  return [...new Set(texts)];
}

function lookUpOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const known = map.get(key);
  if (known !== undefined) return known;
  const made = make();
  map.set(key, made);
  return made;
}
