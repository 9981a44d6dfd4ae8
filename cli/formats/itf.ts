// A trace in the Informal Trace Format of Apalache's ADR-015, which Quint reads too. It is JSON, with a value for every
// variable in every state. Apalache wants one type for each variable, so that is inferred from the values.

import type { TraceFile } from '../../api/traces/trace-file.js';
import { elementsOf, showValue, type Value } from '../../checker/core/trace.js';
import { stepColumn, type TraceColumn, variableColumns } from './columns.js';
import { IdentifierPool } from './identifiers.js';

/** It is undefined in the steps in which a variable does not exist. */
type OptionalValue = Value | undefined;

interface ItfType {
  /** As Apalache writes it, such as `Set(Int)`. */
  readonly name: string;
  readonly encode: (value: OptionalValue) => unknown;
}

interface ItfVariable extends TraceColumn {
  readonly name: string;
  readonly type: ItfType;
}

const BOOLEAN: ItfType = { name: 'Bool', encode: (value) => value };
const INTEGER: ItfType = { name: 'Int', encode: (value) => ({ '#bigint': showValue(value) }) };
const TEXT: ItfType = { name: 'Str', encode: showValue };

/** The variable in which Quint's `--mbt` records the action that led to a state. */
const RULE_VARIABLE = 'mbt::actionTaken';

function isInteger(value: OptionalValue): boolean {
  return typeof value === 'number' || (typeof value === 'object' && 'integer' in value);
}

/** A collection that does not exist is written as an empty one. */
function areCollections(values: readonly OptionalValue[], kind: 'set' | 'list' | 'map'): boolean {
  return values.every((value) => value === undefined || (typeof value === 'object' && kind in value));
}

function entriesOf(value: OptionalValue): readonly (readonly [Value, Value])[] {
  return typeof value === 'object' && 'map' in value ? value.map : [];
}

function setType(sets: readonly OptionalValue[]): ItfType {
  const element = commonType(sets.flatMap(elementsOf));
  return { name: `Set(${element.name})`, encode: (set) => ({ '#set': elementsOf(set).map(element.encode) }) };
}

function sequenceType(lists: readonly OptionalValue[]): ItfType {
  const element = commonType(lists.flatMap(elementsOf));
  return { name: `Seq(${element.name})`, encode: (list) => elementsOf(list).map(element.encode) };
}

function mapType(maps: readonly OptionalValue[]): ItfType {
  const entries = maps.flatMap(entriesOf);
  const keyType = commonType(entries.map(([key]) => key));
  const valueType = commonType(entries.map(([, value]) => value));
  return {
    name: `${keyType.name} -> ${valueType.name}`,
    encode: (map) => ({ '#map': entriesOf(map).map(([key, value]) => [keyType.encode(key), valueType.encode(value)]) }),
  };
}

/** The type that all the values have. If they have none in common, they are given as text. */
function commonType(values: readonly OptionalValue[]): ItfType {
  if (values.length === 0) return TEXT;
  if (values.every((value) => typeof value === 'boolean')) return BOOLEAN;
  if (values.every(isInteger)) return INTEGER;
  if (areCollections(values, 'set')) return setType(values);
  if (areCollections(values, 'list')) return sequenceType(values);
  if (areCollections(values, 'map')) return mapType(values);
  return TEXT;
}

/** The time and the rule, where the trace has them, and then the model's own variables. */
function itfVariablesOf(trace: TraceFile): ItfVariable[] {
  const variables: ItfVariable[] = [];
  const add = (name: string, column: TraceColumn): void => {
    variables.push({ ...column, name, type: commonType(column.values) });
  };
  const isTimed = trace.steps[0].time !== undefined;
  const timeColumn = stepColumn(trace, 'time', ({ exactTime, time }) => exactTime ?? time);
  const ruleColumn = stepColumn(trace, 'rule', ({ rule }) => rule ?? 'init');
  if (isTimed) add('time', timeColumn);
  if (!trace.signals) add(RULE_VARIABLE, ruleColumn);
  const identifiers = new IdentifierPool(isTimed ? ['time'] : []);
  for (const column of variableColumns(trace)) add(identifiers.take(column.title), column);
  return variables;
}

function metaOf({ property, inputs }: TraceFile, variables: readonly ItfVariable[]): object {
  return {
    format: 'ITF',
    'format-description': 'https://apalache-mc.org/docs/adr/015adr-trace.html',
    source: inputs[0]?.name,
    status: property === undefined ? 'ok' : 'violation',
    description: property === undefined ? 'A run by railcheck' : `A counterexample to ${property}, by railcheck`,
    varTypes: Object.fromEntries(variables.map(({ name, type }) => [name, type.name])),
    varNames: Object.fromEntries(variables.map(({ name, title }) => [name, title])),
  };
}

/** Each state has a line of its own. */
export function itfLines(trace: TraceFile): string[] {
  const { steps, loop } = trace;
  const variables = itfVariablesOf(trace);
  const stateLines = steps.map(({ propositions }, index) => {
    const values = variables.map(({ name, type, values }) => [name, type.encode(values[index])]);
    const state = { '#meta': { index, propositions }, ...Object.fromEntries(values) };
    return `    ${JSON.stringify(state)}${index < steps.length - 1 ? ',' : ''}`;
  });
  return [
    '{',
    `  "#meta": ${JSON.stringify(metaOf(trace, variables))},`,
    `  "vars": ${JSON.stringify(variables.map(({ name }) => name))},`,
    ...(loop === undefined ? [] : [`  "loop": ${loop},`]),
    '  "states": [',
    ...stateLines,
    '  ]',
    '}',
  ];
}
