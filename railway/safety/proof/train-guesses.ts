// Why trains are safe under any correct interlocking, as facts about a state. They say nothing of the program's inner
// coils. They are guesses: each is used only if induction proves it, so a faulty program loses the proof and gains nothing.

import { type Circuit, type Clause, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import type { DirectedTrack } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import { claimsOn } from '../model/hazards.js';
import type { Railway } from '../model/railway.js';
import type { Entry } from '../plan/plan.js';

/** A clause for each literal: it is not true together with any before it. */
export function atMostOne(circuit: Circuit, literals: readonly Literal[]): Clause[] {
  const clauses: Clause[] = [];
  let anyBefore = LOW;
  for (const literal of literals) {
    clauses.push([not(literal), not(anyBefore)]);
    anyBefore = circuit.or(anyBefore, literal);
  }
  return clauses;
}

/** The track that a train has yet to run over is unbroken, starts at its front, and lies for it. */
function guessesOnWay({ circuit, plan, track, points }: Railway, way: DirectedTrack): Clause[] {
  const { layout } = plan;
  const front = track.bit(way, 'front', 'before');
  const ahead = track.bit(way, 'ahead', 'before');
  const leadsOn = layout
    .connectionsFrom(way)
    .map(({ to, setting }) => circuit.and(points.lies(setting, 'before'), track.bit(to, 'ahead', 'before')));
  const ledHere = layout
    .connectionsInto(way)
    .filter(({ from }) => plan.isRunThrough(from))
    .map(({ from, setting }) => {
      const isActive = circuit.or(track.bit(from, 'front', 'before'), track.bit(from, 'ahead', 'before'));
      return circuit.and(points.lies(setting, 'before'), isActive);
    });
  const onward = plan.stopAt(way) === undefined ? [front, ahead].map((active) => [not(active), ...leadsOn]) : [];
  return [
    [not(front), track.bit(way, 'train', 'before')],
    [not(front), not(ahead)],
    [not(ahead), ...ledHere],
    ...onward,
  ];
}

/** A train is whole: its rear is followed by more of it, unless it is being taken away at a signal or a border. */
function guessOnRear({ circuit, plan, track, points }: Railway, way: DirectedTrack): Clause[] {
  if (plan.stopAt(way) !== undefined) return [];
  const goesOn = plan.layout
    .connectionsFrom(way)
    .map(({ to, setting }) => circuit.and(points.lies(setting, 'before'), track.bit(to, 'train', 'before')));
  return [[not(track.trails(way)), ...goesOn]];
}

/** A committed train is at its signal, and has been shown a route. A signal is clear only for a route. */
function guessesOnEntry({ signals, authorities }: Railway, { end, routes, approach }: Entry): Clause[] {
  const committed = authorities.committed(end, 'before');
  const isThere = approach && authorities.isApproached(approach, (signal) => authorities.committed(signal, 'before'));
  return [
    [not(committed), ...routes.map((route) => authorities.shown(route, 'before'))],
    [not(signals.isClear(end, 'before')), ...routes.map((route) => signals.green(route, 'before'))],
    ...(isThere === undefined ? [] : [[not(committed), isThere]]),
  ];
}

/** A route is shown only to a committed train. A signal is clear for the route that its points lead along. */
export function guessesOnRoute({ plan, signals, authorities, interlocking }: Railway, route: Route): Clause[] {
  const green = signals.green(route, 'before');
  const isSet = plan.binding.has('set', route) ? [[not(green), interlocking.output('set', route, 'before')]] : [];
  return [
    [not(authorities.shown(route, 'before')), authorities.committed(route.entry, 'before')],
    [not(signals.claimsTrackOf(route, 'before')), green],
    ...isSet,
  ];
}

/** The points of a route that is shown, or that a signal is clear for, lie for it and are not called away. */
function guessesOnSettings({ signals, authorities, points }: Railway, route: Route): Clause[] {
  const lies = signals.liesFor(route, 'before');
  const held = route.path.settings.map((setting) => points.held(setting, 'before'));
  const givens = [authorities.shown(route, 'before'), signals.green(route, 'before')];
  return givens.flatMap((given) => [lies, ...held].map((fact) => [not(given), fact]));
}

/** Points do not move under a train, and a committed train is at its signal. */
export function guessesOnPlaces(railway: Railway): Clause[] {
  const { plan, track, points } = railway;
  return [
    ...plan.layout.points.map((each) => [not(track.covers(each, 'before')), points.settled(each, 'before')]),
    ...[...plan.entries.values()].flatMap((entry) => guessesOnEntry(railway, entry)),
  ];
}

/** A section has one train or one authority at most. */
export function guessesOnClaims(railway: Railway): Clause[] {
  const sections = [...railway.plan.entrances.keys()];
  return sections.flatMap((section) => atMostOne(railway.circuit, claimsOn(railway, section, 'before')));
}

export function guessesOnFronts(railway: Railway): Clause[] {
  const { circuit, plan, track } = railway;
  const oneFrontInASection = [...plan.waysIn.values()].flatMap((ways) =>
    atMostOne(
      circuit,
      ways.map((way) => track.bit(way, 'front', 'before')),
    ),
  );
  return [...plan.ways.flatMap((way) => guessesOnWay(railway, way)), ...oneFrontInASection];
}

export function trainGuesses(railway: Railway): Clause[] {
  const { routes, ways } = railway.plan;
  return [
    ...routes.flatMap((route) => [...guessesOnRoute(railway, route), ...guessesOnSettings(railway, route)]),
    ...guessesOnPlaces(railway),
    ...guessesOnClaims(railway),
    ...guessesOnFronts(railway),
    ...ways.flatMap((way) => guessOnRear(railway, way)),
  ];
}
