// Says what the values of decoded fields mean, in words and units.

import type { Field } from './grammar.js';
import {
  type EtcsVariable,
  majorVersionOf,
  minorVersionOf,
  SCALES,
  splitBaliseGroupId,
  type VariableName,
  variableOf,
  type Version,
} from './variables.js';

// What each bit of a set of flags stands for, from the lowest bit up.
const TRAIN_CATEGORIES = ['freight P', 'freight G', 'passenger'];
const REQUEST_REASONS = [
  'start',
  'near the end of authority',
  'a timer runs out',
  'track description deleted',
  'track ahead free',
];

/** The variables whose meaning is worked out from the value, where the table of variables gives none. */
const DESCRIBERS: Partial<Record<VariableName, (value: number) => string>> = {
  M_VERSION: (value) => `version ${majorVersionOf(value)}.${minorVersionOf(value)}`,
  N_PIG: (value) => `balise ${value + 1}`,
  N_TOTAL: (value) => `of ${value + 1}`,
  NID_LRBG: describeBaliseGroup,
  NID_PRVLRBG: describeBaliseGroup,
  Q_MARQSTREASON: (value) => describeFlags(value, REQUEST_REASONS),
};

/** The meaning of each field of one packet or header. It is empty where there is nothing to add to the number. */
export function meaningsOf(fields: readonly Field[], version: Version): string[] {
  const scale = SCALES[Number(fields.find(({ name }) => name === 'Q_SCALE')?.value ?? 1)];
  return fields.map((field) => meaningOf(field, version, scale));
}

function meaningOf({ name, value }: Field, version: Version, scale: number): string {
  if (name === 'NID_RADIO') return describeTelephoneNumber(value);
  const number = Number(value);
  if (name === 'NC_TRAIN' && version === 2) return describeFlags(number, TRAIN_CATEGORIES);
  const { meanings, unit } = variableOf(name, version);
  return meanings?.[number] ?? DESCRIBERS[name]?.(number) ?? describeMeasure(number, unit, scale);
}

function describeMeasure(value: number, unit: EtcsVariable['unit'], scale: number): string {
  if (unit === undefined) return '';
  const { step, symbol } = unit === 'scaled' ? { step: scale, symbol: 'm' } : unit;
  return `${Number((value * step).toFixed(2))} ${symbol}`.trim();
}

function describeFlags(value: number, names: readonly string[]): string {
  const isSet = (bit: number): boolean => ((value >> bit) & 1) === 1;
  return names.filter((_, bit) => isSet(bit)).join(', ');
}

function describeBaliseGroup(id: number): string {
  const { country, group } = splitBaliseGroupId(id);
  return `country ${country}, group ${group}`;
}

/** It has four bits for each digit, and is filled up with the digit F. */
function describeTelephoneNumber(value: bigint): string {
  const digits = value.toString(16).padStart(16, '0').replace(/f+$/, '');
  return digits || 'the stored short number';
}
