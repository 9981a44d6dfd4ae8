// Any number of trains on a layout, worked by a ladder program, as one circuit. In a step, trains and points move as
// the last scan allows, and then the program scans. Trains follow the track, and know nothing of the table.

import { Circuit, HIGH, type Latch, LOW, not, type Literal } from '../../checker/circuit/circuit.js';
import type { Budget } from '../../checker/core/budget.js';
import { groupBy } from '../../io/groups.js';
import type { Variable } from '../../ladder/model/program.js';
import { ScanCircuit } from '../../ladder/translation/scan-circuit.js';
import { booleanScan } from '../../ladder/translation/translation.js';
import type { Binding } from '../interlocking/binding.js';
import type { Layout, Connection, Points, RouteEnd, Section, Setting, DirectedTrack } from '../layout/layout.js';
import type { Route } from '../table/routes.js';

/** Before a step, and after it. */
export type Moment = 'before' | 'after';

export function valueOf(latch: Latch | undefined, moment: Moment): Literal {
  return latch === undefined ? LOW : moment === 'before' ? 2 * latch.node : latch.next;
}

export interface WayState {
  /** A train's front is on it; any part of a train is; a train that has passed its signal has yet to reach it. */
  readonly front: Latch;
  readonly train: Latch;
  readonly ahead: Latch;
  readonly advances: Literal;
}

export interface EntryState {
  /** A train has seen the signal clear, and may pass it whatever it shows next. */
  readonly committed: Latch;
  readonly arrives: Literal;
  readonly routes: readonly Route[];
}

export class Railway {
  readonly circuit: Circuit;
  readonly scan: ScanCircuit;
  readonly ways = new Map<DirectedTrack, WayState>();
  readonly waysIn: ReadonlyMap<Section, DirectedTrack[]>;
  readonly pointsIn: ReadonlyMap<Section, Points[]>;
  readonly points = new Map<Points, { readonly reverse: Latch; readonly moving: Latch; readonly finishes: Literal }>();
  readonly entries = new Map<RouteEnd, EntryState>();
  /** The route that the committed train has been shown. */
  readonly shown = new Map<Route, Latch>();
  /** By section: the ways by which routes come into it. */
  readonly entrances: ReadonlyMap<Section, DirectedTrack[]>;
  /** What happens in the step. */
  readonly leaves = new Map<DirectedTrack, Literal>();
  readonly appears = new Map<DirectedTrack, Literal>();
  readonly passes = new Map<RouteEnd, Literal>();
  readonly crossings: { readonly from?: DirectedTrack; readonly to: DirectedTrack; readonly signal: Literal }[] = [];
  readonly granted = new Map<DirectedTrack, Literal>();
  private readonly routesOver: ReadonlyMap<DirectedTrack, Route[]>;
  private readonly greens = { before: new Map<Route, Literal>(), after: new Map<Route, Literal>() };
  private readonly offers = { before: new Map<DirectedTrack, Literal>(), after: new Map<DirectedTrack, Literal>() };
  private readonly exits: ReadonlySet<RouteEnd>;
  private readonly fed = new Map<Variable | undefined, Literal>();

