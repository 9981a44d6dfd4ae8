// Places one row of a control table on a layout. Its names are looked up, and of the paths from its entry to its exit
// the one that agrees best with it is taken for its own. The row is not put right: only what its format cannot say is
// filled in from the path.

import { didYouMean } from '../../io/spelling.js';
import { abridge } from '../../io/text.js';
import type { Layout, RouteEnd, Section, Setting } from '../layout/layout.js';
import { rowFault, type RowFault } from './faults.js';
import { pathsFrom, type RoutePath } from './paths.js';
import { overlapOf } from './protection.js';
import {
  distinctNamedSettings,
  type NamedSetting,
  namedSettingOf,
  namesOfParts,
  type RouteRow,
  type TableGaps,
} from './table.js';

export interface Route {
  readonly id: string;
  readonly entry: RouteEnd;
  /** Where its trains really go. */
  readonly path: RoutePath;
  /** The rest is as the table has it, which may not be what the path needs. */
  readonly sections: readonly Section[];
  readonly points: readonly Setting[];
  readonly overlap: readonly Section[];
  readonly overlapPoints: readonly Setting[];
  readonly flankPoints: readonly Setting[];
  readonly row: RouteRow;
}

/** A name in a list of sections. A section that the file declares may be several in the layout. */
interface ListedSection {
  readonly name: string;
  readonly parts: readonly Section[];
}

/** The parts of the layout that a row names. Unknown names are left out. */
interface NamedParts {
  readonly entry?: RouteEnd;
  readonly exit?: RouteEnd;
  readonly flankSignals: readonly RouteEnd[];
  readonly sections: readonly ListedSection[];
  readonly overlap: readonly ListedSection[];
  readonly points: readonly Setting[];
  readonly overlapPoints: readonly Setting[];
  readonly flankPoints: readonly Setting[];
}

export class RowPlacement {
  readonly faults: RowFault[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly row: RouteRow,
    private readonly lacks: TableGaps,
  ) {}

  /** `directPaths` gives the paths from an entry to the next route ends. There is no route if the row has no path. */
  place(directPaths: (entry: RouteEnd) => readonly RoutePath[]): Route | undefined {
    const { row } = this;
    const named = this.lookUpNames();
    const { entry, exit, overlapPoints, flankPoints } = named;
    if (entry === undefined || exit === undefined) return undefined;
    const direct = directPaths(entry).filter((path) => path.exit === exit);
    const candidates = direct.length > 0 ? direct : pathsFrom(this.layout, entry, exit);
    if (candidates.length === 0) {
      this.report('no-path', `no way leads from \`${row.from}\` to \`${row.to}\``);
      return undefined;
    }
    const path = bestFit(candidates, named);
    const sections = this.sectionsOn(path, named.sections);
    const overlap = this.overlapBeyond(path, named);
    const points = [...named.points, ...this.impliedSettings(path, named.points)];
    const route = { id: row.id, entry, path, sections, points, overlap, overlapPoints, flankPoints, row };
    // A row with a fault stays as it was written, since some of its names stand for nothing.
    return this.faults.length > 0 ? route : { ...route, row: inLayoutNames(route, named.flankSignals) };
  }

  private lookUpNames(): NamedParts {
    const { row } = this;
    const findRouteEnd = (name: string): RouteEnd | undefined => this.find('signal', this.layout.names.posts, name);
    return {
      entry: findRouteEnd(row.from),
      exit: findRouteEnd(row.to),
      flankSignals: row.flankSignals.flatMap((name) => findRouteEnd(name) ?? []),
      sections: this.lacks.sections ? [] : this.findSections(row.sections),
      overlap: this.findSections(row.overlap),
      points: this.findSettings(row.points),
      overlapPoints: this.findSettings(row.overlapPoints),
      flankPoints: this.findSettings(row.flankPoints),
    };
  }

  private findSections(names: readonly string[]): ListedSection[] {
    return names
      .map((name) => ({ name, parts: this.find('section', this.layout.names.sections, name) ?? [] }))
      .filter(({ parts }) => parts.length > 0);
  }

