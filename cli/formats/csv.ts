// A trace as CSV, for spreadsheets: a row for each step, and a column for each variable.

import { showValue, type Trace, type Value } from '../../checker/core/trace.js';
import { csvLine } from '../../io/tables/csv.js';
import { hasValues, loopColumn, stepColumn, type TraceColumn, variableColumns } from './columns.js';

/** A number is written bare. As text, one that starts with a minus would be guarded against being read as a formula. */
function cellOf(value: Value | undefined): string {
  return typeof value === 'number' ? String(value) : csvLine([showValue(value)]);
}

/** The columns that come before the variables. Those that would be empty are left out. */
function leadingColumns(trace: Trace): TraceColumn[] {
  const firstNumber = trace.signals ? 1 : 0;
  const columns = [
    stepColumn(trace, trace.signals ? 'scan' : 'step', (_, index) => firstNumber + index),
    stepColumn(trace, 'time', ({ time }) => time),
    stepColumn(trace, 'rule', ({ rule }) => rule),
    stepColumn(trace, 'propositions', ({ propositions }) => propositions.join('; ') || undefined),
    loopColumn(trace),
  ];
  return columns.filter(hasValues);
}

export function csvLines(trace: Trace): string[] {
  const columns = [...leadingColumns(trace), ...variableColumns(trace)];
  const rows = trace.steps.map((_, step) => columns.map(({ values }) => cellOf(values[step])).join(','));
  return [csvLine(columns.map(({ title }) => title)), ...rows];
}
