// Finds the files that ship with railcheck, and tells which version and which build this is.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

interface Manifest {
  readonly version: string;
  readonly description: string;
}

/** The folders and the files in them on which a verdict can depend. */
const HASHED_FOLDERS = ['dist', 'specs', 'lang/prelude', 'schemas'];
const HASHED_FILE = /\.(js|json|maude|rtmaude)$/;

let root: string | undefined;

/** The path of a file in the package. It is the same whether the code runs from its source or from `dist`. */
export function packagePath(...parts: string[]): string {
  root ??= findRoot();
  return join(root, ...parts);
}

/** The nearest folder above this file that has a package.json. */
function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** What railcheck's own package.json says. */
export function manifest(): Manifest {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
}

/**
 * A hash of the code and the modules, since a version number may stay the same over a change that corrects a verdict.
 * It does not depend on the system's line endings or on its separator in paths.
 */
export function buildHash(): string {
  const hash = createHash('sha256').update(manifest().version);
  for (const folder of HASHED_FOLDERS) {
    const paths = readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' });
    const names = paths.map((path) => path.replaceAll(sep, '/')).filter((name) => HASHED_FILE.test(name));
    for (const name of names.sort()) {
      const text = readFileSync(packagePath(folder, name), 'utf8').replaceAll('\r\n', '\n');
      hash.update(`${name}\0${text}\0`);
    }
  }
  return hash.digest('hex');
}
