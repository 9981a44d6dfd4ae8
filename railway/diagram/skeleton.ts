// The first stage of drawing a schematic. Each track is given the direction in which it runs to the right, the cycles
// of that graph are broken, and the rest is cut into chains that follow the normal lie of the points.

import { groupBy } from '../../io/groups.js';
import { type DirectedTrack, forwardWay, isBackward, type Layout, opposite, trackIndexOf } from '../layout/layout.js';

/** A place where tracks meet or end. It has the number of the lowest way that starts there. */
export type NodeId = number;

/** Ways that follow each other from left to right, and are drawn at one height. */
export type TrackChain = readonly DirectedTrack[];

/** Both ways of every track, in the order of their numbers. */
export function allWaysOf(layout: Layout): DirectedTrack[] {
  return layout.tracks.flatMap((_, index) => [forwardWay(index), opposite(forwardWay(index))]);
}

/** By way, the node at which it starts. */
export function startNodesOf(layout: Layout): NodeId[] {
  const startNodes: NodeId[] = [];
  for (const first of allWaysOf(layout)) {
    if (startNodes[first] !== undefined) continue;
    for (const way of waysStartingWith(layout, first)) startNodes[way] = first;
  }
  return startNodes;
}

/** All the ways that start at the same node as one, itself included. */
function waysStartingWith(layout: Layout, first: DirectedTrack): Set<DirectedTrack> {
  const ways = new Set([first]);
  // The loop also visits what it adds.
  for (const way of ways) {
    for (const { from, to } of layout.connectionsFrom(opposite(way))) {
      ways.add(to);
      for (const beside of layout.waysBeside(from, to)) ways.add(beside);
    }
  }
  return ways;
}

export class Skeleton {
  /** By way, the node at which it starts. */
  readonly startNodes: readonly NodeId[];
  /** The ways that are drawn from left to right, in topological order: each comes after all that lead to it. */
  readonly rightward: DirectedTrack[] = [];
  /** The ways that close a cycle, and so must be drawn running back. A track has one way here or in `rightward`. */
  readonly returning = new Set<DirectedTrack>();
  /** The rightward ways as chains. Those of the longest line come first. */
  readonly chains: TrackChain[] = [];
  /** By node, the chain at whose height it is drawn. */
  readonly owners = new Map<NodeId, TrackChain>();

  constructor(readonly layout: Layout) {
    this.startNodes = startNodesOf(layout);
    this.sortTopologically(orientTracks(layout));
    const lines = this.normalLines().sort((first, second) => this.lengthOf(second) - this.lengthOf(first));
    for (const line of lines) this.addChainsOf(line);
    // A node that no chain runs through belongs to the first chain that ends there.
    for (const chain of this.chains) {
      for (const node of this.endsOf(chain)) if (!this.owners.has(node)) this.owners.set(node, chain);
    }
  }

  startOf(way: DirectedTrack): NodeId {
    return this.startNodes[way];
  }

  endOf(way: DirectedTrack): NodeId {
    return this.startNodes[opposite(way)];
  }

  endsOf(chain: TrackChain): [left: NodeId, right: NodeId] {
    return [this.startOf(chain[0]), this.endOf(chain[chain.length - 1])];
  }

  /** In metres. */
  lengthOf(chain: TrackChain): number {
    return chain.reduce((sum, way) => sum + this.layout.trackOf(way).length, 0);
  }

  /** Fills `rightward` and `returning` by depth-first search. It begins at the nodes that no way leads to. */
  private sortTopologically(ways: readonly DirectedTrack[]): void {
    const leaving = groupBy(ways, (way) => [this.startOf(way)]);
    const reached = new Set(ways.map((way) => this.endOf(way)));
    const nodes = [...leaving.keys()];
    const sources = nodes.filter((node) => !reached.has(node));
    const seen = new Set<NodeId>();
    for (const root of [...sources, ...nodes]) if (!seen.has(root)) this.searchFrom(root, leaving, seen);
    this.rightward.reverse();
  }

