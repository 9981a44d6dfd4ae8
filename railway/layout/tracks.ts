// Merges the pieces of a draft into the tracks of a layout. Pieces that meet at a plain joint, where there is no
// detector and no signal, are one track.

import { required } from '../../io/required.js';
import type { Adjacency } from './adjacency.js';
import { bothEndsOf, type Draft, isFarEnd, otherEndOf, type Piece, type PieceEnd, pieceIndexOf } from './draft.js';
import { type DirectedTrack, forwardWay, opposite, type Section, type Track } from './layout.js';

/** The pieces of one track in order, each by the end at which a train going forward enters it. */
type Chain = readonly PieceEnd[];

export class MergedTracks {
  readonly tracks: Track[] = [];
  private readonly waysByStart = new Map<PieceEnd, DirectedTrack>();

  constructor(draft: Draft, adjacency: Adjacency, sectionsByPiece: readonly Section[]) {
    for (const chain of chainsOf(draft, adjacency)) {
      const first = chain[0];
      const last = chain[chain.length - 1];
      const way = forwardWay(this.tracks.length);
      this.waysByStart.set(first, way);
      this.waysByStart.set(otherEndOf(last), opposite(way));
      const pieces = chain.map((end) => pieceSeenFrom(end, draft));
      this.tracks.push(trackOf(pieces, sectionsByPiece[pieceIndexOf(first)]));
    }
  }

  /** Whether the end of a piece is also the end of a track. */
  endsTrack(end: PieceEnd): boolean {
    return this.waysByStart.has(end);
  }

  /** The way on which a train leaves the node at this end of a track. */
  leaving(end: PieceEnd): DirectedTrack {
    return required(this.waysByStart.get(end), 'the track that starts at a node');
  }

  /** The way on which a train comes to the node at this end of a track. */
  arriving(end: PieceEnd): DirectedTrack {
    return opposite(this.leaving(end));
  }
}

function chainsOf(draft: Draft, adjacency: Adjacency): Chain[] {
  const signalled = new Set(draft.signals.map(({ into }) => adjacency.nodeAt(into)));
  const isPlain = (end: PieceEnd): boolean => {
    const node = adjacency.nodeAt(end);
    return node.kind === 'joint' && !signalled.has(node);
  };
  const ends = [...draft.pieces.keys()].flatMap(bothEndsOf);
  const chains: Chain[] = [];
  const used = new Set<number>();
  // Chains start at the nodes that are not plain. What is left after those is rings of plain joints, cut anywhere.
  for (const first of [...ends.filter((end) => !isPlain(end)), ...ends]) {
    const chain: PieceEnd[] = [];
    for (let end = first; !used.has(pieceIndexOf(end)); end = adjacency.across(otherEndOf(end))) {
      used.add(pieceIndexOf(end));
      chain.push(end);
      if (!isPlain(otherEndOf(end))) break;
    }
    if (chain.length > 0) chains.push(chain);
  }
  return chains;
}

/** The piece, turned round if need be so that it runs from this end. */
function pieceSeenFrom(end: PieceEnd, draft: Draft): Piece {
  const piece = draft.pieceAt(end);
  if (!isFarEnd(end)) return piece;
  return { ...piece, gradients: piece.gradients.map((gradient) => -gradient), shape: piece.shape?.toReversed() };
}

function trackOf(pieces: readonly Piece[], section: Section): Track {
  const speeds = pieces.flatMap(({ speed }) => speed ?? []);
  return {
    section,
    length: pieces.reduce((sum, { length }) => sum + length, 0),
    speed: speeds.length > 0 ? Math.max(...speeds) : undefined,
    gradients: pieces.flatMap(({ gradients }) => gradients),
    shape: pieces.flatMap(({ shape }) => shape ?? []),
  };
}
