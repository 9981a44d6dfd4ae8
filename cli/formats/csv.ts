import { showValue, type Trace, type Value } from '../../checker/core/trace.js';
import { csvLine } from '../../io/tables/csv.js';
import { columnsOf } from './columns.js';

/** A number stays one, though it may start with a minus. */
const cellOf = (value: Value | undefined): string =>
  typeof value === 'number' ? String(value) : csvLine([showValue(value)]);

/** A row for each step, and a column for each variable. */
export function csvLines(trace: Trace): string[] {
  const { steps, loop, signals } = trace;
  const column = (title: string, values: (Value | undefined)[]): { title: string; values: (Value | undefined)[] }[] =>
    values.some((value) => value !== undefined) ? [{ title, values }] : [];
  const columns = [
    ...column(
      signals ? 'scan' : 'step',
      steps.map((_, index) => index + (signals ? 1 : 0)),
    ),
    ...column(
      'time',
      steps.map(({ time }) => time),
    ),
    ...column(
      'rule',
      steps.map(({ rule }) => rule),
    ),
    ...column(
      'propositions',
      steps.map(({ propositions }) => propositions.join('; ') || undefined),
    ),
    ...column(
      'loop',
      steps.map((_, index) => (loop === undefined ? undefined : index > loop)),
    ),
    ...columnsOf(trace),
  ];
  return [
    csvLine(columns.map(({ title }) => title)),
    ...steps.map((_, index) => columns.map(({ values }) => cellOf(values[index])).join(',')),
  ];
}
