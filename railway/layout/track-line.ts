// railML gives long tracks, and says at what position on them each signal, detector and switch stands. A reader marks
// those positions on a `TrackLine`, which then cuts itself into the pieces of a draft, with a node at each mark.

import { type Draft, type DraftNode, type Named, otherEndOf, type Piece, type PieceEnd } from './draft.js';
import { partByMeasure, type Point } from './geometry.js';

/** In metres: how far beyond the end of its track something may be, for that to count as mere rounding. */
export const POSITION_TOLERANCE = 0.5;

/** Where on a map or a drawing a position of the line is. */
export interface Coordinate {
  readonly position: number;
  readonly point: Point;
}

/** A speed or a gradient, which holds from its position until the next change. */
export interface ProfileChange {
  readonly position: number;
  readonly value: number | undefined;
}

export interface LineEnds {
  readonly start: PieceEnd;
  readonly end: PieceEnd;
}

/** Adds a node to the draft, given the ends of the two pieces that meet at a mark. */
type Placer = (before: PieceEnd, after: PieceEnd) => void;

/** Positions are in metres from its start. */
export class TrackLine {
  readonly speeds: ProfileChange[] = [];
  readonly gradients: ProfileChange[] = [];
  /** Gradients that may be anywhere on it. */
  readonly unplacedGradients: number[] = [];
  /** In order of position. */
  coordinates: readonly Coordinate[] = [];
  private readonly marks: { position: number; place: Placer }[] = [];

  constructor(
    private readonly draft: Draft,
    readonly name: string,
    readonly length: number,
  ) {}

  /** `place` is not called until the line is cut. */
  mark(position: number, place: Placer): void {
    this.marks.push({ position, place });
  }

  markDetector(named: Named, position: number, onPlaced?: (node: DraftNode) => void): void {
    this.mark(position, (before, after) => {
      const node = this.draft.addNode('detector', named, [before, after]);
      onPlaced?.(node);
    });
  }

  markSignal(named: Named, position: number, isForward: boolean): void {
    this.mark(position, (before, after) => {
      this.draft.addNode('joint', named, [before, after]);
      this.draft.signals.push({ ...named, into: isForward ? after : before });
    });
  }

  /** The nearest position that is on the line, with a warning if that is far from the one given. */
  clamp(position: number, { name, location }: Named): number {
    const clamped = Math.max(0, Math.min(this.length, position));
    const excess = Math.abs(clamped - position);
    if (excess > POSITION_TOLERANCE)
      this.draft.reportGuess(
        `\`${name}\` is ${Math.round(excess)} m beyond the end of ${this.name}, and is taken to be at that end`,
        location,
      );
    return clamped;
  }

  /** Adds the pieces and the marks' nodes to the draft. The line's own two ends are left for the caller to join. */
  cut(): LineEnds {
    const marks = this.marks.toSorted(byPosition);
    const cuts = [0, ...marks.map(({ position }) => position), this.length];
    const nearEnds = cuts.slice(1).map((to, index) => this.draft.addPiece(this.pieceBetween(cuts[index], to)));
    for (const [index, { place }] of marks.entries()) place(otherEndOf(nearEnds[index]), nearEnds[index + 1]);
    return { start: nearEnds[0], end: otherEndOf(nearEnds[nearEnds.length - 1]) };
  }

  private pieceBetween(from: number, to: number): Piece {
    const speeds = valuesBetween(this.speeds, from, to);
    const corners = this.coordinates.map(({ point }) => point);
    const measures = this.coordinates.map(({ position }) => position);
    return {
      length: to - from,
      speed: speeds.length > 0 ? Math.max(...speeds) : undefined,
      gradients: [...valuesBetween(this.gradients, from, to), ...this.unplacedGradients],
      shape: corners.length > 1 ? partByMeasure(corners, measures, from, to) : undefined,
      origin: this.name,
    };
  }
}

export function byPosition(first: { readonly position: number }, second: { readonly position: number }): number {
  return first.position - second.position;
}

/** Every value that a profile has somewhere between two positions. */
function valuesBetween(changes: readonly ProfileChange[], from: number, to: number): number[] {
  const sorted = changes.toSorted(byPosition);
  const atStart = sorted.findLast(({ position }) => position <= from);
  const later = sorted.filter(({ position }) => position > from && position < to);
  return [atStart, ...later].flatMap((change) => change?.value ?? []);
}
