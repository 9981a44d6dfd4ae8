// Why the program that railcheck makes from a control table is safe, as guesses about its own locks. They spare a large
// table the search for an invariant. They are never tried on a user's program.

import { type Clause, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import type { GuessTiers } from '../../../checker/symbolic/guessed-invariants.js';
import { groupBy } from '../../../io/groups.js';
import { lockName } from '../../interlocking/program.js';
import type { SubRoute, SubRoutes } from '../../interlocking/sub-routes.js';
import type { DirectedTrack, Section } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import type { Railway } from '../model/railway.js';
import { atMostOne, guessesOnRoute, guessesOnTrack } from './train-guesses.js';

class TableGuesses {
  /** The sub-routes that trains run over, as against overlaps and flanks. */
  private readonly running: readonly SubRoute[];

  constructor(
    private readonly railway: Railway,
    private readonly subRoutes: SubRoutes,
  ) {
    this.running = subRoutes.all.filter(({ kind }) => kind === 'route');
  }

  /** A route that is set holds many locks, and each lock bars many routes, so that guess is the wide one. */
  all(): GuessTiers {
    const { railway, running } = this;
    const { routes } = railway.plan;
    const bySection = groupBy(running, ({ section }) => (section ? [section] : []));
    const byWay = groupBy(running, (subRoute) => this.waysOf(subRoute));
    const others = [
      ...[...bySection].flatMap(([section, subRoutes]) => this.ofSection(section, subRoutes)),
      ...running.map((subRoute) => this.ofSubRoute(subRoute)),
      ...[...byWay].flatMap(([way, subRoutes]) => this.ofWay(way, subRoutes)),
      ...this.ofSettings(),
      ...guessesOnTrack(railway),
    ];
    const wide = running.map((subRoute) => [not(this.isAnySet(subRoute)), this.isLocked(subRoute)]);
    return [routes.map((route) => this.ofRoute(route)), wide, others];
  }

  /** A route stays set while a train is committed to it. */
  private ofRoute(route: Route): Clause {
    const { circuit, authorities } = this.railway;
    const clauses = [
      [not(authorities.shown(route, 'before')), this.isSet(route)],
      ...guessesOnRoute(this.railway, route),
    ];
    return [circuit.all(clauses.map((clause) => circuit.any(clause)))];
  }

  /** Points lie for the routes that are shown or cleared over them. */
  private ofSettings(): Clause[] {
    const { circuit, plan, points, authorities, signals } = this.railway;
    const isOpen = (route: Route): Literal =>
      circuit.or(signals.green(route, 'before'), authorities.shown(route, 'before'));
    return [false, true].flatMap((reverse) => {
      const byPoints = groupBy(plan.routes, ({ path }) =>
        path.settings.flatMap((setting) => (setting.reverse === reverse ? [setting.points] : [])),
      );
      return [...byPoints].map(([each, routes]) => [
        not(circuit.any(routes.map(isOpen))),
        points.lies({ points: each, reverse }, 'before'),
      ]);
    });
  }

  private ofSubRoute(subRoute: SubRoute): Clause {
    const { circuit, points } = this.railway;
    return [not(this.isLocked(subRoute)), circuit.all(subRoute.settings.map((each) => points.called(each, 'before')))];
  }

  /** A section is locked for one use at a time, and no route over it is set while a train is on its way there. */
  private ofSection(section: Section, subRoutes: readonly SubRoute[]): Clause[] {
    const { circuit, track } = this.railway;
    // Routes that do not list each other have sub-routes of their own, and may hold them together where they run alike.
    const uses = [...groupBy(subRoutes, ({ use }) => [use]).values()];
    const isUsed = uses.map((alike) => circuit.any(alike.map((subRoute) => this.isLocked(subRoute))));
    const isAnySet = circuit.any(subRoutes.map((subRoute) => this.isAnySet(subRoute)));
    return [...atMostOne(circuit, isUsed), [not(isAnySet), not(track.awaitsTrain(section, 'before'))]];
  }

  /** A way is locked until the front of its train has left it. */
  private ofWay(way: DirectedTrack, subRoutes: readonly SubRoute[]): Clause[] {
    const { plan, track } = this.railway;
    const locks = subRoutes.map((subRoute) => this.isLocked(subRoute));
    const parts = plan.stopAt(way) === undefined ? (['ahead', 'front'] as const) : (['ahead'] as const);
    return parts.map((part) => [not(track.bit(way, part, 'before')), ...locks]);
  }

  private waysOf({ routes, section }: SubRoute): Set<DirectedTrack> {
    const { layout } = this.railway.plan;
    return new Set(routes.flatMap(({ path }) => path.ways.filter((way) => layout.sectionOf(way) === section)));
  }

  private isLocked(subRoute: SubRoute): Literal {
    const { plan, interlocking } = this.railway;
    const coil = plan.program.variableNamed(lockName(subRoute));
    return coil === undefined ? LOW : interlocking.scan.startOf(coil);
  }

  private isAnySet({ routes }: SubRoute): Literal {
    return this.railway.circuit.any(routes.map((route) => this.isSet(route)));
  }

  private isSet(route: Route): Literal {
    return this.railway.interlocking.output('set', route, 'before');
  }
}

export function tableGuesses(railway: Railway, subRoutes: SubRoutes): GuessTiers {
  return new TableGuesses(railway, subRoutes).all();
}
