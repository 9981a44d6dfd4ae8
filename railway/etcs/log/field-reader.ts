// Looks up the decoded fields of one packet or header, and gives their values in the on-board modules' units: whole
// metres and km/h.

import { type Field, fieldValue, hasField } from '../codec/grammar.js';
import { baliseGroupId, SCALES, type VariableName, VARIABLES } from '../codec/variables.js';

/** The distance in metres that stands for the end of what has no end. */
export const ENDLESS = 10_000_000;

/** One entry of a profile along the track, which holds from one distance in metres to another. */
export interface ProfileEntry {
  readonly entry: FieldReader;
  readonly from: number;
  readonly to: number;
}

export class FieldReader {
  /** `scale` is the metres in one step of a distance. It is given for a part of a packet that has no Q_SCALE itself. */
  constructor(
    readonly fields: readonly Field[],
    private readonly scale = SCALES[fieldValue(fields, 'Q_SCALE')],
  ) {}

  has(name: VariableName): boolean {
    return hasField(this.fields, name);
  }

  /** The value of the first field with this name, as it is sent. */
  value(name: VariableName): number {
    return fieldValue(this.fields, name);
  }

  /** The values of all the fields with this name. */
  values(name: VariableName): number[] {
    return this.fields.filter((field) => field.name === name).map(({ value }) => Number(value));
  }

  /** Whether a variable has its highest value. That often has a special meaning, such as "now" or "infinite". */
  isHighest(name: VariableName): boolean {
    return this.value(name) === 2 ** VARIABLES[name].bits - 1;
  }

  metres(name: VariableName): number {
    return this.toMetres(this.value(name));
  }

  /** Rounds down, but not for a mere error of floating point. */
  toMetres(steps: number): number {
    return Math.floor(steps * this.scale + 1e-6);
  }

  speed(name: VariableName): number {
    return 5 * this.value(name);
  }

  /**
   * Cuts a profile into its entries. Each begins with the variable `distance`, which counts from the entry before it,
   * and holds until the next one begins.
   */
  profile(distance: VariableName): ProfileEntry[] {
    const firstFields = [...this.fields.keys()].filter((index) => this.fields[index].name === distance);
    const starts: number[] = [];
    let steps = 0;
    for (const increment of this.values(distance)) {
      steps += increment;
      starts.push(this.toMetres(steps));
    }
    return firstFields.map((first, index) => ({
      entry: new FieldReader(this.fields.slice(first, firstFields[index + 1]), this.scale),
      from: starts[index],
      to: starts[index + 1] ?? ENDLESS,
    }));
  }

  /** The full identities of the balise groups that are listed. One with no country has that of the one before it. */
  baliseGroups(firstCountry: number): number[] {
    const ids: number[] = [];
    let country = firstCountry;
    for (const { name, value } of this.fields) {
      if (name === 'NID_C') country = Number(value);
      if (name === 'NID_BG') ids.push(baliseGroupId(country, Number(value)));
    }
    return ids;
  }
}
