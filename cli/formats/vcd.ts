// A trace as the value change dump of IEEE 1364, for waveform viewers, with the string variables that GTKWave and Surfer
// add. One unit of the dump's time is one step, because several steps can have the same time in the model. The model's
// time is a variable of its own.

import { showValue, type Trace, type Value } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { hasValues, loopColumn, stepColumn, type TraceColumn, variableColumns } from './columns.js';
import { IdentifierPool } from './identifiers.js';

const INTEGER_BITS = 64;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

interface VcdType {
  /** The type and the width, as `$var` declares them. */
  readonly declaration: string;
  /** What comes before a variable's code in a change of its value. An `x` stands for no value. */
  readonly encode: (value: Value | undefined) => string;
}

interface VcdVariable extends TraceColumn {
  readonly type: VcdType;
  /** The short name by which the changes refer to it. */
  readonly code: string;
}

/** A value ends at a space, and a backslash or a dollar has a meaning. Those, and all beyond ASCII, are given in octal. */
function escapeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  const isPlain = /[!-~]/.test(character) && character !== '\\' && character !== '$';
  return isPlain ? character : `\\${byte.toString(8).padStart(3, '0')}`;
}

function escapeText(text: string): string {
  return [...Buffer.from(text || '-')].map(escapeByte).join('');
}

function twosComplement(integer: number): string {
  return BigInt.asUintN(INTEGER_BITS, BigInt(integer)).toString(2);
}

const WIRE: VcdType = { declaration: 'wire 1', encode: (value) => (value === undefined ? 'x' : String(Number(value))) };
const INTEGER: VcdType = {
  declaration: `integer ${INTEGER_BITS}`,
  encode: (value) => `b${typeof value === 'number' ? twosComplement(value) : 'x'} `,
};
const REAL: VcdType = { declaration: 'real 64', encode: (value) => `r${value ?? 0} ` };
const STRING: VcdType = { declaration: 'string 1', encode: (value) => `s${escapeText(showValue(value))} ` };

function typeOf({ values }: TraceColumn): VcdType {
  const present = values.filter((value) => value !== undefined);
  if (present.every((value) => typeof value === 'boolean')) return WIRE;
  if (present.every(Number.isSafeInteger)) return INTEGER;
  if (present.every((value) => typeof value === 'number')) return REAL;
  return STRING;
}

/** The index in base 26, with letters for digits and the lowest first. */
function codeOf(index: number): string {
  const letter = LETTERS[index % LETTERS.length];
  return index < LETTERS.length ? letter : letter + codeOf(Math.floor(index / LETTERS.length));
}

function vcdVariablesOf(trace: Trace): VcdVariable[] {
  const propositions = new Set(trace.steps.flatMap((step) => step.propositions));
  const extraColumns = [
    stepColumn(trace, 'time', ({ time }) => time),
    stepColumn(trace, 'rule', ({ rule }) => rule),
    loopColumn(trace),
    ...[...propositions].map((name) => stepColumn(trace, name, (step) => step.propositions.includes(name))),
  ];
  const columns = [...variableColumns(trace), ...extraColumns.filter(hasValues)];
  return columns.map((column, index) => ({ ...column, type: typeOf(column), code: codeOf(index) }));
}

/** Each object is a scope, which holds its attributes. */
function declarationLines(variables: readonly VcdVariable[]): string[] {
  const scopeNames = new IdentifierPool();
  return [...groupBy(variables, ({ subject }) => [subject])].flatMap(([subject, members]) => {
    const names = new IdentifierPool();
    const lines = members.map(
      ({ type, code, attribute }) => `$var ${type.declaration} ${code} ${names.take(attribute)} $end`,
    );
    return subject === '' ? lines : [`$scope module ${scopeNames.take(subject)} $end`, ...lines, '$upscope $end'];
  });
}

/** Equal collections may be different objects, so values that are not identical are compared as they are written. */
function changesAt({ values, type }: VcdVariable, step: number): boolean {
  return values[step] !== values[step - 1] && type.encode(values[step]) !== type.encode(values[step - 1]);
}

/** The first step gives every value, and each later one those that change. */
function stepLines(variables: readonly VcdVariable[], step: number): string[] {
  const lineOf = ({ type, values, code }: VcdVariable): string => type.encode(values[step]) + code;
  if (step === 0) return ['#0', '$dumpvars', ...variables.map(lineOf), '$end'];
  return [`#${step}`, ...variables.filter((variable) => changesAt(variable, step)).map(lineOf)];
}

export function vcdLines(trace: Trace): string[] {
  const variables = vcdVariablesOf(trace);
  return [
    '$version railcheck $end',
    `$comment A unit of time is one ${trace.signals ? 'scan' : 'step'}. $end`,
    '$timescale 1 s $end',
    '$scope module trace $end',
    ...declarationLines(variables),
    '$upscope $end',
    '$enddefinitions $end',
    ...trace.steps.flatMap((_, step) => stepLines(variables, step)),
    `#${trace.steps.length}`,
  ];
}
