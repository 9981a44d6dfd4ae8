// What must never happen on the railway, place by place, as literals of its circuit.

import { type Circuit, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import { groupBy } from '../../../io/groups.js';
import type { DirectedTrack, Points, Section } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { SafetyProperty } from '../plan/hazards.js';
import type { Moment } from './moment.js';
import type { FrontMove } from './movements.js';
import type { Railway } from './railway.js';

export interface Hazard {
  /** True in a step in which it happens. */
  readonly happens: Literal;
  readonly text: string;
  readonly section: Section;
  /** The points that it is about, if any. */
  readonly points?: Points;
}

function atLeastTwo(circuit: Circuit, literals: readonly Literal[]): Literal {
  let one = LOW;
  let two = LOW;
  for (const literal of literals) {
    two = circuit.or(two, circuit.and(one, literal));
    one = circuit.or(one, literal);
  }
  return two;
}

/** A literal for each train or authority that may have a claim on a section. */
export function claimsOn({ plan, track, authorities }: Railway, section: Section, moment: Moment): Literal[] {
  const entrances = plan.entrances.get(section) ?? [];
  const authorityClaims = entrances.flatMap((way) => [
    authorities.offered(way, moment),
    track.bit(way, 'ahead', moment),
  ]);
  return [track.occupied(section, moment), ...authorityClaims];
}

function movesBySection({ moves, plan }: Railway): [Section, FrontMove[]][] {
  return [...groupBy(moves, ({ to }) => [plan.layout.sectionOf(to)])];
}

function collisions(railway: Railway): Hazard[] {
  const { circuit, plan, track } = railway;
  return movesBySection(railway).map(([section, moves]) => {
    const entering = moves.filter(({ from }) => from === undefined || plan.layout.sectionOf(from) !== section);
    const trains = [track.occupied(section, 'before'), ...entering.map(({ happens }) => happens)];
    return { happens: atLeastTwo(circuit, trains), text: `two trains are in ${section.name}`, section };
  });
}

function pointsMovingUnderTrains({ circuit, points: machines, track }: Railway): Hazard[] {
  return [...machines.states].map(([points, { moving }]) => ({
    happens: circuit.and(circuit.or(moving.current, moving.next), track.covers(points, 'after')),
    text: `${points.name} move under a train`,
    section: points.section,
    points,
  }));
}

function runsThrough({ circuit, plan, movements, points: machines }: Railway): Hazard[] {
  const { layout } = plan;
  const isBlocked = (way: DirectedTrack): Literal =>
    not(circuit.any(layout.connectionsFrom(way).map(({ setting }) => machines.lies(setting, 'before'))));
  const waysByPoints = groupBy(plan.ways, (way) => [layout.pointsAfter(way) ?? []].flat());
  return [...waysByPoints].map(([points, ways]) => ({
    happens: circuit.any(ways.map((way) => circuit.and(movements.leaves(way), isBlocked(way)))),
    text: `a train runs through ${points.name}, which do not lie for it`,
    section: points.section,
    points,
  }));
}

function trainsOffRoute(railway: Railway): Hazard[] {
  const { circuit } = railway;
  return movesBySection(railway).map(([section, moves]) => ({
    happens: circuit.any(moves.map(({ to, happens }) => circuit.and(happens, not(railway.isAuthorised(to))))),
    text: `a train leaves its route in ${section.name}`,
    section,
  }));
}

function overlappingAuthorities(railway: Railway): Hazard[] {
  return [...railway.plan.entrances.keys()].map((section) => ({
    happens: atLeastTwo(railway.circuit, claimsOn(railway, section, 'after')),
    text: `two authorities, or an authority and a train, share ${section.name}`,
    section,
  }));
}

function pointsCalledBothWays({ plan, points: machines }: Railway): Hazard[] {
  return plan.layout.points
    .filter((points) => plan.binding.hasTwoCalls(points))
    .map((points) => ({
      happens: machines.calledBothWays(points, 'after'),
      text: `${points.name} are called both ways`,
      section: points.section,
      points,
    }));
}

/** By the property that forbids them. Points can be called both ways only where they have two coils. */
export function hazardsOf(railway: Railway): Map<SafetyProperty, Hazard[]> {
  const hazards = new Map<SafetyProperty, Hazard[]>([
    ['no-collision', collisions(railway)],
    ['no-points-moving-under-train', pointsMovingUnderTrains(railway)],
    ['no-run-through', runsThrough(railway)],
    ['no-train-off-route', trainsOffRoute(railway)],
    ['no-authority-overlap', overlappingAuthorities(railway)],
  ]);
  const calledBothWays = pointsCalledBothWays(railway);
  if (calledBothWays.length > 0) hazards.set('no-points-called-both-ways', calledBothWays);
  railway.interlocking.scan.connectLatches();
  return hazards;
}

/** A train is about to enter the route, and the track lies for it. Only points that move could stop it after that. */
export function isRouteUsed({ circuit, authorities, signals }: Railway, route: Route): Literal {
  return circuit.and(authorities.shown(route, 'after'), signals.liesFor(route, 'after'));
}
