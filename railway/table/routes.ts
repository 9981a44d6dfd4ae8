// A control table put on its layout. Each row becomes a route, which has what the row says beside the path that its
// trains have to take. Lint and the proofs are about the differences between the two.

import { InputError } from '../../io/diagnostic.js';
import { optionName } from '../../io/option-names.js';
import type { Layout, RouteEnd } from '../layout/layout.js';
import { withConflicts } from './conflicts.js';
import { faultsWithinTable, type RowFault } from './faults.js';
import { pathsFrom, type RoutePath } from './paths.js';
import { type Route, RowPlacement } from './placement.js';
import type { ControlTable, RouteRow, TableGaps } from './table.js';

export type { Route };

export class Routes {
  /** One for each row that has a path. */
  readonly routes: Route[] = [];
  /** The table with the layout's own names, and with what its format lacks filled in. */
  readonly table: ControlTable;
  /** What in the rows makes no sense on this layout. */
  readonly faults: RowFault[] = [];
  /** What was filled in, for results to state. */
  readonly assumptions: string[];
  private readonly pathsByEntry = new Map<RouteEnd, RoutePath[]>();

  constructor(
    private readonly layout: Layout,
    given: ControlTable,
  ) {
    const { lacks = {} } = given;
    const placed = given.rows.map((row) => this.place(row, lacks));
    const placedRows = given.rows.map((row, index) => placed[index]?.row ?? row);
    const rows = lacks.conflicts ? withConflicts(placedRows) : placedRows;
    this.table = { ...given, lacks: undefined, rows };
    for (const [index, route] of placed.entries()) {
      if (route !== undefined) this.routes.push({ ...route, row: rows[index] });
    }
    this.assumptions = assumptionsFor(lacks);
  }

  /** The routes, for work that needs every row to make sense. Throws `InputError` at the first that does not. */
  whole(): readonly Route[] {
    const fault = this.faults.at(0) ?? faultsWithinTable(this.table.rows).at(0);
    if (fault === undefined) return this.routes;
    const advice = `\`railcheck lint\` lists all such faults, and ${optionName('derive')} leaves this table aside.`;
    const hint = fault.hint === undefined ? advice : `${fault.hint}\n${advice}`;
    throw new InputError(fault.message, fault.row.location, hint);
  }

  /** The paths from an entry to the next route ends. Many rows share an entry, so each is searched from only once. */
  pathsFrom(entry: RouteEnd): RoutePath[] {
    const paths = this.pathsByEntry.get(entry) ?? pathsFrom(this.layout, entry);
    this.pathsByEntry.set(entry, paths);
    return paths;
  }

  private place(row: RouteRow, lacks: TableGaps): Route | undefined {
    const placement = new RowPlacement(this.layout, row, lacks);
    const route = placement.place((entry) => this.pathsFrom(entry));
    for (const fault of placement.faults) this.faults.push(fault);
    return route;
  }
}

function assumptionsFor(lacks: TableGaps): string[] {
  const assumptions: string[] = [];
  if (lacks.sections)
    assumptions.push('the table gives only the ends of each route, so its sections are taken from the layout');
  if (lacks.trailingPoints)
    assumptions.push('the file gives only facing points, so the others are taken from the layout');
  if (lacks.conflicts) assumptions.push('the file gives no conflicts, so they are derived');
  return assumptions;
}
