// `railcheck etcs encode`: makes the bits of a telegram, of packets or of a radio message from the values of its fields.

import type { Command } from 'commander';
import { InputError } from '../../../io/diagnostic.js';
import { readSource } from '../../../io/files.js';
import { type SourceText, sourceText } from '../../../io/text.js';
import { readYaml } from '../../../io/yaml.js';
import { encodeFields, type Given } from '../../../railway/etcs/codec/encode.js';
import { KINDS } from '../../../railway/etcs/codec/grammar.js';
import { addOutputOptions, type CommonFlags } from '../../options/options.js';
import { writeLines } from '../../terminal/terminal.js';
import { jsonDocument } from '../shared/outcome.js';
import { type CodingFlags, systemVersionOption, transmissionKindOption } from './options.js';

/** The fields to encode. The JSON of `decode` also says what they are, and in which version. */
interface FieldList extends CodingFlags {
  readonly fields: readonly Given[];
}

/** schemas/fields-1.json has the shape. */
interface FieldDocument extends CodingFlags {
  readonly fields: readonly (readonly [name: string, value: string])[];
}

export function addEtcsEncode(etcs: Command): void {
  const command = etcs
    .command('encode')
    .description('Make the bits of a telegram, of packets or of a radio message')
    .argument(
      '<fields...>',
      'NAME=VALUE in wire order, with or without the lengths; or the JSON of `decode`, as a file or -',
    )
    .addOption(transmissionKindOption())
    .addOption(systemVersionOption());
  addOutputOptions(command, 'railcheck etcs encode NID_PACKET=66 Q_DIR=1 NID_TSR=7 --as packet');
  command.action(runEncode);
}

function runEncode(words: readonly string[], flags: CommonFlags & CodingFlags): void {
  const list = readFieldList(words);
  const kind = flags.as ?? list.as;
  if (kind === undefined) throw new InputError(`say with --as what this is: ${KINDS.join(', ')}`);
  const encoded = encodeFields(list.fields, kind, flags.systemVersion ?? list.systemVersion);
  writeLines([flags.json ? jsonDocument(undefined, encoded) : encoded.hex]);
}

/** The arguments are assignments, or one JSON text, or the name of a file that holds one. */
function readFieldList(words: readonly string[]): FieldList {
  const [first] = words;
  if (words.length > 1 || /^\w+=/.test(first))
    return { fields: readAssignments(sourceText('fields', words.join(' '))) };
  if (first.startsWith('[') || first.startsWith('{')) return readDocument(sourceText('fields', first));
  return readDocument(readSource(first === '-' ? '/dev/stdin' : first));
}

function readAssignments(source: SourceText): Given[] {
  return [...source.text.matchAll(/\S+/g)].map((word) => {
    const location = { source, offset: word.index };
    const [, name, value] = /^(\w+)=(.*)$/.exec(word[0]) ?? [];
    if (name === undefined) throw new InputError('expected NAME=VALUE', location);
    return { name, value, location };
  });
}

/** A bare list stands for a document that has only `fields`. */
function readDocument(source: SourceText): FieldList {
  const isBareList = source.text.trimStart().startsWith('[');
  const whole = isBareList ? { ...source, text: `{"fields": ${source.text}}` } : source;
  const { value: document, locate } = readYaml<FieldDocument>(whole, 'fields-1.json');
  const fields = document.fields.map(([name, value], index) => ({ name, value, location: locate('fields', index) }));
  return { ...document, fields };
}
