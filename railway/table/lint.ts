// Lints a control table as a whole, by itself or beside its layout: faulty rows, conflicts that are not listed, and
// routes that are missing. The checks of a single route are in route-lint.ts.

import { findingAt } from '../../checker/core/result.js';
import type { Layout, LayoutFinding } from '../layout/layout.js';
import { forEachConflict } from './conflicts.js';
import { faultsWithinTable, type RowFault, rowFinding } from './faults.js';
import { routeFindings } from './route-lint.js';
import type { Routes } from './routes.js';
import { type ControlTable, namesOfParts, type RouteRow } from './table.js';

/** How a conflict of each kind is reported if the table does not list it. */
const UNLISTED_CONFLICTS = {
  section: { rule: 'missing-conflict', severity: 'error', phrase: 'share the section' },
  overlap: { rule: 'missing-overlap-conflict', severity: 'error', phrase: 'share, with an overlap, the section' },
  points: { rule: 'missing-points-conflict', severity: 'warning', phrase: 'need different positions of' },
} as const;

/** What can be said of a table with no layout. */
export function tableFindings({ rows, findings }: ControlTable): LayoutFinding[] {
  // A route may well come back to a section that it has been in; only the layout tells.
  const faults = faultsWithinTable(rows).filter(({ rule }) => rule !== 'section-twice');
  return [...findings, ...faults.map(faultFinding), ...conflictFindings(rows)];
}

export function layoutFindings(layout: Layout, placed: Routes): LayoutFinding[] {
  const { table, routes, faults } = placed;
  return [
    ...table.findings,
    ...[...faults, ...faultsWithinTable(table.rows)].map(faultFinding),
    ...routes.flatMap((route) => routeFindings(layout, table, route)),
    ...conflictFindings(withSectionsRunOver(placed)),
    ...missingRouteNotes(layout, placed),
    ...uncheckedNotes(table),
  ];
}

function faultFinding({ row, rule, message, hint }: RowFault): LayoutFinding {
  return rowFinding(row, rule, 'error', hint ? `${message}. ${hint}` : message);
}

/** Routes conflict where their trains meet, whatever the table lists. So each row gains the sections of its path. */
function withSectionsRunOver({ table, routes }: Routes): RouteRow[] {
  const paths = new Map(routes.map(({ row, path }) => [row, path]));
  return table.rows.map((row) => ({
    ...row,
    sections: [...new Set([...row.sections, ...namesOfParts(paths.get(row)?.sections)])],
  }));
}

/** Each of two routes in conflict must list the other. The finding is at the row that does not, or at the first. */
function conflictFindings(rows: readonly RouteRow[]): LayoutFinding[] {
  const findings: LayoutFinding[] = [];
  const listed = rows.map(({ conflicts }) => new Set(conflicts));
  forEachConflict(rows, ({ first, second, kind, over }) => {
    const one = rows[first];
    const other = rows[second];
    const oneLists = listed[first].has(other.id);
    const otherLists = listed[second].has(one.id);
    if (oneLists && otherLists) return;
    const atFault = oneLists ? other : one;
    const omitted = oneLists ? one : other;
    const omission = oneLists || otherLists ? `${atFault.id} does not list ${omitted.id}` : 'neither lists the other';
    const { rule, severity, phrase } = UNLISTED_CONFLICTS[kind];
    const message = `${one.id} and ${other.id} ${phrase} \`${over}\`, and ${omission}`;
    findings.push({ ...rowFinding(atFault, rule, severity, message), routes: [one.id, other.id] });
  });
  return findings;
}

/** A note for each signal and next route end that the track joins, but no route does. */
function missingRouteNotes(layout: Layout, placed: Routes): LayoutFinding[] {
  const covered = new Set(placed.routes.map(({ entry, path }) => `${entry.name} ${path.exit.name}`));
  return layout.signals.flatMap((entry) => {
    const exits = new Set(placed.pathsFrom(entry).map(({ exit }) => exit.name));
    return [...exits]
      .filter((exit) => !covered.has(`${entry.name} ${exit}`))
      .map((exit) =>
        tableNote(placed.table, 'missing-route', `the table has no route from \`${entry.name}\` to \`${exit}\``),
      );
  });
}

function uncheckedNotes(table: ControlTable): LayoutFinding[] {
  const absent: string[] = [];
  if (!table.hasOverlaps) absent.push('overlaps');
  if (!table.hasFlanks) absent.push('flank protection');
  return absent.map((what) =>
    tableNote(table, 'not-in-table', `the table does not give ${what}, so that is not checked`),
  );
}

/** A note on the table's file as a whole, so it has no line. */
function tableNote({ rows }: ControlTable, rule: string, message: string): LayoutFinding {
  return { ...findingAt(rows[0].location, rule, 'note', message), line: undefined, routes: [] };
}
