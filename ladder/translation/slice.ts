// The part of a scan that some variables depend on: Weiser, "Program slicing" (1981).

import { groupBy } from '../../io/groups.js';
import { forEachContact, variablesIn } from '../model/expression.js';
import { isChosenEachScan, type Variable } from '../model/program.js';
import type { Assignment } from './equations.js';
import type { BooleanScan } from './translation.js';

export interface Slice {
  /** The assignments that remain, in their order in the scan. */
  readonly assignments: readonly Assignment[];
  /** The inputs, free values and expiries that they read. These are given afresh in each scan. */
  readonly chosen: readonly Variable[];
  /** The variables that make up a state: those that are observed, and those that the next scan reads. */
  readonly kept: readonly Variable[];
}

/**
 * Drops the assignments that can affect neither an observed variable nor an assumption. test/ladder/random.test.ts
 * compares LTL verdicts, which are reached on slices, with a search of the whole program.
 */
export function sliceOf(scan: BooleanScan, observed: readonly Variable[]): Slice {
  const assumed = variablesIn(scan.assumptions.map(({ expression }) => expression));
  const needed = coneOfInfluence(scan.assignments, [...observed, ...assumed]);
  const assignments = scan.assignments.filter(({ variable }) => needed.has(variable));
  const kept = new Set([...observed, ...readFromLastScan(assignments)]);
  return { assignments, chosen: [...needed].filter(isChosenEachScan), kept: [...kept] };
}

/** The roots, and every variable that they depend on in this scan or an earlier one. */
function coneOfInfluence(assignments: readonly Assignment[], roots: readonly Variable[]): Set<Variable> {
  const assignmentsTo = groupBy(assignments, ({ variable }) => [variable]);
  const cone = new Set(roots);
  // The set is its own work list: the loop also visits what is added to it.
  for (const variable of cone) {
    for (const { value } of assignmentsTo.get(variable) ?? []) forEachContact(value, (read) => cone.add(read));
  }
  return cone;
}

/** The variables that are read before they are written, and so must be remembered from scan to scan. */
function readFromLastScan(assignments: readonly Assignment[]): Set<Variable> {
  const remembered = new Set<Variable>();
  const written = new Set<Variable>();
  for (const { variable, value } of assignments) {
    for (const read of variablesIn([value])) {
      if (!written.has(read) && !isChosenEachScan(read)) remembered.add(read);
    }
    written.add(variable);
  }
  return remembered;
}
