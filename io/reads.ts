// Which files a piece of work reads, with the hash of the very bytes that it got.

import { createHash } from 'node:crypto';

/** SHA-256 in hexadecimal, by path. */
export type Reads = Map<string, string>;

let current: Reads | undefined;

export function noteRead(path: string, bytes: Uint8Array): void {
  current?.set(path, createHash('sha256').update(bytes).digest('hex'));
}

/** `work` must be synchronous. With no map, nothing is noted. */
export function notingReads<Value>(reads: Reads | undefined, work: () => Value): Value {
  const outer = current;
  current = reads;
  try {
    return work();
  } finally {
    current = outer;
  }
}
