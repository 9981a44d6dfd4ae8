// A table's rows put on the layout: what each says, beside the path that its trains have to take.

import { type Finding, findingAt } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import { didYouMean } from '../../io/spelling.js';
import { abridge } from '../../io/text.js';
import type { Layout, LayoutFinding, RouteEnd, Section, Setting } from '../layout/layout.js';
import { withConflicts } from './conflicts.js';
import { sectionNames, settingNames } from './derivation.js';
import { overlapOf, pathsFrom, type RoutePath } from './paths.js';
import { type NamedSetting, type Row, settingsOf, type Table } from './table.js';

export interface Route {
  readonly id: string;
  readonly entry: RouteEnd;
  readonly path: RoutePath;
  /** The rest is as the table has it. */
  readonly sections: readonly Section[];
  readonly points: readonly Setting[];
  readonly overlap: readonly Section[];
  readonly overlapPoints: readonly Setting[];
  readonly flankPoints: readonly Setting[];
  row: Row;
}

export function rowFinding(
  rows: readonly Row[],
  rule: string,
  severity: Finding['severity'],
  message: string,
): LayoutFinding {
  return { ...findingAt(rows[0].location, rule, severity, message), routes: rows.map(({ id }) => id) };
}

const LACKS = {
  sections: 'the table gives only the ends of each route, so its sections are taken from the layout',
  trailingPoints: 'the file gives only facing points, so the others are taken from the layout',
  conflicts: 'the file gives no conflicts, so they are derived',
};

export class Routes {
  readonly routes: Route[] = [];
  /** With the layout's own names, and with what its format lacks. */
  readonly table: Table;
  /** Rows that make no sense on this layout. */
  readonly faults: { row: Row; rule: string; message: string; hint?: string }[] = [];
  readonly assumptions: string[];
  private readonly paths = new Map<RouteEnd, RoutePath[]>();

  constructor(
    private readonly layout: Layout,
    private readonly given: Table,
  ) {
    const { lacks = {} } = given;
    const placed = given.rows.map((row) => this.place(row));
    const rows = given.rows.map((row, index) => placed[index]?.row ?? row);
    this.table = { ...given, lacks: undefined, rows: lacks.conflicts ? withConflicts(rows) : rows };
    for (const [index, route] of placed.entries())
      if (route !== undefined) this.routes.push(Object.assign(route, { row: this.table.rows[index] }));
    this.assumptions = (Object.keys(LACKS) as (keyof typeof LACKS)[])
      .filter((key) => lacks[key])
      .map((key) => LACKS[key]);
  }

  /** For work that needs every row. */
  whole(): readonly Route[] {
    for (const { row, message, hint } of [...this.faults, ...faultsOfIds(this.table.rows)])
      throw new InputError(
        message,
        row.location,
        [hint ?? [], '`railcheck lint` lists all such faults, and --derive leaves this table aside.'].flat().join('\n'),
      );
    return this.routes;
  }

  /** To the next posts. */
  pathsFrom(entry: RouteEnd): RoutePath[] {
    if (!this.paths.has(entry)) this.paths.set(entry, pathsFrom(this.layout, entry));
    return this.paths.get(entry) as RoutePath[];
  }

