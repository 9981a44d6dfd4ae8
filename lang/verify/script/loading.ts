// Works out which file a `load` means, and explains why there is none.

import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../../io/diagnostic.js';
import type { SourceText } from '../../../io/text.js';
import { unsupported } from '../../parse/syntax/keywords.js';
import { Lexer, type Token } from '../../parse/syntax/lexer.js';
import { readItem } from '../../parse/syntax/reader.js';

/** Files that come with Maude and whose contents are built in here, so that loading them does nothing. */
const BUILT_IN_FILES = /^(prelude|model-checker|real-time-maude|full-maude[\d.]*?)(\.maude)?$/;

/** Files that come with Maude and provide a feature that railcheck does not have. */
const UNSUPPORTED_FILES = [
  { names: /^(metaInterpreter|term-order)(\.maude)?$/, feature: 'reflection' },
  { names: /^(socket|file|process|time)(\.maude)?$/, feature: 'external objects' },
  { names: /^linear(\.maude)?$/, feature: 'the library for linear algebra' },
  { names: /^smt(\.maude)?$/, feature: 'SMT solving' },
  { names: /^machine-int(\.maude)?$/, feature: 'a second copy of the integers' },
];

const EXTENSIONS = ['', '.maude', '.rtmaude', '.fm', '.obj'];

export function isBuiltInFile(name: string): boolean {
  return BUILT_IN_FILES.test(basename(name));
}

/** The paths that a name in a `load` may mean, in the order in which they are tried. */
export function candidatePaths(name: string, folders: readonly string[]): string[] {
  const stems = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
  return stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
}

export function missingFileError(name: string, keyword: Token): InputError {
  const known = UNSUPPORTED_FILES.find(({ names }) => names.test(name));
  if (known !== undefined) return unsupported(name, known.feature, keyword);
  return new InputError(`cannot find the file \`${name}\``, keyword);
}

/**
 * For each `load` in a file, the paths beside that file that it may mean. A syntax error just ends the list: it is
 * reported when the file is really read.
 */
export function loadsIn(source: SourceText): string[][] {
  const loads: string[][] = [];
  const folder = dirname(source.name);
  const lexer = new Lexer(source, () => {});
  try {
    for (let item = readItem(lexer); item !== undefined && item.type !== 'quit'; item = readItem(lexer)) {
      if (item.type === 'load' && !isBuiltInFile(item.path)) loads.push(candidatePaths(item.path, [folder]));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return loads;
}