  private findSettings(named: readonly NamedSetting[]): Setting[] {
    const settings: Setting[] = [];
    for (const { points: name, reverse } of named) {
      const points = this.find('points', this.layout.names.points, name);
      if (points !== undefined) settings.push({ points, reverse });
    }
    return settings;
  }

  private find<Part>(kind: string, byName: ReadonlyMap<string, Part>, name: string): Part | undefined {
    const part = byName.get(name);
    if (part !== undefined) return part;
    const hint = didYouMean(name, byName.keys());
    this.report(`unknown-${kind}`, `the layout has no ${kind} \`${abridge(name, 60)}\``, hint);
    return undefined;
  }

  private sectionsOn(path: RoutePath, listed: readonly ListedSection[]): readonly Section[] {
    if (this.lacks.sections) return path.sections;
    const asListed = listed.flatMap((section) => this.partsOn(path, section));
    return this.lacks.order ? path.sections.filter((section) => asListed.includes(section)) : asListed;
  }

  private partsOn({ sections }: RoutePath, { name, parts }: ListedSection): Section[] {
    const found = sections.filter((section) => parts.includes(section));
    if (found.length === 0)
      this.report(
        'section-off-path',
        `the section \`${name}\` is not on its way from \`${this.row.from}\` to \`${this.row.to}\``,
        `That is ${namesOfParts(sections).join(' ')}.`,
      );
    return found;
  }

  /**
   * Of a name that stands for several sections, only those beyond the exit count. A single section counts wherever it
   * is: an overlap that lies another way than its points say is a matter for lint.
   */
  private overlapBeyond(path: RoutePath, { overlap, overlapPoints }: NamedParts): Section[] {
    const listed = overlap.flatMap(({ parts }) => parts);
    const beyond = overlapOf(this.layout, path, overlapPoints, listed)?.sections ?? [];
    return overlap.flatMap(({ parts }) => (parts.length === 1 ? parts : parts.filter((part) => beyond.includes(part))));
  }

  /** The positions that the path needs, of the kinds of points that the table's format does not give. */
  private impliedSettings(path: RoutePath, given: readonly Setting[]): Setting[] {
    const { layout, lacks } = this;
    return path.connections
      .filter(({ from, to, setting }) => {
        if (given.some(({ points }) => points === setting.points)) return false;
        const isTrailing = layout.connectionsFrom(from).length === 1;
        if (isTrailing) return lacks.trailingPoints;
        const isSlip = layout.connectionsInto(to).length > 1;
        return isSlip && lacks.slips;
      })
      .map(({ setting }) => setting);
  }

  private report(rule: string, message: string, hint?: string): void {
    this.faults.push(rowFault(this.row, rule, message, hint));
  }
}

/** The first of the paths that agree best with what the row names. */
function bestFit(paths: readonly RoutePath[], named: NamedParts): RoutePath {
  const listed = new Set(named.sections.flatMap(({ parts }) => parts));
  const scores = paths.map((path) => agreementOf(path, listed, named.points));
  const best = scores.reduce((most, score) => Math.max(most, score));
  return paths[scores.indexOf(best)];
}

/** What the row has of the path counts for it, and what it lacks against. A section weighs twice as much as points. */
function agreementOf(path: RoutePath, listed: ReadonlySet<Section>, given: readonly Setting[]): number {
  let score = 0;
  for (const section of path.sections) score += listed.has(section) ? 2 : -2;
  for (const { points, reverse } of path.settings)
    score += given.some((other) => other.points === points && other.reverse === reverse) ? 1 : -1;
  return score;
}

/** The route's row with the layout's own names in place of aliases, and with what was filled in. */
function inLayoutNames(route: Route, flankSignals: readonly RouteEnd[]): RouteRow {
  return {
    ...route.row,
    from: route.entry.name,
    to: route.path.exit.name,
    sections: namesOfParts(route.sections),
    points: route.points.map(namedSettingOf),
    overlap: namesOfParts(route.overlap),
    overlapPoints: distinctNamedSettings(route.overlapPoints),
    flankPoints: distinctNamedSettings(route.flankPoints),
    flankSignals: namesOfParts(flankSignals),
  };
}
