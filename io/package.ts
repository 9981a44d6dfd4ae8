// The files that ship with railcheck.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** The same whether the code runs from its source or from `dist`. */
export function packagePath(...parts: string[]): string {
  if (root === undefined) {
    root = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(root, 'package.json')) && dirname(root) !== root) root = dirname(root);
  }
  return join(root, ...parts);
}

export function manifest(): { version: string; description: string } {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string; description: string };
}

/** A hash of the code and the modules. A version number may stay the same over a change that corrects a verdict. */
export function buildHash(): string {
  const hash = createHash('sha256').update(manifest().version);
  for (const folder of ['dist', 'specs', 'lang/prelude', 'schemas']) {
    const names = readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' });
    for (const name of names.map((each) => each.replaceAll(sep, '/')).sort())
      if (/\.(js|json|maude|rtmaude)$/.test(name))
        hash.update(`${name}\0${readFileSync(packagePath(folder, name), 'utf8').replaceAll('\r\n', '\n')}\0`);
  }
  return hash.digest('hex');
}
