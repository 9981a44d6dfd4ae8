// The entry point for linting a control table. It compares the table with its layout, and runs no trains.

import { InputError } from '../io/diagnostic.js';
import type { Input } from '../io/files.js';
import { optionName } from '../io/option-names.js';
import { brakingFindings } from '../railway/braking/routes.js';
import { readTrain } from '../railway/braking/train.js';
import type { LayoutFinding } from '../railway/layout/layout.js';
import { borderFindings, surveyBorders } from '../railway/safety/plan/borders.js';
import { layoutFindings, tableFindings } from '../railway/table/lint.js';
import { readTable } from '../railway/table/table-file.js';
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
  return layout === undefined ? lintTableAlone(options) : lintStation(layout, options);
}

function lintTableAlone({ table, train }: LintOptions): LintReport {
  if (train !== undefined) throw new InputError(`${optionName('train')} needs a layout`);
  if (table === undefined) throw new InputError(`give a layout, a control table with ${optionName('table')}, or both`);
  return { findings: tableFindings(readTable(table)) };
}

function lintStation(input: Input, options: LintOptions): LintReport {
  const { layout, routes, findings, summary } = readStation(input, options);
  const ofTable = layoutFindings(layout, routes);
  const ofBorders = borderFindings(layout, surveyBorders(layout, routes.routes));
  const ofBraking = options.train === undefined ? [] : brakingFindings(layout, routes.routes, readTrain(options.train));
  return { findings: [...findings, ...ofTable, ...ofBorders, ...ofBraking], layout: summary };
}
