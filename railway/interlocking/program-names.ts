// The names in a program that is written from a control table. The program that is checked in the table's place has
// plain names only. The one that is exported obeys every pattern, so that it can be checked with the same options.

import { InputError } from '../../io/diagnostic.js';
import { required } from '../../io/required.js';
import { quoted } from '../../ladder/model/expression.js';
import { Naming, type SignedName } from './naming.js';
import { type RailwayElement, type RailwayRole, ROLE_NAMES, ROLES } from './roles.js';

/** The roles that a table's program can do without. It has them only if it is exported with a pattern for them. */
const OPTIONAL_ROLES: readonly RailwayRole[] = ['approach-timer', 'call-normal', 'call-reverse', 'proceed'];

/** Keeps the patterns that give each element a variable of its own, which is true when its role is. */
export function plainNaming(naming: Naming): Naming {
  const patterns: Record<string, string> = {};
  for (const role of ROLE_NAMES) {
    const pattern = naming.patternOf(role);
    if (pattern === undefined || !naming.isGiven(role) || OPTIONAL_ROLES.includes(role)) continue;
    if (!pattern.isNegated && pattern.name.includes(`{${ROLES[role].of}}`)) patterns[role] = pattern.name;
  }
  return new Naming(patterns, naming.locate);
}

/** Spells the contacts and coils of each role in ladder text, in the sense that its pattern has. */
export class ProgramNames {
  /** The role of the coil that remembers which way points were last called. */
  readonly pointsLatch: 'reverse' | 'call-reverse';
  /** The roles of the inputs that say that no train can still pass a signal. */
  readonly stoppedRoles: readonly RailwayRole[];
  /**
   * A name is written many times, and spelt only once. That needs `naming` to give the same answer each time it is
   * asked. test/railway/sub-routes.test.ts holds the text to a stored copy.
   */
  private readonly spellings = new Map<RailwayRole, Map<RailwayElement, SignedName>>();

  constructor(readonly naming: Naming) {
    const calls = (['call-normal', 'call-reverse'] as const).filter((role) => naming.isGiven(role));
    if (calls.length === 1 || (calls.length === 2 && naming.isGiven('reverse')))
      throw new InputError(
        'points are driven by `call-normal` and `call-reverse` together, or by `reverse` alone',
        naming.locate(calls[0]),
      );
    this.pointsLatch = calls.length > 0 ? 'call-reverse' : 'reverse';
    const given = (['stopped', 'approach-timer'] as const).filter((role) => naming.isGiven(role));
    this.stoppedRoles = given.length > 0 ? given : ['stopped'];
  }

  variable(role: RailwayRole, element: RailwayElement): string {
    return this.spelling(role, element).name;
  }

  /** A contact that is closed while the role has the value. */
  contact(role: RailwayRole, element: RailwayElement, value = true): string {
    const { name, isNegated } = this.spelling(role, element);
    return value === isNegated ? `!${name}` : name;
  }

  /** A set or reset coil that gives the role the value. */
  latch(role: RailwayRole, element: RailwayElement, value: boolean): string {
    const { name, isNegated } = this.spelling(role, element);
    return `${value === isNegated ? 'reset' : 'set'} ${name}`;
  }

  /** A rung that makes the role follow a condition. */
  rung(role: RailwayRole, element: RailwayElement, condition: string): string {
    const { name, isNegated } = this.spelling(role, element);
    return isNegated ? `${name} := !(${condition})` : `${name} := ${condition}`;
  }

  /** The line that makes the role start with the value. None is needed where the coil then starts false. */
  initially(role: RailwayRole, element: RailwayElement, value: boolean): string[] {
    const { name, isNegated } = this.spelling(role, element);
    return value === isNegated ? [] : [`initially ${name}`];
  }

  private spelling(role: RailwayRole, element: RailwayElement): SignedName {
    const byElement = this.spellings.get(role) ?? new Map<RailwayElement, SignedName>();
    const known = byElement.get(element);
    if (known !== undefined) return known;
    const signed = required(this.naming.nameOf(role, element), 'the pattern of a role that is written');
    const spelling = { ...signed, name: quoted(signed.name) };
    byElement.set(element, spelling);
    this.spellings.set(role, byElement);
    return spelling;
  }
}
