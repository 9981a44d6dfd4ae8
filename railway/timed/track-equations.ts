// Describes a layout's track to the timed model, as equations for the operators that specs/ertms/network* declare:
// the length of each way and what follows it, the path of each route, and where trains come in.

import { InputError } from '../../io/diagnostic.js';
import { groupBy } from '../../io/groups.js';
import { type DirectedTrack, type Layout, opposite } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { liesTerm, nameTerm, setTerm } from './terms.js';
import { unitsOf } from './units.js';

/** Routes by the way on which a train runs up to their entry signal. */
type RoutesByApproach = ReadonlyMap<DirectedTrack, readonly Route[]>;

/** Only the ways that a train can reach are described: those of the routes, and those that lead up to them. */
export function trackEquations(layout: Layout, routes: readonly Route[]): string[] {
  const byApproach = groupBy(routes, ({ entry }) =>
    entry.kind === 'signal' && entry.approach !== undefined ? [entry.approach] : [],
  );
  if (byApproach.size === 0)
    throw new InputError('no route starts at a signal with track before it, so no train can come in', layout.location);
  const ways = [...new Set([...byApproach.keys(), ...routes.flatMap(({ path }) => path.ways)])];
  ways.sort((first, second) => first - second);
  const listTerm = (list: readonly DirectedTrack[]): string => list.map((way) => wayTerm(layout, way)).join(' ');
  return [
    '*** A way is named after its section, its place among the tracks of that, and its direction.',
    ...ways.flatMap((way) => wayEquations(layout, way, byApproach.get(way) ?? [])),
    '',
    ...routes.map(({ id, path }) => `eq path(${nameTerm(id)}) = ${listTerm(path.ways)} .`),
    `eq entrances = ${listTerm(entrancesOf(byApproach))} .`,
  ];
}

/** Trains come in at the signals that no route from another signal leads to. A ring has none, so there any will do. */
function entrancesOf(byApproach: RoutesByApproach): DirectedTrack[] {
  const approaches = [...byApproach.keys()];
  const reached = new Set([...byApproach.values()].flat().map(({ path }) => path.exit.approach));
  const outermost = approaches.filter((way) => !reached.has(way));
  return outermost.length > 0 ? outermost : approaches;
}

/** `routesAhead` are those that start at the signal at the end of the way. */
function wayEquations(layout: Layout, way: DirectedTrack, routesAhead: readonly Route[]): string[] {
  const self = wayTerm(layout, way);
  const track = layout.trackOf(way);
  const equations = [
    `eq section(${self}) = ${nameTerm(track.section.name)} .  eq span(${self}) = ${unitsOf(track)} .`,
    ...onwardEquations(layout, way),
  ];
  const pointsAtEnds = [way, opposite(way)].flatMap((each) => layout.pointsAfter(each)?.name ?? []);
  if (pointsAtEnds.length > 0) equations.push(`eq points-around(${self}) = ${setTerm(pointsAtEnds)} .`);
  if (routesAhead.length > 0) equations.push(`eq routes-from(${self}) = ${setTerm(routesAhead.map(({ id }) => id))} .`);
  return equations;
}

/** What a train meets at the end of a way. */
function onwardEquations(layout: Layout, way: DirectedTrack): string[] {
  const self = wayTerm(layout, way);
  const [first, second] = layout.connectionsFrom(way);
  // A train leaves the model at a border. A buffer stop needs no equation.
  if (first === undefined) return layout.routeEndAt(way)?.kind === 'border' ? [`eq is-last(${self}) = true .`] : [];
  // Facing points choose between two ways.
  const following = second?.setting
    ? `if ${liesTerm(second.setting)} then ${wayTerm(layout, second.to)} else ${wayTerm(layout, first.to)} fi`
    : wayTerm(layout, first.to);
  const equations = [`eq following(${self}, Reversed) = ${following} .`];
  if (first.setting === undefined) return equations;
  // Trailing points lead to one way, and can be passed only if they lie right.
  if (second === undefined) equations.push(`eq passable(${self}, Reversed) = ${liesTerm(first.setting)} .`);
  equations.push(`eq points-after(${self}) = ${nameTerm(first.setting.points.name)} .`);
  return equations;
}

function wayTerm(layout: Layout, way: DirectedTrack): string {
  return nameTerm(layout.nameOf(way));
}
