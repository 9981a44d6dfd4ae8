// The draft of a binding while it is filled in: for each role of each element, the variables that it has so far.

import type { Variable } from '../../../ladder/model/program.js';
import type { RailwayElement, RailwayRole } from '../roles.js';

export interface Entry {
  readonly variable: Variable;
  /** The name under which it is to be listed. */
  readonly name: string;
  readonly isNegated: boolean;
  readonly source: 'list' | 'pattern' | 'guess';
  /** Whether an earlier list has it. It may be a guess all the same. */
  readonly isListed?: boolean;
  /** Where it comes from, for the user. */
  readonly note: string;
}

export class Assignment {
  private readonly entries = new Map<RailwayRole, Map<RailwayElement, readonly Entry[]>>();
  private readonly taken = new Set<Variable>();

  entriesOf(role: RailwayRole, element: RailwayElement): readonly Entry[] {
    return this.entries.get(role)?.get(element) ?? [];
  }

  has(role: RailwayRole, element: RailwayElement): boolean {
    return this.entriesOf(role, element).length > 0;
  }

  usesRole(role: RailwayRole): boolean {
    return [...(this.entries.get(role)?.values() ?? [])].some(({ length }) => length > 0);
  }

  /** Whether nothing has been said of the role yet, not even that the element has no variable for it. */
  isOpen(role: RailwayRole, element: RailwayElement): boolean {
    return !this.entries.get(role)?.has(element);
  }

  isTaken(variable: Variable): boolean {
    return this.taken.has(variable);
  }

  /** Keeps a variable from being guessed. */
  reserve(variable: Variable): void {
    this.taken.add(variable);
  }

  /** With no entries, it says that the element has no variable for the role. */
  add(role: RailwayRole, element: RailwayElement, entries: readonly Entry[]): void {
    const byElement = this.entries.get(role) ?? new Map<RailwayElement, readonly Entry[]>();
    byElement.set(element, [...this.entriesOf(role, element), ...entries]);
    this.entries.set(role, byElement);
    for (const { variable } of entries) this.reserve(variable);
  }
}
