// Reads our own layout format, in YAML or JSON. Its sections are made of parts that meet at named joints, and signals
// stand at those joints. schemas/layout-1.json has the shape.

import { InputError } from '../../io/diagnostic.js';
import type { Locate } from '../../io/schema.js';
import { didYouMean } from '../../io/spelling.js';
import type { Location, SourceText } from '../../io/text.js';
import { readYaml } from '../../io/yaml.js';
import { Draft, isMovable, type PieceEnd } from '../layout/draft.js';
import type { Point } from '../layout/geometry.js';
import { parseRow } from '../table/cells.js';
import type { ControlTable } from '../table/table.js';
import { addPart, type EndAtJoint, type SectionPart } from './own-format-parts.js';
import type { LayoutReading } from './reading.js';

/** The rows of a control table by route, each with its cells by column. */
type RoutesInFile = Record<string, Record<string, string | string[]>>;

interface LayoutFile {
  /** For the parts that give none. */
  readonly speed?: number;
  readonly sections: Record<string, SectionPart | SectionPart[]>;
  /** Each stands at a joint, and admits trains into one of the sections there. */
  readonly signals?: Record<string, { at: string; into: string }>;
  readonly borders?: string[];
  readonly buffers?: string[];
  readonly routes?: RoutesInFile;
  readonly naming?: Record<string, string>;
  /** By joint. */
  readonly coordinates?: Record<string, Point>;
}

interface Joint {
  /** Two, or one where the track ends. */
  readonly ends: PieceEnd[];
  /** The part that first names it. */
  readonly location: Location;
}

export function readOwnFormat(source: SourceText): LayoutReading {
  const { value: file, locate } = readYaml<LayoutFile>(source, 'layout-1.json');
  return {
    draft: new OwnFormatReader(file, locate).read(),
    naming: file.naming,
    locateNaming: (role) => locate('naming', role),
    table: file.routes && readRoutes(file.routes, locate),
  };
}

class OwnFormatReader {
  private readonly draft: Draft;
  private readonly coordinates: ReadonlyMap<string, Point>;
  private readonly joints = new Map<string, Joint>();
  /** The joints at which the track ends. */
  private readonly limits = new Map<string, 'border' | 'buffer'>();

  constructor(
    private readonly file: LayoutFile,
    private readonly locate: Locate,
  ) {
    this.draft = new Draft(locate());
    this.coordinates = new Map(Object.entries(file.coordinates ?? {}));
  }

  read(): Draft {
    const { draft, file } = this;
    draft.hasOwnSections = true;
    draft.isDrawn = this.coordinates.size > 0;
    this.addSections();
    this.rejectDuplicatePoints();
    if (draft.isDrawn) this.checkCoordinates();
    this.readLimits('border');
    this.readLimits('buffer');
    for (const [name, joint] of this.joints) this.addJoint(name, joint);
    for (const [name, { at, into }] of Object.entries(file.signals ?? {})) this.addSignal(name, at, into);
    Object.assign(draft.inventory, {
      sections: Object.keys(file.sections).length,
      switches: draft.nodes.filter(isMovable).length,
      signals: draft.signals.length,
    });
    return draft;
  }

  private addSections(): void {
    const { draft, file, coordinates } = this;
    for (const [section, parts] of Object.entries(file.sections)) {
      for (const [index, part] of [parts].flat().entries()) {
        const location = this.locate('sections', section, index);
        const ends = addPart(draft, { speed: file.speed, ...part }, { section, location, coordinates });
        for (const end of ends) this.attach(end, location);
      }
    }
  }

  private attach({ joint: name, end }: EndAtJoint, location: Location): void {
    const joint = this.joints.get(name) ?? { ends: [], location };
    if (joint.ends.length === 2)
      throw new InputError(`a third track meets at the joint \`${name}\`; that needs points`, location);
    joint.ends.push(end);
    this.joints.set(name, joint);
  }

  private rejectDuplicatePoints(): void {
    const names = new Set<string>();
    for (const { name, location } of this.draft.nodes.filter(isMovable)) {
      if (names.has(name))
        throw new InputError(`there are already points \`${name}\``, location, 'Name these with `points`.');
      names.add(name);
    }
  }

  /** There must be coordinates for every joint, and for nothing else. */
  private checkCoordinates(): void {
    for (const name of this.coordinates.keys()) this.requireJoint(name, this.locate('coordinates', name));
    const missing = [...this.joints.keys()].find((name) => !this.coordinates.has(name));
    if (missing !== undefined)
      throw new InputError(
        `the joint \`${missing}\` has no coordinates`,
        this.locate('coordinates'),
        'Give them for every joint, or for none.',
      );
  }

  private readLimits(kind: 'border' | 'buffer'): void {
    const key = `${kind}s` as const;
    for (const [index, name] of (this.file[key] ?? []).entries()) {
      const location = this.locate(key, index);
      if (this.requireJoint(name, location).ends.length > 1 || this.limits.has(name))
        throw new InputError(
          `\`${name}\` cannot be a ${kind}: the track goes on there, or it is listed twice`,
          location,
        );
      this.limits.set(name, kind);
    }
  }

  /** Where two sections meet, there is a train detector. */
  private addJoint(name: string, { ends, location }: Joint): void {
    if (this.isLoose(name)) {
      // A misspelt joint leaves two loose ends, so the other is the likely one.
      const others = [...this.joints.keys()].filter((other) => other !== name && this.isLoose(other));
      throw new InputError(
        `the track ends at \`${name}\`, which is in neither \`borders\` nor \`buffers\``,
        location,
        didYouMean(name, others),
      );
    }
    const kind = this.limits.get(name) ?? (this.sectionsAt(ends).length === 1 ? 'joint' : 'detector');
    this.draft.addNode(kind, { name, location }, ends);
  }

  private addSignal(name: string, at: string, into: string): void {
    const location = this.locate('signals', name);
    const { ends } = this.requireJoint(at, location);
    const leadingIn = ends.filter((end) => this.draft.pieceAt(end).origin === into);
    if (leadingIn.length !== 1)
      throw new InputError(
        `\`${at}\` is not a joint at which \`${into}\` begins`,
        location,
        `It is on ${this.sectionsAt(ends).join(' and ')}.`,
      );
    const limit = this.limits.get(name);
    if (limit !== undefined) throw new InputError(`\`${name}\` is also the name of a ${limit}`, location);
    this.draft.signals.push({ name, location, into: leadingIn[0] });
  }

  private isLoose(name: string): boolean {
    return this.joints.get(name)?.ends.length === 1 && !this.limits.has(name);
  }

  private sectionsAt(ends: readonly PieceEnd[]): string[] {
    return [...new Set(ends.map((end) => this.draft.pieceAt(end).origin))];
  }

  private requireJoint(name: string, location: Location): Joint {
    const joint = this.joints.get(name);
    if (joint === undefined)
      throw new InputError(`no section has the joint \`${name}\``, location, didYouMean(name, this.joints.keys()));
    return joint;
  }
}

/** A cell may be written as one text, as in CSV, or as a list. */
function readRoutes(routes: RoutesInFile, locate: Locate): ControlTable {
  const rows = Object.entries(routes).map(([route, cells]) => {
    const texts = Object.entries(cells).map(([column, cell]) => [column, [cell].flat().join(' ')]);
    return parseRow({ route, ...Object.fromEntries(texts) }, locate('routes', route));
  });
  const hasColumn = (column: string): boolean => Object.values(routes).some((cells) => column in cells);
  return { rows, hasOverlaps: hasColumn('overlap'), hasFlanks: hasColumn('flank'), findings: [] };
}
