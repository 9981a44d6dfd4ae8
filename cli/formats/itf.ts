// The Informal Trace Format of Apalache's ADR-015, which Quint reads too.

import type { TraceFile } from '../../api/traces/trace-file.js';
import { elementsOf, showValue, type Value } from '../../checker/core/trace.js';
import { columnsOf, identifiers } from './columns.js';

interface Type {
  readonly name: string;
  readonly encode: (value: Value | undefined) => unknown;
}

const TEXT: Type = { name: 'Str', encode: showValue };
const RULE = 'mbt::actionTaken';

/** Apalache wants one type for each variable, so one whose values are of several is given as text. */
function typeOf(values: readonly (Value | undefined)[]): Type {
  const are = (key: string): boolean =>
    values.length > 0 && values.every((value) => value === undefined || (typeof value === 'object' && key in value));
  const entriesOf = (value: Value | undefined): readonly (readonly [Value, Value])[] =>
    typeof value === 'object' && 'map' in value ? value.map : [];
  if (values.length === 0) return TEXT;
  if (values.every((value) => typeof value === 'boolean')) return { name: 'Bool', encode: (value) => value };
  if (values.every((value) => typeof value === 'number' || (typeof value === 'object' && 'integer' in value)))
    return { name: 'Int', encode: (value) => ({ '#bigint': showValue(value) }) };
  if (are('set') || are('list')) {
    const [{ name, encode }, isSet] = [typeOf(values.flatMap(elementsOf)), are('set')];
    return {
      name: `${isSet ? 'Set' : 'Seq'}(${name})`,
      encode: (value) => (isSet ? { '#set': elementsOf(value).map(encode) } : elementsOf(value).map(encode)),
    };
  }
  if (!are('map')) return TEXT;
  const [from, to] = [0, 1].map((side) => typeOf(values.flatMap(entriesOf).map((entry) => entry[side])));
  return {
    name: `${from.name} -> ${to.name}`,
    encode: (value) => ({ '#map': entriesOf(value).map(([key, each]) => [from.encode(key), to.encode(each)]) }),
  };
}

export function itfLines(trace: TraceFile): string[] {
  const { steps, property, loop, inputs } = trace;
  const isTimed = steps[0].time !== undefined;
  const identifierOf = identifiers(isTimed ? ['time'] : []);
  const variables = [
    ...(isTimed
      ? [{ name: 'time', title: 'time', values: steps.map(({ exactTime, time }) => exactTime ?? time) }]
      : []),
    ...(trace.signals ? [] : [{ name: RULE, title: 'rule', values: steps.map(({ rule }) => rule ?? 'init') }]),
    ...columnsOf(trace).map((column) => ({ ...column, name: identifierOf(column.title) })),
  ].map((variable) => ({ ...variable, type: typeOf(variable.values) }));
  const meta = {
    format: 'ITF',
    'format-description': 'https://apalache-mc.org/docs/adr/015adr-trace.html',
    source: inputs[0]?.name,
    status: property === undefined ? 'ok' : 'violation',
    description: property === undefined ? 'A run by railcheck' : `A counterexample to ${property}, by railcheck`,
    varTypes: Object.fromEntries(variables.map(({ name, type }) => [name, type.name])),
    varNames: Object.fromEntries(variables.map(({ name, title }) => [name, title])),
  };
  const states = steps.map(({ propositions }, index) => ({
    '#meta': { index, propositions },
    ...Object.fromEntries(variables.map(({ name, type, values }) => [name, type.encode(values[index])])),
  }));
  return [
    `{\n  "#meta": ${JSON.stringify(meta)},`,
    `  "vars": ${JSON.stringify(variables.map(({ name }) => name))},`,
    ...(loop === undefined ? [] : [`  "loop": ${loop},`]),
    '  "states": [',
    ...states.map((state, index) => `    ${JSON.stringify(state)}${index < states.length - 1 ? ',' : ''}`),
    '  ]\n}',
  ];
}
