// What is wrong with a control table, by itself and beside its layout.

import { findingAt } from '../../checker/core/result.js';
import { type Layout, type LayoutFinding, type Setting, showSetting } from '../layout/layout.js';
import { forEachClash } from './conflicts.js';
import { sectionNames } from './derivation.js';
import { flankOf, overlapOf } from './paths.js';
import { faultsOfIds, type Route, type Routes, rowFinding } from './routes.js';
import { type Row, settingsOf, type Table } from './table.js';

const CLASHES = {
  section: { rule: 'missing-conflict', severity: 'error', phrase: 'share the section' },
  overlap: { rule: 'missing-overlap-conflict', severity: 'error', phrase: 'share, with an overlap, the section' },
  points: { rule: 'missing-points-conflict', severity: 'warning', phrase: 'need different positions of' },
} as const;

function conflictFindings(rows: readonly Row[]): LayoutFinding[] {
  const findings: LayoutFinding[] = [];
  const listed = rows.map(({ conflicts }) => new Set(conflicts));
  forEachClash(rows, ({ first, second, kind, over }) => {
    const [one, other] = [rows[first], rows[second]];
    const [lists, isListed] = [listed[first].has(other.id), listed[second].has(one.id)];
    if (lists && isListed) return;
    const { rule, severity, phrase } = CLASHES[kind];
    const fault =
      lists || isListed
        ? `${(lists ? other : one).id} does not list ${(lists ? one : other).id}`
        : 'neither lists the other';
    findings.push({
      ...rowFinding(
        [lists ? other : one],
        rule,
        severity,
        `${one.id} and ${other.id} ${phrase} \`${over}\`, and ${fault}`,
      ),
      routes: [one.id, other.id],
    });
  });
  return findings;
}

const faultFindings = (faults: Routes['faults']): LayoutFinding[] =>
  faults.map(({ row, rule, message, hint }) =>
    rowFinding([row], rule, 'error', hint ? `${message}. ${hint}` : message),
  );

export function tableFindings({ rows, findings }: Table): LayoutFinding[] {
  // A route may well come back to a section that it has been in; only the layout tells.
  return [
    ...findings,
    ...faultFindings(faultsOfIds(rows).filter(({ rule }) => rule !== 'section-twice')),
    ...conflictFindings(rows),
  ];
}

function routeFindings(layout: Layout, { hasOverlaps, hasFlanks }: Table, route: Route): LayoutFinding[] {
  const { path, row, sections } = route;
  const findings: LayoutFinding[] = [];
  const report = (rule: string, message: string, severity: LayoutFinding['severity'] = 'error'): void =>
    void findings.push(rowFinding([row], rule, severity, `route ${row.id}: ${message}`));
  const compare = (needed: readonly Setting[], given: readonly Setting[], what: string): void => {
    for (const setting of needed) {
      const found = given.find(({ points }) => points === setting.points);
      if (found === undefined) report(`missing-${what}`, `it needs ${showSetting(setting)}, and gives no position`);
      else if (found.reverse !== setting.reverse)
        report(`wrong-${what}`, `it needs ${showSetting(setting)}, and has ${showSetting(found)}`);
    }
  };
  for (const section of path.sections)
    if (!sections.includes(section))
      report('missing-section', `it runs over \`${section.name}\`, and does not list it`);
  const inOrder = path.sections.filter((section) => sections.includes(section));
  if (inOrder.some((section, index) => section !== sections[index]))
    report('section-order', `the running order is ${sectionNames(inOrder).join(' ')}`);
  compare(path.settings, route.points, 'points');
  for (const way of path.ways.slice(0, -1))
    if (layout.routeEndAt(way)) report('passes-signal', `it runs past \`${layout.routeEndAt(way)?.name}\``, 'warning');
  const overlap = overlapOf(layout, path, [...route.overlapPoints, ...route.points], route.overlap);
  const flank = flankOf(layout, path, hasOverlaps ? overlap : undefined);
  const all = settingsOf(route);
  if (hasOverlaps) {
    for (const section of overlap?.sections ?? [])
      if (!route.overlap.includes(section)) report('missing-overlap', `its overlap lacks \`${section.name}\``);
    for (const section of route.overlap)
      if (!overlap?.sections.includes(section))
        report('overlap-off-path', `\`${section.name}\` does not lie beyond its exit, with the points as it has them`);
    compare(overlap?.settings ?? [], all, 'overlap-points');
    for (const { from, setting } of overlap?.connections ?? [])
      if (setting?.reverse && layout.connectionsFrom(from).length > 1)
        report('diverging-overlap', `its overlap diverges at ${showSetting(setting)}`, 'note');
  }
  if (hasFlanks) {
    compare(flank.settings, all, 'flank');
    for (const { name } of flank.signals)
      if (!row.flankSignals.includes(name))
        report('missing-flank', `the signal \`${name}\` protects its flank, and is not listed`, 'warning');
  }
  const needed = [...path.settings, ...(overlap?.settings ?? []), ...flank.settings];
  for (const { points } of all)
    if (!needed.some((each) => each.points === points))
      report('points-off-path', `\`${points.name}\` are not on its way, in its overlap or on its flank`, 'warning');
  return findings;
}

export function layoutFindings(layout: Layout, placed: Routes): LayoutFinding[] {
  const { table, routes } = placed;
  const byRow = new Map(routes.map((route) => [route.row, route]));
  // Routes conflict where their trains meet, whatever the table lists.
  const physical = table.rows.map((row) => ({
    ...row,
    sections: [...new Set([...row.sections, ...sectionNames(byRow.get(row)?.path.sections)])],
  }));
  const covered = new Set(routes.map(({ entry, path }) => `${entry.name} ${path.exit.name}`));
  const missing = layout.routeEnds
    .filter(({ kind }) => kind === 'signal')
    .flatMap((entry) => {
      const exits = new Set(placed.pathsFrom(entry).map(({ exit }) => exit.name));
      return [...exits]
        .filter((exit) => !covered.has(`${entry.name} ${exit}`))
        .map((exit) => `the table has no route from \`${entry.name}\` to \`${exit}\``);
    });
  const note = (rule: string, message: string): LayoutFinding => ({
    ...findingAt(table.rows[0].location, rule, 'note', message),
    line: undefined,
    routes: [],
  });
  return [
    ...table.findings,
    ...faultFindings([...placed.faults, ...faultsOfIds(table.rows)]),
    ...routes.flatMap((route) => routeFindings(layout, table, route)),
    ...conflictFindings(physical),
    ...missing.map((message) => note('missing-route', message)),
    ...[table.hasOverlaps ? [] : 'overlaps', table.hasFlanks ? [] : 'flank protection']
      .flat()
      .map((what) => note('not-in-table', `the table does not give ${what}, so that is not checked`)),
  ];
}
