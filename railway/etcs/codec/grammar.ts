// One walk through the tables, for reading bits and for writing them.

import {
  COVER_MARKER,
  END_OF_TELEGRAM,
  type PacketFormat,
  formatInVersion,
  NOT_IN_BALISES,
  TELEGRAM_HEADER,
  TO_CENTRE,
  TO_TRAIN,
  TRACK_PACKETS,
  TRAIN_PACKETS,
} from './formats.js';
import { isSpare, type VariableName, type Version } from './variables.js';

export const KINDS = ['balise', 'packet', 'train-packet', 'to-train', 'to-rbc'] as const;
export type TransmissionKind = (typeof KINDS)[number];

/** Stands for the content of a packet that is not in the tables. Its value is a text of 0 and 1. */
export const UNREAD = 'UNREAD';

export interface Field {
  readonly name: VariableName;
  readonly value: bigint;
  /** In bits, from 0. */
  readonly offset: number;
}

export interface Packet {
  readonly number: number;
  readonly title?: string;
  readonly fields: readonly Field[];
  /** Of a packet that is skipped. */
  readonly unread?: string;
  /** Whether it has no place in this telegram or message. */
  readonly isMisplaced: boolean;
}

export interface Transmission {
  readonly version: Version;
  /** Of a message. */
  readonly title?: string;
  readonly header: readonly Field[];
  readonly packets: readonly Packet[];
  readonly bits: number;
}

/** Where the values come from. */
export interface Tape {
  readonly offset: number;
  take(name: VariableName): bigint;
  /** Whether another packet follows. */
  hasMore(): boolean;
  /** The rest of a packet, given its L_PACKET and where it starts. */
  skip(length: Field, start: number): string;
  /** Checks or fills in a length, once it is known. */
  measure(length: Field, actual: number): void;
  fail(message: string, offset: number): never;
}

export const fieldValue = (fields: readonly Field[], name: VariableName): number =>
  Number(fields.find((field) => field.name === name)?.value);

class Walk {
  constructor(
    private readonly tape: Tape,
    private version: Version,
  ) {}

  whole(kind: TransmissionKind): Transmission {
    const content =
      kind === 'balise'
        ? this.telegram()
        : kind.endsWith('packet')
          ? this.packets(kind === 'packet')
          : this.message(kind === 'to-train');
    return { ...content, version: this.version, bits: this.tape.offset };
  }

  fields(layout: PacketFormat, fields: Field[] = []): Field[] {
    const tape: Tape = this.tape;
    for (const item of layout) {
      if (typeof item === 'string') {
        const { offset } = tape;
        const value = tape.take(item);
        if (isSpare(item, value, this.version)) tape.fail(`${value} is a spare value of ${item}`, offset);
        fields.push({ name: item, value, offset });
      } else if ('repeat' in item) {
        for (let left = this.fields(['N_ITER'], fields).at(-1)?.value ?? 0n; left > 0; left--)
          this.fields(item.repeat, fields);
      } else if (item.is.includes(Number(fields.findLast(({ name }) => name === item.when)?.value)))
        this.fields(item.items, fields);
    }
    return fields;
  }

  private packet(isToTrain: boolean, fits: (number: number) => boolean): Packet {
    const tape: Tape = this.tape;
    const fields = this.fields(['NID_PACKET']);
    const [number, start] = [Number(fields[0].value), fields[0].offset];
    const form = (isToTrain ? TRACK_PACKETS : TRAIN_PACKETS)[number];
    const hasLength = !isToTrain || (number !== COVER_MARKER && number !== END_OF_TELEGRAM);
    const length = hasLength ? this.fields(isToTrain ? ['Q_DIR', 'L_PACKET'] : ['L_PACKET'], fields).at(-1) : undefined;
    if (form) this.fields(formatInVersion(form, this.version), fields);
    const unread = form || !length ? undefined : tape.skip(length, start);
    if (length) tape.measure(length, tape.offset - start);
    return { number, title: form?.title, fields, unread, isMisplaced: !fits(number) };
  }

  private packets(isToTrain: boolean): Pick<Transmission, 'header' | 'packets'> {
    const packets: Packet[] = [];
    do packets.push(this.packet(isToTrain, (number) => !isToTrain || number !== COVER_MARKER || packets.length === 0));
    while (this.tape.hasMore() && !(isToTrain && packets.at(-1)?.number === END_OF_TELEGRAM));
    return { header: [], packets };
  }

  private telegram(): Pick<Transmission, 'header' | 'packets'> {
    const tape: Tape = this.tape;
    const header = this.fields(TELEGRAM_HEADER);
    const major = fieldValue(header, 'M_VERSION') >> 4;
    if (major !== 1 && major !== 2) tape.fail(`the layouts of system version ${major} are not known`, header[1].offset);
    this.version = major;
    const packets: Packet[] = [];
    while (packets.at(-1)?.number !== END_OF_TELEGRAM) {
      if (!tape.hasMore()) tape.fail('the telegram ends without packet 255', tape.offset);
      const { offset } = tape;
      packets.push(this.packet(true, (number) => !NOT_IN_BALISES.includes(number)));
      if (packets.length > 1 && packets.at(-1)?.number === COVER_MARKER)
        tape.fail('packet 0 may only come first; is packet 255 missing?', offset);
    }
    return { header, packets };
  }

  private message(isToTrain: boolean): Pick<Transmission, 'title' | 'header' | 'packets'> {
    const tape: Tape = this.tape;
    const header = this.fields(['NID_MESSAGE']);
    const number = fieldValue(header, 'NID_MESSAGE');
    const [form, opposite] = (isToTrain ? [TO_TRAIN, TO_CENTRE] : [TO_CENTRE, TO_TRAIN]).map((table) => table[number]);
    if (form === undefined)
      tape.fail(opposite ? `message ${number} goes the other way` : `message ${number} is not known`, 0);
    this.fields(
      [
        'L_MESSAGE',
        'T_TRAIN',
        ...(isToTrain ? (['M_ACK', 'NID_LRBG'] as const) : (['NID_ENGINE'] as const)),
        ...formatInVersion(form, this.version),
      ],
      header,
    );
    const packets = (form.required ?? []).map((numbers) => {
      const missing = (): never => tape.fail(`message ${number} needs packet ${numbers.join(' or ')} here`, offset);
      const { offset } = tape;
      return tape.hasMore() ? this.packet(isToTrain, (own) => numbers.includes(own) || missing()) : missing();
    });
    while (tape.hasMore()) packets.push(this.packet(isToTrain, (own) => form.optional?.includes(own) ?? false));
    tape.measure(header[1], Math.ceil(tape.offset / 8));
    return { title: form.title, header, packets };
  }
}

/** A telegram says its own version. */
export function walk(kind: TransmissionKind, tape: Tape, version: Version): Transmission {
  return new Walk(tape, version).whole(kind);
}

export function walkHeader(tape: Tape): Field[] {
  return new Walk(tape, 2).fields(TELEGRAM_HEADER);
}
