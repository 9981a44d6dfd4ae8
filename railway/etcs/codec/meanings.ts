import type { Field } from './grammar.js';
import { type VariableName, SCALES, variableOf, type Version } from './variables.js';

const flags = (value: number, names: readonly string[]): string =>
  names.filter((_, bit) => (value >> bit) & 1).join(', ');
const group = (value: number): string => `country ${value >> 14}, group ${value & 16383}`;

const COMPOSED: Partial<Record<VariableName, (value: number) => string>> = {
  M_VERSION: (value) => `version ${value >> 4}.${value & 15}`,
  N_PIG: (value) => `balise ${value + 1}`,
  N_TOTAL: (value) => `of ${value + 1}`,
  NID_LRBG: group,
  NID_PRVLRBG: group,
  Q_MARQSTREASON: (value) =>
    flags(value, [
      'start',
      'near the end of authority',
      'a timer runs out',
      'track description deleted',
      'track ahead free',
    ]),
};

/** Of each field of one packet or header, in words and units. */
export function meaningsOf(fields: readonly Field[], version: Version): string[] {
  const scale = SCALES[Number(fields.find(({ name }) => name === 'Q_SCALE')?.value ?? 1)];
  return fields.map(({ name, value }) => {
    const { meanings, unit } = variableOf(name, version);
    const number = Number(value);
    if (name === 'NID_RADIO')
      return value.toString(16).padStart(16, '0').replace(/f+$/, '') || 'the stored short number';
    if (name === 'NC_TRAIN' && version === 2) return flags(number, ['freight P', 'freight G', 'passenger']);
    const [step, symbol] = unit === 'scaled' ? [scale, 'm'] : (unit ?? []);
    const measured = step === undefined ? '' : `${Number((number * step).toFixed(2))} ${symbol}`.trim();
    return meanings?.[number] ?? COMPOSED[name]?.(number) ?? measured;
  });
}
