// A ladder program's trace as text: a table with a row for each signal and a column for each scan, and then the rungs
// that are responsible. Scans are numbered from 1 for the reader, and indexed from 0 here.

import type { SourceRung, Step, Trace } from '../../checker/core/trace.js';
import { counted } from '../../io/text.js';
import { colours } from '../terminal/style.js';
import { headingRow, paragraphs, textTable } from './table.js';

const COLUMNS_PER_TABLE = 20;
/** If there are more signals than this, those that stay false are left out. */
const MAX_SIGNALS_SHOWN_IN_FULL = 24;
const MAX_RUNGS = 20;

type Signals = NonNullable<Trace['signals']>;

/** Consecutive scans in which every signal that is shown keeps its value. They share a column. */
interface ScanRange {
  readonly first: number;
  last: number;
}

function isOn(step: Step, signal: string): boolean {
  return step.values?.[signal] === true;
}

function signalsToShow({ steps, signals = [] }: Trace): Signals {
  if (signals.length <= MAX_SIGNALS_SHOWN_IN_FULL) return signals;
  return signals.filter(({ name }) => steps.some((step) => isOn(step, name)));
}

/** The last scan has a column of its own, and a loop starts with a new one. */
function foldEqualScans({ steps, loop }: Trace, signals: Signals): ScanRange[] {
  const startsColumn = (scan: number): boolean =>
    scan === 0 ||
    scan === steps.length - 1 ||
    scan - 1 === loop ||
    signals.some(({ name }) => isOn(steps[scan], name) !== isOn(steps[scan - 1], name));
  const ranges: ScanRange[] = [];
  for (const scan of steps.keys()) {
    if (startsColumn(scan)) ranges.push({ first: scan, last: scan });
    else ranges[ranges.length - 1].last = scan;
  }
  return ranges;
}

function titleOf({ first, last }: ScanRange): string {
  return last > first ? `${first + 1}-${last + 1}` : String(first + 1);
}

/** A long trace is split into several tables, one below another. */
function signalTables(trace: Trace, signals: Signals): string[] {
  const ranges = foldEqualScans(trace, signals);
  const tables: string[][] = [];
  for (let from = 0; from < ranges.length; from += COLUMNS_PER_TABLE) {
    const columns = ranges.slice(from, from + COLUMNS_PER_TABLE);
    const rows = signals.map(({ name, role }) => {
      const values = columns.map(({ first }) => (isOn(trace.steps[first], name) ? '1' : '.'));
      return [colours.dim(role), name, ...values];
    });
    tables.push(textTable([headingRow(['', 'scan', ...columns.map(titleOf)]), ...rows]));
  }
  return paragraphs(tables);
}

function omissionSentence(omitted: number): string {
  const verbs = omitted === 1 ? 'matters stays' : 'matter stay';
  return `${counted(omitted, 'other signal')} that ${verbs} false.`;
}

/** The scans after the one at index `loop` repeat. */
function loopSentence(loop: number, lastNumber: number): string {
  const firstNumber = loop + 2;
  if (firstNumber === lastNumber) return `Scan ${lastNumber} repeats for ever.`;
  return `Scans ${firstNumber} to ${lastNumber} repeat for ever.`;
}

function rungText(rungs: readonly SourceRung[]): string[] {
  const lines = textTable(rungs.slice(0, MAX_RUNGS).map(({ file, line, text }) => [`${file}:${line}`, text]));
  if (rungs.length > MAX_RUNGS) lines.push(`and ${counted(rungs.length - MAX_RUNGS, 'more rung')}`);
  return lines;
}

export function scanText(trace: Trace): string[] {
  const { steps, loop, signals = [], rungs = [] } = trace;
  const shown = signalsToShow(trace);
  const lines = signalTables(trace, shown);
  const omitted = signals.length - shown.length;
  if (omitted > 0) lines.push(omissionSentence(omitted));
  if (loop !== undefined) lines.push(loopSentence(loop, steps.length));
  if (rungs.length > 0) lines.push('', ...rungText(rungs));
  return lines;
}
