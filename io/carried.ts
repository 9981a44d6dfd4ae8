// Work that has its inputs with it, and may read no other file but railcheck's own modules.

import { normalize, resolve, sep } from 'node:path';
import { packagePath } from './package.js';

/** By `carriedName`. */
export type CarriedFiles = ReadonlyMap<string, Buffer>;

let current: CarriedFiles | undefined;

export const portable = (path: string): string => path.replaceAll(sep, '/');
export const carriedName = (path: string): string => portable(normalize(path));

function isOwnModule(path: string): boolean {
  return path === resolve(path) && path.startsWith(packagePath('specs') + sep) && path.endsWith('.rtmaude');
}

/** The files that stand in for the disk at this path, if any do. */
export function carriedFor(path: string): CarriedFiles | undefined {
  return current === undefined || isOwnModule(path) ? undefined : current;
}

/** `work` must be synchronous. */
export function withCarriedFiles<Value>(files: CarriedFiles, work: () => Value): Value {
  const outer = current;
  current = files;
  try {
    return work();
  } finally {
    current = outer;
  }
}
