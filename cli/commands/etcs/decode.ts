// `railcheck etcs decode`: shows the fields of a telegram, of packets or of a radio message. Given the telegrams of a
// whole balise group, it also checks that they are consistent.

import type { Command } from 'commander';
import type { Finding } from '../../../checker/core/result.js';
import { type Decoded, decodeHex, pairsOf } from '../../../railway/etcs/codec/decode.js';
import type { Field, TransmissionKind } from '../../../railway/etcs/codec/grammar.js';
import { type BaliseGroup, groupOf } from '../../../railway/etcs/codec/group.js';
import { meaningsOf } from '../../../railway/etcs/codec/meanings.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { colours } from '../../terminal/style.js';
import { type Terminal, withTerminal } from '../../terminal/terminal.js';
import { paragraphs, textTable } from '../../text/table.js';
import { EXIT_STATUS, jsonDocument } from '../shared/outcome.js';
import { type CodingFlags, systemVersionOption, transmissionKindOption } from './options.js';

type Flags = CommonFlags & CodingFlags & { readonly as: TransmissionKind };

/** The header of a transmission, or one of its packets. */
interface Part {
  readonly heading: string;
  readonly fields: readonly Field[];
}

/** The hexadecimal digits of a header and packet 255, which ends every telegram. */
const MIN_TELEGRAM_DIGITS = 15;

export const ETCS_DECODE_EXAMPLE = 'railcheck etcs decode 42403E0E --as packet';

export function addEtcsDecode(etcs: Command): void {
  const command = etcs
    .command('decode')
    .description('Show the fields of a telegram, of packets or of a radio message')
    .argument('<hex...>', 'the bits; or the telegrams of one balise group, in the order of reading, to check that too')
    .addOption(transmissionKindOption().makeOptionMandatory())
    .addOption(systemVersionOption());
  addOutputOptions(command, ETCS_DECODE_EXAMPLE);
  command.action((words: string[], flags: Flags) =>
    withTerminal(flags, (terminal) => runDecode(words, flags, terminal)),
  );
}

/** Several arguments are a group if each could be a telegram. Otherwise they are one transmission, written with spaces. */
function runDecode(words: readonly string[], flags: Flags, terminal: Terminal): void {
  const isGroup =
    flags.as === 'balise' && words.length > 1 && words.every((word) => word.length >= MIN_TELEGRAM_DIGITS);
  const hexTexts = isGroup ? words : [words.join(' ')];
  const transmissions = hexTexts.map((hex) => decodeHex(hex, flags.as, flags.systemVersion));
  const group = isGroup ? groupOf(transmissions) : undefined;
  for (const note of transmissions.flatMap(({ notes }) => notes)) terminal.warn(`warning: ${note}`);
  if (flags.json) terminal.print(decodedJson(transmissions, flags.as, group));
  else terminal.printLines(paragraphs([...transmissions.map(transmissionText), group ? groupText(group) : []]));
  process.exitCode = group && group.faults.length > 0 ? EXIT_STATUS.violated : EXIT_STATUS.holds;
}

function decodedJson(transmissions: readonly Decoded[], kind: TransmissionKind, group?: BaliseGroup): string {
  const records = transmissions.map((decoded) => ({
    as: kind,
    systemVersion: decoded.version,
    bits: decoded.bits,
    fields: pairsOf(decoded),
    notes: decoded.notes,
  }));
  if (group === undefined) return jsonDocument(undefined, records[0]);
  const findings = group.faults.map((message): Finding => ({ rule: 'inconsistent-group', severity: 'error', message }));
  return jsonDocument(undefined, { telegrams: records, direction: group.direction, findings });
}

function groupText({ faults, direction }: BaliseGroup): string[] {
  if (faults.length > 0) return faults.map((fault) => `error: ${fault}`);
  return [`The group is consistent, and read in the ${direction} direction.`];
}

/** A radio message has a title, and its first field is its number. Bare packets have no header. */
function partsOf({ title, header, packets }: Decoded): Part[] {
  const parts: Part[] = [];
  if (header.length > 0)
    parts.push({ heading: title ? `Message ${header[0].value}: ${title}` : 'Telegram', fields: header });
  for (const packet of packets) {
    const description = packet.title ?? `not known, ${packet.unread?.length} bits skipped`;
    parts.push({ heading: `Packet ${packet.number}: ${description}`, fields: packet.fields });
  }
  return parts;
}

/** The fields of all the parts are laid out as one table, so that their columns line up across the headings. */
function transmissionText(decoded: Decoded): string[] {
  const parts = partsOf(decoded);
  const rows = parts.flatMap(({ fields }) => {
    const meanings = meaningsOf(fields, decoded.version);
    return fields.map(({ offset, name, value }, index) => [' ', String(offset), name, String(value), meanings[index]]);
  });
  const fieldLines = textTable(rows, [1, 3]);
  const lines: string[] = [];
  let first = 0;
  for (const { heading, fields } of parts) {
    lines.push(colours.bold(heading), ...fieldLines.slice(first, first + fields.length));
    first += fields.length;
  }
  return lines;
}
