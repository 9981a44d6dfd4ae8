// Why the program that railcheck makes from a control table is safe, as guesses about its own locks. They spare a large
// table the search for an invariant. They are never tried on a user's program.

import { type Clause, type Literal, LOW, not } from '../../../checker/circuit/circuit.js';
import type { GuessGroup } from '../../../checker/symbolic/guessed-invariants.js';
import { groupBy } from '../../../io/groups.js';
import { lockName } from '../../interlocking/program.js';
import type { SubRoute, SubRoutes } from '../../interlocking/sub-routes.js';
import type { DirectedTrack, Section } from '../../layout/layout.js';
import type { Route } from '../../table/routes.js';
import { claimsOn } from '../model/hazards.js';
import type { Railway } from '../model/railway.js';
import type { Entry } from '../plan/plan.js';
import { atMostOne, guessesOnClaims, guessesOnFronts, guessesOnPlaces, guessesOnRoute } from './train-guesses.js';

class TableGuesses {
  /** The sub-routes that trains run over, as against overlaps and flanks. */
  private readonly running: readonly SubRoute[];

  constructor(
    private readonly railway: Railway,
    private readonly subRoutes: SubRoutes,
  ) {
    this.running = subRoutes.all.filter(({ kind }) => kind === 'route');
  }

  /**
   * Each group mostly rests on those before it. The guesses on single routes are the most numerous, so they are tried
   * without those by which one route bars all the others that it crosses.
   */
  all(): GuessGroup[] {
    const { railway, running } = this;
    const { routes, entries } = railway.plan;
    const bySection = groupBy(running, ({ section }) => (section ? [section] : []));
    const byWay = groupBy(running, (subRoute) => this.waysOf(subRoute));
    return [
      { clauses: routes.map((route) => this.ofRoute(route)), isEarly: true },
      { clauses: running.map((subRoute) => [not(this.isAnySet(subRoute)), this.isLocked(subRoute)]), isWide: true },
      { clauses: [...bySection].flatMap(([section, subRoutes]) => this.ofSection(section, subRoutes)), isWide: true },
      { clauses: running.map((subRoute) => this.ofSubRoute(subRoute)) },
      { clauses: [...byWay].flatMap(([way, subRoutes]) => this.ofWay(way, subRoutes)) },
      { clauses: this.ofSettings(), isWide: true },
      { clauses: guessesOnPlaces(railway) },
      { clauses: guessesOnClaims(railway), isWide: true },
      { clauses: [...entries.values()].map((entry) => this.ofEntry(entry)) },
      { clauses: guessesOnFronts(railway) },
    ];
  }

  /** While a signal is clear or a train is committed to it, nothing else has a claim on the section beyond. */
  private ofEntry({ end }: Entry): Clause {
    const { circuit, plan, signals, authorities } = this.railway;
    const own = authorities.offered(end.beyond, 'before');
    const claims = claimsOn(this.railway, plan.layout.sectionOf(end.beyond), 'before');
    const isOpen = circuit.or(signals.isClear(end, 'before'), authorities.committed(end, 'before'));
    return [not(isOpen), not(circuit.any(claims.filter((claim) => claim !== own)))];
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
        points.held({ points: each, reverse }, 'before'),
      ]);
    });
  }

  private ofSubRoute(subRoute: SubRoute): Clause {
    const { circuit, points } = this.railway;
    return [not(this.isLocked(subRoute)), circuit.all(subRoute.settings.map((each) => points.called(each, 'before')))];
  }

  /** A section is locked for one use at a time, and no route over it is set while a train is on its way there. */
  private ofSection(section: Section, subRoutes: readonly SubRoute[]): Clause[] {
    const { circuit, plan, track } = this.railway;
    // Routes that do not list each other have sub-routes of their own, and may hold them together where they run alike.
    const uses = [...groupBy(subRoutes, ({ use }) => [use]).values()];
    const isUsed = uses.map((alike) => circuit.any(alike.map((subRoute) => this.isLocked(subRoute))));
    const isAnySet = circuit.any(subRoutes.map((subRoute) => this.isAnySet(subRoute)));
    // A train that comes in over a border has no route, and so does not keep one from being set.
    const isFromBorder = plan.borders.lines.some(({ sections }) => sections.includes(section));
    const noTrainComes = isFromBorder ? [] : [[not(isAnySet), not(track.awaitsTrain(section, 'before'))]];
    return [...atMostOne(circuit, isUsed), ...noTrainComes];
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

export function tableGuesses(railway: Railway, subRoutes: SubRoutes): GuessGroup[] {
  return new TableGuesses(railway, subRoutes).all();
}
