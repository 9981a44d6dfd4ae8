// Comparing a control table with its layout, without a model of trains.

import { InputError } from '../io/diagnostic.js';
import type { Input } from '../io/files.js';
import { brakingFindings } from '../railway/braking/routes.js';
import { readTrain } from '../railway/braking/train.js';
import type { LayoutFinding } from '../railway/layout/layout.js';
import { layoutFindings, tableFindings } from '../railway/table/lint.js';
import { readTable } from '../railway/table/table.js';
import { type LayoutSummary, readStation, type TableOptions } from './inputs/station.js';

export interface LintOptions extends TableOptions {
  /** A train's description in YAML. Each route must be long enough for it to stop in. */
  readonly train?: Input;
}

export interface LintReport {
  readonly findings: readonly LayoutFinding[];
  readonly layout?: LayoutSummary;
}

/** Compares a control table with its layout, or with no layout checks it alone. Throws `InputError` on bad input. */
export function lint(layout: Input | undefined, options: LintOptions = {}): LintReport {
  if (layout === undefined) {
    if (options.train !== undefined) throw new InputError('--train needs a layout');
    if (options.table === undefined) throw new InputError('give a layout, a control table with --table, or both');
    return { findings: tableFindings(readTable(options.table)) };
  }
  const station = readStation(layout, options);
  return {
    findings: [
      ...station.findings,
      ...layoutFindings(station.layout, station.routes),
      ...(options.train === undefined
        ? []
        : brakingFindings(station.layout, station.routes.routes, readTrain(options.train))),
    ],
    layout: station.summary,
  };
}
