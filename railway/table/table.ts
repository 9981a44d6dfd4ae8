// A control table as it is written. It has a row for each route, which names the sections, points and other routes that
// the interlocking must attend to. These are only names, which may or may not be in a layout: routes.ts looks them up.

import type { Location } from '../../io/text.js';
import type { LayoutFinding, Setting } from '../layout/layout.js';

/** A position of points, by their name. */
export interface NamedSetting {
  readonly points: string;
  readonly reverse: boolean;
}

export interface RouteRow {
  readonly id: string;
  readonly location: Location;
  /** The entry signal, and the signal, buffer stop or border at which the route ends. */
  readonly from: string;
  readonly to: string;
  /** In running order. */
  readonly sections: readonly string[];
  readonly points: readonly NamedSetting[];
  /** The ids of the routes that keep this one from being set. */
  readonly conflicts: readonly string[];
  /** The sections beyond the exit signal that are kept clear in case a train overruns it, and the points in them. */
  readonly overlap: readonly string[];
  readonly overlapPoints: readonly NamedSetting[];
  /** The signals and points that keep other trains from running into the route's side. */
  readonly flankSignals: readonly string[];
  readonly flankPoints: readonly NamedSetting[];
}

/** What a table's format cannot say, and so has to come from the layout. */
export interface TableGaps {
  readonly sections?: boolean;
  /** It lists the sections, but not in running order. */
  readonly order?: boolean;
  readonly trailingPoints?: boolean;
  /** The positions of slips. */
  readonly slips?: boolean;
  readonly conflicts?: boolean;
}

export interface ControlTable {
  readonly rows: readonly RouteRow[];
  /** Whether it gives overlaps and flank protection at all. If not, their absence from a row is no fault. */
  readonly hasOverlaps: boolean;
  readonly hasFlanks: boolean;
  readonly lacks?: TableGaps;
  /** What was noticed in reading it. */
  readonly findings: readonly LayoutFinding[];
}

/** Every position of points that a row or a route calls for. */
export function settingsOf<Item>(
  route: Readonly<Record<'points' | 'overlapPoints' | 'flankPoints', readonly Item[]>>,
): Item[] {
  return [...route.points, ...route.overlapPoints, ...route.flankPoints];
}

export function namesOfParts(parts: readonly { readonly name: string }[] = []): string[] {
  return parts.map(({ name }) => name);
}

export function namedSettingOf({ points, reverse }: Setting): NamedSetting {
  return { points: points.name, reverse };
}

/** The settings by name, with one for each set of points. Of two for the same points, the later counts. */
export function distinctNamedSettings(settings: readonly Setting[] = []): NamedSetting[] {
  const byPoints = new Map(settings.map((setting) => [setting.points, setting]));
  return [...byPoints.values()].map(namedSettingOf);
}
