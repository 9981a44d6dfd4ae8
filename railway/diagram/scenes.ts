// What is where on a layout at each step of a trace, from the variables of the untimed or the timed model.

import {
  elementsOf,
  type Message,
  type Trace,
  type Value,
  type Variables,
  variablesOf,
} from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import type { Binding } from '../interlocking/binding.js';
import type { Layout, DirectedTrack } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { KILOMETRES_PER_HOUR_PER_UNIT, SECONDS_PER_TICK, unitsOf } from '../timed/units.js';
import { type Scene, stretch, type Stretch, type TrainView } from './diagram.js';

type Attributes = ReadonlyMap<string, Value> | undefined;

/** The untimed model says only which tracks a train is on, so its ends are drawn this far into them. */
const [REAR, FRONT] = [0.25, 0.85];

const namesIn = (attributes: Attributes, name: string): string[] => elementsOf(attributes?.get(name)).map(String);
const whole = (way: DirectedTrack): Stretch => [way, 0, 1];

export class Stage {
  private readonly waysByName: ReadonlyMap<string, DirectedTrack>;
  private readonly waysIn: ReadonlyMap<string, DirectedTrack[]>;

  constructor(
    private readonly layout: Layout,
    private readonly routes: readonly Route[],
    private readonly binding: Binding,
  ) {
    const ways = layout.tracks.map((_, track) => 2 * track);
    this.waysByName = new Map(ways.flatMap((way) => [way, way + 1]).map((way) => [layout.nameOf(way), way]));
    this.waysIn = groupBy(ways, (way) => [layout.sectionOf(way).name]);
  }

  scenesOf(trace: Trace): Scene[] {
    return Array.from(variablesOf(trace), (variables, index) => {
      const { time } = trace.steps[index];
      return time === undefined
        ? this.untimed(variables)
        : this.timed(variables, time, trace.constants?.['train-length'] ?? 0);
    });
  }

  private untimed(variables: Variables): Scene {
    const having = (kind: string, attribute: string, value: string): string[] =>
      [...variables].flatMap(([subject, attributes]) =>
        subject.startsWith(`${kind} `) && attributes.get(attribute) === value ? subject.slice(kind.length + 1) : [],
      );
    const last = (ways: readonly DirectedTrack[], index: number): boolean => index === ways.length - 1;
    return {
      trains: this.trains(variables, (under) =>
        under.map((way, index) => stretch(way, index === 0 ? REAR : 0, last(under, index) ? FRONT : 1)),
      ),
      conflicts: this.wholeSections([
        ...new Set([...namesIn(variables.get(''), 'endangered'), ...this.contested(variables)]),
      ]),
      occupied: having('section', 'state', 'occupied'),
      set: having('route', 'state', 'set'),
      clear: having('route', 'state', 'clear'),
      reversed: having('points', 'lie', 'reverse'),
      moving: having('points', 'lie', 'moving'),
    };
  }

  private timed(variables: Variables, ticks: number, trainLength: number): Scene {
    const { layout, binding, routes } = this;
    const [logic, occupied, reversed, moving] = ['logic', 'occupied', 'reversed', 'moving'].map((name) =>
      namesIn(variables.get('interlocking'), name),
    );
    const trains = this.trains(variables, (under, attributes) => {
      let front = Number(attributes?.get('position'));
      return under
        .toReversed()
        .flatMap((way, index) => {
          const span = unitsOf(layout.trackOf(way));
          const to = index === 0 ? front : (front += span);
          return to - trainLength < span || index === 0 ? [stretch(way, (to - trainLength) / span, to / span)] : [];
        })
        .reverse();
    });
    const isClear = (route: Route): boolean =>
      binding.clearing(route).every(({ name }) => logic.includes(name)) &&
      (binding.tellsRoute(route) ||
        route.path.settings.every(
          ({ points, reverse }) => reversed.includes(points.name) === reverse && !moving.includes(points.name),
        ));
    const crashes = trains.filter(({ name }) => variables.get(name)?.get('fault') !== 'sound');
    return {
      time: ticks * SECONDS_PER_TICK,
      trains,
      conflicts: [...this.wholeSections(this.contested(variables)), ...crashes.flatMap(({ body }) => body)],
      occupied,
      set: routes.flatMap((route) =>
        !isClear(route) && logic.includes(binding.find('set', route)?.name ?? '') ? route.id : [],
      ),
      clear: routes.filter(isClear).map(({ id }) => id),
      reversed,
      moving,
    };
  }

  private trains(
    variables: Variables,
    bodyOf: (under: readonly DirectedTrack[], attributes: Attributes) => Stretch[],
  ): TrainView[] {
    return [...variables].flatMap(([name, attributes]) => {
      const under = this.ways(attributes, 'under');
      if (under.length === 0) return [];
      const body = bodyOf(under, attributes);
      const [way, , front] = body[body.length - 1];
      const speed = attributes.get('speed');
      return {
        name,
        body,
        authority: [stretch(way, front, 1), ...this.ways(attributes, 'ahead').map(whole)],
        speed: typeof speed === 'number' ? speed * KILOMETRES_PER_HOUR_PER_UNIT : undefined,
      };
    });
  }

  /** The sections that two trains are in, or may enter. */
  private contested(variables: Variables): string[] {
    const sectionsOf = (attributes: Attributes): string[] =>
      ['under', 'ahead'].flatMap((name) => this.ways(attributes, name)).map((way) => this.layout.sectionOf(way).name);
    const claims = groupBy(variables.values(), (attributes) => new Set(sectionsOf(attributes)));
    return [...claims].flatMap(([section, claimants]) => (claimants.length > 1 ? section : []));
  }

  private ways(attributes: Attributes, name: string): DirectedTrack[] {
    return namesIn(attributes, name).flatMap((each) => this.waysByName.get(each) ?? []);
  }

  private wholeSections(names: readonly string[]): Stretch[] {
    return names.flatMap((name) => this.waysIn.get(name) ?? []).map(whole);
  }
}

/** In the timed model the interlocking is read and written directly. This shows that among the messages. */
export function wiredMessages(scenes: readonly Scene[]): Message[] {
  return scenes.flatMap((scene, step) => {
    const news = (of: (each: Scene) => readonly string[] | undefined): string[] =>
      step === 0 ? [] : (of(scene) ?? []).filter((name) => !of(scenes[step - 1])?.includes(name));
    const exchanges = [
      ...news(({ occupied }) => occupied).map((name) => ['track', 'interlocking', `${name} occupied`]),
      ...news(({ set = [], clear = [] }) => [...set, ...clear]).map((id) => [
        'controller',
        'interlocking',
        `request ${id}`,
      ]),
      ...news(({ clear }) => clear).map((id) => ['interlocking', 'rbc', `${id} clear`]),
    ];
    return exchanges.map(([from, to, text]) => ({ text, from, to, sent: step, received: step }));
  });
}
