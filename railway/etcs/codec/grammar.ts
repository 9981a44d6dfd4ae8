// The structure of balise telegrams, packets and radio messages. One walk through the tables of formats.ts serves both
// to decode and to encode. It asks a `Tape` for each variable in turn: the decoder's tape reads the value from bits,
// and the encoder's takes it from a list and writes its bits.

import {
  COVER_MARKER,
  END_OF_TELEGRAM,
  formatInVersion,
  type MessageDefinition,
  NOT_IN_BALISES,
  type PacketFormat,
  TELEGRAM_HEADER,
  TO_CENTRE,
  TO_TRAIN,
  TRACK_PACKETS,
  TRAIN_PACKETS,
} from './formats.js';
import { isSpare, majorVersionOf, type VariableName, type Version } from './variables.js';

/** A balise telegram; bare packets from the track, or from the train; a radio message in either direction. */
export const KINDS = ['balise', 'packet', 'train-packet', 'to-train', 'to-rbc'] as const;
export type TransmissionKind = (typeof KINDS)[number];

/** The name that stands for the content of a packet that is not in the tables. Its value is a text of 0 and 1. */
export const UNREAD = 'UNREAD';

/** One variable with its value. */
export interface Field {
  readonly name: VariableName;
  readonly value: bigint;
  /** In bits, from the start of the transmission. */
  readonly offset: number;
}

export interface Packet {
  readonly number: number;
  /** It is absent if the packet is not in the tables. */
  readonly title?: string;
  readonly fields: readonly Field[];
  /** The bits after the header of such a packet, which are skipped. */
  readonly unread?: string;
  /** Whether it has no place in this telegram or message. */
  readonly isMisplaced: boolean;
}

/** A telegram, a radio message, or some bare packets. */
export interface Transmission {
  readonly version: Version;
  /** Only a radio message has one. */
  readonly title?: string;
  /** The fields before the first packet. */
  readonly header: readonly Field[];
  readonly packets: readonly Packet[];
  readonly bits: number;
}

/** Where a walk gets its values from. */
export interface Tape {
  /** How many bits have been read or written. */
  readonly offset: number;
  /** Moves over the next variable, and gives its value. */
  take(name: VariableName): bigint;
  /** Whether another packet follows. */
  hasMore(): boolean;
  /** Moves over the rest of an unknown packet and gives its bits, from its L_PACKET and the offset where it starts. */
  skip(length: Field, start: number): string;
  /** Checks or fills in a length, once the content that it measures has been passed. */
  settleLength(length: Field, actual: number): void;
  /** An error that points at the bit with some offset. */
  errorAt(offset: number, message: string): Error;
}

type Sender = 'track' | 'train';
type Body = Pick<Transmission, 'title' | 'header' | 'packets'>;

/** What the formats are for each sender: those of its packets and messages, and the headers that they share. */
const LANGUAGES = {
  track: {
    packets: TRACK_PACKETS,
    messages: TO_TRAIN,
    messagesReceived: TO_CENTRE,
    messageHeader: ['T_TRAIN', 'M_ACK', 'NID_LRBG'],
  },
  train: {
    packets: TRAIN_PACKETS,
    messages: TO_CENTRE,
    messagesReceived: TO_TRAIN,
    messageHeader: ['T_TRAIN', 'NID_ENGINE'],
  },
} as const;

/** The value of the first field with some name. It is NaN if there is none, and so equal to no value. */
export function fieldValue(fields: readonly Field[], name: VariableName): number {
  return Number(fields.find((field) => field.name === name)?.value);
}

export function hasField(fields: readonly Field[], name: VariableName): boolean {
  return fields.some((field) => field.name === name);
}

/** Goes through a whole transmission. A telegram says its own version, which then overrides the one given. */
export function walkTransmission(kind: TransmissionKind, tape: Tape, version: Version): Transmission {
  return new Walk(tape, version).transmission(kind);
}

/** Goes through only the header of a telegram, which is the same in every version. */
export function walkTelegramHeader(tape: Tape): Field[] {
  return new Walk(tape, 2).telegramHeader();
}

/** Each method goes through the part that it is named after. */
class Walk {
  constructor(
    private readonly tape: Tape,
    private version: Version,
  ) {}

  transmission(kind: TransmissionKind): Transmission {
    const body = this.body(kind);
    return { ...body, version: this.version, bits: this.tape.offset };
  }

  telegramHeader(): Field[] {
    const header: Field[] = [];
    this.items(TELEGRAM_HEADER, header);
    return header;
  }

  private body(kind: TransmissionKind): Body {
    switch (kind) {
      case 'balise':
        return this.telegram();
      case 'packet':
        return this.barePackets('track');
      case 'train-packet':
        return this.barePackets('train');
      case 'to-train':
        return this.message('track');
      case 'to-rbc':
        return this.message('train');
    }
  }

