import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../io/diagnostic.js';
import { readSource } from '../../../io/files.js';
import { sourceText } from '../../../io/text.js';
import { readYaml } from '../../../io/yaml.js';
import { type Decoded, decodeHex, pairsOf } from '../../../railway/etcs/codec/decode.js';
import { encodeFields, type Given } from '../../../railway/etcs/codec/encode.js';
import { type Field, KINDS, type TransmissionKind } from '../../../railway/etcs/codec/grammar.js';
import { groupOf } from '../../../railway/etcs/codec/group.js';
import { meaningsOf } from '../../../railway/etcs/codec/meanings.js';
import type { Version } from '../../../railway/etcs/codec/variables.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { colours } from '../../terminal/style.js';
import { withTerminal } from '../../terminal/terminal.js';
import { paragraphs, textTable } from '../../text/table.js';
import { EXIT_STATUS, jsonDocument } from '../shared/outcome.js';

type Flags = CommonFlags & { as?: TransmissionKind; systemVersion?: Version };

/** In digits: a header and packet 255. Shorter arguments are one telegram, written with spaces. */
const SHORTEST_TELEGRAM = 15;

export const DECODE_EXAMPLE = 'railcheck etcs decode 42403E0E --as packet';

export function versionOption(): Option {
  return new Option('--system-version <version>', '1 or 2 (default: the one that fits)').argParser((text) => {
    if (!/^[12](\.\d)?$/.test(text)) throw new InvalidArgumentError('Expected 1 or 2.');
    return parseInt(text);
  });
}

const kindOption = (): Option =>
  new Option('--as <kind>', 'what it is; a packet goes from the track to the train').choices(KINDS);

function decodedText({ title, header, packets, version }: Decoded): string[] {
  const parts: [string, readonly Field[]][] = [
    ...(header.length > 0
      ? [[title ? `Message ${header[0].value}: ${title}` : 'Telegram', header] as [string, Field[]]]
      : []),
    ...packets.map(({ number, title: own, fields, unread }): [string, readonly Field[]] => [
      `Packet ${number}: ${own ?? `not known, ${unread?.length} bits skipped`}`,
      fields,
    ]),
  ];
  const rows = textTable(
    parts.flatMap(([, fields]) => {
      const meanings = meaningsOf(fields, version);
      return fields.map(({ offset, name, value }, index) => [
        ' ',
        String(offset),
        name,
        String(value),
        meanings[index],
      ]);
    }),
    [1, 3],
  );
  return parts.flatMap(([heading, { length }]) => [colours.bold(heading), ...rows.splice(0, length)]);
}

export function addDecode(etcs: Command): void {
  const command = etcs
    .command('decode')
    .description('Show the fields of a telegram, of packets or of a radio message')
    .argument('<hex...>', 'the bits; or the telegrams of one balise group, in the order of reading, to check that too')
    .addOption(kindOption().makeOptionMandatory())
    .addOption(versionOption());
  addOutputOptions(command, DECODE_EXAMPLE).action((texts: string[], flags: Flags & { as: TransmissionKind }) =>
    withTerminal(flags, (terminal) => {
      const isGroup =
        flags.as === 'balise' && texts.length > 1 && texts.every(({ length }) => length >= SHORTEST_TELEGRAM);
      const all = (isGroup ? texts : [texts.join(' ')]).map((hex) => decodeHex(hex, flags.as, flags.systemVersion));
      const group = isGroup ? groupOf(all) : undefined;
      const documents = all.map((each) => ({
        as: flags.as,
        systemVersion: each.version,
        bits: each.bits,
        fields: pairsOf(each),
        notes: each.notes,
      }));
      const findings = group?.faults.map((message) => ({ rule: 'inconsistent-group', severity: 'error', message }));
      const verdict = group
        ? findings?.length
          ? group.faults.map((fault) => `error: ${fault}`)
          : [`The group is consistent, and read in the ${group.direction} direction.`]
        : [];
      for (const note of all.flatMap(({ notes }) => notes)) terminal.warn(`warning: ${note}`);
      for (const line of flags.json
        ? [
            jsonDocument(
              undefined,
              group ? { telegrams: documents, direction: group.direction, findings } : documents[0],
            ),
          ]
        : paragraphs([...all.map(decodedText), verdict]))
        terminal.print(line);
      process.exitCode = findings?.length ? EXIT_STATUS.violated : 0;
    }),
  );
}

function givenIn(args: readonly string[]): Flags & { given: Given[] } {
  if (args.length > 1 || /^\w+=/.test(args[0])) {
    const source = sourceText('fields', args.join(' '));
    const given = [...source.text.matchAll(/\S+/g)].map(({ 0: text, index: offset }) => {
      const [, name, value] = /^(\w+)=(.*)$/.exec(text) ?? [];
      if (name === undefined) throw new InputError('expected NAME=VALUE', { source, offset });
      return { name, value, location: { source, offset } };
    });
    return { given };
  }
  const read = /^[[{]/.test(args[0])
    ? sourceText('fields', args[0])
    : readSource(args[0] === '-' ? '/dev/stdin' : args[0]);
  const isBare = read.text.trimStart().startsWith('[');
  const { value, locate } = readYaml<Flags & { fields: [string, string][] }>(
    isBare ? { ...read, text: `{"fields": ${read.text}}` } : read,
    'fields-1.json',
  );
  return {
    ...value,
    given: value.fields.map(([name, text], index) => ({ name, value: text, location: locate('fields', index) })),
  };
}

export function addEncode(etcs: Command): void {
  const command = etcs
    .command('encode')
    .description('Make the bits of a telegram, of packets or of a radio message')
    .argument(
      '<fields...>',
      'NAME=VALUE in wire order, with or without the lengths; or the JSON of `decode`, as a file or -',
    )
    .addOption(kindOption())
    .addOption(versionOption());
  addOutputOptions(command, 'railcheck etcs encode NID_PACKET=66 Q_DIR=1 NID_TSR=7 --as packet').action(
    (args: string[], flags: Flags) =>
      withTerminal(flags, (terminal) => {
        const stored = givenIn(args);
        const kind = flags.as ?? stored.as;
        if (kind === undefined) throw new InputError(`say with --as what this is: ${KINDS.join(', ')}`);
        const encoded = encodeFields(stored.given, kind, flags.systemVersion ?? stored.systemVersion);
        terminal.print(flags.json ? jsonDocument(undefined, encoded) : encoded.hex);
      }),
  );
}
