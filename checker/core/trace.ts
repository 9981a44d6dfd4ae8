// A run, as every engine gives it.

/** One thing that a step changed. `from` is absent if it appeared, `to` if it went away. */
export interface Change {
  /** The object that changed; absent for anything else, such as a message. */
  readonly subject?: string;
  readonly attribute?: string;
  readonly from?: string;
  readonly to?: string;
}

/** A number is whole. One that is too large for JSON is given by its digits. */
export type Value =
  | boolean
  | number
  | string
  | { readonly integer: string }
  | { readonly set: readonly Value[] }
  | { readonly list: readonly Value[] }
  | { readonly map: readonly (readonly [Value, Value])[] };

/** The whole new value of a variable, for programs to read. It has none if it went away. */
export interface Update {
  readonly subject?: string;
  readonly attribute: string;
  readonly value?: Value;
}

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
  /** Of a scan: all the inputs and free values that are true in it. */
  readonly inputs?: readonly string[];
  /** Of a scan: a 1 or a 0 for each contact and then the coil of each network, as they were when it was run. */
  readonly live?: string;
}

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

export type Contacts =
  | { readonly contact: string; readonly negated?: boolean }
  | { readonly series: readonly Contacts[] }
  | { readonly parallel: readonly Contacts[] };

export interface Network {
  readonly contacts: Contacts;
  readonly coil: string;
  /** Such as `S`, `R` or `TON`. A plain coil has none. */
  readonly mark?: string;
}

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
  /** Those that the specification defines to be a number. */
  readonly constants?: Readonly<Record<string, number>>;
  /** In a trace of scans: the inputs, coils and free values that matter. */
  readonly signals?: readonly { readonly name: string; readonly role: 'input' | 'coil' | 'free' }[];
  /** Of a program: the condition that is false after the last scan. */
  readonly condition?: string;
  /** The rungs that bring the violation about. */
  readonly rungs?: readonly SourceRung[];
  /** The coils with no initial value that start true. */
  readonly start?: readonly string[];
  /** Whether it depends on something that is not modelled, so that the real program may not be able to follow it. */
  readonly possiblySpurious?: boolean;
}

/** What a model makes of the choices of a stored trace. */
export interface Retracing {
  /** As far as they can be followed. */
  readonly trace: Trace;
  /** Why the next step cannot be taken, or why the run is no counterexample. Absent if it is one. */
  readonly obstacle?: string;
}

export const NOT_VIOLATED = 'the run does not violate the property';

/** By subject, and then by attribute. What belongs to no object has the subject ''. */
export type Variables = Map<string, Map<string, Value>>;

/** The variables after each step. It is one map, changed in place. */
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

/** Of a set or a list. Anything else has none. */
export function elementsOf(value: Value | undefined): readonly Value[] {
  return typeof value !== 'object' ? [] : 'set' in value ? value.set : 'list' in value ? value.list : [];
}

export function showValue(value: Value | undefined): string {
  if (typeof value !== 'object') return String(value ?? '');
  if ('integer' in value) return value.integer;
  if ('map' in value) return `{${value.map.map((entry) => entry.map(showValue).join(': ')).join(', ')}}`;
  const elements = elementsOf(value).map(showValue).join(', ');
  return 'set' in value ? `{${elements}}` : `[${elements}]`;
}

/** The updates from one list of all the variables to the next. */
export function updatesBetween(before: readonly Update[], after: readonly Update[]): Update[] {
  const keyOf = ({ subject, attribute }: Update): string => `${subject}\n${attribute}`;
  const old = new Map(before.map((update) => [keyOf(update), update]));
  const changed = after.filter((update) => {
    const value = old.get(keyOf(update))?.value;
    old.delete(keyOf(update));
    return value !== update.value && JSON.stringify(value) !== JSON.stringify(update.value);
  });
  return [...changed, ...[...old.values()].map(({ subject, attribute }) => ({ subject, attribute }))];
}
