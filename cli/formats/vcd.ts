// The value change dump of IEEE 1364, with the string variables that GTKWave and Surfer add.

import { showValue, type Trace, type Value } from '../../checker/core/trace.js';
import { groupBy } from '../../io/groups.js';
import { type Column, columnsOf, identifiers } from './columns.js';

const BITS = 64;

function codeOf(index: number): string {
  return String.fromCharCode(97 + (index % 26)) + (index < 26 ? '' : codeOf(Math.floor(index / 26)));
}

/** A value ends at a space, so all but the plain characters are octal escapes. */
function escaped(text: string): string {
  return [...Buffer.from(text || '-')]
    .map((byte) =>
      byte > 32 && byte < 127 && byte !== 92 && byte !== 36
        ? String.fromCharCode(byte)
        : `\\${byte.toString(8).padStart(3, '0')}`,
    )
    .join('');
}

function variableOf({ values }: Column): { declaration: string; write: (value: Value | undefined) => string } {
  const present = values.filter((value) => value !== undefined);
  if (present.every((value) => typeof value === 'boolean'))
    return { declaration: 'wire 1', write: (value) => (value === undefined ? 'x' : String(Number(value))) };
  if (present.every(Number.isSafeInteger))
    return {
      declaration: `integer ${BITS}`,
      write: (value) => `b${value === undefined ? 'x' : BigInt.asUintN(BITS, BigInt(value as number)).toString(2)} `,
    };
  if (present.every((value) => typeof value === 'number'))
    return { declaration: 'real 64', write: (value) => `r${value ?? 0} ` };
  return { declaration: 'string 1', write: (value) => `s${escaped(showValue(value))} ` };
}

/** A unit of time is a step, because several steps can have one time. That is a variable of its own. */
export function vcdLines(trace: Trace): string[] {
  const { steps, loop } = trace;
  const own = (attribute: string, values: Column['values']): Column[] =>
    values.some((value) => value !== undefined) ? [{ subject: '', attribute, title: attribute, values }] : [];
  const propositions = [...new Set(steps.flatMap((step) => step.propositions))];
  const variables = [
    ...columnsOf(trace),
    ...own(
      'time',
      steps.map(({ time }) => time),
    ),
    ...own(
      'rule',
      steps.map(({ rule }) => rule),
    ),
    ...own(
      'loop',
      steps.map((_, index) => (loop === undefined ? undefined : index > loop)),
    ),
    ...propositions.flatMap((name) =>
      own(
        name,
        steps.map((step) => step.propositions.includes(name)),
      ),
    ),
  ].map((column, index) => ({ ...column, ...variableOf(column), code: codeOf(index) }));
  const scopeName = identifiers();
  const declarations = [...groupBy(variables, ({ subject }) => [subject])].flatMap(([subject, list]) => {
    const nameOf = identifiers();
    const lines = list.map(
      ({ declaration, code, attribute }) => `$var ${declaration} ${code} ${nameOf(attribute)} $end`,
    );
    return subject === '' ? lines : [`$scope module ${scopeName(subject)} $end`, ...lines, '$upscope $end'];
  });
  const changes = steps.flatMap((_, index) => {
    const lines = variables.flatMap(({ values, write, code }) =>
      index > 0 && (values[index] === values[index - 1] || write(values[index]) === write(values[index - 1]))
        ? []
        : write(values[index]) + code,
    );
    return [`#${index}`, ...(index === 0 ? ['$dumpvars', ...lines, '$end'] : lines)];
  });
  return [
    '$version railcheck $end',
    `$comment A unit of time is one ${trace.signals ? 'scan' : 'step'}. $end`,
    '$timescale 1 s $end',
    '$scope module trace $end',
    ...declarations,
    '$upscope $end',
    '$enddefinitions $end',
    ...changes,
    `#${steps.length}`,
  ];
}
