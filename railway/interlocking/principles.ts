// The signalling principles, as conditions on a ladder program. What a route must prove comes from the track, whatever
// the table lists, and the table adds its overlaps, flanks and conflicts. Stored traces depend on the conditions' names.

import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import { quoted } from '../../ladder/model/expression.js';
import type { Points, RouteEnd, Setting } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { settingsOf } from '../table/table.js';
import { type Binding, elementsWithRole, type BoundVariable } from './binding.js';
import { callRole, detectionRole, elementName, type RailwayElement, type RailwayRole, ROLES } from './roles.js';

export function principlesText(routes: readonly Route[], binding: Binding): string {
  return `${new PrincipleWriter(routes, binding).lines().join('\n')}\n`;
}

/** The roles whose inputs the conditions read. */
const TRACK_INPUTS: readonly RailwayRole[] = ['occupied', 'detected-normal', 'detected-reverse'];

class PrincipleWriter {
  private readonly routesBySignal: ReadonlyMap<RouteEnd, Route[]>;
  private readonly laterConflicts: ReadonlyMap<Route, ReadonlySet<Route>>;
  /** For each route that no coil tells from the others of its signal, the positions of points that do. */
  private readonly tellingSettings = new Map<Route, readonly Setting[]>();
  /** For each route, an expression that is true while its signal is clear for it. */
  private readonly clearFor = new Map<Route, string>();

  constructor(
    private readonly routes: readonly Route[],
    private readonly binding: Binding,
  ) {
    this.routesBySignal = groupBy(routes, ({ entry }) => [entry]);
    this.laterConflicts = laterConflictsOf(routes);
    for (const route of routes) {
      const terms = binding.clearingRoles(route).map(({ role, element }) => this.is(role, element));
      if (binding.tellingRole(route) === undefined) {
        const settings = settingsThatTell(route, this.routesFrom(route.entry));
        this.tellingSettings.set(route, settings);
        terms.push(...settings.map((setting) => this.isDetected(setting)));
      }
      this.clearFor.set(route, joined(terms, '&'));
    }
  }

  lines(): string[] {
    const { routes } = this;
    const { layout } = this.binding;
    const onPaths = new Set(routes.flatMap(({ path }) => path.settings.map(({ points }) => points)));
    const telling = new Set([...this.tellingSettings.values()].flat().map(({ points }) => points));
    const isOneWayAssumed = (points: Points): boolean =>
      onPaths.has(points) || telling.has(points) || this.binding.hasTwoCalls(points);
    return [
      ...routes.flatMap((route) => [
        ...this.routeConditions(route),
        ...(this.routesFrom(route.entry)[0] === route ? this.signalConditions(route.entry) : []),
      ]),
      ...layout.routeEnds.flatMap((end) => (this.routesBySignal.has(end) ? [] : this.signalConditions(end))),
      ...[...new Set([...onPaths, ...layout.points])].flatMap((points) => [
        ...(isOneWayAssumed(points) ? this.detectionAssumptions(points) : []),
        ...this.pointsConditions(points),
      ]),
      ...TRACK_INPUTS.flatMap((role) =>
        elementsWithRole(role, layout, routes).flatMap((element) => this.agreementAssumptions(role, element)),
      ),
    ];
  }

  private routeConditions(route: Route): string[] {
    const { path } = route;
    const implies = (principle: string, terms: readonly string[]): string[] =>
      terms.length === 0 ? [] : [labelled(route, principle, `${this.isClearFor(route)} -> ${terms.join(' & ')}`)];
    const sections = [...path.sections, ...route.overlap];
    const settings = [...path.settings, ...route.overlapPoints, ...route.flankPoints];
    const conflicts = [...(this.laterConflicts.get(route) ?? [])].filter((other) => this.canTellApart(route, other));
    return [
      ...implies(
        'proves its sections clear',
        sections.map((section) => this.is('occupied', section, false)),
      ),
      ...implies(
        'proves its points',
        settings.flatMap((setting) => [this.isDetected(setting), this.isHeld(setting)]),
      ),
      ...implies(
        'excludes conflicting routes',
        conflicts.map((other) => negation(this.isClearFor(other))),
      ),
    ];
  }

  /** Two routes of one signal that neither a coil nor the points tell apart are one authority, with the duties of both. */
  private canTellApart(first: Route, second: Route): boolean {
    const ofFirst = this.tellingSettings.get(first);
    const ofSecond = this.tellingSettings.get(second);
    if (first.entry !== second.entry || ofFirst === undefined || ofSecond === undefined) return true;
    return opposedBy(ofFirst, ofSecond).length > 0;
  }

  /** A signal with no route in the table must never clear. */
  private signalConditions(signal: RouteEnd): string[] {
    if (!this.binding.hasSignalCoil(signal)) return [];
    const routes = this.routesFrom(signal).map((route) => this.isClearFor(route));
    const text =
      routes.length === 0
        ? this.is('proceed', signal, false)
        : `${this.is('proceed', signal)} -> ${routes.join(' | ')}`;
    return [labelled(signal, 'clears only for a route', text)];
  }

  private pointsConditions(points: Points): string[] {
    const { binding } = this;
    const conditions: string[] = [];
    if (binding.hasTwoCalls(points)) {
      const both = `${this.is('call-normal', points)} & ${this.is('call-reverse', points)}`;
      conditions.push(labelled(points, 'are never called both ways', `!(${both})`));
    }
    const locking = this.lockingOf(points);
    if (locking !== undefined) conditions.push(labelled(points, 'are locked under a train', locking));
    return conditions;
  }

