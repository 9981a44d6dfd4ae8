import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import type iconv from 'iconv-lite';
import { carriedFor, carriedName } from './carried.js';
import { InputError } from './diagnostic.js';
import { loadLibrary } from './libraries.js';
import { noteRead } from './reads.js';
import { type Location, sourceText, type SourceText } from './text.js';

/** The path of a file, or a text with the name that messages are to give it. */
export type Input = string | { readonly text: string; readonly name?: string };

const MAXIMUM_FILE_BYTES = 256 * 2 ** 20;

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

const SHEET = /(?<=\.xls[xm])#(.+)$/i;

/** Of a path such as `tables.xlsx#North`. */
export const sheetIn = (path: string): string | undefined => SHEET.exec(path)?.[1];

/** A pipe or a device does not tell its size, and may have no end. */
function bytesOnDisk(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= MAXIMUM_FILE_BYTES;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } finally {
    closeSync(descriptor);
  }
  throw new Error(`it is larger than ${MAXIMUM_FILE_BYTES / 2 ** 20} MB`);
}

/** @internal */
export function readBytes(path: string, requestedAt?: Location): Buffer {
  try {
    const carried = carriedFor(path);
    const bytes = carried === undefined ? bytesOnDisk(path.replace(SHEET, '')) : carried.get(carriedName(path));
    if (bytes === undefined) throw new Error('it is not among the inputs of the job');
    noteRead(path, bytes);
    return bytes;
  } catch (error) {
    throw fileError('read', path, error, requestedAt);
  }
}

/** Reads a text file in UTF-8, UTF-16 or Windows-1252. `requestedAt` is the line that asked for it. */
export function readSource(path: string, requestedAt?: Location): SourceText {
  return decodeSource(path, readBytes(path, requestedAt), requestedAt);
}

/** @internal */
export function decodeSource(path: string, bytes: Buffer, requestedAt?: Location): SourceText {
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0')
    throw new InputError(
      `cannot read ${path}: it is in Office's old format, or has a password`,
      requestedAt,
      'Save a table as .xlsx or as CSV.',
    );
  const text = decode(bytes);
  if (text.includes('\0')) throw new InputError(`cannot read ${path}: it is not a text file`, requestedAt);
  return sourceText(path, text);
}

export function readInput(input: Input): SourceText {
  return typeof input === 'string' ? readSource(input) : sourceText(input.name ?? 'text', input.text);
}

export function fileError(verb: 'read' | 'write', path: string, error: unknown, requestedAt?: Location): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${verb} ${path}: ${SYSTEM_ERRORS[code ?? ''] ?? message}`, requestedAt);
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return decodeAs(bytes, 'utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return decodeAs(bytes, 'utf-16be');
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeAs(bytes, 'windows-1252');
  }
}

function decodeAs(bytes: Buffer, encoding: string): string {
  return loadLibrary<typeof iconv>('iconv-lite').decode(bytes, encoding);
}

/** The same for every name of one file. A pipe has none, and nor has what is not there. */
export function identityOf(path: string): string | undefined {
  const carried = carriedFor(path);
  if (carried !== undefined) return carried.has(carriedName(path)) ? carriedName(path) : undefined;
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The lines of a file of any size in ASCII, or of one that an editor has saved in another encoding. */
export function* readLines(path: string): Generator<string> {
  const chunk = Buffer.alloc(1 << 20);
  let descriptor: number | undefined;
  let rest = '';
  try {
    descriptor = openSync(path, 'r');
    for (let length, isFirst = true; (length = readSync(descriptor, chunk)) > 0; isFirst = false) {
      if (isFirst && chunk.subarray(0, length).some((byte) => byte === 0 || byte > 127))
        return yield* readSource(path).text.split('\n');
      const lines = (rest + chunk.toString('latin1', 0, length)).split('\n');
      rest = lines.pop() as string;
      if (rest.length > MAXIMUM_FILE_BYTES) throw new Error('it has a line without end');
      yield* lines;
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  yield rest;
}
