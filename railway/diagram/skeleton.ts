// A layout as a directed graph that runs from left to right, cut into lines that follow the normal lie of its points.

import { groupBy } from '../../io/groups.js';
import type { Layout, DirectedTrack } from '../layout/layout.js';

/** Ways that follow each other, and are drawn at one height. */
export type Chain = readonly DirectedTrack[];

/** By way: the place at which it starts. */
export function startsOf(layout: Layout): number[] {
  const starts: number[] = [];
  for (let first = 0; first < 2 * layout.tracks.length; first++) {
    if (starts[first] !== undefined) continue;
    const meeting = new Set([first]);
    for (const way of meeting) {
      starts[way] = first;
      for (const { from, to } of layout.connectionsFrom(way ^ 1))
        for (const other of [to, ...layout.waysBeside(from, to)]) meeting.add(other);
    }
  }
  return starts;
}

export class Skeleton {
  readonly starts: readonly number[];
  /** One way of each track, each after all that lead to it. */
  readonly rightward: DirectedTrack[] = [];
  /** Those that close a circle, and so run back. */
  readonly returning = new Set<DirectedTrack>();
  /** The longest first. */
  readonly chains: Chain[] = [];
  /** By place: the chain whose height it has. */
  readonly owners = new Map<number, Chain>();

  constructor(readonly layout: Layout) {
    this.starts = startsOf(layout);
    this.sort(this.oriented());
    const unowned = (place: number): boolean => !this.owners.has(place);
    const lengthOf = (chain: Chain): number => chain.reduce((sum, way) => sum + layout.trackOf(way).length, 0);
    for (const line of this.lines().sort((first, second) => lengthOf(second) - lengthOf(first))) {
      // At a crossing, the longer line goes straight on.
      const cuts = [...line.keys()].filter((index) => index === 0 || !unowned(this.starts[line[index]]));
      for (const chain of cuts.map((from, index) => line.slice(from, cuts[index + 1]))) {
        this.chains.push(chain);
        for (const way of chain.slice(1)) this.owners.set(this.starts[way], chain);
      }
    }
    for (const chain of this.chains)
      for (const end of this.endsOf(chain)) if (unowned(end)) this.owners.set(end, chain);
  }

  endOf(way: DirectedTrack): number {
    return this.starts[way ^ 1];
  }

  endsOf(chain: Chain): [number, number] {
    return [this.starts[chain[0]], this.endOf(chain[chain.length - 1])];
  }

  /** With coordinates, east is to the right. Without, a line that only crosses another is taken to run against it. */
  private oriented(): DirectedTrack[] {
    const { layout } = this;
    const chosen = new Map<number, DirectedTrack>();
    const eastward = (way: DirectedTrack): number => {
      const shape = layout.trackOf(way).shape ?? [];
      return ((shape.at(-1)?.[0] ?? 0) - (shape[0]?.[0] ?? 0)) * (way & 1 ? -1 : 1);
    };
    const signalled = (way: DirectedTrack): number =>
      Number(layout.routeEndAt(way)?.kind === 'signal') - Number(layout.routeEndAt(way ^ 1)?.kind === 'signal');
    for (const track of layout.tracks.keys()) {
      if (chosen.has(track)) continue;
      const part = new Map([[track, 2 * track]]);
      for (const way of part.values()) {
        const next = layout.connectionsFrom(way).map(({ to }) => to);
        for (const other of [...next, ...layout.connectionsInto(way).map(({ from }) => from)])
          if (!part.has(other >> 1)) part.set(other >> 1, other);
      }
      const sum = (ways: Map<number, DirectedTrack>, of: (way: DirectedTrack) => number): number =>
        [...ways.values()].reduce((total, way) => total + of(way), 0);
      const flip = Number((sum(part, eastward) || -sum(part, signalled) * sum(chosen, signalled)) < 0);
      for (const [each, way] of part) chosen.set(each, way ^ flip);
    }
    return [...chosen.values()];
  }

  /** Depth first, without recursion. */
  private sort(ways: readonly DirectedTrack[]): void {
    const leaving = groupBy(ways, (way) => [this.starts[way]]);
    const reached = new Set(ways.map((way) => this.endOf(way)));
    const places = [...leaving.keys()];
    const [open, seen] = [new Set<number>(), new Set<number>()];
    for (const root of [...places.filter((place) => !reached.has(place)), ...places]) {
      const stack = seen.has(root) ? [] : [{ place: root, next: 0 }];
      while (stack.length > 0) {
        const top = stack[stack.length - 1];
        const own = leaving.get(top.place) ?? [];
        for (const set of [seen, open]) set.add(top.place);
        const way = own[top.next++];
        if (way === undefined) {
          this.rightward.push(...own.filter((each) => !this.returning.has(each)));
          open.delete(top.place);
          stack.pop();
        } else if (open.has(this.endOf(way))) this.returning.add(way);
        else if (!seen.has(this.endOf(way))) stack.push({ place: this.endOf(way), next: 0 });
      }
    }
    this.rightward.reverse();
  }

  private lines(): DirectedTrack[][] {
    const left = new Set(this.rightward);
    const normalAfter = (way: DirectedTrack): DirectedTrack | undefined =>
      this.layout.connectionsFrom(way).find(({ to, setting }) => !setting?.reverse && left.has(to))?.to;
    return this.rightward.flatMap((first) => {
      const line: DirectedTrack[] = [];
      for (let way: DirectedTrack | undefined = first; way !== undefined && left.delete(way); way = normalAfter(way))
        line.push(way);
      return line.length > 0 ? [line] : [];
    });
  }
}
