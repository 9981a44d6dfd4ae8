// Which variables of a program stand for which parts of a layout. The I/O list comes first, then the patterns that the
// user gave, and the default patterns fill in the rest.

import { InputError } from '../../io/diagnostic.js';
import { optionName } from '../../io/option-names.js';
import { didYouMean } from '../../io/spelling.js';
import type { Location } from '../../io/text.js';
import type { Program, Variable } from '../../ladder/model/program.js';
import type { Layout, Points, RouteEnd } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import type { IoListRow } from './io-list.js';
import type { Naming } from './naming.js';
import { elementName, isButton, type RailwayElement, type RailwayRole, ROLE_NAMES, ROLES } from './roles.js';

/** A variable in a role. If it is negated, it is true when the role is false. */
export interface BoundVariable {
  readonly variable: Variable;
  readonly isNegated: boolean;
}

/** The first role that a variable was given. */
interface Use {
  readonly role: RailwayRole;
  readonly element: RailwayElement;
  readonly isNegated: boolean;
}

/** Every element of a layout that can have a role. */
export function elementsWithRole(
  role: RailwayRole,
  layout: Layout,
  routes: readonly Route[],
): readonly RailwayElement[] {
  const kind = ROLES[role].of;
  if (kind === 'route') return routes;
  if (kind === 'section') return layout.sections;
  if (kind === 'points') return layout.points;
  const entries = new Set(routes.map(({ entry }) => entry));
  return layout.routeEnds.filter((end) => end.kind === 'signal' || entries.has(end));
}

export class Binding {
  private readonly byRole = new Map<RailwayRole, Map<RailwayElement, BoundVariable[]>>();
  private readonly uses = new Map<Variable, Use>();
  /** The variables that the user has bound, or has listed as free. No default pattern takes one of them. */
  private readonly spokenFor = new Set<Variable>();
  /** The variables that are bound by a row that is still marked as a guess, each with the place of such a row. */
  readonly guesses = new Map<Variable, Location>();

  constructor(
    readonly program: Program,
    readonly naming: Naming,
    readonly layout: Layout,
    readonly routes: readonly Route[],
    ioList: readonly IoListRow[] = [],
  ) {
    for (const row of ioList) this.bindRow(row);
    for (const role of ROLE_NAMES) if (naming.isGiven(role)) this.bindByPattern(role);
    for (const variable of this.uses.keys()) this.spokenFor.add(variable);
    for (const role of ROLE_NAMES) if (!naming.isGiven(role)) this.bindByPattern(role);
    for (const points of layout.points) this.checkCalls(points);
  }

  /** An input role gives its value to all of these. A coil role is true when any of them is. */
  terminalsOf(role: RailwayRole, element: RailwayElement): readonly BoundVariable[] {
    return this.byRole.get(role)?.get(element) ?? [];
  }

  has(role: RailwayRole, element: RailwayElement): boolean {
    return this.terminalsOf(role, element).length > 0;
  }

  /** Whether any element has a variable in the role. */
  usesRole(role: RailwayRole): boolean {
    return [...(this.byRole.get(role)?.values() ?? [])].some((list) => list.length > 0);
  }

  isBound(variable: Variable): boolean {
    return this.uses.has(variable);
  }

  /** Whether the points are driven by a coil for each way, and not by one for both. */
  hasTwoCalls(points: Points): boolean {
    return this.has('call-normal', points);
  }

  isDriven(points: Points): boolean {
    return this.hasTwoCalls(points) || this.has('reverse', points);
  }

  /** The role that tells a route from the others of its signal. With none, only the lie of the points does. */
  tellingRole(route: Route): 'green' | 'set' | undefined {
    return (['green', 'set'] as const).find((role) => this.has(role, route));
  }

  /** Whether the signal has a coil of its own, which then alone says that it is clear. */
  hasSignalCoil(signal: RouteEnd): boolean {
    return this.has('proceed', signal);
  }

  /** The roles that must all be true for a route's signal to be clear for that route. */
  clearingRoles(route: Route): { role: RailwayRole; element: RailwayElement }[] {
    if (!this.hasSignalCoil(route.entry)) return [{ role: 'green', element: route }];
    const signal = { role: 'proceed', element: route.entry } as const;
    const role = this.tellingRole(route);
    return role === undefined ? [signal] : [signal, { role, element: route }];
  }

  requiredTerminals(role: RailwayRole, element: RailwayElement): readonly BoundVariable[] {
    if (this.has(role, element)) return this.terminalsOf(role, element);
    const name = this.naming.nameOf(role, element)?.name ?? elementName(element);
    const names = this.program.variables.flatMap((variable) => (this.isBound(variable) ? [] : variable.name));
    const others = { green: " or 'proceed=...'", reverse: ", or 'call-normal=...' and 'call-reverse=...'" };
    const alternative = role === 'green' || role === 'reverse' ? others[role] : '';
    const advice =
      `If it has other names, give their pattern: ${optionName('naming')} '${role}=...'${alternative}. ` +
      `Names that follow no pattern go in a list, with ${optionName('bindings')}.`;
    const hint = [didYouMean(name, names) ?? [], advice].flat().join(' ');
    throw new InputError(`the ladder program has no \`${name}\``, this.program.rungs[0]?.location, hint);
  }

