import { accessSync, constants, closeSync, openSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from './diagnostic.js';
import { fileError } from './files.js';

const BUFFERED_CHARACTERS = 1 << 16;

/** Throws if a file could not be written, or if it is one of the inputs. */
export function checkDestination(path: string, inputs: readonly string[]): void {
  let own;
  try {
    own = statSync(path, { throwIfNoEntry: false });
    accessSync(own === undefined || own.isFile() ? dirname(path) : path, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
  if (own?.isDirectory()) throw fileError('write', path, { code: 'EISDIR' });
  for (const other of own?.isFile() ? inputs.map((input) => statSync(input, { throwIfNoEntry: false })) : [])
    if (other?.ino === own?.ino && other?.dev === own?.dev)
      throw new InputError(`cannot write ${path}: it is an input`);
}

/** Writes a file whole or not at all: if `produce` throws, what was there before stays. */
export function writeAtomically<Value>(
  path: string,
  produce: (write: (data: string | Uint8Array) => void) => Value,
): Value {
  const attempt = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw fileError('write', path, error);
    }
  };
  // A device or a pipe, such as /dev/stdout, must not be replaced.
  const isSpecial = attempt(() => statSync(path, { throwIfNoEntry: false })?.isFile() === false);
  const draft = isSpecial ? path : `${path}.${process.pid}.part`;
  const descriptor = attempt(() => openSync(draft, 'w'));
  let buffer = '';
  const flush = (bytes?: Uint8Array): void => {
    for (const data of [buffer, bytes ?? '']) attempt(() => writeFileSync(descriptor, data));
    buffer = '';
  };
  try {
    const value = produce((data) => {
      if (typeof data !== 'string') flush(data);
      else if ((buffer += data).length > BUFFERED_CHARACTERS) flush();
    });
    flush();
    if (!isSpecial) attempt(() => renameSync(draft, path));
    return value;
  } finally {
    closeSync(descriptor);
    if (!isSpecial) rmSync(draft, { force: true });
  }
}