  private place(row: Row): Route | undefined {
    const { layout } = this;
    const { lacks = {} } = this.given;
    const fault = (rule: string, message: string, hint?: string): undefined =>
      void this.faults.push({ row, rule, message: `route ${row.id}: ${message}`, hint });
    const find = <Item>(kind: string, names: ReadonlyMap<string, Item>, name: string): Item[] => {
      if (!names.has(name))
        fault(`unknown-${kind}`, `the layout has no ${kind} \`${abridge(name, 60)}\``, didYouMean(name, names.keys()));
      return names.has(name) ? [names.get(name) as Item] : [];
    };
    const settings = (list: readonly NamedSetting[]): Setting[] =>
      list.flatMap(({ points, reverse }) =>
        find('points', layout.names.points, points).map((each) => ({ points: each, reverse })),
      );
    const [[entry], [exit], ...flankSignals] = [row.from, row.to, ...row.flankSignals].map((name) =>
      find('signal', layout.names.posts, name),
    );
    const [listed, listedOverlap] = [lacks.sections ? [] : row.sections, row.overlap].map((names) =>
      names.flatMap((name) => find('section', layout.names.sections, name).map((parts) => ({ name, parts }))),
    );
    const [given, overlapPoints, flankPoints] = [row.points, row.overlapPoints, row.flankPoints].map(settings);
    if (entry === undefined || exit === undefined) return undefined;
    const direct = this.pathsFrom(entry).filter((each) => each.exit === exit);
    const scoreOf = (each: RoutePath): number =>
      each.sections.reduce((sum, section) => sum + (listed.some(({ parts }) => parts.includes(section)) ? 2 : -2), 0) +
      each.settings.reduce(
        (sum, { points, reverse }) =>
          sum + (given.some((other) => other.points === points && other.reverse === reverse) ? 1 : -1),
        0,
      );
    const candidates = direct.length > 0 ? direct : pathsFrom(layout, entry, exit);
    if (candidates.length === 0) return fault('no-path', `no way leads from \`${row.from}\` to \`${row.to}\``);
    const path = candidates.reduce((best, each) => (scoreOf(each) > scoreOf(best) ? each : best));
    const onPath = (items: typeof listed, sections: readonly Section[], what: string): Section[] =>
      items.flatMap(({ name, parts }) => {
        const found = sections.filter((section) => parts.includes(section));
        if (found.length === 0)
          fault(
            'section-off-path',
            `the section \`${name}\` is not on ${what}`,
            sections.length > 0 ? `That is ${sectionNames(sections).join(' ')}.` : undefined,
          );
        return found;
      });
    const named = onPath(listed, path.sections, `its way from \`${row.from}\` to \`${row.to}\``);
    const sections = lacks.sections
      ? path.sections
      : lacks.order
        ? path.sections.filter((section) => named.includes(section))
        : named;
    const beyond = overlapOf(
      layout,
      path,
      overlapPoints,
      listedOverlap.flatMap(({ parts }) => parts),
    );
    // An overlap that lies another way than its points say is a matter for `lint`.
    const overlap = listedOverlap.flatMap(({ parts }) =>
      parts.length === 1 ? parts : parts.filter((part) => beyond?.sections.includes(part)),
    );
    const implied = path.connections.filter(({ from, to, setting }) => {
      const [ahead, behind] = [layout.connectionsFrom(from).length, layout.connectionsInto(to).length];
      return (
        !given.some(({ points }) => points === setting?.points) &&
        (ahead === 1 ? lacks.trailingPoints : behind > 1 && lacks.slips)
      );
    });
    const points = [...given, ...implied.map(({ setting }) => setting as Setting)];
    const renamed = {
      from: entry.name,
      to: exit.name,
      sections: sectionNames(sections),
      points: points.map((each) => ({ points: each.points.name, reverse: each.reverse })),
      overlap: sectionNames(overlap),
      overlapPoints: settingNames(overlapPoints),
      flankPoints: settingNames(flankPoints),
      flankSignals: sectionNames(flankSignals.flat()),
    };
    const isWhole = this.faults.at(-1)?.row !== row;
    return {
      id: row.id,
      entry,
      path,
      sections,
      points,
      overlap,
      overlapPoints,
      flankPoints,
      row: isWhole ? { ...row, ...renamed } : row,
    };
  }
}

/** Faults that need no layout to be seen. */
export function faultsOfIds(rows: readonly Row[]): Routes['faults'] {
  const faults: Routes['faults'] = [];
  const ids = new Set<string>();
  for (const row of rows) {
    if (ids.has(row.id)) faults.push({ row, rule: 'duplicate-route', message: `there is already a route ${row.id}` });
    ids.add(row.id);
  }
  for (const row of rows) {
    for (const id of row.conflicts)
      if (!ids.has(id))
        faults.push({
          row,
          rule: 'unknown-route',
          message: `route ${row.id}: there is no route \`${id}\` to conflict with`,
          hint: didYouMean(id, ids),
        });
    const settings = settingsOf(row);
    const twice = settings.find(
      ({ points, reverse }) => reverse && settings.some((other) => other.points === points && !other.reverse),
    );
    if (twice !== undefined)
      faults.push({
        row,
        rule: 'points-both-ways',
        message: `route ${row.id}: the points \`${twice.points}\` are to lie both ways`,
      });
    const repeated = row.sections.find((section, index) => row.sections.indexOf(section) !== index);
    if (repeated !== undefined)
      faults.push({
        row,
        rule: 'section-twice',
        message: `route ${row.id}: the section \`${repeated}\` is listed twice`,
      });
  }
  return faults;
}