  /** Adds one variable to `fields`. */
  private variable(name: VariableName, fields: Field[]): Field {
    const { offset } = this.tape;
    const value = this.tape.take(name);
    if (isSpare(name, value, this.version)) throw this.tape.errorAt(offset, `${value} is a spare value of ${name}`);
    const field = { name, value, offset };
    fields.push(field);
    return field;
  }

  /** Adds the variables of a format to `fields`, which has those so far in the same packet or header. */
  private items(format: PacketFormat, fields: Field[]): void {
    for (const item of format) {
      if (typeof item === 'string') {
        this.variable(item, fields);
      } else if ('repeat' in item) {
        const count = Number(this.variable('N_ITER', fields).value);
        for (let copy = 0; copy < count; copy++) this.items(item.repeat, fields);
      } else {
        const qualifier = fields.findLast(({ name }) => name === item.when);
        if (item.is.includes(Number(qualifier?.value))) this.items(item.items, fields);
      }
    }
  }

  /** `belongs` says whether a packet with some number may stand here. */
  private packet(sender: Sender, belongs: (number: number) => boolean): Packet {
    const { tape } = this;
    const start = tape.offset;
    const fields: Field[] = [];
    const number = Number(this.variable('NID_PACKET', fields).value);
    const length = this.restOfPacketHeader(sender, number, fields);
    const definition = LANGUAGES[sender].packets[number];
    let unread: string | undefined;
    if (definition) this.items(formatInVersion(definition, this.version), fields);
    else if (length) unread = tape.skip(length, start);
    if (length) tape.settleLength(length, tape.offset - start);
    return { number, title: definition?.title, fields, unread, isMisplaced: !belongs(number) };
  }

  /** Gives the field L_PACKET. Two packets from the track have neither that nor a direction. */
  private restOfPacketHeader(sender: Sender, number: number, fields: Field[]): Field | undefined {
    if (sender === 'track') {
      if (number === COVER_MARKER || number === END_OF_TELEGRAM) return undefined;
      this.variable('Q_DIR', fields);
    }
    return this.variable('L_PACKET', fields);
  }

  private barePackets(sender: Sender): Body {
    const packets: Packet[] = [];
    const isFromTrack = sender === 'track';
    const belongs = (number: number): boolean => !(isFromTrack && number === COVER_MARKER && packets.length > 0);
    do {
      const packet = this.packet(sender, belongs);
      packets.push(packet);
      if (isFromTrack && packet.number === END_OF_TELEGRAM) break;
    } while (this.tape.hasMore());
    return { header: [], packets };
  }

  private telegram(): Body {
    const { tape } = this;
    const header = this.telegramHeader();
    const [, versionField] = header;
    const major = majorVersionOf(Number(versionField.value));
    if (major !== 1 && major !== 2)
      throw tape.errorAt(versionField.offset, `the layouts of system version ${major} are not known`);
    this.version = major;
    const packets: Packet[] = [];
    while (packets.at(-1)?.number !== END_OF_TELEGRAM) {
      const start = tape.offset;
      if (!tape.hasMore()) throw tape.errorAt(start, 'the telegram ends without packet 255');
      const packet = this.packet('track', (number) => !NOT_IN_BALISES.includes(number));
      // Zeros after the last packet would read as a cover marker.
      if (packet.number === COVER_MARKER && packets.length > 0)
        throw tape.errorAt(start, 'packet 0 may only come first; is packet 255 missing?');
      packets.push(packet);
    }
    return { header, packets };
  }

  private message(sender: Sender): Body {
    const { tape } = this;
    const header: Field[] = [];
    const number = Number(this.variable('NID_MESSAGE', header).value);
    const definition = this.definitionOfMessage(sender, number);
    const length = this.variable('L_MESSAGE', header);
    this.items(LANGUAGES[sender].messageHeader, header);
    this.items(formatInVersion(definition, this.version), header);

    const { title, required = [], optional = [] } = definition;
    const packets = required.map((allowed) => this.requiredPacket(sender, number, allowed));
    while (tape.hasMore()) packets.push(this.packet(sender, (own) => optional.includes(own)));
    tape.settleLength(length, Math.ceil(tape.offset / 8));
    return { title, header, packets };
  }

  private definitionOfMessage(sender: Sender, number: number): MessageDefinition {
    const { messages, messagesReceived } = LANGUAGES[sender];
    const definition = messages[number];
    if (definition !== undefined) return definition;
    const fault = messagesReceived[number] ? 'goes the other way' : 'is not known';
    throw this.tape.errorAt(0, `message ${number} ${fault}`);
  }

  private requiredPacket(sender: Sender, messageNumber: number, allowed: readonly number[]): Packet {
    const start = this.tape.offset;
    const packet = this.tape.hasMore() ? this.packet(sender, (number) => allowed.includes(number)) : undefined;
    if (packet === undefined || packet.isMisplaced)
      throw this.tape.errorAt(start, `message ${messageNumber} needs packet ${allowed.join(' or ')} here`);
    return packet;
  }
}
