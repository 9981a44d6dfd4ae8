// Which file a `load` means.

import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../../io/diagnostic.js';
import type { SourceText } from '../../../io/text.js';
import { unsupported } from '../../parse/syntax/keywords.js';
import { Lexer, type Token } from '../../parse/syntax/lexer.js';
import { readItem } from '../../parse/syntax/reader.js';

/** Files of Maude's whose contents are built in here. */
const BUILT_IN_FILES = /^(prelude|model-checker|real-time-maude|full-maude[\d.]*?)(\.maude)?$/;
const UNSUPPORTED_FILES: readonly [RegExp, string][] = [
  [/^(metaInterpreter|term-order)(\.maude)?$/, 'reflection'],
  [/^(socket|file|process|time)(\.maude)?$/, 'external objects'],
  [/^linear(\.maude)?$/, 'the library for linear algebra'],
  [/^smt(\.maude)?$/, 'SMT solving'],
  [/^machine-int(\.maude)?$/, 'a second copy of the integers'],
];
const EXTENSIONS = ['', '.maude', '.rtmaude', '.fm', '.obj'];

export const isBuiltIn = (name: string): boolean => BUILT_IN_FILES.test(basename(name));

/** In the order in which they are tried. */
export function candidatesFor(name: string, folders: readonly string[]): string[] {
  const stems = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
  return stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
}

export function notFound(name: string, keyword: Token): InputError {
  const feature = UNSUPPORTED_FILES.find(([pattern]) => pattern.test(name))?.[1];
  return feature === undefined
    ? new InputError(`cannot find the file \`${name}\``, keyword)
    : unsupported(name, feature, keyword);
}

/** For each `load` of a file, the paths beside it that it may mean. It stops at an error, which reading the file reports. */
export function loadsIn(source: SourceText): string[][] {
  const loads: string[][] = [];
  const lexer = new Lexer(source, () => {});
  try {
    for (let item = readItem(lexer); item !== undefined && item.type !== 'quit'; item = readItem(lexer))
      if (item.type === 'load' && !isBuiltIn(item.path)) loads.push(candidatesFor(item.path, [dirname(source.name)]));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return loads;
}
