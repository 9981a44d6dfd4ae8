// Reads the routes in the interlocking part of railML 3, as a control table.

import type { Xml } from '../../io/xml.js';
import { parseRow, settingText } from '../table/cells.js';
import type { ControlTable, RouteRow } from '../table/table.js';
import { referencesIn } from './attributes.js';

/** What the routes need to know of the infrastructure that has been read. */
export interface InfrastructureNames {
  /** By id in the file, the names that signals, ends of track and sections have been given. */
  readonly namesById: ReadonlyMap<string, string>;
  /** By the name of each set of points: whether it is reverse when it lies to the left. */
  readonly leftIsReverse: ReadonlyMap<string, boolean>;
}

/** The elements of one name in the interlocking part. One with no id is only a reference to another, and is left out. */
export function interlockingAssets(root: Xml, name: string): Xml[] {
  const elements = root.first('interlocking')?.descendants(name) ?? [];
  return elements.filter(({ attributes }) => attributes.id !== undefined);
}

/** There is no table if the file has no routes. */
export function readRailml3Table(root: Xml, names: InfrastructureNames): ControlTable | undefined {
  const routes = interlockingAssets(root, 'route');
  if (routes.length === 0) return undefined;
  const reader = new RouteReader(root, names);
  const rows = routes.map((route) => reader.readRow(route));
  const lacks = {
    order: true,
    slips: true,
    trailingPoints: routes.every((route) => !route.first('trailingSwitchInPosition')),
    conflicts: reader.conflicts.length === 0,
  };
  return { rows, hasOverlaps: reader.overlapsById.size > 0, hasFlanks: false, lacks, findings: [] };
}

class RouteReader {
  readonly conflicts: readonly Xml[];
  readonly overlapsById: ReadonlyMap<string, Xml>;
  /** The interlocking has its own element for each signal and switch. This leads from its id to the infrastructure's. */
  private readonly infrastructureIds = new Map<string, string | undefined>();

  constructor(
    root: Xml,
    private readonly names: InfrastructureNames,
  ) {
    this.conflicts = interlockingAssets(root, 'conflictingRoute');
    this.overlapsById = new Map(interlockingAssets(root, 'overlap').map((each) => [each.required('id'), each]));
    for (const element of [...interlockingAssets(root, 'signalIL'), ...interlockingAssets(root, 'switchIL')])
      this.infrastructureIds.set(element.required('id'), referencesIn(element, 'refersTo').at(0));
  }

  readRow(route: Xml): RouteRow {
    const id = route.required('id');
    const [overlapId] = referencesIn(route, 'routeExit', 'hasOverlap');
    const overlap = this.overlapsById.get(overlapId);
    const switches = [...route.all('facingSwitchInPosition'), ...route.all('trailingSwitchInPosition')];
    const overlapSwitches = overlap?.all('requiresSwitchInPosition', 'relatedSwitchAndPosition') ?? [];
    const cells = {
      route: id,
      from: this.nameReferredTo(route, 'routeEntry', 'refersTo'),
      to: this.nameReferredTo(route, 'routeExit', 'refersTo'),
      sections: this.sectionsOf(route).join(' '),
      points: this.settingsIn(switches).join(' '),
      conflicts: this.conflictsOf(id).join(' '),
      overlap: [...this.sectionsOf(overlap), ...this.settingsIn(overlapSwitches)].join(' '),
    };
    return parseRow(cells, route.location);
  }

  private sectionsOf(routeOrOverlap: Xml | undefined): string[] {
    return referencesIn(routeOrOverlap, 'hasTvdSection').map((id) => this.nameOf(id));
  }

  private conflictsOf(routeId: string): string[] {
    return this.conflicts
      .filter((conflict) => referencesIn(conflict, 'refersToRoute').includes(routeId))
      .flatMap((conflict) => referencesIn(conflict, 'conflictsWithRoute'));
  }

  /** The file says left or right, where a table says normal or reverse. */
  private settingsIn(positions: readonly Xml[]): string[] {
    return positions.flatMap((position) => {
      const points = this.nameReferredTo(position, 'refersToSwitch');
      const isLeftReverse = this.names.leftIsReverse.get(points);
      // The position of a slip is given for each of its halves. It is left out here, and follows from the path.
      if (isLeftReverse === undefined) return [];
      const isLeft = position.required('inPosition') === 'left';
      return settingText({ points, reverse: isLeft === isLeftReverse });
    });
  }

  private nameReferredTo(element: Xml, ...path: string[]): string {
    return this.nameOf(referencesIn(element, ...path).at(0) ?? '');
  }

  /** An id that stands for nothing is kept as it is, so that the fault is reported with its row. */
  private nameOf(id: string): string {
    const infrastructureId = this.infrastructureIds.get(id) ?? id;
    return this.names.namesById.get(infrastructureId) ?? infrastructureId;
  }
}
