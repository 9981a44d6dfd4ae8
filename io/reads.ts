// Records which files a piece of work reads, so that its result can name its inputs. Each is hashed as it is read,
// since the file might have changed by the time that the result is written.

import { createHash } from 'node:crypto';

/** The SHA-256 of each file, in hexadecimal, by its path. */
export type Reads = Map<string, string>;

/** Where reads are being recorded, if they are. */
let current: Reads | undefined;

export function noteRead(path: string, bytes: Uint8Array): void {
  current?.set(path, createHash('sha256').update(bytes).digest('hex'));
}

/** Does some work, and adds the files that it reads to `reads`, if that is given. The work must be synchronous. */
export function notingReads<Value>(reads: Reads | undefined, work: () => Value): Value {
  const outer = current;
  current = reads;
  try {
    return work();
  } finally {
    current = outer;
  }
}
