// The results of checking a specification, as text. The counterexamples come first, so that the table of verdicts and
// its notes stay in view at the end.

import type { Result } from '../../checker/core/result.js';
import { groupBy } from '../../io/groups.js';
import { formatCount, paintVerdict } from '../terminal/style.js';
import { coverageText } from './coverage.js';
import { headingRow, paragraphs, textTable, titledBlock } from './table.js';
import { traceText } from './trace.js';

/** A remark on more checks than this gives their number, and not their names. */
const MAX_CHECKS_NAMED = 3;

/** What tells the results apart, besides the names of their properties. */
interface Variation {
  readonly hasManyStarts: boolean;
  /** The name of the constant that a sweep varies. */
  readonly swept?: string;
}

interface Column {
  readonly title: string;
  readonly cellOf: (result: Result) => string;
}

function titleOf({ name, init, sweep }: Result, { hasManyStarts, swept }: Variation): string {
  const start = hasManyStarts ? ` from ${init}` : '';
  const value = sweep ? ` with ${swept} = ${sweep.value}` : '';
  return `${name}${start}${value}`;
}

/** The results of a sweep that differ only in the constant's value form a series, and have the same key. */
function seriesKeyOf({ name, init }: Result): string {
  return `${name} ${init}`;
}

/** Each result's counterexample and coverage. In a sweep, one counterexample for each series is enough to read. */
function detailParagraphs(results: readonly Result[], variation: Variation): string[][] {
  const texts: string[][] = [];
  const seriesShown = new Set<string>();
  for (const result of results) {
    const title = titleOf(result, variation);
    const isRepeat = variation.swept !== undefined && seriesShown.has(seriesKeyOf(result));
    if (result.trace !== undefined && !isRepeat) {
      seriesShown.add(seriesKeyOf(result));
      texts.push(titledBlock(`Counterexample to ${title}`, traceText(result.trace)));
    }
    if (result.coverage !== undefined) texts.push(titledBlock(`Coverage of ${title}`, coverageText(result.coverage)));
  }
  return texts;
}

function verdictTable(results: readonly Result[], { hasManyStarts, swept }: Variation): string[] {
  const columns: Column[] = [
    { title: 'verdict', cellOf: ({ verdict }) => paintVerdict(verdict) },
    { title: 'states', cellOf: ({ states }) => formatCount(states) },
  ];
  if (swept !== undefined) columns.push({ title: swept, cellOf: ({ sweep }) => String(sweep?.value) });
  columns.push({ title: 'property', cellOf: ({ name }) => name });
  if (hasManyStarts) columns.push({ title: 'from', cellOf: ({ init }) => init ?? '' });
  if (results.some(({ assumptions }) => assumptions.length > 0))
    columns.push({ title: 'assuming', cellOf: ({ assumptions }) => assumptions.join('; ') });
  const rows = results.map((result) => columns.map(({ cellOf }) => cellOf(result)));
  return textTable([headingRow(columns.map(({ title }) => title)), ...rows], [1]);
}

/** How far a search had come when it was cut short. */
function progressOf({ depth, states }: Result): string {
  if (depth === undefined || states === 0) return '';
  return ` (after ${formatCount(states)} states, at depth ${formatCount(depth)})`;
}

function remarksOn(result: Result): string[] {
  const { name, reason, deadlocks, notes } = result;
  const remarks: string[] = [];
  if (reason !== undefined) remarks.push(`unknown: ${reason}${progressOf(result)}`);
  if (deadlocks > 0 && name !== 'no-deadlock') {
    const found = deadlocks === 1 ? '1 state is a deadlock' : `${formatCount(deadlocks)} states are deadlocks`;
    remarks.push(`note: ${found}; --deadlock shows the way to one`);
  }
  return [...remarks, ...notes.map((note) => `note: ${note}`)];
}

/** Gives each remark once, with the checks that it concerns unless it concerns them all. */
function remarkText(results: readonly Result[], variation: Variation): string[] {
  return [...groupBy(results, remarksOn)].map(([remark, concerned]) => {
    if (concerned.length === results.length) return remark;
    if (concerned.length > MAX_CHECKS_NAMED) return `${remark} [${concerned.length} of the checks]`;
    return `${remark} [${concerned.map((result) => titleOf(result, variation)).join('; ')}]`;
  });
}

/** If a series turns just once between violated and holding, names the value at which the property only just holds. */
function thresholdText(series: readonly Result[]): string[] {
  const before = series[0].verdict;
  const turn = series.findIndex(({ verdict }) => verdict !== before);
  if (turn < 0) return [];
  const after = series[turn].verdict;
  const turnsAgain = series.slice(turn).some(({ verdict }) => verdict !== after);
  if (before === 'unknown' || after === 'unknown' || turnsAgain) return [];
  const { name, sweep } = after === 'holds' ? series[turn] : series[turn - 1];
  const extreme = after === 'holds' ? 'least' : 'greatest';
  return [`Of these values of ${sweep?.name}, ${sweep?.value} is the ${extreme} with which ${name} holds.`];
}

function sweepText(results: readonly Result[]): string[] {
  const allSeries = groupBy(results, (result) => [seriesKeyOf(result)]);
  return [...allSeries.values()].flatMap(thresholdText);
}

export function verdictText(results: readonly Result[]): string[] {
  const variation: Variation = {
    hasManyStarts: new Set(results.map(({ init }) => init)).size > 1,
    swept: results[0]?.sweep?.name,
  };
  return paragraphs([
    ...detailParagraphs(results, variation),
    verdictTable(results, variation),
    remarkText(results, variation),
    variation.swept === undefined ? [] : sweepText(results),
  ]);
}