  /** Adds the ways that leave a node once the node is finished. A long line would be too deep for recursion. */
  private searchFrom(root: NodeId, leaving: ReadonlyMap<NodeId, DirectedTrack[]>, seen: Set<NodeId>): void {
    const stack: { node: NodeId; ways: DirectedTrack[]; next: number }[] = [];
    const onStack = new Set<NodeId>();
    const enter = (node: NodeId): void => {
      seen.add(node);
      onStack.add(node);
      stack.push({ node, ways: leaving.get(node) ?? [], next: 0 });
    };
    enter(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.next === top.ways.length) {
        this.rightward.push(...top.ways.filter((way) => !this.returning.has(way)));
        onStack.delete(top.node);
        stack.pop();
        continue;
      }
      const way = top.ways[top.next];
      top.next++;
      const end = this.endOf(way);
      if (onStack.has(end)) this.returning.add(way);
      else if (!seen.has(end)) enter(end);
    }
  }

  /** Divides the rightward ways into lines, each of which goes on for as long as the points lie normal. */
  private normalLines(): DirectedTrack[][] {
    const unused = new Set(this.rightward);
    const normalAfter = (way: DirectedTrack): DirectedTrack | undefined =>
      this.layout.connectionsFrom(way).find(({ to, setting }) => !setting?.reverse && unused.has(to))?.to;
    const lines: DirectedTrack[][] = [];
    for (const first of this.rightward) {
      if (!unused.has(first)) continue;
      const line: DirectedTrack[] = [];
      for (let way: DirectedTrack | undefined = first; way !== undefined; way = normalAfter(way)) {
        unused.delete(way);
        line.push(way);
      }
      lines.push(line);
    }
    return lines;
  }

  /** At a crossing the longer line goes straight on, so a line is cut at each node that an earlier one runs through. */
  private addChainsOf(line: readonly DirectedTrack[]): void {
    const cuts = [...line.keys()].filter((index) => index === 0 || this.owners.has(this.startOf(line[index])));
    for (const [index, from] of cuts.entries()) {
      const chain = line.slice(from, cuts[index + 1]);
      this.chains.push(chain);
      for (const way of chain.slice(1)) this.owners.set(this.startOf(way), chain);
    }
  }
}

/** Chooses for each track the way that is to run to the right, so that a train never has to turn round in the picture. */
function orientTracks(layout: Layout): DirectedTrack[] {
  const chosen = new Map<number, DirectedTrack>();
  for (const trackIndex of layout.tracks.keys()) {
    if (chosen.has(trackIndex)) continue;
    const part = waysInLineWith(layout, forwardWay(trackIndex));
    const isFlipped = runsLeftward(layout, part, [...chosen.values()]);
    for (const way of part) chosen.set(trackIndexOf(way), isFlipped ? opposite(way) : way);
  }
  return [...chosen.values()];
}

/** One way of each track that is connected to the first, in the direction that agrees with it. */
function waysInLineWith(layout: Layout, first: DirectedTrack): DirectedTrack[] {
  const waysByTrack = new Map([[trackIndexOf(first), first]]);
  // The loop also visits what it adds.
  for (const way of waysByTrack.values()) {
    const after = layout.connectionsFrom(way).map(({ to }) => to);
    const before = layout.connectionsInto(way).map(({ from }) => from);
    for (const other of [...after, ...before]) {
      if (!waysByTrack.has(trackIndexOf(other))) waysByTrack.set(trackIndexOf(other), other);
    }
  }
  return [...waysByTrack.values()];
}

/**
 * Whether a connected part is better drawn the other way round. With coordinates, east is to the right. Without, a part
 * that only crosses the `earlier` ones is taken to carry the opposite traffic, so its signals should face against theirs.
 */
function runsLeftward(layout: Layout, part: readonly DirectedTrack[], earlier: readonly DirectedTrack[]): boolean {
  const eastward = part.reduce((sum, way) => sum + eastwardExtentOf(layout, way), 0);
  if (eastward) return eastward < 0;
  return signalBalanceOf(layout, part) * signalBalanceOf(layout, earlier) > 0;
}

function eastwardExtentOf(layout: Layout, way: DirectedTrack): number {
  const { shape = [] } = layout.trackOf(way);
  const [startX] = shape.at(0) ?? [0];
  const [endX] = shape.at(-1) ?? [0];
  return isBackward(way) ? startX - endX : endX - startX;
}

/** How many more signals face some ways than face their opposites. */
function signalBalanceOf(layout: Layout, ways: readonly DirectedTrack[]): number {
  const endsAtSignal = (way: DirectedTrack): boolean => layout.routeEndAt(way)?.kind === 'signal';
  return ways.filter(endsAtSignal).length - ways.map(opposite).filter(endsAtSignal).length;
}
