import { createRequire } from 'node:module';
import { InputError } from './diagnostic.js';

/** Loads a dependency when it is first needed. Most runs need few of them, and start-up time counts. */
export function loadLibrary<Exports>(name: string): Exports {
  return createRequire(import.meta.url)(name) as Exports;
}

/** Throws unless an optional dependency is installed. */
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