  constructor(
    readonly layout: Layout,
    readonly routes: readonly Route[],
    readonly binding: Binding,
    budget: Budget,
  ) {
    const circuit = (this.circuit = new Circuit(budget));
    this.scan = new ScanCircuit(circuit, (variable) => this.fed.get(variable));
    this.routesOver = groupBy(routes, ({ path }) => path.ways);
    this.exits = new Set(routes.map(({ path }) => path.exit));
    const firstWays = ({ path: { ways } }: Route): DirectedTrack[] =>
      ways.filter((way, index) => index === 0 || layout.sectionOf(way) !== layout.sectionOf(ways[index - 1]));
    this.entrances = groupBy(new Set(routes.flatMap(firstWays)), (way) => [layout.sectionOf(way)]);
    const latch = (name: string): Latch => circuit.latch(name, false);
    for (const [post, own] of groupBy(routes, ({ entry }) => [entry]))
      this.entries.set(post, {
        committed: latch(`${post.name} committed`),
        arrives: circuit.input(`${post.name} arrival`),
        routes: own,
      });
    const reached = new Set(
      [...this.entries.keys()].flatMap((post) => [this.berthOf(post) ?? [], post.beyond as DirectedTrack].flat()),
    );
    for (const way of reached) for (const { to } of layout.connectionsFrom(way)) reached.add(to);
    for (const way of reached)
      this.ways.set(way, {
        front: latch(`${layout.nameOf(way)} front`),
        train: latch(`${layout.nameOf(way)} train`),
        ahead: latch(`${layout.nameOf(way)} ahead`),
        advances: circuit.input(`${layout.nameOf(way)} advances`),
      });
    for (const points of layout.points) {
      const reverse = circuit.latch(`${points.name} reverse`, binding.find('reverse', points)?.initial ?? false);
      this.points.set(points, {
        reverse,
        moving: latch(`${points.name} moving`),
        finishes: circuit.input(`${points.name} finishes`),
      });
    }
    for (const route of routes) this.shown.set(route, latch(`${route.id} shown`));
    this.waysIn = groupBy(reached, (way) => [layout.sectionOf(way)]);
    this.pointsIn = groupBy(layout.points, ({ section }) => [section]);
    this.movePoints();
    this.passSignals();
    this.moveTrains();
    this.runProgram();
  }

  /** Where a train waits at a signal. One that starts at an end of the track comes from outside. */
  berthOf(post: RouteEnd): DirectedTrack | undefined {
    return post.kind === 'signal' ? post.approach : undefined;
  }

  /** The post at which trains on a way must wait for a signal. One that no route begins or ends at is passed. */
  stopAt(way: DirectedTrack): RouteEnd | undefined {
    const post = this.layout.routeEndAt(way);
    return post !== undefined && (post.kind !== 'signal' || this.entries.has(post) || this.exits.has(post))
      ? post
      : undefined;
  }

  state(way: DirectedTrack, part: 'front' | 'train' | 'ahead', moment: Moment): Literal {
    return valueOf(this.ways.get(way)?.[part], moment);
  }

  coil(variable: Variable | undefined, moment: Moment): Literal {
    return variable === undefined
      ? LOW
      : moment === 'before'
        ? this.scan.startOf(variable)
        : this.scan.valueOf(variable);
  }

  occupied(section: Section, moment: Moment): Literal {
    return this.circuit.any((this.waysIn.get(section) ?? []).map((way) => this.state(way, 'train', moment)));
  }

  /** Whether a train is on any of the tracks that meet at some points. */
  covers(points: Points, moment: Moment): Literal {
    return this.circuit.any(this.layout.waysAt(points).map((way) => this.state(way, 'train', moment)));
  }

  /** At rest, and that way. */
  lies(setting: Setting | undefined, moment: Moment): Literal {
    const state = setting && this.points.get(setting.points);
    return state
      ? this.circuit.and(not(valueOf(state.moving, moment)), valueOf(state.reverse, moment) ^ Number(!setting.reverse))
      : HIGH;
  }

  called({ points, reverse }: Setting, moment: Moment): Literal {
    return this.coil(this.binding.find('reverse', points), moment) ^ Number(!reverse);
  }

  /** At rest, and not called to move. */
  settled(points: Points, moment: Moment): Literal {
    const { circuit } = this;
    return circuit.any(
      [false, true].map((reverse) =>
        circuit.and(this.lies({ points, reverse }, moment), this.called({ points, reverse }, moment)),
      ),
    );
  }

  liesFor({ path }: Route, moment: Moment): Literal {
    return this.circuit.all(path.settings.map((setting) => this.lies(setting, moment)));
  }

