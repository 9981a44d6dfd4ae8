// Lints one route. What its row lists is compared with what the layout says that it needs: the sections and points of
// its path, its overlap, and its flank protection.

import { type Layout, type LayoutFinding, type Setting, showSetting } from '../layout/layout.js';
import { rowFinding } from './faults.js';
import type { TrackPath } from './paths.js';
import { type Flank, flankOf, overlapOf } from './protection.js';
import type { Route } from './routes.js';
import { type ControlTable, namesOfParts, settingsOf } from './table.js';

export function routeFindings(layout: Layout, { hasOverlaps, hasFlanks }: ControlTable, route: Route): LayoutFinding[] {
  const { path } = route;
  const overlap = overlapOf(layout, path, [...route.overlapPoints, ...route.points], route.overlap);
  const flank = flankOf(layout, path, hasOverlaps ? overlap : undefined);
  const lint = new RouteLint(layout, route);
  lint.checkPath();
  if (hasOverlaps) lint.checkOverlap(overlap);
  if (hasFlanks) lint.checkFlank(flank);
  lint.checkNeedlessPoints([...path.settings, ...(overlap?.settings ?? []), ...flank.settings]);
  return lint.findings;
}

class RouteLint {
  readonly findings: LayoutFinding[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly route: Route,
  ) {}

  checkPath(): void {
    const { path, sections, points } = this.route;
    for (const section of path.sections) {
      if (!sections.includes(section))
        this.report('missing-section', `it runs over \`${section.name}\`, and does not list it`);
    }
    const inOrder = path.sections.filter((section) => sections.includes(section));
    if (inOrder.some((section, index) => section !== sections[index]))
      this.report('section-order', `the running order is ${namesOfParts(inOrder).join(' ')}`);
    this.checkSettings(path.settings, points, 'points');
    for (const way of path.ways.slice(0, -1)) {
      const passed = this.layout.routeEndAt(way);
      if (passed !== undefined) this.report('passes-signal', `it runs past \`${passed.name}\``, 'warning');
    }
  }

  checkOverlap(needed: TrackPath | undefined): void {
    const { sections = [], settings = [], connections = [] } = needed ?? {};
    const listed = this.route.overlap;
    for (const { name } of sections.filter((section) => !listed.includes(section)))
      this.report('missing-overlap', `its overlap lacks \`${name}\``);
    for (const { name } of listed.filter((section) => !sections.includes(section)))
      this.report('overlap-off-path', `\`${name}\` does not lie beyond its exit, with the points as it has them`);
    this.checkSettings(settings, settingsOf(this.route), 'overlap-points');
    for (const { from, setting } of connections) {
      const isFacing = this.layout.connectionsFrom(from).length > 1;
      if (isFacing && setting.reverse)
        this.report('diverging-overlap', `its overlap diverges at ${showSetting(setting)}`, 'note');
    }
  }

  checkFlank(needed: Flank): void {
    this.checkSettings(needed.settings, settingsOf(this.route), 'flank');
    for (const { name } of needed.signals) {
      if (!this.route.row.flankSignals.includes(name))
        this.report('missing-flank', `the signal \`${name}\` protects its flank, and is not listed`, 'warning');
    }
  }

  checkNeedlessPoints(needed: readonly Setting[]): void {
    for (const { points } of settingsOf(this.route)) {
      if (needed.some((setting) => setting.points === points)) continue;
      this.report(
        'points-off-path',
        `\`${points.name}\` are not on its way, in its overlap or on its flank`,
        'warning',
      );
    }
  }

  /** `what` ends the names of the two rules, as in `missing-flank` and `wrong-flank`. */
  private checkSettings(
    needed: readonly Setting[],
    given: readonly Setting[],
    what: 'points' | 'overlap-points' | 'flank',
  ): void {
    for (const setting of needed) {
      const found = given.find(({ points }) => points === setting.points);
      if (found === undefined)
        this.report(`missing-${what}`, `it needs ${showSetting(setting)}, and gives no position`);
      else if (found.reverse !== setting.reverse)
        this.report(`wrong-${what}`, `it needs ${showSetting(setting)}, and has ${showSetting(found)}`);
    }
  }

  private report(rule: string, message: string, severity: LayoutFinding['severity'] = 'error'): void {
    const { row } = this.route;
    this.findings.push(rowFinding(row, rule, severity, `route ${row.id}: ${message}`));
  }
}
