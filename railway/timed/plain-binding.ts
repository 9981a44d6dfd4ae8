// The timed model wires each element straight to one variable of the program. This file refuses any binding that needs
// more than that, so that the model never runs a program other than the one that was bound.

import { InputError } from '../../io/diagnostic.js';
import { optionName } from '../../io/option-names.js';
import type { Variable } from '../../ladder/model/program.js';
import { type Binding, elementsWithRole } from '../interlocking/binding.js';
import { elementName, type RailwayElement, type RailwayRole, ROLE_NAMES } from '../interlocking/roles.js';
import type { Layout } from '../layout/layout.js';
import type { Route } from '../table/routes.js';

const UNFOLLOWED_ROLES: Partial<Record<RailwayRole, string>> = {
  'approach-timer': 'approach timers',
  'call-normal': 'points with two call coils',
  'call-reverse': 'points with two call coils',
};

interface Owner {
  readonly role: RailwayRole;
  readonly element: RailwayElement;
}

export function requirePlainBinding(layout: Layout, routes: readonly Route[], binding: Binding): void {
  const owners = new Map<Variable, Owner>();
  for (const role of ROLE_NAMES) {
    for (const element of elementsWithRole(role, layout, routes)) {
      const owner = { role, element };
      const variable = onlyPlainVariable(binding, owner);
      if (variable === undefined) continue;
      const earlier = owners.get(variable) ?? owner;
      // No route is ever cancelled in this model, so it does not matter which routes share a cancel button.
      const isHarmless = earlier.element === element || (earlier.role === 'cancel' && role === 'cancel');
      if (!isHarmless) throw refusal('a shared variable', variable, `${describe(earlier)} and ${describe(owner)}`);
      owners.set(variable, owner);
    }
  }
}

function onlyPlainVariable(binding: Binding, owner: Owner): Variable | undefined {
  const terminals = binding.terminalsOf(owner.role, owner.element);
  if (terminals.length === 0) return undefined;
  const { variable, isNegated } = terminals[0];
  const unfollowed = UNFOLLOWED_ROLES[owner.role];
  if (unfollowed !== undefined) throw refusal(unfollowed, variable, describe(owner));
  if (isNegated) throw refusal('a negated variable', variable, `the negation of ${describe(owner)}`);
  if (terminals.length > 1)
    throw refusal(
      'several variables in one role',
      terminals[1].variable,
      `${describe(owner)}, as is \`${variable.name}\``,
    );
  return variable;
}

function describe({ role, element }: Owner): string {
  return `\`${role}\` of ${elementName(element)}`;
}

function refusal(what: string, variable: Variable, meaning: string): InputError {
  return new InputError(
    `the timed model cannot follow ${what}: \`${variable.name}\` is ${meaning}`,
    variable.location,
    `Without ${optionName('timed')}, the program is checked as it is bound.`,
  );
}

/** The variable in a role, of a binding that has passed `requirePlainBinding`. */
export function plainVariable(binding: Binding, role: RailwayRole, element: RailwayElement): Variable | undefined {
  return binding.terminalsOf(role, element).at(0)?.variable;
}

/** The coils that must all be true for a route's signal to admit a train to it. */
export function clearingCoils(binding: Binding, route: Route): Variable[] {
  return binding.clearingRoles(route).map(({ role, element }) => binding.requiredTerminals(role, element)[0].variable);
}
