// How the pieces of a finished draft hang together: the node at each end, what lies across it, and the regions that the
// detectors divide the track into.

import { required } from '../../io/required.js';
import { bothEndsOf, type Draft, type DraftNode, type PieceEnd, pieceIndexOf } from './draft.js';

/** The indexes of pieces that no detector parts. It will be a section. */
export type Region = readonly number[];

/** A node's kind may change after this is made, but no node or piece may be added. */
export class Adjacency {
  private readonly nodesByEnd: DraftNode[] = [];

  constructor(private readonly draft: Draft) {
    for (const node of draft.nodes) {
      for (const end of node.ends) this.nodesByEnd[end] = node;
    }
  }

  nodeAt(end: PieceEnd): DraftNode {
    return required(this.nodesByEnd[end], 'the node at the end of a piece of track');
  }

  /** The end that meets this one at a joint or a detector. */
  across(end: PieceEnd): PieceEnd {
    const other = this.nodeAt(end).ends.find((each) => each !== end);
    return required(other, 'the track on the other side of a joint');
  }

  nodesOf(pieces: readonly number[]): DraftNode[] {
    return [...new Set(pieces.flatMap(bothEndsOf).map((end) => this.nodeAt(end)))];
  }

  /** The regions as they are with the present detectors. */
  regions(): Region[] {
    const regions: Region[] = [];
    const seen = new Set<number>();
    for (const first of this.draft.pieces.keys()) {
      if (seen.has(first)) continue;
      const region = this.regionAround(first);
      for (const piece of region) seen.add(piece);
      regions.push(region);
    }
    return regions;
  }

  /** Whether a region has no length and no crossing, as between two detectors at one place. */
  isEmpty(region: Region): boolean {
    return (
      region.every((piece) => this.draft.pieces[piece].length === 0) &&
      this.nodesOf(region).every(({ kind }) => kind !== 'crossing')
    );
  }

  private regionAround(first: number): Region {
    const region = new Set([first]);
    // The loop also visits the pieces that it adds.
    for (const piece of region) {
      for (const { kind, ends } of this.nodesOf([piece])) {
        if (kind === 'detector') continue;
        for (const end of ends) region.add(pieceIndexOf(end));
      }
    }
    return [...region];
  }
}
