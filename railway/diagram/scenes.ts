// Turns a trace of a layout's check into scenes for its diagram: where the trains and their authorities are at each
// step, and the state of the sections, routes and points. The untimed and the timed model name their variables in
// different ways, so each has its own reading.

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
import type { RailwayElement, RailwayRole } from '../interlocking/roles.js';
import { type DirectedTrack, forwardWay, type Layout, opposite } from '../layout/layout.js';
import type { Route } from '../table/routes.js';
import { KILOMETRES_PER_HOUR_PER_UNIT, SECONDS_PER_TICK, unitsOf } from '../timed/units.js';
import { type Scene, stretch, type Stretch, type TrainView } from './diagram.js';

/** The variables of one subject of a trace, such as a train. */
type Attributes = ReadonlyMap<string, Value>;

/** Finds the stretches that a train covers, from the ways under it. Both run from its rear to its front. */
type BodyFinder = (under: readonly DirectedTrack[], train: Attributes) => Stretch[];

/** What the timed model's interlocking holds, each as a list of names. */
interface InterlockingState {
  /** The variables of its program that are true. */
  readonly logic: readonly string[];
  readonly occupied: readonly string[];
  readonly reversed: readonly string[];
  readonly moving: readonly string[];
}

// The untimed model says only which tracks a train is on. Its ends are drawn at these fractions of the outer two.
const REAR_FRACTION = 0.25;
const FRONT_FRACTION = 0.85;

/** Makes the scenes of traces on one layout. */
export class SceneBuilder {
  private readonly waysByName: ReadonlyMap<string, DirectedTrack>;
  /** By the name of a section, one way for each of its tracks. */
  private readonly waysBySection: ReadonlyMap<string, DirectedTrack[]>;

  constructor(
    private readonly layout: Layout,
    private readonly routes: readonly Route[],
    private readonly binding: Binding,
  ) {
    const forwardWays = layout.tracks.map((_, index) => forwardWay(index));
    const allWays = forwardWays.flatMap((way) => [way, opposite(way)]);
    this.waysByName = new Map(allWays.map((way) => [layout.nameOf(way), way]));
    this.waysBySection = groupBy(forwardWays, (way) => [layout.sectionOf(way).name]);
  }

  /** One scene for each step. Only the steps of the timed model have a time. */
  scenesOf(trace: Trace): Scene[] {
    const trainLength = trace.constants?.['train-length'] ?? 0;
    return Array.from(variablesOf(trace), (variables, index) => {
      const { time } = trace.steps[index];
      return time === undefined ? this.untimedScene(variables) : this.timedScene(variables, time, trainLength);
    });
  }

  private untimedScene(variables: Variables): Scene {
    const endangered = listedNames(variables.get(''), 'endangered');
    const inConflict = new Set([...endangered, ...this.contestedSections(variables)]);
    return {
      trains: this.trainViews(variables, untimedBody),
      conflicts: this.wholeSections([...inConflict]),
      occupied: elementsWith(variables, 'section', 'state', 'occupied'),
      set: elementsWith(variables, 'route', 'state', 'set'),
      clear: elementsWith(variables, 'route', 'state', 'clear'),
      reversed: elementsWith(variables, 'points', 'lie', 'reverse'),
      moving: elementsWith(variables, 'points', 'lie', 'moving'),
    };
  }

  private timedScene(variables: Variables, ticks: number, trainLength: number): Scene {
    const state = interlockingStateIn(variables);
    const trains = this.trainViews(variables, (under, train) =>
      this.timedBody(under, Number(train.get('position')), trainLength),
    );
    const crashed = trains.filter(({ name }) => variables.get(name)?.get('fault') !== 'sound');
    const clear = this.routes.filter((route) => this.isClear(route, state));
    const set = this.routes.filter((route) => !this.isClear(route, state) && this.isOn('set', route, state));
    return {
      time: ticks * SECONDS_PER_TICK,
      trains,
      conflicts: [...this.wholeSections(this.contestedSections(variables)), ...crashed.flatMap(({ body }) => body)],
      occupied: state.occupied,
      set: set.map(({ id }) => id),
      clear: clear.map(({ id }) => id),
      reversed: state.reversed,
      moving: state.moving,
    };
  }

  /** The stretches under a train whose front is `position` into the last of its ways. All is in the model's units. */
  private timedBody(under: readonly DirectedTrack[], position: number, trainLength: number): Stretch[] {
    const body: Stretch[] = [];
    // Going back from the front, this is how far the front is from the start of each way.
    let front = position;
    for (const [index, way] of under.toReversed().entries()) {
      const wayLength = unitsOf(this.layout.trackOf(way));
      const isLeading = index === 0;
      if (!isLeading) front += wayLength;
      const rear = front - trainLength;
      if (isLeading || rear < wayLength) body.push(stretch(way, rear / wayLength, front / wayLength));
    }
    return body.reverse();
  }

