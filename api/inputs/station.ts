// Reads a station: a layout together with its control table. The table is the one that the options name, or else the
// one in the layout's file, or else one derived from the signals.

import { findingAt } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { optionName } from '../../io/option-names.js';
import { counted, type SourceText } from '../../io/text.js';
import { isXml, readXml } from '../../io/xml.js';
import { buildLayout } from '../../railway/layout/assembly.js';
import type { Draft } from '../../railway/layout/draft.js';
import type { Layout, LayoutFinding } from '../../railway/layout/layout.js';
import { readOwnFormat } from '../../railway/readers/own-format.js';
import { readRailml2 } from '../../railway/readers/railml2.js';
import { readRailml3 } from '../../railway/readers/railml3.js';
import type { LayoutReading } from '../../railway/readers/reading.js';
import { cellsOf } from '../../railway/table/cells.js';
import { derivedTable } from '../../railway/table/derivation.js';
import { Routes } from '../../railway/table/routes.js';
import { readTable } from '../../railway/table/table-file.js';
import type { ControlTable } from '../../railway/table/table.js';

export interface TableOptions {
  /** A control table in CSV or .xlsx, in place of the layout's own. */
  readonly table?: Input;
  /** Derive the table, even if the layout has one. */
  readonly derive?: boolean;
}

export interface Station extends Pick<LayoutReading, 'naming' | 'locateNaming'> {
  readonly layout: Layout;
  readonly routes: Routes;
  readonly isTableDerived: boolean;
  /** What was guessed or derived in reading. */
  readonly findings: readonly LayoutFinding[];
  /** The guesses on which verdicts depend. */
  readonly assumptions: readonly string[];
  readonly summary: LayoutSummary;
}

export interface LayoutSummary {
  readonly sections: number;
  readonly points: number;
  readonly signals: number;
  readonly routes: number;
  /** How many of each element the file has. */
  readonly elements: Readonly<Record<string, number>>;
}

/** Tells a layout from a specification: by the file's extension, or else by its being XML or having a `sections` key. */
export function isLayout(source: SourceText): boolean {
  if (/\.(rt)?maude$/i.test(source.name)) return false;
  return (
    isXml(source) || /\.(ya?ml|json|xml|railml)$/i.test(source.name) || /^[^\S\n]*"?sections"?\s*:/m.test(source.text)
  );
}

/** Tells a layout from a ladder program. That may be XML too, so there the root element decides. */
export function holdsLayout(source: SourceText): boolean {
  return isXml(source) ? /^(railml|infrastructure)$/i.test(readXml(source).name) : isLayout(source);
}

export function readStation(input: Input, options: TableOptions): Station {
  if (options.table !== undefined && options.derive)
    throw new InputError(`${optionName('table')} and ${optionName('derive')} exclude each other`);
  const { draft, table: ownTable, naming, locateNaming } = readLayoutFile(readInput(input));
  const layout = buildLayout(draft);
  const given = givenTable(ownTable, options);
  const isDerived = given === undefined;
  if (isDerived && layout.signals.length === 0) throw noSignalsError(draft);
  const routes = new Routes(layout, given ?? derivedTable(layout));
  const summary = {
    sections: layout.sections.length,
    points: layout.points.length,
    signals: layout.signals.length,
    routes: routes.table.rows.length,
    elements: draft.inventory,
  };
  const assumptions = [...draft.assumptions, ...routes.assumptions];
  const derivations = [...routes.assumptions];
  if (!draft.hasOwnSections)
    derivations.push(`${counted(summary.sections, 'section')} are derived from the train detectors`);
  if (isDerived) {
    assumptions.push('the control table is derived from the layout');
    derivations.push(`${counted(summary.routes, 'route')} are derived from the signals`);
  }
  const findings = [...draft.findings, ...derivations.map((message) => derivationNote(layout, message))];
  return { layout, routes, isTableDerived: isDerived, findings, assumptions, naming, locateNaming, summary };
}

/** The station's control table as plain data for JSON, with a record for each route. */
export function routeRecords({ routes }: Station): object[] {
  return routes.table.rows.map((row) => ({ ...cellsOf(row), route: row.id, from: row.from, to: row.to }));
}

/** Chooses the reader. Of the two versions of railML, only the third has a <topology> in its <infrastructure>. */
function readLayoutFile(source: SourceText): LayoutReading {
  if (!isXml(source)) return readOwnFormat(source);
  const root = readXml(source);
  const [infrastructure, another] = root.name === 'infrastructure' ? [root] : root.all('infrastructure');
  if (infrastructure === undefined) throw root.error('this is not railML with an <infrastructure>');
  if (another !== undefined) throw another.error('there is more than one <infrastructure>');
  if (infrastructure.first('topology')) return readRailml3(root, infrastructure);
  return { draft: readRailml2(root, infrastructure) };
}

/** The table that the user has written, or none if one is to be derived. */
function givenTable(ownTable: ControlTable | undefined, options: TableOptions): ControlTable | undefined {
  if (options.table !== undefined) return readTable(options.table);
  return options.derive ? undefined : ownTable;
}

function noSignalsError({ inventory, location }: Draft): InputError {
  const counts = Object.entries(inventory).map(([name, count]) => `${count} ${name}`);
  return new InputError(
    `the layout has no main signals, so it has no routes: it has ${counts.join(', ')}`,
    location,
    'Routes run from signal to signal, and sections lie between train detectors.',
  );
}

/** Such a note is about the whole file, so it has no line. */
function derivationNote(layout: Layout, message: string): LayoutFinding {
  return { ...findingAt(layout.location, 'derived', 'note', message), line: undefined, routes: [] };
}
