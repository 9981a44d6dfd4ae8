// The heights of a schematic's lines. Few crossings are found by sifting: Matuszewski, Schönfeld and Molitor,
// "Using sifting for k-layer straightline crossing minimization" (1999).

import { groupBy } from '../../io/groups.js';

export interface Row {
  readonly left: number;
  readonly right: number;
  /** How far down the file's coordinates put it. */
  readonly offset?: number;
}

/** A branch from one row to another, at some x. */
export interface Link {
  readonly rows: readonly [Row, Row];
  readonly x: number;
}

/** It costs if `middle` lies between the other two, or with a negative cost if it does not. */
type Triple = readonly [first: Row, middle: Row, last: Row, cost: number];

const PASSES = 3;
/** Rows that come closer than this do not share a height. */
const CLEARANCE = 30;
/** Beyond this many rows, sifting would take seconds. */
const MAX_ROWS_SIFTED = 1000;

const overlap = (first: Row, second: Row): boolean =>
  first.left < second.right + CLEARANCE && second.left < first.right + CLEARANCE;

function ordered(rows: readonly Row[], links: readonly Link[], across: readonly (readonly [Row, Row, Row])[]): Row[] {
  if (rows.length > MAX_ROWS_SIFTED) return [...rows];
  const triples = [
    ...links.flatMap(({ rows: [first, last], x }) =>
      rows
        .filter((row) => row !== first && row !== last && row.left <= x && x <= row.right)
        .map((row): Triple => [first, row, last, 1]),
    ),
    ...across.map((each): Triple => [...each, -1]),
  ];
  const triplesOf = groupBy(triples, ([first, middle, last]) => [first, middle, last]);
  const linksOf = groupBy(links, (link) => link.rows);
  const neighboursOf = (row: Row): Row[] =>
    (linksOf.get(row) ?? []).flatMap((link) => link.rows.filter((each) => each !== row));
  const turns = new Set<Row>();
  for (const root of rows) {
    const part = new Set(turns.has(root) ? [] : [root]);
    for (const row of part) for (const next of neighboursOf(row)) part.add(next);
    for (const row of part) turns.add(row);
  }
  const isSurveyed = rows.some(({ offset }) => offset);
  const order = isSurveyed ? rows.toSorted((first, second) => (first.offset ?? 0) - (second.offset ?? 0)) : [];
  for (let pass = 0; pass < PASSES; pass++) {
    for (const row of turns) {
      const former = order.indexOf(row);
      if (former >= 0) order.splice(former, 1);
      const ranks = new Map(order.map((each, rank) => [each, rank]));
      const own = (triplesOf.get(row) ?? [])
        .map(([first, middle, last, cost]) => [
          ...[first, middle, last].map((each) => (each === row ? -1 : ranks.get(each))),
          cost,
        ])
        .filter((numbers): numbers is number[] => !numbers.includes(undefined));
      const home =
        former >= 0 ? former : (ranks.get(neighboursOf(row).find((each) => ranks.has(each)) ?? row) ?? 0) + 1;
      const costs = Array.from({ length: order.length + 1 }, (_, place) => {
        const at = (rank: number): number => (rank < 0 ? place - 0.5 : rank);
        let sum = Math.abs(place - home) / (2 * rows.length);
        for (const [first, middle, last, cost] of own)
          if ((at(middle) - at(first)) * (at(last) - at(middle)) > 0) sum += cost;
        return sum;
      });
      order.splice(costs.indexOf(Math.min(...costs)), 0, row);
    }
  }
  return order;
}

/**
 * Whole levels, counted downwards from the first row's. In each of `across`, the middle row is to lie between the others.
 */
export function levelsOf(
  rows: readonly Row[],
  links: readonly Link[],
  across: readonly (readonly [Row, Row, Row])[],
): Map<Row, number> {
  const order = ordered(rows, links, across);
  const main = order.indexOf(rows[0]);
  const levels = new Map<Row, number>();
  for (const [side, outward] of [
    [1, order.slice(main)],
    [-1, order.slice(0, main).reverse()],
  ] as const) {
    for (const row of outward) {
      let level = 0;
      for (const [other, its] of levels) if (overlap(row, other)) level = Math.max(level, side * its + 1);
      levels.set(row, side * level);
    }
  }
  return levels;
}
