// What a trace of the railway shows: the state of each route, signal, points and section, and the events of a step.

import { type Literal, not } from '../../../checker/circuit/circuit.js';
import type { Points, RouteEnd, Section } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { FrontMove } from '../model/movements.js';
import type { Railway } from '../model/railway.js';
import type { Entry } from '../plan/plan.js';

export type FactSubject =
  | { readonly kind: 'route'; readonly route: Route }
  | { readonly kind: 'signal'; readonly signal: RouteEnd }
  | { readonly kind: 'points'; readonly points: Points }
  | { readonly kind: 'section'; readonly section: Section };

export interface Fact {
  readonly about: FactSubject;
  readonly subject: string;
  readonly attribute: string;
  /** After a step, it has the value of the first case that is true, or else `otherwise`. */
  readonly cases: readonly { readonly value: string; readonly when: Literal }[];
  readonly otherwise: string;
  /** Its value before the first step, if that is not `otherwise`. */
  readonly initial?: string;
}

export interface RailwayEvent {
  readonly text: string;
  readonly happens: Literal;
  readonly isByController?: boolean;
}

function routeFact({ signals, interlocking }: Railway, route: Route): Fact {
  const cases = [
    { value: 'clear', when: signals.green(route, 'after') },
    { value: 'set', when: interlocking.output('set', route, 'after') },
  ];
  return {
    about: { kind: 'route', route },
    subject: `route ${route.id}`,
    attribute: 'state',
    cases,
    otherwise: 'unset',
  };
}

/** A signal is shown by its routes. It needs a fact of its own only for when it is clear for none of them. */
function signalFact({ circuit, signals }: Railway, { end, routes }: Entry): Fact {
  const isForARoute = circuit.any(routes.map((route) => signals.green(route, 'after')));
  const cases = [{ value: 'clear for no route', when: circuit.and(signals.isClear(end, 'after'), not(isForARoute)) }];
  const about = { kind: 'signal', signal: end } as const;
  return { about, subject: `signal ${end.name}`, attribute: 'aspect', cases, otherwise: 'as its routes' };
}

function pointsFact(railway: Railway, points: Points): Fact {
  const { moving, reverse } = railway.points.stateOf(points);
  return {
    about: { kind: 'points', points },
    subject: `points ${points.name}`,
    attribute: 'lie',
    cases: [
      { value: 'moving', when: moving.next },
      { value: 'reverse', when: reverse.next },
    ],
    otherwise: 'normal',
    initial: reverse.initial ? 'reverse' : undefined,
  };
}

function sectionFact({ circuit, plan, track }: Railway, section: Section): Fact {
  const isAhead = circuit.any((plan.waysIn.get(section) ?? []).map((way) => track.bit(way, 'ahead', 'after')));
  const cases = [
    { value: 'occupied', when: track.occupied(section, 'after') },
    { value: 'authorised', when: isAhead },
  ];
  const about = { kind: 'section', section } as const;
  return { about, subject: `section ${section.name}`, attribute: 'state', cases, otherwise: 'clear' };
}

export function factsOf(railway: Railway): Fact[] {
  const { routes, entries, layout, binding } = railway.plan;
  const withCoils = [...entries.values()].filter(({ end }) => binding.hasSignalCoil(end));
  return [
    ...routes.map((route) => routeFact(railway, route)),
    ...withCoils.map((entry) => signalFact(railway, entry)),
    ...layout.points.map((points) => pointsFact(railway, points)),
    ...layout.sections.map((section) => sectionFact(railway, section)),
  ];
}

function eventsAtEntry({ circuit, authorities, arrivals }: Railway, { end, berth }: Entry): RailwayEvent[] {
  const wasCommitted = authorities.committed(end, 'before');
  const isCommitted = authorities.committed(end, 'after');
  const passes = authorities.passes(end);
  const arrival = (text: string, events: typeof arrivals.turnsUp): RailwayEvent[] => {
    const happens = berth === undefined ? undefined : events.get(berth);
    return happens === undefined ? [] : [{ text, happens }];
  };
  return [
    ...arrival(`a train turns up at ${end.name}`, arrivals.turnsUp),
    ...arrival(`a train turns back to face ${end.name}`, arrivals.turnsBack),
    { text: `a train sees ${end.name} clear`, happens: circuit.and(isCommitted, not(wasCommitted)) },
    { text: `a train passes ${end.name}`, happens: passes },
    { text: `a train stops at ${end.name}`, happens: circuit.all([wasCommitted, not(isCommitted), not(passes)]) },
  ];
}

/** A move past a signal, or from outside, is told as an event at that entry. */
function eventsOfMove({ plan }: Railway, { from, to, happens }: FrontMove): RailwayEvent[] {
  const { layout } = plan;
  if (from === undefined || plan.stopAt(from) !== undefined) return [];
  const section = layout.sectionOf(to);
  if (layout.sectionOf(from) !== section) return [{ text: `a train enters ${section.name}`, happens }];
  const points = layout.pointsAfter(from);
  return [{ text: points ? `a train runs over ${points.name}` : `a train runs on in ${section.name}`, happens }];
}

/** A button that serves several routes is called by its own name. An input with no role is too. */
function eventsOfController({ circuit, plan, interlocking }: Railway): RailwayEvent[] {
  const { binding, program, table } = plan;
  const ofButtons = (['request', 'cancel'] as const).flatMap((role) => {
    const firstVariables = table.map((route) => binding.terminalsOf(role, route)[0]?.variable);
    return table
      .map((route, index): RailwayEvent => {
        const variable = firstVariables[index];
        const isShared =
          variable !== undefined && firstVariables.indexOf(variable) !== firstVariables.lastIndexOf(variable);
        const text = isShared ? `${role} by ${variable.name}` : `${role} ${route.id}`;
        return { text, happens: circuit.all(interlocking.buttons(role, route)), isByController: true };
      })
      .filter((_, index) => firstVariables[index] !== undefined);
  });
  const free = program.variables.filter((variable) => variable.role === 'input' && !binding.isBound(variable));
  return [
    ...ofButtons,
    ...free.map((each) => ({ text: `${each.name} is on`, happens: interlocking.scan.startOf(each) })),
  ];
}

export function eventsOf(railway: Railway): RailwayEvent[] {
  const { arrivals, plan, moves } = railway;
  return [
    ...[...arrivals.comesIn].map(([{ border }, happens]) => ({
      text: `a train comes in from ${border.name}`,
      happens,
    })),
    ...[...plan.entries.values()].flatMap((entry) => eventsAtEntry(railway, entry)),
    ...moves.flatMap((move) => eventsOfMove(railway, move)),
    ...eventsOfController(railway),
  ];
}