  private isOn(role: RailwayRole, element: RailwayElement, { logic }: InterlockingState): boolean {
    const terminals = this.binding.terminalsOf(role, element);
    return terminals.some(({ variable, isNegated }) => logic.includes(variable.name) !== isNegated);
  }

  /** Where the program does not tell which of a signal's routes is clear, the lie of the points does. */
  private isClear(route: Route, state: InterlockingState): boolean {
    const { reversed, moving } = state;
    if (!this.binding.clearingRoles(route).every(({ role, element }) => this.isOn(role, element, state))) return false;
    if (this.binding.tellingRole(route) !== undefined) return true;
    return route.path.settings.every(
      ({ points, reverse }) => reversed.includes(points.name) === reverse && !moving.includes(points.name),
    );
  }

  /** The trains that are on the layout. They are the subjects that have ways under them. */
  private trainViews(variables: Variables, findBody: BodyFinder): TrainView[] {
    const views: TrainView[] = [];
    for (const [name, train] of variables) {
      const under = this.listedWays(train, 'under');
      if (under.length === 0) continue;
      const body = findBody(under, train);
      const [leadingWay, , front] = body[body.length - 1];
      const speed = train.get('speed');
      views.push({
        name,
        body,
        authority: [stretch(leadingWay, front, 1), ...this.listedWays(train, 'ahead').map(wholeWay)],
        speed: typeof speed === 'number' ? speed * KILOMETRES_PER_HOUR_PER_UNIT : undefined,
      });
    }
    return views;
  }

  /** The names of the sections that two trains are in, or may enter. */
  private contestedSections(variables: Variables): string[] {
    const claimantsBySection = groupBy(variables.values(), (train) => {
      const claimed = [...this.listedWays(train, 'under'), ...this.listedWays(train, 'ahead')];
      return new Set(claimed.map((way) => this.layout.sectionOf(way).name));
    });
    return [...claimantsBySection].filter(([, claimants]) => claimants.length > 1).map(([section]) => section);
  }

  private listedWays(train: Attributes, attribute: string): DirectedTrack[] {
    return listedNames(train, attribute).flatMap((name) => this.waysByName.get(name) ?? []);
  }

  private wholeSections(names: readonly string[]): Stretch[] {
    return names.flatMap((name) => this.waysBySection.get(name) ?? []).map(wholeWay);
  }
}

function wholeWay(way: DirectedTrack): Stretch {
  return [way, 0, 1];
}

function untimedBody(under: readonly DirectedTrack[]): Stretch[] {
  return under.map((way, index) => {
    const from = index === 0 ? REAR_FRACTION : 0;
    const to = index === under.length - 1 ? FRONT_FRACTION : 1;
    return stretch(way, from, to);
  });
}

/** The names in an attribute that is a set or a list. There are none if it is absent. */
function listedNames(attributes: Attributes | undefined, attribute: string): string[] {
  return elementsOf(attributes?.get(attribute)).map(String);
}

/**
 * The names of the sections, routes or points whose attribute has some value. The untimed model's subjects are a kind
 * and a name, as in `route A-B`.
 */
function elementsWith(variables: Variables, kind: string, attribute: string, value: string): string[] {
  const prefix = `${kind} `;
  return [...variables]
    .filter(([subject, attributes]) => subject.startsWith(prefix) && attributes.get(attribute) === value)
    .map(([subject]) => subject.slice(prefix.length));
}

function interlockingStateIn(variables: Variables): InterlockingState {
  const interlocking = variables.get('interlocking');
  return {
    logic: listedNames(interlocking, 'logic'),
    occupied: listedNames(interlocking, 'occupied'),
    reversed: listedNames(interlocking, 'reversed'),
    moving: listedNames(interlocking, 'moving'),
  };
}

/**
 * In the timed model the interlocking is read and written directly, as if by wire, so the trace has no messages to or
 * from it. This makes them up from the changes between scenes, for the sequence chart.
 */
export function wiredMessages(scenes: readonly Scene[]): Message[] {
  return scenes.flatMap((scene, step) => (step === 0 ? [] : messagesBetween(scenes[step - 1], scene, step)));
}

function messagesBetween(before: Scene, after: Scene, step: number): Message[] {
  const message = (from: string, to: string, text: string): Message => ({ text, from, to, sent: step, received: step });
  const occupied = added(before.occupied, after.occupied);
  const requested = added(setOrClearRoutes(before), setOrClearRoutes(after));
  const cleared = added(before.clear ?? [], after.clear ?? []);
  return [
    ...occupied.map((section) => message('track', 'interlocking', `${section} occupied`)),
    ...requested.map((route) => message('controller', 'interlocking', `request ${route}`)),
    ...cleared.map((route) => message('interlocking', 'rbc', `${route} clear`)),
  ];
}

function setOrClearRoutes({ set = [], clear = [] }: Scene): string[] {
  return [...set, ...clear];
}

function added(before: readonly string[], after: readonly string[]): string[] {
  return after.filter((name) => !before.includes(name));
}
