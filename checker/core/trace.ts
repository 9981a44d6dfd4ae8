// A run in the form in which every engine gives it, and in which it is shown and stored. It speaks of names and
// values, so it can be read without the model. The functions at the end read and compare the values in its steps.

/** One thing that a step changed. `from` is absent if it appeared, `to` if it went away. */
export interface Change {
  /** The object that changed; absent for anything else, such as a message. */
  readonly subject?: string;
  readonly attribute?: string;
  readonly from?: string;
  readonly to?: string;
}

/** The value of a variable. A `number` is an integer; one that is too large for JSON is given by its digits. */
export type Value =
  | boolean
  | number
  | string
  | { readonly integer: string }
  | { readonly set: readonly Value[] }
  | { readonly list: readonly Value[] }
  | { readonly map: readonly (readonly [Value, Value])[] };

/** The whole new value of a variable, for programs to read. `value` is absent if the variable went away. */
export interface Update {
  readonly subject?: string;
  readonly attribute: string;
  readonly value?: Value;
}

/** One state of a run, and how it came about. In a ladder program, a step is a scan. */
export interface Step {
  /** The rule that led to this state; absent in the first step. */
  readonly rule?: string;
  /** Time since the start, in a timed model. */
  readonly time?: number;
  /** The same as a fraction, where it is not a whole number. */
  readonly exactTime?: string;
  readonly state: string;
  /** Those of the property's propositions that are true in this state. */
  readonly propositions: readonly string[];
  /** What differs from the state before. In the first step, everything. */
  readonly changes: readonly Change[];
  readonly updates?: readonly Update[];
  /** After a scan: the value of each of the trace's `signals`. */
  readonly values?: Readonly<Record<string, boolean>>;
  /** In a scan: all the inputs and free values that are true. */
  readonly inputs?: readonly string[];
  /** In a scan: a 1 or a 0 for each contact and then the coil of each network, as they were when it was run. */
  readonly live?: string;
}

/** A message between objects, from the step in which it appears to the one in which it goes away. */
export interface Message {
  readonly text: string;
  /** Absent if no object sent it, or none is known to be its receiver. */
  readonly from?: string;
  readonly to?: string;
  /** Indexes of steps. It has neither `received` nor `lost` if it is still on its way at the end. */
  readonly sent: number;
  readonly received?: number;
  readonly lost?: number;
}

/** The contacts of a network, as they are wired. */
export type Contacts =
  | { readonly contact: string; readonly negated?: boolean }
  | { readonly series: readonly Contacts[] }
  | { readonly parallel: readonly Contacts[] };

/** One coil of a rung and the contacts that drive it, for drawing. */
export interface Network {
  readonly contacts: Contacts;
  readonly coil: string;
  /** Such as `S`, `R` or `TON`. A plain coil has none. */
  readonly mark?: string;
}

/** A rung as it stands in the program's file. */
export interface SourceRung {
  readonly label: string;
  readonly file: string;
  readonly line: number;
  readonly text: string;
  readonly networks?: readonly Network[];
}

export interface Trace {
  /** One for each state, the first included. */
  readonly steps: readonly Step[];
  /** In a run that goes on for ever: the last step's state is that of this step, and the steps between repeat. */
  readonly loop?: number;
  readonly messages?: readonly Message[];
  /** The constants that the specification defines to be numbers. */
  readonly constants?: Readonly<Record<string, number>>;
  /** In a trace of scans: the inputs, coils and free values that matter. */
  readonly signals?: readonly { readonly name: string; readonly role: 'input' | 'coil' | 'free' }[];
  /** For a ladder program: the condition that is false after the last scan. */
  readonly condition?: string;
  /** The rungs that bring the violation about. */
  readonly rungs?: readonly SourceRung[];
  /** The coils with no initial value that start true. */
  readonly start?: readonly string[];
  /** Whether it depends on something that is not modelled, so that the real program may not be able to follow it. */
  readonly possiblySpurious?: boolean;
}

/** What happens when the choices of a stored trace are made again on a model. */
export interface Retracing {
  /** The run, as far as the choices can be followed. */
  readonly trace: Trace;
  /** Why the next step cannot be taken, or why the run is no counterexample. Absent if it is one. */
  readonly obstacle?: string;
}

export const NOT_VIOLATED = 'the run does not violate the property';

/** By subject, and then by attribute. What belongs to no object has the subject ''. */
export type Variables = Map<string, Map<string, Value>>;

/** Yields the variables after each step. It is the same map every time, changed in place. */
export function* variablesOf({ steps }: Trace): Generator<Variables> {
  const variables: Variables = new Map();
  for (const { updates = [], values = {} } of steps) {
    const signals = Object.entries(values).map(([attribute, value]): Update => ({ attribute, value }));
    for (const { subject = '', attribute, value } of [...updates, ...signals]) {
      const own = variables.get(subject) ?? new Map<string, Value>();
      if (value === undefined) own.delete(attribute);
      else own.set(attribute, value);
      variables.set(subject, own);
    }
    yield variables;
  }
}

/** The elements of a set or a list. Any other value has none. */
export function elementsOf(value: Value | undefined): readonly Value[] {
  if (typeof value !== 'object') return [];
  if ('set' in value) return value.set;
  return 'list' in value ? value.list : [];
}

export function showValue(value: Value | undefined): string {
  if (typeof value !== 'object') return String(value ?? '');
  if ('integer' in value) return value.integer;
  if ('map' in value) {
    const entries = value.map.map((entry) => entry.map(showValue).join(': '));
    return `{${entries.join(', ')}}`;
  }
  const elements = elementsOf(value).map(showValue).join(', ');
  return 'set' in value ? `{${elements}}` : `[${elements}]`;
}

function isSameValue(first: Value | undefined, second: Value | undefined): boolean {
  return first === second || JSON.stringify(first) === JSON.stringify(second);
}

/** The updates that lead from one list of all the variables to the next. */
export function updatesBetween(before: readonly Update[], after: readonly Update[]): Update[] {
  const keyOf = ({ subject, attribute }: Update): string => `${subject}\n${attribute}`;
  const unmatched = new Map(before.map((update) => [keyOf(update), update]));
  const updates: Update[] = [];
  for (const update of after) {
    const key = keyOf(update);
    if (!isSameValue(unmatched.get(key)?.value, update.value)) updates.push(update);
    unmatched.delete(key);
  }
  // The variables that are left have gone away.
  for (const { subject, attribute } of unmatched.values()) updates.push({ subject, attribute });
  return updates;
}
