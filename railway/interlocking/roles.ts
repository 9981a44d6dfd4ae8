// The roles that the variables of an interlocking program can have on a railway.

import { InputError } from '../../io/diagnostic.js';
import { didYouMean } from '../../io/spelling.js';
import type { Location } from '../../io/text.js';
import type { Points, RouteEnd, Section } from '../layout/layout.js';
import type { Route } from '../table/routes.js';

/** A part of the railway that a variable can stand for. */
export type RailwayElement = Route | Section | Points | RouteEnd;

export type ElementKind = 'route' | 'section' | 'points' | 'signal';

interface RoleDefinition {
  readonly of: ElementKind;
  /** Whether the railway gives the variable its value, or the program does. A timer may be either. */
  readonly is: 'input' | 'coil' | 'timer';
  /** The pattern of its names, unless another is given. A role with none is bound only on request. */
  readonly pattern?: string;
}

const DEFINITIONS = {
  request: { of: 'route', is: 'input', pattern: '{route}_req' },
  cancel: { of: 'route', is: 'input', pattern: '{route}_cancel' },
  occupied: { of: 'section', is: 'input', pattern: '{section}_occ' },
  'detected-normal': { of: 'points', is: 'input', pattern: '{points}_normdet' },
  'detected-reverse': { of: 'points', is: 'input', pattern: '{points}_revdet' },
  stopped: { of: 'signal', is: 'input', pattern: '{signal}_stopped' },
  'approach-timer': { of: 'signal', is: 'timer' },
  reverse: { of: 'points', is: 'coil', pattern: '{points}_rev' },
  'call-normal': { of: 'points', is: 'coil' },
  'call-reverse': { of: 'points', is: 'coil' },
  set: { of: 'route', is: 'coil', pattern: '{route}_set' },
  green: { of: 'route', is: 'coil', pattern: '{route}_green' },
  proceed: { of: 'signal', is: 'coil', pattern: '{signal}_green' },
} as const;

export type RailwayRole = keyof typeof DEFINITIONS;

export const ROLES: Readonly<Record<RailwayRole, RoleDefinition>> = DEFINITIONS;

export function isRole(name: string): name is RailwayRole {
  return Object.hasOwn(ROLES, name);
}

export const ROLE_NAMES: readonly RailwayRole[] = Object.keys(ROLES).filter(isRole);

/** The role that a user has named. */
export function readRole(name: string, location: Location | undefined): RailwayRole {
  if (isRole(name)) return name;
  const hint = didYouMean(name, ROLE_NAMES) ?? `The roles are ${ROLE_NAMES.join(', ')}.`;
  throw new InputError(`\`${name}\` is not a role that can be named`, location, hint);
}

/** The controller's buttons. The railway leaves them free, and one may serve several routes. */
export function isButton(role: RailwayRole): boolean {
  return role === 'request' || role === 'cancel';
}

export function detectionRole(reverse: boolean): RailwayRole {
  return reverse ? 'detected-reverse' : 'detected-normal';
}

export function callRole(reverse: boolean): RailwayRole {
  return reverse ? 'call-reverse' : 'call-normal';
}

export function isRoute(element: RailwayElement): element is Route {
  return 'id' in element;
}

export function elementName(element: RailwayElement): string {
  return isRoute(element) ? element.id : element.name;
}
