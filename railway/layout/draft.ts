// A layout as the readers find it: pieces of track, and nodes that join their ends. Every format is read into this one
// form, and assembly.ts makes a `Layout` of it.

import { type Finding, findingAt } from '../../checker/core/result.js';
import type { Location } from '../../io/text.js';
import type { Point } from './geometry.js';
import type { LayoutFinding } from './layout.js';

/**
 * One end of a piece. It is held as twice the piece's index, plus one for its far end. Only the functions below know
 * that encoding.
 */
export type PieceEnd = number;

export function nearEndOf(pieceIndex: number): PieceEnd {
  return 2 * pieceIndex;
}

/** The other end of the same piece. */
export function otherEndOf(end: PieceEnd): PieceEnd {
  return end ^ 1;
}

export function bothEndsOf(pieceIndex: number): PieceEnd[] {
  const near = nearEndOf(pieceIndex);
  return [near, otherEndOf(near)];
}

/** The index of an end's piece in `Draft.pieces`. */
export function pieceIndexOf(end: PieceEnd): number {
  return end >> 1;
}

export function isFarEnd(end: PieceEnd): boolean {
  return (end & 1) === 1;
}

/** A length of track with nothing on it. Its units are those of a `Track`, and it runs from its near end. */
export interface Piece {
  readonly length: number;
  readonly speed?: number;
  readonly gradients: readonly number[];
  readonly shape?: readonly Point[];
  /** The name of the track or section of the file that it is part of. */
  readonly origin: string;
}

export interface Named {
  readonly name: string;
  /** Other names that a table may use. */
  readonly aliases?: readonly string[];
  readonly location: Location;
}

export type EndPair = readonly [PieceEnd, PieceEnd];

/** Two ends at a node between which a train can run, in either direction. */
export interface Link {
  readonly ends: EndPair;
  /** The position that the points must have for it. Absent if nothing there moves. */
  readonly reverse?: boolean;
}

/** Where the ends of pieces meet. Every end is at one node. */
export interface DraftNode extends Named {
  /** A detector parts two sections, and a joint does not. A crossing may be a diamond, a slip or points. */
  kind: 'joint' | 'detector' | 'crossing' | 'buffer' | 'border';
  readonly ends: readonly PieceEnd[];
  /** Only a crossing has these. */
  readonly links?: readonly Link[];
}

/** Whether a node is points or a slip. */
export function isMovable({ links = [] }: DraftNode): boolean {
  return links.some(({ reverse }) => reverse);
}

export interface DraftSignal extends Named {
  /** The end by which a train that has passed it goes on. */
  into: PieceEnd;
}

/** A section that the file declares, by the nodes that bound it. */
export interface DeclaredSection extends Named {
  readonly bounds: readonly DraftNode[];
}

export class Draft {
  readonly pieces: Piece[] = [];
  readonly nodes: DraftNode[] = [];
  readonly signals: DraftSignal[] = [];
  readonly declaredSections: DeclaredSection[] = [];
  readonly findings: LayoutFinding[] = [];
  /** Guesses on which verdicts depend. */
  readonly assumptions: string[] = [];
  /** How many of each element the file has. */
  readonly inventory: Record<string, number> = {};
  /** Whether each piece's origin is its section. If not, the sections are found from the detectors. */
  hasOwnSections = false;
  /** Whether the pieces' shapes are those of a drawing. If not, they are those of a map. */
  isDrawn = false;
  private readonly takenNames = new Set<string>();

  constructor(readonly location: Location) {}

  pieceAt(end: PieceEnd): Piece {
    return this.pieces[pieceIndexOf(end)];
  }

  /** Gives the new piece's near end. */
  addPiece(piece: Piece): PieceEnd {
    this.pieces.push(piece);
    return nearEndOf(this.pieces.length - 1);
  }

  addNode(kind: DraftNode['kind'], named: Named, ends: readonly PieceEnd[], links?: readonly Link[]): DraftNode {
    const node = { ...named, kind, ends, links };
    this.nodes.push(node);
    return node;
  }

  addPoints(named: Named, toe: PieceEnd, normal: PieceEnd, reverse: PieceEnd): void {
    const links: Link[] = [
      { ends: [toe, normal], reverse: false },
      { ends: [toe, reverse], reverse: true },
    ];
    this.addNode('crossing', named, [toe, normal, reverse], links);
  }

  /** A diamond; or with curves a slip, which is straight when normal. */
  addCrossing(named: Named, straight: readonly EndPair[], curved: readonly EndPair[]): void {
    const isSlip = curved.length > 0;
    const links = [
      ...straight.map((ends) => ({ ends, reverse: isSlip ? false : undefined })),
      ...curved.map((ends) => ({ ends, reverse: true })),
    ];
    this.addNode('crossing', named, straight.flat(), links);
  }

  report(rule: string, severity: Finding['severity'], message: string, location: Location): void {
    this.findings.push({ ...findingAt(location, rule, severity, message), routes: [] });
  }

  /** Warns that the file left something open or had it wrong, and says what was made of it. */
  reportGuess(message: string, location: Location): void {
    this.report('guessed', 'warning', message, location);
  }

  reportNotModelled(message: string, location: Location): void {
    this.report('not-modelled', 'note', message, location);
  }

  /** Makes of an id a name that can stand in a table, and that nothing else of its kind has, and reserves it. */
  claimName(kind: string, id: string | undefined, location: Location): string {
    const base = id?.trim().replace(/[\s,;:#"]+/g, '_') || kind;
    let name = base;
    for (let count = 2; this.takenNames.has(`${kind} ${name}`); count++) name = `${base}.${count}`;
    this.takenNames.add(`${kind} ${name}`);
    if (name !== base && id) {
      const message = `another ${kind} has the id \`${id}\`, so this one is called \`${name}\``;
      this.report('duplicate-id', 'warning', message, location);
    }
    return name;
  }
}
