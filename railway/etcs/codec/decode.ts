// Decodes a balise telegram, packets or a radio message from hexadecimal text into fields.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { CodingError, tryVersions } from './coding-error.js';
import {
  type Field,
  type Packet,
  type Tape,
  type Transmission,
  type TransmissionKind,
  UNREAD,
  walkTelegramHeader,
  walkTransmission,
} from './grammar.js';
import { type EtcsVariable, type VariableName, VARIABLES, type Version } from './variables.js';

export interface Decoded extends Transmission {
  /** What was skipped, or is in doubt. */
  readonly notes: readonly string[];
}

/** A field as JSON has it. A value that may not fit a number, and the bits of a skipped packet, are texts. */
export type FieldPair = readonly [name: string, value: number | string];

/** Far more than any real text, since L_MESSAGE allows 1,023 bytes. */
const MAX_CHARACTERS = 32_768;
/** What may stand between hexadecimal digits. */
const SEPARATOR = /\b0x|[\s:_-]/gi;
const BITS_IN_DIGIT = 4;
/** A number holds this many bits exactly. */
const MAX_EXACT_BITS = 53;

/** If no version is given, it is the one whose formats fit the lengths. `location` is that of the text. */
export function decodeHex(
  hex: string,
  kind: TransmissionKind,
  version?: Version,
  location: Location = { source: { name: 'hex', text: hex }, offset: 0 },
): Decoded {
  // A telegram says its own version, so one attempt is enough.
  const versionToTry = kind === 'balise' ? 2 : version;
  const [transmission, alternative] = tryVersions(versionToTry, (each) =>
    walkTransmission(kind, new BitReader(hex, location), each),
  );
  const notes = transmission.packets.flatMap(notesOn);
  if (alternative && String(pairsOf(alternative)) !== String(pairsOf(transmission)))
    notes.push('this is read in system version 2, but it also fits version 1, with other fields');
  return { ...transmission, notes };
}

/** The header can be read even if the rest of the telegram cannot. */
export function decodeTelegramHeader(hex: string, location: Location): Field[] {
  return walkTelegramHeader(new BitReader(hex, location));
}

/** All the fields in the order of transmission, in the form that the encoder takes. */
export function pairsOf({ header, packets }: Transmission): FieldPair[] {
  const pairs = header.map(pairOf);
  for (const { fields, unread } of packets) {
    pairs.push(...fields.map(pairOf));
    if (unread !== undefined) pairs.push([UNREAD, unread]);
  }
  return pairs;
}

function pairOf({ name, value }: Field): FieldPair {
  return [name, VARIABLES[name].bits > MAX_EXACT_BITS ? String(value) : Number(value)];
}

function notesOn({ number, fields, unread, isMisplaced }: Packet): string[] {
  const packet = `packet ${number}, at bit ${fields[0].offset},`;
  const notes: string[] = [];
  if (unread !== undefined) notes.push(`${packet} is not known, and is skipped`);
  if (isMisplaced) notes.push(`${packet} does not belong here`);
  return notes;
}

/** Where each hexadecimal digit is in a text. Throws if the text has anything but digits and separators. */
function findDigits(hex: string, location: Location): number[] {
  const blanked = hex.replace(SEPARATOR, (separator) => ' '.repeat(separator.length));
  const stray = blanked.search(/[^\da-f ]/i);
  if (stray >= 0) {
    const strayLocation = { ...location, offset: location.offset + stray };
    throw new InputError(`\`${hex[stray]}\` is not a hexadecimal digit`, strayLocation);
  }
  if (blanked.length > MAX_CHARACTERS)
    throw new InputError('this is far longer than any telegram or message', location);
  return [...blanked.matchAll(/\S/g)].map(({ index }) => index);
}

class BitReader implements Tape {
  offset = 0;
  /** A text of 0 and 1. */
  private readonly bits: string;
  /** Where each digit is in the hexadecimal text, so that an error can point at it. */
  private readonly digitPlaces: number[];

  constructor(
    hex: string,
    private readonly location: Location,
  ) {
    this.digitPlaces = findDigits(hex, location);
    const bitsOf = (digit: string): string => parseInt(digit, 16).toString(2).padStart(BITS_IN_DIGIT, '0');
    this.bits = this.digitPlaces.map((place) => bitsOf(hex[place])).join('');
  }

  take(name: VariableName): bigint {
    const { bits: width, isSigned }: EtcsVariable = VARIABLES[name];
    const start = this.offset;
    const total = this.bits.length;
    if (start + width > total) throw this.errorAt(start, `the data ends in ${name}, after ${total} bits`);
    const value = BigInt(`0b${this.readUpTo(start + width)}`);
    // A message that is cut short is best reported at once, and not by whichever variable it ends in.
    if (name === 'L_MESSAGE' && 8 * Number(value) !== total)
      throw this.errorAt(start, `L_MESSAGE is ${value}, but there are ${total / 8} bytes`);
    return isSigned ? BigInt.asIntN(width, value) : value;
  }

  /** Less than a byte is only padding. */
  hasMore(): boolean {
    return this.bits.length - this.offset >= 8;
  }

  skip({ value, offset }: Field, start: number): string {
    const end = start + Number(value);
    if (end < this.offset) throw this.errorAt(offset, `L_PACKET is ${value}, which ends inside the packet's header`);
    if (end > this.bits.length) throw this.errorAt(offset, `L_PACKET is ${value}, which ends beyond the data`);
    return this.readUpTo(end);
  }

  settleLength({ name, value, offset }: Field, actual: number): void {
    if (Number(value) !== actual) throw this.errorAt(offset, `${name} is ${value}, but the content takes ${actual}`);
  }

  errorAt(bit: number, message: string): CodingError {
    const { source, offset } = this.location;
    const afterLastDigit = (this.digitPlaces.at(-1) ?? -1) + 1;
    const place = this.digitPlaces.at(Math.floor(bit / BITS_IN_DIGIT)) ?? afterLastDigit;
    return new CodingError(message, bit, { source, offset: offset + place });
  }

  private readUpTo(end: number): string {
    const bits = this.bits.slice(this.offset, end);
    this.offset = end;
    return bits;
  }
}
