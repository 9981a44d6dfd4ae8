// Reads railML 3.1 and 3.2. The track itself is net elements (railml3-elements.ts) and the relations between them
// (railml3-junctions.ts). This file reads what stands on that track, and the sections that the interlocking part
// declares. Its routes are read in railml3-routes.ts.

import type { Xml } from '../../io/xml.js';
import { Draft, type DraftNode, isFarEnd, type PieceEnd } from '../layout/draft.js';
import type { TrackLine } from '../layout/track-line.js';
import { numberIn, referencesIn } from './attributes.js';
import { drawRailml3 } from './coordinates.js';
import { claimNames, NetElements } from './railml3-elements.js';
import { joinNetElements } from './railml3-junctions.js';
import { interlockingAssets, readRailml3Table } from './railml3-routes.js';
import type { LayoutReading } from './reading.js';

const MINOR_SIGNAL_FUNCTIONS = ['distant', 'repeater'];

export function readRailml3(root: Xml, infrastructure: Xml): LayoutReading {
  return new Railml3Reader(root, infrastructure).read();
}

class Railml3Reader {
  private readonly draft: Draft;
  private readonly netElements: NetElements;
  /** By id in the file, the detectors and ends of track, which can bound a section. */
  private readonly boundsById = new Map<string, DraftNode>();
  /** By id in the file, the names that a route can refer to. */
  private readonly namesById = new Map<string, string>();

  constructor(
    private readonly root: Xml,
    private readonly infrastructure: Xml,
  ) {
    this.draft = new Draft(infrastructure.location);
    this.netElements = new NetElements(infrastructure, this.draft);
  }

  read(): LayoutReading {
    const { draft, root, infrastructure, netElements } = this;
    draft.isDrawn = drawRailml3(root, netElements.lines);
    for (const element of this.functional('trainDetectionElement')) this.readDetector(element);
    this.readSignals();
    for (const element of this.functional('speedSection')) this.readSpeed(element);
    for (const element of infrastructure.descendants('gradientCurve')) this.readGradient(element);
    for (const { location } of this.functional('derailerIS'))
      draft.reportNotModelled('derailers are not modelled', location);
    // Everything that stands along the lines is marked by now, so they can be cut and joined.
    const { looseEnds, leftIsReverse } = joinNetElements(infrastructure, netElements, draft);
    this.closeEnds(looseEnds);
    for (const element of interlockingAssets(root, 'tvdSection')) this.readSection(element);
    this.takeInventory();
    return { draft, table: readRailml3Table(root, { namesById: this.namesById, leftIsReverse }) };
  }

  /** The elements of one name in the functional infrastructure. */
  private functional(name: string): Xml[] {
    return this.infrastructure.first('functionalInfrastructure')?.descendants(name) ?? [];
  }

  private readDetector(element: Xml): void {
    const named = claimNames(this.draft, 'detector', element);
    const { line, position } = this.netElements.spotOf(element, named);
    line.markDetector(named, position, (node) => this.boundsById.set(idOf(element), node));
  }

  /** Main signals are those that the interlocking knows as such; or if it knows none, those for train movements. */
  private readSignals(): void {
    const known = interlockingAssets(this.root, 'signalIL');
    const mainIds = new Set(
      known
        .filter(({ attributes }) => !MINOR_SIGNAL_FUNCTIONS.includes(attributes.function ?? ''))
        .flatMap((signal) => referencesIn(signal, 'refersTo')),
    );
    for (const element of this.functional('signalIS')) {
      const isMain = known.length > 0 ? mainIds.has(idOf(element)) : mayGovernTrains(element);
      if (isMain) this.readMainSignal(element);
      else
        this.draft.reportNotModelled(
          `\`${element.attributes.id}\` is not a main signal, so no route begins or ends at it`,
          element.location,
        );
    }
  }

