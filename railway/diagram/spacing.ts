// The horizontal positions of a schematic's nodes, in pixels. Each track is a spring that may be stretched beyond its
// least width, but never squeezed. The nodes are first packed to the left, and then eased to share out the slack.

import { groupBy } from '../../io/groups.js';
import { required } from '../../io/required.js';
import { type DirectedTrack, type Layout, opposite } from '../layout/layout.js';
import type { NodeId, Skeleton } from './skeleton.js';

/** The width of a diagonal that goes up or down by one level. */
export const DIAGONAL_WIDTH = 40;
/** The width of the level track at the end of a branch, for a signal to stand by. */
export const LEAD_WIDTH = 22;

const MIN_TRACK_WIDTH = 22;
const MAX_TRACK_WIDTH = 150;
/** A small layout is stretched towards this width, by at most this factor. */
const FULL_WIDTH = 1000;
const MAX_STRETCH = 2;
const EASING_ROUNDS = 300;

/** A track between its left and its right node. */
interface Spring {
  readonly from: NodeId;
  readonly to: NodeId;
  readonly width: number;
}

export class NodeSpacing {
  private readonly xByNode: Map<NodeId, number>;

  constructor(skeleton: Skeleton) {
    this.xByNode = new Map(skeleton.startNodes.map((node) => [node, 0]));
    const springs = skeleton.rightward.map((way) => ({
      from: skeleton.startOf(way),
      to: skeleton.endOf(way),
      width: leastWidthOf(skeleton.layout, way),
    }));
    this.packLeft(springs);
    this.ease(springs);
    this.fitToPage();
  }

  xOf(node: NodeId): number {
    return required(this.xByNode.get(node), "a node's position");
  }

  /** One pass is enough, because the springs are in topological order. */
  private packLeft(springs: readonly Spring[]): void {
    for (const { from, to, width } of springs) this.xByNode.set(to, Math.max(this.xOf(to), this.xOf(from) + width));
  }

  /** Moves one node at a time to where it would rest, in sweeps that go leftwards and rightwards in turn. */
  private ease(springs: readonly Spring[]): void {
    const springsByNode = [...groupBy(springs, ({ from, to }) => [from, to])];
    for (let round = 0; round < EASING_ROUNDS; round++) {
      springsByNode.reverse();
      for (const [node, attached] of springsByNode) this.xByNode.set(node, this.restingX(node, attached));
    }
  }

  /** The mean of where its springs want a node, as far as that squeezes none of them. A short spring is stiffer. */
  private restingX(node: NodeId, attached: readonly Spring[]): number {
    let leftmost = -Infinity;
    let rightmost = Infinity;
    let weightedSum = 0;
    let totalWeight = 0;
    for (const { from, to, width } of attached) {
      const comesFromLeft = to === node;
      const wanted = comesFromLeft ? this.xOf(from) + width : this.xOf(to) - width;
      if (comesFromLeft) leftmost = Math.max(leftmost, wanted);
      else rightmost = Math.min(rightmost, wanted);
      weightedSum += wanted / width ** 2;
      totalWeight += 1 / width ** 2;
    }
    return Math.max(leftmost, Math.min(rightmost, weightedSum / totalWeight));
  }

  private fitToPage(): void {
    const xs = [...this.xByNode.values()];
    const left = xs.reduce((least, x) => Math.min(least, x));
    const right = xs.reduce((most, x) => Math.max(most, x));
    const stretch = Math.max(1, Math.min(MAX_STRETCH, FULL_WIDTH / (right - left)));
    for (const [node, x] of this.xByNode) this.xByNode.set(node, (x - left) * stretch);
  }
}

/** It grows with the root of the track's length. The reverse leg of points also needs room for a diagonal. */
function leastWidthOf(layout: Layout, way: DirectedTrack): number {
  const isBranch = [way, opposite(way)].some((each) => layout.connectionsFrom(each)[0]?.setting?.reverse);
  const floor = isBranch ? DIAGONAL_WIDTH + LEAD_WIDTH : MIN_TRACK_WIDTH;
  return Math.min(MAX_TRACK_WIDTH, Math.max(floor, 5 * Math.sqrt(layout.trackOf(way).length)));
}
