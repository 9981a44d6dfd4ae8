import { groupBy } from '../../io/groups.js';
import { type Row, settingsOf } from './table.js';

export interface Clash {
  readonly first: number;
  readonly second: number;
  readonly kind: 'section' | 'overlap' | 'points';
  /** The section or the points. */
  readonly over: string;
}

/** Calls `visit` once for each pair of rows that must not be set together, with the strongest reason. */
export function forEachClash(rows: readonly Row[], visit: (clash: Clash) => void): void {
  const indexes = [...rows.keys()];
  const settings = rows.map((row) => settingsOf(row));
  const bySection = groupBy(indexes, (index) => rows[index].sections);
  const byOverlap = groupBy(indexes, (index) => rows[index].overlap);
  const bySetting = groupBy(indexes, (index) => settings[index].map(({ points, reverse }) => `${points} ${reverse}`));
  const lastSeen = new Int32Array(rows.length).fill(-1);
  for (const [first, row] of rows.entries()) {
    const meet = (
      others: readonly number[] = [],
      kind: Clash['kind'],
      over: string,
      isExempt?: (other: Row) => boolean,
    ): void => {
      for (const second of others) {
        if (second <= first || lastSeen[second] === first || isExempt?.(rows[second])) continue;
        lastSeen[second] = first;
        visit({ first, second, kind, over });
      }
    };
    // An overlap is there for the route that goes on from its signal, too.
    const isNext = (other: Row): boolean => other.from === row.to || other.to === row.from;
    for (const section of row.sections) meet(bySection.get(section), 'section', section);
    for (const section of row.sections)
      meet(byOverlap.get(section), 'overlap', section, (other) => other.to === row.from);
    for (const section of row.overlap) {
      meet(bySection.get(section), 'overlap', section, (other) => other.from === row.to);
      meet(byOverlap.get(section), 'overlap', section, isNext);
    }
    for (const { points, reverse } of settings[first]) meet(bySetting.get(`${points} ${!reverse}`), 'points', points);
  }
}

/** The rows, each with every conflict that it needs. */
export function withConflicts(rows: readonly Row[]): Row[] {
  const lists = rows.map((): number[] => []);
  forEachClash(rows, ({ first, second }) => {
    lists[first].push(second);
    lists[second].push(first);
  });
  return rows.map((row, index) => ({
    ...row,
    conflicts: Array.from(Int32Array.from(lists[index]).sort(), (other) => rows[other].id),
  }));
}