  /** Undefined if the program lacks a variable for it. That can be so only of points on no route's path. */
  private lockingOf(points: Points): string | undefined {
    const { binding } = this;
    if (!binding.isDriven(points) || !binding.has('occupied', points.section)) return undefined;
    const occupied = this.is('occupied', points.section);
    if (!binding.hasTwoCalls(points)) {
      const call = this.is('reverse', points);
      return `${occupied} -> (${call} <-> prev(${call}))`;
    }
    // A call that began before the train came may run on, and so may one that brings points back to where they were.
    const notCalledAway = this.detectedSettings(points).map((setting) => {
      const away = this.is(callRole(!setting.reverse), points);
      return `(${occupied} & ${this.wasDetected(setting)} & !prev(${away}) -> ${negation(away)})`;
    });
    return notCalledAway.join(' & ') || undefined;
  }

  private detectionAssumptions(points: Points): string[] {
    const detections = this.detectedSettings(points).map((setting) => this.isDetected(setting));
    if (detections.length < 2) return [];
    return [`assume ${labelled(points, 'are detected one way at most', `!(${detections.join(' & ')})`)}`];
  }

  /** The railway gives one value to all the inputs of a role. The conditions read the first of them. */
  private agreementAssumptions(role: RailwayRole, element: RailwayElement): string[] {
    const [first, ...others] = this.binding.terminalsOf(role, element).map(contactOf);
    if (others.length === 0) return [];
    const text = others.map((other) => `(${first} <-> ${other})`).join(' & ');
    return [`assume ${labelled(element, `has ${role} inputs that agree`, text)}`];
  }

  private routesFrom(signal: RouteEnd): readonly Route[] {
    return this.routesBySignal.get(signal) ?? [];
  }

  private detectedSettings(points: Points): Setting[] {
    return [false, true]
      .filter((reverse) => this.binding.has(detectionRole(reverse), points))
      .map((reverse) => ({ points, reverse }));
  }

  private isClearFor(route: Route): string {
    return required(this.clearFor.get(route), 'the expression for a clear route');
  }

  private isDetected({ points, reverse }: Setting): string {
    return this.is(detectionRole(reverse), points);
  }

  /**
   * Before the first scan every input counts as false, so negated ones would show points detected both ways. Such a
   * reading is left out.
   */
  private wasDetected(setting: Setting): string {
    const { points, reverse } = setting;
    const was = `prev(${this.isDetected(setting)})`;
    const [{ isNegated }] = this.binding.terminalsOf(detectionRole(reverse), points);
    if (!isNegated || !this.binding.has(detectionRole(!reverse), points)) return was;
    return `${was} & !prev(${this.isDetected({ points, reverse: !reverse })})`;
  }

  /** Nothing calls the points the other way. A call of their own way may have been cut off by their detection. */
  private isHeld({ points, reverse }: Setting): string {
    if (this.binding.hasTwoCalls(points)) return this.is(callRole(!reverse), points, false);
    return this.is('reverse', points, reverse);
  }

  /** An expression that is true while a role has the value. It throws if the program has no variable for that. */
  private is(role: RailwayRole, element: RailwayElement, value = true): string {
    const contacts = this.binding.requiredTerminals(role, element).map(contactOf);
    const isOn = ROLES[role].is === 'input' ? contacts[0] : joined(contacts, '|');
    return value ? isOn : negation(isOn);
  }
}

function contactOf({ variable, isNegated }: BoundVariable): string {
  return `${isNegated ? '!' : ''}${quoted(variable.name)}`;
}

/** In parentheses if there are several terms, so that the result can be negated. */
function joined(terms: readonly string[], operator: '&' | '|'): string {
  return terms.length > 1 ? `(${terms.join(` ${operator} `)})` : terms[0];
}

/** Of a contact, or of an expression in parentheses. */
function negation(term: string): string {
  return term.startsWith('!') ? term.slice(1) : `!${term}`;
}

function labelled(element: RailwayElement, principle: string, text: string): string {
  return `"${elementName(element).replace(/["\n]/g, '_')} ${principle}": ${text}`;
}

/** Those of some settings for which the others need the points the other way. */
function opposedBy(settings: readonly Setting[], others: readonly Setting[]): Setting[] {
  return settings.filter(({ points, reverse }) =>
    others.some((other) => other.points === points && other.reverse !== reverse),
  );
}

/** The points on a route's path. Where another route of its signal runs the same way, also those that differ beyond it. */
function settingsThatTell(route: Route, siblings: readonly Route[]): Setting[] {
  const { settings } = route.path;
  const onSamePath = siblings.filter((other) => opposedBy(settings, other.path.settings).length === 0);
  const elsewhere = opposedBy([...route.overlapPoints, ...route.flankPoints], onSamePath.flatMap(settingsOf<Setting>));
  return [...settings, ...elsewhere];
}

/**
 * For each route, those below it in the table with which it must not be clear: those whose paths share a section with
 * its own, those that it lists, and those that list it.
 */
function laterConflictsOf(routes: readonly Route[]): Map<Route, Set<Route>> {
  const usersBySection = groupBy(routes.keys(), (index) => routes[index].path.sections);
  const listersById = groupBy(routes.keys(), (index) => routes[index].row.conflicts);
  const indexById = new Map(routes.map(({ id }, index) => [id, index]));
  const laterConflicts = (route: Route, index: number): Set<Route> => {
    const conflicting = [
      ...route.path.sections.flatMap((section) => usersBySection.get(section) ?? []),
      ...route.row.conflicts.flatMap((id) => indexById.get(id) ?? []),
      ...(listersById.get(route.id) ?? []),
    ];
    return new Set(conflicting.filter((other) => other > index).map((other) => routes[other]));
  };
  return new Map(routes.map((route, index) => [route, laterConflicts(route, index)]));
}
