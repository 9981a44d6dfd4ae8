// Why a correct interlocking is safe, as facts about a state. They are guesses: each is used only if
// induction proves it, so a wrong table loses the proof and gains nothing.

import { HIGH, LOW, not, type Literal } from '../../checker/circuit/circuit.js';
import { groupBy } from '../../io/groups.js';
import type { SubRoute, SubRoutes } from '../interlocking/sub-routes.js';
import { lockName } from '../interlocking/program.js';
import type { Section, DirectedTrack } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { atLeastTwo, isContested } from './properties.js';
import { type Railway, valueOf } from './railway.js';

function trainInvariants(railway: Railway): Literal[] {
  const { circuit, layout } = railway;
  const now = (way: DirectedTrack, part: 'front' | 'train' | 'ahead'): Literal => railway.state(way, part, 'before');
  const isActive = (way: DirectedTrack): Literal => circuit.or(now(way, 'front'), now(way, 'ahead'));
  const passedSignals = new Set(railway.routes.flatMap(({ path }) => path.ways.slice(0, -1)));
  const ofWays = [...railway.ways.keys()].flatMap((way) => {
    const onward = layout
      .connectionsFrom(way)
      .map(({ to, setting }) => circuit.and(railway.lies(setting, 'before'), now(to, 'ahead')));
    const back = layout.connectionsInto(way).filter(({ from }) => passedSignals.has(from));
    return [
      circuit.implies(now(way, 'front'), circuit.and(now(way, 'train'), not(now(way, 'ahead')))),
      railway.stopAt(way) === undefined ? circuit.implies(isActive(way), circuit.any(onward)) : HIGH,
      circuit.implies(
        now(way, 'ahead'),
        circuit.any(back.map(({ from, setting }) => circuit.and(railway.lies(setting, 'before'), isActive(from)))),
      ),
    ];
  });
  const oneFront = [...railway.waysIn.values()].map((ways) =>
    not(
      atLeastTwo(
        circuit,
        ways.map((way) => now(way, 'front')),
      ),
    ),
  );
  const ofPoints = layout.points.map((points) =>
    circuit.implies(railway.covers(points, 'before'), railway.settled(points, 'before')),
  );
  const ofSignals = [...railway.entries].flatMap(([post, { committed, routes }]) => {
    const berth = railway.berthOf(post);
    const shown = routes.map((route) => valueOf(railway.shown.get(route), 'before'));
    const isSet = (route: Route): Literal =>
      railway.binding.find('set', route) ? railway.coil(railway.binding.find('set', route), 'before') : HIGH;
    return [
      circuit.and(
        circuit.same(valueOf(committed, 'before'), circuit.any(shown)),
        berth === undefined ? HIGH : circuit.implies(valueOf(committed, 'before'), now(berth, 'front')),
      ),
      ...routes.map((route, index) =>
        circuit.implies(
          circuit.or(shown[index], railway.green(route, 'before')),
          circuit.and(isSet(route), railway.liesFor(route, 'before')),
        ),
      ),
    ];
  });
  const uncontested = [...railway.entrances.keys()].map((section) => not(isContested(railway, section, 'before')));
  return [...ofPoints, ...ofSignals, ...uncontested, ...ofWays, ...oneFront];
}

function lockInvariants(railway: Railway, locks: SubRoutes): Literal[] {
  const { circuit, layout, binding } = railway;
  const held = new Map(
    locks.all.map((lock) => [lock, railway.coil(binding.program.variableNamed(lockName(lock)), 'before')]),
  );
  const holds = (list: readonly SubRoute[] = []): Literal[] => list.map((lock) => held.get(lock) as Literal);
  const isSet = (route: Route): Literal => railway.coil(binding.find('set', route), 'before');
  const own = locks.all.filter(({ kind }) => kind === 'route');
  const waysOf = ({ routes, section }: SubRoute): Set<DirectedTrack> =>
    new Set(routes.flatMap(({ path }) => path.ways.filter((way) => layout.sectionOf(way) === section)));
  const over = groupBy(own, waysOf);
  const ahead = (section: Section): Literal =>
    circuit.any((railway.entrances.get(section) ?? []).map((way) => railway.state(way, 'ahead', 'before')));
  return [
    ...railway.routes.map((route) =>
      circuit.implies(
        isSet(route),
        circuit.all(holds(locks.byRoute.get(route)?.filter(({ kind }) => kind === 'route'))),
      ),
    ),
    ...own.map((lock) =>
      circuit.implies(
        held.get(lock) as Literal,
        circuit.all(lock.settings.map((setting) => railway.called(setting, 'before'))),
      ),
    ),
    ...[...groupBy(own, ({ section }) => [section as Section])].flatMap(([section, list]) => [
      // Routes that do not list each other have locks of their own, and may hold them together where they run alike.
      not(
        atLeastTwo(
          circuit,
          [...groupBy(list, ({ use }) => [use]).values()].map((alike) => circuit.any(holds(alike))),
        ),
      ),
      circuit.implies(circuit.any(list.map(({ routes }) => circuit.any(routes.map(isSet)))), not(ahead(section))),
    ]),
    ...[...railway.ways.keys()].map((way) => {
      const isRunning = circuit.or(
        railway.state(way, 'ahead', 'before'),
        railway.stopAt(way) ? LOW : railway.state(way, 'front', 'before'),
      );
      return circuit.implies(isRunning, circuit.any(holds(over.get(way))));
    }),
  ];
}

export function likelyInvariants(railway: Railway, locks: SubRoutes): Literal[] {
  const guesses = new Set([...lockInvariants(railway, locks), ...trainInvariants(railway)]);
  railway.scan.connectLatches();
  return [...guesses].filter((signal) => signal !== HIGH);
}
