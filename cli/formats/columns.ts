// Turns a trace, which lists what changes in each step, into a table with a column for each variable. CSV, ITF and VCD
// are all written from that table.

import { type Step, type Trace, type Value, variablesOf } from '../../checker/core/trace.js';

export interface TraceColumn {
  /** The object that the variable belongs to, or '' if there is none. */
  readonly subject: string;
  readonly attribute: string;
  readonly title: string;
  /** By step. The value is undefined where the variable does not exist. */
  readonly values: (Value | undefined)[];
}

function emptyColumn({ steps }: Trace, subject: string, attribute: string): TraceColumn {
  const title = subject === '' ? attribute : `${subject}.${attribute}`;
  return { subject, attribute, title, values: steps.map(() => undefined) };
}

/** A column for each variable that the trace ever has, in the order in which they appear. */
export function variableColumns(trace: Trace): TraceColumn[] {
  const columns = new Map<string, TraceColumn>();
  let step = 0;
  for (const variables of variablesOf(trace)) {
    for (const [subject, attributes] of variables) {
      for (const [attribute, value] of attributes) {
        const key = `${subject}\n${attribute}`;
        const column = columns.get(key) ?? emptyColumn(trace, subject, attribute);
        column.values[step] = value;
        columns.set(key, column);
      }
    }
    step++;
  }
  return [...columns.values()];
}

/** A column for something that is known of each step but is no variable of the model, such as the time. */
export function stepColumn(
  { steps }: Trace,
  title: string,
  valueOf: (step: Step, index: number) => Value | undefined,
): TraceColumn {
  return { subject: '', attribute: title, title, values: steps.map(valueOf) };
}

/** Says of each step whether it is in the part that repeats for ever. It has no values if the trace has no loop. */
export function loopColumn(trace: Trace): TraceColumn {
  const { loop } = trace;
  return stepColumn(trace, 'loop', (_, index) => (loop === undefined ? undefined : index > loop));
}

export function hasValues({ values }: TraceColumn): boolean {
  return values.some((value) => value !== undefined);
}
