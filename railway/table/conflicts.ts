// Finds the pairs of routes that must not be set together: those that share a section, those of which one's overlap
// lies on the other or on its overlap, and those that need the same points in different positions.

import { groupBy } from '../../io/groups.js';
import { type NamedSetting, type RouteRow, settingsOf } from './table.js';

export interface RouteConflict {
  /** The indexes of the two rows. The first is the lower. */
  readonly first: number;
  readonly second: number;
  readonly kind: 'section' | 'overlap' | 'points';
  /** The name of the section or the points. */
  readonly over: string;
}

/** The indexes of the rows that use each thing, so that a row is compared only with those that it meets. */
interface Users {
  readonly bySection: ReadonlyMap<string, number[]>;
  readonly byOverlap: ReadonlyMap<string, number[]>;
  readonly bySetting: ReadonlyMap<string, number[]>;
}

/** The rows, each with every conflict that it needs, in the table's order. */
export function withConflicts(rows: readonly RouteRow[]): RouteRow[] {
  const conflicting = rows.map((): number[] => []);
  forEachConflict(rows, ({ first, second }) => {
    conflicting[first].push(second);
    conflicting[second].push(first);
  });
  return rows.map((row, index) => {
    // A typed array sorts as numbers.
    const inOrder = new Int32Array(conflicting[index]).sort();
    const conflicts: string[] = [];
    for (const other of inOrder) conflicts.push(rows[other].id);
    return { ...row, conflicts };
  });
}

/** Calls `visit` once for each pair of rows in conflict, with the strongest reason. A large table has millions. */
export function forEachConflict(rows: readonly RouteRow[], visit: (conflict: RouteConflict) => void): void {
  const { bySection, byOverlap, bySetting } = usersIn(rows);
  // For each row, the last `first` that it was paired with. It keeps a pair from being visited for a weaker reason too.
  const lastPairedWith = new Int32Array(rows.length).fill(-1);
  for (const [first, row] of rows.entries()) {
    const pairWith = (
      others: readonly number[] = [],
      kind: RouteConflict['kind'],
      over: string,
      isExempt?: (other: RouteRow) => boolean,
    ): void => {
      for (const second of others) {
        if (second <= first || lastPairedWith[second] === first || isExempt?.(rows[second])) continue;
        lastPairedWith[second] = first;
        visit({ first, second, kind, over });
      }
    };
    // An overlap does not conflict with a route that goes on from its signal, since that is for the same train.
    const leadsHere = (other: RouteRow): boolean => other.to === row.from;
    const leadsOn = (other: RouteRow): boolean => other.from === row.to;
    const adjoins = (other: RouteRow): boolean => leadsHere(other) || leadsOn(other);
    for (const section of row.sections) pairWith(bySection.get(section), 'section', section);
    for (const section of row.sections) pairWith(byOverlap.get(section), 'overlap', section, leadsHere);
    for (const section of row.overlap) {
      pairWith(bySection.get(section), 'overlap', section, leadsOn);
      pairWith(byOverlap.get(section), 'overlap', section, adjoins);
    }
    for (const { points, reverse } of settingsOf(row))
      pairWith(bySetting.get(keyOf({ points, reverse: !reverse })), 'points', points);
  }
}

function usersIn(rows: readonly RouteRow[]): Users {
  return {
    bySection: groupBy(rows.keys(), (index) => rows[index].sections),
    byOverlap: groupBy(rows.keys(), (index) => rows[index].overlap),
    bySetting: groupBy(rows.keys(), (index) => settingsOf(rows[index]).map(keyOf)),
  };
}

function keyOf({ points, reverse }: NamedSetting): string {
  return `${points} ${reverse}`;
}
