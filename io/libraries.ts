// Loads dependencies on demand. Most runs need few of them, and loading them all would slow down every start.

import { createRequire } from 'node:module';
import { InputError } from './diagnostic.js';

/** The exports of a package. The caller gives their type, from a type-only import of the same package. */
export function loadLibrary<Exports>(name: string): Exports {
  return createRequire(import.meta.url)(name) as Exports;
}

/** Throws unless an optional dependency is installed. `otherwise` tells the user how to manage without it. */
export function requireOptional(name: string, otherwise: string): void {
  try {
    createRequire(import.meta.url).resolve(name);
  } catch {
    throw new InputError(
      `this needs the optional package ${name}`,
      undefined,
      `Install it with \`npm install ${name}\`. ${otherwise}`,
    );
  }
}
