// Translates the packets of a balise group, or a whole radio message, into the text of a term of
// specs/etcs/vocabulary.rtmaude. packet-terms.ts turns each packet into its pieces of information, or "infos".

import { required } from '../../../io/required.js';
import { END_OF_TELEGRAM, INFILL_REFERENCE } from '../codec/formats.js';
import type { Packet, Transmission } from '../codec/grammar.js';
import { Q_DIR, splitBaliseGroupId } from '../codec/variables.js';
import { FieldReader } from './field-reader.js';
import {
  joinInfos,
  orUnlimited,
  PACKET_TRANSLATORS,
  type TranslationContext,
  type TranslationListener,
} from './packet-terms.js';

/** By NID_MESSAGE, the terms of the messages that carry nothing that the modules need. */
const BARE_MESSAGES: Readonly<Record<number, string | undefined>> = {
  6: 'trip-exit',
  8: 'data-acknowledged',
  27: 'shunting-refused',
  32: 'system-version',
  39: 'session-ended',
  40: 'train-rejected',
  41: 'train-accepted',
  43: 'position-confirmed',
};

/** The term for all that a balise group in some country says. */
export function baliseGroupTerm(packets: readonly Packet[], country: number, listener: TranslationListener): string {
  return joinInfos(infosOf(packets, { ...listener, country }, 0));
}

/** The term for a message from the radio block centre. */
export function messageTerm(message: Transmission, listener: TranslationListener): string {
  const header = new FieldReader(message.header);
  const { country } = splitBaliseGroupId(header.value('NID_LRBG'));
  const infos = infosOf(message.packets, { ...listener, country }, shiftOf(header));
  const term = contentTerm(header, infos);
  const needsAcknowledgement = header.value('M_ACK') === 1;
  return needsAcknowledgement ? `acknowledged-as(${header.value('T_TRAIN')}, ${term})` : term;
}

/** How many metres from its balise group a message's distances are counted from, in the nominal direction. */
function shiftOf(header: FieldReader): number {
  return header.has('D_REF') ? header.metres('D_REF') : 0;
}

function contentTerm(header: FieldReader, packetInfos: readonly string[]): string {
  // Infos come after the balise group that their distances refer to. Some messages have one in their own variables.
  const located = (...ownInfos: string[]): string =>
    `${header.value('NID_LRBG')}, ${joinInfos([...ownInfos, ...packetInfos])}`;
  const number = header.value('NID_MESSAGE');
  switch (number) {
    case 2:
      return `staff-authorisation(${located(`staff-end(${orUnlimited(header, 'D_SR', header.metres('D_SR'))})`)})`;
    case 3:
    case 33:
      return `authority(${located()})`;
    case 9:
      return `shorten(${header.value('T_TRAIN')}, ${located()})`;
    case 15:
      return `conditional-stop(${header.value('NID_EM')}, ${located(...stopLocationInfos(header))})`;
    case 16:
      return `unconditional-stop(${header.value('NID_EM')})`;
    case 18:
      return `revocation(${header.value('NID_EM')})`;
    case 24:
      return `general(${located()})`;
    case 28:
      return `shunting-authorised(${located()})`;
    default:
      return required(BARE_MESSAGES[number], `the term for message ${number}`);
  }
}

function stopLocationInfos(header: FieldReader): string[] {
  const end = `end(${header.metres('D_EMERGENCYSTOP')}, 0)`;
  return restrictToDirection([end], header.value('Q_DIR'), shiftOf(header));
}

/** Infill is not modelled. It reaches from an infill reference to the end of that telegram. */
function infosOf(packets: readonly Packet[], context: TranslationContext, shift: number): string[] {
  const infos: string[] = [];
  let isInfill = false;
  for (const packet of packets) {
    if (packet.number === INFILL_REFERENCE) isInfill = true;
    if (packet.number === END_OF_TELEGRAM) isInfill = false;
    if (isInfill) context.onOmission('infill');
    else infos.push(...infosOfPacket(packet, context, shift));
  }
  return infos;
}

function infosOfPacket(packet: Packet, context: TranslationContext, shift: number): string[] {
  const translate = PACKET_TRANSLATORS[packet.number];
  if (translate === undefined || packet.isMisplaced) {
    context.onOmission(describeOmitted(packet));
    return [];
  }
  const fields = new FieldReader(packet.fields);
  return restrictToDirection(translate(fields, context), fields.value('Q_DIR'), shift);
}

function describeOmitted({ number, title, isMisplaced }: Packet): string {
  if (isMisplaced) return `packet ${number} in this message`;
  return title ? `packet ${number}, ${title}` : `packet ${number}`;
}

/**
 * Marks infos with the direction that they are valid for, which is a value of Q_DIR. A shift has opposite signs in the
 * two directions, so infos that are shifted and valid for both are given once for each.
 */
function restrictToDirection(infos: string[], validity: number, shift: number): string[] {
  const isForReverse = validity !== Q_DIR.nominal;
  const isForNominal = validity !== Q_DIR.reverse;
  if (infos.length === 0 || (isForReverse && isForNominal && shift === 0)) return infos;
  const shiftedBy = (metres: number): string =>
    metres === 0 ? joinInfos(infos) : `shifted(${metres}, ${joinInfos(infos)})`;
  const restricted: string[] = [];
  if (isForReverse) restricted.push(`only(reverse, ${shiftedBy(-shift)})`);
  if (isForNominal) restricted.push(`only(nominal, ${shiftedBy(shift)})`);
  return restricted;
}
