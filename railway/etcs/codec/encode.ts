// Encodes a list of fields as the hexadecimal text of a balise telegram, of packets or of a radio message.

import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { CodingError, tryVersions } from './coding-error.js';
import { type Field, type Tape, type TransmissionKind, UNREAD, walkTransmission } from './grammar.js';
import { type EtcsVariable, type VariableName, VARIABLES, type Version } from './variables.js';

/** A field as the user gives it. */
export interface Given {
  readonly name: string;
  readonly value: number | string;
  readonly location?: Location;
}

/** These may be left out, and are then worked out. */
const LENGTH_VARIABLES = ['L_PACKET', 'L_MESSAGE'];
const WHOLE_NUMBER = /^(-?\d{1,30}|0x[\da-f]{1,30})$/i;

/** The fields must be in the order of transmission. If no version is given, it is the newest that they fit. */
export function encodeFields(
  given: readonly Given[],
  kind: TransmissionKind,
  version?: Version,
): { hex: string; bits: number } {
  const [encoded] = tryVersions(version, (each) => {
    const writer = new BitWriter(given);
    const { bits } = walkTransmission(kind, writer, each);
    if (writer.hasMore()) throw writer.errorAt(bits, 'nothing may follow packet 255');
    return { hex: writer.toHex(), bits };
  });
  return encoded;
}

/** A value as a text of 0 and 1, in two's complement if it is negative. */
function binaryOf(value: bigint, width: number): string {
  return BigInt.asUintN(width, value).toString(2).padStart(width, '0');
}

class BitWriter implements Tape {
  /** A text of 0 and 1. */
  private bits = '';
  /** The index of the next field to write. */
  private next = 0;
  /** The offsets of the lengths that were left out. They are written as 0 until they are known. */
  private readonly blankLengths = new Set<number>();
  /** By offset, the field that was written there, so that an error can point at it. */
  private readonly written = new Map<number, Given>();

  constructor(private readonly given: readonly Given[]) {}

  get offset(): number {
    return this.bits.length;
  }

  take(name: VariableName): bigint {
    const isLeftOut = LENGTH_VARIABLES.includes(name) && this.given.at(this.next)?.name !== name;
    if (isLeftOut) this.blankLengths.add(this.offset);
    const value = isLeftOut ? 0n : this.takeNumber(name);
    this.bits += binaryOf(value, VARIABLES[name].bits);
    return value;
  }

  hasMore(): boolean {
    return this.next < this.given.length;
  }

  skip(): string {
    const text = this.takeText(UNREAD);
    if (/[^01]/.test(text)) throw this.errorAt(this.offset, `${UNREAD} must be a text of 0 and 1`);
    this.bits += text;
    return text;
  }

  settleLength({ name, value, offset }: Field, actual: number): void {
    const width = VARIABLES[name].bits;
    if (actual >= 2 ** width) throw this.errorAt(offset, `the content takes ${actual}, which is too much for ${name}`);
    if (!this.blankLengths.has(offset) && Number(value) !== actual)
      throw this.errorAt(offset, `${name} is ${value}, but the content takes ${actual}`);
    this.bits = this.bits.slice(0, offset) + binaryOf(BigInt(actual), width) + this.bits.slice(offset + width);
  }

  errorAt(bit: number, message: string): CodingError {
    const field = this.written.get(bit) ?? this.given.at(this.next) ?? this.given.at(-1);
    return new CodingError(message, bit, field?.location);
  }

  /** Zeros fill the last byte. */
  toHex(): string {
    const bytes = (this.bits.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
    return Buffer.from(bytes).toString('hex').toUpperCase();
  }

  private takeNumber(name: VariableName): bigint {
    const { bits: width, isSigned }: EtcsVariable = VARIABLES[name];
    const text = this.takeText(name);
    if (!WHOLE_NUMBER.test(text)) throw this.errorAt(this.offset, `${name} must be a whole number, and is \`${text}\``);
    const value = BigInt(text);
    const truncated = isSigned ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
    if (truncated !== value) throw this.errorAt(this.offset, `${value} does not fit the ${width} bits of ${name}`);
    return value;
  }

  /** The value of the next field, which must have this name. */
  private takeText(name: string): string {
    const field = this.given.at(this.next);
    if (field === undefined) throw this.errorAt(this.offset, `${name} must come next, but the fields end`);
    if (field.name !== name) throw this.errorAt(this.offset, `${name} must come next, and not ${field.name}`);
    if (typeof field.value === 'number' && Math.abs(field.value) > Number.MAX_SAFE_INTEGER)
      throw new InputError(`this ${name} is too large to be exact as a number; write it as a text`, field.location);
    this.written.set(this.offset, field);
    this.next++;
    return String(field.value);
  }
}
