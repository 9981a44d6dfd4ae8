// Track as the readers find it: pieces, and nodes that join their ends.

import { type Finding, findingAt } from '../../checker/core/result.js';
import type { Location } from '../../io/text.js';
import { partByMeasure, type Point } from './geometry.js';
import type { LayoutFinding } from './layout.js';

/** Twice the number of a piece, plus one for its far end. */
export type End = number;

export interface Piece {
  readonly length: number;
  readonly speed?: number;
  readonly gradients: readonly number[];
  readonly shape?: readonly Point[];
  /** The track or section of the file that it is part of. */
  readonly origin: string;
}

export interface Named {
  readonly name: string;
  /** Other names that a table may use. */
  readonly aliases?: readonly string[];
  readonly location: Location;
}

export interface Node extends Named {
  /** A crossing may be a diamond, a slip or points. */
  kind: 'joint' | 'detector' | 'crossing' | 'buffer' | 'border';
  readonly ends: readonly End[];
  /** Of a crossing. */
  readonly ways?: readonly { readonly ends: readonly [End, End]; readonly reverse?: boolean }[];
}

export interface DraftSignal extends Named {
  /** The end by which a train that has passed it goes on. */
  into: End;
}

/** A section that the file declares, by the nodes that bound it. */
export interface DeclaredSection extends Named {
  readonly bounds: readonly Node[];
}

export interface Coordinate {
  readonly position: number;
  readonly point: Point;
}

export class Draft {
  readonly pieces: Piece[] = [];
  readonly nodes: Node[] = [];
  readonly signals: DraftSignal[] = [];
  readonly declaredSections: DeclaredSection[] = [];
  readonly findings: LayoutFinding[] = [];
  /** Guesses on which verdicts depend. */
  readonly assumptions: string[] = [];
  /** How many of each element the file has. */
  readonly inventory: Record<string, number> = {};
  /** Whether each piece's origin is its section. */
  hasOwnSections = false;
  /** Whether the pieces' shapes are those of a drawing. If not, they are those of a map. */
  isDrawn = false;
  private readonly taken = new Set<string>();

  constructor(readonly location: Location) {}

  /** Gives its near end. */
  piece(piece: Piece): End {
    return 2 * (this.pieces.push(piece) - 1);
  }

  node(kind: Node['kind'], named: Named, ends: readonly End[], ways?: Node['ways']): Node {
    return this.nodes[this.nodes.push({ ...named, kind, ends, ways }) - 1];
  }

  points(named: Named, toe: End, normal: End, reverse: End): Node {
    return this.node(
      'crossing',
      named,
      [toe, normal, reverse],
      [
        { ends: [toe, normal], reverse: false },
        { ends: [toe, reverse], reverse: true },
      ],
    );
  }

  /** A diamond, or with curves a slip. */
  crossing(named: Named, straight: readonly (readonly [End, End])[], curved: readonly (readonly [End, End])[]): Node {
    const reverse = curved.length > 0 ? false : undefined;
    return this.node('crossing', named, straight.flat(), [
      ...straight.map((ends) => ({ ends, reverse })),
      ...curved.map((ends) => ({ ends, reverse: true })),
    ]);
  }

  report(rule: string, severity: Finding['severity'], message: string, location: Location): void {
    this.findings.push({ ...findingAt(location, rule, severity, message), routes: [] });
  }

  /** A name that can stand in a table, and that nothing else of its kind has. */
  uniqueName(kind: string, id: string | undefined, location: Location): string {
    const base = id?.trim().replace(/[\s,;:#"]+/g, '_') || kind;
    let name = base;
    for (let count = 2; this.taken.has(`${kind} ${name}`); count++) name = `${base}.${count}`;
    this.taken.add(`${kind} ${name}`);
    if (name !== base && id)
      this.report(
        'duplicate-id',
        'warning',
        `another ${kind} has the id \`${id}\`, so this one is called \`${name}\``,
        location,
      );
    return name;
  }
}

/** A stretch of a file's track, cut into pieces at whatever stands on it. */
export class Line {
  private readonly marks: { position: number; place: (before: End, after: End) => void }[] = [];
  /** Each holds from its position on. */
  readonly speeds: { position: number; value: number | undefined }[] = [];
  readonly gradients: { position: number; value: number | undefined }[] = [];
  /** Those that may be anywhere on it. */
  readonly unplacedGradients: number[] = [];
  /** In order of position. */
  coordinates: readonly Coordinate[] = [];

  constructor(
    private readonly draft: Draft,
    readonly name: string,
    readonly length: number,
  ) {}

  mark(position: number, place: (before: End, after: End) => void): void {
    this.marks.push({ position, place });
  }

  detector(named: Named, position: number, onPlaced?: (node: Node) => void): void {
    this.mark(position, (before, after) => {
      const node = this.draft.node('detector', named, [before, after]);
      onPlaced?.(node);
    });
  }

  signal(named: Named, position: number, isForward: boolean): void {
    this.mark(position, (before, after) => {
      this.draft.node('joint', named, [before, after]);
      this.draft.signals.push({ ...named, into: isForward ? after : before });
    });
  }

  /** On the line, with a warning if it had to be moved. */
  within(position: number, { name, location }: Named): number {
    const clamped = Math.max(0, Math.min(this.length, position));
    if (Math.abs(clamped - position) > 0.5)
      this.draft.report(
        'guessed',
        'warning',
        `\`${name}\` is ${Math.round(Math.abs(clamped - position))} m beyond the end of ${this.name}, and is taken to be at that end`,
        location,
      );
    return clamped;
  }

  /** Makes the pieces, and gives the line's own two ends. */
  cut(): [End, End] {
    const marks = this.marks.toSorted((first, second) => first.position - second.position);
    const positions = [0, ...marks.map(({ position }) => position), this.length];
    const [corners, measures] = [
      this.coordinates.map(({ point }) => point),
      this.coordinates.map(({ position }) => position),
    ];
    const ends = positions.slice(1).map((to, index) => {
      const from = positions[index];
      const valuesOn = (changes: Line['speeds']): number[] => {
        const sorted = changes.toSorted((first, second) => first.position - second.position);
        return [
          sorted.findLast(({ position }) => position <= from),
          ...sorted.filter(({ position }) => position > from && position < to),
        ].flatMap((change) => change?.value ?? []);
      };
      const [speeds, gradients] = [valuesOn(this.speeds), valuesOn(this.gradients)];

      return this.draft.piece({
        length: to - from,
        speed: speeds.length > 0 ? Math.max(...speeds) : undefined,
        gradients: [...gradients, ...this.unplacedGradients],
        shape: corners.length > 1 ? partByMeasure(corners, measures, from, to) : undefined,
        origin: this.name,
      });
    });
    marks.forEach(({ place }, index) => place(ends[index] + 1, ends[index + 1]));
    return [ends[0], ends[ends.length - 1] + 1];
  }
}
