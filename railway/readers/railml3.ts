// railML 3.1 and 3.2: what stands on the topology, and the sections and routes of the interlocking part.

import type { Xml } from '../../io/xml.js';
import { Draft, type Node } from '../layout/draft.js';
import { parseRow } from '../table/cells.js';
import type { ControlTable } from '../table/table.js';
import { drawRailml3 } from './coordinates.js';
import type { LayoutReading } from './reading.js';
import { numberIn } from './railml2.js';
import { namedBy, Topology } from './railml3-topology.js';

const referencesIn = (element: Xml | undefined, ...path: string[]): string[] =>
  element?.all(...path).flatMap(({ attributes }) => attributes.ref ?? []) ?? [];

class Railml3 {
  readonly draft: Draft;
  private readonly topology: Topology;
  /** By id in the file. */
  private readonly bounds = new Map<string, Node>();
  private readonly names = new Map<string, string>();
  /** From the id of an interlocking's element to that of the infrastructure's. */
  private readonly targets = new Map<string, string>();

  constructor(
    private readonly root: Xml,
    infrastructure: Xml,
  ) {
    const draft = (this.draft = new Draft(infrastructure.location));
    const topology = (this.topology = new Topology(infrastructure, draft));
    draft.isDrawn = drawRailml3(root, topology.lines);
    const all = (name: string): Xml[] => infrastructure.first('functionalInfrastructure')?.descendants(name) ?? [];
    for (const element of ['signalIL', 'switchIL'].flatMap((name) => this.assets(name)))
      this.targets.set(element.required('id'), referencesIn(element, 'refersTo')[0]);
    for (const element of all('trainDetectionElement')) {
      const named = namedBy(draft, 'detector', element);
      const { line, position } = topology.spotOf(element, named);
      line.detector(named, position, (node) => this.bounds.set(element.attributes.id ?? '', node));
    }
    this.readSignals(all('signalIS'));
    for (const element of all('speedSection')) {
      for (const { attributes } of element.all('linearLocation', 'associatedNetElement')) {
        const speeds = topology.lines.get(attributes.netElementRef ?? '')?.speeds;
        if (speeds)
          speeds[0] = {
            position: 0,
            value: Math.max(speeds[0]?.value ?? 0, numberIn(element, 'maxSpeed') ?? 0) || undefined,
          };
      }
    }
    // Where on its elements a gradient lies, and which way, is not read. It is taken to fall both ways throughout.
    for (const element of infrastructure.descendants('gradientCurve')) {
      const gradient = numberIn(element, 'gradient') ?? 0;
      for (const { attributes } of element.all('linearLocation', 'associatedNetElement'))
        topology.lines.get(attributes.netElementRef ?? '')?.unplacedGradients.push(gradient, -gradient);
    }
    for (const element of all('derailerIS'))
      draft.report('not-modelled', 'note', 'derailers are not modelled', element.location);
    this.closeEnds([...all('bufferStop'), ...all('border')]);
    for (const element of this.assets('tvdSection')) {
      const named = namedBy(draft, 'declared section', element);
      const ids = ['hasDemarcatingTraindetector', 'hasDemarcatingBufferstop'].flatMap((name) =>
        referencesIn(element, name),
      );
      this.names.set(element.required('id'), named.name);
      draft.declaredSections.push({ ...named, bounds: ids.flatMap((id) => this.bounds.get(id) ?? []) });
    }
    Object.assign(draft.inventory, {
      tracks: infrastructure.all('topology', 'netElements', 'netElement').length,
      switches: all('switchIS').length,
      crossings: all('crossing').length,
      signals: all('signalIS').length,
      detectors: all('trainDetectionElement').length,
      sections: draft.declaredSections.length,
      routes: this.assets('route').length,
    });
  }

