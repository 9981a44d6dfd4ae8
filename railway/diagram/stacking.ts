// Chooses the heights of a schematic's horizontal lines, here called lanes. They are first put in an order from top to
// bottom in which few branches cross them, and then packed as close to the main line as that order allows.
// The order is found by sifting: each lane in turn is taken out, and put back where it costs least. See Matuszewski,
// Schönfeld and Molitor, "Using sifting for k-layer straightline crossing minimization" (1999).

import { groupBy } from '../../io/groups.js';

/** A horizontal line of track, from one x to another. */
export interface Lane {
  readonly left: number;
  readonly right: number;
  /** How far below the main line the file's coordinates put it, if there are any. */
  readonly offset?: number;
}

/** A branch from one lane to another, at some x. */
export interface LaneLink {
  readonly lanes: readonly [Lane, Lane];
  readonly x: number;
}

/** Three lanes, of which `middle` may or may not come to lie between the other two. */
export interface LaneTriple {
  readonly first: Lane;
  readonly middle: Lane;
  readonly last: Lane;
}

/** What it costs if the middle lane does lie between the others. A negative cost is a reward. */
interface Constraint extends LaneTriple {
  readonly cost: number;
}

/** The same with each lane's rank in the present order. */
type RankedConstraint = Readonly<Record<keyof Constraint, number>>;

/** Stands for the rank of the lane that is being sifted. */
const SIFTED = -1;
const SIFTING_PASSES = 3;
/** Beyond this many lanes sifting would take seconds, and they stay in the order given. */
const MAX_LANES_SIFTED = 1000;
/** Lanes whose ends come within this many pixels do not share a level. */
const CLEARANCE = 30;

/**
 * A whole level for each lane, counted downwards from that of the first, which is the main line. In each of the
 * `crossings`, the middle lane should lie between the others.
 */
export function levelsOf(
  lanes: readonly Lane[],
  links: readonly LaneLink[],
  crossings: readonly LaneTriple[],
): Map<Lane, number> {
  const order = lanes.length > MAX_LANES_SIFTED ? lanes : new Sifting(lanes, links, crossings).run();
  const mainRank = order.indexOf(lanes[0]);
  const levels = new Map<Lane, number>();
  packOutwards(order.slice(mainRank), 1, levels);
  packOutwards(order.slice(0, mainRank).reverse(), -1, levels);
  return levels;
}

/** Puts each lane just beyond all the lanes so far that it overlaps. `side` is 1 for downwards, and -1 for upwards. */
function packOutwards(lanes: readonly Lane[], side: 1 | -1, levels: Map<Lane, number>): void {
  for (const lane of lanes) {
    let distance = 0;
    for (const [other, level] of levels) if (overlap(lane, other)) distance = Math.max(distance, side * level + 1);
    levels.set(lane, side * distance);
  }
}

function overlap(first: Lane, second: Lane): boolean {
  return first.left < second.right + CLEARANCE && second.left < first.right + CLEARANCE;
}

/** A link would cross each other lane that spans its x, if that lane lay between its two ends. */
function crossingCostsOf({ lanes: [first, last], x }: LaneLink, lanes: readonly Lane[]): Constraint[] {
  return lanes
    .filter((lane) => lane !== first && lane !== last && lane.left <= x && x <= lane.right)
    .map((middle) => ({ first, middle, last, cost: 1 }));
}

class Sifting {
  private readonly constraintsByLane: ReadonlyMap<Lane, Constraint[]>;
  private readonly linksByLane: ReadonlyMap<Lane, LaneLink[]>;
  /** From top to bottom. It starts as the file's coordinates have it. Without those, the first pass fills it. */
  private readonly order: Lane[];

