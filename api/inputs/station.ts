// A layout together with its control table, from whichever files have them.

import { findingAt } from '../../checker/core/result.js';
import { InputError } from '../../io/diagnostic.js';
import { type Input, readInput } from '../../io/files.js';
import { counted, type SourceText } from '../../io/text.js';
import { isXml, readXml } from '../../io/xml.js';
import { buildLayout } from '../../railway/layout/assembly.js';
import type { Layout, LayoutFinding } from '../../railway/layout/layout.js';
import { type LayoutReading, readOwnFormat } from '../../railway/readers/own-format.js';
import { readRailml2 } from '../../railway/readers/railml2.js';
import { readRailml3 } from '../../railway/readers/railml3.js';
import { derivedTable } from '../../railway/table/derivation.js';
import { Routes } from '../../railway/table/routes.js';
import { cellsOf, readTable } from '../../railway/table/table.js';

export interface TableOptions {
  /** A control table in CSV or .xlsx, in place of the layout's own. */
  readonly table?: Input;
  /** Derive the table, even if the layout has one. */
  readonly derive?: boolean;
}

export interface Station extends Pick<LayoutReading, 'naming' | 'locateNaming'> {
  readonly layout: Layout;
  readonly routes: Routes;
  /** What was guessed or derived in reading. */
  readonly findings: readonly LayoutFinding[];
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

/** As against a specification. */
export function isLayout(source: SourceText): boolean {
  if (/\.(rt)?maude$/i.test(source.name)) return false;
  return (
    isXml(source) || /\.(ya?ml|json|xml|railml)$/i.test(source.name) || /^[^\S\n]*"?sections"?\s*:/m.test(source.text)
  );
}

function readingOf(source: SourceText): LayoutReading {
  if (!isXml(source)) return readOwnFormat(source);
  const root = readXml(source);
  const [infrastructure, another] = root.name === 'infrastructure' ? [root] : root.all('infrastructure');
  if (infrastructure === undefined) throw root.error('this is not railML with an <infrastructure>');
  if (another !== undefined) throw another.error('there is more than one <infrastructure>');
  return infrastructure.first('topology')
    ? readRailml3(root, infrastructure)
    : { draft: readRailml2(root, infrastructure) };
}

export function readStation(input: Input, options: TableOptions): Station {
  if (options.table !== undefined && options.derive) throw new InputError('--table and --derive exclude each other');
  const { draft, table: own, naming, locateNaming } = readingOf(readInput(input));
  const layout = buildLayout(draft);
  const given = options.table === undefined ? (options.derive ? undefined : own) : readTable(options.table);
  const signals = layout.routeEnds.filter(({ kind }) => kind === 'signal').length;
  if (given === undefined && signals === 0) {
    const counts = Object.entries(draft.inventory).map(([name, count]) => `${count} ${name}`);
    throw new InputError(
      `the layout has no main signals, so it has no routes: it has ${counts.join(', ')}`,
      layout.location,
      'Routes run from signal to signal, and sections lie between train detectors.',
    );
  }
  const table = given ?? derivedTable(layout);
  const routes = new Routes(layout, table);
  const assumptions = [
    ...draft.assumptions,
    ...routes.assumptions,
    ...(given ? [] : ['the control table is derived from the layout']),
  ];
  const derived = [
    ...routes.assumptions,
    ...(draft.hasOwnSections
      ? []
      : [`${counted(layout.sections.length, 'section')} are derived from the train detectors`]),
    ...(given ? [] : [`${counted(table.rows.length, 'route')} are derived from the signals`]),
  ];
  return {
    layout,
    routes,
    findings: [
      ...draft.findings,
      ...derived.map((message) => ({
        ...findingAt(layout.location, 'derived', 'note', message),
        line: undefined,
        routes: [],
      })),
    ],
    assumptions,
    naming,
    locateNaming,
    summary: {
      sections: layout.sections.length,
      points: layout.points.length,
      signals,
      routes: table.rows.length,
      elements: draft.inventory,
    },
  };
}

export function routeRecords({ routes }: Station): object[] {
  return routes.table.rows.map((row) => ({ ...cellsOf(row), route: row.id, from: row.from, to: row.to }));
}