  table(): ControlTable | undefined {
    const routes = this.assets('route');
    if (routes.length === 0) return undefined;
    const conflicts = this.assets('conflictingRoute');
    const overlaps = new Map(this.assets('overlap').map((overlap) => [overlap.attributes.id, overlap]));
    const nameOf = (id = ''): string => this.names.get(this.targets.get(id) ?? id) ?? this.targets.get(id) ?? id;
    const settingsIn = (elements: readonly Xml[]): string[] =>
      elements.flatMap((element) => {
        const name = nameOf(referencesIn(element, 'refersToSwitch')[0]);
        const isLeftReverse = this.topology.leftIsReverse.get(name);
        // The position of a slip is given for each of its halves. It follows from the path.
        return isLeftReverse === undefined
          ? []
          : `${name}:${(element.required('inPosition') === 'left') === isLeftReverse ? 'R' : 'N'}`;
      });
    const rows = routes.map((route) => {
      const id = route.required('id');
      const overlap = overlaps.get(referencesIn(route, 'routeExit', 'hasOverlap')[0]);
      const cells = {
        from: [nameOf(referencesIn(route, 'routeEntry', 'refersTo')[0])],
        to: [nameOf(referencesIn(route, 'routeExit', 'refersTo')[0])],
        sections: referencesIn(route, 'hasTvdSection').map(nameOf),
        points: settingsIn([...route.all('facingSwitchInPosition'), ...route.all('trailingSwitchInPosition')]),
        conflicts: conflicts
          .filter((each) => referencesIn(each, 'refersToRoute').includes(id))
          .flatMap((each) => referencesIn(each, 'conflictsWithRoute')),
        overlap: [
          ...referencesIn(overlap, 'hasTvdSection').map(nameOf),
          ...settingsIn(overlap?.all('requiresSwitchInPosition', 'relatedSwitchAndPosition') ?? []),
        ],
      };
      return parseRow(
        { route: id, ...Object.fromEntries(Object.entries(cells).map(([column, list]) => [column, list.join(' ')])) },
        route.location,
      );
    });
    const lacks = {
      order: true,
      slips: true,
      trailingPoints: routes.every((route) => !route.first('trailingSwitchInPosition')),
      conflicts: conflicts.length === 0,
    };
    return { rows, hasOverlaps: overlaps.size > 0, hasFlanks: false, lacks, findings: [] };
  }

  private assets(name: string): Xml[] {
    return (
      this.root
        .first('interlocking')
        ?.descendants(name)
        .filter(({ attributes }) => attributes.id !== undefined) ?? []
    );
  }

  /** Those that the interlocking knows as main signals; or if it knows none, those for train movements. */
  private readSignals(signals: readonly Xml[]): void {
    const { draft } = this;
    const known = this.assets('signalIL');
    const main = new Set(
      known
        .filter(({ attributes }) => !['distant', 'repeater'].includes(attributes.function ?? ''))
        .flatMap((each) => referencesIn(each, 'refersTo')),
    );
    for (const element of signals) {
      const kinds = element.children
        .filter(({ name }) => /^is[A-Z]/.test(name) && name !== 'isValid')
        .map(({ name }) => name);
      const isMain =
        known.length > 0
          ? main.has(element.attributes.id ?? '')
          : kinds.length === 0 || kinds.some((kind) => /TrainMovement|Etcs/.test(kind));
      if (!isMain) {
        draft.report(
          'not-modelled',
          'note',
          `\`${element.attributes.id}\` is not a main signal, so no route begins or ends at it`,
          element.location,
        );
        continue;
      }
      const named = namedBy(draft, 'signal', element);
      const { line, position, direction } = this.topology.spotOf(element, named);
      this.names.set(element.attributes.id ?? '', named.name);
      line.signal(named, position, direction !== 'reverse');
      if (direction === 'normal' || direction === 'reverse') continue;
      draft.report(
        'guessed',
        'warning',
        `the signal \`${named.name}\` has no one direction, and is taken for one in each`,
        element.location,
      );
      line.signal(
        { name: draft.uniqueName('signal', `${named.name}.reverse`, named.location), location: named.location },
        position,
        false,
      );
    }
  }

  private closeEnds(limits: readonly Xml[]): void {
    const { draft, topology } = this;
    const loose = topology.join();
    for (const element of limits) {
      const isBuffer = element.name === 'bufferStop';
      if (
        !isBuffer &&
        !element.all('spotLocation').some(({ attributes }) => topology.lines.has(attributes.netElementRef ?? ''))
      )
        continue;
      const { line, position } = topology.spotOf(element, {
        name: element.attributes.id ?? element.name,
        location: element.location,
      });
      const end = topology.endNear(line, position);
      if (loose.delete(end)) {
        const node = draft.node(isBuffer ? 'buffer' : 'border', namedBy(draft, 'signal', element), [end]);
        this.bounds.set(element.attributes.id ?? '', node);
        this.names.set(element.attributes.id ?? '', node.name);
      } else if (isBuffer)
        draft.report(
          'guessed',
          'warning',
          'the track goes on at this buffer stop, so it is left out',
          element.location,
        );
    }
    for (const end of loose) {
      const { origin } = draft.pieces[end >> 1];
      draft.report(
        'guessed',
        'warning',
        `an end of ${origin} leads nowhere, and is taken for a border`,
        draft.location,
      );
      draft.node(
        'border',
        {
          name: draft.uniqueName('signal', `${origin}.${end & 1 ? 'end' : 'start'}`, draft.location),
          location: draft.location,
        },
        [end],
      );
    }
  }
}

export function readRailml3(root: Xml, infrastructure: Xml): LayoutReading {
  const reader = new Railml3(root, infrastructure);
  return { draft: reader.draft, table: reader.table() };
}