  green(route: Route, moment: Moment): Literal {
    if (!this.greens[moment].has(route)) {
      const coils = this.binding.clearing(route).map((variable) => this.coil(variable, moment));
      this.greens[moment].set(
        route,
        this.circuit.all([...coils, this.binding.tellsRoute(route) ? HIGH : this.liesFor(route, moment)]),
      );
    }
    return this.greens[moment].get(route) as Literal;
  }

  /** Whether a way is part of an authority that no train has yet begun to use. */
  offered(way: DirectedTrack, moment: Moment): Literal {
    if (!this.offers[moment].has(way))
      this.offers[moment].set(
        way,
        this.anyOver(way, (route) =>
          this.circuit.or(this.green(route, moment), valueOf(this.shown.get(route), moment)),
        ),
      );
    return this.offers[moment].get(way) as Literal;
  }

  /** Signal by signal, so that ways with the same routes share their gates. */
  private anyOver(
    way: DirectedTrack,
    signalOf: (route: Route) => Literal,
    ofEntry: (post: RouteEnd) => Literal = () => HIGH,
  ): Literal {
    const { circuit } = this;
    const groups = [...groupBy(this.routesOver.get(way) ?? [], ({ entry }) => [entry])];
    return circuit.any(groups.map(([post, routes]) => circuit.and(ofEntry(post), circuit.any(routes.map(signalOf)))));
  }

  private movePoints(): void {
    const { circuit } = this;
    for (const [points, { reverse, moving, finishes }] of this.points) {
      const [call, lie] = [this.called({ points, reverse: true }, 'before'), 2 * reverse.node];
      const arrives = circuit.and(2 * moving.node, finishes);
      moving.next = circuit.and(not(arrives), circuit.or(2 * moving.node, not(circuit.same(call, lie))));
      reverse.next = circuit.or(circuit.and(arrives, call), circuit.and(not(arrives), lie));
    }
  }

  private passSignals(): void {
    const { circuit } = this;
    for (const [post, { committed, arrives, routes }] of this.entries) {
      const berth = this.berthOf(post);
      const proceed = this.binding.find('proceed', post);
      const isClear = proceed
        ? this.coil(proceed, 'before')
        : circuit.any(routes.map((route) => this.green(route, 'before')));
      const isThere = berth === undefined ? arrives : this.state(berth, 'front', 'before');
      const passes = circuit.and(
        2 * committed.node,
        berth === undefined ? circuit.input(`${post.name} enters`) : (this.ways.get(berth) as WayState).advances,
      );
      const stays = circuit.and(not(passes), circuit.or(isClear, not(circuit.input(`${post.name} stop`))));
      committed.next = circuit.and(stays, circuit.or(2 * committed.node, circuit.and(isClear, isThere)));
      for (const route of routes) {
        const shown = this.shown.get(route) as Latch;
        shown.next = circuit.and(stays, circuit.or(2 * shown.node, circuit.and(this.green(route, 'before'), isThere)));
      }
      this.passes.set(post, passes);
      if (berth === undefined) this.crossings.push({ to: post.beyond as DirectedTrack, signal: passes });
    }
  }

