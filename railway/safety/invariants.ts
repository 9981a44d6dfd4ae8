// Why a correct interlocking is safe, as facts about a state. They are guesses: each is used only if
// induction proves it, so a wrong table loses the proof and gains nothing.

import { HIGH, LOW, not, type Signal } from '../../checker/circuit/circuit.js';
import { grouped } from '../../io/groups.js';
import type { Lock, Locks } from '../interlocking/locks.js';
import { lockName } from '../interlocking/program.js';
import type { Section, Way } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { atLeastTwo, isContested } from './properties.js';
import { type Railway, valueOf } from './railway.js';

function trainInvariants(railway: Railway): Signal[] {
  const { circuit, layout } = railway;
  const now = (way: Way, part: 'front' | 'train' | 'ahead'): Signal => railway.state(way, part, 'before');
  const isActive = (way: Way): Signal => circuit.or(now(way, 'front'), now(way, 'ahead'));
  const passedSignals = new Set(railway.routes.flatMap(({ path }) => path.ways.slice(0, -1)));
  const ofWays = [...railway.ways.keys()].flatMap((way) => {
    const onward = layout
      .passagesFrom(way)
      .map(({ to, setting }) => circuit.and(railway.lies(setting, 'before'), now(to, 'ahead')));
    const back = layout.passagesInto(way).filter(({ from }) => passedSignals.has(from));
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
    const isSet = (route: Route): Signal =>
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

function lockInvariants(railway: Railway, locks: Locks): Signal[] {
  const { circuit, layout, binding } = railway;
  const held = new Map(
    locks.all.map((lock) => [lock, railway.coil(binding.program.variableNamed(lockName(lock)), 'before')]),
  );
  const holds = (list: readonly Lock[] = []): Signal[] => list.map((lock) => held.get(lock) as Signal);
  const isSet = (route: Route): Signal => railway.coil(binding.find('set', route), 'before');
  const own = locks.all.filter(({ kind }) => kind === 'route');
  const waysOf = ({ routes, section }: Lock): Set<Way> =>
    new Set(routes.flatMap(({ path }) => path.ways.filter((way) => layout.sectionOf(way) === section)));
  const over = grouped(own, waysOf);
  const ahead = (section: Section): Signal =>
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
        held.get(lock) as Signal,
        circuit.all(lock.settings.map((setting) => railway.called(setting, 'before'))),
      ),
    ),
    ...[...grouped(own, ({ section }) => [section as Section])].flatMap(([section, list]) => [
      // Routes that do not list each other have locks of their own, and may hold them together where they run alike.
      not(
        atLeastTwo(
          circuit,
          [...grouped(list, ({ use }) => [use]).values()].map((alike) => circuit.any(holds(alike))),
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

export function likelyInvariants(railway: Railway, locks: Locks): Signal[] {
  const guesses = new Set([...lockInvariants(railway, locks), ...trainInvariants(railway)]);
  railway.scan.connectLatches();
  return [...guesses].filter((signal) => signal !== HIGH);
}
