// Finds the modules and views of the prelude, which are in lang/prelude, and names the parts of Maude's that it lacks.

import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../../io/package.js';
import { sourceText, type SourceText } from '../../../io/text.js';
import type { Unit } from '../syntax/items.js';
import { Lexer } from '../syntax/lexer.js';
import { readItem } from '../syntax/reader.js';

/** A module or a view whose text has not been read yet. */
export interface PreludeUnit {
  readonly keyword: string;
  readonly name: string;
  readonly read: () => Unit;
}

const UNIT_START = /^(f?mod|fth|view) ([^\s{]+)/gm;

/** The modules of Maude's prelude that are not in ours, by the feature that they need. */
const MISSING_MODULES = [
  { feature: 'reflection', names: /^(META-|FULL-MAUDE|LEXICAL$|TERM-ORDER$)/ },
  { feature: 'external objects', names: /^(LOOP-MODE|SOCKET|FILE|STD-STREAM|PROCESS|DIRECTORY|COMMON-MESSAGES)$/ },
  { feature: 'SMT solving', names: /^(BOOLEAN|INTEGER|REAL|REAL-INTEGER)$/ },
  { feature: 'the library for linear algebra', names: /^(DIOPHANTINE|(INT-)?(MATRIX|VECTOR))$/ },
  { feature: 'a second copy of the integers', names: /^MACHINE-INT$/ },
];

/**
 * Lists the units of the prelude. To start quickly, this only searches for where each begins. So in the prelude's files
 * a unit must begin at the start of a line, with a keyword of UNIT_START. test/lang/parse/parsing.test.ts checks that
 * all do.
 */
export function listPrelude(): PreludeUnit[] {
  const units: PreludeUnit[] = [];
  const folder = packagePath('lang', 'prelude');
  for (const file of readdirSync(folder)) {
    const source = sourceText(`prelude/${file}`, readFileSync(`${folder}/${file}`, 'utf8'));
    for (const match of source.text.matchAll(UNIT_START)) {
      const [, keyword, name] = match;
      units.push({ keyword, name, read: () => readUnitAt(source, match.index) });
    }
  }
  return units;
}

function readUnitAt(source: SourceText, offset: number): Unit {
  const item = readItem(new Lexer(source, undefined, offset));
  if (item?.type !== 'unit') throw new Error(`${source.name} has no module or view at offset ${offset}`);
  return item;
}

/** The unsupported feature that a module of Maude's prelude needs. Undefined for any other name. */
export function featureNeededBy(moduleName: string): string | undefined {
  return MISSING_MODULES.find(({ names }) => names.test(moduleName))?.feature;
}
