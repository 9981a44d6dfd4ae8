import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import {
  type Transmission,
  type Field,
  type TransmissionKind,
  type Tape,
  UNREAD,
  walk,
  walkHeader,
} from './grammar.js';
import { type VariableName, type EtcsVariable, VARIABLES, type Version } from './variables.js';

export interface Decoded extends Transmission {
  /** What was skipped, or is in doubt. */
  readonly notes: readonly string[];
}

/** A value that may not fit a number, and the bits of a skipped packet, are texts. */
export type Pair = readonly [name: string, value: number | string];

/** L_MESSAGE allows 1,023 bytes. */
const MAX_DIGITS = 8192;

export class CodingError extends InputError {
  constructor(
    readonly reason: string,
    readonly bit: number,
    location?: Location,
  ) {
    super(`at bit ${bit}: ${reason}`, location);
  }
}

class BitReader implements Tape {
  offset = 0;
  private readonly bits: string;
  /** Of each digit, in the text. */
  private readonly places: number[];

  constructor(
    hex: string,
    private readonly location: Location,
  ) {
    const blanked = hex.replace(/\b0x|[\s:_-]/gi, (mark) => ' '.repeat(mark.length));
    const stray = blanked.search(/[^\da-f ]/i);
    if (stray >= 0)
      throw new InputError(`\`${hex[stray]}\` is not a hexadecimal digit`, {
        ...location,
        offset: location.offset + stray,
      });
    if (blanked.length > 4 * MAX_DIGITS)
      throw new InputError('this is far longer than any telegram or message', location);
    this.places = [...blanked.matchAll(/\S/g)].map(({ index }) => index);
    this.bits = this.places.map((place) => parseInt(hex[place], 16).toString(2).padStart(4, '0')).join('');
  }

  get left(): number {
    return this.bits.length - this.offset;
  }

  take(name: VariableName): bigint {
    const { bits, isSigned }: EtcsVariable = VARIABLES[name];
    if (bits > this.left) this.fail(`the data ends in ${name}, after ${this.bits.length} bits`, this.offset);
    const value = BigInt(`0b${this.bits.slice(this.offset, (this.offset += bits))}`);
    if (name === 'L_MESSAGE' && 8 * Number(value) !== this.bits.length)
      this.fail(`L_MESSAGE is ${value}, but there are ${this.bits.length / 8} bytes`, this.offset - bits);
    return isSigned ? BigInt.asIntN(bits, value) : value;
  }

  hasMore(): boolean {
    return this.left >= 8;
  }

  skip({ value, offset }: Field, start: number): string {
    const end = start + Number(value);
    if (end < this.offset || end > this.bits.length)
      this.fail(
        `L_PACKET is ${value}, which ends ${end < this.offset ? "inside the packet's header" : 'beyond the data'}`,
        offset,
      );
    return this.bits.slice(this.offset, (this.offset = end));
  }

  measure({ name, value, offset }: Field, actual: number): void {
    if (Number(value) !== actual) this.fail(`${name} is ${value}, but the content takes ${actual}`, offset);
  }

  fail(message: string, bit: number): never {
    const { source, offset } = this.location;
    throw new CodingError(message, bit, {
      source,
      offset: offset + (this.places[bit >> 2] ?? (this.places.at(-1) ?? -1) + 1),
    });
  }
}

/** What `attempt` gives for each version that fits. If none does, the error that came furthest is thrown. */
export function inAnyVersion<Value>(version: Version | undefined, attempt: (version: Version) => Value): Value[] {
  const errors: CodingError[] = [];
  const values = (version ? [version] : ([2, 1] as const)).flatMap((each) => {
    try {
      return [attempt(each)];
    } catch (error) {
      if (!(error instanceof CodingError)) throw error;
      errors.push(error);
      return [];
    }
  });
  if (values.length === 0) throw errors.reduce((first, second) => (second.bit > first.bit ? second : first));
  return values;
}

export function pairsOf({ header, packets }: Transmission): Pair[] {
  const pair = ({ name, value }: Field): Pair => [name, VARIABLES[name].bits > 53 ? String(value) : Number(value)];
  return [
    ...header.map(pair),
    ...packets.flatMap(({ fields, unread }) => [
      ...fields.map(pair),
      ...(unread === undefined ? [] : [[UNREAD, unread] as const]),
    ]),
  ];
}

/** With no version, it is the one whose layouts fit the lengths. */
export function decodeHex(
  hex: string,
  kind: TransmissionKind,
  version?: Version,
  location: Location = { source: { name: 'hex', text: hex }, offset: 0 },
): Decoded {
  const [content, other] = inAnyVersion(kind === 'balise' ? 2 : version, (each) =>
    walk(kind, new BitReader(hex, location), each),
  );
  const notes = content.packets.flatMap(({ number, unread, isMisplaced, fields: [{ offset }] }) => [
    ...(unread === undefined ? [] : [`packet ${number}, at bit ${offset}, is not known, and is skipped`]),
    ...(isMisplaced ? [`packet ${number}, at bit ${offset}, does not belong here`] : []),
  ]);
  if (other && String(pairsOf(other)) !== String(pairsOf(content)))
    notes.push('this is read in system version 2, but it also fits version 1, with other fields');
  return { ...content, notes };
}

/** It can be read even if the rest of the telegram cannot. */
export function telegramHeader(hex: string, location: Location): Field[] {
  return walkHeader(new BitReader(hex, location));
}