  constructor(
    private readonly lanes: readonly Lane[],
    links: readonly LaneLink[],
    crossings: readonly LaneTriple[],
  ) {
    const constraints = [
      ...links.flatMap((link) => crossingCostsOf(link, lanes)),
      ...crossings.map((triple) => ({ ...triple, cost: -1 })),
    ];
    this.constraintsByLane = groupBy(constraints, ({ first, middle, last }) => [first, middle, last]);
    this.linksByLane = groupBy(links, (link) => link.lanes);
    const isSurveyed = lanes.some(({ offset }) => offset);
    this.order = isSurveyed ? lanes.toSorted((first, second) => (first.offset ?? 0) - (second.offset ?? 0)) : [];
  }

  /** The lanes from top to bottom. */
  run(): Lane[] {
    const turns = this.lanesBreadthFirst();
    for (let pass = 0; pass < SIFTING_PASSES; pass++) for (const lane of turns) this.sift(lane);
    return this.order;
  }

  private neighboursOf(lane: Lane): Lane[] {
    const links = this.linksByLane.get(lane) ?? [];
    return links.flatMap((link) => link.lanes.filter((other) => other !== lane));
  }

  /** In this order, every lane but the first of a connected part comes after one of its neighbours. */
  private lanesBreadthFirst(): Set<Lane> {
    const visited = new Set<Lane>();
    for (const root of this.lanes) {
      if (visited.has(root)) continue;
      const part = new Set([root]);
      // The loop also visits what it adds.
      for (const lane of part) {
        visited.add(lane);
        for (const neighbour of this.neighboursOf(lane)) part.add(neighbour);
      }
    }
    return visited;
  }

  /** Moves a lane to the place where it costs least. Among equals, it takes the one nearest to its home. */
  private sift(lane: Lane): void {
    const { order } = this;
    const formerPlace = order.indexOf(lane);
    if (formerPlace >= 0) order.splice(formerPlace, 1);
    const ranks = new Map(order.map((other, rank) => [other, rank]));
    const home = formerPlace >= 0 ? formerPlace : this.placeBelowNeighbour(lane, ranks);
    const constraints = this.rankedConstraintsOn(lane, ranks);
    const costs = Array.from({ length: order.length + 1 }, (_, place) => {
      // This is always less than the cost of one crossing.
      const tieBreak = Math.abs(place - home) / (2 * this.lanes.length);
      return costAt(place, constraints, tieBreak);
    });
    order.splice(costs.indexOf(Math.min(...costs)), 0, lane);
  }

  private placeBelowNeighbour(lane: Lane, ranks: ReadonlyMap<Lane, number>): number {
    const neighbourRanks = this.neighboursOf(lane).flatMap((neighbour) => ranks.get(neighbour) ?? []);
    return (neighbourRanks[0] ?? 0) + 1;
  }

  /** The constraints on a lane whose other two lanes are already in the order. */
  private rankedConstraintsOn(lane: Lane, ranks: ReadonlyMap<Lane, number>): RankedConstraint[] {
    const rankOf = (other: Lane): number | undefined => (other === lane ? SIFTED : ranks.get(other));
    const ranked: RankedConstraint[] = [];
    for (const constraint of this.constraintsByLane.get(lane) ?? []) {
      const first = rankOf(constraint.first);
      const middle = rankOf(constraint.middle);
      const last = rankOf(constraint.last);
      if (first === undefined || middle === undefined || last === undefined) continue;
      ranked.push({ first, middle, last, cost: constraint.cost });
    }
    return ranked;
  }
}

/** The cost of putting the sifted lane just above the one whose rank is `place`. */
function costAt(place: number, constraints: readonly RankedConstraint[], baseCost: number): number {
  const heightOf = (rank: number): number => (rank === SIFTED ? place - 0.5 : rank);
  let total = baseCost;
  for (const { first, middle, last, cost } of constraints) {
    const liesBetween = (heightOf(middle) - heightOf(first)) * (heightOf(last) - heightOf(middle)) > 0;
    if (liesBetween) total += cost;
  }
  return total;
}
