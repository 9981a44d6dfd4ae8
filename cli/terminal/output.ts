// Writes to standard output and standard error at once. A search never yields to the event loop, so Node's streams
// would hold all output back until it ends.

import { writeSync } from 'node:fs';

export const STDOUT = 1;
export const STDERR = 2;

/** The code that Node gives to its own errors and the system's, such as `EPIPE`. */
export function errorCodeOf(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}

function sleepOneMillisecond(): void {
  const neverNotified = new Int32Array(new SharedArrayBuffer(4));
  Atomics.wait(neverNotified, 0, 0, 1);
}

/** Waits while a pipe is full. If the reader has gone, as `head` does, the rest is dropped. */
export function writeNow(descriptor: number, data: string | Uint8Array): void {
  const bytes = Buffer.from(data);
  let written = 0;
  while (written < bytes.length) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const code = errorCodeOf(error);
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw error;
      sleepOneMillisecond();
    }
  }
}

export function writeOutput(data: string | Uint8Array): void {
  writeNow(STDOUT, data);
}
