// Writes output files safely: never over an input, and either whole or not at all.

import {
  accessSync,
  closeSync,
  constants,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from './diagnostic.js';
import { fileError } from './files.js';

const BUFFERED_CHARACTERS = 2 ** 16;

/** Throws if a file could not be written, or if it is one of the inputs. It is meant to be called before long work. */
export function checkDestination(path: string, inputs: readonly string[]): void {
  const existing = reportingFailure(path, () => statIfExists(path));
  // An ordinary file is replaced by a new one, which needs permission to write in its folder.
  const mustBeWritable = existing === undefined || existing.isFile() ? dirname(path) : path;
  reportingFailure(path, () => accessSync(mustBeWritable, constants.W_OK));
  if (existing?.isDirectory()) throw fileError('write', path, { code: 'EISDIR' });
  if (!existing?.isFile()) return;
  const isInput = inputs.map(statIfExists).some((input) => input?.ino === existing.ino && input.dev === existing.dev);
  if (isInput) throw new InputError(`cannot write ${path}: it is an input`);
}

/**
 * Writes a file whole or not at all: if `produce` throws, what was there before stays. The data goes to a draft beside
 * the file, which takes its name at the end.
 */
export function writeAtomically<Value>(
  path: string,
  produce: (write: (data: string | Uint8Array) => void) => Value,
): Value {
  // A device or a pipe, such as /dev/stdout, must not be replaced, so it is written directly.
  const existing = reportingFailure(path, () => statIfExists(path));
  const usesDraft = existing === undefined || existing.isFile();
  const target = usesDraft ? `${path}.${process.pid}.part` : path;
  const descriptor = reportingFailure(path, () => openSync(target, 'w'));
  try {
    const writer = new BufferedWriter(descriptor, path);
    const value = produce((data) => writer.write(data));
    writer.flush();
    if (usesDraft) reportingFailure(path, () => renameSync(target, path));
    return value;
  } finally {
    closeSync(descriptor);
    if (usesDraft) rmSync(target, { force: true });
  }
}

/** Gathers short texts, so that there is not a system call for each. */
class BufferedWriter {
  private pending = '';

  /** `path` is the name that errors give the file. */
  constructor(
    private readonly descriptor: number,
    private readonly path: string,
  ) {}

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') {
      this.pending += data;
      if (this.pending.length > BUFFERED_CHARACTERS) this.flush();
    } else {
      this.flush();
      this.writeNow(data);
    }
  }

  flush(): void {
    this.writeNow(this.pending);
    this.pending = '';
  }

  private writeNow(data: string | Uint8Array): void {
    reportingFailure(this.path, () => writeFileSync(this.descriptor, data));
  }
}

function statIfExists(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

/** Makes a call to the file system, and reports any error as a failure to write `path`. */
function reportingFailure<Result>(path: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw fileError('write', path, error);
  }
}
