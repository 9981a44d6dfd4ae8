// How the inputs and coils of a ladder program are named after the parts of a layout.

import { InputError } from '../../io/diagnostic.js';
import { didYouMean } from '../../io/spelling.js';
import type { Location } from '../../io/text.js';

const DEFAULT_PATTERNS = {
  request: '{route}_req',
  cancel: '{route}_cancel',
  occupied: '{section}_occ',
  'detected-normal': '{points}_normdet',
  'detected-reverse': '{points}_revdet',
  stopped: '{signal}_stopped',
  reverse: '{points}_rev',
  set: '{route}_set',
  green: '{route}_green',
  proceed: '{signal}_green',
};

export type Role = keyof typeof DEFAULT_PATTERNS;

/** The name that a role has for the part with this id. */
export type Naming = (role: Role, id: string) => string;

/** Without the characters that a name in ladder text cannot have. */
export const inLadderText = (id: string): string => id.replace(/[\s"#]/g, '_');

export function namingOf(
  patterns: Readonly<Record<string, string>> = {},
  locate?: (role: string) => Location | undefined,
): Naming {
  const placeholderOf = (role: Role): string => DEFAULT_PATTERNS[role].split('_')[0];
  const roles = Object.keys(DEFAULT_PATTERNS) as Role[];
  for (const [role, pattern] of Object.entries(patterns) as [Role, string][]) {
    if (!roles.includes(role))
      throw new InputError(
        `\`${role}\` is not a role that can be named`,
        locate?.(role),
        didYouMean(role, roles) ?? `The roles are ${roles.join(', ')}.`,
      );
    if (!pattern.includes(placeholderOf(role)))
      throw new InputError(`the pattern for \`${role}\` must contain ${placeholderOf(role)}`, locate?.(role));
  }
  return (role, id) =>
    (patterns[role] ?? DEFAULT_PATTERNS[role]).replaceAll(placeholderOf(role), () => inLadderText(id));
}
