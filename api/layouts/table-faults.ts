// What `lint` has against a station's control table, for `check` to pass on. A table can be proved safe from collisions
// and still lack an overlap or a flank, so a verdict must not hide that.

import { findingAt } from '../../checker/core/result.js';
import { counted } from '../../io/text.js';
import type { LayoutFinding } from '../../railway/layout/layout.js';
import { layoutFindings } from '../../railway/table/lint.js';
import type { Route } from '../../railway/table/routes.js';
import type { Station } from '../inputs/station.js';

export class TableFaults {
  private readonly errors: readonly LayoutFinding[];

  /** A derived table is made by the rules that lint applies, so it is not linted. */
  constructor(private readonly station: Station) {
    const findings = station.isTableDerived ? [] : layoutFindings(station.layout, station.routes);
    this.errors = findings.filter(({ severity }) => severity === 'error');
  }

  /** One warning if there are errors, and else none. */
  warnings(): LayoutFinding[] {
    const { errors, station } = this;
    if (errors.length === 0) return [];
    const [first] = errors;
    const message = `lint has ${counted(errors.length, 'error')} for this table, whatever the verdicts; the first is: ${first.message}`;
    const finding = findingAt(station.layout.location, 'lint-errors', 'warning', message);
    return [{ ...finding, file: first.file, line: first.line, routes: [] }];
  }

  /** The errors in the row of a route that concern no routes but it and some others. */
  ofRow(route: Route, others: readonly Route[]): string[] {
    const ids = new Set([route.id, ...others.map(({ id }) => id)]);
    const relevant = this.errors.filter(({ routes }) => routes.includes(route.id) && routes.every((id) => ids.has(id)));
    return relevant.map(({ message }) => message);
  }
}
