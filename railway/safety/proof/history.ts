// History latches: for each route and each section of it, "the train that was given this route has yet to get there",
// and "that train is there".
//
// The railway forgets a train's route once it has passed the signal, but a program's locks go by routes. With these
// latches, most of what keeps a program safe can be said in two literals: "this train implies that lock". They only
// watch the railway, and constrain nothing. Owicki and Gries, "An axiomatic proof technique for parallel programs I"
// (1976), call such variables auxiliary.

import { type Clause, type Literal, not } from '../../../checker/circuit/circuit.js';
import { groupBy } from '../../../io/groups.js';
import type { DirectedTrack } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { Railway } from '../model/railway.js';

/** A place on a route, and the latch that says that its train has yet to reach it. */
interface Milestone {
  readonly way: DirectedTrack;
  readonly isAwaited: Literal;
}

/** A history latch that accounts for the state of a way. */
interface WayHistory {
  readonly way: DirectedTrack;
  readonly latch: Literal;
}

function isGiven({ circuit, authorities }: Railway, route: Route): Literal {
  return circuit.and(authorities.passes(route.entry), authorities.shown(route, 'before'));
}

/** The start of each section after the first, and the route's last way. */
function addMilestones(railway: Railway, route: Route): Milestone[] {
  const { circuit, plan, movements } = railway;
  const { ways } = route.path;
  const places = [...new Set([...plan.entrancesAlong(ways), ways[ways.length - 1]])].slice(1);
  return places.map((way) => {
    const latch = circuit.latch(`${route.id} has yet to reach ${plan.layout.nameOf(way)}`, false);
    latch.next = circuit.and(circuit.or(latch.current, isGiven(railway, route)), not(movements.enters(way)));
    return { way, isAwaited: latch.current };
  });
}

/** The train is at the last milestone that it has passed or beyond, and the track from there on is kept for it. */
function guessesOnRoute({ plan, track, points }: Railway, route: Route, milestones: readonly Milestone[]): Clause[] {
  const { ways, connections } = route.path;
  return milestones.flatMap(({ way, isAwaited }, index) => {
    const previous: Milestone | undefined = milestones[index - 1];
    const leg = ways.slice(previous ? ways.indexOf(previous.way) : 0, ways.indexOf(way));
    const fronts = leg.map((each) => track.bit(each, 'front', 'before'));
    const settings = connections.flatMap(({ from, setting }) => (setting && leg.includes(from) ? setting : []));
    const clauses: Clause[] = [
      [not(isAwaited), track.bit(way, 'ahead', 'before')],
      [not(isAwaited), ...(previous ? [previous.isAwaited] : []), ...fronts],
      [
        not(isAwaited),
        ...(previous ? [previous.isAwaited] : []),
        track.occupied(plan.layout.sectionOf(leg[0]), 'before'),
      ],
      ...settings.map((setting) => [not(isAwaited), points.held(setting, 'before')]),
    ];
    return previous ? [...clauses, [not(previous.isAwaited), isAwaited]] : clauses;
  });
}

/** Track that is kept for a train is kept for one that was given a route over it, and has yet to reach the next milestone. */
function waysAwaited({ path }: Route, milestones: readonly Milestone[]): WayHistory[] {
  return milestones.flatMap(({ way: end, isAwaited }, index) => {
    const start = index === 0 ? 0 : path.ways.indexOf(milestones[index - 1].way);
    return path.ways.slice(start + 1, path.ways.indexOf(end) + 1).map((way) => ({ way, latch: isAwaited }));
  });
}

/** Adds a latch for each section of a route: the train that was given the route is in it. Gives it for each way there. */
function addPresence(
  railway: Railway,
  route: Route,
  milestones: readonly Milestone[],
  guesses: Clause[],
): WayHistory[] {
  const { circuit, plan, track, movements } = railway;
  const { layout } = plan;
  return plan.entrancesAlong(route.path.ways).flatMap((entrance) => {
    const section = layout.sectionOf(entrance);
    const isDue = milestones.find(({ way }) => way === entrance)?.isAwaited ?? isGiven(railway, route);
    const comesIn = circuit.and(isDue, movements.enters(entrance));
    const latch = circuit.latch(`${route.id} is in ${section.name}`, false);
    latch.next = circuit.and(circuit.or(latch.current, comesIn), track.occupied(section, 'after'));
    guesses.push([not(latch.current), track.occupied(section, 'before')]);
    const ways = route.path.ways.filter((way) => layout.sectionOf(way) === section);
    return ways.map((way) => ({ way, latch: latch.current }));
  });
}

/** Each way's bit implies one of the history latches that could account for it. */
function accountFor({ plan, track }: Railway, part: 'ahead' | 'train', histories: readonly WayHistory[]): Clause[] {
  const fromBorders = new Set(plan.borders.lines.flatMap(({ ways }) => ways));
  const byWay = groupBy(histories, ({ way }) => (fromBorders.has(way) ? [] : [way]));
  return [...byWay].map(([way, list]) => [not(track.bit(way, part, 'before')), ...list.map(({ latch }) => latch)]);
}

/** Adds the latches to the railway's circuit, and gives the guesses that tie them to its trains. */
export function addHistory(railway: Railway): Clause[] {
  const guesses: Clause[] = [];
  const awaited: WayHistory[] = [];
  const present: WayHistory[] = [];
  for (const route of railway.plan.routes) {
    const milestones = addMilestones(railway, route);
    guesses.push(...guessesOnRoute(railway, route, milestones));
    awaited.push(...waysAwaited(route, milestones));
    present.push(...addPresence(railway, route, milestones, guesses));
  }
  return [...accountFor(railway, 'ahead', awaited), ...accountFor(railway, 'train', present), ...guesses];
}
