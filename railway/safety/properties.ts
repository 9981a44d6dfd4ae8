// What must never happen on the railway, place by place.

import { type Circuit, LOW, not, type Literal } from '../../checker/circuit/circuit.js';
import { groupBy } from '../../io/groups.js';
import type { Section } from '../layout/layout.js';
import { type Moment, type Railway, valueOf } from './railway.js';

export interface Hazard {
  /** True in a step in which it happens. */
  readonly signal: Literal;
  readonly text: string;
  readonly section: Section;
}

export function atLeastTwo(circuit: Circuit, signals: readonly Literal[]): Literal {
  let [one, two] = [LOW, LOW];
  for (const signal of signals) [one, two] = [circuit.or(one, signal), circuit.or(two, circuit.and(one, signal))];
  return two;
}

/** Whether two trains or authorities have a claim on a section. */
export function isContested(railway: Railway, section: Section, moment: Moment): Literal {
  const claims = (railway.entrances.get(section) ?? []).flatMap((way) => [
    railway.offered(way, moment),
    railway.state(way, 'ahead', moment),
  ]);
  return atLeastTwo(railway.circuit, [railway.occupied(section, moment), ...claims]);
}

/** By the name of the property that forbids them. */
export function hazardsOf(railway: Railway): Record<string, Hazard[]> {
  const { circuit, layout } = railway;
  const into = [...groupBy(railway.crossings, ({ to }) => [layout.sectionOf(to)])];
  const overPoints = groupBy(railway.ways.keys(), (way) => [layout.pointsAfter(way) ?? []].flat());
  return {
    'no-collision': into.map(([section, crossings]) => {
      const entering = crossings
        .filter(({ from }) => from === undefined || layout.sectionOf(from) !== section)
        .map(({ signal }) => signal);
      return {
        signal: atLeastTwo(circuit, [railway.occupied(section, 'before'), ...entering]),
        text: `two trains are in ${section.name}`,
        section,
      };
    }),
    'no-points-moving-under-train': [...railway.points].map(([points, { moving }]) => ({
      signal: circuit.and(circuit.or(valueOf(moving, 'before'), moving.next), railway.covers(points, 'after')),
      text: `${points.name} move under a train`,
      section: points.section,
    })),
    'no-run-through': [...overPoints].map(([points, ways]) => {
      const isBlocked = (way: number): Literal =>
        not(circuit.any(layout.connectionsFrom(way).map(({ setting }) => railway.lies(setting, 'before'))));
      return {
        signal: circuit.any(ways.map((way) => circuit.and(railway.leaves.get(way) as Literal, isBlocked(way)))),
        text: `a train runs through ${points.name}, which do not lie for it`,
        section: points.section,
      };
    }),
    'no-train-off-route': into.map(([section, crossings]) => ({
      signal: circuit.any(
        crossings.map(({ to, signal }) => circuit.and(signal, not(railway.granted.get(to) as Literal))),
      ),
      text: `a train leaves its route in ${section.name}`,
      section,
    })),
    'no-authority-overlap': [...railway.entrances.keys()].map((section) => ({
      signal: isContested(railway, section, 'after'),
      text: `two authorities, or an authority and a train, share ${section.name}`,
      section,
    })),
  };
}
