import { InputError } from '../../../io/diagnostic.js';
import type { Location } from '../../../io/text.js';
import { CodingError, inAnyVersion } from './decode.js';
import { type Field, type TransmissionKind, type Tape, UNREAD, walk } from './grammar.js';
import { type VariableName, type EtcsVariable, VARIABLES, type Version } from './variables.js';

export interface Given {
  readonly name: string;
  readonly value: number | string;
  readonly location?: Location;
}

const LENGTHS = ['L_PACKET', 'L_MESSAGE'];

class BitWriter implements Tape {
  bits = '';
  private next = 0;
  /** The offsets of the lengths that were left out. */
  private readonly blanks = new Set<number>();
  private readonly sources = new Map<number, Given>();

  constructor(private readonly given: readonly Given[]) {}

  get offset(): number {
    return this.bits.length;
  }

  take(name: VariableName): bigint {
    const { bits, isSigned }: EtcsVariable = VARIABLES[name];
    const isBlank = LENGTHS.includes(name) && this.given[this.next]?.name !== name;
    if (isBlank) this.blanks.add(this.offset);
    const text = isBlank ? '0' : this.expect(name);
    if (!/^(-?\d{1,30}|0x[\da-f]{1,30})$/i.test(text))
      this.fail(`${name} must be a whole number, and is \`${text}\``, this.offset);
    const value = BigInt(text);
    if ((isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) !== value)
      this.fail(`${value} does not fit the ${bits} bits of ${name}`, this.offset);
    this.bits += BigInt.asUintN(bits, value).toString(2).padStart(bits, '0');
    return value;
  }

  hasMore(): boolean {
    return this.next < this.given.length;
  }

  skip(): string {
    const text = this.expect(UNREAD);
    if (/[^01]/.test(text)) this.fail(`${UNREAD} must be a text of 0 and 1`, this.offset);
    this.bits += text;
    return text;
  }

  measure({ name, value, offset }: Field, actual: number): void {
    const { bits } = VARIABLES[name];
    if (actual >= 2 ** bits) this.fail(`the content takes ${actual}, which is too much for ${name}`, offset);
    if (!this.blanks.has(offset) && Number(value) !== actual)
      this.fail(`${name} is ${value}, but the content takes ${actual}`, offset);
    this.bits = this.bits.slice(0, offset) + actual.toString(2).padStart(bits, '0') + this.bits.slice(offset + bits);
  }

  fail(message: string, bit: number): never {
    throw new CodingError(
      message,
      bit,
      (this.sources.get(bit) ?? this.given[this.next] ?? this.given.at(-1))?.location,
    );
  }

  private expect(name: string): string {
    const field = this.given[this.next] as Given | undefined;
    if (field?.name !== name)
      this.fail(`${name} must come next, ${field ? `and not ${field.name}` : 'but the fields end'}`, this.offset);
    if (typeof field.value === 'number' && Math.abs(field.value) > Number.MAX_SAFE_INTEGER)
      throw new InputError(`this ${name} is too large to be exact as a number; write it as a text`, field.location);
    this.sources.set(this.offset, field);
    this.next++;
    return String(field.value);
  }
}

/** The fields in wire order; L_PACKET and L_MESSAGE may be left out. Zeros fill the last byte. */
export function encodeFields(
  given: readonly Given[],
  kind: TransmissionKind,
  version?: Version,
): { hex: string; bits: number } {
  return inAnyVersion(version, (each) => {
    const writer = new BitWriter(given);
    const { bits } = walk(kind, writer, each);
    if (writer.hasMore()) writer.fail('nothing may follow packet 255', bits);
    const bytes = writer.bits.match(/.{1,8}/g) ?? [];
    return {
      hex: Buffer.from(bytes.map((byte) => parseInt(byte.padEnd(8, '0'), 2)))
        .toString('hex')
        .toUpperCase(),
      bits,
    };
  })[0];
}
