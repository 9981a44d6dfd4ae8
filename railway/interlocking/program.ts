// Writes a control table as a ladder program, which does what the table says and no more. So the checks have only one
// kind of interlocking to deal with, whether the user gives a table or a program.
//
// In each scan the program releases sub-routes behind trains, sets the requested routes that are available, unsets
// those that are entered or cancelled, and then works the signals. Stored traces depend on its names and its order.

import { InputError } from '../../io/diagnostic.js';
import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import { quoted } from '../../ladder/model/expression.js';
import type { Layout, Points, RouteEnd, Section, Setting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { settingsOf } from '../table/table.js';
import { inLadderText, type Naming } from './naming.js';
import { ProgramNames } from './program-names.js';
import { detectionRole, type RailwayElement, type RailwayRole } from './roles.js';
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
  return new ProgramWriter(layout, routes, subRoutes, new ProgramNames(naming)).write();
}

/**
 * A coil that is true while any of the sub-routes of one kind in one section is locked. A route that has to test them
 * all tests this instead, which keeps the program small where many routes cross a section.
 */
interface Summary {
  readonly name: string;
  readonly members: readonly SubRoute[];
}

interface DrivenRole {
  readonly role: RailwayRole;
  readonly elements: readonly RailwayElement[];
}

class ProgramWriter {
  /** The points that some route sets, and the signals from which some route starts. */
  private readonly points: readonly Points[];
  private readonly signals: readonly RouteEnd[];
  private readonly summaries: readonly Summary[];
  private readonly summaryOf = new Map<SubRoute, Summary>();
  /** The summaries that some route tests. Only these are written. */
  private readonly usedSummaries = new Set<Summary>();
  private readonly routesById: ReadonlyMap<string, Route>;
  private readonly coils = new Map<string, string>();

  constructor(
    private readonly layout: Layout,
    private readonly routes: readonly Route[],
    private readonly subRoutes: SubRoutes,
    private readonly names: ProgramNames,
  ) {
    this.points = distinct(routes.flatMap((route) => settingsOf(route).map(({ points }) => points)));
    this.signals = distinct(routes.map(({ entry }) => entry));
    this.routesById = new Map(routes.map((route) => [route.id, route]));
    this.summaries = summariesOf(subRoutes.all);
    for (const summary of this.summaries) {
      for (const member of summary.members) this.summaryOf.set(member, summary);
    }
  }