  private moveTrains(): void {
    const { circuit, layout } = this;
    const vanishes = new Map<DirectedTrack, Literal>();
    for (const [way, { front, advances }] of this.ways) {
      const post = this.stopAt(way);
      const passages = layout.connectionsFrom(way);
      // A route may run past a signal.
      const runsOn =
        post?.kind === 'signal' && this.routesOver.get(way)?.some(({ path }) => path.exit !== post)
          ? this.state(passages[0].to, 'ahead', 'before')
          : LOW;
      const committed = post?.kind === 'signal' ? valueOf(this.entries.get(post)?.committed, 'before') : LOW;
      const leaves = circuit.all([
        2 * front.node,
        advances,
        post?.kind === 'signal' ? circuit.or(committed, runsOn) : HIGH,
      ]);
      const staysFor =
        post?.kind === 'signal'
          ? circuit.any([committed, runsOn, valueOf(this.entries.get(post)?.committed, 'after')])
          : HIGH;
      this.leaves.set(way, leaves);
      vanishes.set(
        way,
        staysFor === HIGH ? LOW : circuit.and(not(staysFor), circuit.input(`${layout.nameOf(way)} withdraws`)),
      );
      const takes = ({ setting }: Connection): Literal =>
        setting === undefined || passages.length === 1
          ? HIGH
          : valueOf(this.points.get(setting.points)?.reverse, 'before') ^ Number(!setting.reverse);
      for (const passage of passages)
        this.crossings.push({ from: way, to: passage.to, signal: circuit.and(leaves, takes(passage)) });
    }
    const into = groupBy(this.crossings, ({ to }) => [to]);
    const entered = (way: DirectedTrack): Literal => circuit.any((into.get(way) ?? []).map(({ signal }) => signal));
    this.admitTrains(entered);
    for (const [way, { front, train, ahead }] of this.ways) {
      const comes = circuit.or(entered(way), this.appears.get(way) ?? LOW);
      const followed = layout
        .connectionsInto(way)
        .map(({ from }) => circuit.and(this.state(from, 'train', 'before'), not(this.state(from, 'front', 'before'))));
      const clears = circuit.all([
        circuit.input(`${layout.nameOf(way)} clears`),
        not(2 * front.node),
        not(circuit.any(followed)),
      ]);
      const granted = circuit.or(
        2 * ahead.node,
        this.anyOver(
          way,
          (route) => valueOf(this.shown.get(route), 'before'),
          (post) => this.passes.get(post) as Literal,
        ),
      );
      front.next = circuit.or(
        comes,
        circuit.all([2 * front.node, not(this.leaves.get(way) as Literal), not(vanishes.get(way) as Literal)]),
      );
      train.next = circuit.or(comes, circuit.and(2 * train.node, not(clears)));
      ahead.next = circuit.and(granted, not(entered(way)));
      this.granted.set(way, granted);
    }
  }

  /** A train may turn up at any signal, if nothing is in that section or on its way there. */
  private admitTrains(entered: (way: DirectedTrack) => Literal): void {
    const { circuit, layout, appears } = this;
    for (const [post, { arrives }] of this.entries) {
      const berth = this.berthOf(post);
      if (berth === undefined) continue;
      const section = layout.sectionOf(berth);
      const obstacles = [
        this.occupied(section, 'before'),
        ...(this.waysIn.get(section) ?? []).flatMap((way) => [entered(way), appears.get(way) ?? LOW]),
        ...(this.entrances.get(section) ?? []).flatMap((way) => [
          this.offered(way, 'before'),
          this.state(way, 'ahead', 'before'),
        ]),
        ...(this.pointsIn.get(section) ?? []).map((points) => not(this.settled(points, 'before'))),
      ];
      appears.set(berth, circuit.and(arrives, not(circuit.any(obstacles))));
    }
  }

  private runProgram(): void {
    const { circuit, binding, layout, fed, scan } = this;
    for (const section of layout.sections) fed.set(binding.find('occupied', section), this.occupied(section, 'after'));
    for (const points of layout.points)
      for (const reverse of [false, true])
        fed.set(
          binding.find(reverse ? 'detected-reverse' : 'detected-normal', points),
          this.lies({ points, reverse }, 'after'),
        );
    for (const [post, { committed }] of this.entries)
      fed.set(binding.find('stopped', post), circuit.and(not(committed.next), circuit.input(`${post.name} timer`)));
    // The program's own assumptions are left aside: here the railway gives the inputs.
    for (const assignment of booleanScan(binding.program, { conditions: [], assumptions: [] }).assignments)
      scan.perform(assignment);
    scan.connectLatches();
  }
}
