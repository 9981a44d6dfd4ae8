// Reads the user's files. This is where the limit on size is kept, where the files that a job carries stand in for the
// disk (carried.ts), and where reads are recorded (reads.ts).

import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { carriedFor, carriedName } from './carried.js';
import { InputError, messageOfError } from './diagnostic.js';
import { decodeText, isPlainAscii } from './encodings.js';
import { noteRead } from './reads.js';
import { type Location, sourceText, type SourceText } from './text.js';

/** The path of a file, or a text with the name that messages are to give it. */
export type Input = string | { readonly text: string; readonly name?: string };

const MEGABYTE = 2 ** 20;
const MAX_FILE_BYTES = 256 * MEGABYTE;
const MIN_CHUNK_BYTES = 2 ** 16;

/** The first bytes, in hexadecimal, of an .xls file and of a workbook that has a password. */
const OLD_OFFICE_SIGNATURE = 'd0cf11e0';

/** The end of a path such as `tables.xlsx#North`, which picks one sheet of a workbook. */
const SHEET_SUFFIX = /(?<=\.xls[xm])#(.+)$/i;

const SYSTEM_ERRORS: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
]);

/** The name of the sheet that a path picks, if it picks one. */
export function sheetIn(path: string): string | undefined {
  return SHEET_SUFFIX.exec(path)?.[1];
}

/** The path of the file itself, where a path picks a sheet of it. */
export function withoutSheet(path: string): string {
  return path.replace(SHEET_SUFFIX, '');
}

export function readInput(input: Input): SourceText {
  return typeof input === 'string' ? readSource(input) : sourceText(input.name ?? 'text', input.text);
}

/** Reads a text file in UTF-8, UTF-16 or Windows-1252. `requestedAt` is the line that asked for it. */
export function readSource(path: string, requestedAt?: Location): SourceText {
  return decodeSource(path, readBytes(path, requestedAt), requestedAt);
}

/** @internal */
export function readBytes(path: string, requestedAt?: Location): Buffer {
  try {
    const carried = carriedFor(path);
    const bytes = carried === undefined ? readFromDisk(withoutSheet(path)) : carried.get(carriedName(path));
    if (bytes === undefined) throw new Error('it is not among the inputs of the job');
    noteRead(path, bytes);
    return bytes;
  } catch (error) {
    throw fileError('read', path, error, requestedAt);
  }
}

/** A pipe or a device does not tell its size and may have no end, so the limit is checked again after each chunk. */
function readFromDisk(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    let total = 0;
    while (Math.max(size, total) <= MAX_FILE_BYTES) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, MIN_CHUNK_BYTES));
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw new Error(`it is larger than ${MAX_FILE_BYTES / MEGABYTE} MB`);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The text of a file whose bytes have been read. A file that is not text is refused.
 * @internal
 */
export function decodeSource(path: string, bytes: Buffer, requestedAt?: Location): SourceText {
  if (bytes.toString('hex', 0, 4) === OLD_OFFICE_SIGNATURE) {
    const message = `cannot read ${path}: it is in Office's old format, or has a password`;
    throw new InputError(message, requestedAt, 'Save a table as .xlsx or as CSV.');
  }
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new InputError(`cannot read ${path}: it is not a text file`, requestedAt);
  return sourceText(path, text);
}

/** Puts a failure to read or write a file in the user's words. */
export function fileError(verb: 'read' | 'write', path: string, error: unknown, requestedAt?: Location): InputError {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return new InputError(`cannot ${verb} ${path}: ${SYSTEM_ERRORS.get(code) ?? messageOfError(error)}`, requestedAt);
}

/** A name that is the same for every path to one file. Undefined if there is no ordinary file there, as for a pipe. */
export function identityOf(path: string): string | undefined {
  const carried = carriedFor(path);
  if (carried !== undefined) {
    const name = carriedName(path);
    return carried.has(name) ? name : undefined;
  }
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The lines of a file on the disk. A file that starts as ASCII is read a chunk at a time, so it may be of any size. One
 * that an editor has saved in another encoding is read whole. test/io/text.test.ts checks that both give the same
 * lines.
 */
export function* readLines(path: string): Generator<string> {
  let unfinishedLine = '';
  let isFirstChunk = true;
  try {
    for (const chunk of readChunks(path)) {
      if (isFirstChunk && !isPlainAscii(chunk)) {
        yield* readSource(path).text.split('\n');
        return;
      }
      isFirstChunk = false;
      const lines = (unfinishedLine + chunk.toString('latin1')).split('\n');
      unfinishedLine = lines.pop() ?? '';
      if (unfinishedLine.length > MAX_FILE_BYTES) throw new Error('it has a line without end');
      yield* lines;
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
  yield unfinishedLine;
}

/** The bytes of a file, a chunk at a time. Each chunk is overwritten by the next. */
function* readChunks(path: string): Generator<Buffer> {
  const buffer = Buffer.alloc(MEGABYTE);
  const descriptor = openSync(path, 'r');
  try {
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
      yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}