  write(): string {
    const { routes } = this;
    this.requireDistinctCoils();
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
      paragraph('A signal is clear when one of its routes is.', this.proceedRungs()),
      paragraph('Points are called normal whenever they are not called reverse.', this.normalCallRungs()),
    ];
    return paragraphs.filter((text) => text !== '').join('\n');
  }

  private declarations(): string[] {
    const { routes, points, signals, names } = this;
    const declared = new Set<string>();
    // One button may serve several routes, and is declared only once.
    const declare = (keyword: string, roles: readonly RailwayRole[], elements: readonly RailwayElement[]): string[] =>
      elements.flatMap((element) => {
        const variables = distinct(roles.map((role) => names.variable(role, element)));
        const fresh = variables.filter((variable) => !declared.has(`${keyword} ${variable}`));
        for (const variable of fresh) declared.add(`${keyword} ${variable}`);
        return fresh.length === 0 ? [] : [`${keyword} ${fresh.join(', ')}`];
      });
    return [
      ...declare('input', ['request', 'cancel'], routes),
      ...declare('input', ['occupied'], this.layout.sections),
      ...declare('input', ['detected-normal', 'detected-reverse'], points),
      ...declare('input', names.stoppedRoles, signals),
      ...this.drivenRoles().flatMap(({ role, elements }) =>
        role === 'set' ? [] : declare('output', [role], elements),
      ),
      ...this.drivenRoles().flatMap(({ role, elements }) =>
        elements.flatMap((element) => names.initially(role, element, role === 'call-normal')),
      ),
    ];
  }

  /** The roles for which the program has coils. */
  private drivenRoles(): DrivenRole[] {
    const { routes, points, signals, names } = this;
    return [
      { role: 'set', elements: routes },
      { role: 'green', elements: routes },
      { role: 'proceed', elements: names.naming.isGiven('proceed') ? signals : [] },
      { role: 'call-normal', elements: names.pointsLatch === 'call-reverse' ? points : [] },
      { role: names.pointsLatch, elements: points },
    ];
  }

  private requireDistinctCoils(): void {
    const coils = [
      ...this.drivenRoles().flatMap(({ role, elements }) => elements.map((each) => this.names.variable(role, each))),
      ...this.subRoutes.all.map((subRoute) => this.coil(subRoute)),
    ];
    if (new Set(coils).size < coils.length)
      throw new InputError('two parts of the interlocking would have one name; rename a route, or change the patterns');
  }

  private releaseRung(subRoute: SubRoute): string {
    const coil = this.coil(subRoute);
    return `${coil} := ${coil} & ${anyOf(this.reasonsToHold(subRoute))}`;
  }

  /** A locked sub-route stays locked while any of these is true. */
  private reasonsToHold(subRoute: SubRoute): string[] {
    const { kind, section, previous, routes } = subRoute;
    const routeIsSet = routes.map((route) => this.names.contact('set', route));
    const lockedBefore = this.subRoutes.precedingSubRoutes(subRoute).map((each) => `prev(${this.coil(each)})`);
    // An overlap is held until the train is in the last section of its route.
    if (kind === 'overlap' && previous !== undefined)
      return [...routeIsSet, `${anyOf(lockedBefore)} & ${this.clear(previous)}`];
    const heldFromBehind = previous === undefined ? routeIsSet : lockedBefore;
    return kind === 'route' && section !== undefined ? [...heldFromBehind, this.occupied(section)] : heldFromBehind;
  }

  private summaryRung(summary: Summary): string {
    return `${this.coil(summary)} := ${summary.members.map((member) => this.coil(member)).join(' | ')}`;
  }

  /** The condition on which a route is set. */
  private availability(route: Route): string {
    const obstacles = this.subRoutes.obstaclesTo(route);
    // Points on the flank cannot be moved under a train, so there they must have been called the right way already.
    const flankIsMovable = route.flankPoints.map(
      (setting) => `(${this.clear(setting.points.section)} | ${this.called(setting)})`,
    );
    return allOf([
      this.names.contact('request', route),
      this.names.contact('set', route, false),
      ...this.sectionsClear(route),
      ...Array.from(this.summarise(obstacles), (each) => `!${this.coil(each)}`),
      ...this.remoteConflictsReleased(route, obstacles),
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
  private remoteConflictsReleased(route: Route, obstacles: ReadonlySet<SubRoute>): string[] {
    const contacts: string[] = [];
    for (const id of route.row.conflicts) {
      const other = required(this.routesById.get(id), 'a route that is listed as a conflict');
      const theirs = this.subRoutes.of(other);
      if (theirs.some((subRoute) => obstacles.has(subRoute))) continue;
      const last = theirs.findLast(({ kind }) => kind === 'route');
      contacts.push(last === undefined ? this.names.contact('set', other, false) : `!${this.coil(last)}`);
    }
    return contacts;
  }

  /** Setting a route locks its sub-routes, raises their summaries at once, and calls its points. */
  private settingRung(route: Route, condition: string): string {
    const own = this.subRoutes.of(route);
    const summaries = own
      .flatMap((subRoute) => this.summaryOf.get(subRoute) ?? [])
      .filter((summary) => this.usedSummaries.has(summary));
    const actions = [
      this.names.latch('set', route, true),
      ...[...own, ...summaries].map((each) => `set ${this.coil(each)}`),
      ...settingsOf(route).map(({ points, reverse }) => this.names.latch(this.names.pointsLatch, points, reverse)),
    ];
    return `${distinct(actions).join(', ')} :=\n  ${condition}`;
  }

  /** Approach locking: to be cancelled, a route needs the track before its signal clear, or the train there stopped. */
  private unsettingRung(route: Route): string {
    const { names } = this;
    const { entry, sections } = route;
    const safeToCancel = names.stoppedRoles.map((role) => names.contact(role, entry));
    if (entry.kind === 'signal' && entry.approach !== undefined)
      safeToCancel.push(this.clear(this.layout.sectionOf(entry.approach)));
    const entered = sections.slice(0, 1).map((first) => this.occupied(first));
    const cancelled = `${names.contact('cancel', route)} & ${anyOf(safeToCancel)}`;
    return `${names.latch('set', route, false)} := ${[...entered, cancelled].join(' | ')}`;
  }

  private signalRung(route: Route): string {
    const { names } = this;
    const condition = allOf([
      names.contact('set', route),
      names.contact('cancel', route, false),
      ...settingsOf(route).map(({ points, reverse }) => names.contact(detectionRole(reverse), points)),
      ...this.sectionsClear(route),
    ]);
    return names.rung('green', route, condition);
  }

  private proceedRungs(): string[] {
    const { names } = this;
    if (!names.naming.isGiven('proceed')) return [];
    return [...groupBy(this.routes, ({ entry }) => [entry])].map(([signal, routes]) =>
      names.rung('proceed', signal, routes.map((route) => names.contact('green', route)).join(' | ')),
    );
  }

  private normalCallRungs(): string[] {
    const { names } = this;
    if (names.pointsLatch !== 'call-reverse') return [];
    return this.points.map((points) => names.rung('call-normal', points, this.called({ points, reverse: false })));
  }

  private sectionsClear({ sections, overlap }: Route): string[] {
    return [...sections, ...overlap].map((section) => this.clear(section));
  }

  private occupied(section: Section): string {
    return this.names.contact('occupied', section);
  }

  private clear(section: Section): string {
    return this.names.contact('occupied', section, false);
  }

  private called({ points, reverse }: Setting): string {
    return this.names.contact(this.names.pointsLatch, points, reverse);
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

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}

function lookUpOrAdd<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const known = map.get(key);
  if (known !== undefined) return known;
  const made = make();
  map.set(key, made);
  return made;
}
