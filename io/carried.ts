// A job of a batch carries its input files with it, so that it gives the same answer on any machine. While the job
// runs, those files stand in for the disk, and nothing else can be read but the modules that ship with railcheck.

import { normalize, resolve, sep } from 'node:path';
import { packagePath } from './package.js';

/** The bytes of each file, by its `carriedName`. */
export type CarriedFiles = ReadonlyMap<string, Buffer>;

/** The files of the job that is running, if one is. */
let current: CarriedFiles | undefined;

/** The path with forward slashes, whatever the system uses. */
export const portable = (path: string): string => path.replaceAll(sep, '/');

/** One spelling for each relative path, by which a carried file is looked up. */
export const carriedName = (path: string): string => portable(normalize(path));

/** Whether a path names a module in railcheck's own `specs` folder. It must be absolute, with no `..` in it. */
function isOwnModule(path: string): boolean {
  return path === resolve(path) && path.startsWith(packagePath('specs') + sep) && path.endsWith('.rtmaude');
}

/** The files that stand in for the disk at this path, if any do. */
export function carriedFor(path: string): CarriedFiles | undefined {
  return current === undefined || isOwnModule(path) ? undefined : current;
}

/** Does some work with these files in place of the disk. The work must be synchronous. */
export function withCarriedFiles<Value>(files: CarriedFiles, work: () => Value): Value {
  const outer = current;
  current = files;
  try {
    return work();
  } finally {
    current = outer;
  }
}
