import { type Trace, type Value, variablesOf } from '../../checker/core/trace.js';

export interface Column {
  /** '' if it belongs to no object. */
  readonly subject: string;
  readonly attribute: string;
  readonly title: string;
  /** By step. There is none where the variable does not exist. */
  readonly values: (Value | undefined)[];
}

/** A column for each variable that a trace ever has. */
export function columnsOf(trace: Trace): Column[] {
  const columns = new Map<string, Column>();
  let step = 0;
  for (const variables of variablesOf(trace)) {
    for (const [subject, attributes] of variables) {
      for (const [attribute, value] of attributes) {
        const key = `${subject}\n${attribute}`;
        const title = subject === '' ? attribute : `${subject}.${attribute}`;
        const column = columns.get(key) ?? {
          subject,
          attribute,
          title,
          values: Array.from(trace.steps, () => undefined),
        };
        column.values[step] = value;
        columns.set(key, column);
      }
    }
    step++;
  }
  return [...columns.values()];
}

/** Makes names of letters, digits and underscores, and never the same one twice. */
export function identifiers(reserved: readonly string[] = []): (text: string) => string {
  const taken = new Set(reserved);
  return (text) => {
    const stem = text
      .replace(/^\W+|\W+$/g, '')
      .replace(/\W+/g, '_')
      .replace(/^(?=\d|$|__)/, 'v_');
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
    taken.add(name);
    return name;
  };
}