  /** Throws unless the program can clear the signal of each route, and move the points on it. */
  requireControlOfRoutes(): void {
    for (const route of this.routes) {
      if (!this.hasSignalCoil(route.entry)) this.requiredTerminals('green', route);
    }
    for (const { points } of this.routes.flatMap(({ path }) => path.settings)) {
      if (!this.hasTwoCalls(points)) this.requiredTerminals('reverse', points);
    }
  }

  private bindRow({ role, elements, variable: signed, isGuess, location }: IoListRow): void {
    if (role !== undefined) for (const element of elements) this.listOf(role, element);
    if (signed === undefined) return;
    const variable = this.variableIn(role, signed.name);
    if (variable === undefined) {
      const names = this.program.variables.map(({ name }) => name);
      throw new InputError(`the ladder program has no \`${signed.name}\``, location, didYouMean(signed.name, names));
    }
    this.spokenFor.add(variable);
    if (role === undefined) return;
    if (isGuess && !this.guesses.has(variable)) this.guesses.set(variable, location);
    for (const element of elements) this.bind(role, element, { variable, isNegated: signed.isNegated }, location);
  }

  private bindByPattern(role: RailwayRole): void {
    const isDefault = !this.naming.isGiven(role);
    for (const element of elementsWithRole(role, this.layout, this.routes)) {
      const signed = this.naming.nameOf(role, element);
      const variable = signed && this.variableIn(role, signed.name);
      if (signed === undefined || variable === undefined || this.byRole.get(role)?.has(element)) continue;
      if (isDefault && this.spokenFor.has(variable)) continue;
      if (isDefault && role === 'reverse' && this.has('call-normal', element) && this.has('call-reverse', element))
        continue;
      // A route may be named after a signal. Its coil is then not that signal's.
      if (role === 'proceed' && this.uses.get(variable)?.role === 'green') continue;
      this.bind(role, element, { variable, isNegated: signed.isNegated }, variable.location);
    }
  }

  /** A timer may be called by its own name, as well as by that of its output. */
  variableIn(role: RailwayRole | undefined, name: string): Variable | undefined {
    const names = role === 'approach-timer' ? [name, `${name}.Q`, `${name}.DN`] : [name];
    return names.map((each) => this.program.variableNamed(each)).find((variable) => variable !== undefined);
  }

  private listOf(role: RailwayRole, element: RailwayElement): BoundVariable[] {
    const byElement = this.byRole.get(role) ?? new Map<RailwayElement, BoundVariable[]>();
    this.byRole.set(role, byElement);
    const list = byElement.get(element) ?? [];
    byElement.set(element, list);
    return list;
  }

  private bind(role: RailwayRole, element: RailwayElement, bound: BoundVariable, location: Location): void {
    const { variable, isNegated } = bound;
    checkDirection(role, variable, location);
    const use = { role, element, isNegated };
    const earlier = this.uses.get(variable) ?? use;
    if (!areCompatible(earlier, use))
      throw new InputError(`\`${variable.name}\` cannot be both ${describe(earlier)} and ${describe(use)}`, location);
    this.uses.set(variable, earlier);
    const list = this.listOf(role, element);
    if (list.some((other) => other.variable === variable)) return;
    if (role === 'reverse' && list.length > 0)
      throw new InputError(`the points ${elementName(element)} have two coils in the role \`reverse\``, location);
    list.push(bound);
  }

  private checkCalls(points: Points): void {
    const call = this.terminalsOf('call-normal', points).at(0) ?? this.terminalsOf('call-reverse', points).at(0);
    if (call === undefined) return;
    const missing = (['call-normal', 'call-reverse'] as const).find((role) => !this.has(role, points));
    if (missing !== undefined)
      throw new InputError(
        `the points ${points.name} have no coil in the role \`${missing}\``,
        call.variable.location,
        'Points are driven by `call-normal` and `call-reverse` together, or by `reverse` alone.',
      );
    if (this.has('reverse', points))
      throw new InputError(
        `the points ${points.name} have a \`reverse\` coil as well as two calls`,
        call.variable.location,
      );
  }
}

function checkDirection(role: RailwayRole, variable: Variable, location: Location): void {
  const { is } = ROLES[role];
  if (is === 'timer' || (is === 'input') === (variable.role === 'input')) return;
  const wanted = is === 'input' ? 'an input' : 'a coil';
  throw new InputError(`\`${variable.name}\` has the role \`${role}\`, so it must be ${wanted}`, location);
}

/**
 * A coil may drive any number of things. An input takes its value from one kind of thing, such as a track circuit that
 * covers two sections, or the detection of both ends of a crossover.
 */
function areCompatible(first: Use, second: Use): boolean {
  const isSameWire = first.role === second.role && first.element === second.element;
  if (isSameWire) return first.isNegated === second.isNegated;
  if (ROLES[first.role].is !== 'input' && ROLES[second.role].is !== 'input') return true;
  if (isButton(first.role) && isButton(second.role)) return true;
  const kindOf = ({ role }: Use): string => ROLES[role].of;
  return kindOf(first) === kindOf(second) && first.element !== second.element && first.isNegated === second.isNegated;
}

function describe({ role, element, isNegated }: Use): string {
  return `${isNegated ? 'the negation of ' : ''}\`${role}\` of ${elementName(element)}`;
}