  private readMainSignal(element: Xml): void {
    const { draft } = this;
    const { location } = element;
    const named = claimNames(draft, 'signal', element);
    const { line, position, direction } = this.netElements.spotOf(element, named);
    this.namesById.set(idOf(element), named.name);
    line.markSignal(named, position, direction !== 'reverse');
    if (direction === 'normal' || direction === 'reverse') return;
    draft.reportGuess(`the signal \`${named.name}\` has no one direction, and is taken for one in each`, location);
    const twin = { name: draft.claimName('signal', `${named.name}.reverse`, location), location };
    line.markSignal(twin, position, false);
  }

  /** A line has one speed throughout, the highest of the speed sections that touch it. */
  private readSpeed(element: Xml): void {
    for (const { speeds } of this.linesUnder(element)) {
      const highest = Math.max(speeds[0]?.value ?? 0, numberIn(element, 'maxSpeed') ?? 0);
      speeds[0] = { position: 0, value: highest || undefined };
    }
  }

  /** Where on its elements a gradient lies, and which way, is not read. It is taken to fall both ways throughout. */
  private readGradient(element: Xml): void {
    const gradient = numberIn(element, 'gradient') ?? 0;
    for (const line of this.linesUnder(element)) line.unplacedGradients.push(gradient, -gradient);
  }

  private linesUnder(element: Xml): TrackLine[] {
    return element.all('linearLocation', 'associatedNetElement').flatMap((part) => this.netElements.lineOf(part) ?? []);
  }

  /** Puts a buffer stop or a border at each end that leads nowhere. */
  private closeEnds(looseEnds: Set<PieceEnd>): void {
    const { draft, netElements } = this;
    // A border may belong to a coarser level, or lie in the middle of the track. It then ends nothing here.
    const borders = this.functional('border').filter((border) => netElements.spotLocationOf(border) !== undefined);
    for (const element of [...this.functional('bufferStop'), ...borders]) {
      const kind = element.name === 'bufferStop' ? 'buffer' : 'border';
      const end = netElements.endNearestTo(element);
      if (looseEnds.has(end)) {
        looseEnds.delete(end);
        const node = draft.addNode(kind, claimNames(draft, 'signal', element), [end]);
        this.boundsById.set(idOf(element), node);
        this.namesById.set(idOf(element), node.name);
      } else if (kind === 'buffer') {
        draft.reportGuess('the track goes on at this buffer stop, so it is left out', element.location);
      }
    }
    for (const end of looseEnds) this.assumeBorderAt(end);
  }

  private assumeBorderAt(end: PieceEnd): void {
    const { draft } = this;
    const { location } = draft;
    const { origin } = draft.pieceAt(end);
    draft.reportGuess(`an end of ${origin} leads nowhere, and is taken for a border`, location);
    const name = draft.claimName('signal', `${origin}.${isFarEnd(end) ? 'end' : 'start'}`, location);
    draft.addNode('border', { name, location }, [end]);
  }

  /** A <tvdSection> is a section for train vacancy detection, given by what bounds it. */
  private readSection(element: Xml): void {
    const named = claimNames(this.draft, 'declared section', element);
    const boundIds = [
      ...referencesIn(element, 'hasDemarcatingTraindetector'),
      ...referencesIn(element, 'hasDemarcatingBufferstop'),
    ];
    this.namesById.set(idOf(element), named.name);
    this.draft.declaredSections.push({ ...named, bounds: boundIds.flatMap((id) => this.boundsById.get(id) ?? []) });
  }

  private takeInventory(): void {
    Object.assign(this.draft.inventory, {
      tracks: this.netElements.all.length,
      switches: this.functional('switchIS').length,
      crossings: this.functional('crossing').length,
      signals: this.functional('signalIS').length,
      detectors: this.functional('trainDetectionElement').length,
      sections: this.draft.declaredSections.length,
      routes: interlockingAssets(this.root, 'route').length,
    });
  }
}

function idOf({ attributes }: Xml): string {
  return attributes.id ?? '';
}

/** A signal says what it is by children such as <isTrainMovementSignal>. One that says nothing may be a main signal. */
function mayGovernTrains({ children }: Xml): boolean {
  const kinds = children.map(({ name }) => name).filter((name) => /^is[A-Z]/.test(name) && name !== 'isValid');
  return kinds.length === 0 || kinds.some((kind) => /TrainMovement|Etcs/.test(kind));
}
