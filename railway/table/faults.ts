// Faults that make a row of a control table meaningless, as against unsafe. Lint lists them all, and other work stops
// at the first. Those that need no layout to be seen are found here; placement.ts finds the rest.

import { type Finding, findingAt } from '../../checker/core/result.js';
import { didYouMean } from '../../io/spelling.js';
import type { LayoutFinding } from '../layout/layout.js';
import { type RouteRow, settingsOf } from './table.js';

export interface RowFault {
  readonly row: RouteRow;
  readonly rule: string;
  readonly message: string;
  readonly hint?: string;
}

/** A fault whose message starts by naming the route. */
export function rowFault(row: RouteRow, rule: string, message: string, hint?: string): RowFault {
  return { row, rule, message: `route ${row.id}: ${message}`, hint };
}

export function rowFinding(row: RouteRow, rule: string, severity: Finding['severity'], message: string): LayoutFinding {
  return { ...findingAt(row.location, rule, severity, message), routes: [row.id] };
}

export function faultsWithinTable(rows: readonly RouteRow[]): RowFault[] {
  const duplicates: RowFault[] = [];
  const ids = new Set<string>();
  for (const row of rows) {
    if (ids.has(row.id))
      duplicates.push({ row, rule: 'duplicate-route', message: `there is already a route ${row.id}` });
    ids.add(row.id);
  }
  return [...duplicates, ...rows.flatMap((row) => faultsOfRow(row, ids))];
}

function faultsOfRow(row: RouteRow, ids: ReadonlySet<string>): RowFault[] {
  const faults = row.conflicts
    .filter((id) => !ids.has(id))
    .map((id) => rowFault(row, 'unknown-route', `there is no route \`${id}\` to conflict with`, didYouMean(id, ids)));
  const settings = settingsOf(row);
  const bothWays = settings.find(
    ({ points, reverse }) => reverse && settings.some((other) => other.points === points && !other.reverse),
  );
  if (bothWays !== undefined)
    faults.push(rowFault(row, 'points-both-ways', `the points \`${bothWays.points}\` are to lie both ways`));
  const repeated = row.sections.find((section, index) => row.sections.indexOf(section) !== index);
  if (repeated !== undefined)
    faults.push(rowFault(row, 'section-twice', `the section \`${repeated}\` is listed twice`));
  return faults;
}
