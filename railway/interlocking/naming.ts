// How the inputs and coils of a ladder program are named after the parts of a layout. Each role has a pattern, such as
// `{section}_occ`. A pattern that starts with `!` names a variable that is true when the role is false.

import { InputError } from '../../io/diagnostic.js';
import type { Location } from '../../io/text.js';
import { elementName, isButton, isRoute, type RailwayElement, type RailwayRole, readRole, ROLES } from './roles.js';

/** A variable's name, or a pattern of names, with the sense in which it is meant. */
export interface SignedName {
  readonly name: string;
  readonly isNegated: boolean;
}

const PLACEHOLDER = /\{(route|section|points|signal|exit)\}/g;

/** Reads `!name` or `name`. */
export function readSignedName(text: string): SignedName {
  const isNegated = text.startsWith('!');
  return { name: isNegated ? text.slice(1).trimStart() : text, isNegated };
}

/** Without the characters that a name in ladder text cannot have. */
export function inLadderText(id: string): string {
  return id.replace(/[\s"#]/g, '_');
}

/** A button may be named after the signal of its route, or after its exit, and so serve several routes. */
function placeholdersOf(role: RailwayRole): string[] {
  return isButton(role) ? ['{route}', '{signal}', '{exit}'] : [`{${ROLES[role].of}}`];
}

function fill(pattern: string, element: RailwayElement, spell: (id: string) => string): string {
  return pattern.replace(PLACEHOLDER, (_, placeholder: string) => {
    if (isRoute(element) && placeholder === 'signal') return spell(element.entry.name);
    if (isRoute(element) && placeholder === 'exit') return spell(element.path.exit.name);
    return spell(elementName(element));
  });
}

export class Naming {
  private readonly given = new Map<RailwayRole, SignedName>();

  constructor(
    patterns: Readonly<Record<string, string>> = {},
    /** Where the pattern of a role is written, if it is in a file. */
    readonly locate: (role: string) => Location | undefined = () => undefined,
  ) {
    for (const [roleName, pattern] of Object.entries(patterns)) {
      const role = readRole(roleName, locate(roleName));
      const placeholders = placeholdersOf(role);
      if (!placeholders.some((placeholder) => pattern.includes(placeholder)))
        throw new InputError(`the pattern for \`${role}\` must contain ${placeholders.join(' or ')}`, locate(role));
      this.given.set(role, readSignedName(pattern));
    }
  }

  /** Whether the user gave the role's pattern. */
  isGiven(role: RailwayRole): boolean {
    return this.given.has(role);
  }

  patternOf(role: RailwayRole): SignedName | undefined {
    const { pattern } = ROLES[role];
    return this.given.get(role) ?? (pattern === undefined ? undefined : { name: pattern, isNegated: false });
  }

  /** The name that a role has for one element. Undefined if the role has no pattern. */
  nameOf(role: RailwayRole, element: RailwayElement): SignedName | undefined {
    const pattern = this.patternOf(role);
    return pattern && { ...pattern, name: fill(pattern.name, element, inLadderText) };
  }
}
